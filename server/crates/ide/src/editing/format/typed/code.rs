//! Indents a line of a dfn, a tradfn or a script by the code above it, so that a file keeps its
//! style.

use aplan_grammar::{
    Control, Item, Keyword, Statement, Structure, StructureKind, Structures, Tradfn,
};

use super::Line;
use crate::Analysis;
use crate::editing::format::DYALOG_STEP;
use crate::editing::format::lines::{LONGEST_LINE, line_at, margin_at, shows_margin};
use crate::limits::MAX_INDENTATION_REACH;
use crate::project::settings::Format;

/// How many lines above are sampled for their indentation step.
const SAMPLE_LINES: usize = 200;

impl Analysis {
    pub(super) fn clause_margin(&self, line: &Line, tab_size: Option<usize>) -> String {
        let (text, opener) = (self.tree.text(), line.group.span().start);
        let last = self.statements_above(line).last();
        match last.map(|item| line_at(text, item.span().start).start) {
            Some(above) if above > opener => margin_at(text, above),
            _ => margin_at(text, opener) + &self.step(line, tab_size),
        }
    }

    /// The margin of a new statement. `None` below a comment line, which the user may be
    /// continuing.
    pub(super) fn statement_margin(&self, line: &Line, tab_size: Option<usize>) -> Option<String> {
        let text = self.tree.text();
        let last = self.statements_above(line).last()?;
        if line_at(text, line.above).start > last.span().end {
            return None;
        }
        let plain = (self.statements_above(line))
            .filter(|item| shows_margin(text, *item))
            .last();
        let above = plain.unwrap_or(last).span().start;
        let innermost = self.open_structures(line).pop();
        let Some(structure) = innermost.filter(|structure| branch_start(structure) >= above) else {
            return Some(margin_at(text, above));
        };
        let step = match structure.kind {
            None => self.step_under(line, |line| line.starts_with('∇') && line != "∇"),
            Some(StructureKind::Select) if structure.dividers.is_empty() => None,
            Some(_) => Some(self.step(line, tab_size)),
        };
        Some(margin_at(text, branch_start(&structure)) + &step.unwrap_or_default())
    }

    /// The margin of a line that starts with a lone `∇`, or a word that ends or divides a
    /// structure.
    pub(super) fn word_margin(&self, line: &Line) -> Option<String> {
        let item = line.group.items_from(line.margin.end).next();
        let item = item.filter(|item| item.labelled().0.is_none())?;
        let keyword = match Statement::of(item, &self.tree.reader()) {
            Statement::Del => None,
            Statement::Control(control) if control.keyword.closes_or_divides() => {
                Some(control.keyword)
            }
            _ => return None,
        };
        if keyword.is_some_and(Keyword::adds_condition) && self.follows_until(line) {
            return None;
        }
        let mut open = self.open_structures(line).into_iter();
        let structure = match keyword {
            None => open.rfind(|structure| structure.kind.is_none())?,
            Some(_) => open.next_back()?,
        };
        let start = match keyword.zip(structure.kind) {
            Some((keyword, kind)) if keyword.closes(kind) => structure.opener.start,
            Some((keyword, kind)) if keyword.divides().contains(&kind) => branch_start(&structure),
            _ => keyword.is_none().then_some(structure.opener.start)?,
        };
        Some(margin_at(self.tree.text(), start))
    }

    fn follows_until(&self, line: &Line) -> bool {
        let reader = self.tree.reader();
        let words = self
            .statements_above(line)
            .filter_map(|item| Control::of(item, &reader));
        let last = words.filter(|word| !word.keyword.adds_condition()).last();
        last.is_some_and(|word| word.keyword == Keyword::Until)
    }

    /// The statements above `line`, back to the start of its tradfn or to the limit of the search.
    fn statements_above<'t>(&'t self, line: &Line<'t>) -> impl Iterator<Item = Item<'t>> {
        let (group, end) = (line.group, line.margin.start);
        let tradfn = (self.has_statements(group))
            .then(|| Tradfn::within(&self.tree, group, line.above))
            .flatten()
            .filter(|tradfn| tradfn.body.end >= line.above);
        let start = tradfn.map_or(group.inner().start, |tradfn| tradfn.span.start);
        (group.items_from(start.max(end.saturating_sub(MAX_INDENTATION_REACH))))
            .take_while(move |item| item.extent().start < end)
            .filter(|item| !item.parts().is_empty())
    }

    /// The control structures that are open at `line`, outermost first.
    fn open_structures(&self, line: &Line) -> Vec<Structure> {
        let (mut structures, reader, mut end) = (Structures::default(), self.tree.reader(), 0);
        for item in self.statements_above(line) {
            structures.take(item, &reader);
            end = item.span().end;
        }
        let mut all = structures.finish(self.tree.text());
        all.retain(|structure| structure.closer.is_none() && structure.span.end >= end);
        all
    }

    fn step(&self, line: &Line, tab_size: Option<usize>) -> String {
        let opens = |line: &str| line.starts_with(':') || line.ends_with('{');
        let spaces = tab_size.unwrap_or(DYALOG_STEP).clamp(1, Format::MAX_INDENT);
        (self.step_under(line, opens)).unwrap_or_else(|| " ".repeat(spaces))
    }

    /// The indentation step under the nearest line above for which `opens` is true.
    fn step_under(&self, line: &Line, opens: impl Fn(&str) -> bool) -> Option<String> {
        let text = self.tree.text();
        let lines = text.lines_at(text.byte_to_line(line.margin.start));
        let lines = (lines.reversed().take(SAMPLE_LINES))
            .filter(|line| line.len_bytes() < LONGEST_LINE)
            .map(String::from)
            .filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with('⍝'));
        Vec::from_iter(lines).windows(2).find_map(|pair| {
            let [inner, outer] = [0, 1].map(|at| {
                let line: &str = &pair[at];
                &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
            });
            let step = inner.strip_prefix(outer)?;
            let is_step = (1..=Format::MAX_INDENT).contains(&step.len());
            (is_step && opens(pair[1].trim())).then(|| step.to_owned())
        })
    }
}

/// The offset of the statement that starts the structure's last branch.
fn branch_start(structure: &Structure) -> usize {
    let divider = structure.dividers.last();
    divider.map_or(structure.opener.start, |(_, span)| span.start)
}

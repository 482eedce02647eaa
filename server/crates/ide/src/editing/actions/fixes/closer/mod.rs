//! Inserts the closer that a bracket lacks.
//!
//! The parser has guessed from the indentation where the group ends. That guess is one of several
//! places that are ranked here by what the code around them looks like. Each place is then tried, and
//! those that leave an error are dropped.

mod edit;
mod mid_line;

use aplan_grammar::{
    Bracket, ContentFlags, FileKind, Form, Group, Item, Part, Role, Step, TokenKind,
};

use super::Fix;
use super::trial::Trial;
use crate::editing::format::is_hanging;
use crate::editing::format::lines::{ends_line, margin_at};
use crate::limits::{MAX_CLOSER_PARTS, MAX_TRIED_CLOSERS};
use crate::{Analysis, Diagnostic};

const MAX_OFFERED: usize = 3;

/// The group that is not closed, with its surroundings.
struct Unclosed<'t> {
    analysis: &'t Analysis,
    group: Group<'t>,
    bracket: Bracket,
    /// The way from the file to the item that has the group.
    around: Vec<Step<'t>>,
    /// The group's items on the line of its opener, and those below that are not empty.
    own_line: Vec<Item<'t>>,
    below: Vec<Item<'t>>,
}

/// One fix for each likely place. A fix is preferred only if there is no other.
pub(super) fn insert(trial: &Trial, diagnostic: &Diagnostic) -> Vec<Fix> {
    let Some(unclosed) = Unclosed::at(trial.analysis, diagnostic.span.end) else {
        return Vec::new();
    };
    let (likely, unlikely) = (unclosed.likely_ends(), unclosed.unlikely_ends());
    let (mut tried, mut best) = (Vec::new(), Vec::new());
    let mut fewest_errors = usize::MAX;
    for (index, &end) in likely.iter().chain(&unlikely).enumerate() {
        let is_likely = index < likely.len();
        if tried.len() == MAX_TRIED_CLOSERS || !is_likely && fewest_errors == 0 {
            break;
        } else if tried.contains(&end) {
            continue;
        }
        tried.push(end);
        let edit = unclosed.closer_at(end);
        match trial.revealed_errors(diagnostic, std::slice::from_ref(&edit)) {
            Some(errors) if errors < fewest_errors => {
                (fewest_errors, best) = (errors, vec![(end, edit)]);
            }
            Some(errors) if errors == fewest_errors && is_likely => best.push((end, edit)),
            _ => {}
        }
    }
    best.truncate(MAX_OFFERED);
    let is_only = best.len() == 1;
    let fix = |(end, edit)| Fix::new(unclosed.title(end, is_only), [edit]).preferred_if(is_only);
    best.into_iter().map(fix).collect()
}

impl<'t> Unclosed<'t> {
    fn at(analysis: &'t Analysis, inside: usize) -> Option<Self> {
        let mut around = analysis.tree.path_at(inside);
        let group = around.pop()?.group;
        let bracket = group.bracket()?;
        let mut own_line = Vec::from_iter(group.items().take(MAX_CLOSER_PARTS));
        let breaks = |item: &Item| ends_line(*item);
        let count = own_line.iter().position(breaks).map(|last| last + 1);
        let mut below = own_line.split_off(count.unwrap_or(own_line.len()));
        below.retain(|item| !item.parts().is_empty());
        Some(Self {
            analysis,
            group,
            bracket,
            around,
            own_line,
            below,
        })
    }

    /// The places that are all offered, in this order, if they leave no error.
    fn likely_ends(&self) -> Vec<usize> {
        match self.bracket {
            Bracket::Curly => self.dfn_ends(),
            Bracket::Round | Bracket::Square => self.array_ends(),
        }
    }

    /// If every likely place leaves an error, the first of these that leaves none is offered.
    fn unlikely_ends(&self) -> Vec<usize> {
        let mut ends = vec![self.guessed_end(), self.line_end()];
        ends.extend(self.before_first(is_colon));
        ends.extend(self.before_first(|part| part.kind() == Some(TokenKind::Semicolon)));
        ends.extend(self.before_first(|part| part.is('←')));
        ends.extend(self.own_line.iter().map(|item| item.span().end));
        ends.extend(self.later_statements().map(|item| item.span().end));
        ends
    }

    fn dfn_ends(&self) -> Vec<usize> {
        let first = self.own_line[0];
        let gives_result = |item: &Item| !item.parts().is_empty() && !is_statement(*item);
        // `{}F x` discards a result. A dfn that is neither named nor applied does nothing.
        let discards = self.parts_before().is_empty()
            && self.around.len() == 1
            && is_hanging(self.group)
            && !first.parts().any(mid_line::has_argument);
        // Whatever follows the statement that gives a dfn's result would never run.
        let result = self.own_line.iter().find(|item| gives_result(item));
        match result {
            _ if self.is_in_header() => vec![first.parts().first(1).span().end],
            _ if discards => vec![self.group.inner().start, self.guessed_end()],
            Some(result) => {
                let mut ends = vec![result.span().end];
                ends.extend(self.mid_line_ends(*result));
                ends
            }
            None if self.is_in_condition() => vec![self.line_end(), self.guessed_end()],
            None => vec![self.guessed_end()],
        }
    }

    /// The likely places for `)` and `]`.
    fn array_ends(&self) -> Vec<usize> {
        let first = self.own_line[0];
        let mut ends = Vec::new();
        if self.is_index() && first.parts().is_empty() && self.is_in_condition() {
            return vec![self.group.inner().start];
        }
        // `(a b←1 2` and `x[i←0` assign to what the brackets enclose.
        if self.is_in_target() {
            ends.extend(self.before_first(|part| part.is('←')));
        }
        // No literal has a statement among its items, so the group ends before the first one.
        let all = self.own_line.iter().chain(&self.below).skip(1);
        let others = Vec::from_iter(all.clone().take_while(|item| !is_statement(**item)));
        let meets_statement = others.len() < all.count();
        let literal_end = match meets_statement {
            true => others.last().map_or(first, |last| **last).span().end,
            false => self.guessed_end(),
        };
        let line_end = self.line_end().min(literal_end);
        let mut rows = self
            .below
            .iter()
            .filter(|row| row.span().end <= literal_end);
        if self.is_in_condition() && is_hanging(self.group) {
            // The parser ends the group with its line, but a list of constants may go on below.
            let is_list = is_data(first) && others.iter().all(|item| is_data(**item));
            let more = self.later_statements().take_while(|item| is_data(*item));
            ends.push(if is_list { line_end } else { first.span().end });
            ends.extend(more.last().filter(|_| is_list).map(|last| last.span().end));
            if !is_list {
                ends.extend(self.mid_line_ends(first));
            }
            return ends;
        } else if self.is_in_notation() {
            return vec![literal_end];
        } else if rows.all(|row| is_data(*row))
            || !meets_statement && self.is_indented(&self.below[0])
        {
            ends.push(literal_end);
        } else {
            ends.extend([line_end, literal_end]);
        }
        // In `(a ⋄ b`, `b` is an item of a list or else the next statement.
        if self.own_line.get(1).is_some_and(|second| !is_data(*second)) {
            let index = match self.is_index() || is_computed(first) {
                true => ends.partition_point(|end| *end < first.span().end),
                false => ends.len(),
            };
            ends.insert(index, first.span().end);
        }
        if ends.first() == Some(&first.span().end) {
            ends.extend(self.mid_line_ends(first));
        }
        ends
    }

    fn mid_line_ends(&self, item: Item) -> Vec<usize> {
        let parts = Vec::from_iter(item.parts().take(MAX_CLOSER_PARTS));
        mid_line::ends(self.bracket, self.parts_before().pop(), &parts)
    }

    /// The statements after the group, which may be its own if the indentation misled the parser.
    fn later_statements(&self) -> impl Iterator<Item = Item<'t>> {
        let parent = self.around.last().map(|step| step.group);
        let later = parent.map(|parent| parent.items_from(self.group.span().end).skip(1));
        let ends = later.into_iter().flatten().take(MAX_CLOSER_PARTS);
        ends.filter(|item| !item.parts().is_empty())
    }

    /// Where the parser takes the group to end.
    fn guessed_end(&self) -> usize {
        let end = self.group.span().end;
        let last = self.group.items_from(end).next();
        last.filter(|last| last.comment().is_some())
            .map_or(end, |last| last.span().end)
    }

    /// Where the code on the opener's line ends.
    fn line_end(&self) -> usize {
        let last = self.own_line.last().filter(|last| ends_line(**last));
        last.map_or(self.guessed_end(), |last| last.span().end)
    }

    /// The end of the part that comes before the first such part of the group's first item.
    fn before_first(&self, is_wanted: impl Fn(Part) -> bool) -> Option<usize> {
        let parts = self.own_line[0].parts().first(MAX_CLOSER_PARTS);
        let count = parts.clone().position(is_wanted)?;
        (count > 0).then(|| parts.first(count).span().end)
    }

    /// The parts that come before the opener in its item.
    fn parts_before(&self) -> Vec<Part<'t>> {
        let parts = self
            .around
            .last()
            .into_iter()
            .flat_map(|it| it.item.parts());
        let start = self.group.span().start;
        parts.take_while(|part| part.span().start < start).collect()
    }

    fn is_in_notation(&self) -> bool {
        let is_function = |step: &&Step| matches!(step.group.role(), Role::Dfn | Role::Tradfn);
        let mut inside_function = self.around.iter().rev().take_while(|it| !is_function(it));
        inside_function.any(|step| match step.group.role() {
            Role::File => self.analysis.tree.kind() == FileKind::Array,
            role => role.is_notation() && step.group.is_well_formed(),
        })
    }

    /// Whether the opener is on the line of a control word, so that the lines below are its body.
    fn is_in_condition(&self) -> bool {
        let statement = (self.around.iter().rev())
            .find(|step| matches!(step.group.role(), Role::File | Role::Tradfn | Role::Dfn));
        statement.is_some_and(|step| starts_with_colon(step.item))
    }

    /// Whether the opener starts its statement, or continues a path such as `a.b` that does.
    fn is_in_target(&self) -> bool {
        let before = self.parts_before();
        let path = before
            .rsplit(|part| is_colon(*part))
            .next()
            .unwrap_or_default();
        let is_path = path
            .iter()
            .all(|part| mid_line::is_value(*part) || part.is('.'));
        let continues = self.is_index() || path.last().is_none_or(|last| last.is('.'));
        let target = self.own_line[0].parts().take_while(|part| !part.is('←'));
        let has_dfn = target
            .take(MAX_CLOSER_PARTS)
            .any(|part| part.content_flags().any(ContentFlags::DFN));
        is_path && continues && !has_dfn && !self.is_in_condition()
    }

    /// Whether the opener is in a tradfn's header, where braces enclose one name: `{r}←{x}F y`.
    fn is_in_header(&self) -> bool {
        let [statement] = self.around[..] else {
            return false;
        };
        let has_del = statement.item.parts().next().is_some_and(|it| it.is('∇'));
        let opens_file = statement.index == 0 && self.analysis.tree.kind() == FileKind::Function;
        let is_header_part = |part: Part| match part.kind() {
            Some(TokenKind::Name | TokenKind::SystemName | TokenKind::Semicolon) | None => {
                !mid_line::has_argument(part)
            }
            _ => part.is('←'),
        };
        let parts = self.own_line[0].parts().first(MAX_CLOSER_PARTS);
        (has_del || opens_file) && parts.len() > 1 && { parts }.all(is_header_part)
    }

    /// Whether the opener is a `[` after a value.
    fn is_index(&self) -> bool {
        self.bracket == Bracket::Square && self.parts_before().pop().is_some_and(mid_line::is_value)
    }

    /// Whether `row` is further in than the opener's line. A label stands out, and so tells nothing.
    fn is_indented(&self, row: &Item) -> bool {
        let margin = |offset| margin_at(self.analysis.tree.text(), offset).len();
        let is_labelled = (self.around.first()).is_some_and(|it| it.item.labelled().0.is_some());
        !is_labelled && margin(row.span().start) > margin(self.group.span().start)
    }
}

fn is_colon(part: Part) -> bool {
    part.kind() == Some(TokenKind::Colon)
}

fn starts_with_colon(item: Item) -> bool {
    item.labelled().1.next().is_some_and(is_colon)
}

/// Whether `item` is a control word, a branch, a guard or an assignment. Notation allows the last,
/// but hardly anyone writes one there.
fn is_statement(item: Item) -> bool {
    let is_mark = |part: Part| part.is('←') || part.is('→') || part.is('∇') || is_colon(part);
    item.value().take(MAX_CLOSER_PARTS).any(is_mark)
}

/// Whether `item` would do nothing as a statement: it is a member, or has no name or function.
fn is_data(item: Item) -> bool {
    item.form() == Form::Member || item.content_flags().only_data()
}

fn is_computed(item: Item) -> bool {
    item.form() == Form::Value && item.content_flags().any(ContentFlags::GLYPH)
}

#[cfg(test)]
mod tests;

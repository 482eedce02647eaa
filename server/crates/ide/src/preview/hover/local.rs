//! A local name: its part in the function's header, and the lines that set it.

use aplan_grammar::{
    ContentFlags, Control, Keyword, Role, StructureKind, Token, TokenKind, Tradfn, is_name_char,
};
use aplan_semantics::{Address, Mention, Model, Names, Owner, Usage};

use super::source::{is_comment, joined};
use crate::Analysis;
use crate::limits::MAX_HOVER_STATEMENTS;
use crate::preview::markup::Markup;

/// The most lines that are listed as setting a name, or as changing it.
const MAX_LISTED: usize = 3;

impl Analysis {
    /// Adds what follows the name in the hover for `local`, which is mentioned at `offset`.
    pub(super) fn add_local(
        &self,
        markup: &mut Markup,
        model: &Model,
        local: &Address,
        offset: usize,
    ) -> Option<()> {
        let Owner::Function(function) = &local.owner else {
            return None;
        };
        let names = &model.names;
        let mentions = names.uses(local, function.clone());
        let starts = |is_wanted: fn(Usage) -> bool| {
            let wanted = mentions.iter().filter(|mention| is_wanted(mention.usage));
            let mut starts = Vec::from_iter(wanted.map(|mention| mention.token.start));
            starts.dedup_by_key(|start| self.line_of(*start));
            starts
        };
        let tradfn = Tradfn::around(&self.tree, function.start).filter(|it| it.span == *function);
        let owner = self.title_of_owner(local)?;
        if let [label, ..] = starts(|usage| usage == Usage::Label)[..] {
            markup.prose(&format!(
                "label of {owner}, on line {}",
                self.line_of(label) + 1
            ));
            markup.block(&self.quote_with_comment(label));
            return Some(());
        }
        let set = starts(|usage| matches!(usage, Usage::Assigned | Usage::Stranded));
        let changed = starts(|usage| usage == Usage::Modified);
        let shown = nearest_few(&set, self.line_of(offset), |start| self.line_of(start));
        let role = tradfn
            .as_ref()
            .and_then(|it| role_in_header(it, names, local.name()));
        let mut title = match &role {
            Some(role) => format!("{role} of {owner}"),
            None if self.is_loop_variable(&mentions, offset) => {
                format!("loop variable, local of {owner}")
            }
            None => format!("local of {owner}"),
        };
        let is_given = mentions.iter().any(|it| it.usage == Usage::Parameter);
        let verb = if is_given { "set again" } else { "set" };
        title += &self.on_lines(verb, &set, shown);
        let listed = nearest_few(&changed, self.line_of(offset), |start| self.line_of(start));
        title += &self.on_lines("changed", &changed, listed);
        let mut lines = Vec::new();
        if let Some(tradfn) = tradfn.as_ref().filter(|_| role.is_some()) {
            lines = self.opening_lines(tradfn.header.name.start);
            let symbol = role.as_ref().and_then(|role| role.symbol);
            lines.retain(|line| !is_comment(line) || is_about(line, local.name(), symbol));
        }
        lines.extend(
            shown
                .iter()
                .flat_map(|&start| self.quote_with_comment(start)),
        );
        if let Some(tradfn) = tradfn.as_ref().filter(|_| set.is_empty() && !is_given) {
            let (name, unit) = (local.name(), model.file.unit_at(offset));
            if unit.is_some_and(|unit| model.resolver.is_assigned_by_callee(unit, name)) {
                title += ", which a function that it calls may set";
            } else if let Some(string) = self.first_quotation(tradfn, name) {
                title += &format!(", named in a string on line {}", self.line_of(string) + 1);
                lines.extend(self.quote_with_comment(string));
            }
        }
        markup.prose(&title);
        if !lines.is_empty() {
            markup.block(&lines);
        }
        Some(())
    }

    /// What to call the function that `local` belongs to.
    pub(super) fn title_of_owner(&self, local: &Address) -> Option<String> {
        let Owner::Function(function) = &local.owner else {
            return None;
        };
        let tradfn = Tradfn::around(&self.tree, function.start).filter(|it| it.span == *function);
        if let Some(tradfn) = tradfn {
            return Some(format!(
                "`{}`",
                self.tree.reader().text(tradfn.header.name.span())
            ));
        }
        let mut groups = (self.tree.path_at(function.start + 1).into_iter()).map(|step| step.group);
        let dfn = groups.find(|group| group.role() == Role::Dfn && group.span() == *function)?;
        Some(self.title_of_dfn(dfn))
    }

    /// The first string that has `name` as a word, as that of `'form'⎕WC…` or of `⎕NA` does.
    fn first_quotation(&self, tradfn: &Tradfn, name: &str) -> Option<usize> {
        let (reader, lines) = (
            self.tree.reader(),
            tradfn.lines().take(MAX_HOVER_STATEMENTS),
        );
        let lines = lines.filter(|line| {
            line.content_flags()
                .any(ContentFlags::SYSTEM_NAME | ContentFlags::EXECUTE)
        });
        let mut strings = (lines.flat_map(|line| line.parts()))
            .filter(|part| matches!(part.kind(), Some(TokenKind::String { .. })));
        let string = strings.find(|string| is_about(&reader.text(string.span()), name, None))?;
        Some(string.span().start)
    }

    /// Whether the last assignment up to `offset`, or else the first, is that of a `:For`.
    fn is_loop_variable(&self, mentions: &[Mention], offset: usize) -> bool {
        let mut assigned = mentions.iter().filter(|it| it.usage == Usage::Assigned);
        let nearest = (assigned.clone().rfind(|it| it.token.start <= offset)).or(assigned.next());
        nearest.is_some_and(|mention| self.is_assigned_by_loop(mention.token.start))
    }

    pub(super) fn is_assigned_by_loop(&self, offset: usize) -> bool {
        let (step, reader) = (self.statement_around(offset), self.tree.reader());
        (step.and_then(|step| Control::of(step.item, &reader))).is_some_and(|control| {
            control.keyword == Keyword::Opens(StructureKind::For)
                && (control.names(&reader).iter()).any(|name| name.start == offset)
        })
    }

    /// `, set on lines 2 and 5`, for the `listed` ones of `all` the offsets.
    fn on_lines(&self, verb: &str, all: &[usize], listed: &[usize]) -> String {
        let numbers = listed
            .iter()
            .map(|&start| (self.line_of(start) + 1).to_string());
        let mut numbers = Vec::from_iter(numbers);
        match all.len() - listed.len() {
            0 => {}
            more => numbers.push(format!("{more} more")),
        }
        match all.len() {
            0 => String::new(),
            1 => format!(", {verb} on line {}", joined(&numbers)),
            _ => format!(", {verb} on lines {}", joined(&numbers)),
        }
    }
}

/// The last few of the ascending `starts` up to the line `index`, and later ones if there is room.
fn nearest_few(starts: &[usize], index: usize, line_of: impl Fn(usize) -> usize) -> &[usize] {
    let before = starts.partition_point(|&start| line_of(start) <= index);
    let first = before.saturating_sub(MAX_LISTED);
    &starts[first..starts.len().min(first + MAX_LISTED)]
}

/// A name's part in a header.
pub(super) struct HeaderRole {
    title: String,
    /// What comments commonly write for it.
    symbol: Option<&'static str>,
}

impl std::fmt::Display for HeaderRole {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.title)
    }
}

/// `None` for a name that only follows a `;`.
pub(super) fn role_in_header(tradfn: &Tradfn, names: &Names, name: &str) -> Option<HeaderRole> {
    let header = &tradfn.header;
    let (left, right) = header.left_and_right();
    let (first, second) = header.operands.split_at(header.operands.len().min(1));
    let left_title = match header.is_left_optional {
        true => "optional left argument",
        false => "left argument",
    };
    let result_title = if header.is_shy {
        "shy result"
    } else {
        "result"
    };
    let parts: [(&[Token], _, _); 5] = [
        (left, left_title, Some("⍺")),
        (right, "right argument", Some("⍵")),
        (first, "left operand", Some("⍺⍺")),
        (second, "right operand", Some("⍵⍵")),
        (&header.results, result_title, None),
    ];
    let (mut titles, mut symbol) = (Vec::new(), None);
    for (tokens, title, own) in parts {
        if let Some(index) = tokens.iter().position(|it| names.text(it.span()) == name) {
            symbol = symbol.or(own);
            titles.push(match tokens.len() {
                1 => title.into(),
                count => format!("name {} of {count} in the {title}", index + 1),
            });
        }
    }
    let title = joined(&titles);
    (!titles.is_empty()).then_some(HeaderRole { title, symbol })
}

/// Whether `text` has `name` as a word, or has `symbol`.
fn is_about(text: &str, name: &str, symbol: Option<&str>) -> bool {
    text.split(|char| !is_name_char(char))
        .any(|word| word == name)
        || symbol.is_some_and(|symbol| text.contains(symbol))
}

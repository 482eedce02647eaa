//! Finds where a unit defines names at run time, as `⍎`, `⎕FX` and `⎕CY` do.

use std::borrow::Cow;

use aplan_grammar::{
    ContentFlags, Control, Group, Item, Keyword, Part, Role, Span, Statement, StructureKind,
    TokenKind, is_name, is_name_char, split_numbers,
};

use crate::limits::{MAX_DEFINER_PART_BYTES, MAX_DEFINER_PARTS};
use crate::{Names, is_quoted_name, until, visit_parts, words};

/// The system names that define a name which is given as text, or test whether it exists.
const DEFINERS: [&str; 11] = [
    "⎕CY",
    "⎕FIX",
    "⎕FX",
    "⎕NA",
    "⎕NC",
    "⎕NS",
    "⎕SE",
    "⎕SHADOW",
    "⎕SVO",
    "⎕VSET",
    "⎕WC",
];

/// The functions of SALT, Link and Tatin that load code into the workspace.
const LOADERS: [&str; 5] = [
    "Create",
    "Import",
    "Load",
    "LoadDependencies",
    "LoadPackages",
];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RunTime {
    /// The words in the unit's strings that it may define as names, or test for. Each comes with
    /// the namespace where it does so.
    pub spelt: Vec<(Target, Box<str>)>,
    /// The namespaces in which the unit defines names that do not appear in its text.
    pub imports: Vec<(Target, Import)>,
    /// What the unit puts in `⎕PATH`.
    pub search_path: Vec<Searched>,
    /// The code that expects a name to be missing: the statements after `6::` or `:Trap 6`, and a
    /// dfn that has only `0::` and one expression.
    pub(super) value_error_traps: Vec<Span>,
    /// The names that follow `⎕NEW`, or stand before `⎕CLASS`.
    pub(super) classes: Vec<Box<str>>,
    /// Whether `⎕SHADOW` gets names that are not written out, so that any name may be local.
    pub shadows_computed_names: bool,
    /// The namespaces in which the unit applies `⍎`. This is used only while the unit is read.
    executes_in: Vec<Target>,
}

/// The namespace that a name is defined in, as far as its statement tells.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Target {
    Own,
    Parent,
    Root,
    /// A namespace with this name, or a variable that refers to one.
    Named(Box<str>),
    /// A namespace with this name, by a path in a string.
    Quoted(Box<str>),
    Unknown,
}

/// The source of names that are defined without appearing in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Import {
    /// From outside the project, by `⎕CY'dfns'`, `⎕NA¨declarations` or `]Load`.
    Library,
    /// By `⎕FX source`, `2 ⎕FIX path` or `ns ⎕NS other`.
    Code,
    /// By a monadic `⎕FIX source`, which makes a namespace or a class, and no function.
    Scripts,
    /// By `⍎name,'←1'`, `⎕VSET pairs` or `name ⎕NS⍬`.
    Variables,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Searched {
    /// `↑`
    Ancestors,
    /// `⍕⎕THIS`
    Own,
    /// The last name of a path, which may be `#`.
    Named(Box<str>),
    Unknown,
}

/// One function that may define names, with the parts of its statement on either side.
struct Call<'c, 't> {
    names: &'c Names<'t>,
    /// The parts on its left, without the path that the function is called through.
    left: &'c [Part<'t>],
    right: &'c [Part<'t>],
    /// The namespace that it runs in: `ns` for `ns.⎕FX` and for `ns.{⎕FX ⍵}`.
    space: Target,
    /// Whether it starts a statement that is in no function.
    is_statement_of_script: bool,
}

impl RunTime {
    /// Records any way in which one token of `item` defines names.
    pub(in crate::summary) fn note<'t>(
        &mut self,
        group: Group,
        item: Item<'t>,
        part: Part,
        names: &Names<'t>,
    ) {
        let text = || names.text(part.span());
        match part.kind() {
            Some(TokenKind::Command) => self.note_command(&text()),
            Some(TokenKind::Colon) => self.note_colon(group, item, part, names),
            Some(TokenKind::Glyph('⍎')) => self.note_call("⍎", group, item, part, names),
            Some(TokenKind::Glyph('∘')) => self.note_jot(item, part, names),
            Some(TokenKind::SystemName) => {
                let text = text();
                if text.eq_ignore_ascii_case("⎕NEW") {
                    let after = item
                        .parts()
                        .take(MAX_DEFINER_PARTS)
                        .filter(|it| it.span().start > part.span().start);
                    let class = after.map(first_array).find(|it| is_array(*it));
                    self.classes
                        .extend(class.map(|it| self::text(it, names).into()));
                }
                if text.eq_ignore_ascii_case("⎕CLASS") {
                    let before = item.parts().take(MAX_DEFINER_PARTS);
                    let interface = before
                        .take_while(|it| it.span().start < part.span().start)
                        .last();
                    self.classes
                        .extend(interface.map(|it| self::text(it, names).into()));
                }
                let mut known = DEFINERS.into_iter().chain(["⎕PATH"]);
                if let Some(word) = known.find(|word| word.eq_ignore_ascii_case(&text)) {
                    self.note_call(word, group, item, part, names);
                }
            }
            _ => {}
        }
    }

    /// Finishes the unit that starts at `start` and has these `strings`. Returns `None` if it
    /// defines no names at run time.
    pub(in crate::summary) fn finish(
        mut self,
        strings: &[Cow<str>],
        start: usize,
    ) -> Option<Box<Self>> {
        let mut spaces = std::mem::take(&mut self.executes_in);
        spaces.extend(self.imports.iter().map(|(space, _)| space.clone()));
        spaces.sort_unstable();
        spaces.dedup();
        let space = match &spaces[..] {
            [] => None,
            [only] => Some(only),
            _ => Some(&Target::Unknown),
        };
        for (string, space) in strings.iter().filter_map(|it| Some((it, space?))) {
            match !self.imports.is_empty() && is_quoted_name(string) {
                true => self.spell(space, string),
                false => self.spell(space, string.rsplit_once('←').unwrap_or_default().0),
            }
        }
        self.spelt.sort_unstable();
        self.spelt.dedup();
        for span in &mut self.value_error_traps {
            *span = span.start.saturating_sub(start)..span.end.saturating_sub(start);
        }
        (self != Self::default()).then(|| self.into())
    }

    /// Records the words of `text` as names that may be defined in `space`. A word after a dot
    /// belongs to another namespace.
    fn spell(&mut self, space: &Target, text: &str) {
        self.spelt.extend(words(text).map(|(offset, word)| {
            let holder = text[..offset].strip_suffix('.').map(|path| {
                last_step(
                    path.rsplit(|char| !is_name_char(char) && !"#⎕".contains(char))
                        .next()
                        .unwrap_or(path),
                )
            });
            let space = match holder {
                Some(Target::Named(name)) => Target::Quoted(name),
                holder => holder.unwrap_or_else(|| space.clone()),
            };
            (space, word.into())
        }));
    }

    fn add(&mut self, import: (Target, Import)) {
        if self.imports.len() < MAX_DEFINER_PARTS && !self.imports.contains(&import) {
            self.imports.push(import);
        }
    }

    fn note_command(&mut self, command: &str) {
        self.spell(&Target::Unknown, command);
        let mut words = command.split_whitespace();
        let first = words.next().unwrap_or_default().to_lowercase();
        let copies_workspace = first.ends_with("copy") && words.count() == 1;
        if copies_workspace || is_loading_command(&first) {
            self.add((Target::Own, Import::Library));
        }
    }

    /// `name∘←1` looks like a modified assignment, but makes the name if there is none.
    fn note_jot(&mut self, item: Item, jot: Part, names: &Names) {
        if item.content_flags().any(ContentFlags::ASSIGNMENT) {
            let parts = Vec::from_iter(item.parts().take(MAX_DEFINER_PARTS));
            let is_it = |three: &&[Part]| three[1].span() == jot.span() && three[2].is('←');
            if let Some(three) = parts.windows(3).find(is_it) {
                self.spell(&Target::Unknown, &text(three[0], names));
            }
        }
    }

    fn note_colon(&mut self, group: Group, item: Item, colon: Part, names: &Names) {
        let has_number = |part: Part, wanted: &str| {
            matches!(part.kind(), Some(TokenKind::Numbers { .. }))
                && split_numbers(&text(part, names)).any(|(_, number)| number == wanted)
        };
        if group.role() == Role::Dfn {
            let is_probe = |numbers| {
                has_number(numbers, "6") || has_number(numbers, "0") && group.entry_count() == 2
            };
            let mut parts = item.parts();
            let is_guard = parts.next().is_some_and(is_probe)
                && parts.next().is_some_and(|it| it.kind() == colon.kind())
                && parts.next().is_some_and(|it| it.span() == colon.span());
            (self.value_error_traps).extend(is_guard.then(|| item.span().end..group.span().end));
        } else if let Some(control) = Control::of(item, &names.reader) {
            match (control.keyword, item.comment()) {
                (Keyword::Require, Some(path)) => {
                    self.spell(&Target::Unknown, &names.text(path.span()))
                }
                (Keyword::Opens(StructureKind::Trap), _) => {
                    let is_probe = control
                        .rest
                        .take(MAX_DEFINER_PARTS)
                        .any(|it| has_number(it, "6"));
                    self.value_error_traps
                        .extend(is_probe.then(|| trapped(group, item, names)));
                }
                _ => {}
            }
        }
    }

    fn note_call<'t>(
        &mut self,
        word: &str,
        group: Group,
        item: Item<'t>,
        part: Part,
        names: &Names<'t>,
    ) {
        let is_nested = group.role() != Role::File;
        let parts = Vec::from_iter(item.parts().take(MAX_DEFINER_PARTS));
        let Some(index) = parts.iter().position(|it| it.span() == part.span()) else {
            return;
        };
        let (mut left, mut space) = (&parts[..index], None);
        while let [before @ .., step, dot] = left
            && dot.is('.')
        {
            (left, space) = (before, space.or(Some(*step)));
        }
        let right = &parts[index + 1..];
        let call = Call {
            names,
            left,
            right,
            space: match space {
                Some(space) => target(space, names),
                None if is_nested => qualifier_around(part, names),
                None => Target::Own,
            },
            is_statement_of_script: index == 0
                && !is_nested
                && names.tradfn_at(part.span().start).is_none(),
        };
        let argument = left.last().filter(|last| is_array(**last));
        let destination = argument.map(|it| target(*it, names));
        let (on_left, on_right) = match word {
            "⎕PATH" => return self.search_path.extend(call.searched()),
            "⎕SE" if !call.is_loader() => return,
            "⎕SE" => (None, Some(Target::Unknown)),
            "⍎" => {
                let space = destination.unwrap_or(call.space.clone());
                let is_new = self.executes_in.len() < MAX_DEFINER_PARTS
                    && !self.executes_in.contains(&space);
                self.executes_in.extend(is_new.then_some(space));
                (None, None)
            }
            "⎕WC" => (Some(&call.space), None),
            "⎕NS" => (Some(&call.space), destination.or(Some(Target::Unknown))),
            "⎕VSET" => (None, destination.or(Some(call.space.clone()))),
            _ => (Some(&call.space), Some(call.space.clone())),
        };
        for (space, parts) in [(on_left, left), (on_right.as_ref(), right)] {
            if let Some(space) = space {
                call.strings(parts)
                    .iter()
                    .for_each(|it| self.spell(space, it));
            }
        }
        self.shadows_computed_names |= word == "⎕SHADOW" && !is_only_text(right);
        if let Some(import) = call.import(word) {
            self.add(import);
        }
    }
}

impl<'t> Call<'_, 't> {
    /// Returns the namespace in which the function `word` defines names that are not in the text,
    /// and the source of those names.
    fn import(&self, word: &str) -> Option<(Target, Import)> {
        let here = self.space.clone();
        let argument = self.left.last().copied().filter(|last| is_array(*last));
        let destination = argument.map_or(here.clone(), |it| target(it, self.names));
        let is_named = argument.is_some_and(is_text);
        let source = self.strings(self.right);
        let mut arrays = (self.right.iter().copied()).skip_while(|part| !is_array(*part));
        let first = arrays.next();
        let is_written_out = first.map(first_array).is_some_and(is_string);
        match word {
            // In the body of a script, executing computed text has no other use than to define.
            "⍎" if self.is_statement_of_script
                && !is_only_text(self.right)
                && !source.iter().any(|it| it.contains('←')) =>
            {
                Some((here, Import::Variables))
            }
            "⍎" => {
                let arrow = source.iter().position(|it| assigns_computed_name(it))?;
                let mut paths = source[..arrow].iter().filter_map(|it| path_before_name(it));
                Some((paths.next().unwrap_or(destination), Import::Variables))
            }
            "⎕VSET" => (!is_written_out).then_some((destination, Import::Variables)),
            "⎕CY" => (!is_named).then_some((here, Import::Library)),
            "⎕NA" => {
                let is_declared = source.iter().any(|text| external_function(text).is_some());
                (!is_named && !is_declared).then_some((here, Import::Library))
            }
            "⎕FIX" => {
                let is_file = source.iter().any(|text| text.contains("file:"));
                let is_unnamed = argument.is_some_and(|it| text(it, self.names) == "0");
                let import = match argument {
                    // With `2∘⎕FIX` or `⎕FIX⍨`, the left argument is elsewhere.
                    None if !self.is_operand() => Import::Scripts,
                    _ => Import::Code,
                };
                (!is_unnamed && (is_file || !is_written_out)).then_some((here, import))
            }
            "⎕FX" => {
                let has_header = is_written_out && !arrays.next().is_some_and(|it| it.is(','));
                match has_header {
                    // The computed lines of the function may assign any name.
                    true => (!is_only_text(self.right)).then_some((here, Import::Variables)),
                    false => Some((here, Import::Code)),
                }
            }
            // Link and Tatin are told the namespace. SALT loads into the caller's, or its `-target`.
            "⎕SE" => {
                let is_salt = self
                    .right
                    .iter()
                    .take(2)
                    .any(|it| text(*it, self.names) == "SALT");
                let named = source.iter().find_map(|it| salt_target(it));
                let default = if is_salt { here } else { Target::Root };
                Some((named.unwrap_or(default), Import::Code))
            }
            "⎕NS" | "⎕WC" if argument.is_some() => {
                let are_names_written_out = is_written_out && is_only_text(&Vec::from_iter(arrays));
                let is_empty = |it: Part| matches!(&*text(it, self.names), "''" | "⍬");
                match word == "⎕WC" || first.is_some_and(is_empty) {
                    true => (!is_named).then_some((here, Import::Variables)),
                    false => (!are_names_written_out).then_some((destination, Import::Code)),
                }
            }
            _ => None,
        }
    }

    fn is_operand(&self) -> bool {
        self.left.last().is_some_and(|it| it.is('∘') || it.is('⍤'))
            || self.right.first().is_none_or(|it| it.is('⍨') || it.is('⍠'))
    }

    /// What an assignment to `⎕PATH` lists.
    fn searched(&self) -> Vec<Searched> {
        let Some(arrow) = self.right.iter().take(2).position(|it| it.is('←')) else {
            return Vec::new();
        };
        let value = &self.right[arrow + 1..];
        if let [format, this] = value
            && format.is('⍕')
            && target(*this, self.names) == Target::Own
        {
            return vec![Searched::Own];
        }
        let is_plain = |it: &Part| {
            is_string(*it) || it.is(',') || text(*it, self.names).eq_ignore_ascii_case("⎕PATH")
        };
        let strings = self.strings(value);
        let paths = strings
            .iter()
            .flat_map(|it| it.trim_matches('\'').split_whitespace());
        let listed = paths.map(|path| match path.rsplit('.').next().unwrap_or(path) {
            "↑" | "##" => Searched::Ancestors,
            name => Searched::Named(name.into()),
        });
        let computed = (!value.iter().all(is_plain)).then_some(Searched::Unknown);
        listed.chain(computed).collect()
    }

    /// Whether the path after `⎕SE` is that of a function which loads code.
    fn is_loader(&self) -> bool {
        let steps = self
            .right
            .chunks_exact(2)
            .take_while(|pair| pair[0].is('.'));
        steps
            .last()
            .is_some_and(|pair| match &*text(pair[1], self.names) {
                "UCMD" => self.strings(self.right).first().is_none_or(|command| {
                    let first = command.trim_matches('\'').split_whitespace().next();
                    first.is_none_or(|first| is_loading_command(&first.to_lowercase()))
                }),
                function => LOADERS.contains(&function),
            })
    }

    /// The first few strings in `parts`, at any depth.
    fn strings(&self, parts: &[Part]) -> Vec<Cow<'t, str>> {
        let (mut found, mut seen) = (Vec::new(), 0);
        let mut add = |part: Part| found.extend(is_string(part).then(|| text(part, self.names)));
        for part in parts {
            add(*part);
            if let Some(group) = part.group() {
                _ = visit_parts(group, &group.inner(), None, &mut |_, _, part| {
                    add(part);
                    seen += 1;
                    until(seen >= MAX_DEFINER_PARTS)
                });
            }
        }
        found
    }
}

/// Whether a user command loads code, judging by its `name` in lower case.
fn is_loading_command(name: &str) -> bool {
    let verbs = ["load", "import", "create", "get", "open"];
    verbs.iter().any(|verb| name.contains(verb))
}

/// The namespace in a string such as `'Utils -target=#'`.
fn salt_target(string: &str) -> Option<Target> {
    let (_, after) = string.split_once("-target=")?;
    Some(last_step(after.split([' ', '\'']).next()?))
}

/// The statements after `:Trap`, up to the end of its structure.
fn trapped(group: Group, trap: Item, names: &Names) -> Span {
    let mut depth = 0_usize;
    let statements = group.items_from(trap.span().start).take(MAX_DEFINER_PARTS);
    let last = statements.take_while(|item| match Statement::of(*item, &names.reader) {
        Statement::Control(control) => {
            depth += usize::from(matches!(control.keyword, Keyword::Opens(_)));
            depth = depth.saturating_sub(control.keyword.is_closer().into());
            depth > 0
        }
        Statement::Del | Statement::Header(_) => false,
        _ => true,
    });
    trap.span().end..last.last().unwrap_or(trap).span().end
}

/// The namespace that `part` refers to or, if it is a string, names.
fn target(part: Part, names: &Names) -> Target {
    match &*text(part, names) {
        "''" => Target::Own,
        path => last_step(path.trim_matches(['\'', '(', ')', '⍕'])),
    }
}

fn last_step(path: &str) -> Target {
    match path.rsplit('.').next().unwrap_or(path) {
        "#" => Target::Root,
        "##" => Target::Parent,
        this if this.eq_ignore_ascii_case("⎕THIS") => Target::Own,
        name if is_name(name) => Target::Named(name.into()),
        _ => Target::Unknown,
    }
}

/// The `ns` of the innermost `ns.{…}` or `ns.(…)` around `part`.
fn qualifier_around(part: Part, names: &Names) -> Target {
    let offset = part.span().start;
    let found = names.tree.path_at(offset).iter().rev().find_map(|step| {
        let parts = Vec::from_iter(step.item.parts().take(MAX_DEFINER_PARTS));
        parts.windows(3).find_map(|three| {
            let is_around = three[2].group().is_some() && three[2].span().contains(&offset);
            (is_around && three[1].is('.') && is_array(three[0])).then(|| target(three[0], names))
        })
    });
    found.unwrap_or(Target::Own)
}

/// The namespace in a string that a computed name follows, as in `'cfg.'` and `'cfg.('`.
fn path_before_name(string: &str) -> Option<Target> {
    let path = string.trim_matches(['\'', '(']).strip_suffix('.')?;
    Some(last_step(path))
}

/// Whether a string continues an assignment whose name comes before it, as `'←1'` and `')←⍵'` do.
fn assigns_computed_name(string: &str) -> bool {
    (string.trim_start_matches(['\'', ' ', ')', '∘'])).starts_with('←')
}

fn text<'t>(part: Part, names: &Names<'t>) -> Cow<'t, str> {
    match part.span().len() {
        ..MAX_DEFINER_PART_BYTES => names.text(part.span()),
        _ => "…".into(),
    }
}

fn is_string(part: Part) -> bool {
    matches!(part.kind(), Some(TokenKind::String { .. }))
}

/// Whether `part` is a string, or strings in parentheses.
fn is_text(part: Part) -> bool {
    let Some(group) = part.group() else {
        return is_string(part);
    };
    let mut parts = group
        .entries()
        .flat_map(Item::parts)
        .take(MAX_DEFINER_PARTS);
    parts.all(|part| is_string(part) || !is_array(part))
}

/// Whether every array among `parts` is [text](is_text).
fn is_only_text(parts: &[Part]) -> bool {
    parts.iter().all(|it| is_text(*it) || !is_array(*it))
}

/// The first array in `part`, if that is a group, and else `part` itself.
fn first_array(part: Part) -> Part {
    let first = part.group().and_then(|group| group.entry(0));
    let first = first.and_then(|item| item.parts().find(|part| is_array(*part)));
    first.unwrap_or(part)
}

/// Whether `part` could be an argument. A summary is made before the classes of names are known.
fn is_array(part: Part) -> bool {
    use TokenKind::{Doubled, Glyph, Name, Numbers, String, SystemName};
    match part {
        Part::Group(group) => group.role() != Role::Dfn,
        Part::Token(token) => matches!(
            token.kind,
            Name | SystemName
                | Numbers { .. }
                | String { .. }
                | Doubled('#' | '⍺' | '⍵')
                | Glyph('⍺' | '⍵' | '⍬' | '#')
        ),
    }
}

/// The name of the function in a declaration for `⎕NA`, such as `Ping` in `'I4 net.so|Ping I4'`.
pub(in crate::summary) fn external_function(string: &str) -> Option<&str> {
    let (_, after_bar) = string.split_once(['|', '∣'])?;
    let (offset, name) = words(after_bar).next()?;
    (offset == 0).then_some(name)
}

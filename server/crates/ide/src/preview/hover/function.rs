//! A function, an operator or a script: its header, where it lives, and its leading comment.

use aplan_grammar::{Group, Item, Keyword, Part, Role, Statement, Tradfn};
use aplan_semantics::{NameKind, simple_assignment};

use super::source::{MAX_LINES, is_comment};
use crate::Analysis;
use crate::navigation::definition::Defined;
use crate::preview::markup::Markup;

impl Analysis {
    /// Adds what follows the name in the hover for `defined`. `None` if that is a variable.
    pub(super) fn add_declaration(&self, markup: &mut Markup, defined: &Defined) -> Option<()> {
        let kind = match defined.kind() {
            NameKind::Function => "function",
            NameKind::Operator => "operator",
            NameKind::Class => "class",
            NameKind::Interface => "interface",
            NameKind::Namespace => "namespace",
            NameKind::Field => "field",
            NameKind::Property => "property",
            NameKind::Array | NameKind::Variable => return None,
        };
        let (file, name) = (&defined.file, &defined.name);
        let likely = if defined.is_guess {
            "probably the "
        } else {
            ""
        };
        markup.text(&format!("{likely}{kind}"));
        let names = file.names();
        // A name that its file gives is written nowhere, and so has no mention.
        let own = names.mention_at(name.start).filter(|_| !name.is_empty());
        match own.as_ref().map(|own| (own, names.address(own))) {
            Some((_, Some(local))) if local.is_local() => {
                markup.prose(&format!(", local of {}", file.title_of_owner(&local)?));
            }
            Some((own, _)) if let [.., holder, _] = &own.path.names[..] => {
                markup.text(" of ").code(&names.text(holder.clone()));
            }
            Some((own, _)) if own.is_bare() => {
                let scripts = names.space_of(own).map(|space| space.names.join("."));
                if let Some(scripts) = scripts.filter(|scripts| !scripts.is_empty()) {
                    markup.text(" of ").code(&scripts);
                }
            }
            _ => {}
        }
        self.add_place(markup, file, name.start);
        let first = file.tree.root().entry(0).filter(|_| name.is_empty());
        let start = first.map_or(name.start, |first| first.span().start);
        let mut lines = file.opening_lines(start);
        lines.extend(file.only_line_of_body(start));
        markup.block(&lines);
        Some(())
    }

    /// The header of the definition at `start`, and the comment below it or else the one above.
    pub(crate) fn opening_lines(&self, start: usize) -> Vec<String> {
        let (tree, index) = (&self.tree, self.line_of(start));
        let tradfn = self.tradfn_with_header_at(start);
        let header = match &tradfn {
            Some(tradfn) => {
                let model = self.quote(tradfn.header_item.span());
                let model = model.split(';').next().unwrap_or_default().trim_end();
                match tradfn.header_item.comment() {
                    Some(comment) => format!("{model} {}", self.quote(comment.span())),
                    None => model.into(),
                }
            }
            None => self.quote_line_at(start),
        };
        // The comment below a definition of one line is about whatever follows.
        let goes_on = tradfn.is_some()
            || header.starts_with(':') && !header.to_lowercase().starts_with(":field")
            || (tree.path_at(start).pop())
                .is_some_and(|it| self.line_of(it.item.span().end) > index);
        let is_preamble = |line: &String| {
            line.is_empty()
                || [";", ":access", ":signature", ":implements"]
                    .iter()
                    .any(|it| line.to_lowercase().starts_with(it))
        };
        let below = (index + 1..tree.text().len_lines())
            .take(2 * MAX_LINES)
            .map(|index| self.quote_line(index))
            .skip_while(is_preamble)
            .take_while(|line| goes_on && is_comment(line));
        let mut lines = Vec::from_iter([header].into_iter().chain(below));
        if lines.len() == 1 {
            lines.splice(..0, self.comment_above(index, MAX_LINES));
        }
        if lines.len() > MAX_LINES + 1 {
            lines.splice(MAX_LINES.., ["⍝ …".into()]);
        }
        lines
    }

    fn tradfn_with_header_at(&self, offset: usize) -> Option<Tradfn<'_>> {
        Tradfn::around(&self.tree, offset).filter(|it| it.header_item.span().contains(&offset))
    }

    /// The code of the function defined at `start`, if that is one line below its header.
    fn only_line_of_body(&self, start: usize) -> Option<String> {
        let (group, body) = match self.tradfn_with_header_at(start) {
            Some(tradfn) => (tradfn.group, tradfn.body),
            None => self.dfn_defined_at(start).map(|dfn| (dfn, dfn.inner()))?,
        };
        let reader = self.tree.reader();
        let is_code = |item: &Item| match Statement::of(*item, &reader) {
            Statement::Control(control) => {
                use Keyword::{Access, Attribute, Implements, Signature};
                !matches!(control.keyword, Access | Attribute | Implements | Signature)
            }
            statement => !matches!(statement, Statement::Empty),
        };
        let items = group
            .items_from(body.start)
            .take_while(|it| it.extent().start < body.end);
        let mut code = items
            .filter(|it| it.extent().start >= body.start)
            .filter(is_code)
            .peekable();
        let index = self.line_of(code.peek()?.span().start);
        let is_only = code.all(|item| self.line_of(item.span().end) == index);
        (is_only && index != self.line_of(start)).then(|| self.quote_line(index))
    }

    fn dfn_defined_at(&self, start: usize) -> Option<Group<'_>> {
        let path = self.tree.path_at(start);
        let parts = path
            .iter()
            .rfind(|it| it.item.span().start == start)?
            .item
            .parts();
        let value = simple_assignment(parts.clone()).map_or(parts, |(_, value)| value);
        (value.sole().and_then(Part::group)).filter(|group| group.role() == Role::Dfn)
    }
}

//! A function, an operator or a script: its header, where it lives, and its leading comment.

use aplan_grammar::{Span, Tradfn};
use aplan_semantics::NameKind;

use crate::editing::format::lines::line_at;
use crate::navigation::definition::Defined;
use crate::preview::markup::Markup;
use crate::{Analysis, Hover};

/// The most lines of comment that are shown, and the most characters of each line.
const MAX_LINES: usize = 20;
const MAX_WIDTH: usize = 120;

impl Analysis {
    pub(super) fn function_hover(&self, offset: usize) -> Option<Hover> {
        let names = self.names();
        let mention = names.mention_at(offset)?;
        let defined = (self.defined_here(&names, &mention))
            .or_else(|| self.defined(&self.model(self.names()), &mention))?;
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
        let (mut markup, file) = (Markup::default(), &defined.file);
        let likely = if defined.is_guess {
            "probably the "
        } else {
            ""
        };
        markup
            .line()
            .code(&names.text(mention.token.span()))
            .text(&format!(" · {likely}{kind}"));
        let scripts = file
            .names()
            .space_at(defined.name.start)
            .map(|space| space.names.join("."));
        if let Some(scripts) = scripts.filter(|scripts| !scripts.is_empty()) {
            markup.text(" of ").code(&scripts);
        }
        let line = file.tree.text().byte_to_line(defined.name.start) + 1;
        match file.path.as_deref() {
            Some(path) if file.path != self.path => markup.text(" · ").code(&self.shown_path(path)),
            path => markup.text(" · ").code(
                &path
                    .and_then(|it| it.file_name())
                    .unwrap_or_default()
                    .to_string_lossy(),
            ),
        };
        markup.text(&format!(
            "{}line {line}",
            if file.path.is_some() { ", " } else { "" }
        ));
        markup.block(&opening_lines(&defined));
        Some(markup.finish(mention.token.span()))
    }
}

/// The header, and the comment below it or else the one above.
fn opening_lines(Defined { file, name, .. }: &Defined) -> Vec<String> {
    let (tree, text) = (&file.tree, file.tree.text());
    let start = match name.is_empty() {
        true => tree.root().entry(0).map_or(0, |first| first.span().start),
        false => name.start,
    };
    let excerpt = |span: Span| {
        tree.reader()
            .excerpt(span, 4 * MAX_WIDTH)
            .trim_matches([' ', '\t', '\u{FEFF}'])
            .to_owned()
    };
    let line = |index: usize| excerpt(line_at(text, text.line_to_byte(index)));
    let index = text.byte_to_line(start);
    let tradfn =
        Tradfn::around(tree, start).filter(|tradfn| tradfn.header_item.span().contains(&start));
    let step = tree.path_at(start).pop();
    let header = match &tradfn {
        Some(tradfn) => {
            let model = excerpt(tradfn.header_item.span());
            let comment = tradfn
                .header_item
                .comment()
                .map(|comment| format!(" {}", excerpt(comment.span())));
            model
                .split(';')
                .next()
                .unwrap_or_default()
                .trim_end()
                .to_owned()
                + &comment.unwrap_or_default()
        }
        None => line(index),
    };
    // The comment below a definition of one line is about whatever follows.
    let goes_on = tradfn.is_some()
        || header.starts_with(':') && !header.to_lowercase().starts_with(":field")
        || step.is_some_and(|step| text.byte_to_line(step.item.span().end) > index);
    let is_comment = |line: &String| line.starts_with('⍝');
    let is_preamble = |line: &String| {
        line.is_empty()
            || [";", ":access", ":signature", ":implements"]
                .iter()
                .any(|it| line.to_lowercase().starts_with(it))
    };
    let below = (index + 1..text.len_lines())
        .take(2 * MAX_LINES)
        .map(line)
        .skip_while(is_preamble);
    let mut lines = Vec::from_iter(
        [header]
            .into_iter()
            .chain(below.take_while(is_comment).filter(|_| goes_on)),
    );
    if lines.len() == 1 {
        lines.extend(
            (0..index)
                .rev()
                .take(MAX_LINES)
                .map(line)
                .take_while(is_comment),
        );
        lines.reverse();
    }
    if lines.len() > MAX_LINES + 1 {
        lines.splice(MAX_LINES.., ["⍝ …".into()]);
    }
    let cut = |line: String| match line.char_indices().nth(MAX_WIDTH) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    };
    lines.into_iter().map(cut).collect()
}

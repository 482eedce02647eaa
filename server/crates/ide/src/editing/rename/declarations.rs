//! Finds the name after the control words whose arguments are not read as APL, and so hold no
//! mentions.

use std::ops::ControlFlow::Continue;

use aplan_grammar::{Control, Keyword, Parts, Span, Structures, Token, TokenKind};
use aplan_semantics::{Symbol, visit_parts};

use super::{FileModel, Renaming};
use crate::Analysis;

impl Renaming<'_> {
    /// Flags the name in the arguments of each `:Attribute` in `scope`.
    pub(super) fn doubt_attributes(&self, file: &Analysis, scope: &Span) {
        for control in controls(file, scope).filter(|it| it.keyword == Keyword::Attribute) {
            // The arguments follow the dotted name of a .NET class.
            let dots = control.rest.clone().skip(1).step_by(2);
            let class_length = 1 + 2 * dots.take_while(|part| part.is('.')).count();
            let arguments = control.rest.after(class_length.min(control.rest.len()));
            self.doubt_words(file, &control, arguments);
        }
    }

    /// Renames or flags the global `symbol` in the declarations of a file.
    pub(super) fn rename_in_declarations(&self, code: FileModel, symbol: &Symbol) {
        let (file, names) = (code.file, code.names());
        let is_space = code.model.resolver.is_space(symbol);
        self.doubt_attributes(file, &names.whole());
        for control in controls(file, &names.whole()) {
            match control.keyword {
                // A signature names the method that is exported, and a type may be an APL class.
                Keyword::Signature => self.doubt_words(file, &control, control.rest.clone()),
                Keyword::Field if is_space => {
                    let declared = control.names(&names.reader).pop();
                    let before = (control.rest.clone())
                        .take_while(|part| declared.is_some_and(|it| part.span().end <= it.start));
                    self.doubt_words(file, &control, control.rest.first(before.count()));
                }
                Keyword::Ends(Some(_)) => {
                    for word in self.words_in(file, control.rest.clone()) {
                        if self.closes_renamed_structure(code, word) {
                            self.rename_at(file, word.span(), None);
                        }
                    }
                }
                _ => {}
            }
        }
    }

    /// Whether `word` repeats the name in the opening statement, as in `:EndClass Shape`.
    fn closes_renamed_structure(&self, code: FileModel, word: Token) -> bool {
        let (tree, reader) = (&code.file.tree, &code.names().reader);
        let mut structures = Structures::default();
        (tree.root().entries()).for_each(|item| structures.take(item, reader));
        let mut all = structures.finish(tree.text()).into_iter();
        let closed = all.find(|it| {
            it.closer
                .as_ref()
                .is_some_and(|it| it.contains(&word.start))
        });
        let opener = closed.and_then(|it| tree.root().step_at(it.opener.start));
        let opener = opener.and_then(|step| Control::of(step.item, reader));
        let declared = opener.map(|it| it.names(reader)).unwrap_or_default();
        (declared.iter()).any(|name| self.has_edit_at(code.file, name.start))
    }

    fn doubt_words(&self, file: &Analysis, control: &Control, parts: Parts) {
        for word in self.words_in(file, parts) {
            let doubt = format!(
                "`{}` on {} has `{}`, which may be this one.",
                file.tree.reader().text(control.word.clone()),
                self.place(file, word.start),
                self.name
            );
            self.rename_at(file, word.span(), Some(doubt));
        }
    }

    /// The tokens among `parts`, at any depth, that spell the name.
    fn words_in(&self, file: &Analysis, parts: Parts) -> Vec<Token> {
        let (span, reader, mut found) = (parts.span(), file.tree.reader(), Vec::new());
        let _ = visit_parts::<()>(file.tree.root(), &span, None, &mut |_, _, part| {
            found.extend(part.token().filter(|token| {
                token.kind == TokenKind::Name
                    && span.contains(&token.start)
                    && reader.text(token.span()) == self.name
            }));
            Continue(())
        });
        found
    }
}

fn controls<'t>(file: &'t Analysis, scope: &Span) -> impl Iterator<Item = Control<'t>> + use<'t> {
    let (root, reader) = (file.tree.root(), file.tree.reader());
    (root.items_in(scope.clone())).filter_map(move |item| Control::of(item, &reader))
}

//! Signature help: the header of the function whose argument is being typed.

mod call;
mod header;
#[cfg(test)]
mod tests;

use aplan_grammar::{Part, Span, TokenKind, system_name};
use aplan_semantics::Model;

use crate::preview::markup::Markup;
use crate::{Analysis, Hover};
use call::Call;
use header::Header;

pub struct SignatureHelp {
    /// A system function has one for each of its forms.
    pub signatures: Vec<Signature>,
    /// The index of the signature that fits the call.
    pub active: usize,
    /// The function's leading comment, or what the manual says of it.
    pub documentation: Hover,
}

pub struct Signature {
    /// Such as `r←{x} Trim (text width)`.
    pub label: String,
    /// The spans of the arguments and operands in `label`, from left to right. It is empty if the
    /// cursor is at none of them.
    pub parameters: Vec<Span>,
    /// The index of the parameter at the cursor.
    pub active: usize,
}

impl Analysis {
    /// Describes the innermost call around `offset` of a function that has a header.
    pub fn signature_help(&self, offset: usize) -> Option<SignatureHelp> {
        let model = self.model(self.names());
        call::find(self, &model, offset, &|call| self.help_for(&model, call))
    }

    /// Whether `offset` follows the name of a function and a blank or an opening parenthesis. That is
    /// the one place where help is worth showing unasked.
    pub fn may_start_argument(&self, offset: usize) -> bool {
        let text = self.tree.text();
        let before = text.chars_at(text.byte_to_char(offset)).reversed().take(2);
        let gap = before
            .enumerate()
            .take_while(|it| matches!(it, (_, ' ') | (0, '(')));
        let end = offset - gap.count();
        let name = end.checked_sub(1).and_then(|last| self.tree.token_at(last));
        name.is_some_and(|name| {
            matches!(name.kind, TokenKind::Name | TokenKind::SystemName)
                && name.end == end
                && self.is_called_at(end, offset)
        })
    }

    /// Whether the name that ends at `end` is the function of a call around `offset`.
    fn is_called_at(&self, end: usize, offset: usize) -> bool {
        let model = self.model(self.names());
        let is_it = |call: &Call| (call.function.span().end == end).then_some(());
        call::find(self, &model, offset, &is_it).is_some()
    }

    fn help_for<'t>(&self, model: &Model<'t>, call: &Call<'t>) -> Option<SignatureHelp> {
        let (token, mut markup) = (Part::token(call.function)?, Markup::default());
        let headers = match token.kind {
            TokenKind::SystemName => {
                let manual = system_name(&model.names.text(token.span()))?.manual();
                markup.prose(&manual.summary);
                Vec::from_iter(manual.syntax.lines().map(Header::of_system_function))
            }
            TokenKind::Name => {
                let defined = self.likely_defined(model, &model.names.mention_at(token.start)?)?;
                let (header, defined) = Header::of_defined(defined)?;
                if defined.is_guess {
                    let path = defined.file.path.as_deref().map(|it| self.shown_path(it));
                    markup.text("Probably the one in ");
                    markup.code(path.as_deref().unwrap_or("this file"));
                }
                let first = defined
                    .file
                    .tree
                    .root()
                    .entry(0)
                    .filter(|_| defined.name.is_empty());
                let start = first.map_or(defined.name.start, |first| first.span().start);
                let mut comment = defined.file.opening_lines(start);
                comment.retain(|line| line.contains('⍝'));
                if !comment.is_empty() {
                    markup.block(&comment);
                }
                vec![header]
            }
            _ => return None,
        };
        let fits = |header: &Header| header.takes_left() == call.has_left;
        Some(SignatureHelp {
            active: headers.iter().position(fits).unwrap_or(0),
            signatures: headers.into_iter().map(|it| it.signature(call)).collect(),
            documentation: markup.finish(token.span()),
        })
    }
}

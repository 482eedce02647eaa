//! What a name is, whether or not its value is known.

use aplan_grammar::StructureKind;
use aplan_semantics::{Meaning, Mention, Model, NameKind, Usage};

use super::global::add_other_setters;
use crate::navigation::definition::Defined;
use crate::preview::markup::Markup;
use crate::{Analysis, Hover};

pub(super) struct NameHover {
    pub hover: Hover,
    /// False for a function, a script or a property, whose declaration the hover shows.
    pub is_variable: bool,
}

impl Analysis {
    pub(super) fn name_hover(&self, offset: usize) -> Option<NameHover> {
        let names = self.names();
        let mention = names.mention_at(offset)?;
        let (span, mut markup) = (mention.token.span(), Markup::default());
        markup.line().code(&names.text(span.clone())).text(" · ");
        // A key is itself all that there is to show, unless it names a function.
        if mention.usage == Usage::Key {
            self.add_declaration(&mut markup, &self.defined_here(&names, &mention)?)?;
            return Some(NameHover {
                hover: markup.finish(span),
                is_variable: false,
            });
        }
        let local = names.address(&mention).filter(|address| address.is_local());
        let model = self.model(names);
        let defined = (self.field_or_property(&model, &mention))
            .or_else(|| self.likely_defined(&model, &mention));
        let is_operand = (model.names.tradfn_of(&mention).zip(defined.as_ref())).is_some_and(
            |(tradfn, defined)| {
                local.is_some()
                    && (tradfn.header.operands.iter()).any(|it| it.span() == defined.name)
            },
        );
        let declared = (defined.as_ref().filter(|_| !is_operand))
            .and_then(|defined| self.add_declaration(&mut markup, defined));
        if declared.is_none() {
            // So is an assignment outside any function.
            let is_outside = model.names.outermost_function(&mention).is_none();
            if mention.usage.defines() && is_outside {
                return None;
            }
            match (&local, model.meaning(&mention)) {
                (Some(local), _) => self.add_local(&mut markup, &model, local, span.start)?,
                (None, Meaning::Global(found)) => {
                    (self.add_global(&mut markup, &model, &mention, &found, defined.as_ref()))?
                }
                (None, meaning) => match &defined {
                    Some(defined) => {
                        self.add_member(&mut markup, &model, &mention, &meaning, defined)
                    }
                    None => self.add_name_in_with(&mut markup, &mention)?,
                },
            }
        }
        if let (Some(defined), Meaning::Global(found)) = (&defined, model.meaning(&mention)) {
            add_other_setters(&mut markup, &model, &found.symbol, defined);
        }
        self.add_referent(&mut markup, &model, &mention, declared.is_none());
        Some(NameHover {
            hover: markup.finish(span),
            is_variable: declared.is_none()
                || defined.is_some_and(|it| it.kind() == NameKind::Field),
        })
    }

    /// The declaration of a field or a property, which says more than the nearest assignment to it.
    fn field_or_property<'t>(&self, model: &Model<'t>, mention: &Mention<'t>) -> Option<Defined> {
        let Meaning::Global(found) = model.meaning(mention) else {
            return None;
        };
        let declared = (model.resolver.declarations(&found.symbol).next()).filter(|it| {
            !found.is_guess && matches!(it.kind(), NameKind::Field | NameKind::Property)
        })?;
        let file = self.neighbour(&declared.unit.file.path)?;
        let offset =
            file.snapshot().file.span_of(declared.unit)?.start + declared.offset()? as usize;
        let names = file.names();
        file.defined_here(&names, &names.mention_at(offset)?)
    }

    fn add_name_in_with(&self, markup: &mut Markup, mention: &Mention) -> Option<()> {
        let offset = mention.token.start;
        let mut around = self.structures_around(offset).into_iter();
        let with =
            around.find(|it| it.kind == Some(StructureKind::With) && it.opener.end <= offset);
        let start = with.filter(|_| mention.is_bare())?.opener.start;
        let line = self.line_of(start) + 1;
        markup.prose(&format!(
            "name in the namespace of the `:With` on line {line}"
        ));
        markup.block(&[self.quote_line_at(start)]);
        Some(())
    }
}

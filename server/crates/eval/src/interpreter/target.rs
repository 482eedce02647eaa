//! The plan for the target of an assignment that changes part of a variable, such as `ns.a[i]`.

use aplan_array::Value;
use aplan_grammar::{Expression, Node, Part, Shape, Span, TokenKind};
use smallvec::SmallVec;

use super::code::Code;
use super::plan::Name;
use super::selective::layers;
use super::store::{How, derived};
use super::update::Variable;
use super::{Entity, Function, Machine, Word};
use crate::Outcome;
use crate::primitives::operators::Selector;

pub(crate) struct Target<'t> {
    /// The variable, which is `name` in the namespace that `space` gives, if there is one.
    source: Vec<Part<'t>>,
    pub(super) space: Option<Code<'t>>,
    pub(super) name: Name<'t>,
    pub(super) layers: Vec<(Layer<'t>, Span)>,
}

/// A [`Selector`] whose arguments are still to be evaluated.
pub(super) enum Layer<'t> {
    Indices(Vec<Option<Code<'t>>>),
    Call(char, Option<Code<'t>>),
}

impl<'t> Machine<'t> {
    /// The plan for `target`, if that is one variable or a selection from one.
    pub(super) fn target_plan(&mut self, target: &[Part<'t>]) -> Option<Box<Target<'t>>> {
        let expression = Expression::bind(target.iter().copied(), self.is_in_dfn(), self);
        let (source, around) = layers(&expression)?;
        let name = self.slotted(source.name()?);
        self.refuse_hidden_call(name.token, &name.text).ok()?;
        let space = match source.shape() {
            Shape::Member { space, .. } => Some(code(space)),
            _ => None,
        };
        Some(Box::new(Target {
            source: source.parts().to_vec(),
            space,
            name,
            layers: around.into_iter().map(layer).collect::<Option<_>>()?,
        }))
    }

    /// Stores `value`, which was written at `span`. False if the general path must do all of it.
    #[inline]
    pub(super) fn store_planned(
        &mut self,
        target: &Target<'t>,
        (value, span): (&Value, &Span),
        how: &How<'t>,
    ) -> Outcome<bool> {
        let mut selectors = SmallVec::<[_; 1]>::new();
        for (layer, _) in &target.layers {
            selectors.push(self.evaluated(layer)?);
        }
        let is_append = |function: &Function| matches!(function.glyph(), Some(',' | '⍪'));
        if selectors.is_empty() && !matches!(how, How::Modify(it, _) if is_append(it)) {
            return Ok(false);
        }
        let changes = self.changes;
        let variable = match &target.space {
            Some(space) => match self.value_of(space)? {
                _ if changes != self.changes => return Err(super::selective::refusal()),
                Value::Namespace(space) => self.member_variable(space, &target.name.text),
                _ => None,
            },
            None if self.frame().names.in_slot(target.name.slot).is_some() => {
                let (frame, slot) = (self.frames.len() - 1, target.name.slot);
                Some(Variable::Local {
                    frame,
                    slot,
                    name: &target.name.text,
                })
            }
            None if self.is_directly_under_root() => {
                let (slot, name) = (self.root_slot(&target.name), &target.name.text);
                slot.map(|slot| Variable::Local {
                    frame: 0,
                    slot,
                    name,
                })
            }
            None => self.variable(&target.name.text),
        };
        if let Some(variable) = variable
            && self.update(&variable, &selectors, value, how)?
        {
            return Ok(true);
        }
        if !selectors.is_empty() {
            let entity = Entity::Array(value.clone());
            let word = derived(entity.clone(), &Word::new(entity, span.clone()));
            let spans = target.layers.iter().map(|(_, span)| span);
            self.store_selected(&target.source, selectors.iter().zip(spans), &word, how)?;
        }
        Ok(!selectors.is_empty())
    }

    #[inline]
    fn evaluated(&mut self, layer: &Layer<'t>) -> Outcome<Selector<'t>> {
        let mut value = |code: &Option<Code<'t>>| match code {
            Some(code) if let Some(number) = self.number_of(code) => Ok(Some(number.into())),
            Some(code) => self.value_of(code).map(Some),
            None => Ok(None),
        };
        Ok(match layer {
            Layer::Call(glyph, left) => Selector::Call(Function::Primitive(*glyph), value(left)?),
            Layer::Indices(indices) => {
                let mut values = SmallVec::new();
                for index in indices.iter().rev() {
                    values.push(value(index)?);
                }
                values.reverse();
                Selector::Indices(values)
            }
        })
    }
}

impl Target<'_> {
    pub fn is_selection(&self) -> bool {
        !self.layers.is_empty()
    }
}

fn code<'t>(node: Node<'_, 't>) -> Code<'t> {
    Code::new(node.parts().iter().copied())
}

fn layer<'t>(shape: Shape<Node<'_, 't>>) -> Option<(Layer<'t>, Span)> {
    match shape {
        Shape::Index { brackets, .. } => {
            let group = brackets.word()?.group()?;
            let parts = Vec::from_iter(group.items().flat_map(|item| item.parts()));
            let indices = parts.split(|part| part.kind() == Some(TokenKind::Semicolon));
            let codes = indices.map(|it| (!it.is_empty()).then(|| Code::new(it.iter().copied())));
            Some((Layer::Indices(codes.collect()), brackets.span()))
        }
        Shape::Call { left, function, .. } => {
            let glyph = ['⊃', '⌷'].into_iter().find(|&it| function.is_glyph(it))?;
            Some((Layer::Call(glyph, left.map(code)), function.span()))
        }
        _ => None,
    }
}

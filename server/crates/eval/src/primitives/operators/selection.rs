//! Selections for `@` and selective assignment: an array of places within another array.

use std::rc::Rc;

use aplan_array::{Data, Shape, Value, count, with_stack};
use smallvec::SmallVec;

use super::each::extended;
use crate::Outcome;
use crate::interpreter::{Derivation, Function, Machine, Operator};
use crate::primitives::functions::{self, paired, unconfirmed};

/// What one place costs, in steps.
const PLACE_STEPS: u64 = 8;

/// The index in ravel order at each depth.
pub(super) type Path = SmallVec<[usize; 2]>;

#[derive(Clone)]
pub(crate) enum Selection {
    /// One place, and the value there.
    Place(Path, Value),
    Array(Shape, Rc<[Selection]>),
    /// A fill item, which comes from no place.
    Fill,
}

impl Selection {
    pub fn whole(array: Value) -> Self {
        Self::Place(Path::new(), array)
    }

    pub(super) fn shape(&self) -> &[usize] {
        match self {
            Self::Place(_, value) => value.shape(),
            Self::Array(shape, _) => shape,
            Self::Fill => &[],
        }
    }

    fn item(&self, index: usize) -> Self {
        match self {
            Self::Place(path, value) => Self::Place(
                path.iter().copied().chain([index]).collect(),
                value.item(index),
            ),
            Self::Array(_, items) => items[index].clone(),
            Self::Fill => Self::Fill,
        }
    }

    /// The item that a number from [`Machine::numbered`] stands for. Padding gives 0.
    fn item_numbered(&self, number: &Value) -> Self {
        match number {
            Value::Int(number @ 1..) => self.item(*number as usize - 1),
            _ => Self::Fill,
        }
    }
}

impl<'t> Machine<'t> {
    /// The places that applying `function` picks.
    pub fn select(
        &mut self,
        function: &Function<'t>,
        left: Option<&Value>,
        from: &Selection,
    ) -> Outcome<Selection> {
        let glyph = match function.derivation() {
            Some(Derivation::Operation(Operator::Primitive('¨'), operand, _)) => {
                return with_stack(|| self.select_each(operand.function()?, left, from));
            }
            Some(Derivation::Axis(inner, _)) => inner
                .glyph()
                .filter(|glyph| !matches!((glyph, left), ('⊃' | '↑', None))),
            _ => function.glyph(),
        };
        match (glyph, left) {
            (Some('⊃'), Some(path)) if path.rank() <= 1 => self.select_path(from, path),
            (Some(glyph @ ('⊃' | '↑')), None)
                if (glyph == '⊃') == (self.context.ml() < 2) && count(from.shape()) > 0 =>
            {
                Ok(from.item(0))
            }
            (Some('∊'), None) if self.context.ml() > 0 => self.select_leaves(from),
            (Some(',' | '⍪' | '⌽' | '⊖' | '⍉' | '⌷'), None)
            | (Some('↑' | '↓' | '⌽' | '⊖' | '⍴' | '⍉' | '/' | '⌿' | '\\' | '⍀' | '⌷'), Some(_)) => {
                self.rearrange(from, |machine, numbers| {
                    machine.apply(function, left, numbers)
                })
            }
            _ => Err(unconfirmed("this function in a selective assignment")),
        }
    }

    /// The places that bracket indexing picks.
    pub fn select_indices(
        &mut self,
        from: &Selection,
        indices: &[Option<Value>],
    ) -> Outcome<Selection> {
        let paths = match indices {
            [Some(paths)] if !paths.is_simple() => paths,
            _ => {
                return self.rearrange(from, |machine, numbers| {
                    functions::index(numbers, indices, &mut machine.context)
                });
            }
        };
        let numbers = self.numbered(from)?;
        self.arrange(paths.shape(), |machine, index| match paths.item(index) {
            path if path.is_simple()
                && (from.shape().len() != 1 || path.len() == 1)
                && (!path.is_empty() || from.shape().is_empty()) =>
            {
                let number = machine.dyadic(&path.enclosed(), '⊃', &numbers)?;
                Ok(from.item_numbered(&number))
            }
            path => machine.select_path(from, &path),
        })
    }

    /// The places that `arrange` picks from an array that numbers the items of `from`.
    pub(super) fn rearrange(
        &mut self,
        from: &Selection,
        arrange: impl FnOnce(&mut Self, &Value) -> Outcome,
    ) -> Outcome<Selection> {
        let numbers = self.numbered(from)?;
        let picked = arrange(self, &numbers)?;
        self.arrange(picked.shape(), |_, index| {
            Ok(from.item_numbered(&picked.item(index)))
        })
    }

    fn numbered(&mut self, from: &Selection) -> Outcome {
        let items = self.context.budget.allocate(from.shape())?;
        Ok(Value::new(
            from.shape(),
            Data::Int((1..=items as i32).collect()),
        ))
    }

    fn arrange(
        &mut self,
        shape: &[usize],
        mut item: impl FnMut(&mut Self, usize) -> Outcome<Selection>,
    ) -> Outcome<Selection> {
        let items = self.context.budget.allocate(shape)?;
        self.context.budget.spend(PLACE_STEPS * items as u64)?;
        let items = (0..items)
            .map(|index| item(self, index))
            .collect::<Outcome<_>>()?;
        Ok(Selection::Array(shape.into(), items))
    }

    fn select_path(&mut self, from: &Selection, path: &Value) -> Outcome<Selection> {
        if path.len() > aplan_array::MAX_DEPTH {
            return Err(unconfirmed("a path this long"));
        }
        path.items().try_fold(from.clone(), |from, index| {
            let numbers = self.numbered(&from)?;
            Ok(from.item_numbered(&self.dyadic(&index.enclosed(), '⊃', &numbers)?))
        })
    }

    fn select_each(
        &mut self,
        function: &Function<'t>,
        left: Option<&Value>,
        from: &Selection,
    ) -> Outcome<Selection> {
        let shape = left.map_or(Ok(from.shape()), |left| paired(left.shape(), from.shape()))?;
        self.arrange(shape, |machine, index| {
            let item = from.item(if count(from.shape()) == 1 { 0 } else { index });
            machine.select(
                function,
                left.map(|left| extended(left, index)).as_ref(),
                &item,
            )
        })
    }

    fn select_leaves(&mut self, from: &Selection) -> Outcome<Selection> {
        let items = |of: &Selection| {
            (0..count(of.shape()))
                .rev()
                .map(|index| of.item(index))
                .collect::<Vec<_>>()
        };
        let (mut pending, mut leaves) = (Vec::new(), Vec::new());
        let mut opened = Some(from.clone());
        while let Some(array) = opened.take() {
            let depth = if let Selection::Place(path, _) = &array {
                path.len() as u64
            } else {
                0
            };
            self.context
                .budget
                .spend((PLACE_STEPS + depth) * count(array.shape()) as u64)?;
            pending.extend(items(&array));
            while opened.is_none()
                && let Some(next) = pending.pop()
            {
                match &next {
                    Selection::Place(_, Value::Array(_)) | Selection::Array(..) => {
                        opened = Some(next)
                    }
                    _ => leaves.push(next),
                }
            }
        }
        Ok(Selection::Array([leaves.len()][..].into(), leaves.into()))
    }
}

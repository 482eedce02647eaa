//! The inverses that `⍣` with a negative count applies. Any other is declined.

use aplan_array::{Value, with_stack};

use super::declining_errors;
use crate::interpreter::{Derivation, Entity, Function, Machine, Operator};
use crate::primitives::functions::{matches, unconfirmed};
use crate::{Failure, Outcome};

impl<'t> Machine<'t> {
    /// The right argument for which `function`, with `left`, gives `result`.
    pub(super) fn invert(
        &mut self,
        function: &Function<'t>,
        left: Option<&Value>,
        result: &Value,
    ) -> Outcome {
        self.context.budget.spend(1)?;
        match (function, left) {
            (Function::Primitive(glyph), None) => self.invert_monadic(*glyph, result),
            (Function::Primitive(glyph), Some(left)) => self.solve_right(*glyph, left, result),
            (Function::Derived(derived), _) => with_stack(|| match &derived.derivation {
                Derivation::System(name) if name == "UCS" => self.apply(function, left, result),
                Derivation::Atop(outer, inner) => {
                    let between = self.invert(outer, None, result)?;
                    self.invert(inner, left, &between)
                }
                Derivation::Fork(Entity::Array(constant), outer, inner) => {
                    let between = self.invert(outer, Some(constant), result)?;
                    self.invert(inner, left, &between)
                }
                Derivation::Axis(Function::Primitive(glyph @ ('⌽' | '⊖')), axis) => {
                    let back = left.map(|left| self.monadic('-', left)).transpose()?;
                    self.primitive(*glyph, Some(axis), back.as_ref(), result)
                }
                Derivation::Axis(scan, axis) => match (scan.derivation(), left) {
                    (
                        Some(Derivation::Operation(
                            Operator::Primitive(glyph @ ('\\' | '⍀')),
                            operand,
                            _,
                        )),
                        None,
                    ) => self.invert_scan(*glyph, operand.function()?, Some(axis), result),
                    _ => Err(declined()),
                },
                Derivation::Operation(Operator::Primitive(glyph), first, second) => {
                    self.invert_operation(*glyph, first, second.as_ref(), left, result)
                }
                _ => Err(declined()),
            }),
        }
    }

    fn invert_operation(
        &mut self,
        glyph: char,
        first: &Entity<'t>,
        second: Option<&Entity<'t>>,
        left: Option<&Value>,
        result: &Value,
    ) -> Outcome {
        use Entity::{Array, Function as Operand};
        match (glyph, first, second, left) {
            ('∘', Array(bound), Some(Operand(function)), None) => {
                self.invert(function, Some(bound), result)
            }
            ('∘', Operand(function), Some(Array(bound)), None) => {
                self.solve_left(function, bound, result)
            }
            ('⍨', Operand(function), _, Some(bound)) => self.solve_left(function, bound, result),
            ('⍨', Operand(Function::Primitive('+')), _, None) => {
                self.dyadic(result, '÷', &2.into())
            }
            ('⍨', Operand(Function::Primitive('×')), _, None) => {
                self.dyadic(result, '*', &0.5.into())
            }
            ('∘', Operand(outer), Some(Operand(inner)), _) => {
                let between = self.invert(outer, left, result)?;
                self.invert(inner, None, &between)
            }
            ('⍤', Operand(outer), Some(Operand(inner)), _) => {
                let between = self.invert(outer, None, result)?;
                self.invert(inner, left, &between)
            }
            ('⍣', Operand(function), Some(Array(count)), _) => {
                let count = self.monadic('-', count)?;
                self.power(function, &count, left, result)
            }
            ('¨', Operand(_), _, _) => {
                let inverse = Derivation::Operation(
                    Operator::Primitive('⍣'),
                    first.clone(),
                    Some(Array((-1).into())),
                );
                self.each(&Function::derive(inverse)?, left, result)
            }
            ('\\' | '⍀', Operand(function), _, None) => {
                self.invert_scan(glyph, function, None, result)
            }
            _ => Err(declined()),
        }
    }

    fn invert_monadic(&mut self, glyph: char, result: &Value) -> Outcome {
        match glyph {
            '+' | '-' | '÷' | '~' | '⊢' | '⊣' | '⌽' | '⊖' | '⍉' | '⌹' => {
                self.monadic(glyph, result)
            }
            '*' => self.monadic('⍟', result),
            '⍟' => self.monadic('*', result),
            '○' => {
                let pi = self.monadic('○', &1.into())?;
                self.dyadic(result, '÷', &pi)
            }
            '⊂' if result.rank() == 0 => Ok(result.first()),
            '↑' if self.context.ml() < 2 => self.monadic('↓', result),
            '↓' if self.context.ml() < 2 => self.monadic('↑', result),
            '⍸' => self.invert_where(result),
            _ => Err(declined()),
        }
    }

    /// The `y` for which `left f y` is `result`.
    fn solve_right(&mut self, glyph: char, left: &Value, result: &Value) -> Outcome {
        match glyph {
            '+' => self.dyadic(result, '-', left),
            '×' => declining_errors(self.dyadic(result, '÷', left), "this inverse"),
            '-' | '÷' | '⊢' => self.dyadic(left, glyph, result),
            '≠' | '=' if is_boolean(left) && is_boolean(result) => {
                self.dyadic(left, glyph, result)
            }
            '*' => self.dyadic(left, '⍟', result),
            '⍟' => self.dyadic(left, '*', result),
            '○' if !left.items().all(|item| matches!(item, Value::Int(-7..=7))) => {
                Err(declined())
            }
            '⌽' | '⊖' | '○' => {
                let back = self.monadic('-', left)?;
                self.dyadic(&back, glyph, result)
            }
            '⍉' if left.rank() == 1
                && left.len() == result.rank()
                && self.monadic('∪', left)?.len() == left.len() =>
            {
                let back = self.monadic('⍋', left)?;
                self.dyadic(&back, glyph, result)
            }
            ',' if left.rank() <= 1 && result.rank() == 1 && left.len() < result.len() => {
                self.strip_prefix(left, result)
            }
            '⊤' => self.dyadic(left, '⊥', result),
            '⊥' if left.rank() == 0 => self.invert_decode(left, result),
            '⊥' if left.rank() == 1 && left.len() > 1 => {
                self.exact_encoding(left, result)?.ok_or_else(declined)
            }
            _ => Err(declined()),
        }
    }

    /// The `x` for which `x f right` is `result`.
    fn solve_left(&mut self, function: &Function<'t>, right: &Value, result: &Value) -> Outcome {
        if let Some(Derivation::Operation(Operator::Primitive('⍨'), Entity::Function(inner), _)) =
            function.derivation()
        {
            return self.invert(inner, Some(right), result);
        }
        match function.glyph() {
            Some(glyph @ ('+' | '×' | '≠' | '=')) => self.solve_right(glyph, right, result),
            Some('-') => self.dyadic(result, '+', right),
            Some('÷') => self.dyadic(result, '×', right),
            Some('*') => {
                let root = self.monadic('÷', right)?;
                self.dyadic(result, '*', &root)
            }
            Some('⍟') => {
                let root = self.monadic('÷', result)?;
                self.dyadic(right, '*', &root)
            }
            _ => Err(declined()),
        }
    }

    fn strip_prefix(&mut self, prefix: &Value, vector: &Value) -> Outcome {
        let (prefix, length) = (self.monadic(',', prefix)?, Value::from(prefix.len()));
        let start = self.dyadic(&length, '↑', vector)?;
        if !matches(&start, &prefix, &mut self.context)? {
            return Err(Failure::domain(
                "the right argument does not start with the left",
            ));
        }
        self.dyadic(&length, '↓', vector)
    }

    fn invert_scan(
        &mut self,
        glyph: char,
        function: &Function<'t>,
        axis: Option<&Value>,
        result: &Value,
    ) -> Outcome {
        let (undo, start) = match function.glyph() {
            _ if result.rank() == 0 || result.is_empty() => return Err(declined()),
            Some('+') => ('-', 0),
            Some('×') => ('÷', 1),
            Some('≠') if is_boolean(result) => ('≠', 0),
            Some('=') if is_boolean(result) => ('=', 1),
            _ => return Err(declined()),
        };
        let (catenate, reduce) = if glyph == '\\' {
            (',', '/')
        } else {
            ('⍪', '⌿')
        };
        let padded = self.primitive(catenate, axis, Some(&start.into()), result)?;
        let differences = self.slash(
            reduce,
            &Function::Primitive(undo),
            axis,
            Some(&(-2).into()),
            &padded,
        );
        declining_errors(differences, "this inverse")
    }
}

fn is_boolean(array: &Value) -> bool {
    array.items().all(|item| matches!(item, Value::Int(0 | 1)))
}

pub(super) fn declined() -> Failure {
    unconfirmed("this inverse")
}

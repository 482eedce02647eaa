//! System names: the variables that primitives read, the constants, and the rest.

use std::rc::Rc;

use aplan_array::Value;
use aplan_grammar::{SystemClass, Token, system_name};

use super::{Derivation, Entity, Function, Machine, Operator, Scope, Word};
use crate::primitives::functions::integers;
use crate::{Cause, Failure, Outcome, System, SystemVariable, SystemVariables};

const MAX_TOLERANCE: f64 = 1.0 / (1u64 << 32) as f64;

/// What is known of the system variables besides their values.
#[derive(Clone, Copy, Default)]
pub(crate) struct Knowledge {
    /// Set by an assignment that has certainly run.
    pub certain: SystemVariables,
    /// Set to no one knows what.
    pub unknown: SystemVariables,
    pub print_width: Option<usize>,
}

/// `⎕io` gives `IO`.
pub(super) fn bare(name: &str) -> String {
    name.trim_start_matches('⎕').to_uppercase()
}

/// A name that Dyalog lacks today is taken for a function, whose result is then unknown.
fn system_class(name: &str) -> SystemClass {
    system_name(name).map_or(SystemClass::Function, |known| known.class)
}

impl<'t> Machine<'t> {
    /// Accounts for the system variables that have been read.
    pub(super) fn settle(&mut self) -> Outcome<()> {
        let read = std::mem::take(&mut self.context.read);
        if read.is_empty() {
            return Ok(());
        }
        self.assumed |= read - self.knowledge.certain - self.knowledge.unknown;
        match (read & self.knowledge.unknown).iter().next() {
            Some(variable) => Err(Failure::unknown(format!(
                "this depends on `{}`, which is not known here",
                variable.name()
            ))),
            None => Ok(()),
        }
    }

    /// `result`, unless it rests on a system variable that is not known.
    pub(super) fn settled<T>(&mut self, result: Outcome<T>) -> Outcome<T> {
        match (self.settle(), result) {
            (_, Err(failure)) if failure.cause == Cause::Cancelled => Err(failure),
            (settled, result) => settled.and(result),
        }
    }

    pub(super) fn system_name(&mut self, token: Token) -> Outcome<Word<'t>> {
        let name = self.text(token);
        self.step(token.span(), SystemVariables::default(), |machine| {
            if let Some(variable) = SystemVariable::named(&name) {
                machine.context.read.insert(variable);
                return Ok(Entity::Array(value_of(variable, &machine.context.system)));
            }
            let name = bare(&name);
            Ok(Entity::Array(
                match (name.as_str(), machine.knowledge.print_width) {
                    ("A", _) => Value::text("ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
                    ("D", _) => Value::text("0123456789"),
                    ("NULL", _) => Value::Null,
                    ("PW", Some(width)) => width.into(),
                    (name, _)
                        if matches!(
                            system_class(name),
                            SystemClass::Array | SystemClass::NiladicOrMonadic
                        ) =>
                    {
                        return Err(Failure::unknown(format!(
                            "`⎕{name}` is known only while the code runs"
                        )));
                    }
                    (name, _) if system_class(name) == SystemClass::Operator => {
                        return Ok(Entity::Operator(Operator::System(Rc::from(name))));
                    }
                    _ => return Function::derive(Derivation::System(name)).map(Entity::Function),
                },
            ))
        })
    }

    pub fn system_function(&mut self, name: &str, left: Option<&Value>, right: &Value) -> Outcome {
        if name == "NS" && left.is_none() && is_no_names(right) {
            return Ok(self.new_namespace()?.into());
        }
        crate::primitives::system::apply(name, left, right, &mut self.context)
    }

    pub(super) fn assign_system(&mut self, name: &str, word: &Word<'t>) -> Outcome<()> {
        if let Scope::Space(namespace) = self.scope.clone() {
            return self.set_member(&namespace, name, self.binding(name, word));
        }
        let Some(variable) = SystemVariable::named(name) else {
            return self.assign_setting(&bare(name), word);
        };
        self.settle()?;
        self.changes += 1;
        self.reassigned.insert(variable);
        self.knowledge.unknown.insert(variable);
        if self.is_tolerant() && word.entity.failure().is_some() {
            return Ok(());
        }
        self.set(variable, &word.array()?)?;
        self.knowledge.unknown = self.knowledge.unknown - variable.into();
        self.knowledge.certain = self.knowledge.certain - variable.into();
        if word.assumed.is_empty() {
            self.knowledge.certain.insert(variable);
        }
        Ok(())
    }

    /// Notes that a namespace has its own value of the system variable `name`.
    pub(super) fn note_reassigned(&mut self, name: &str) {
        self.reassigned |= SystemVariable::named(name)
            .map(SystemVariables::from)
            .unwrap_or_default();
    }

    /// Each namespace has its own system variables, which are not followed.
    pub(super) fn leave_home_namespace(&mut self) {
        self.knowledge.unknown |= self.reassigned;
    }

    /// Assigns a system variable that no primitive reads.
    fn assign_setting(&mut self, name: &str, word: &Word<'t>) -> Outcome<()> {
        match name {
            _ if self.is_tolerant() => self.knowledge.print_width = None,
            "PW" => {
                self.knowledge.print_width = Some(self.setting(
                    "⎕PW",
                    &word.array()?,
                    aplan_display::MIN_PAGE_WIDTH as i64,
                    32767,
                )? as usize)
            }
            "WX" => drop(self.setting("⎕WX", &word.array()?, 0, 3)?),
            _ => {
                return Err(Failure::unknown(format!(
                    "assigning `⎕{name}` changes the session"
                )));
            }
        }
        Ok(())
    }

    pub fn set(&mut self, variable: SystemVariable, value: &Value) -> Outcome<()> {
        let name = variable.name();
        let tolerance = || {
            let float = value
                .first()
                .as_float()
                .filter(|float| value.len() == 1 && (0.0..=MAX_TOLERANCE).contains(float));
            float.ok_or_else(|| Failure::domain(format!("`{name}` must be from 0 to 2*¯32")))
        };
        match variable {
            SystemVariable::Io => self.context.system.io = self.setting(name, value, 0, 1)?,
            SystemVariable::Ml => self.context.system.ml = self.setting(name, value, 0, 3)?,
            SystemVariable::Div => self.context.system.div = self.setting(name, value, 0, 1)?,
            SystemVariable::Pp => {
                self.context.system.pp = self.setting(name, value, 1, 34)? as usize
            }
            SystemVariable::Ct => self.context.system.ct = tolerance()?,
            SystemVariable::Dct => self.context.system.dct = tolerance()?,
            SystemVariable::Fr => {
                self.context.system.decimal = match value.first() {
                    Value::Int(type_ @ (645 | 1287)) if value.len() == 1 => type_ == 1287,
                    _ => return Err(Failure::domain("`⎕FR` must be 645 or 1287")),
                }
            }
        }
        Ok(())
    }

    fn setting(&mut self, name: &str, value: &Value, least: i64, most: i64) -> Outcome<i32> {
        match integers(value, &mut self.context)?[..] {
            [setting] if (least..=most).contains(&setting) => Ok(setting as i32),
            _ => Err(Failure::domain(format!(
                "`{name}` must be one number from {least} to {most}"
            ))),
        }
    }
}

/// Whether `⎕NS` of it is an empty namespace.
fn is_no_names(value: &Value) -> bool {
    value.shape() == [0] && value.is_simple() && !value.traits().kinds.namespaces
}

pub(crate) fn value_of(variable: SystemVariable, system: &System) -> Value {
    match variable {
        SystemVariable::Io => system.io.into(),
        SystemVariable::Ml => system.ml.into(),
        SystemVariable::Pp => system.pp.into(),
        SystemVariable::Fr => Value::Int(if system.decimal { 1287 } else { 645 }),
        SystemVariable::Ct => system.ct.into(),
        SystemVariable::Dct => system.dct.into(),
        SystemVariable::Div => system.div.into(),
    }
}

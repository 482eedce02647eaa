//! What a primitive may use besides its arguments: the system variables and the budget.

use aplan_semantics::{SystemVariable, SystemVariables};

use crate::Budget;

/// The values of the system variables.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct System {
    pub io: i32,
    pub ml: i32,
    pub pp: usize,
    /// Whether `⎕FR` is 1287.
    pub decimal: bool,
    pub ct: f64,
    pub dct: f64,
    pub div: i32,
}

impl Default for System {
    fn default() -> Self {
        Self {
            io: 1,
            ml: 1,
            pp: 10,
            decimal: false,
            ct: 1e-14,
            dct: 1e-28,
            div: 0,
        }
    }
}

/// Primitives read system variables through its methods, and only when the result depends on
/// them, so that a preview can say which assumptions it rests on.
pub(crate) struct Context {
    pub budget: Budget,
    pub system: System,
    pub read: SystemVariables,
}

impl Context {
    pub fn new(system: System, budget: Budget) -> Self {
        Self {
            budget,
            system,
            read: SystemVariables::default(),
        }
    }

    pub fn io(&mut self) -> i32 {
        self.read.insert(SystemVariable::Io);
        self.system.io
    }

    pub fn ml(&mut self) -> i32 {
        self.read.insert(SystemVariable::Ml);
        self.system.ml
    }

    pub fn pp(&mut self) -> usize {
        self.read.insert(SystemVariable::Pp);
        self.system.pp
    }

    pub fn decimal(&mut self) -> bool {
        self.read.insert(SystemVariable::Fr);
        self.system.decimal
    }

    pub fn ct(&mut self) -> f64 {
        self.read.insert(SystemVariable::Ct);
        self.system.ct
    }

    pub fn dct(&mut self) -> f64 {
        self.read.insert(SystemVariable::Dct);
        self.system.dct
    }

    pub fn div(&mut self) -> i32 {
        self.read.insert(SystemVariable::Div);
        self.system.div
    }
}

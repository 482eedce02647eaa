//! The system variables that primitives read.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SystemVariable {
    Io,
    Ml,
    Pp,
    Fr,
    Ct,
    Dct,
    Div,
}

impl SystemVariable {
    pub const ALL: [Self; 7] = [
        Self::Io,
        Self::Ml,
        Self::Pp,
        Self::Fr,
        Self::Ct,
        Self::Dct,
        Self::Div,
    ];

    /// The name, with its `⎕`.
    pub fn name(self) -> &'static str {
        ["⎕IO", "⎕ML", "⎕PP", "⎕FR", "⎕CT", "⎕DCT", "⎕DIV"][self as usize]
    }

    /// `name` may be in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|variable| variable.name().eq_ignore_ascii_case(name))
    }
}

/// A set of system variables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SystemVariables(u8);

impl SystemVariables {
    pub const ALL: Self = Self((1 << SystemVariable::ALL.len()) - 1);

    pub fn contains(self, variable: SystemVariable) -> bool {
        self.0 & (1 << variable as u8) != 0
    }

    pub fn insert(&mut self, variable: SystemVariable) {
        self.0 |= 1 << variable as u8;
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn iter(self) -> impl Iterator<Item = SystemVariable> {
        SystemVariable::ALL
            .into_iter()
            .filter(move |&variable| self.contains(variable))
    }
}

impl From<SystemVariable> for SystemVariables {
    fn from(variable: SystemVariable) -> Self {
        Self(1 << variable as u8)
    }
}

impl BitOr for SystemVariables {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for SystemVariables {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for SystemVariables {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for SystemVariables {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

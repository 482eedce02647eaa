//! The assumptions that a value depends on.

use std::ops::{BitOr, BitOrAssign};

use crate::SystemVariables;

#[derive(Clone, Copy, Default)]
pub(crate) struct Assumed {
    /// The system variables that were read, and that no assignment is certain to have set.
    pub system: SystemVariables,
    /// A bit for each global that is assumed to have its initial value. The loader has their names.
    pub initial: u64,
}

impl BitOr for Assumed {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            system: self.system | other.system,
            initial: self.initial | other.initial,
        }
    }
}

impl BitOrAssign for Assumed {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

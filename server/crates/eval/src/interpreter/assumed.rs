//! The assumptions that a value depends on.

use std::ops::{BitOr, BitOrAssign};

use super::Machine;
use crate::{Assumption, Host, SystemVariables};

/// How many of the files that a run reads are told apart.
const MAX_FILES_NAMED: u32 = 24;

#[derive(Clone, Copy, Default)]
pub(crate) struct Assumed {
    /// The system variables that were read, and that no assignment is certain to have set.
    pub system: SystemVariables,
    /// A bit for each [`Assumption`](crate::Assumption) about what lies outside the text. The loader
    /// has the list.
    pub outside: u64,
}

impl BitOr for Assumed {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self {
            system: self.system | other.system,
            outside: self.outside | other.outside,
        }
    }
}

impl BitOrAssign for Assumed {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl<'t> Machine<'t> {
    /// Notes that the current value depends on a file or a draw, and gives the host. Without a host,
    /// as for an edit or a conversion, there are no files and no draws.
    pub fn take_input(&mut self, mut input: Assumption) -> Option<&'t dyn Host> {
        let loader = self.loader.as_mut()?;
        if matches!(input, Assumption::File(_))
            && loader.inputs.count_ones() >= MAX_FILES_NAMED
            && !loader.outside.contains(&input)
        {
            input = Assumption::File("…".into());
        }
        loader.unforeseen += u64::from(input == Assumption::Draw);
        self.assumed.outside |= loader.bit_for(input);
        Some(loader.host)
    }

    /// What a side effect of the current call assumes. Any file or draw so far may have decided
    /// that it takes place.
    pub(super) fn assumed_by_side_effect(&self) -> Assumed {
        let loader = self.loader.as_ref().filter(|_| self.calls > 0);
        Assumed {
            outside: loader.map_or(0, |loader| loader.inputs),
            ..Assumed::default()
        }
    }
}

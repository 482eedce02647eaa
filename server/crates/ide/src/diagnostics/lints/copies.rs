//! Large projects hold many copies of their packages. If the lints suspect nothing in a unit, the
//! statements of its copies need not be [bound](super::bound).

use std::sync::{Arc, OnceLock};

use aplan_eval::System;
use aplan_grammar::{Dialect, DyalogVersion};

use super::bound::Guess;
use super::{Context, LintSet};

/// All that decides the suspicions in a unit, besides its text and the project as a whole.
#[derive(PartialEq)]
struct Circumstances {
    lints: LintSet,
    system: System,
    dialect: Option<Dialect>,
    version: Option<DyalogVersion>,
    /// What the unit's own namespace defines, for each global that it mentions.
    guesses: Vec<Option<Guess>>,
}

/// One of several units that have the same text.
pub(super) struct CopiedUnit {
    own: Circumstances,
    /// Those of the first copy in which nothing was suspected.
    of_clean_copy: Arc<OnceLock<Circumstances>>,
}

impl CopiedUnit {
    /// `None` if the unit has no copy.
    pub fn of(context: &Context, lints: LintSet) -> Option<Self> {
        let (facts, settings) = (&context.unit.facts, &context.analysis.settings);
        (Arc::strong_count(facts) > 1).then_some(())?;
        let (project, space) = (context.model.resolver.project, context.unit.space());
        let names = facts.uses.iter().map(|it| it.path.name());
        Some(Self {
            own: Circumstances {
                lints,
                system: settings.system(),
                dialect: settings.dialect,
                version: settings.dyalog_version,
                guesses: names.map(|it| context.defined_in(&space, it)).collect(),
            },
            of_clean_copy: project.memoised(("clean copy", Arc::as_ptr(facts)), Arc::default),
        })
    }

    pub fn is_like_clean_copy(&self) -> bool {
        self.of_clean_copy.get() == Some(&self.own)
    }

    pub fn mark_clean(self) {
        _ = self.of_clean_copy.set(self.own);
    }
}

//! Unused: the lints are in `aplan_ide`.

pub struct NameProblem;

pub struct Problem;

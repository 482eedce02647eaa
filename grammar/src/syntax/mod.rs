//! The productions in chumsky. They accept all that `notation.ebnf` generates, and the rest of APL.

pub(crate) mod clause;
pub(crate) mod control;
mod declaration;
pub(crate) mod expression;
pub(crate) mod header;
pub(crate) mod memo;
pub(crate) mod notation;
mod terminals;
mod train;

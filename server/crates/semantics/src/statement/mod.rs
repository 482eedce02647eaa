//! What the text of one statement tells, before any name in it is looked up.

pub(crate) mod assignment;
pub(crate) mod class;
pub(crate) mod control_flow;
pub(crate) mod effects;
pub(crate) mod parts;
pub(crate) mod quotation;
pub(crate) mod system_variables;

//! The structure of one text: its outline, folds, selection ranges and semantic tokens.

pub(crate) mod folding;
pub(crate) mod outline;
mod selection;
pub(crate) mod semantic_tokens;
#[cfg(test)]
mod tests;

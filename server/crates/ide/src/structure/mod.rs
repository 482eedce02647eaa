//! How one text is built: its outline, folds, selections and colours.

pub(crate) mod folding;
pub(crate) mod outline;
mod selection;
pub(crate) mod semantic_tokens;
#[cfg(test)]
mod tests;

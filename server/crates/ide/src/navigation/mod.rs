//! Finding one's way from a name to its definition and its other mentions, in any file.

mod definition;
pub(crate) mod link;
mod location;
pub(crate) mod names;
mod references;
mod symbols;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use link::Linked;
pub use location::Location;
pub use references::Highlight;
pub use symbols::WorkspaceSymbol;

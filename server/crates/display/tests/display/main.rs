//! The engine through its public functions. The manual's examples are checked with the binary.

#![cfg(test)]

mod build;
mod excerpts;
mod properties;
mod random;
mod source;
mod tables;
mod whole;

//! What version 0.1.0 offers, and so every later version must: users' scripts, settings and key
//! bindings name these things. Each test allows additions. None may be changed to fit the code.
//!
//! Neovim's commands and options are held in `editors/nvim/test/cases/released.lua`.

#![allow(dead_code, reason = "the other suites use more of the shared helpers")]

#[path = "../lsp/client.rs"]
mod client;
#[path = "../lsp/connection.rs"]
mod connection;
#[path = "../cli/folder.rs"]
mod folder;
#[path = "../lsp/text.rs"]
mod text;

mod commands;
mod diagnostics;
mod requests;
mod settings;
mod vscode;

use serde_json::Value;

const STYLES: [&str; 7] = ["plain", "min", "mid", "max", "disp", "notation", "j"];

/// Every object in `actual` may have more members than its counterpart in `released`.
#[track_caller]
fn assert_includes(actual: &Value, released: &Value) {
    assert!(
        includes(actual, released),
        "{actual}\nlacks some of\n{released}"
    );
}

fn includes(actual: &Value, released: &Value) -> bool {
    match (actual, released) {
        (Value::Object(actual), Value::Object(released)) => (released.iter())
            .all(|(name, value)| actual.get(name).is_some_and(|own| includes(own, value))),
        (Value::Array(actual), Value::Array(released)) => {
            let mut pairs = actual.iter().zip(released);
            actual.len() == released.len() && pairs.all(|(own, value)| includes(own, value))
        }
        _ => actual == released,
    }
}

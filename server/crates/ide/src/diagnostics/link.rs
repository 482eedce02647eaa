//! Warnings for array files that Link would refuse to load.

use aplan_grammar::FileKind;
use aplan_semantics::{FileName, unsafe_tokens};

use super::{Code, Diagnostic};
use crate::Analysis;

/// The most unsafe tokens reported. One is enough to stop the file from loading.
const MAX_UNSAFE: usize = 10;

pub(super) fn unloadable(analysis: &Analysis) -> Vec<Diagnostic> {
    let tree = &analysis.tree;
    if tree.kind() != FileKind::Array {
        return Vec::new();
    }
    let name = analysis
        .path
        .as_deref()
        .and_then(|path| path.file_name())
        .unwrap_or_default()
        .to_string_lossy();
    if let Some(extension) = FileName::of_file(&name).unknown_extension() {
        let message = format!(
            "Link does not load a file with `.{extension}` in its name: it knows only `.vec`, `.mat`, `.CR`, `.LF` and `.CRLF` before `.apla`"
        );
        return vec![Diagnostic::warning(Code::UnknownExtension, 0..0, message)];
    }
    let warning = |span| {
        let token = tree.reader().excerpt(Clone::clone(&span), 24);
        let message = format!(
            "Link refuses this file as unsafe, because of `{token}`: write the value itself"
        );
        Diagnostic::warning(Code::UnsafeNotation, span, message)
    };
    unsafe_tokens(tree, MAX_UNSAFE)
        .into_iter()
        .map(warning)
        .collect()
}

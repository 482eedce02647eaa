//! A key in a script whose every function has warnings about names.

use std::fs;
use std::io;

use serde_json::json;

use crate::editor::{Editor, Expect, Server};
use crate::figures::{self, median};
use crate::project::uri;

/// The smaller script already has more warnings than a document shows.
const FUNCTIONS: [usize; 2] = [250, 2_500];

const LINES_PER_FUNCTION: usize = 10;

const KEYS: usize = 100;

/// Each function calls the one before it, misspells that name, and leaves a global behind.
fn script(functions: usize) -> String {
    let function = |index: usize| {
        let before = index.saturating_sub(1);
        format!(
            "∇ r←Step{index} input;total;i;spare\n  \
               total←0\n  \
               :For i :In ⍳input\n    \
                 total+←Step{before} i\n  \
               :EndFor\n  \
               part{index}←Setp{before} total\n  \
               r←part{index}+Missing{index} total\n  \
               r+←1\n\
             ∇\n\n"
        )
    };
    let functions = String::from_iter((0..functions).map(function));
    format!(":Namespace Steps\n{functions}:EndNamespace\n")
}

/// The scripts take turns, so that a slow spell falls on both sides of the ratio.
pub fn run(server: &Server) -> io::Result<()> {
    let mut sessions = Vec::new();
    for functions in FUNCTIONS {
        let folder = tempfile::tempdir()?;
        let (path, text) = (folder.path().join("Steps.apln"), script(functions));
        fs::write(&path, &text)?;
        let (mut editor, _) = Editor::start(server, Some(&uri(folder.path())?))?;
        let name = uri(&path)?;
        editor.open(&name, text);
        while !editor.has_read_project {
            diagnose(&mut editor, &name, Expect::NoErrors)?;
        }
        diagnose(&mut editor, &name, Expect::Warnings)?;
        sessions.push((functions, editor, name, Vec::new(), folder));
    }
    for key in 0..KEYS {
        for (functions, editor, name, samples, _) in &mut sessions {
            // Ten keys in a row go into one function, and those functions are spread over the script.
            let line = (key / 10 * *functions / 10) * LINES_PER_FUNCTION + 8;
            let end = json!({ "line": line, "character": 99 });
            editor.replace(name, [end.clone(), end], "7");
            samples.push(diagnose(editor, name, Expect::Warnings)?);
        }
    }
    let columns = FUNCTIONS.map(|count| format!("{count} functions"));
    let columns = Vec::from_iter(columns.into_iter().chain(["Last over first".into()]));
    figures::header("warnings", columns.into_iter());
    let times = Vec::from_iter(sessions.into_iter().map(|session| median(session.3)));
    let cells = times
        .iter()
        .map(|time| format!("{} ms", figures::rounded(time * 1e3)));
    let growth = format!("{}×", figures::rounded(times[1] / times[0]));
    figures::row("Keystroke to diagnostics", cells.chain([growth]).map(Some));
    Ok(())
}

fn diagnose(editor: &mut Editor, name: &str, expect: Expect) -> io::Result<f64> {
    (editor.ask(name, "textDocument/diagnostic", json!({}), Some(expect))).time()
}

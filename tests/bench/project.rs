//! A Link project of many files: reading it, and what an edit then costs.

use std::fs;
use std::io;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant, SystemTime};

use serde_json::json;
use tower_lsp::lsp_types::Url;

use crate::editor::{Editor, Expect, Server};
use crate::figures::{self, median};
use crate::measure::medians;

const FILES_PER_FOLDER: usize = 50;

const EDITS: usize = 100;

/// How long memory is left to settle, while the server checks the closed files.
const SETTLING: Duration = Duration::from_millis(500);

/// Seconds, or bytes.
#[derive(Clone, Copy)]
struct Figures {
    source: f64,
    reading: f64,
    /// Processor time over elapsed time.
    cores: f64,
    hover_while_reading: f64,
    hover: f64,
    diagnostics: f64,
    references: f64,
    memory: f64,
    peak: f64,
    /// `aplan check` on the whole project.
    check: f64,
}

/// Every folder has the same names, and each function calls a neighbour, one in the next folder and
/// a utility that all share.
fn function(folder: usize, index: usize, folders: usize) -> String {
    let (sibling, next) = ((index + 1) % FILES_PER_FOLDER, (folder + 1) % folders);
    format!(
        " r←Step{index} input;table;options;total;i;U\n \
         ⍝ Scales the input by the table of area {folder}, and hands the total on.\n \
         U←##.Utils\n \
         table←[{index} {folder} ⋄ 3 4]\n \
         options←(size:{index} ⋄ title:'step {index} of area {folder}')\n \
         total←0\n \
         :For i :In ⍳options.size\n     \
             total+←+/,table×U.Clean input\n \
         :EndFor\n \
         :If total>1000\n     \
             r←Step{sibling} total\n \
         :Else\n     \
             r←##.Area{next}.Step{index} total\n \
         :EndIf\n"
    )
}

/// Gives the bytes written. The files are dated a minute back, so that none looks just changed.
fn write_project(root: &Path, files: usize) -> io::Result<usize> {
    let (folders, mut bytes) = (files.div_ceil(FILES_PER_FOLDER), 0);
    let mut write = |name: String, text: String| {
        let path = root.join(name);
        fs::create_dir_all(path.parent().unwrap_or(root))?;
        fs::write(&path, &text)?;
        bytes += text.len();
        let file = fs::File::options().write(true).open(path)?;
        file.set_modified(SystemTime::now() - Duration::from_secs(60))
    };
    write("Utils/Clean.aplf".into(), "Clean←{0⌈⍵}\n".into())?;
    for file in 0..files {
        let (folder, index) = (file / FILES_PER_FOLDER, file % FILES_PER_FOLDER);
        write(
            format!("Area{folder}/Step{index}.aplf"),
            function(folder, index, folders),
        )?;
    }
    Ok(bytes)
}

pub fn uri(path: &Path) -> io::Result<String> {
    Ok(Url::from_file_path(path)
        .map_err(|()| io::Error::other("no address"))?
        .into())
}

fn measure(server: &Server, root: &Path, source: usize) -> io::Result<Figures> {
    let path = root.join("Area1/Step7.aplf");
    let (name, start) = (uri(&path)?, Instant::now());
    let (mut editor, _) = Editor::start(server, Some(&uri(root)?))?;
    let idle = editor.memory("VmRSS").unwrap_or(f64::NAN);
    editor.open(&name, fs::read_to_string(&path)?);
    let (in_literal, on_call) = (
        json!({ "line": 3, "character": 8 }),
        json!({ "line": 10, "character": 8 }),
    );
    let mut hovers = vec![editor.hover(&name, in_literal.clone()).time()?];
    while !editor.has_read_project {
        std::thread::sleep(Duration::from_millis(2));
        hovers.push(editor.hover(&name, in_literal.clone()).time()?);
    }
    let reading = start.elapsed().as_secs_f64();
    let cores = editor.processor_seconds().unwrap_or(f64::NAN) / reading;
    let mut busy = None;
    while std::mem::replace(&mut busy, editor.processor_seconds()) != busy {
        std::thread::sleep(SETTLING);
    }
    let [memory, peak] =
        ["VmRSS", "VmHWM"].map(|field| editor.memory(field).unwrap_or(f64::NAN) - idle);
    let [hover, diagnostics, references] = medians(EDITS, |repeat| {
        // Each edit has the function mention a name that is new to the project.
        let edit = |editor: &mut Editor, name_end: &str| {
            let range = [0, 99].map(|character| json!({ "line": 5, "character": character }));
            editor.replace(&name, range, &format!(" total←Start{repeat}{name_end}"));
        };
        edit(&mut editor, "a");
        let hover = editor.hover(&name, in_literal.clone()).time()?;
        edit(&mut editor, "b");
        let diagnostics = editor
            .ask(
                &name,
                "textDocument/diagnostic",
                json!({}),
                Some(Expect::NoErrors),
            )
            .time()?;
        edit(&mut editor, "c");
        let params = json!({ "position": on_call, "context": { "includeDeclaration": true } });
        let references = editor
            .ask(
                &name,
                "textDocument/references",
                params,
                Some(Expect::Items(3)),
            )
            .time()?;
        Ok([hover, diagnostics, references])
    })?;
    Ok(Figures {
        source: source as f64,
        reading,
        cores,
        hover_while_reading: hovers.into_iter().fold(0.0, f64::max),
        hover,
        diagnostics,
        references,
        memory,
        peak,
        check: check(server, root)?,
    })
}

fn check(server: &Server, root: &Path) -> io::Result<f64> {
    let (Server::Aplan(binary) | Server::Json(binary)) = server;
    let start = Instant::now();
    let output = Command::new(binary).arg("check").arg(root).output()?;
    match output.status.success() {
        true => Ok(start.elapsed().as_secs_f64()),
        false => Err(io::Error::other("`aplan check` failed")),
    }
}

type Row = (&'static str, fn(&Figures) -> f64, &'static str);

const ROWS: [Row; 11] = [
    ("Source", |it| it.source / 1e6, " MB"),
    (
        "Start to the end of the first reading",
        |it| it.reading * 1e3,
        " ms",
    ),
    ("`aplan check`", |it| it.check * 1e3, " ms"),
    (
        "`aplan check`, over the first reading",
        |it| it.check / it.reading,
        "×",
    ),
    ("Cores busy meanwhile", |it| it.cores, ""),
    (
        "The slowest hover meanwhile",
        |it| it.hover_while_reading * 1e3,
        " ms",
    ),
    ("Edit to hover", |it| it.hover * 1e3, " ms"),
    ("Edit to diagnostics", |it| it.diagnostics * 1e3, " ms"),
    ("Edit to references", |it| it.references * 1e3, " ms"),
    (
        "Memory added, over the source",
        |it| it.memory / it.source,
        "×",
    ),
    (
        "Peak memory added, over the source",
        |it| it.peak / it.source,
        "×",
    ),
];

/// The sizes take turns, so that a slow spell falls on both sides of a ratio.
pub fn run(server: &Server, sizes: &[usize], rounds: usize) -> io::Result<()> {
    let mut projects = Vec::new();
    for &files in sizes {
        let folder = tempfile::tempdir()?;
        projects.push((write_project(folder.path(), files)?, folder, Vec::new()));
    }
    for round in 1..=rounds {
        eprintln!("project: round {round} of {rounds}");
        for (source, folder, samples) in &mut projects {
            samples.push(measure(server, folder.path(), *source)?);
        }
    }
    let columns = sizes.iter().map(|files| format!("{files} files"));
    figures::header(
        "project",
        Vec::from_iter(columns.chain(["Last over first".into()])).into_iter(),
    );
    for (label, figure, unit) in ROWS {
        let figures = Vec::from_iter(
            projects
                .iter()
                .map(|(.., samples)| median(samples.iter().map(figure).collect())),
        );
        let cells = figures
            .iter()
            .map(|figure| format!("{}{unit}", figures::rounded(*figure)));
        let growth = figures
            .last()
            .zip(figures.first())
            .map(|(last, first)| format!("{}×", figures::rounded(last / first)));
        figures::row(label, cells.map(Some).chain([growth]));
    }
    Ok(())
}

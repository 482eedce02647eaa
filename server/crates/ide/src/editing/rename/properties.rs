//! A rename leaves every mention resolved as it was.

use std::fs;
use std::path::Path;

use aplan_semantics::Sought;
use fastrand::Rng;

use crate::{Analysis, Rename, SettingsFinder, TextEdit, Workspace, apl_files};

const ROUNDS: usize = 24;

/// Few names, so that they meet often.
const NAMES: [&str; 6] = ["a", "b", "F", "G", "U", "K"];

/// Each `?` is some name.
const STATEMENTS: [&str; 16] = [
    "?←1",
    "?←?",
    "? ?",
    "?.? 1",
    "##.?",
    "#.?.?",
    "?←##.?",
    "⎕THIS.?←?",
    "{?←⍵ ⋄ ?+?}1",
    "{?}¨?",
    "?←⎕NEW ?",
    "?←(?:1)",
    "?.?←2",
    "(? ?)←?",
    "?+←1",
    "U.? K.?",
];

const FILES: [(&str, &str); 9] = [
    ("F.aplf", "r←F y;?\n…\n…\nr←?"),
    ("G-1.aplf", "{\n…\n?\n}"),
    ("a.apla", "(?:1)"),
    ("U/F.aplf", "F ?\n…\n…"),
    ("U/b.aplf", "b←{\n…\n}"),
    ("K.aplc", ":Class K\n:Field Public ?\n∇G;?\n…\n∇\n:EndClass"),
    ("L.aplc", ":Class L : K\n∇F\n…\n∇\n:EndClass"),
    ("N.apln", ":Namespace N\n…\n∇G ?\n…\n∇\n:EndNamespace"),
    ("run.apls", "…\n…\n…"),
];

fn write_project(root: &Path, random: &mut Rng) {
    for (name, pattern) in FILES {
        let mut text = pattern.to_owned();
        for (blank, choices) in [("…", &STATEMENTS[..]), ("?", &NAMES)] {
            while text.contains(blank) {
                text = text.replacen(blank, choices[random.usize(..choices.len())], 1);
            }
        }
        let path = root.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        // A file's first line is its mark, which outlasts a move.
        fs::write(path, format!("⍝ {name}\n{text}")).unwrap();
    }
}

fn open_all(root: &Path) -> Vec<Analysis> {
    let workspace = Workspace::default();
    workspace.set_roots(vec![root.into()]);
    let open = |path: std::path::PathBuf| {
        Analysis::finished(&workspace.source(&path).unwrap(), Default::default())
            .located(path, workspace.clone())
    };
    let mut files = Vec::from_iter(
        apl_files(root, &SettingsFinder::default())
            .flatten()
            .map(open),
    );
    files.sort_by_key(|file| file.tree.text().line(0).to_string());
    files
}

fn offsets(file: &Analysis) -> Vec<usize> {
    let mentions = file
        .names()
        .mentions(file.tree.root().span(), Sought::All, usize::MAX);
    mentions.iter().map(|mention| mention.token.start).collect()
}

/// The mark of a file, and an offset. All names are one letter long, so a rename moves nothing.
type Spot = (String, usize);

/// Each mention, and its definition.
fn resolutions(files: &[Analysis]) -> Vec<(Spot, Option<Spot>)> {
    let mark = |text: &ropey::Rope| text.line(0).to_string();
    let resolve = |file: &Analysis, offset| {
        let found = file
            .definition(offset)
            .map(|found| (mark(&found.text), found.span.start));
        ((mark(file.tree.text()), offset), found)
    };
    files
        .iter()
        .flat_map(|file| {
            offsets(file)
                .into_iter()
                .map(move |offset| resolve(file, offset))
        })
        .collect()
}

fn apply(file: &Analysis, rename: &Rename) {
    for edits in rename
        .edits
        .chunk_by(|one, next| one.location.path == next.location.path)
    {
        let first = &edits[0].location;
        let changes = Vec::from_iter(
            edits
                .iter()
                .map(|it| TextEdit::new(it.location.span.clone(), &it.text)),
        );
        let path = first.path.as_ref().or(file.path.as_ref()).unwrap();
        fs::write(path, TextEdit::apply(&changes, &first.text.to_string())).unwrap();
    }
    rename
        .moved
        .iter()
        .for_each(|moved| fs::rename(&moved.from, &moved.to).unwrap());
}

#[test]
fn a_rename_without_doubts_leaves_every_mention_resolved_as_before() {
    let (mut random, mut across_files) = (Rng::with_seed(14), 0);
    for _ in 0..ROUNDS {
        let folder = tempfile::tempdir().unwrap();
        write_project(folder.path(), &mut random);
        let mut files = open_all(folder.path());
        let before = resolutions(&files);
        for new in ["p", "Q", "s", "T", "v", "W", "a", "b", "F", "G"] {
            let file = &files[random.usize(..files.len())];
            let offset = random.choice(offsets(file)).unwrap();
            let Some(rename) = file
                .rename(offset, new)
                .ok()
                .filter(|it| it.doubts().next().is_none())
            else {
                continue;
            };
            let texts =
                String::from_iter(files.iter().map(|file| format!("{}\n", file.tree.text())));
            let asked = format!("{offset} of {:?} to {new} in\n{texts}", file.path);
            apply(file, &rename);
            across_files +=
                usize::from(rename.edits.iter().any(|edit| edit.location.path.is_some()));
            files = open_all(folder.path());
            let after = resolutions(&files);
            let differences =
                Vec::from_iter(before.iter().zip(&after).filter(|(old, new)| old != new));
            assert!(
                before.len() == after.len() && differences.is_empty(),
                "{differences:?} after renaming {asked}"
            );
        }
    }
    assert!(across_files > ROUNDS / 4, "{across_files}");
}

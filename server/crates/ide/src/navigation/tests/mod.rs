mod hostile;
mod link;
mod names;

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use aplan_grammar::Span;
use tempfile::TempDir;

use crate::fixture::fixture;
use crate::{Analysis, Location, Settings, TextEdit, Workspace};

/// Files on disk, each after a line such as `// sub/F.aplf`. The one with `$0` is being edited.
pub(crate) struct Project {
    folder: TempDir,
    workspace: Workspace,
    pub analysis: Analysis,
    pub offset: usize,
}

impl Project {
    pub fn new(marked: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let workspace = Workspace::default();
        workspace.set_roots(vec![folder.path().into()]);
        let mut edited = None;
        for file in format!("\n{marked}").split("\n// ").skip(1) {
            let (name, text) = file.split_once('\n').unwrap_or((file, ""));
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(&path, text.replace("$0", "")).unwrap();
            if text.contains("$0") {
                let (analysis, span) = fixture(&format!("// {file}"));
                edited = Some((analysis.located(path, workspace.clone()), span.start));
            }
        }
        let (analysis, offset) = edited.expect("a file with a cursor");
        Self {
            folder,
            workspace,
            analysis,
            offset,
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn settings(&self) -> Arc<Settings> {
        self.analysis.settings.clone()
    }

    /// `sub/F.aplf: r←«x»+1`
    pub fn describe(&self, location: &Location) -> String {
        let path = location
            .path
            .as_ref()
            .or(self.analysis.path.as_ref())
            .unwrap();
        let name = path
            .strip_prefix(self.folder.path())
            .unwrap()
            .to_string_lossy();
        format!("{}: {}", name.replace('\\', "/"), marked_line(location))
    }
}

pub(crate) fn text(analysis: &Analysis) -> String {
    analysis.tree.text().to_string()
}

/// The text with `«` and `»` around each span.
pub(crate) fn marked(text: &str, spans: impl IntoIterator<Item = Span>) -> String {
    let mark = |span: Span| TextEdit::new(span.clone(), format!("«{}»", &text[span]));
    TextEdit::apply(&spans.into_iter().map(mark).collect::<Vec<_>>(), text)
}

pub(crate) fn marked_line(location: &Location) -> String {
    let text = marked(&location.text.to_string(), [location.span.clone()]);
    let line = location.text.byte_to_line(location.span.start);
    text.lines().nth(line).unwrap().into()
}

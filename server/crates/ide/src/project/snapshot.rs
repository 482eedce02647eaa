//! The project as one request sees it, with the very version of the document that it is about.

use std::path::Path;
use std::sync::Arc;

use aplan_grammar::Source;
use aplan_semantics::{FileSummary, Folder, Project};

#[derive(Clone)]
pub(crate) struct ProjectSnapshot {
    pub project: Project,
    pub file: Arc<FileSummary>,
    /// `None` for a document that is not a file, which is a project by itself.
    pub root: Option<Arc<Path>>,
    /// False while the project is read for the first time, and if it has too many files.
    pub is_complete: bool,
    pub has_too_many_files: bool,
}

impl ProjectSnapshot {
    /// A project of this one document.
    pub fn alone(source: &Source) -> Self {
        let (mut project, path) = (Project::default(), Path::new("").into());
        let file = Arc::new(FileSummary::new(path, Arc::default(), source));
        project.insert(file.clone());
        Self {
            project,
            file,
            root: None,
            is_complete: true,
            has_too_many_files: false,
        }
    }

    /// The summary of `source`. It is made and put in `project`, unless that has this version.
    pub fn summary(
        project: &mut Project,
        path: &Path,
        source: &Source,
        folder: impl FnOnce() -> Arc<Folder>,
    ) -> Arc<FileSummary> {
        let known = project.file(path);
        if let Some(known) = known.filter(|known| known.is_of(source.text())) {
            return known.clone();
        }
        let file = Arc::new(FileSummary::edited(
            path.into(),
            folder(),
            source,
            known.map(Arc::as_ref),
        ));
        project.insert(file.clone());
        file
    }

    /// The same project, for another of its files.
    pub fn of_neighbour(&self, path: &Path, source: &Source) -> Option<Self> {
        let (mut project, folder) = (self.project.clone(), &self.project.file(path)?.info.folder);
        Some(Self {
            file: Self::summary(&mut project, path, source, || folder.clone()),
            project,
            ..self.clone()
        })
    }
}

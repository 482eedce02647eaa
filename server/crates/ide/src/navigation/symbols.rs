//! Searches the names that the files of the workspace define.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use aplan_grammar::FileKind;
use aplan_semantics::FileName;

use crate::limits::{MAX_SYMBOL_FILE_BYTES, MAX_WORKSPACE_SYMBOLS};
use crate::{
    Analysis, Location, OutlineSymbol, Settings, SymbolKind, Workspace, apl_files, kind_of,
};

#[derive(Clone, Debug)]
pub struct WorkspaceSymbol {
    pub name: String,
    pub kind: SymbolKind,
    /// The dotted path of the symbols that contain it.
    pub container: Option<String>,
    /// Its `path` is always given.
    pub location: Location,
}

/// How a name matches a query, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    Start,
    Inside,
    Scattered,
}

impl Workspace {
    /// The names that have the letters of `query` in order, the best matches first.
    pub fn symbols(
        &self,
        query: &str,
        settings: &Arc<Settings>,
        cancelled: &Arc<AtomicBool>,
    ) -> Vec<WorkspaceSymbol> {
        let mut search = SymbolSearch {
            query: query.trim().to_lowercase(),
            matches: Vec::new(),
        };
        let (roots, open) = (self.roots(), self.open_paths());
        let in_roots = roots
            .iter()
            .flat_map(|root| apl_files(root, &self.settings_under(root)).flatten());
        let mut seen = HashSet::new();
        for path in open.iter().cloned().chain(in_roots) {
            if cancelled.load(Ordering::Relaxed) || search.has_enough() {
                break;
            }
            if !seen.insert(path.clone()) {
                continue;
            }
            let is_plain = matches!(kind_of(&path), Some(FileKind::PlainText(_)));
            let is_large = || {
                path.metadata()
                    .is_ok_and(|file| file.len() > MAX_SYMBOL_FILE_BYTES)
            };
            if is_plain || !open.contains(&path) && is_large() {
                search.add_file(path);
            } else if let Some(source) = self.source(&path)
                && let Some(file) = Analysis::new(&source, settings.clone(), cancelled.clone())
            {
                let file = file.located(path, self.clone());
                search.add_all(&file, &file.symbols(None), None);
            }
        }
        search.keep_best();
        search
            .matches
            .into_iter()
            .map(|(_, symbol)| symbol)
            .collect()
    }
}

struct SymbolSearch {
    query: String,
    matches: Vec<(Fit, WorkspaceSymbol)>,
}

impl SymbolSearch {
    fn add_all(&mut self, file: &Analysis, symbols: &[OutlineSymbol], container: Option<&str>) {
        // The items of a list have no names, and repeat each other's members.
        for symbol in symbols
            .iter()
            .filter(|symbol| !symbol.name.starts_with('['))
        {
            self.add(&symbol.name, symbol.kind, container, || Location {
                path: file.path.clone(),
                text: file.tree.text().clone(),
                span: symbol.name_span.clone(),
            });
            if !symbol.children.is_empty() {
                let own = (symbol.kind != SymbolKind::Section).then_some(symbol.name.as_str());
                let path = container
                    .into_iter()
                    .chain(own)
                    .collect::<Vec<_>>()
                    .join(".");
                self.add_all(
                    file,
                    &symbol.children,
                    Some(&*path).filter(|path| !path.is_empty()),
                );
            }
        }
    }

    fn add_file(&mut self, path: PathBuf) {
        let kind = match kind_of(&path) {
            Some(FileKind::Function) => SymbolKind::Function,
            Some(FileKind::Array | FileKind::PlainText(_)) => SymbolKind::Array,
            _ => SymbolKind::Namespace,
        };
        if let Some(name) = FileName::name_at(&path) {
            self.add(&name, kind, None, || Location {
                path: Some(path),
                text: Default::default(),
                span: 0..0,
            });
        }
    }

    fn add(
        &mut self,
        name: &str,
        kind: SymbolKind,
        container: Option<&str>,
        location: impl FnOnce() -> Location,
    ) {
        let Some(fit) = self.fit(name) else {
            return;
        };
        let symbol = WorkspaceSymbol {
            name: name.into(),
            kind,
            container: container.map(Into::into),
            location: location(),
        };
        self.matches.push((fit, symbol));
        if self.matches.len() == 4 * MAX_WORKSPACE_SYMBOLS {
            self.keep_best();
        }
    }

    fn fit(&self, name: &str) -> Option<Fit> {
        let name = name.to_lowercase();
        let mut letters = name.chars();
        match name.find(&self.query) {
            Some(0) if name.len() == self.query.len() => Some(Fit::Whole),
            Some(0) => Some(Fit::Start),
            Some(_) => Some(Fit::Inside),
            None => (self.query.chars())
                .all(|wanted| letters.any(|letter| letter == wanted))
                .then_some(Fit::Scattered),
        }
    }

    /// Whether the search can stop early, which it can only for an empty query.
    fn has_enough(&self) -> bool {
        self.query.is_empty() && self.matches.len() >= MAX_WORKSPACE_SYMBOLS
    }

    fn keep_best(&mut self) {
        (self.matches).sort_by_key(|(fit, symbol)| (*fit, symbol.name.len()));
        self.matches.truncate(MAX_WORKSPACE_SYMBOLS);
    }
}

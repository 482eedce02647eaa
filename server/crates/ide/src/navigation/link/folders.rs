//! Follows an address through the file system.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use aplan_grammar::{FileKind, is_name};

use crate::navigation::names::{Address, Owner};
use crate::{Analysis, Workspace, kind_of};

/// Link writes it at the top of a linked folder.
const CONFIGURATION: &str = ".linkconfig";

/// The most entries of one folder that are read.
const MAX_ENTRIES: usize = 50_000;

/// The same for every way of naming one thing, from whichever file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Home {
    /// The last file or folder on the way.
    pub path: PathBuf,
    pub is_file: bool,
    /// The names that follow it.
    pub names: Vec<String>,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Entry {
    pub path: PathBuf,
    /// `None` for a folder.
    pub kind: Option<FileKind>,
}

/// What defines each name of a folder, or `None` where two files do.
pub(crate) type Listing = BTreeMap<String, Option<Entry>>;

/// Serves one request, and lists each folder once.
pub(crate) struct Folders {
    workspace: Workspace,
    roots: Vec<PathBuf>,
    listings: RefCell<HashMap<PathBuf, Rc<Listing>>>,
}

impl Folders {
    pub fn new(analysis: &Analysis) -> Self {
        Self {
            workspace: analysis.workspace.clone(),
            roots: analysis.workspace.roots(),
            listings: RefCell::default(),
        }
    }

    /// Where `address` leads from the file at `from`.
    pub fn home(&self, from: &Path, address: &Address) -> Option<Home> {
        let folder = from.parent()?;
        match address.owner {
            Owner::Folder(levels) => self.descend(lineage(folder).nth(levels)?, &address.names),
            Owner::Root => self.home_from_root(folder, &address.names),
            Owner::Function(_) | Owner::Literal(_) => None,
        }
    }

    /// Nothing records which folder is `#`. It is the outermost that can be and that leads to a
    /// file, or else the one that leads furthest.
    fn home_from_root(&self, folder: &Path, names: &[String]) -> Option<Home> {
        let tops = self.tops(folder);
        let direct = tops.iter().filter_map(|top| self.descend(top, names));
        // A project is often linked to a namespace of its folder's name.
        let named = tops.first().zip(names.split_first());
        let named = named.filter(|(top, (first, _))| defined_name(top).as_ref() == Some(first));
        let named = named.and_then(|(top, (_, rest))| self.descend(top, rest));
        direct.chain(named).min_by_key(|home| {
            (!home.is_file).then(|| (home.names.len(), !self.has_files(&home.path)))
        })
    }

    /// The folders that may be `#` for a file in `folder`, outermost first.
    fn tops<'p>(&self, folder: &'p Path) -> Vec<&'p Path> {
        let mut lineage: Vec<&Path> = lineage(folder).collect();
        if let Some(root) = lineage.iter().position(|folder| self.is_root(folder)) {
            lineage.truncate(root + 1);
        }
        let may_be_top =
            |index: &usize| lineage.get(index + 1).is_none_or(|up| !self.has_files(up));
        let places = (0..lineage.len()).rev().filter(may_be_top);
        places.map(|index| lineage[index]).collect()
    }

    /// The folder that holds every file which can name those in `folder`.
    pub fn project<'p>(&self, folder: &'p Path) -> &'p Path {
        let root = folder.ancestors().find(|above| self.is_root(above));
        root.or_else(|| self.tops(folder).pop()).unwrap_or(folder)
    }

    fn is_root(&self, folder: &Path) -> bool {
        self.roots.iter().any(|root| root == folder)
    }

    /// A `.dyalog` file does not count: build scripts and user commands lie anywhere.
    fn has_files(&self, folder: &Path) -> bool {
        let is_linked = |kind| kind != FileKind::Dyalog;
        let listing = self.listing(folder);
        (listing.values().flatten()).any(|entry| entry.kind.is_some_and(is_linked))
    }

    fn descend(&self, folder: &Path, mut names: &[String]) -> Option<Home> {
        let (mut path, mut is_file) = (folder.to_owned(), false);
        while !is_file
            && let Some((name, rest)) = names.split_first()
            && let Some(entry) = self.listing(&path).get(name)
        {
            let entry = entry.as_ref()?;
            (path, is_file, names) = (entry.path.clone(), entry.kind.is_some(), rest);
        }
        Some(Home {
            path,
            is_file,
            names: names.to_vec(),
        })
    }

    pub fn listing(&self, folder: &Path) -> Rc<Listing> {
        let mut listings = self.listings.borrow_mut();
        let listing = listings.entry(folder.into());
        listing
            .or_insert_with(|| Rc::new(self.read(folder)))
            .clone()
    }

    fn read(&self, folder: &Path) -> Listing {
        let on_disk = folder
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .take(MAX_ENTRIES);
        let on_disk = on_disk.map(|entry| {
            let is_file = entry.file_type().is_ok_and(|kind| kind.is_file());
            (entry.path(), !is_file && entry.path().is_dir())
        });
        let open = self.workspace.open_paths().into_iter();
        let open = open.filter(|path| path.parent() == Some(folder));
        let mut listing = Listing::new();
        for (path, is_folder) in on_disk.chain(open.map(|path| (path, false))) {
            let kind = kind_of(&path);
            if is_folder == kind.is_none()
                && !kind.is_some_and(FileKind::is_statements)
                && let Some(name) = defined_name(&path)
            {
                let entry = Some(Entry { path, kind });
                let known = listing.entry(name).or_insert_with(|| entry.clone());
                if *known != entry {
                    *known = None;
                }
            }
        }
        listing
    }
}

/// The folder and those above it, for as long as each can be a namespace in the next.
fn lineage(folder: &Path) -> impl Iterator<Item = &Path> {
    std::iter::successors(Some(folder), |folder| {
        let is_inner = defined_name(folder).is_some() && !folder.join(CONFIGURATION).exists();
        folder.parent().filter(|_| is_inner)
    })
}

/// The name that a file or folder defines: `Name` for `Name.vec.apla`, or for `Name-01.aplf`,
/// whose octal digits record the letter case.
pub(crate) fn defined_name(path: &Path) -> Option<String> {
    let extensions = match kind_of(path) {
        Some(FileKind::PlainText(_)) => 2,
        Some(_) => 1,
        None => 0,
    };
    let stem = path
        .file_name()?
        .to_str()?
        .rsplitn(extensions + 1, '.')
        .last()?;
    let name = match stem.split_once('-') {
        Some((name, code)) => {
            let is_octal = code.bytes().all(|digit| matches!(digit, b'0'..=b'7'));
            (is_octal && code.len() == name.chars().count().div_ceil(3)).then_some(name)?
        }
        None => stem,
    };
    is_name(name).then(|| name.into())
}

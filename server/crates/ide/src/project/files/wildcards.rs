//! The paths that a pattern such as `src/*.apla` stands for.

use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};
use ignore::WalkBuilder;

const WILDCARDS: [char; 2] = ['*', '?'];

/// The files and folders that match, in the order of their names. `None` if `pattern` has no
/// wildcard, or is itself the name of a file.
///
/// `*` and `?` match within a name, and `**` any number of folders. As in Windows' shells, brackets
/// are ordinary characters. As in a walk of a folder, what is hidden is skipped.
pub fn expand_wildcards(pattern: &Path) -> Option<Vec<PathBuf>> {
    // A prefix such as `\\?\C:` is no name, so its `?` is no wildcard.
    let is_wild = |path: &&Path| {
        (path.file_name()).is_some_and(|name| name.to_string_lossy().contains(WILDCARDS))
    };
    let folder = pattern.ancestors().filter(is_wild).last()?.parent()?;
    if pattern.symlink_metadata().is_ok() {
        return None;
    }
    let names = pattern.strip_prefix(folder).ok()?.iter();
    let globs = Vec::from_iter(names.map(|name| glob_of(&comparable(name.as_ref()))));
    let glob = Pattern::new(&globs.join("/")).ok()?;
    let options = MatchOptions {
        require_literal_separator: true,
        ..MatchOptions::new()
    };

    let start = super::or_current(folder);
    let mut walk = WalkBuilder::new(start);
    walk.standard_filters(false)
        .hidden(true)
        .max_depth((!globs.iter().any(|glob| glob == "**")).then_some(globs.len()))
        .sort_by_file_name(Ord::cmp);
    let matches = walk.build().flatten().filter_map(|entry| {
        let relative = entry.path().strip_prefix(start).ok()?;
        let is_match = entry.depth() > 0 && glob.matches_with(&comparable(relative), options);
        is_match.then(|| folder.join(relative))
    });
    Some(matches.collect())
}

/// Windows matches names in any letter case.
fn comparable(path: &Path) -> String {
    let text = path.to_string_lossy();
    match cfg!(windows) {
        true => text.to_lowercase(),
        false => text.into(),
    }
}

/// One name of the pattern, for the glob crate, which has classes in brackets and refuses `a**`.
fn glob_of(name: &str) -> String {
    let mut glob = String::new();
    for char in name.chars() {
        match char {
            '*' if glob.ends_with('*') && name != "**" => {}
            '[' | ']' => glob.extend(['[', char, ']']),
            _ => glob.push(char),
        }
    }
    glob
}

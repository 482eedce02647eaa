//! Keeps the paths that lead to a moved file or folder true: those of `:Require`, and those in
//! strings.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use aplan_grammar::{Control, FileKind, Keyword, Span, TokenKind, is_name_char, with_stack};
use aplan_grammar::{Group, Part};

use super::{Move, RenameEdit, Renaming};
use crate::project::required::{required_path, without_scheme};
use crate::{Analysis, DiskCase, TextEdit, kind_of};

const SEPARATORS: [char; 2] = ['/', '\\'];

/// The comments that load a file: the interpreter reads the first, and SALT the second.
const REQUIRING_COMMENTS: [&str; 2] = ["⍝!:require", "⍝∇:require"];

/// A text that may hold a path.
enum PathText {
    /// What follows `:Require` or one of its comment forms.
    Required(Span),
    String(Span),
}

impl Renaming<'_> {
    pub(super) fn update_paths(&self, file: &Analysis, moved: &Move) {
        let mut texts = Vec::new();
        find_path_texts(file, file.tree.root(), &mut texts);
        for found in texts {
            let (PathText::Required(span) | PathText::String(span)) = &found;
            let text = file.tree.reader().text(span.clone());
            for (written, new) in spellings(&text, moved) {
                let path = match found {
                    PathText::Required(_) => {
                        required_on_disk(file, &text[..written.end], moved.from.extension())
                    }
                    PathText::String(_) => None,
                };
                let doubt = match path {
                    Some(path) if path == moved.from => None,
                    Some(path) if path.exists() => continue,
                    _ => Some(format!(
                        "The path on {} may lead to `{}`, which moves.",
                        self.place(file, span.start),
                        &text[written.clone()]
                    )),
                };
                let written = span.start + written.start..span.start + written.end;
                let location = self.document.location(file, written);
                let key = (location.path.clone(), location.span.start);
                let edit = RenameEdit {
                    location,
                    text: new,
                    doubt,
                    follows_move: true,
                };
                self.edits.borrow_mut().insert(key, edit);
            }
        }
    }
}

/// The new text of each relative path that `file` requires, and that would lead elsewhere once every
/// path has become what `after` makes of it.
pub(super) fn redirected_paths(file: &Analysis, after: impl Fn(&Path) -> PathBuf) -> Vec<TextEdit> {
    let mut texts = Vec::new();
    find_path_texts(file, file.tree.root(), &mut texts);
    let redirect = |found| {
        let PathText::Required(span) = found else {
            return None;
        };
        let (text, own) = (file.tree.reader().text(span.clone()), file.path.as_deref()?);
        let written = without_scheme(&text).filter(|it| Path::new(it).is_relative())?;
        let target =
            required_on_disk(file, &text, Some("dyalog".as_ref())).filter(|it| it.exists())?;
        let old = pathdiff::diff_paths(&target, own.parent()?)?;
        let mut new = pathdiff::diff_paths(after(&target), after(own).parent()?)?;
        (new != old).then_some(())?;
        if Path::new(written).extension().is_none() {
            new.set_extension("");
        }
        let separator = if written.contains('\\') { "\\" } else { "/" };
        let steps = Vec::from_iter(new.iter().map(OsStr::to_string_lossy));
        let start = span.start + written.as_ptr().addr() - text.as_ptr().addr();
        Some(TextEdit::new(
            start..start + written.len(),
            steps.join(separator),
        ))
    };
    texts.into_iter().filter_map(redirect).collect()
}

fn find_path_texts(file: &Analysis, group: Group, found: &mut Vec<PathText>) {
    let reader = file.tree.reader();
    for item in group.items() {
        for part in item.parts() {
            match (part, part.kind()) {
                (Part::Group(inner), _) => with_stack(|| find_path_texts(file, inner, found)),
                (_, Some(TokenKind::String { .. } | TokenKind::Command)) => {
                    found.push(PathText::String(part.span()));
                }
                _ => {}
            }
        }
        let Some(comment) = item.comment() else {
            continue;
        };
        let text = reader.text(comment.span());
        let is_start = |word: &&str| {
            (text.get(..word.len())).is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        let is_required =
            Control::of(item, &reader).is_some_and(|it| it.keyword == Keyword::Require);
        let start = REQUIRING_COMMENTS.into_iter().find(is_start).map(str::len);
        if let Some(start) = start.or(is_required.then_some(0)) {
            let length = text[start..].find('⍝').unwrap_or(text.len() - start);
            let start = comment.start + start;
            found.push(PathText::Required(start..start + length));
        }
    }
}

/// Each step of a path in `text` that spells the moved name, with its replacement. A name without
/// an extension counts only beside a separator: a folder, or a `.dyalog` file as SALT names it.
fn spellings(text: &str, moved: &Move) -> Vec<(Span, String)> {
    let is_in_step = |char: char| is_name_char(char) || matches!(char, '.' | '-');
    let spelling = |step: &str| {
        let start = step.as_ptr().addr() - text.as_ptr().addr();
        let span = start..start + step.len();
        let is_in_path =
            text[..start].ends_with(SEPARATORS) || text[span.end..].starts_with(SEPARATORS);
        let is_stem = || {
            kind_of(&moved.from) == Some(FileKind::Dyalog)
                && !text[span.end..].starts_with(SEPARATORS)
                && moved.from.file_stem().is_some_and(|stem| stem == step)
        };
        let new = match moved.from.file_name()?.eq_ignore_ascii_case(step) {
            true if is_in_path || step.contains('.') => moved.to.file_name()?,
            false if is_in_path && is_stem() => moved.to.file_stem()?,
            _ => return None,
        };
        Some((span, new.to_string_lossy().into_owned()))
    };
    let steps = text.split(|char| !is_in_step(char));
    steps.filter_map(spelling).collect()
}

/// As [`required_path`], in the letter case that the disk has.
fn required_on_disk(file: &Analysis, written: &str, extension: Option<&OsStr>) -> Option<PathBuf> {
    let path = required_path(file.path.as_deref()?, written, extension)?;
    Some(DiskCase::default().correct(&path))
}

//! Renames a name in every file, and moves a file that is named after it.
//!
//! A rename that would certainly change what the code does is refused. Where aplan cannot tell, the
//! edit carries a *doubt*: a reason for the user to confirm it.

mod callees;
mod declarations;
mod file_moves;
mod file_paths;
mod globals;
mod locals;
mod members;
mod moves;
pub(crate) mod name_prefixes;
mod operands;
mod other_holders;
#[cfg(test)]
mod properties;
pub(crate) mod prose;
pub(crate) mod quoted_code;
mod string_uses;
mod strings;
#[cfg(test)]
mod tests;
mod unresolved;

use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::path::PathBuf;

use aplan_display::visible;
use aplan_grammar::{ContentFlags, Span, TokenKind, is_name};
use aplan_semantics::{Meaning, Mention, Model, Names, Resolution, Symbol};

use crate::limits::MAX_FLAGGED_PLACES;
use crate::{Analysis, Location, other_apl};
pub use file_moves::MoveEdits;

#[derive(Clone, Debug, Default)]
pub struct Rename {
    /// Sorted by file and offset.
    pub edits: Vec<RenameEdit>,
    /// The file or folder to move after the edits are applied.
    pub moved: Option<Move>,
}

#[derive(Clone, Debug)]
pub struct RenameEdit {
    pub location: Location,
    /// The new text. It equals the old text if the edit only flags a place for review.
    pub text: String,
    /// Why the user must confirm this edit, if they must.
    pub doubt: Option<String>,
    /// Whether the edit changes a path to the moved file, and so is wrong if the file stays.
    pub follows_move: bool,
}

/// The renaming of a file or a folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move {
    pub from: PathBuf,
    pub to: PathBuf,
    /// Whether the rename fails without it, because the name comes from the path alone.
    pub is_needed: bool,
}

impl Rename {
    pub fn doubts(&self) -> impl Iterator<Item = &str> {
        self.edits.iter().filter_map(|edit| edit.doubt.as_deref())
    }
}

/// The result of a check. The error refuses the rename, with a message for the user.
type Verdict<T = ()> = Result<T, String>;

impl Analysis {
    /// The name at `offset`, which may be in a string or a sample.
    /// Whether it can be renamed is not checked
    /// yet: a user who meets a refusal instead of a prompt types the new name into the editor.
    pub fn prepare_rename(&self, offset: usize) -> Result<Span, String> {
        let mention = self.names().thorough().mention_at(offset);
        let quoted = || Some(self.name_in_text_at(&self.thorough_model(), offset)?.0);
        (mention.map(|it| it.token.span()).or_else(quoted)).ok_or_else(|| NO_NAME.into())
    }

    /// Renames the name at `offset`. The error is a message for the user.
    pub fn rename(&self, offset: usize, new: &str) -> Result<Rename, String> {
        if !is_name(new) {
            return Err(
                "A name has only letters, digits, _, ∆ and ⍙, and starts with no digit.".into(),
            );
        }
        if let Some(notice) = other_apl::notice(&self.tree) {
            return Err(format!("Nothing is renamed, since {notice}."));
        }
        self.catch_up_with_disk();
        let model = self.thorough_model();
        let mention = model.names.mention_at(offset);
        let span = match &mention {
            Some(mention) => mention.token.span(),
            None => self.name_in_text_at(&model, offset).ok_or(NO_NAME)?.0,
        };
        let name = model.names.text(span.clone());
        let renaming = Renaming::new(self, &name, Some(new));
        let moved = match mention {
            Some(mention) => renaming.of_mention(&model, &mention)?,
            None => renaming.of_name_in_text(&model, offset)?,
        };
        let edits = renaming.edits.into_inner();
        if !edits.contains_key(&(None, span.start)) {
            return Err(format!(
                "Only running the code would tell which `{name}` this is."
            ));
        }
        let edits = edits.into_values().collect();
        Ok(Rename { edits, moved })
    }

    /// The global that a string or a sample names at `offset`.
    fn name_in_text_at(&self, model: &Model, offset: usize) -> Option<(Span, Symbol)> {
        let Some((sample, offset)) = self.code_of_sample_at(offset) else {
            return self.quoted_name_at(model, offset);
        };
        let in_sample = sample.analysis.thorough_model();
        let (mention, meaning) = in_sample.target(offset)?;
        let Meaning::Global(found) = meaning else {
            return None;
        };
        let is_in_project =
            found.is_certain() && self.defined_symbol(model, &found.symbol).is_some();
        is_in_project.then(|| (sample.outer(&mention.token.span()), found.symbol))
    }

    /// An editor may not have reported the latest changes on disk.
    fn catch_up_with_disk(&self) {
        (self.path.iter()).for_each(|path| self.workspace.scan_around(path));
    }
}

const NO_NAME: &str = "There is no name here to rename.";
const TOO_MUCH: &str = "There is too much code here to check that renaming is safe.";

/// A rename in progress, which collects its edits.
struct Renaming<'r> {
    document: &'r Analysis,
    name: &'r str,
    /// `None` if the name stays, as it does when its file only moves to another folder.
    new: Option<&'r str>,
    /// Whether the file that is named after the name is to move with it. It is not if the user is
    /// moving that file already.
    moves_file: bool,
    /// Whether the user is moving the name into another namespace.
    changes_namespace: bool,
    edits: RefCell<Edits>,
}

/// By the file and the offset.
type Edits = BTreeMap<(Option<PathBuf>, usize), RenameEdit>;

/// A file with its name resolution.
#[derive(Clone, Copy)]
pub(crate) struct FileModel<'c, 't> {
    pub file: &'c Analysis,
    pub model: &'c Model<'t>,
}

impl<'t> FileModel<'_, 't> {
    pub fn names(&self) -> &Names<'t> {
        &self.model.names
    }
}

impl<'r> Renaming<'r> {
    fn new(document: &'r Analysis, name: &'r str, new: Option<&'r str>) -> Self {
        Self {
            document,
            name,
            new: new.filter(|new| *new != name),
            moves_file: true,
            changes_namespace: false,
            edits: RefCell::default(),
        }
    }

    /// Starts from the definition of a mention in the document, if that is certain.
    fn of_mention<'t>(&self, model: &Model<'t>, mention: &Mention<'t>) -> Verdict<Option<Move>> {
        let defined = self.document.defined(model, mention);
        match defined.filter(|defined| !defined.name.is_empty() && !defined.is_guess) {
            Some(defined) => {
                let model = defined.file.thorough_model();
                let definition = model.names.mention_at(defined.name.start).ok_or(TOO_MUCH)?;
                self.of(&defined.file, &model, &definition)
            }
            None => self.of(self.document, model, mention),
        }
    }

    /// Starts from what a string or a sample names. The user has thereby confirmed that place.
    fn of_name_in_text(&self, model: &Model, offset: usize) -> Verdict<Option<Move>> {
        let (span, symbol) = (self.document.name_in_text_at(model, offset)).ok_or(NO_NAME)?;
        let defined = self.document.defined_symbol(model, &symbol);
        let file = defined.as_ref().map_or(self.document, |it| &it.file);
        let model = &file.thorough_model();
        let moved = self.rename_global(
            FileModel { file, model },
            None,
            &Resolution::certain(symbol),
        )?;
        self.edits.borrow_mut().remove(&(None, span.start));
        self.rename_at(self.document, span, None);
        Ok(moved)
    }

    fn of<'t>(
        &self,
        file: &Analysis,
        model: &Model<'t>,
        mention: &Mention<'t>,
    ) -> Verdict<Option<Move>> {
        let (code, name) = (FileModel { file, model }, self.name);
        let moved = match model.meaning(mention) {
            Meaning::Local(address) => self.rename_local(code, address).map(|()| None),
            Meaning::Global(found) if !found.is_guess => {
                self.rename_global(code, Some(mention), &found)
            }
            _ => Err(format!(
                "Only running the code would tell which namespace has `{name}`."
            )),
        };
        if model.names.gave_up() {
            Err(TOO_MUCH.into())
        } else {
            moved
        }
    }

    /// Renames the word at `span`, which is a mention of the name or the same word in a string.
    fn rename_at(&self, file: &Analysis, span: Span, doubt: Option<String>) {
        let text = match self.new {
            Some(new) if may_join_number(file, span.start, new) => format!(" {new}"),
            new => new.unwrap_or(self.name).into(),
        };
        let location = self.document.location(file, span);
        let mut edits = self.edits.borrow_mut();
        let edit = edits
            .entry((location.path.clone(), location.span.start))
            .or_insert(RenameEdit {
                location,
                text: String::new(),
                doubt: None,
                follows_move: false,
            });
        if !edit.follows_move {
            edit.text = text;
            edit.doubt = edit.doubt.take().or(doubt);
        }
    }

    /// Whether the word at `offset` is among the edits so far.
    fn has_edit_at(&self, file: &Analysis, offset: usize) -> bool {
        let location = self.document.location(file, offset..offset);
        self.edits.borrow().contains_key(&(location.path, offset))
    }

    /// Flags `span` for the user to review, without changing it.
    fn flag(&self, file: &Analysis, span: Span, doubt: String) {
        let location = self.document.location(file, span.clone());
        let mut edits = self.edits.borrow_mut();
        let flags = edits
            .values()
            .filter(|edit| !edit.follows_move && edit.text.trim() != self.new.unwrap_or(self.name));
        let doubt = match flags.count().cmp(&MAX_FLAGGED_PLACES) {
            Ordering::Less => doubt,
            Ordering::Equal => format!("{doubt} Further places like this are not listed."),
            Ordering::Greater => return,
        };
        let edit = edits
            .entry((location.path.clone(), span.start))
            .or_insert(RenameEdit {
                location,
                text: file.tree.reader().text(span).into(),
                doubt: None,
                follows_move: false,
            });
        edit.doubt.get_or_insert(doubt);
    }

    fn place(&self, file: &Analysis, offset: usize) -> String {
        place(self.document, file, offset)
    }

    fn check_syntax(&self, file: &Analysis, scope: Span) -> Verdict {
        let mut statements = file.tree.root().items_in(scope);
        let Some(broken) =
            statements.find(|item| item.content_flags().any(ContentFlags::PARSE_ERROR))
        else {
            return Ok(());
        };
        let mut errors = file
            .tree
            .parse_errors(100)
            .into_iter()
            .map(|error| error.span.start);
        let start = errors.find(|start| *start >= broken.extent().start);
        let (place, name) = (
            self.place(file, start.unwrap_or(broken.span().start)),
            self.name,
        );
        Err(format!(
            "Mend the syntax error on {place} first: it may hide a use of `{name}`."
        ))
    }
}

/// Describes `offset` for a message: `line 3`, or `line 3 of Log.aplf` outside the `document`.
fn place(document: &Analysis, file: &Analysis, offset: usize) -> String {
    let Location { path, text, span } = document.location(file, offset..offset);
    let other = path.as_deref().and_then(|path| path.file_name());
    let of = other.map(|name| format!(" of {}", visible(&name.to_string_lossy())));
    let line = text.byte_to_line(span.start) + 1;
    format!("line {line}{}", of.unwrap_or_default())
}

/// Whether `name`, written at `offset`, could be read as the exponent or the imaginary part of a
/// number just before it. Renaming `x` to `e3` must turn `1x` into `1 e3`.
fn may_join_number(file: &Analysis, offset: usize, name: &str) -> bool {
    let follows_number = |before: usize| {
        let token = file.tree.token_at(before).filter(|it| it.end == offset);
        matches!(token.map(|it| it.kind), Some(TokenKind::Numbers { .. }))
            || file.tree.text().byte(before).is_ascii_digit()
    };
    name.starts_with(['e', 'E', 'j', 'J']) && offset.checked_sub(1).is_some_and(follows_number)
}

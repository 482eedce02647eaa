//! The files that `:Require` loads before a script.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use aplan_grammar::{Control, Item, Keyword};
use aplan_semantics::project::constants::Reached;
use aplan_semantics::{Base, Declared, FileSummary, Meaning, Mention, Model, Usage};

use crate::{Analysis, normal};

impl Analysis {
    /// The file of the project that the `:Require` statement `item` names.
    pub(super) fn required_file<'t>(
        &self,
        model: &Model<'t>,
        item: Item,
    ) -> Option<&'t FileSummary> {
        let reader = self.tree.reader();
        Control::of(item, &reader).filter(|control| control.keyword == Keyword::Require)?;
        // The lexer reads the path as a comment, since it is no APL.
        let text = reader.text(item.comment()?.span());
        let path = required_path(&model.file.info.path, text.split('⍝').next()?, None)?;
        let file = model.resolver.project.file(&path)?;
        let defines_only = !file.info.is_standalone
            || file
                .declared()
                .all(|it| it.kind().is_code() || it.kind().is_space() || it.is_in_script());
        defines_only.then_some(file)
    }

    /// The definition in a required file that `mention` stands for. Such a file is fixed beside the
    /// one that requires it, in whichever folder it is stored.
    pub(super) fn reached_by_require<'t>(
        &self,
        model: &Model<'t>,
        mention: &Mention<'t>,
    ) -> Option<Reached<'t>> {
        let statements = self.tree.root().entries();
        let mut files = statements
            .map_while(|item| self.required_file(model, item))
            .peekable();
        files.peek()?;
        let depth = model.names.script_at(mention.token.start).names.len();
        let is_beside = match mention.path.base {
            Base::Scope => depth == 0 || depth == 1 && mention.usage == Usage::Inherited,
            Base::Up(levels) => levels == depth,
            base => base == Base::Root,
        };
        let is_unresolved =
            matches!(model.meaning(mention), Meaning::Global(it) if !it.is_certain());
        (is_beside && is_unresolved && mention.path.names.len() == 1).then_some(())?;
        let name = model.names.text(mention.token.span());
        let is_it = |found: &Declared| found.name() == name && !found.is_in_script();
        let symbol = files
            .find_map(|file| file.declared().find(is_it))?
            .symbol()?;
        Some(Reached {
            here: model.space_at(mention.token.start)?,
            ..Reached::plainly(symbol.clone(), &symbol.holder()?)
        })
    }
}

/// The path in what follows `:Require`. SALT writes `=` for the folder of the requiring file.
pub(crate) fn without_scheme(written: &str) -> Option<&str> {
    let written = written.trim().trim_matches(['"', '\'']);
    match written.split_once("://") {
        Some((scheme, path)) => scheme.eq_ignore_ascii_case("file").then_some(path),
        None => Some(written.strip_prefix('=')?.trim_start_matches(['/', '\\'])),
    }
}

/// Where a required path leads. A relative one starts in the folder of `file`, and one without an
/// extension gets `extension`.
pub(crate) fn required_path(
    file: &Path,
    written: &str,
    extension: Option<&OsStr>,
) -> Option<PathBuf> {
    let written = without_scheme(written)?;
    let mut path = normal(&file.parent()?.join(written.replace('\\', "/")));
    if let (None, Some(extension)) = (Path::new(written).extension(), extension) {
        path.set_extension(extension);
    }
    Some(path)
}

//! The files that `:Require` loads before a script.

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
        let (scheme, written) = text.split('⍝').next()?.trim().split_once("://")?;
        let folder = model.file.info.path.parent()?;
        let path = normal(&folder.join(written.replace('\\', "/")));
        let file = model.resolver.project.file(&path)?;
        let defines_only = !file.info.is_standalone
            || file
                .declared()
                .all(|it| it.kind().is_code() || it.kind().is_space() || it.is_in_script());
        (scheme.eq_ignore_ascii_case("file") && defines_only).then_some(file)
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

//! Renames a global name, or a member of one, in every file that contains the word.

use std::sync::Arc;

use aplan_semantics::{
    Address, FileInfo, FileSummary, Meaning, Mention, NameKind, Owner, Resolution, Sought, Symbol,
    Usage,
};

use super::name_prefixes::SHORTEST_PREFIX;
use super::unresolved::{are_related, is_ruled_out, may_refer_to};
use super::{FileModel, Move, Renaming, TOO_MUCH, Verdict};
use crate::Analysis;

/// The symbol that is renamed.
pub(super) struct Global<'g> {
    pub symbol: &'g Symbol,
    pub holder: Symbol,
    /// Whether its holder is a folder or a script.
    pub is_in_space: bool,
    /// Whether it is a constructor, a destructor or an accessor, which no code calls by its name.
    pub is_implicit: bool,
}

impl Renaming<'_> {
    pub(super) fn rename_global<'t>(
        &self,
        code: FileModel<'_, 't>,
        mention: Option<&Mention<'t>>,
        found: &Resolution,
    ) -> Verdict<Option<Move>> {
        let (resolver, name) = (&code.model.resolver, self.name);
        let address = mention.and_then(|mention| code.names().address(mention));
        let is_here = address
            .as_ref()
            .is_some_and(|address| !code.names().definitions(address).is_empty());
        let holder = found
            .symbol
            .holder()
            .filter(|_| found.is_defined || is_here);
        let holder = holder.ok_or_else(|| format!("`{name}` is not defined in this project."))?;
        let global = Global {
            symbol: &found.symbol,
            is_in_space: resolver.is_space(&holder),
            holder: resolver.shared_if_folder(&holder),
            is_implicit: resolver.is_called_implicitly(&found.symbol),
        };
        let moved = match self.moves_file {
            true => self.move_of(code, global.symbol)?,
            false => None,
        };
        if let Some(new) = self.new.filter(|new| {
            resolver
                .member(&global.holder, new)
                .is_some_and(|taken| !taken.is_standalone())
        }) {
            return Err(format!("`{new}` is already defined beside `{name}`."));
        }
        if let Some(address) =
            address.filter(|_| !global.is_in_space && !code.file.tree.kind().is_data())
        {
            self.check_member(code, &address, code.names().whole())?;
        }
        for file in self.files_with_words(code, moved.as_ref()) {
            let model = file.thorough_model();
            let other = FileModel {
                file: &file,
                model: &model,
            };
            moved
                .iter()
                .for_each(|moved| self.update_paths(&file, moved));
            match model.file.info.folder.can_see(global.symbol) {
                true => self.rename_in(other, &global)?,
                false => self.rename_in_other_project(other, &global)?,
            }
            if model.names.gave_up() {
                return Err(TOO_MUCH.into());
            }
        }
        if !global.is_in_space {
            self.doubt_whole_array(code, &global.holder);
        }
        self.check_operator_locals(code, &global.holder)?;
        if let Some(mention) = mention
            && (resolver.folder(global.symbol)).is_some_and(|it| !resolver.is_in_linked_folder(it))
        {
            let doubt = format!(
                "The folder `{name}` may be loaded by itself, with its path and its name written elsewhere."
            );
            self.rename_at(code.file, mention.token.span(), Some(doubt));
        }
        Ok(moved)
    }

    /// The files that contain the old name, its start in quotes, the new name, or the moved file's
    /// name.
    fn files_with_words(
        &self,
        code: FileModel,
        moved: Option<&Move>,
    ) -> impl Iterator<Item = Analysis> {
        let prefix = String::from_iter(self.name.chars().take(SHORTEST_PREFIX));
        let wanted = [self.name.to_owned(), format!("'{prefix}")]
            .into_iter()
            .chain(self.new.map(Into::into));
        let moved_name = moved.and_then(|moved| moved.from.file_stem()?.to_str());
        files_with(code, wanted.collect(), Vec::from_iter(moved_name))
    }

    fn rename_in(&self, code: FileModel, global: &Global) -> Verdict {
        let (names, model) = (code.names(), code.model);
        let mut is_changed = false;
        for mention in names.mentions(names.whole(), Sought::Named(self.name), usize::MAX) {
            match model.meaning(&mention) {
                Meaning::Global(found) if found.symbol == *global.symbol => {
                    if found.is_guess && is_ruled_out(code, &mention, global) {
                        continue;
                    }
                    self.rename_mention(code, &mention, &found)?;
                    is_changed = true;
                }
                meaning if may_refer_to(code, &mention, &meaning, global) => {
                    self.doubt_unknown_holder(code.file, &mention)
                }
                _ => {}
            }
        }
        let taken = self
            .new
            .map(|new| names.mentions(names.whole(), Sought::Named(new), usize::MAX));
        if let Some(clash) = taken
            .iter()
            .flatten()
            .find(|it| would_be_captured(code, it, global, is_changed))
        {
            return Err(self.already_used(code.file, clash));
        }
        let is_own_file = || {
            (model.resolver.declarations(global.symbol))
                .any(|it| it.unit.file.path == model.file.info.path)
        };
        if (global.is_in_space || !code.file.tree.kind().is_data())
            && (!global.is_implicit || is_own_file())
        {
            self.rename_in_strings(code, global.symbol, &global.holder);
        }
        self.rename_in_declarations(code, global.symbol);
        self.rename_in_samples(code.file, global);
        Ok(())
    }

    fn rename_in_samples(&self, file: &Analysis, global: &Global) {
        for sample in file.samples_with(self.name, &file.tree.root().span()) {
            let (file, model) = (&sample.analysis, &sample.analysis.thorough_model());
            for mention in
                (model.names).mentions(sample.code.clone(), Sought::Named(self.name), usize::MAX)
            {
                match model.meaning(&mention) {
                    Meaning::Global(found) if found.symbol == *global.symbol && !found.is_guess => {
                        self.rename_at(file, mention.token.span(), None);
                    }
                    meaning
                        if may_refer_to(FileModel { file, model }, &mention, &meaning, global) =>
                    {
                        self.doubt_unknown_holder(file, &mention);
                    }
                    _ => {}
                }
            }
        }
    }

    /// Another project under the open folder has names of its own. It can reach this one only by
    /// `##`, or by a path from `#` or `⎕SE` that it does not define itself.
    fn rename_in_other_project(&self, code: FileModel, global: &Global) -> Verdict {
        let names = code.names();
        for mention in names.mentions(names.whole(), Sought::Named(self.name), usize::MAX) {
            match code.model.meaning(&mention) {
                Meaning::Global(found) if found.symbol == *global.symbol => {
                    self.rename_mention(code, &mention, &found)?;
                }
                Meaning::Global(found)
                    if !found.is_defined && found.symbol.is_outside_folders() =>
                {
                    self.doubt_unknown_holder(code.file, &mention);
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn rename_mention<'t>(
        &self,
        code: FileModel<'_, 't>,
        mention: &Mention<'t>,
        found: &Resolution,
    ) -> Verdict {
        let (FileModel { file, model }, name) = (code, self.name);
        let (offset, function) = (mention.token.start, model.names.outermost_function(mention));
        self.check_syntax(file, function.clone().unwrap_or(mention.token.span()))?;
        let (place, is_declaration) = (
            self.place(file, offset),
            matches!(mention.usage, Usage::Declared(_)),
        );
        // `⎕THIS.x` sees a local `x` too.
        let is_in_own_space =
            model.names.address(mention).map(|it| it.parent()) == model.names.space_of(mention);
        if let Some(new) = self.new.filter(|_| is_in_own_space) {
            let taken =
                function.map(|span| model.names.mentions(span, Sought::Named(new), usize::MAX));
            if let Some(clash) = taken.iter().flatten().find(|other| other.is_bare()) {
                return Err(self.already_used(file, clash));
            }
            let binders = model
                .file
                .unit_at(offset)
                .and_then(|unit| model.resolver.binders(unit, new));
            if !is_declaration && binders.is_some_and(|all| !all.is_empty()) {
                return Err(format!(
                    "A function that leads to {place} has a local `{new}`, which would hide this one."
                ));
            }
        }
        if found.is_guess {
            self.doubt_unknown_holder(file, mention);
            return Ok(());
        }
        let doubt = if !is_declaration && !model.binders(mention).is_some_and(|all| all.is_empty())
        {
            Some(format!(
                "`{name}` on {place} may be a caller's local, because scope is dynamic."
            ))
        } else if mention.is_bare()
            && mention.dfns().nth(1).is_some()
            && model.names.is_early(mention)
        {
            Some(format!(
                "`{name}` on {place} is read before its dfn assigns it, so it may be another."
            ))
        } else {
            None
        };
        self.rename_at(file, mention.token.span(), doubt);
        Ok(())
    }

    /// Flags each use, in other files, of the whole array that has the member: code such as `⎕JSON`
    /// sees the names of members.
    fn doubt_whole_array(&self, code: FileModel, holder: &Symbol) {
        let resolver = &code.model.resolver;
        let homes = resolver.homes(holder);
        let Some(array) = homes
            .iter()
            .find(|home| home.declared.kind() == NameKind::Array)
        else {
            return;
        };
        let holders = holder.self_and_holders();
        for holder in holders.take(array.address.names.len()) {
            for unit in resolver
                .users(&holder)
                .filter(|unit| *unit.file.path != *code.model.file.info.path)
            {
                let Some(file) = code.file.neighbour(&unit.file.path) else {
                    continue;
                };
                let model = file.thorough_model();
                let mentions = model.names.mentions(
                    model.names.whole(),
                    Sought::Named(holder.name()),
                    usize::MAX,
                );
                let is_whole =
                    |mention: &&Mention<'_>| mention.usage == Usage::Read && !mention.is_qualifier;
                for mention in mentions.iter().filter(is_whole) {
                    if model.meaning(mention).symbol() == Some(&holder)
                        && !super::members::is_aliased(&model.names, mention)
                    {
                        self.flag(&file, mention.token.span(), self.handed_on(&file, mention));
                    }
                }
            }
        }
    }
}

/// The file of `code`, and the others that contain one of `words`, or one of `file_names` in any
/// letter case. The index omits comments and most strings, so the texts themselves are searched.
pub(super) fn files_with<'c>(
    code: FileModel<'c, '_>,
    words: Vec<String>,
    file_names: Vec<&str>,
) -> impl Iterator<Item = Analysis> + use<'c> {
    let (own, own_path) = (code.file, &code.file.snapshot().file.info.path);
    let file_names = Vec::from_iter(file_names.into_iter().map(str::to_ascii_lowercase));
    let is_wanted = move |mut text: String| {
        words.iter().any(|word| text.contains(word)) || {
            text.make_ascii_lowercase();
            file_names.iter().any(|name| text.contains(name))
        }
    };
    let has_word = move |file: &&Arc<FileSummary>| {
        let FileInfo { path, kind, .. } = &*file.info;
        let limit = FileSummary::bytes_read(*kind) as u64;
        let is_large_data = || kind.is_data() && path.metadata().is_ok_and(|it| it.len() > limit);
        let text = || Some(String::from(own.workspace.source(path)?.text()));
        path == own_path || !is_large_data() && text().is_some_and(&is_wanted)
    };
    let files = own.snapshot().project.files();
    (files.take_while(|_| !own.is_cancelled()).filter(has_word))
        .filter_map(|file| own.neighbour(&file.info.path))
}

/// Whether an existing mention of the new name would come to refer to `global` or, in a file that
/// `mentions_global`, would hide it.
fn would_be_captured<'t>(
    code: FileModel<'_, 't>,
    mention: &Mention<'t>,
    global: &Global,
    mentions_global: bool,
) -> bool {
    let (model, resolver) = (code.model, &code.model.resolver);
    // `#.New` is looked up first in the folders that may be `#`.
    let is_in_root = |address: Address| {
        let root = Address {
            owner: Owner::Root,
            names: Vec::new(),
        };
        matches!(address.owner, Owner::Root | Owner::Session)
            && address.names.len() == 1
            && (model.spaces(&root, mention.token.start)).contains(&global.holder)
    };
    match model.meaning(mention).symbol() {
        _ if model.names.address(mention).is_some_and(is_in_root) => true,
        Some(symbol)
            if symbol.is_standalone() && model.file.info.is_standalone && !mentions_global =>
        {
            false
        }
        // The folder may be `#`.
        Some(symbol)
            if symbol.is_outside_folders() && resolver.folder(&global.holder).is_some() =>
        {
            true
        }
        _ => (model.holder(mention))
            .is_some_and(|holder| are_related(resolver, &holder, &global.holder)),
    }
}

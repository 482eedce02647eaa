//! Renames a local name, or a member of one.

use aplan_grammar::Span;
use aplan_semantics::{Address, Base, Mention, Owner, Sought, Usage};

use super::callees::space_at;
use super::{FileModel, Renaming, Verdict};

impl Renaming<'_> {
    pub(super) fn rename_local(&self, code: FileModel, address: Address) -> Verdict {
        let (names, name) = (code.names(), self.name);
        let uses = names.uses(&address, names.extent(&address));
        let function = uses
            .first()
            .and_then(|first| names.outermost_function(first));
        let is_in_function = matches!(address.owner, Owner::Function(_));
        let scope = function.filter(|_| is_in_function).unwrap_or(names.whole());
        self.check_syntax(code.file, scope.clone())?;
        if names.definitions(&address).is_empty() {
            return Err(format!("`{name}` is not defined in this project."));
        }
        for mention in &uses {
            self.rename_at(code.file, mention.token.span(), None);
        }
        if !address.is_local() {
            self.doubt_other_members(code, &address, &scope);
            self.doubt_attributes(code.file, &scope);
            return self.check_member(code, &address, scope);
        }
        self.doubt_namesakes(code, &address, &scope);
        if let Some(new) = self.new {
            let taken = names.mentions(names.extent(&address), Sought::Named(new), usize::MAX);
            if let Some(clash) = taken.iter().find(|mention| mention.is_bare()) {
                return Err(self.already_used(code.file, clash));
            }
        }
        let watched = Vec::from_iter([name].into_iter().chain(self.new));
        self.check_callees(code, scope.clone(), &watched, &watched)?;
        self.doubt_attributes(code.file, &scope);
        self.check_operands(code, &scope, &watched)?;
        let space = space_at(code, scope.start);
        space.map_or(Ok(()), |space| self.check_operator_locals(code, &space))
    }

    pub(super) fn already_used(&self, file: &crate::Analysis, clash: &Mention) -> String {
        let (new, place) = (
            self.new.unwrap_or_default(),
            self.place(file, clash.token.start),
        );
        format!("`{new}` is already used on {place}.")
    }

    /// Flags the mentions that may or may not be this local, depending on how the code runs.
    fn doubt_namesakes<'t>(&self, code: FileModel<'_, 't>, address: &Address, scope: &Span) {
        let (names, name) = (code.names(), self.name);
        let mentions = names.mentions(scope.clone(), Sought::Named(name), usize::MAX);
        let is_other = |mention: &Mention<'t>| names.address(mention).as_ref() != Some(address);
        let is_reused = mentions
            .iter()
            .any(|mention| mention.is_bare() && is_other(mention))
            || code
                .model
                .global_named(name, scope.start)
                .is_none_or(|global| global.is_defined);
        let is_function = (mentions.iter().find(|mention| !is_other(mention)))
            .and_then(|own| code.file.defined(code.model, own))
            .is_some_and(|defined| defined.kind().is_code());
        for mention in mentions
            .iter()
            .filter(|mention| mention.usage != Usage::Key)
        {
            let is_in_dfn = mention.dfns().next().is_some();
            let doubt = match mention.is_bare() {
                true if is_reused && names.is_early(mention) => {
                    "is read before its dfn assigns it, so it may be another"
                }
                true if mention.usage == Usage::Stranded && is_in_dfn && !is_function => {
                    "may be assigned or applied, which decides whose it is"
                }
                false
                    if is_function && is_other(mention) && may_be_inner_product(code, mention) =>
                {
                    "may be a member or the right side of an inner product"
                }
                _ => continue,
            };
            let doubt = format!(
                "`{name}` on {} {doubt}.",
                self.place(code.file, mention.token.start)
            );
            match is_other(mention) && mention.is_bare() {
                true => self.flag(code.file, mention.token.span(), doubt),
                false => self.rename_at(code.file, mention.token.span(), Some(doubt)),
            }
        }
    }

    fn doubt_other_members(&self, code: FileModel, address: &Address, scope: &Span) {
        for mention in
            code.names()
                .mentions(scope.clone(), Sought::Named(address.name()), usize::MAX)
        {
            if code.names().address(&mention).is_none() {
                self.doubt_unknown_holder(code.file, &mention);
            }
        }
    }

    pub(super) fn doubt_unknown_holder(&self, file: &crate::Analysis, mention: &Mention) {
        let (name, place) = (self.name, self.place(file, mention.token.start));
        let doubt =
            format!("Only running the code would tell whether `{name}` on {place} is this one.");
        self.rename_at(file, mention.token.span(), Some(doubt));
    }
}

/// Whether the dot before `mention` may be the operator, as in `f.g`. It is not in `##.g`, nor where
/// the path leads to a definition.
fn may_be_inner_product<'t>(code: FileModel<'_, 't>, mention: &Mention<'t>) -> bool {
    let defined = || code.file.defined(code.model, mention);
    matches!(mention.path.base, Base::Scope | Base::Unknown)
        && defined().is_none_or(|it| it.is_guess)
}

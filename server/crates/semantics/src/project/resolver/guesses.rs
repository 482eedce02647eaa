//! Guesses what a name stands for where only running the code would tell its namespace.

use super::{Origin, sort_by_nearness};
use crate::project::keys::Key;
use crate::{Declared, NameKind, Resolver, Strength, Symbol};

impl Resolver<'_> {
    /// The function `name` of the code's own namespace: the best guess after `⎕CS` or in `:With`.
    pub(super) fn own_function(&self, origin: Origin, name: &str) -> Option<Symbol> {
        let space = Symbol::new(origin.file.space(origin.scripts));
        let is_code = |found: Declared| found.kind().is_code();
        (self.member(&space, name)).filter(|symbol| {
            self.direct_declarations(symbol, Strength::Defined)
                .any(is_code)
        })
    }

    /// Guesses a member of an unknown namespace: the public method `name`, if only one class has
    /// it, or most classes that have it inherit from one.
    pub(super) fn only_method(&self, origin: Origin, name: &str) -> Option<Symbol> {
        self.project.has(Key::PublicMethod(name)).then_some(())?;
        let question = ("method", &origin.file.folder.namespace, name);
        (self.project).memoised(question, || self.search_only_method(origin, name))
    }

    fn search_only_method(&self, origin: Origin, name: &str) -> Option<Symbol> {
        let methods = (self.declared_in_project(origin, name))
            .filter(|found| found.kind() == NameKind::Function && found.modifiers().is_public);
        let mut methods = Vec::from_iter(methods.filter_map(Declared::symbol));
        sort_by_nearness(&mut methods, origin);
        let classes = Vec::from_iter(methods.iter().filter_map(Symbol::holder));
        // A project may hold several copies of one class, so names are compared.
        let is_base_of_most = |base: &Symbol| {
            let inherits = |class: &&Symbol| {
                class.name() == base.name()
                    || self
                        .ancestry(class)
                        .iter()
                        .any(|it| it.name() == base.name())
            };
            2 * classes.iter().filter(inherits).count() > classes.len()
        };
        let mut distinct = classes
            .iter()
            .enumerate()
            .filter(|(index, class)| classes[..*index].iter().all(|it| it.name() != class.name()));
        let index = distinct.find(|(_, class)| is_base_of_most(class))?.0;
        Some(methods.swap_remove(index))
    }
}

//! The signatures that the project's index gives to global names.

use aplan_grammar::{Class, is_code};

use super::signature::{Signature, agreed};
use crate::limits::MAX_COMPARED_DEFINITIONS;
use crate::project::resolver::Origin;
use crate::summary::path::{GlobalPath, Spelling};
use crate::{Address, Declared, FileInfo, Resolver, Strength, Symbol};

impl Declared<'_> {
    /// Whether it is assigned just another name or path, as in `f←##.g`.
    pub fn is_alias(self) -> bool {
        self.declaration.alias.is_some()
    }
}

impl Resolver<'_> {
    /// The signature of `address`, as it is written in `script` of `file`. `None` unless it certainly
    /// leads to something.
    pub fn signature_at(
        &self,
        file: &FileInfo,
        script: &Address,
        address: &Address,
    ) -> Option<Signature> {
        let [scripts, path] = [script, address].map(|it| GlobalPath::of(it, Spelling::Dotted));
        let found = self.follow(
            Origin {
                file,
                scripts: &scripts?.names,
            },
            &path?,
        )?;
        found.is_certain().then(|| self.signature_of(&found.symbol))
    }

    /// The signature that the project's index gives `symbol`.
    pub fn signature_of(&self, symbol: &Symbol) -> Signature {
        let of_declarations = |symbol: &Symbol| {
            let all = Vec::from_iter(self.declarations(symbol).take(MAX_COMPARED_DEFINITIONS));
            // A function that has a file is not replaced by an assignment of the same name.
            let is_function =
                |it: &&Declared| it.strength() == Strength::Defined && it.kind().is_code();
            let has_function = all.iter().any(|it| is_function(&it));
            let deciding = all.iter().filter(|it| !has_function || is_function(it));
            match all.is_empty() && self.is_space(symbol) {
                true => Signature::of_class(Some(Class::Array)),
                false => agreed(deciding.map(|it| it.signature())),
            }
        };
        let own = of_declarations(symbol);
        match own.class.is_none().then(|| self.referent(symbol)) {
            Some((target, false)) if target != *symbol => match of_declarations(&target) {
                function if is_code(function.class) => function,
                array => Signature::of_class(array.class),
            },
            _ => own,
        }
    }
}

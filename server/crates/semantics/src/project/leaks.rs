//! Decides whether a global that a tradfn assigns was meant to be local.

use super::keys::Key;
use super::problems::Checker;
use super::resolver::MAX_CANDIDATES;
use crate::summary::path::Spelling;
use crate::summary::unit::{Access, Use};
use crate::{Declared, Strength, Symbol, Unit};

/// A function that assigns this many globals without reading them is a list of definitions.
const MIN_DEFINITIONS: usize = 8;

/// A way to spell a name that, by convention, marks it as global.
#[derive(PartialEq, Eq)]
enum GlobalStyle {
    /// `MAX_SIZE`
    Capitals,
    /// `_size` or `∆size`
    Prefix(char),
}

impl GlobalStyle {
    fn of(name: &str) -> Option<Self> {
        let (first, length) = (name.chars().next()?, name.chars().count());
        match first {
            '_' | '∆' | '⍙' => (length > 1).then_some(Self::Prefix(first)),
            _ => (length > 2 && !name.contains(char::is_lowercase)).then_some(Self::Capitals),
        }
    }
}

/// Whether the global is probably meant for code outside the project, such as a library's user.
fn looks_deliberate(unit: &Unit, global: &Use) -> bool {
    let name = global.path.name();
    let style = GlobalStyle::of(name);
    let is_only_set = |found: &&Use| {
        found.path.spelling == Spelling::Bare && found.first == Access::Assigned && !found.is_read
    };
    let mut only_set = unit.facts.uses.iter().filter(is_only_set);
    match global.is_read {
        // One constant among others may serve to compute the next.
        true => style.is_some() && only_set.any(|it| GlobalStyle::of(it.path.name()) == style),
        false => {
            global.first != Access::Assigned
                || style.is_some()
                || name.starts_with(char::is_uppercase)
                || only_set.count() >= MIN_DEFINITIONS
        }
    }
}

/// The name of the function that `unit` is.
fn own_names(unit: &Unit) -> impl Iterator<Item = &str> {
    let defined = unit
        .declared()
        .filter(|it| it.strength() == Strength::Defined);
    defined.map(Declared::name)
}

impl<'p> Checker<'_, 'p> {
    /// Whether nothing but a missing local explains an assignment to a global.
    pub fn leaks(&self, unit: &'p Unit, global: &Use, symbol: &Symbol) -> bool {
        self.is_unneeded(unit, global, symbol) && !self.is_captured(unit, global)
    }

    /// Whether no code needs the global after `unit` returns, apart from dfns that `unit` defines.
    fn is_unneeded(&self, unit: &'p Unit, global: &Use, symbol: &Symbol) -> bool {
        let (resolver, name) = (self.resolver, symbol.name());
        let is_spelt = |found: &&Use| found.path.spells(&symbol.path, &unit.file.folder);
        let mut lasting = unit.facts.lifetimes.iter().flat_map(|it| &it.lasting);
        global.first != Access::Read
            && !lasting.any(|lasting| **lasting == *name)
            && !looks_deliberate(unit, global)
            && self.admit_suspect()
            && unit.facts.uses.iter().filter(is_spelt).eq([global])
            && (resolver
                .direct_declarations(symbol, Strength::Defined)
                .next())
            .is_none()
            && !self.may_be_function(global)
            && !self.is_used_elsewhere(unit, global, symbol)
            && !self.is_shared_through_include(unit, name)
            && !self.is_local_of_indirect_caller(unit, name)
            && (resolver.binders(unit, name)).is_some_and(|binders| binders.is_empty())
    }

    /// Whether a dfn that is still needed after `unit` returns reads the global, by itself or
    /// through other dfns.
    fn is_captured(&self, unit: &'p Unit, global: &Use) -> bool {
        let captures = (unit.facts.lifetimes.as_ref()).map_or(&[][..], |it| &it.captures);
        let (mut names, mut next) = (vec![global.path.name()], 0);
        while let Some(&name) = names.get(next) {
            for capture in captures.iter().filter(|capture| *capture.name == *name) {
                if !names.contains(&&*capture.function) {
                    names.push(&capture.function);
                }
            }
            next += 1;
        }
        let is_reader = |found: &&Use| {
            found.path.spelling == Spelling::Bare && names[1..].contains(&found.path.name())
        };
        unit.facts.uses.iter().filter(is_reader).any(|function| {
            let found = self.resolver.resolve(unit.origin(), &function.path);
            found.is_none_or(|found| !self.is_unneeded(unit, function, &found.symbol))
        })
    }

    /// Whether the name is a local of a function that has the name of `unit` in a string, as it
    /// would for a callback or a trap.
    fn is_local_of_indirect_caller(&self, unit: &Unit, name: &str) -> bool {
        let space = unit.space();
        let quotes_unit = |caller: &Unit| {
            own_names(unit).any(|function| caller.has(Key::Quotes(&space, function)))
        };
        let localisers = self.resolver.project.units(Key::Localises(&space, name));
        localisers.take(MAX_CANDIDATES).any(quotes_unit)
    }

    /// Whether the name may be the function in `Log text←1`.
    fn may_be_function(&self, global: &Use) -> bool {
        let name = global.path.name();
        let namesakes = self
            .resolver
            .project
            .declared(Key::DeclaresName(name), name);
        global.first == Access::Stranded
            && (namesakes.take(MAX_CANDIDATES)).any(|found| found.kind().is_code())
    }

    /// Whether code that `:Include` joins with `unit` uses the name, or has it as a local and calls
    /// `unit`.
    fn is_shared_through_include(&self, unit: &Unit, name: &str) -> bool {
        let (project, space) = (self.resolver.project, unit.space());
        let calls_unit =
            |caller: &Unit| own_names(unit).any(|function| caller.has(Key::Mentions(function)));
        let has_binder = |other: &Symbol| {
            let localisers = project.units(Key::Localises(&other.path, name));
            localisers.take(MAX_CANDIDATES).any(calls_unit)
        };
        self.is_used_through_include(&space, name)
            || (self.resolver.sharing_names_with(&Symbol::new(space)).iter()).any(has_binder)
    }

    fn is_used_elsewhere(&self, unit: &Unit, global: &Use, symbol: &Symbol) -> bool {
        let (project, name, space) = (self.resolver.project, symbol.name(), unit.space());
        // A name that other functions localise is a common word. It then counts as shared only if
        // another function reads it before assigning it.
        let is_common = global.is_read && self.has(Key::Localises(&space, name));
        let shares = |other: &Unit, found: &Use| match found.path.spelling {
            _ if found.path.name() != name => false,
            Spelling::Bare if is_common && found.first != Access::Read && found.is_read => false,
            // Assigning a name that is never read here is pointless, so assume that any path ending
            // in that name refers to it.
            Spelling::Dotted if !global.is_read => true,
            _ => self.resolver.leads_to(other, found, symbol),
        };
        let [spelling, naming] = [Key::Uses(&symbol.path), Key::Mentions(name)]
            .map(|key| project.units(key).take(4 * MAX_CANDIDATES));
        let mut others = spelling.chain(naming).filter(|other| !other.is(unit));
        let quotes = Key::Quotes(if global.is_read { &space } else { "" }, name);
        let is_quoted = if is_common {
            unit.has(quotes)
        } else {
            self.has(quotes)
        };
        is_quoted || others.any(|other| other.facts.uses.iter().any(|found| shares(other, found)))
    }
}

//! `undefined-name`: a name or a path that nothing defines, which is a VALUE ERROR when it runs.
//!
//! The function may have been deleted or moved, the path may have a wrong number of `##.`, or the
//! name may be misspelt. The fix writes the path to where the project has the name, or else the name
//! that is nearly the same.
//!
//! APL code often gets names at run time, so most of this rule is about when to stay quiet.

mod excuses;
mod fix;
mod fragment;
mod misspelt;
mod moved;
mod namespace;
mod packages;
#[cfg(test)]
mod tests;

use aplan_semantics::summary::path::{Anchor, PARENT_NAME, Spelling};
use aplan_semantics::summary::unit::Use;
use aplan_semantics::{Mention, Resolution, Resolver, Strength, Symbol, Unit};

use super::{Context, Lint, undefined_label};
use crate::{Code, Diagnostic};
pub(super) use fragment::excuse_if_fragment;

pub(super) const LINT: Lint = Lint::new(&[Code::UndefinedName], check).with_fixes(fix::fixes);

/// A name that is read, and that the namespace in which it is looked up does not define.
struct Missing<'m, 'c> {
    context: &'m Context<'c>,
    resolver: &'m Resolver<'c>,
    unit: &'c Unit,
    global: &'c Use,
    name: &'c str,
    /// `None` for `#`, and for what is above the project's top folder.
    space: Option<Symbol>,
    mention: Mention<'c>,
}

fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    let reads = context.reads().iter();
    let missing = reads.filter_map(|(global, found)| Missing::of(context, global, found.as_ref()));
    found.extend(missing.filter_map(|missing| missing.diagnostic()));
}

impl<'m, 'c> Missing<'m, 'c> {
    fn of(context: &'m Context<'c>, global: &'c Use, found: Option<&Resolution>) -> Option<Self> {
        let (resolver, unit, path) = (&context.model.resolver, context.unit, &global.path);
        let name = path.name();
        if found.is_some_and(Resolution::is_certain) || !aplan_grammar::is_name(name) {
            return None;
        }
        let is_first = path.holder_names().is_empty();
        let space = match path.anchor {
            Anchor::Session if is_first => return None,
            Anchor::Root if is_first => None,
            _ if is_first => (path.start(&unit.file.folder))
                .and_then(|_| resolver.holder_of(unit.origin(), path)),
            _ => Some(known_holder(resolver, unit, global)?),
        };
        let is_guessed = found.is_some_and(|it| it.is_defined);
        let is_excused = is_guessed && (space.is_none() || path.spelling == Spelling::Inherited)
            || space.as_ref().is_some_and(|space| {
                resolver.member(space, name).is_some() || resolver.has_unknown_ancestor(space)
            });
        let offset = context.span.start + global.offset as usize;
        Some(Self {
            mention: (!is_excused).then(|| context.model.names.mention_at(offset))??,
            context,
            resolver,
            unit,
            global,
            name,
            space,
        })
    }

    fn diagnostic(&self) -> Option<Diagnostic> {
        let (resolver, unit, name) = (self.resolver, self.unit, self.name);
        if self.is_explained() || undefined_label::is_label(self.context, self.global) {
            return None;
        }
        // A reference or a string may bring a name into any namespace, but rarely one that is
        // other code there reaches with another number of `##.`.
        let miscounted = self.miscounted();
        if self.may_be_package(miscounted.as_ref()) {
            return None;
        }
        let is_sure = |place: &Symbol| {
            self.is_defined(place) && (!self.is_bare() || self.is_against_habit(place))
        };
        let is_unsure = !miscounted.as_ref().is_some_and(is_sure);
        if is_unsure && (self.is_from_outside() || self.is_defined_indirectly()) {
            return None;
        }
        if let Some(place) = miscounted {
            return self.moved(&place);
        }
        let mut places = resolver.places_of(unit, name);
        places.retain(|place| !self.is_own(place));
        // Examples outside the source folder load the project as a package.
        let own_name = self.context.analysis.settings.packages.own_name.as_deref();
        if own_name == Some(name) && !places.is_empty() {
            return None;
        }
        if self.may_arrive(&places) {
            return self.sure_misspelling();
        }
        let is_member_of_class =
            !self.is_bare() && self.space.as_ref().is_some_and(|it| resolver.is_class(it));
        let mut visible = places
            .iter()
            .filter(|it| !is_member_of_class && !resolver.is_hidden_from(it, &unit.namespace()));
        if let Some(place) = visible
            .clone()
            .find(|it| resolver.path_to(unit, it).is_some())
        {
            let is_linked = self.space.is_some() && self.context.is_loaded_by_link();
            return (self.is_complete() || is_linked).then(|| self.moved(place))?;
        }
        // A namespace in another tree of folders may be a package, which is loaded into this one.
        if visible.any(|it| resolver.is_space(it)) || !self.is_complete() {
            return self.sure_misspelling();
        }
        let is_known = resolver.knows_name(&unit.file, name);
        let message = match (self.near_miss(), self.holder_text()) {
            (Some(meant), _) if !is_known => return Some(self.misspelt(meant)),
            (_, Some(holder)) => format!("nothing in the project defines `{name}` in `{holder}`"),
            _ if is_known => format!("nothing defines `{name}` in this namespace"),
            _ => format!("nothing in the project defines `{name}`"),
        };
        Some(Diagnostic::warning(
            Code::UndefinedName,
            self.mention.token.span(),
            message,
        ))
    }

    fn is_bare(&self) -> bool {
        self.global.path.spelling == Spelling::Bare
    }

    /// Whether the name is a member of a class, and the unit is no part of that class.
    fn is_outside_its_class(&self) -> bool {
        let is_inside = |class: &Symbol| {
            let mut around = self.unit.namespace().self_and_holders();
            around.any(|it| self.resolver.ancestry(&it).contains(class))
        };
        let class = self.space.as_ref().filter(|it| self.resolver.is_class(it));
        !self.is_bare() && class.is_some_and(|class| !is_inside(class))
    }

    /// Whether a dot, a member and an argument follow the name, as in `Db.Open path`.
    fn calls_member(&self) -> bool {
        let member = || {
            self.context
                .model
                .names
                .mention_at(self.mention.token.end + 1)
        };
        self.mention.is_qualifier && member().is_some_and(|it| it.may_be_applied())
    }

    /// The names that the unit reads after this one and a dot.
    fn members_read(&self) -> impl Iterator<Item = &'c str> {
        let own = &self.global.path;
        let members = (self.unit.facts.uses.iter()).filter(|it| {
            it.is_read && it.path.anchor == own.anchor && it.path.holder_names() == &*own.names
        });
        members.map(|it| it.path.name())
    }

    /// The path before the name, as it is written.
    fn holder_text(&self) -> Option<String> {
        let before = self
            .context
            .model
            .names
            .text(self.mention.path.start..self.mention.token.start);
        match before.trim_end_matches(['.', ' ']) {
            "" if self.is_bare() => None,
            "" => Some(self.space.as_ref()?.name().into()),
            path => Some(path.into()),
        }
    }
}

/// The folder or script that a dotted path surely leads to before its last name.
fn known_holder(resolver: &Resolver, unit: &Unit, global: &Use) -> Option<Symbol> {
    let (origin, path) = (unit.origin(), &global.path);
    let holder = resolver.resolve(origin, &path.holder());
    let holder = holder.filter(Resolution::is_certain)?;
    let (space, is_guess) = resolver.referent(&holder.symbol);
    let space = resolver.shared_if_folder(&space);
    // A folder may only share its name with a namespace from outside, as `acre` does in `⎕SE.acre`.
    let is_namesake = || {
        let Some(first) = path.names().next().filter(|_| path.names().count() == 2) else {
            return false;
        };
        let (present, absent) = resolver.fit_of_rooted_paths(path.anchor, first, &space);
        match path.anchor {
            Anchor::Root => absent > present + 1,
            _ => 4 * absent > present,
        }
    };
    let is_replaced = resolver
        .direct_declarations(&space, Strength::Assigned)
        .next()
        .is_some();
    let is_rooted = matches!(path.anchor, Anchor::Root | Anchor::Session);
    // What a tool puts in `⎕SE` is a reference into another namespace, which has another parent.
    let leaves_tool = path.anchor == Anchor::Session && path.names().any(|it| it == PARENT_NAME);
    let is_doubtful = is_guess || is_replaced || leaves_tool || is_rooted && is_namesake();
    (!is_doubtful && resolver.is_fully_indexed(&space)).then_some(space)
}

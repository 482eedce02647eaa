//! The keys of the project's index. Each maps, by its hash, to the units that may match.

use std::hash::BuildHasher;
use std::path::Path;

use foldhash::quality::FixedState;

use crate::summary::flags::run_time::{Import, Target};
use crate::summary::path::{Anchor, Spelling};
use crate::summary::unit::{Access, Facts};
use crate::{FileInfo, SignatureFact, Strength};

/// A fact about a unit. A *name* is one word. A *symbol* or a *space* is a full path, as in a
/// [`Symbol`](crate::Symbol).
#[derive(Clone, Copy, Hash)]
pub enum Key<'k> {
    /// Declares this symbol directly, through no alias or base class.
    Declares(&'k str, Strength),
    /// Declares this name, in any namespace.
    DeclaresName(&'k str),
    /// Declares a function or an operator of this name, in any namespace, with this fact.
    Function(&'k str, SignatureFact),
    /// Declares a public function of this name, in any class.
    PublicMethod(&'k str),
    /// Assigns this name at the end of a dotted path.
    AssignsMember(&'k str),
    /// Declares a name directly in this space.
    DeclaresIn(&'k str),
    /// Names a base class of this symbol, or a namespace that it includes.
    ParentOf(&'k str),
    /// Mentions this symbol directly, through no alias or base class.
    Uses(&'k str),
    /// Mentions this name, and not as a local.
    Mentions(&'k str),
    /// Mentions this name by a path that may go through an alias or a base class: any path but a
    /// bare name outside a script.
    Reaches(&'k str),
    /// Has a path that starts with `#` or `⎕SE` and then this name.
    Rooted(&'k str),
    /// Runs in this space, and has this local name.
    Localises(&'k str, &'k str),
    /// Runs in this space, or in any if it is empty, and has a string that may be this name.
    Quotes(&'k str, &'k str),
    /// Has this name in a string, and a function that could define it, such as `⍎`.
    MayDefine(&'k str),
    /// Assigns this name in a namespace that it reaches by a path, or with `:With` or `⎕CS`.
    AssignsIndirectly(&'k str),
    /// Has this symbol in a strand before an arrow, as `a` is in `a b←1 2`.
    Strands(&'k str),
    /// Assigns this name in a namespace that it has just made.
    AssignsInNewSpace(&'k str),
    /// Puts names that it does not spell out in this space, in a namespace of this name, or in `#`.
    Imports(&'k str, Import),
    /// Puts names that it does not spell out in a namespace that it computes.
    ImportsElsewhere,
    /// Runs in this space, and fixes functions that it does not spell out in another.
    ExportsCode(&'k str),
    /// Assigns `⎕PATH`.
    SetsSearchPath,
    /// Makes the names of .NET's classes visible to all the functions of this space.
    UsesDotnet(&'k str),
    /// Makes an assignment to this name run code: declares it as a property, or is its trigger
    /// function. The name `*` stands for all.
    Intercepts(&'k str),
    /// Belongs to an array file.
    InArrayFile,
    /// Belongs to a file that is too long to summarise.
    Incomplete,
    /// No unit has this key. It changes when a name comes or goes that has this
    /// [variant](super::near_miss::variants).
    Resembles(&'k str),
    /// No unit has this key. It changes with the text of this file.
    TextOf(&'k Path),
}

impl Key<'_> {
    pub(crate) fn hashed(self) -> u32 {
        FixedState::default().hash_one(self) as u32
    }
}

pub(crate) fn of_unit(facts: &Facts, file: &FileInfo) -> Box<[u32]> {
    let space = file.space(&facts.scripts);
    let mut hashes = Vec::new();
    let mut add = |key: Key| hashes.push(key.hashed());
    let inherits = facts.flags.has_builtin_base
        || facts
            .uses
            .iter()
            .any(|found| found.path.spelling == Spelling::Inherited);
    if inherits && facts.declarations.is_empty() {
        add(Key::ParentOf(&space));
    }
    for declaration in &facts.declarations {
        let path = &declaration.path;
        add(Key::DeclaresName(path.name()));
        if declaration.kind == crate::NameKind::Function && declaration.modifiers.is_public {
            add(Key::PublicMethod(path.name()));
        }
        for fact in declaration.signature.facts() {
            add(Key::Function(path.name(), fact));
        }
        if declaration.kind == crate::NameKind::Property {
            add(Key::Intercepts(path.name()));
        }
        if path.spelling == Spelling::Dotted {
            add(Key::AssignsMember(path.name()));
        }
        if let Some(start) = path.start(&file.folder) {
            let symbol = [start, &path.names].concat();
            add(Key::Declares(&symbol, declaration.strength));
            add(Key::DeclaresIn(
                &symbol[..symbol.len() - path.name().len() - 1],
            ));
            if inherits {
                add(Key::ParentOf(&symbol));
            }
        }
    }
    for path in facts.uses.iter().map(|found| &found.path) {
        add(Key::Mentions(path.name()));
        if path.anchor != Anchor::Folder(0) || !path.holder_names().is_empty() {
            add(Key::Reaches(path.name()));
        }
        match (path.anchor, path.start(&file.folder), path.names().next()) {
            (_, Some(start), _) => add(Key::Uses(&[start, &path.names].concat())),
            (Anchor::Root | Anchor::Session, _, Some(first)) => add(Key::Rooted(first)),
            _ => {}
        }
    }
    for name in &facts.triggers {
        add(Key::Intercepts(name));
    }
    for local in &facts.locals {
        add(Key::Localises(&space, &local.name));
    }
    for found in facts.uses.iter().filter(|found| found.is_assigned) {
        let (path, flags) = (&found.path, &facts.flags);
        if let (Access::Stranded, Some(start)) = (found.first, path.start(&file.folder)) {
            add(Key::Strands(&[start, &path.names].concat()));
        }
        let is_indirect = path.spelling == Spelling::Dotted || path.anchor == Anchor::Unknown;
        if is_indirect && !flags.is_key(found.offset) {
            add(match flags.is_member_of_new_space(found.offset) {
                true => Key::AssignsInNewSpace(path.name()),
                false => Key::AssignsIndirectly(path.name()),
            });
        }
    }
    if let Some(run_time) = &facts.flags.run_time {
        for (target, import) in &run_time.imports {
            if *import == Import::Code && *target != Target::Own {
                add(Key::ExportsCode(&space));
            }
            let target = match target {
                Target::Own => &space,
                Target::Parent => space.rsplit_once('/').unwrap_or_default().0,
                Target::Root => "#",
                Target::Named(name) | Target::Quoted(name) => name,
                Target::Unknown => {
                    add(Key::ImportsElsewhere);
                    continue;
                }
            };
            add(Key::Imports(target, *import));
        }
        (run_time.spelt.iter()).for_each(|(_, word)| add(Key::MayDefine(word)));
        if !run_time.search_path.is_empty() {
            add(Key::SetsSearchPath);
        }
    }
    if facts.flags.uses_dotnet {
        add(Key::UsesDotnet(&space));
    }
    if file.kind.is_data() {
        add(Key::InArrayFile);
    }
    for word in facts.quoted.split_ascii_whitespace() {
        add(Key::Quotes(&space, word));
        add(Key::Quotes("", word));
    }
    hashes.sort_unstable();
    hashes.dedup();
    hashes.into()
}

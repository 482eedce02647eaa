//! Gathers the [`Facts`] of one unit from its mentions.

use std::ops::ControlFlow::Continue;

use aplan_grammar::{Span, Tradfn};
use foldhash::HashMap;

use super::FileInfo;
use super::flags::{UnitFlags, note_statement};
use super::lifetimes::LifetimeReader;
use super::modifiers::Modifiers;
use super::path::{Anchor, GlobalPath, Spelling};
use super::strings::quoted_words;
use super::unit::{Access, Declaration, Facts, Local, LocalKind, Strength, Use};
use crate::project::constants::triggers_of;
use crate::{Address, Definition, Mention, Names, Sought, Usage};

struct Gatherer<'g, 't> {
    names: &'g Names<'t>,
    file: &'g FileInfo,
    span: Span,
    tradfn: Option<&'g Tradfn<'t>>,
    modifiers: Modifiers,
    declarations: Vec<Declaration>,
    /// Each use, with the expression of whichever of its mentions runs first.
    uses: HashMap<GlobalPath, (Span, Use)>,
    locals: HashMap<Address, Local>,
    lifetimes: Option<LifetimeReader<'g, 't>>,
}

/// The facts of the unit at `span`.
pub(super) fn read<'t>(
    names: &mut Names<'t>,
    file: &FileInfo,
    span: Span,
    tradfn: Option<&Tradfn<'t>>,
) -> Facts {
    names.confine_to(span.clone());
    let (scripts, is_switched) = surroundings(names, span.start);
    let mut flags = UnitFlags {
        is_tradfn: tradfn.is_some(),
        is_switched,
        ..UnitFlags::default()
    };
    let mut triggers = Vec::new();
    let statements = names.tree.root().items_from(span.start);
    for statement in statements.take_while(|item| item.extent().start < span.end) {
        note_statement(statement, names, &mut flags);
        triggers.extend(triggers_of(statement, &names.reader));
    }
    let quoted = quoted_words(names, &span, &mut flags);
    let (modifiers, read_to) = Modifiers::of_unit(names.tree, &span, &names.reader);
    let mut gatherer = Gatherer {
        names,
        file,
        span: span.clone(),
        tradfn,
        modifiers,
        declarations: Vec::new(),
        uses: HashMap::default(),
        locals: HashMap::default(),
        lifetimes: tradfn.map(|tradfn| LifetimeReader::new(names, tradfn)),
    };
    names.visit(span.clone(), Sought::All, |mention| {
        if mention.usage != Usage::Key || !file.kind.is_data() {
            gatherer.add(&mention);
        }
        Continue(())
    });
    flags.is_broken |= names.gave_up();
    let mut uses = Vec::from_iter(gatherer.uses.into_values().map(|(_, found)| found));
    uses.sort_unstable_by_key(|found| found.offset);
    let mut locals = Vec::from_iter(gatherer.locals.into_values());
    locals.sort_unstable_by_key(|local| local.offset);
    Facts {
        len: span.len() as u32,
        lookahead: read_to.saturating_sub(span.end) as u32,
        scripts,
        declarations: gatherer.declarations.into(),
        uses: uses.into(),
        locals: locals.into(),
        lifetimes: gatherer.lifetimes.and_then(LifetimeReader::finish),
        triggers: triggers.into(),
        quoted,
        flags,
    }
}

/// The scripts around `offset`, and whether the namespace has been switched there.
pub(super) fn surroundings(names: &Names, offset: usize) -> (Box<str>, bool) {
    let scripts = GlobalPath::of(&names.script_at(offset), Spelling::Dotted);
    let scripts = scripts.map(|path| path.names).unwrap_or_default();
    (scripts, names.space_at(offset).is_none())
}

impl<'t> Gatherer<'_, 't> {
    fn add(&mut self, mention: &Mention<'t>) {
        let address = self.names.address(mention);
        if let Some(lifetimes) = &mut self.lifetimes {
            lifetimes.add(mention, address.as_ref());
        }
        match address {
            Some(address) if address.is_local() => self.add_local(mention, address),
            address => {
                let path = GlobalPath::of_mention(mention, address.as_ref(), self.names);
                if path.anchor != Anchor::Unknown {
                    self.add_declaration(mention, &path);
                }
                self.add_use(mention, path);
            }
        }
    }

    fn offset(&self, mention: &Mention) -> u32 {
        mention.token.start.saturating_sub(self.span.start) as u32
    }

    fn add_local(&mut self, mention: &Mention, address: Address) {
        let is_result = |tradfn: &Tradfn| tradfn.header.results.contains(&mention.token);
        let is_of_tradfn =
            |tradfn: &Tradfn| address.owner == crate::Owner::Function(tradfn.span.clone());
        let kind = match mention.usage {
            _ if !self.tradfn.is_some_and(is_of_tradfn) => LocalKind::OfDfn,
            Usage::Localised if self.tradfn.is_some_and(is_result) => LocalKind::Result,
            Usage::Localised => LocalKind::Listed,
            _ => LocalKind::Given,
        };
        let offset = self.offset(mention);
        let local = self
            .locals
            .entry(address)
            .or_insert_with_key(|address| Local {
                name: address.name().into(),
                offset,
                kind,
                is_mentioned: false,
                is_assigned: false,
            });
        local.is_mentioned |= !matches!(mention.usage, Usage::Localised | Usage::Parameter);
        local.is_assigned |= !matches!(
            mention.usage,
            Usage::Localised | Usage::Read | Usage::Modified
        );
    }

    fn add_declaration(&mut self, mention: &Mention<'t>, path: &GlobalPath) {
        let is_in_function = self.tradfn.is_some() || mention.function.is_some();
        let strength = match mention.usage {
            Usage::Assigned if is_in_function || path.spelling == Spelling::Dotted => {
                Strength::Assigned
            }
            Usage::Assigned | Usage::Declared(_) => Strength::Defined,
            _ => return,
        };
        let definition = Definition::of(mention);
        let referent = self
            .names
            .referent(&definition)
            .map(|referent| match referent.is_local() {
                true => self.names.through_alias(referent),
                false => referent,
            });
        let declaration = Declaration {
            path: path.clone(),
            alias: referent.and_then(|referent| GlobalPath::of(&referent, Spelling::Dotted)),
            offset: Some(self.offset(mention)),
            kind: definition.kind(&self.names.reader),
            signature: definition.signature(self.names),
            may_be_modifier: mention.may_be_modifier && mention.dfns().next().is_none(),
            strength,
            modifiers: match mention.usage {
                Usage::Declared(_) => self.modifiers,
                _ => Modifiers::default(),
            },
            may_hold_namespace: self.names.may_hold_namespace(&definition),
            is_standalone: self.file.is_standalone,
        };
        self.declarations.push(declaration);
    }

    fn add_use(&mut self, mention: &Mention, path: GlobalPath) {
        let access = match mention.usage {
            // In a dfn, the `a` of `r←a b←1` is a new local or a function, and never a new global.
            Usage::Stranded if mention.is_bare() && mention.dfns().next().is_some() => Access::Read,
            Usage::Stranded => Access::Stranded,
            Usage::Declared(_) => Access::Declared,
            usage if usage.defines() => Access::Assigned,
            _ => Access::Read,
        };
        let offset = self.offset(mention);
        let (earliest, found) = self.uses.entry(path).or_insert_with_key(|path| {
            let first = Use {
                path: path.clone(),
                offset,
                first: access,
                is_read: false,
                is_modified: false,
                is_assigned: false,
            };
            (mention.expression.clone(), first)
        });
        // Mentions come in the order of the text, but an expression runs from right to left.
        if earliest.contains(&mention.token.start) {
            (found.offset, found.first) = (offset, access);
        }
        found.is_modified |= mention.usage == Usage::Modified;
        found.is_read |= access == Access::Read;
        found.is_assigned |= access != Access::Read || mention.usage == Usage::Stranded;
    }
}

//! Finds the globals that a tradfn assigns and that are still needed after it returns, judging by
//! its own text. Making one of those local would break the code.

use std::ops::ControlFlow::Continue;

use aplan_grammar::{Part, Parts, Span, TokenKind, Tradfn};
use foldhash::{HashMap, HashSet};

use super::state::{Event, MAX_FOLLOWED_NAMES, may_be_read_first};
use super::unit::{Capture, Lifetimes};
use crate::limits::MAX_LIFETIME_LINKS;
use crate::{Address, Mention, Names, Usage, kind_of_value, until, visit_parts};

/// Where an assignment puts its value.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Target {
    Local(String),
    Global(String),
    /// The tradfn's result, or a member of a namespace.
    Outside,
}

struct Assignment {
    target: Target,
    value: Span,
    is_function: bool,
}

/// A bare global that the tradfn assigns.
struct Global {
    number: usize,
    is_read: bool,
    /// Whether its value is a function or an instance. Those can be in use even if this tradfn
    /// never reads the name.
    is_live_object: bool,
    /// Whether it holds a built-in object such as a button, which vanishes with its last reference.
    is_built_in_object: bool,
}

/// Reads the mentions of one tradfn in source order.
pub(super) struct LifetimeReader<'r, 't> {
    names: &'r Names<'t>,
    tradfn: &'r Tradfn<'t>,
    globals: HashMap<String, Global>,
    events: Vec<Event>,
    /// The assignments whose values enclose the latest mention.
    open: Vec<Assignment>,
    /// Each pair is a global, and the name of a dfn that reads the global when it is called.
    read_by_dfn: Vec<(String, Target)>,
    /// Each pair is a name, and another name that is given its value or a function derived from it.
    copied_to: Vec<(Target, Target)>,
}

impl<'r, 't> LifetimeReader<'r, 't> {
    pub fn new(names: &'r Names<'t>, tradfn: &'r Tradfn<'t>) -> Self {
        Self {
            names,
            tradfn,
            globals: HashMap::default(),
            events: Vec::new(),
            open: Vec::new(),
            read_by_dfn: Vec::new(),
            copied_to: Vec::new(),
        }
    }

    pub fn add(&mut self, mention: &Mention<'t>, address: Option<&Address>) {
        let (offset, is_in_dfn) = (mention.token.start, mention.function.is_some());
        let target = self.target(mention, address);
        let assigns = !is_in_dfn && matches!(mention.usage, Usage::Assigned | Usage::Stranded);
        self.open.retain(|open| offset < open.value.end);
        let value = mention.value.as_ref();
        let value = value.filter(|value| assigns && !value.is_empty());
        let is_function =
            value.is_some_and(|value| kind_of_value(value, &self.names.reader).is_code());
        if let Target::Global(name) = &target {
            let (is_instance, is_built_in) = value.map_or((false, false), |it| self.instance(it));
            if let Some(global) = self.global(name, assigns) {
                global.is_read |= !assigns;
                global.is_live_object |= is_function || is_instance;
                global.is_built_in_object |= is_built_in;
                let name = global.number;
                self.events
                    .extend((name < MAX_FOLLOWED_NAMES).then_some(Event {
                        offset,
                        name,
                        assigns,
                    }));
            }
        }
        match value {
            Some(value) if self.open.len() < MAX_LIFETIME_LINKS => self.open.push(Assignment {
                target,
                value: value.span(),
                is_function,
            }),
            _ => self.link(mention, target),
        }
    }

    pub fn finish(self) -> Option<Box<Lifetimes>> {
        if self.globals.is_empty() {
            return None;
        }
        let is_state = may_be_read_first(self.names, self.tradfn, &self.events);
        let sets_up_once = self.globals.values().any(|it| !it.is_read) && self.tests_own_global();
        let is_lasting = |global: &Global| {
            global.is_built_in_object
                || (global.is_live_object || sets_up_once) && !global.is_read
                || global.number < MAX_FOLLOWED_NAMES && is_state(global.number)
        };
        let lasting = self.globals.iter().filter(|(_, global)| is_lasting(global));
        let mut lasting = Vec::from_iter(lasting.map(|(name, _)| name.as_str().into()));
        let mut captures = Vec::new();
        let is_assigned = |(name, _): &&(String, Target)| self.globals.contains_key(name);
        for (name, dfn) in self.read_by_dfn.iter().filter(is_assigned) {
            for holder in self.copies_of(dfn) {
                match holder {
                    Target::Outside => lasting.push(name.as_str().into()),
                    Target::Global(function) => captures.push(Capture {
                        name: name.as_str().into(),
                        function: function.as_str().into(),
                    }),
                    Target::Local(_) => {}
                }
            }
        }
        lasting.sort_unstable();
        captures.sort_unstable();
        captures.dedup();
        (!lasting.is_empty() || !captures.is_empty()).then(|| {
            Box::new(Lifetimes {
                lasting: lasting.into(),
                captures: captures.into(),
            })
        })
    }

    /// Whether the tradfn asks `⎕NC` about a global that it assigns, as in `0=⎕NC'started'`.
    fn tests_own_global(&self) -> bool {
        let (names, mut follows_test) = (self.names, false);
        let found = visit_parts(
            names.tree.root(),
            &self.tradfn.body,
            None,
            &mut |_, _, part| {
                let text = || names.text(part.span());
                match part.kind() {
                    Some(TokenKind::String { .. }) if follows_test => {
                        return until(self.globals.contains_key(text().trim_matches('\'')));
                    }
                    Some(TokenKind::SystemName) => {
                        follows_test = text().eq_ignore_ascii_case("⎕NC")
                    }
                    None | Some(TokenKind::Glyph('⊂' | '¨' | '↑' | ',')) => {}
                    Some(_) => follows_test = false,
                }
                Continue(())
            },
        );
        found.is_break()
    }

    fn target(&self, mention: &Mention, address: Option<&Address>) -> Target {
        let Some(address) = address.filter(|_| mention.is_bare()) else {
            return Target::Outside;
        };
        let mut results = self.tradfn.header.results.iter().take(MAX_LIFETIME_LINKS);
        match address.name() {
            name if !address.is_local() => Target::Global(name.into()),
            name if results.any(|result| self.names.text(result.span()) == name) => Target::Outside,
            name => Target::Local(name.into()),
        }
    }

    /// Returns the record of `name`. The first assignment of a name creates its record.
    fn global(&mut self, name: &str, assigns: bool) -> Option<&mut Global> {
        if assigns && !self.globals.contains_key(name) {
            let global = Global {
                number: self.globals.len(),
                is_read: false,
                is_live_object: false,
                is_built_in_object: false,
            };
            self.globals.insert(name.into(), global);
        }
        self.globals.get_mut(name)
    }

    /// Records which names get a function from `mention`. `source` is what the mention stands for.
    fn link(&mut self, mention: &Mention, source: Target) {
        for open in &self.open {
            if self.read_by_dfn.len() + self.copied_to.len() >= MAX_LIFETIME_LINKS {
                return;
            }
            let ends_value = open.value.end == mention.token.end;
            match (&source, mention.function.is_some()) {
                (Target::Global(name), true) if open.is_function => {
                    let link = (name.clone(), open.target.clone());
                    let is_new = !self.read_by_dfn.contains(&link);
                    self.read_by_dfn.extend(is_new.then_some(link));
                }
                (Target::Outside, _) | (_, true) => {}
                // Only a name that holds one of those dfns can pass it on.
                _ if (open.is_function || ends_value) && self.holds_dfn(&source) => {
                    self.copied_to.push((source.clone(), open.target.clone()));
                }
                _ => {}
            }
        }
    }

    fn holds_dfn(&self, target: &Target) -> bool {
        let holders = self.read_by_dfn.iter().map(|link| &link.1);
        (holders.chain(self.copied_to.iter().map(|link| &link.1))).any(|holder| holder == target)
    }

    /// Returns `target`, and every name that its function is copied to.
    fn copies_of<'s>(&'s self, target: &'s Target) -> HashSet<&'s Target> {
        let mut all = HashSet::from_iter([target]);
        for (source, copy) in &self.copied_to {
            if all.contains(source) {
                all.insert(copy);
            }
        }
        all
    }

    /// Whether `value` is the result of `⎕NEW`, and whether its class is named by a string.
    fn instance(&self, value: &Parts) -> (bool, bool) {
        let is_path = |part: &Part| part.is('.') || part.kind() == Some(TokenKind::Name);
        let mut rest = value.clone().skip_while(is_path);
        let is_instance = rest.next().is_some_and(|part| {
            part.kind() == Some(TokenKind::SystemName)
                && self.names.text(part.span()).eq_ignore_ascii_case("⎕NEW")
        });
        let mut class = rest.find(|part| !part.is('⊂') && !part.is(','));
        if let Some(group) = class.and_then(Part::group) {
            class = group.entry(0).and_then(|item| item.parts().next());
        }
        let is_quoted = matches!(class.and_then(Part::kind), Some(TokenKind::String { .. }));
        (is_instance, is_instance && is_quoted)
    }
}

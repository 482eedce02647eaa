//! Loads the project's globals, each when it is first read.

mod hidden_calls;
mod load;
mod resolve;
mod settings;

use std::rc::Rc;
use std::sync::Arc;

use aplan_semantics::project::constants::HiddenCall;
use foldhash::{HashMap, HashSet};

use super::{Assumed, Binding, Machine, Scope, Settings};
use crate::primitives::random::Draws;
use crate::{Assumption, CodeLocation, FileId, Form, Global, HOME, Host, SpaceId};
pub(super) use load::run_inside;

/// The cost in steps of resolving one mention through the project.
pub(super) const QUESTION_STEPS: u64 = 2_000;

pub(crate) struct Loader<'t> {
    pub host: &'t dyn Host,
    /// What each mention resolved to, by its file and offset.
    answers: HashMap<(FileId, usize), Option<Rc<Global>>>,
    /// The same for the members that were asked for by name.
    members: HashMap<(SpaceId, Box<str>), Option<Rc<Global>>>,
    values: HashMap<(SpaceId, Arc<str>), Binding<'t>>,
    opened: HashSet<FileId>,
    settings: HashMap<settings::Stretch, Settings>,
    /// The globals that have been assigned, and that have no trigger function.
    untriggered: HashSet<Box<str>>,
    /// The namespace that the root frame stands for.
    pub(super) home: Option<SpaceId>,
    /// What code has assigned in the other namespaces.
    pub assigned: HashMap<(SpaceId, Box<str>), Binding<'t>>,
    /// The file and offset of the top-level statement that is running. Later ones have not run yet.
    pub running: Option<(FileId, usize)>,
    /// The assumption for each bit of [`Assumed::outside`].
    pub outside: Vec<Assumption>,
    /// How many times a name has been found in the project.
    pub loads: u64,
    /// What each assigned name runs, by its file and offset.
    hidden_calls: HashMap<(FileId, usize), Option<HiddenCall>>,
    /// The bits of [`Assumed::outside`] that stand for files and draws.
    pub inputs: u64,
    /// The file that the host has made of each text that `⍎` has run.
    pub executed: HashMap<String, FileId>,
    pub draws: Draws,
    /// Counts the draws and the runs of `⍎`, whose inputs no cache can know.
    pub unforeseen: u64,
}

impl<'t> Loader<'t> {
    pub fn new(host: &'t dyn Host, running: Option<usize>) -> Box<Self> {
        Box::new(Self {
            host,
            answers: HashMap::default(),
            members: HashMap::default(),
            values: HashMap::default(),
            opened: HashSet::from_iter([HOME]),
            settings: HashMap::default(),
            untriggered: HashSet::default(),
            home: None,
            assigned: HashMap::default(),
            running: running.map(|offset| (HOME, offset)),
            outside: Vec::new(),
            loads: 0,
            hidden_calls: HashMap::default(),
            inputs: 0,
            executed: HashMap::default(),
            draws: Draws::default(),
            unforeseen: 0,
        })
    }

    pub fn assumptions(&self, assumed: Assumed) -> Vec<Assumption> {
        let names = self.outside.iter().enumerate();
        let used = names.filter(|(bit, _)| assumed.outside >> bit & 1 == 1);
        used.map(|(_, name)| name.clone()).collect()
    }

    /// The bit for `assumption`. The last bit is shared by all those past the 63rd.
    pub fn bit_for(&mut self, assumption: Assumption) -> u64 {
        if let Some(bit) = self.outside.iter().position(|it| *it == assumption) {
            return 1 << bit;
        }
        let is_input = matches!(assumption, Assumption::File(_) | Assumption::Draw);
        match self.outside.len() {
            ..63 => self.outside.push(assumption),
            63 => self.outside.push(Assumption::Initial("…".into())),
            _ => {}
        }
        let bit = 1 << (self.outside.len() - 1);
        self.inputs |= if is_input { bit } else { 0 };
        bit
    }

    /// Forgets the loaded globals that hold namespaces, if any member has changed since they were
    /// loaded.
    pub fn forget_namespaces(&mut self, changes: u64, why: &str) {
        for ((_, name), binding) in &mut self.values {
            if binding.entity.has_assignable_members() && binding.age != changes {
                *binding = Binding::forgotten(name, true, why);
            }
        }
    }

    fn is_still_to_run(&self, written: &CodeLocation) -> bool {
        let is_later = |(file, offset)| file == written.file && offset < written.span.end;
        written.form != Form::Tradfn { is_in_script: true } && self.running.is_some_and(is_later)
    }
}

impl<'t> Machine<'t> {
    pub fn assumptions(&self, assumed: Assumed) -> Vec<Assumption> {
        (self.loader.as_ref()).map_or(Vec::new(), |loader| loader.assumptions(assumed))
    }

    /// `scope`, or the root frame if `scope` is the project's namespace that the root stands for.
    #[inline]
    pub fn resolved(&self, scope: &Scope) -> Scope {
        match (scope, &self.loader) {
            (Scope::Project(space), Some(loader)) if loader.home == Some(*space) => Scope::ROOT,
            _ => scope.clone(),
        }
    }
}

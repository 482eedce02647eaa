//! The namespace that code runs in. Each has its own system variables.

use aplan_array::{ANONYMOUS, Namespace};

use super::{Knowledge, Machine, Scope};
use crate::{FileId, Outcome, System, SystemVariables};

/// The system variables of one namespace.
pub(crate) type Settings = (System, Knowledge);

#[derive(Default)]
pub(crate) struct Spaces {
    /// The namespaces that callers were running in, each with its settings at that time.
    pub left: Vec<(Scope, Settings)>,
    /// The settings of scripts and folders.
    pub known: Vec<(Scope, Settings)>,
    /// Each script that has been opened, with the namespace around it.
    pub parents: Vec<(Namespace, Scope)>,
    /// The system variables that have been assigned in some namespace, and so may differ between
    /// them.
    pub reassigned: SystemVariables,
    /// Whether a whole text is being run, so that nothing has run before it.
    pub is_whole_run: bool,
    /// The tokens of the `:Hold` structures that are open.
    pub held: Vec<String>,
}

impl<'t> Machine<'t> {
    /// The current namespace: the root frame, or a scope that is not a frame.
    #[inline]
    pub fn space(&self) -> &Scope {
        self.space_of(&self.scope)
    }

    #[inline]
    pub(super) fn space_of<'s>(&'s self, scope: &'s Scope) -> &'s Scope {
        match scope {
            Scope::Frame(index) => &self.frames[*index].space,
            space => space,
        }
    }

    pub(super) fn is_script(&self, namespace: &Namespace) -> bool {
        self.spaces
            .parents
            .iter()
            .any(|(script, _)| script == namespace)
    }

    pub fn settings(&self) -> Settings {
        (self.context.system, self.knowledge)
    }

    pub fn restore(&mut self, settings: Settings) {
        (self.context.system, self.knowledge) = settings;
    }

    /// Switches to the system variables of `space`. The enclosing call restores the old ones.
    #[inline]
    pub(super) fn enter_space(&mut self, space: &Scope) {
        if space != self.space() {
            self.switch_space(space);
        }
    }

    #[cold]
    fn switch_space(&mut self, space: &Scope) {
        let (from, outer) = (self.space().clone(), self.settings());
        self.spaces.left.push((from, outer));
        let owner = self.members.objects.settings_owner(space);
        let (owner, is_certain) = owner.unwrap_or_else(|| (space.clone(), true));
        match self.settings_of(&self.resolved(&owner)) {
            Some(settings) => self.restore(settings),
            None if owner != *space => self.knowledge.unknown = SystemVariables::ALL,
            None => self.knowledge.unknown |= self.spaces.reassigned,
        }
        if !is_certain {
            self.knowledge.unknown |= outer.0.differences(&self.context.system) | outer.1.unknown;
        }
        self.knowledge.print_width = outer.1.print_width;
    }

    /// The system variables that `space` had when code last ran there.
    pub(super) fn settings_of(&self, space: &Scope) -> Option<Settings> {
        let all = self.spaces.known.iter().chain(&self.spaces.left).rev();
        let found = (all.inspect(|_| self.note_search(1)))
            .find(|(own, _)| own == space && *own != Scope::Nowhere);
        found.map(|&(_, settings)| settings)
    }

    pub fn inside<T>(
        &mut self,
        space: &Scope,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        self.within_call(|machine| {
            let space = machine.resolved(space);
            machine.enter_space(&space);
            machine.scope = space;
            work(machine)
        })
    }

    /// Runs `work` on the text of `file`. A failure loses its span, which is not in the caller's
    /// text.
    #[inline]
    pub fn in_file<T>(
        &mut self,
        file: FileId,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let Some(loader) = self.loader.as_ref().filter(|_| file != self.file) else {
            return work(self);
        };
        let reader = loader.host.file(file).0.reader();
        let outer = (std::mem::replace(&mut self.reader, reader), self.file);
        self.file = file;
        let result = work(self);
        (self.reader, self.file) = outer;
        result.map_err(|mut failure| {
            failure.span = None;
            failure
        })
    }

    /// The full name of the current namespace. For one of the project it is unknown, so `#` is
    /// used.
    pub fn full_name(&self) -> &str {
        match self.space() {
            Scope::Space(namespace) => namespace.name(),
            _ => "#",
        }
    }

    /// An empty namespace without a name, inside the current one.
    pub fn new_namespace(&mut self) -> Outcome<Namespace> {
        const STEPS: u64 = 16;
        self.spend_in_call(STEPS)?;
        let namespace = match self.full_name() {
            "#" => Namespace::default(),
            parent => {
                let form = ANONYMOUS.replacen('#', parent, 1);
                self.context.budget.spend(form.len() as u64)?;
                Namespace::displayed_as(form.into())
            }
        };
        namespace.set_unheld(true);
        Ok(namespace)
    }
}

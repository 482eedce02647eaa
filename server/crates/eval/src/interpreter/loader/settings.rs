//! The system variables under which the code of a folder or a script runs.

use aplan_grammar::ContentFlags;

use crate::flow::settings_of_script;
use crate::interpreter::word::broken;
use crate::interpreter::{Machine, Scope, Settings};
use crate::{CodeLocation, FileId, HOME, Outcome, SpaceId, SystemVariables};

/// A namespace and a file, with the latest assignment to a system variable before each of two
/// offsets there. The definitions that share these run under the same settings.
pub(super) type Stretch = (SpaceId, FileId, [Option<usize>; 2]);

impl Machine<'_> {
    /// Notes the system variables of a folder or a script, which are those of the code at `place`.
    pub(in crate::interpreter) fn learn_settings(
        &mut self,
        space: SpaceId,
        place: (FileId, usize),
    ) -> Outcome<()> {
        let space = Scope::Project(space);
        if self.spaces.known.iter().all(|(known, _)| *known != space) {
            let settings = self.settings_until(place, usize::MAX)?;
            self.spaces.known.push((space, settings));
        }
        Ok(())
    }

    /// The system variables of the script or folder around a place, once the text up to `end` has run.
    pub(super) fn settings_until(
        &mut self,
        (file, offset): (FileId, usize),
        end: usize,
    ) -> Outcome<Settings> {
        let host = self.loader.as_ref().ok_or_else(broken)?.host;
        let ((tree, own), (_, home)) = (host.file(file), host.file(HOME));
        let (system, mut knowledge) =
            settings_of_script(tree, own, offset, end, &mut self.context.budget)?;
        // A value that differs from the home folder's was set by this folder, so it is no
        // assumption.
        knowledge.certain |= own.differences(&home) - knowledge.unknown;
        Ok((system, knowledge))
    }

    /// The system variables that have other values where a script includes the function at `offset`.
    pub fn settings_changed_by_inclusion(&mut self, offset: usize) -> SystemVariables {
        let Some(loader) = &self.loader else {
            return SystemVariables::default();
        };
        let Some(places) = loader.host.inclusions(offset) else {
            return SystemVariables::ALL;
        };
        let mut changed = SystemVariables::default();
        for place in places {
            self.allot_steps();
            changed |= match self.settings_until(place, usize::MAX) {
                Ok((system, known)) => system.differences(&self.context.system) | known.unknown,
                Err(_) => SystemVariables::ALL,
            };
        }
        changed
    }

    /// The system variables under which `written`, a definition in `space`, is evaluated.
    pub(super) fn settings_of_definition(
        &mut self,
        space: SpaceId,
        written: &CodeLocation,
    ) -> Outcome<Settings> {
        let loader = self.loader.as_ref().ok_or_else(broken)?;
        let ((file, offset), end) = (written.place, written.span.start);
        let script = loader.host.file(file).0.root().slice();
        let latest_before = |offset| {
            let mut earlier = script.holding_before(ContentFlags::SYSTEM_ASSIGNMENT, offset);
            earlier.next().map(|item| item.span().start)
        };
        let stretch = (space, file, [offset, end].map(latest_before));
        if let Some(settings) = loader.settings.get(&stretch) {
            return Ok(*settings);
        }
        let settings = self.settings_until(written.place, end)?;
        let loader = self.loader.as_mut().ok_or_else(broken)?;
        loader.settings.insert(stretch, settings);
        Ok(settings)
    }
}

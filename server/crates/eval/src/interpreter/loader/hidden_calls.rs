//! Declines the assignments that run other code: those to a property, or to a name with a trigger
//! function.

use aplan_grammar::Token;
use aplan_semantics::project::constants::HiddenCall;

use crate::interpreter::Machine;
use crate::{Failure, Outcome};

impl Machine<'_> {
    /// Fails if an assignment to the name `token` runs other code, which may change any name.
    pub(in crate::interpreter) fn refuse_hidden_call(
        &mut self,
        token: Token,
        name: &str,
    ) -> Outcome<()> {
        // A class that has been fixed runs its properties and refuses its triggers itself.
        let is_in_object = self.members.objects.is_object(self.space());
        let (Some(loader), file, false) = (&mut self.loader, self.file, is_in_object) else {
            return Ok(());
        };
        let ask = || loader.host.hidden_call(file, token.start, name);
        let Some(call) = *loader
            .hidden_calls
            .entry((file, token.start))
            .or_insert_with(ask)
        else {
            return Ok(());
        };
        self.note_unknown_call(&token.span());
        Err(Failure::unknown(format!("`{name}` {call}")))
    }

    /// Fails if a global `name` may have a trigger function. This goes by the name alone, so it also
    /// covers the assignments that no mention shows, such as those of `⍎` and `⎕VSET`.
    pub(in crate::interpreter) fn refuse_trigger(&mut self, name: &str) -> Outcome<()> {
        let Some(loader) = &mut self.loader else {
            return Ok(());
        };
        if loader.untriggered.contains(name) {
            return Ok(());
        } else if !loader.host.has_trigger(name) {
            loader.untriggered.insert(name.into());
            return Ok(());
        }
        if self.is_tolerant() {
            self.forget_exposed(&format!(
                "the trigger function of `{name}` may have changed it"
            ));
        }
        Err(Failure::unknown(format!(
            "`{name}` {}",
            HiddenCall::Trigger
        )))
    }

    /// A script runs by itself until it first uses its project. Fails if a name that it has assigned
    /// until then has a trigger function there.
    pub(super) fn refuse_earlier_triggers(&mut self) -> Outcome<()> {
        let loader = self.loader.as_mut().filter(|it| it.loads == 0);
        let names = loader.map(|it| std::mem::take(&mut it.untriggered));
        (names.iter().flatten()).try_for_each(|name| self.refuse_trigger(name))
    }
}

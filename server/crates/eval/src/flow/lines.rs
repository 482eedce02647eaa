//! Traces the statements of a file or a tradfn, in order.

use aplan_grammar::{ContentFlags, Group, Item, Part, Parts, Span, TokenKind, Tradfn};
use aplan_semantics::{Flow, kind_of_value, simple_assignment};

use super::control::Opened;
use super::jumps::Jumps;
use super::{LARGE, Tracer};
use crate::interpreter::{Entity, Word, is_display_command, listed};
use crate::limits::{MAX_STATEMENT_BYTES, MAX_STATEMENT_PARTS};
use crate::{HOME, Outcome};

impl<'t> Tracer<'t> {
    /// Traces the items of `group` that lie in `region`.
    pub(super) fn lines(&mut self, group: Group<'t>, region: Span, jumps: &Jumps) -> Outcome<()> {
        let is_file = !self.machine.frame().is_tradfn;
        let mut start = self.window_start(group, &region);
        if is_file && let Some(tradfn) = Tradfn::within(self.tree, group, start) {
            start = tradfn.header_item.extent().start;
        }
        self.machine.frame_mut().varying_settings = self.varying_settings(group, &region);
        self.distant_settings(group, region.start..start)?;
        let mut opened = Vec::new();
        'resumed: while start < region.end && start <= self.span.end {
            for item in self.window(group, &region, start) {
                match is_file
                    .then(|| Tradfn::starting_at(self.tree, group, item))
                    .flatten()
                {
                    None => self.line(group, item, &mut opened, jumps)?,
                    Some(tradfn) => {
                        // Unbind the name, so that later mentions find this tradfn through the
                        // project.
                        let name = self.machine.text(tradfn.header.name);
                        self.machine.frame_mut().names.remove(&name);
                        if self.is_wanted(&tradfn.body) {
                            self.as_called(&tradfn.span, |tracer| tracer.tradfn(&tradfn))?;
                        }
                        let last = group.items_from(tradfn.span.end).next();
                        start = last.map_or(region.end, |last| last.extent().end);
                        continue 'resumed;
                    }
                }
            }
            break;
        }
        Ok(())
    }

    fn line(
        &mut self,
        group: Group<'t>,
        item: Item<'t>,
        opened: &mut Vec<Opened<'t>>,
        jumps: &Jumps,
    ) -> Outcome<()> {
        let (label, code) = item.labelled();
        if label.is_some() || jumps.land_anywhere {
            self.machine.forget_exposed("a branch may lead here");
            self.machine.knowledge.unknown |= jumps.system;
        }
        let is_wanted = self.is_wanted(&item.span());
        if let Some((flow, control)) = Flow::of(item, &self.machine.reader) {
            return self.control(flow, (group, item), control, opened);
        }
        match code.clone().next().map(Part::kind) {
            Some(Some(TokenKind::Command))
                if is_display_command(&self.machine.reader.text(item.span())) => {}
            Some(Some(TokenKind::Command)) => self.machine.note_unknown_call(&item.span()),
            Some(Some(TokenKind::Glyph('∇'))) | None => {}
            Some(_) => drop(self.statement(code, is_wanted)?),
        }
        Ok(())
    }

    /// Traces the bodies in `code`. The dfns of `f←{…}` run when `f` is called, and not at once as
    /// that of `x←{…}3` does.
    fn bodies_of_statement(&mut self, code: Parts<'t>) -> Outcome<()> {
        let value = simple_assignment(code.clone()).map_or(code.clone(), |(_, value)| value);
        let is_definition = self.machine.frames.len() == 1
            && value.content_flags().any(ContentFlags::DFN)
            && kind_of_value(&value, &self.machine.reader).is_code();
        if !is_definition {
            return self.bodies(code);
        }
        for (index, part) in code
            .clone()
            .enumerate()
            .filter(|(_, part)| part.group().is_some())
        {
            let sole = code.after(index).first(1);
            // A parenthesis may hold an array operand, which is computed at once.
            let is_code = kind_of_value(&sole, &self.machine.reader).is_code();
            match is_code && self.is_wanted(&part.span()) {
                true => self.as_called(&code.span(), |tracer| tracer.bodies(sole))?,
                false => self.bodies(sole)?,
            }
        }
        Ok(())
    }

    /// Traces the bodies in `code`, and then evaluates it unless it is empty.
    pub(super) fn statement(
        &mut self,
        code: Parts<'t>,
        is_wanted: bool,
    ) -> Outcome<Option<Word<'t>>> {
        if code.is_empty() {
            return Ok(None);
        }
        if is_wanted {
            self.bodies_of_statement(code.clone())?;
        }
        self.machine.begin_statement(is_wanted);
        if let (Some(loader), 1) = (&mut self.machine.loader, self.machine.frames.len()) {
            loader.running = Some((HOME, code.span().start));
        }
        let bytes = || {
            code.clone()
                .map(|part| part.span().len())
                .filter(|&bytes| bytes <= LARGE)
                .sum::<usize>()
        };
        if code.len() <= MAX_STATEMENT_PARTS && bytes() <= MAX_STATEMENT_BYTES {
            return self.machine.expression(&listed(code)).map(Some);
        }
        let word = Word::new(
            Entity::opaque("this statement is too long to evaluate while you type"),
            code.span(),
        );
        self.machine.record(&word);
        self.machine
            .forget_all("a statement too long to evaluate may have changed it");
        Ok(Some(word))
    }
}

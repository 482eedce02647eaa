//! Types the regions of a page into a session, and collects what each prints.

use aplan_display::Style;
use aplan_eval::{Output, Session};
use aplan_grammar::{Boxing, Command, ContentFlags, Role, Span, SyntaxError, Tradfn};

use super::output::Printed;
use crate::pages::nesting::Nesting;
use crate::pages::region::{Mark, Region};
use crate::preview::notes::plain;
use crate::{Analysis, Page};

/// The words that set something up which acts later, while other code runs.
const LASTING: [&str; 7] = [
    "⎕TRAP",
    "⎕STOP",
    "⎕TRACE",
    "⎕SVO",
    "⎕DF",
    "'TRIGGER'",
    ":IMPLEMENTS TRIGGER",
];

/// What makes the output of its own input uncertain, with the reason.
const UNCERTAIN: [(&str, &str); 3] = [
    ("⍞←", "what ⍞← prints is not compared"),
    ("⎕NPARTS", "⎕NPARTS may depend on the current folder"),
    (
        "⎕FR←",
        "Dyalog reads the numbers of a line before it assigns ⎕FR",
    ),
];

/// What some code prints.
#[derive(Default)]
pub(super) struct Printout {
    pub printed: Vec<Printed>,
    /// Why some of it is not known.
    pub unknown: Option<String>,
    /// The message of its first syntax error.
    pub syntax_error: Option<String>,
    /// Why Dyalog may print something else than this.
    pub doubt: Option<String>,
    /// False for comments and for commands that only set the session up.
    pub has_code: bool,
}

pub(super) struct Typist<'t> {
    page: &'t Page,
    script: &'t Analysis,
    /// The script's syntax errors, in order.
    errors: Vec<SyntaxError>,
    /// What the `]box` commands so far have set.
    pub boxing: Boxing,
    /// The first of [`LASTING`] that the session has met.
    lasting: Option<&'static str>,
}

impl<'t> Typist<'t> {
    pub fn new(page: &'t Page, script: &'t Analysis) -> Self {
        let mut errors = script
            .tree
            .errors_and_warnings(usize::MAX, &script.cancelled);
        errors.retain(|error| !error.is_warning);
        let boxing = Boxing::default();
        Self {
            page,
            script,
            errors,
            boxing,
            lasting: None,
        }
    }

    /// Enters the lines of `region`, each with those that continue it.
    pub fn region(&mut self, session: &mut Session, region: &Region) -> Printout {
        let (mut printout, mut nesting, mut start) = (Printout::default(), Nesting::default(), 0);
        for (index, line) in region.lines.iter().enumerate() {
            nesting.read(&self.page.text()[line.code.clone()]);
            if !nesting.is_closed() && index + 1 < region.lines.len() {
                continue;
            }
            let first = &region.lines[std::mem::replace(&mut start, index + 1)];
            let input = self.page.span_in_script(first.code.start..line.code.end);
            if region.mark == Some(Mark::Fragment) || !nesting.is_closed() {
                session.pass_over(input);
                printout.unknown = Some("the code is a fragment".into());
                printout.has_code = true;
            } else {
                self.input(session, input, first.style, &mut printout);
            }
        }
        if region.mark == Some(Mark::SettingsError) {
            printout.doubt = Some("the fence is marked as a mistake".into());
        }
        printout
    }

    fn input(
        &mut self,
        session: &mut Session,
        span: Span,
        style: Option<Style>,
        printout: &mut Printout,
    ) {
        let code = self.page.script_text()[span.clone()].trim_start();
        if code.is_empty() || code.starts_with('⍝') {
            return;
        }
        let command = Command::of(code);
        if let Some(Command::Boxing(later)) = command {
            self.boxing = self.boxing.then(later);
        }
        if matches!(command, Some(Command::Boxing(_) | Command::Clear)) {
            printout.unknown = Some("what a command prints is not known".into());
            return;
        }
        printout.has_code = true;
        let in_capitals = code.to_ascii_uppercase();
        self.lasting =
            (self.lasting).or(LASTING.into_iter().find(|name| in_capitals.contains(name)));
        if let Some(name) = self.lasting {
            printout.doubt = Some(format!("what {name} has set up is not known"));
        }
        if let Some((_, why)) = UNCERTAIN.iter().find(|(it, _)| in_capitals.contains(it)) {
            printout.doubt = Some((*why).into());
        }
        let next = self
            .errors
            .partition_point(|error| error.span.start < span.start);
        if let Some(error) = self
            .errors
            .get(next)
            .filter(|error| error.span.start <= span.end)
        {
            // Dyalog finds a mistake in a function only when that line runs.
            let mut items = self.script.tree.root().items_in(span.clone());
            match items.any(|item| {
                item.content_flags()
                    .any(ContentFlags::DFN | ContentFlags::DEL)
            }) {
                true => printout.unknown = Some(plain(&error.message)),
                false => printout.printed.push(Printed::Error("SYNTAX ERROR".into())),
            }
            printout.syntax_error.get_or_insert(error.message.clone());
            return session.pass_over(span);
        }
        let reply = session.enter(span);
        if style.is_some() && reply.outputs.is_empty() && reply.failure.is_none() {
            printout.unknown = Some("a command displays a shy result".into());
        }
        for output in reply.outputs {
            if output.function.is_some() && self.boxing.trains != Some("box") {
                printout.doubt = Some("how a function prints depends on `]box -trains`".into());
            }
            let is_in_function = self.is_in_function(&output);
            let style = style.filter(|_| !is_in_function);
            (printout.printed).push(Printed::Value {
                output,
                style,
                is_in_function,
            });
        }
        match reply
            .failure
            .map(|failure| Printed::error(&failure).ok_or(failure))
        {
            Some(Ok(error)) => printout.printed.push(error),
            Some(Err(failure)) => _ = printout.unknown.get_or_insert(plain(&failure.message)),
            None => {}
        }
    }

    fn is_in_function(&self, output: &Output) -> bool {
        let (tree, start) = (&self.script.tree, output.span.start);
        let is_in_dfn = || {
            tree.path_at(start)
                .iter()
                .any(|step| step.group.role() == Role::Dfn)
        };
        output.span.is_empty() || Tradfn::around(tree, start).is_some() || is_in_dfn()
    }
}

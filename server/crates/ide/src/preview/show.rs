//! What Dyalog would print for a whole text.

use std::ops::ControlFlow;

use aplan_array::Value;
use aplan_display::{Options, display};
use aplan_eval::{Budget, Output, System, run};
use aplan_grammar::{FileKind, Tree};

use crate::project::globals::ProjectGlobals;
use crate::{Analysis, Grounds, Refusal, other_apl, plain_text_value};

/// No result is started once so many bytes are printed. Each has its own limits besides.
const MAX_PRINTED: usize = 32 << 20;

const NO_ARRAY: &str = "this gives no array";

/// Gives `print` the lines of each result, until it breaks or a statement has no value.
///
/// The settings and `options` hold until the source assigns `⎕PP`, `⎕PW` or the like.
pub fn show(
    analysis: &Analysis,
    options: &Options,
    mut print: impl FnMut(Vec<String>) -> ControlFlow<()>,
) -> Result<(), Refusal> {
    let (tree, system) = (&analysis.tree, analysis.settings.system());
    let globals = analysis
        .path
        .as_ref()
        .map(|_| ProjectGlobals::new(analysis, true));
    let (mut printed, mut is_silent) = (0, true);
    results(tree, system, globals.as_ref(), |output| {
        if printed > MAX_PRINTED {
            let what = format!("the results before this are over {} MB", MAX_PRINTED >> 20);
            return Err(Refusal::past_limit(&what));
        }
        let options = Options {
            precision: Some(output.system.pp),
            index_origin: output.system.io as usize,
            page_width: output.print_width.or(options.page_width),
            ..options.clone()
        };
        let lines = display(&output.value, &options)?;
        printed += lines.iter().map(|line| line.len() + 1).sum::<usize>();
        is_silent = false;
        Ok(print(lines))
    })?;
    match is_silent && tree.kind() == FileKind::Array {
        true => Err(Refusal::new(Grounds::Input, NO_ARRAY)),
        false => Ok(()),
    }
}

/// The one result of a text that is meant as data.
pub(crate) fn sole_value(tree: &Tree, system: System) -> Result<Value, Refusal> {
    let refuse = |message| Refusal::new(Grounds::Input, message);
    let mut value = None;
    results(tree, system, None, |output| {
        match value.replace(output.value) {
            None => Ok(ControlFlow::Continue(())),
            Some(_) => Err(refuse(
                "this is a second array, and only one can be converted",
            )),
        }
    })?;
    value.ok_or_else(|| refuse(NO_ARRAY))
}

fn results(
    tree: &Tree,
    system: System,
    globals: Option<&ProjectGlobals>,
    mut take: impl FnMut(Output) -> Result<ControlFlow<()>, Refusal>,
) -> Result<(), Refusal> {
    if let Some(notice) = other_apl::notice(tree) {
        return Err(Refusal {
            span: other_apl::mark(tree),
            ..Refusal::new(Grounds::Unknown, notice)
        });
    }
    if let Some(error) = tree.errors(1).pop() {
        return Err(error.into());
    }
    if let FileKind::PlainText(form) = tree.kind() {
        let output = Output {
            value: plain_text_value(&String::from(tree.text()), form)?,
            system,
            print_width: None,
            span: 0..tree.text().len_bytes(),
        };
        return take(output).map(drop);
    }
    let mut taken = Ok(());
    run(
        tree,
        system,
        globals.map(|globals| globals as _),
        Budget::for_command(),
        |output| {
            let span = output.span.clone();
            take(output).unwrap_or_else(|refusal| {
                taken = Err(refusal.at(span));
                ControlFlow::Break(())
            })
        },
    )?;
    taken
}

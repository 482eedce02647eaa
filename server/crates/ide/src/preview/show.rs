//! What Dyalog would print for a whole text.

use std::mem::take;
use std::ops::ControlFlow;

use aplan_array::Value;
use aplan_display::{Options, Style, display, display_function, visible};
use aplan_eval::{
    Assumption, Assumptions, Budget, Output, System, SystemVariables, run_noting_assumptions,
};
use aplan_grammar::{FileKind, Tree};

use super::notes::{DRAW, files, other_scripts, plain};
use super::summary::assumed_settings;
use crate::limits::MAX_SHOWN_BYTES;
use crate::project::host::ProjectHost;
use crate::{Analysis, Grounds, Refusal, other_apl, plain_text_value};

const AFTER_OPEN_LINE: &str = "output that follows `⍞←` before its line has ended";
const NO_ARRAY: &str = "this gives no array";
const NOT_AN_ARRAY: &str = "this is a function, not an array";

/// Gives `print` the lines of each result, until it breaks or a statement has no value.
///
/// The settings and `options` hold until the source assigns `⎕PP`, `⎕PW` or the like. `assumed` gets
/// the system variables whose values were taken from the settings and were needed, and the globals
/// that were taken from the project.
pub fn show(
    analysis: &Analysis,
    options: &Options,
    budget: Budget,
    assumed: &mut Assumptions,
    mut print: impl FnMut(Vec<String>) -> ControlFlow<()>,
) -> Result<(), Refusal> {
    let (tree, system) = (&analysis.tree, analysis.settings.system());
    if let Some(conflict) = analysis.conflict() {
        return Err(Refusal::new(Grounds::Input, conflict.message()).at(conflict.start));
    }
    if let Some(error) = analysis
        .page()
        .and_then(|page| page.unclosed_error(analysis))
    {
        return Err(error.into());
    }
    let host = ProjectHost::new(analysis, true);
    let (mut printed, mut is_silent) = (0, true);
    // What `⍞←` has written since the last line end.
    let (mut open_line, mut opened_on) = (String::new(), 0);
    let outcome = results(tree, system, Some(&host), budget, assumed, |output| {
        if printed + open_line.len() > MAX_SHOWN_BYTES {
            let what = format!(
                "the results before this are over {} MB",
                MAX_SHOWN_BYTES >> 20
            );
            return Err(Refusal::past_limit(&what));
        }
        let is_dyalogs = matches!(
            options.style,
            Style::Plain | Style::Min | Style::Mid | Style::Max
        );
        let options = Options {
            style: output.style.filter(|_| is_dyalogs).unwrap_or(options.style),
            precision: Some(output.system.pp),
            index_origin: output.system.io as usize,
            headings: analysis.settings.headings,
            page_width: output.print_width.or(options.page_width),
            ..options.clone()
        };
        let line = tree.text().byte_to_line(output.statement_start);
        // Each line of a page is typed into a session, whose prompt ends the open line.
        let ends_open_line = line != opened_on && (output.ends_line || analysis.page().is_some());
        let open = ends_open_line.then(|| take(&mut open_line));
        let mut lines = Vec::from_iter(open.filter(|it| !it.is_empty()));
        lines.extend(match output.ends_line {
            true if !open_line.is_empty() => return Err(Refusal::unconfirmed(AFTER_OPEN_LINE)),
            true => lines_of(&output, &options)?,
            false => continued(&mut open_line, &output.value, options)?,
        });
        opened_on = line;
        printed += lines.iter().map(|line| line.len() + 1).sum::<usize>();
        is_silent = false;
        Ok(print(lines))
    });
    if !open_line.is_empty() {
        _ = print(vec![open_line]);
    }
    outcome?;
    match is_silent && tree.kind() == FileKind::Array {
        true => Err(Refusal::new(Grounds::Input, NO_ARRAY)),
        false => Ok(()),
    }
}

fn lines_of(output: &Output, options: &Options) -> Result<Vec<String>, Refusal> {
    match (&output.function, output.trains) {
        (None, _) => Ok(display(&output.value, options)?),
        (Some(function), None | Some("box")) => Ok(display_function(function, options)?),
        (Some(function), Some("tree")) if function.has_train() => Ok(function.branches()),
        (Some(_), Some(form)) => Err(Refusal::unconfirmed(&format!(
            "a function under `-trains={form}`"
        ))),
    }
}

/// Writes `value` after `open_line`, as `⍞←` does. Gives the lines that this ends.
fn continued(
    open_line: &mut String,
    value: &Value,
    options: Options,
) -> Result<Vec<String>, Refusal> {
    let options = Options {
        style: Style::Plain,
        page_width: None,
        ..options
    };
    let mut pieces = match value.as_text() {
        Some(text) => {
            let text = text.replace("\r\n", "\n");
            Vec::from_iter(text.split(['\r', '\n']).map(|piece| visible(piece).into()))
        }
        None => display(value, &options)?,
    };
    let is_block = value.rank() > 1 || pieces.len() > 1 && value.as_text().is_none();
    if is_block && (value.rank() <= 1 || !open_line.is_empty()) {
        return Err(Refusal::unconfirmed(
            "joining several lines of an array with `⍞←`",
        ));
    } else if is_block {
        pieces.push(String::new());
    }
    if let Some(first) = pieces.first_mut() {
        *first = take(open_line) + first;
    }
    *open_line += &pieces.pop().unwrap_or_default();
    Ok(pieces)
}

impl Analysis {
    /// A sentence for each other file of statements that a run took names from, and for a draw.
    pub fn notes_on_results(assumed: &Assumptions) -> Vec<String> {
        let scripts = other_scripts(&assumed.outside).into_iter();
        let scripts = scripts.map(|clause| format!("assumes {clause}"));
        let draw = (assumed.outside.contains(&Assumption::Draw)).then(|| format!("this is {DRAW}"));
        scripts.chain(draw).map(|note| plain(&note)).collect()
    }

    /// The sentences that name the files that a run has read.
    pub fn notes_on_files(assumed: &Assumptions) -> Vec<String> {
        Vec::from_iter(files(&assumed.outside).map(|clause| plain(&format!("assumes {clause}"))))
    }

    /// A sentence for each of `assumed`, with its value and the file of the project that sets it.
    pub fn assumption_notes(&self, assumed: SystemVariables) -> Vec<String> {
        let (settings, sources) = (&self.settings, &self.settings.system_sources);
        let here = std::env::current_dir().unwrap_or_default();
        let values = assumed_settings(assumed, &settings.system());
        let note = |(variable, value)| match sources.iter().find(|(it, _)| *it == variable) {
            Some((_, file)) => {
                let file = file.strip_prefix(&here).unwrap_or(file);
                format!("assumes {value}, from {}", file.display())
            }
            None => format!("assumes {value}"),
        };
        assumed.iter().zip(values).map(note).collect()
    }
}

/// The one result of a text that is meant as data.
pub(crate) fn sole_value(
    tree: &Tree,
    system: System,
    host: Option<&ProjectHost>,
) -> Result<Value, Refusal> {
    let refuse = |message| Refusal::new(Grounds::Input, message);
    let mut value = None;
    let assumed = &mut Assumptions::default();
    results(
        tree,
        system,
        host,
        Budget::for_command(),
        assumed,
        |output| match value.replace(output.value) {
            _ if output.function.is_some() => Err(Refusal::new(Grounds::Unknown, NOT_AN_ARRAY)),
            None => Ok(ControlFlow::Continue(())),
            Some(_) => Err(refuse(
                "this is a second array, and only one can be converted",
            )),
        },
    )?;
    value.ok_or_else(|| refuse(NO_ARRAY))
}

fn results(
    tree: &Tree,
    system: System,
    host: Option<&ProjectHost>,
    budget: Budget,
    assumed: &mut Assumptions,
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
            function: None,
            system,
            print_width: None,
            style: None,
            trains: None,
            ends_line: true,
            statement_start: 0,
            span: 0..tree.text().len_bytes(),
        };
        return take(output).map(drop);
    }
    let mut taken = Ok(());
    run_noting_assumptions(
        tree,
        system,
        host.map(|host| host as _),
        budget,
        assumed,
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

#[cfg(test)]
mod tests {
    use aplan_display::Style;
    use expect_test::expect;

    use super::*;
    use crate::fixture::fixture;
    use crate::navigation::tests::Project;

    fn notes(source: &str) -> Vec<String> {
        let project = Project::new(&format!("// a.apls\n$0{source}\n// ⎕IO.apla\n0"));
        let (analysis, mut assumed) = (&project.analysis, Assumptions::default());
        let go_on = |_| ControlFlow::Continue(());
        _ = show(
            analysis,
            &Options::default(),
            Budget::for_command(),
            &mut assumed,
            go_on,
        );
        let file = project.path("⎕IO.apla");
        let shorten = |note: String| note.replace(&*file.to_string_lossy(), "⎕IO.apla");
        Vec::from_iter(
            analysis
                .assumption_notes(assumed.system)
                .into_iter()
                .map(shorten),
        )
    }

    fn shown(source: &str, style: Style) -> String {
        let (mut lines, assumed) = (Vec::new(), &mut Assumptions::default());
        let options = Options {
            style,
            ..Options::default()
        };
        let outcome = show(
            &fixture(source).0,
            &options,
            Budget::for_command(),
            assumed,
            |more| {
                lines.extend(more.iter().map(|line| line.trim_end().to_owned()));
                ControlFlow::Continue(())
            },
        );
        lines.extend(outcome.err().map(|refusal| refusal.message));
        lines.join("\n")
    }

    #[test]
    fn a_function_is_boxed_alike_in_each_of_dyalogs_styles() {
        let mean = "┌─────┬─┬─┐\n│┌─┬─┐│÷│≢│\n││+│⌿││ │ │\n│└─┴─┘│ │ │\n└─────┴─┴─┘";
        for style in [Style::Min, Style::Mid, Style::Max] {
            assert_eq!(shown("sum←+⌿ ⋄ sum÷≢", style), mean);
        }
        let source = "⍳\n⎕←f←{(⍳⊃⍴⍵) ~ ⍵×⊃⍺⌷cmap rcb ⍴⍵}\n∘.×\n1 2∘(,[1])";
        expect![[r#"
            ⍳
            {(⍳⊃⍴⍵)~⍵×⊃⍺⌷cmap rcb⍴⍵}
            ┌─┬─┬─┐
            │∘│.│×│
            └─┴─┴─┘
            ┌───┬─┬───────┐
            │1 2│∘│┌─┬───┐│
            │   │ ││,│[1]││
            │   │ │└─┴───┘│
            └───┴─┴───────┘"#]]
        .assert_eq(&shown(source, Style::Min));
    }

    #[test]
    fn without_boxes_a_function_is_one_line() {
        let source = "∇R←MEAN X\nR←X\n∇\n+/\nMEAN\nMEAN∘,\n-,+\neach←¨ ⋄ each\n⎕←inv←⍣¯1";
        expect![[r#"
            +/
             ∇MEAN
             ∇MEAN ∘,
            -,+
            ¨
            ⍣ ¯1"#]]
        .assert_eq(&shown(source, Style::Plain));
    }

    #[test]
    fn notation_is_the_source_of_a_function() {
        let source =
            "(+/)÷(≢)\n(+,-),×\n+∘(-∘×)\n(2 2⍴⍳4)∘+\n(+⍤1)(2∘×)\n{\n a←1 ⍝ one\n [a ⍵\n ]\n}¨";
        expect![[r#"
            +/÷≢
            (+,-),×
            +∘(-∘×)
            (2 2⍴1 2 3 4)∘+
            (+⍤1)2∘×
            {a←1 ⋄ [a ⍵ ⋄]}¨"#]]
        .assert_eq(&shown(source, Style::Notation));
    }

    #[test]
    fn what_dyalog_is_not_known_to_print_is_declined() {
        let doubled = format!("f←+{}\nf", "\nf←f,f".repeat(60));
        let declined = [
            ("+/÷≢", Style::Plain),
            ("{⍵}", Style::Plain),
            ("{⍵+.50}", Style::Min),
            ("{\n⍵}", Style::Min),
            ("1∘+", Style::Max),
            ("⊃,/", Style::Min),
            ("+", Style::J),
            (&doubled, Style::Min),
        ];
        expect![[r#"
            it is not known how Dyalog prints `+/` with `]box off`; style notation prints the source
            it is not known how Dyalog prints this dfn with `]box off`; style notation prints the source
            it is not known how Dyalog prints this dfn with `]box on`; style notation prints the source
            it is not known how Dyalog prints this dfn with `]box on`; style notation prints the source
            it is not known how Dyalog prints this array in a function with `]box on`; style notation prints the source
            it is not known how Dyalog prints `,/` with `]box on`; style notation prints the source
            style j shows only arrays
            evaluation prints a function of more than 500 parts, which is past aplan's limit"#]].assert_eq(
            &declined
                .map(|(source, style)| shown(source, style))
                .join("\n"),
        );
    }

    #[test]
    fn only_what_was_needed_is_assumed() {
        let origin = "assumes ⎕IO←0, from ⎕IO.apla";
        assert_eq!(notes("⍳2\n⊃1 2\n3"), [origin, "assumes ⎕ML←1"]);
        assert_eq!(notes("'abc'[3]"), [origin]);
        assert_eq!(notes("⎕IO←1 ⋄ ⍳2"), [""; 0]);
        assert_eq!(notes("1 2 3"), [""; 0]);
    }
}

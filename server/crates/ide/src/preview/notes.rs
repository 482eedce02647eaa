//! What a preview must say besides the value: why a part is unknown, and what it assumes.

use std::sync::Arc;

use aplan_array::{Unknown, View, count, with_stack};
use aplan_eval::{Assumption, Shown};
use aplan_formats::quoted;

use super::summary::assumed_settings;
use crate::limits::MAX_UNKNOWN_ITEM_VISITS;

pub(super) const DRAW: &str = "one random draw of `?`, and Dyalog will give others";

const MAX_REASONS: usize = 3;
const MAX_NAMES: usize = 4;

/// The notes on `view`, which is the value of `shown` or a part of it, with code in backticks. The
/// search for unknown items starts at the index `focus`.
pub(crate) fn notes(shown: &Shown, view: &View, focus: usize) -> Vec<String> {
    let mut unknowns = Vec::new();
    if shown.may_be_partial {
        collect_unknowns(
            view,
            focus,
            &mut (0..MAX_UNKNOWN_ITEM_VISITS),
            &mut unknowns,
        );
    }
    let failure = shown
        .failure
        .as_ref()
        .filter(|_| !matches!(view, View::Known(_)));
    let mut notes = Vec::from_iter(
        failure
            .filter(|_| shown.is_error())
            .map(ToString::to_string),
    );
    let mut reasons = Vec::from_iter(unknowns.iter().map(|unknown| unknown.reason.to_string()));
    if reasons.is_empty() {
        reasons.extend(failure.map(ToString::to_string));
    }
    reasons.retain(|reason| !notes.contains(reason));
    notes.extend(
        distinct(reasons)
            .iter()
            .take(MAX_REASONS)
            .map(|reason| format!("Unknown: {reason}")),
    );
    let guessed = unknowns.iter().filter(|unknown| unknown.may_be_function);
    notes.extend(
        match &distinct(guessed.map(|unknown| unknown.label.to_string()))[..] {
            [] if shown.is_guessed => {
                Some("Assumes that the names in its rows are arrays, not functions".into())
            }
            [] => None,
            [name] => Some(format!("Assumes `{name}` is an array, not a function")),
            names => Some(format!(
                "Assumes {} are arrays, not functions",
                listed(names)
            )),
        },
    );
    notes.extend(Assumptions::of(shown).notes());
    notes
}

/// The assumptions behind one or more values, collected so that each is stated once.
#[derive(Default)]
pub(crate) struct Assumptions {
    /// Such as `⎕IO←1`.
    settings: Vec<String>,
    outside: Vec<Assumption>,
}

impl Assumptions {
    pub fn of(shown: &Shown) -> Self {
        Self {
            settings: assumed_settings(shown.assumed, &shown.system),
            outside: shown.outside.clone(),
        }
    }

    /// Adds the assumptions of `shown`, and gives those that are new.
    pub fn add(&mut self, shown: &Shown) -> Self {
        let mut new = Self::of(shown);
        new.settings
            .retain(|setting| !self.settings.contains(setting));
        new.outside.retain(|name| !self.outside.contains(name));
        self.settings.extend_from_slice(&new.settings);
        self.outside.extend_from_slice(&new.outside);
        new
    }

    /// Sentences with code in backticks.
    pub fn notes(&self) -> Vec<String> {
        let settings =
            (!self.settings.is_empty()).then(|| format!("`{}`", self.settings.join(" ⋄ ")));
        let initial = match &initial_names(&self.outside)[..] {
            [] => None,
            [name] => Some(format!("the initial value of `{name}`")),
            names => Some(format!("the initial values of {}", listed(names))),
        };
        let initial = initial.map(|values| values + ", which other code could change");
        let assumptions = settings
            .into_iter()
            .chain(initial)
            .chain(other_scripts(&self.outside));
        let calls = self.outside.iter().filter_map(|it| match it {
            Assumption::Call(sentence) => Some(sentence.to_string()),
            _ => None,
        });
        let locals = (self.outside.contains(&Assumption::Locals))
            .then(|| "that the code which aplan cannot follow changes no local name".into());
        let assumptions = assumptions.chain(files(&self.outside)).chain(locals);
        let notes = calls.chain(assumptions.map(|it| format!("Assumes {it}")));
        let draw = (self.outside.contains(&Assumption::Draw)).then(|| format!("This is {DRAW}"));
        notes.chain(draw).collect()
    }
}

/// For each other file of statements that names come from, that it is taken to have been run.
pub(super) fn other_scripts(assumptions: &[Assumption]) -> Vec<String> {
    let taken = assumptions.iter().filter_map(|it| match it {
        Assumption::Script { script, name } => Some((script.to_string(), name.to_string())),
        _ => None,
    });
    let clause = |script: &String| {
        let own = taken.clone().filter(|(own, _)| own == script);
        let names = match &distinct(own.map(|(_, name)| name))[..] {
            [name] => format!("`{name}`"),
            names => listed(names),
        };
        format!("that `{script}` has been run, and takes {names} from it")
    };
    let scripts = distinct(taken.clone().map(|(script, _)| script));
    scripts.iter().map(clause).collect()
}

/// What is assumed of the files that were read, and of the current folder.
pub(super) fn files(assumptions: &[Assumption]) -> impl Iterator<Item = String> {
    let paths = assumptions.iter().filter_map(|it| match it {
        Assumption::File(path) => Some(quoted(&path.replace('`', "'")).replace('`', "")),
        _ => None,
    });
    let files = match &distinct(paths)[..] {
        [] => None,
        [path] => Some(format!("that `{path}` is as it is on disk now")),
        paths => Some(format!(
            "that {} are as they are on disk now",
            listed(paths)
        )),
    };
    let folder = (assumptions.contains(&Assumption::CurrentFolder))
        .then(|| "that the current folder is the script's".into());
    files.into_iter().chain(folder)
}

fn initial_names(assumptions: &[Assumption]) -> Vec<String> {
    distinct(assumptions.iter().filter_map(|it| match it {
        Assumption::Initial(name) => Some(name.to_string()),
        _ => None,
    }))
}

/// `note` for a place that shows no Markdown.
pub(crate) fn plain(note: &str) -> String {
    aplan_display::visible(&note.replace('`', "")).into()
}

fn collect_unknowns(
    view: &View,
    first: usize,
    visits: &mut impl Iterator,
    found: &mut Vec<Arc<Unknown>>,
) {
    let length = match view {
        View::Unknown(unknown) => return found.push(unknown.clone()),
        _ if view.traits().is_some_and(|traits| !traits.kinds.namespaces) => return,
        _ => view.member_count().unwrap_or(count(view.shape())),
    };
    for index in (first..length).chain(0..first.min(length)) {
        if visits.next().is_none() {
            return;
        }
        let inner = view
            .member(index)
            .map_or_else(|| view.item(index), |(_, member)| member);
        with_stack(|| collect_unknowns(&inner, 0, visits, found));
    }
}

fn distinct(texts: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    texts
        .into_iter()
        .filter(|text| seen.insert(text.clone()))
        .collect()
}

/// `` `a`, `b` and `c` ``, for two names or more.
fn listed(names: &[String]) -> String {
    let mut quoted = Vec::from_iter(names.iter().take(MAX_NAMES).map(|name| format!("`{name}`")));
    let last = match names.len() > MAX_NAMES {
        true => "others".into(),
        false => quoted.pop().unwrap_or_default(),
    };
    format!("{} and {last}", quoted.join(", "))
}

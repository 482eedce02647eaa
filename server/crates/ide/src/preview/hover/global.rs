//! A name that is not local: a variable of a namespace, the local of a caller, a folder or a member.

use std::collections::BTreeSet;
use std::path::Path;

use aplan_grammar::{Expression, Tradfn};
use aplan_semantics::{
    Declared, Meaning, Mention, Model, NameKind, Resolution, Strength, Symbol, Unit,
};

use super::local::role_in_header;
use super::source::joined;
use crate::Analysis;
use crate::limits::{MAX_HOVER_ALIASES, MAX_HOVER_SETTERS};
use crate::navigation::definition::Defined;
use crate::preview::markup::Markup;

/// The most functions or lines that one sentence names, and the most that are looked at for it.
const MAX_NAMED: usize = 3;

impl Analysis {
    /// Adds what follows the name in the hover for `found`. `None` if nothing is known of it.
    pub(super) fn add_global<'t>(
        &self,
        markup: &mut Markup,
        model: &Model<'t>,
        mention: &Mention<'t>,
        found: &Resolution,
        defined: Option<&Defined>,
    ) -> Option<()> {
        let (resolver, symbol) = (&model.resolver, &found.symbol);
        let likely = if found.is_guess { "probably the " } else { "" };
        if let Some(folder) = resolver.folder(&resolver.shared_if_folder(symbol)) {
            markup.text(&format!("{likely}namespace of the folder "));
            markup.code(&format!("{}/", self.shown_folder(&folder.path)));
            return Some(());
        }
        let defined = defined?;
        let likely = if defined.is_guess {
            "probably the "
        } else {
            likely
        };
        if !resolver.is_in_space(symbol) && !mention.is_bare() {
            let meaning = Meaning::Global(found.clone());
            self.add_member(markup, model, mention, &meaning, defined);
            return Some(());
        }
        let callers = model.binders(mention).unwrap_or_default();
        let exists = (resolver.declarations(symbol)).any(|it| it.strength() == Strength::Defined);
        let (file, start) = (&defined.file, defined.name.start);
        if file.is_assigned_by_loop(start) {
            markup.text("loop variable, ");
        }
        let holder = symbol.holder().map(|it| resolver.shared_if_folder(&it));
        let script = holder.filter(|it| resolver.folder(it).is_none() && resolver.is_space(it));
        markup.prose(&match (&callers[..], defined.kind()) {
            ([caller, ..], _) if !exists => self.title_in_caller(caller, symbol.name()),
            (_, NameKind::Array) => format!("{likely}array"),
            _ => match script {
                Some(script) => format!("{likely}variable of `{}`", script.name()),
                _ => format!("{likely}global variable"),
            },
        });
        self.add_place(markup, file, start);
        markup.block(&file.quote_with_comment(start));
        let hiders = titles(callers.iter().copied().skip(usize::from(!exists)));
        if !hiders.is_empty() {
            let lead = if exists {
                "Hidden by a local in calls from"
            } else {
                "Also a local of"
            };
            markup.line().prose(&format!("{lead} {hiders}"));
        }
        Some(())
    }

    /// Adds what follows the name in the hover for a member of a namespace that is a value.
    pub(super) fn add_member<'t>(
        &self,
        markup: &mut Markup,
        model: &Model<'t>,
        mention: &Mention<'t>,
        meaning: &Meaning,
        defined: &Defined,
    ) {
        let is_guess = defined.is_guess || matches!(meaning, Meaning::Global(it) if it.is_guess);
        markup.text(if is_guess {
            "probably the member"
        } else {
            "member"
        });
        if let [.., holder, _] = &mention.path.names[..] {
            markup.text(" of ").code(&model.names.text(holder.clone()));
        }
        self.add_place(markup, &defined.file, defined.name.start);
        markup.block(&defined.file.quote_with_comment(defined.name.start));
    }

    /// Adds the class that the name is an instance of, or the folder or script that it refers to.
    pub(super) fn add_referent<'t>(
        &self,
        markup: &mut Markup,
        model: &Model<'t>,
        mention: &Mention<'t>,
        is_variable: bool,
    ) {
        let inferred = || {
            Some((
                is_variable.then(|| self.likely_class(model, mention))??,
                true,
            ))
        };
        let Some((space, is_guess)) = referent(model, mention).or_else(inferred) else {
            return;
        };
        let what = match model.resolver.is_class(&space)
            && !self.is_class_itself(mention.token.start, &space)
        {
            true => "instance of",
            false => "alias of",
        };
        let lead = if is_guess { "Probably an" } else { "An" };
        markup
            .line()
            .text(&format!("{lead} {what} "))
            .code(space.name());
    }

    /// Whether the name at `offset` was assigned `class` itself, through any chain of names.
    fn is_class_itself(&self, offset: usize, class: &Symbol) -> bool {
        let assigned_name = |(file, offset): &(Analysis, usize)| {
            let model = file.model(file.names());
            let defined = file.defined(&model, &model.names.mention_at(*offset)?)?;
            let value = defined.file.names().mention_at(defined.name.start)?.value?;
            let value = Expression::bind(value, false, &defined.file.tree.reader());
            let name = value.root().without_parentheses().name()?;
            Some((defined.file.clone(), name.start))
        };
        let chain = std::iter::successors(Some((self.clone(), offset)), assigned_name);
        chain.skip(1).take(MAX_HOVER_ALIASES).any(|(file, offset)| {
            let target = file.model(file.names()).target(offset).map(|(_, it)| it);
            target.is_some_and(|meaning| meaning.symbol() == Some(class))
        })
    }

    /// `local of the caller F`, or the name's part in the header of that caller.
    fn title_in_caller(&self, caller: &Unit, name: &str) -> String {
        let role = || {
            let file = self.neighbour(&caller.file.path)?;
            let start = file.snapshot().file.span_of(caller)?.start;
            role_in_header(&Tradfn::around(&file.tree, start)?, &file.names(), name)
        };
        let role = role().map_or("local".into(), |role| role.to_string());
        match caller.own_names().next() {
            Some(function) => format!("{role} of the caller `{function}`"),
            None => format!("{role} of a caller"),
        }
    }

    fn shown_folder(&self, path: &Path) -> String {
        match self.shown_path(path) {
            root if root.is_empty() => path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into(),
            inner => inner,
        }
    }
}

/// Adds the other places that assign `symbol`: lines near `shown`, and other functions.
pub(super) fn add_other_setters(
    markup: &mut Markup,
    model: &Model,
    symbol: &Symbol,
    shown: &Defined,
) {
    let (file, start) = (&shown.file, shown.name.start);
    let summary = &file.snapshot().file;
    let is_near = |it: &Declared| {
        it.unit.file.path == summary.info.path
            && (it.strength() == Strength::Defined
                || summary.unit_at(start).is_some_and(|unit| unit.is(it.unit)))
    };
    let all = model.resolver.declarations(symbol).take(MAX_HOVER_SETTERS);
    let (near, far): (Vec<_>, Vec<_>) = all.partition(is_near);
    let line =
        |it: &Declared| Some(file.line_of(summary.span_of(it.unit)?.start + it.offset()? as usize));
    let mut lines = BTreeSet::from_iter(near.iter().filter_map(line));
    lines.remove(&file.line_of(start));
    let numbers = listed(lines.iter().map(|index| (index + 1).to_string()).collect());
    let far = far.iter().filter(|it| it.strength() == Strength::Assigned);
    let places = [
        (
            if lines.len() == 1 {
                "on line"
            } else {
                "on lines"
            },
            numbers,
        ),
        ("in", titles(far.map(|it| it.unit))),
    ];
    let places = places.iter().filter(|(_, list)| !list.is_empty());
    let places = Vec::from_iter(places.map(|(word, list)| format!("{word} {list}")));
    if !places.is_empty() {
        markup
            .line()
            .prose(&format!("Also set {}", places.join(", and ")));
    }
}

/// The folder or script that the variable of `mention` holds, and whether that is a guess.
fn referent<'t>(model: &Model<'t>, mention: &Mention<'t>) -> Option<(Symbol, bool)> {
    let (space, is_guess) = match model.meaning(mention) {
        Meaning::Global(found) => {
            let (space, is_guess) = model.resolver.referent(&found.symbol);
            (space != found.symbol).then_some((space, is_guess || found.is_guess))?
        }
        Meaning::Local(address) => {
            let target = model.names.through_alias(address);
            let [space] = model.spaces(&target, mention.token.start).try_into().ok()?;
            (space, false)
        }
        Meaning::Unknown => return None,
    };
    model.resolver.is_space(&space).then_some((space, is_guess))
}

/// The names of the functions that are `units`, as a list for a sentence.
fn titles<'u>(units: impl Iterator<Item = &'u Unit>) -> String {
    let functions = units.filter(|unit| unit.facts.flags.is_tradfn || unit.facts.flags.has_dfn);
    let names = functions.filter_map(|unit| unit.own_names().next());
    let names = BTreeSet::from_iter(names.map(|name| format!("`{name}`")));
    listed(Vec::from_iter(names))
}

fn listed(mut items: Vec<String>) -> String {
    if items.len() > MAX_NAMED {
        items.splice(MAX_NAMED.., ["others".into()]);
    }
    joined(&items)
}

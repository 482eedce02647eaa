//! Gathers the names that code writes after a qualifier, from which the resolver guesses its
//! namespace.

use aplan_semantics::project::DOTNET_ROOTS;
use aplan_semantics::project::resolver::Evidence;
use aplan_semantics::{Mention, Sought, Symbol, Usage};

use super::FileModel;
use super::qualifier::Qualifier;
use crate::limits::MAX_WRITTEN_MEMBERS;

const REACH: usize = 16 << 10;

/// The namespace that `qualifier` likely stands for. `member` is `None` while it is being typed.
pub(super) fn likely_space<'t>(
    code: FileModel<'_, 't>,
    qualifier: &Qualifier<'t>,
    member: Option<&Mention<'t>>,
) -> Option<Symbol> {
    let (model, names) = (code.model, &code.model.names);
    let first = names.text(
        qualifier
            .parts
            .first()?
            .token()
            .map_or(0..0, |it| it.span()),
    );
    if qualifier.parts.len() > 1 && DOTNET_ROOTS.contains(&&*first) {
        return None;
    }
    let name = qualifier_name(code, qualifier);
    let text = member.map(|member| names.text(member.token.span()));
    // In `a.(b c)`, two names side by side are mostly a strand.
    let is_called = |it: &Mention| it.token.start == qualifier.span.end + 1 && it.may_be_applied();
    let evidence = Evidence {
        qualifier: name.as_deref(),
        written: &written_after(code, qualifier, member),
        member: text.as_deref(),
        // A longer path that leads nowhere, such as `#.DRC`, is most likely to code outside.
        is_called: qualifier.parts.len() == 1 && member.is_some_and(is_called),
    };
    model.at(qualifier.span.start, |origin| {
        model.resolver.likely_space(origin, &evidence)
    })
}

/// The last name of the qualifier or, after `U←ref.Utils`, that of what it is an alias of.
fn qualifier_name<'t>(code: FileModel<'_, 't>, qualifier: &Qualifier<'t>) -> Option<String> {
    let (names, last) = (&code.model.names, qualifier.last_name(&code.model.names)?);
    let Some(address) = names.address(&last).map(|it| names.through_alias(it)) else {
        return Some(names.text(last.token.span()).into());
    };
    let referents = code.model.spaces(&address, last.token.start);
    Some(
        referents
            .first()
            .map_or(address.name(), Symbol::name)
            .into(),
    )
}

/// The names that are read after the same qualifier: in the whole project if it is global, in
/// its file if it is `##`, and else in its own function.
fn written_after<'t>(
    code: FileModel<'_, 't>,
    qualifier: &Qualifier<'t>,
    member: Option<&Mention<'t>>,
) -> Vec<String> {
    let (model, names, start) = (code.model, &code.model.names, qualifier.span.start);
    let address = (qualifier.last_name(names)).and_then(|last| names.address(&last));
    let mut written = match address.map(|address| names.through_alias(address)) {
        Some(address) if address.is_global() => model.at(start, |origin| {
            model.resolver.names_after(origin, address.name())
        }),
        _ if qualifier.is_parent() => written_near(code, qualifier, Some(names.whole())),
        address => written_near(code, qualifier, address.map(|it| names.extent(&it))),
    };
    // What is being typed is no evidence, and what is asked about always is.
    let own = member
        .cloned()
        .or_else(|| names.mention_at(qualifier.span.end + 1));
    if let Some(own) = own.map(|own| names.text(own.token.span())) {
        written.retain(|name| *name != own);
        written.splice(0..0, member.map(|_| own.into()));
    }
    written
}

/// The names that are read after the qualifier in `extent`, or without one in its dfn.
pub(super) fn written_near<'t>(
    code: FileModel<'_, 't>,
    qualifier: &Qualifier<'t>,
    extent: Option<aplan_grammar::Span>,
) -> Vec<String> {
    let (names, span) = (&code.model.names, &qualifier.span);
    let innermost = |offset: usize| {
        let steps = names.tree.path_at(offset);
        let dfn = steps
            .iter()
            .rfind(|it| it.group.role() == aplan_grammar::Role::Dfn);
        dfn.map(|step| step.group.span())
    };
    // `⍵` is another value in each dfn.
    let own_dfn = extent.is_none().then(|| innermost(span.start));
    let extent = extent.or(own_dfn.clone().flatten()).unwrap_or(span.clone());
    let near = extent.start.max(span.start.saturating_sub(REACH))..extent.end.min(span.end + REACH);
    let text = names.text(span.start..span.end.min(span.start + REACH));
    let (mut read, mut assigned) = (Vec::new(), Vec::new());
    for dot in names.mentions(near, Sought::Dot, MAX_WRITTEN_MEMBERS) {
        let written = dot.path.start..dot.token.start;
        let is_same = written.len() == text.len()
            && names.text(written) == text
            && own_dfn
                .as_ref()
                .is_none_or(|own| *own == innermost(dot.token.start));
        let member = is_same.then(|| names.mention_at(dot.token.end)).flatten();
        // What follows `##` without an argument is mostly a namespace that is loaded beside the code.
        let counts = |member: &Mention| !qualifier.is_parent() || member.may_be_applied();
        if let Some(member) = member.filter(counts) {
            let list = if member.usage == Usage::Assigned {
                &mut assigned
            } else {
                &mut read
            };
            list.push(names.text(member.token.span()).into_owned());
        }
    }
    read.retain(|name| !assigned.contains(name));
    read.sort_unstable();
    read.dedup();
    read
}

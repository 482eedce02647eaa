//! The names in a unit's strings, which `⍎` and some system functions may use or define.

use std::ops::ControlFlow::Continue;

use aplan_grammar::{ContentFlags, Part, Role, Span, TokenKind};

use super::flags::UnitFlags;
use super::flags::members::MemberReader;
use super::flags::run_time::{RunTime, external_function};
use crate::{Names, is_quoted_name, makes_names_of_text, visit_parts, words};

/// The words in strings that may be names. A string that is just a name always counts, and so does
/// the function in a declaration for `⎕NA`. Other strings count only if the unit has `⍎` or a
/// system function that takes names.
pub(super) fn quoted_words(names: &Names, span: &Span, flags: &mut UnitFlags) -> Box<str> {
    let (mut strings, mut makes_names) = (Vec::new(), false);
    let (mut run_time, mut members) = (RunTime::default(), MemberReader::default());
    let _ = visit_parts::<()>(names.tree.root(), span, None, &mut |group, item, part| {
        let is_first = item.parts().start() == part.span().start;
        if is_first && !names.tree.kind().is_data() {
            members.note(group, item, names);
        }
        let Some(token) = part.token() else {
            return Continue(());
        };
        makes_names |= makes_names_of_text(token, &names.reader);
        flags.executes |= part.is('⍎');
        run_time.note(group, item, part, names);
        match token.kind {
            TokenKind::String { .. } | TokenKind::Command => strings.push(names.text(token.span())),
            TokenKind::SystemName => {
                // `net.⎕USING←…` is for another namespace.
                let is_of_variable = || {
                    item.parts().nth(1).is_some_and(|it| it.is('.'))
                        && item.parts().next().and_then(Part::kind) == Some(TokenKind::Name)
                };
                if names.text(token.span()).eq_ignore_ascii_case("⎕USING") && !is_of_variable() {
                    flags.uses_dotnet = true;
                    flags.localises_using |= group.role() == Role::Dfn
                        || flags.is_tradfn
                            && !item.content_flags().any(ContentFlags::SYSTEM_ASSIGNMENT);
                }
            }
            _ => {}
        }
        Continue(())
    });
    let mut found = Vec::new();
    for string in &strings {
        match makes_names || is_quoted_name(string) {
            true => found.extend(words(string).map(|(_, word)| word)),
            false => found.extend(external_function(string)),
        }
    }
    let relative = |spans: Vec<Span>| {
        let offset = |offset: usize| offset.saturating_sub(span.start) as u32;
        spans
            .iter()
            .map(|it| offset(it.start)..offset(it.end))
            .collect()
    };
    flags.keys = relative(members.keys);
    flags.members_of_new_spaces = relative(members.of_new_spaces);
    flags.run_time = run_time.finish(&strings, span.start);
    found.sort_unstable();
    found.dedup();
    found.join(" ").into()
}

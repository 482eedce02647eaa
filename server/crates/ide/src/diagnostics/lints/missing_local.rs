//! `missing-local`: a tradfn assigns a name that is not in its header, and nothing needs the name
//! after the call.
//!
//! The name stays behind as a global, and may overwrite a local of a caller. The fix adds it to the
//! header. To make a global on purpose, write `⎕THIS.name←…`.

use aplan_semantics::project::Key;
use aplan_semantics::summary::path::{Anchor, Spelling};
use aplan_semantics::summary::unit::{Access, Use};
use aplan_semantics::{Resolver, Strength, Symbol, Unit};

use super::{Context, Lint};
use crate::limits::MAX_LINT_CANDIDATES;
use crate::{Analysis, Code, Diagnostic};

pub(super) const LINT: Lint =
    Lint::new(&[Code::MissingLocal], check).with_fixes(Analysis::toggled_local);

/// A function that assigns this many globals without reading them is a list of definitions.
const MIN_DEFINITIONS: usize = 8;

fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    let (resolver, unit) = (&context.model.resolver, context.unit);
    if (unit.facts.flags.run_time.as_ref()).is_some_and(|it| it.shadows_computed_names) {
        return;
    }
    for global in unit
        .facts
        .uses
        .iter()
        .filter(|it| leaks(resolver, unit, it))
    {
        let name = global.path.name();
        found.push(Diagnostic::warning(
            Code::MissingLocal,
            context.span_of(name, global.offset),
            format!(
                "`{name}` stays behind as a global that nothing else uses: add it to the header"
            ),
        ));
    }
}

/// Whether nothing but a missing local explains an assignment to a global.
fn leaks<'p>(resolver: &Resolver<'p>, unit: &'p Unit, global: &Use) -> bool {
    let is_in_sight = |symbol: &Symbol| {
        let space = (symbol.holder()).map(|holder| resolver.shared_if_folder(&holder));
        space
            .is_some_and(|it| resolver.is_fully_indexed(&it) && !resolver.has_unknown_ancestor(&it))
    };
    unit.facts.flags.is_tradfn
        && matches!(global.first, Access::Assigned | Access::Stranded)
        && global.path.spelling == Spelling::Bare
        && global.path.anchor != Anchor::Unknown
        && resolver
            .resolve(unit.origin(), &global.path)
            .is_some_and(|found| {
                !found.is_guess
                    && is_in_sight(&found.symbol)
                    && is_unneeded(resolver, unit, global, &found.symbol)
            })
        && !is_captured(resolver, unit, global)
}

/// Whether no code needs the global after `unit` returns, apart from dfns that `unit` defines.
fn is_unneeded<'p>(resolver: &Resolver<'p>, unit: &'p Unit, global: &Use, symbol: &Symbol) -> bool {
    let name = symbol.name();
    let is_spelt = |found: &&Use| found.path.spells(symbol.path(), &unit.file.folder);
    let mut lasting = unit.facts.lifetimes.iter().flat_map(|it| &it.lasting);
    global.first != Access::Read
        && !lasting.any(|lasting| **lasting == *name)
        && !looks_deliberate(unit, global)
        && unit.facts.uses.iter().filter(is_spelt).eq([global])
        && (resolver
            .direct_declarations(symbol, Strength::Defined)
            .next())
        .is_none()
        && !may_be_function(resolver, global)
        && !is_used_elsewhere(resolver, unit, global, symbol)
        && !resolver.is_used_through_include(&unit.namespace(), name)
        && !resolver.is_localised_through_include(unit, name)
        && !is_local_of_indirect_caller(resolver, unit, name)
        && (resolver.binders(unit, name)).is_some_and(|binders| binders.is_empty())
}

/// Whether a dfn that is still needed after `unit` returns reads the global, by itself or through
/// other dfns.
fn is_captured<'p>(resolver: &Resolver<'p>, unit: &'p Unit, global: &Use) -> bool {
    let captures = (unit.facts.lifetimes.as_ref()).map_or(&[][..], |it| &it.captures);
    let (mut names, mut next) = (vec![global.path.name()], 0);
    while let Some(&name) = names.get(next) {
        for capture in captures.iter().filter(|capture| *capture.name == *name) {
            if !names.contains(&&*capture.function) {
                names.push(&capture.function);
            }
        }
        next += 1;
    }
    let is_reader = |found: &&Use| {
        found.path.spelling == Spelling::Bare && names[1..].contains(&found.path.name())
    };
    unit.facts.uses.iter().filter(is_reader).any(|function| {
        let found = resolver.resolve(unit.origin(), &function.path);
        found.is_none_or(|found| !is_unneeded(resolver, unit, function, &found.symbol))
    })
}

/// Whether the name is a local of a function that has the name of `unit` in a string, as it would
/// for a callback or a trap.
fn is_local_of_indirect_caller(resolver: &Resolver, unit: &Unit, name: &str) -> bool {
    let space = unit.space();
    let quotes_unit = |caller: &Unit| {
        (unit.own_names()).any(|function| caller.has(Key::Quotes(&space, function)))
    };
    let localisers = resolver.project.units(Key::Localises(&space, name));
    localisers.take(MAX_LINT_CANDIDATES).any(quotes_unit)
}

/// Whether the name may be the function in `Log text←1`.
fn may_be_function(resolver: &Resolver, global: &Use) -> bool {
    let name = global.path.name();
    let namesakes = resolver.project.declared(Key::DeclaresName(name), name);
    global.first == Access::Stranded
        && (namesakes.take(MAX_LINT_CANDIDATES)).any(|found| found.kind().is_code())
}

fn is_used_elsewhere(resolver: &Resolver, unit: &Unit, global: &Use, symbol: &Symbol) -> bool {
    let (project, name, space) = (resolver.project, symbol.name(), unit.space());
    // A name that other functions localise is a common word. It then counts as shared only if
    // another function reads it before assigning it.
    let is_common = global.is_read && project.has(Key::Localises(&space, name));
    let shares = |other: &Unit, found: &Use| match found.path.spelling {
        _ if found.path.name() != name => false,
        Spelling::Bare if is_common && found.first != Access::Read && found.is_read => false,
        // Assigning a name that is never read here is pointless, so assume that any path ending in
        // that name refers to it.
        Spelling::Dotted if !global.is_read => true,
        _ => resolver.leads_to(other, found, symbol),
    };
    let [spelling, naming] = [Key::Uses(symbol.path()), Key::Mentions(name)]
        .map(|key| project.units(key).take(4 * MAX_LINT_CANDIDATES));
    let mut others = spelling.chain(naming).filter(|other| !other.is(unit));
    let quotes = Key::Quotes(if global.is_read { &space } else { "" }, name);
    let is_quoted = if is_common {
        unit.has(quotes)
    } else {
        project.has(quotes)
    };
    is_quoted || others.any(|other| other.facts.uses.iter().any(|found| shares(other, found)))
}

/// A way to spell a name that, by convention, marks it as global.
#[derive(PartialEq, Eq)]
enum GlobalStyle {
    /// `MAX_SIZE`
    Capitals,
    /// `_size` or `∆size`
    Prefix(char),
}

impl GlobalStyle {
    fn of(name: &str) -> Option<Self> {
        let (first, length) = (name.chars().next()?, name.chars().count());
        match first {
            '_' | '∆' | '⍙' => (length > 1).then_some(Self::Prefix(first)),
            _ => (length > 2 && !name.contains(char::is_lowercase)).then_some(Self::Capitals),
        }
    }
}

/// Whether the function's name says that it prepares the workspace.
fn is_set_up(unit: &Unit) -> bool {
    let mut names = unit.own_names().map(str::to_lowercase);
    names.any(|it| it.starts_with("init") || it.starts_with("setup"))
}

/// Whether the global is probably meant for code outside the project, such as a library's user.
fn looks_deliberate(unit: &Unit, global: &Use) -> bool {
    let name = global.path.name();
    let style = GlobalStyle::of(name);
    let is_only_set = |found: &&Use| {
        found.path.spelling == Spelling::Bare && found.first == Access::Assigned && !found.is_read
    };
    let mut only_set = unit.facts.uses.iter().filter(is_only_set);
    match global.is_read {
        // One constant among others may serve to compute the next.
        true => style.is_some() && only_set.any(|it| GlobalStyle::of(it.path.name()) == style),
        false => {
            global.first != Access::Assigned
                || style.is_some()
                || name.starts_with(char::is_uppercase)
                || is_set_up(unit)
                || only_set.count() >= MIN_DEFINITIONS
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::testing::{check, function, warned};

    #[test]
    fn a_name_that_leaks_from_a_tradfn() {
        check("// F.aplf\nr←F y\nt←y ⋄ r←t", "missing-local t → r←F y;t");
        check(
            "// F.aplf\nF;a;z\na←z←1\n:For i :In a z\ni\n:End",
            "missing-local i → F;a;i;z",
        );
        check(
            "// F.aplf\nF;b ⍝ note\na b←1 2\na b",
            "missing-local a → F;b;a ⍝ note",
        );
        check(
            "// F.aplf\nF\nt←1 ⋄ t\n// G.aplf\nG;t\nt←2 ⋄ t",
            "missing-local t → F;t",
        );
    }

    #[test]
    fn a_deliberate_global_is_left_alone() {
        for files in [
            "// Init.aplf\nInit\nlimit←1\n// F.aplf\n{limit}",
            "// app/Init.aplf\nInit\nlimit←1 ⋄ limit\n// F.aplf\n{app.limit}",
            "// Init.aplf\nInit\nVersion←1",
            "// SetupDemo.aplf\nSetupDemo\ntemps←¯20 0 15",
            "// Init.aplf\nInit\n⎕THIS.limit←1",
            "// Next.aplf\nNext\ncount←count+1",
            "// Get.aplf\nGet\n:If 0=⎕NC'cache' ⋄ cache←1 ⋄ :End\ncache",
            "// Get.aplf\nGet\ncache←{0::0 ⋄ cache}0",
            "// Set.aplf\nSet\nflag←1\n// F.aplf\nF;flag\nSet",
            "// F.aplf\nF;t\nLog t←1\n// Log.aplf\n{⍵}",
            "// F.aplf\nF\nRates←1 ⋄ Rates\n// Rates.apla\n2",
            "// B.aplc\n:Class B : A\n∇F\nn←1 ⋄ n\n∇\n:EndClass\n// A.aplc\n:Class A\n:Field Public n\n:EndClass",
            "// M.apln\n:Namespace M\n∇F\nn←1 ⋄ n\n∇\n:EndNamespace\n// A.aplc\n:Class A\n:Include M\n:Field n\n:EndClass",
        ] {
            check(files, "");
        }
    }

    #[test]
    fn any_name_may_be_among_those_that_shadow_computes() {
        for (names, expected) in [("y", ""), ("'t',¨⍕¨⍳2", ""), ("'a' 'b'", "t1")] {
            let lines = format!("r←F y / ⎕SHADOW {names} / t1←y / r←t1");
            assert_eq!(warned(&function(&lines)), expected, "{names}");
        }
    }

    #[test]
    fn a_global_that_a_lasting_dfn_reads_is_needed() {
        let caller = "\n// G.aplf\n{read ⍵}";
        for (lines, expected) in [
            ("F / scale←10 / read←{scale×⍵}", ""),
            ("F / scale←10 / read←{scale×⍵}⍣2", ""),
            ("F / scale←10 / read←⌊{scale×⍵}", ""),
            ("F / scale←10 / times←{scale×⍵} / read←{times ⍵}", ""),
            ("F;times / scale←10 / times←{scale×⍵} / read←times¨", ""),
            ("F / scale←10 / ⎕SE.times←{scale×⍵}", ""),
            ("times←F / scale←10 / times←{scale×⍵}", ""),
            // The value is bound at once, or the dfn does not outlast the call.
            ("F / scale←10 / read←scale∘×", "scale"),
            ("F / scale←10 / read←{scale×⍵}5", "scale"),
            (
                "r←F;times / scale←10 / times←{scale×⍵} / r←times 5",
                "scale",
            ),
            ("F / scale←10 / times←{scale×⍵} / times 5", "scale times"),
        ] {
            assert_eq!(warned(&(function(lines) + caller)), expected, "{lines}");
        }
    }

    #[test]
    fn state_that_is_kept_between_calls_is_needed() {
        for (lines, expected) in [
            (
                "F / :If 0=⎕NC'started' / started←⎕AI / base←⎕WA / :EndIf",
                "",
            ),
            (
                "F / :If 0=⎕NC'on' / on←1 / base←⎕WA / :EndIf / base-⎕WA",
                "",
            ),
            ("F first / :If first / base←⎕WA / :EndIf / base-⎕WA", ""),
            ("F first / →(~first)/run / base←⎕WA / run:base-⎕WA", ""),
            (
                "F y / :Select y / :Case 0 / t←⎕AI / :Case 1 / ⎕AI-t / :End",
                "",
            ),
            ("F / :Trap 6 / {}on / :Else / on←base←⎕WA / :End / base", ""),
            // Every path assigns the name before it reads it.
            ("F / :If 0=⎕NC'on' / t←⎕AI / on←t / :EndIf", "t"),
            ("F y / :If y / t←1 / :Else / t←2 / :End / t", "t"),
            ("F y / :If y / t←1 / :Else / :Return / :End / t", "t"),
            (
                "F y / :Select y / :Case 0 / t←1 / :Case 1 / t←2 / :End / t",
                "t",
            ),
            ("F y / :While y / t←y←y-1 / :End / t", "t"),
            ("F y / →y/two / t←1 / →end / two:t←2 / end:t", "t"),
        ] {
            assert_eq!(warned(&function(lines)), expected, "{lines}");
        }
    }

    #[test]
    fn a_global_that_keeps_something_alive_is_needed() {
        for (lines, expected) in [
            ("F form / ok←form.⎕NEW⊂'Button' / ok.Caption←'OK'", ""),
            ("F class / server←⎕NEW class", ""),
            ("F / double←{2×⍵}", ""),
            ("F / _ready←1", ""),
            (
                "F / done←1 / // Run.aplf / Run;done / 'b'⎕WS'Event' 'Select' 'F'",
                "",
            ),
            ("F class / client←⎕NEW class / client.Run", "client"),
        ] {
            assert_eq!(warned(&function(lines)), expected, "{lines}");
        }
    }

    #[test]
    fn a_list_of_definitions_is_for_other_code() {
        for (lines, expected) in [
            ("F / READ←1 / WRITE←2 / BOTH←READ+WRITE", ""),
            ("F / a←1 / b←2 / c←3 / d←4 / e←5 / f←6 / g←7 / h←8", ""),
            ("F / t←1 / READ←t / WRITE←2×t", "t"),
            ("F / SIZE←1 / SIZE", "SIZE"),
            ("F / a←1 / _←2", "a _"),
        ] {
            assert_eq!(warned(&function(lines)), expected, "{lines}");
        }
    }

    #[test]
    fn a_name_in_a_strand_of_a_dfn_is_its_own() {
        for (lines, expected) in [
            ("r←F y / r←{0=⊃hi lo←⍵:lo ⋄ hi}y", ""),
            ("r←F y / r←{+/hi mid lo←⍵ ⋄ {hi+mid}lo}y", ""),
            ("r←F highs / r←{0=⊃(high mid) lo←⍵:lo ⋄ high mid}highs", ""),
            ("r←F y;lo / r←⊃hi lo←y / hi", "hi"),
        ] {
            assert_eq!(warned(&function(lines)), expected, "{lines}");
        }
    }

    #[test]
    fn a_class_shares_its_names_with_what_it_includes() {
        let class = |body: &str| {
            format!("// A.aplc\n:Class A\n:Include M\n:Include N\n{body}\n:EndClass\n")
        };
        let script = |name, body: &str| {
            format!("// {name}.apln\n:Namespace {name}\n{body}\n:EndNamespace\n")
        };
        let sets = "∇Set\nlimit←1 ⋄ limit\n∇";
        let (reads, empty) = (script("M", "∇Get\nlimit\n∇"), script("N", ""));
        for files in [
            [class(sets), reads.clone(), empty.clone()],
            [
                class(sets),
                "// M/Get.aplf\n{limit}\n".into(),
                empty.clone(),
            ],
            [script("N", sets), class(""), reads.clone()],
            [
                script("M", sets),
                class("∇F;limit\nSet\nlimit\n∇"),
                empty.clone(),
            ],
            [class("∇F;limit\nGet\n∇"), reads.clone(), empty.clone()],
            [class("∇limit←F\nSet\n∇"), script("M", sets), empty.clone()],
        ] {
            check(&files.concat(), "");
        }
        let unrelated = [class(sets), script("M", ""), empty, reads.replace("M", "O")];
        assert_eq!(warned(&unrelated.concat()), "limit");
    }
}

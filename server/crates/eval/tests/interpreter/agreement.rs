//! Random scripts: nothing panics, and a trace never contradicts a run.

use std::ops::ControlFlow;
use std::sync::Arc;

use aplan_eval::{Budget, System, run, trace};
use aplan_grammar::{FileKind, Tree};
use fastrand::Rng;

use crate::spelled;

const SETUP: &str =
    "a←1 2 3 ⋄ b←2 2⍴⍳4 ⋄ n←(a:2 ⋄ b:'ab' 'c') ⋄ m←n ⋄ f←{a+←1 ⋄ ⍵} ⋄ g←{⍺←1 ⋄ ⍺+⍵}";
const ARRAYS: &str =
    "a b a b n.a m.a n.b 0 1 2 ¯1 (1⋄2) (2⋄1) 'ab' ⍬ ⎕IO [1⋄2] (0⍴⊂'ab') (⊂2⋄1) 0.5";
const FUNCTIONS: &str =
    "+ - × ⌈ = , ⍴ ⍳ ↑ ↓ ⊂ ⊃ ⌽ ⍉ ⌷ ∊ ≢ ⊢ ⊥ ⍸ / \\ f g {⍵} {⍺⍵} {0::0⋄⍺÷⍵} n.{a}";
const TARGETS: &str =
    "a b n.a m.a (a⊢←b) (a)(b) a[1] b[1;] (⊃a) (∊b) (1↑¨n.b) a+ n.a, b[1;1]- ⎕IO (n.a) n.(a)";
const MONADIC: &str = "¨ ⍨ / ⌿ \\ ⌸ [1]";
const DYADIC: &str = "∘ ⍤ ⍥ ⍛ . @ ⌺";
const STRAYS: &str = "← . ∘ ∘. ⍵ ∇ [1] ¨ u : ⍣¯1 ⍣2 ⍺⍺";

fn pick(rng: &mut Rng, words: &'static str) -> &'static str {
    let words: Vec<_> = words.split(' ').collect();
    words[rng.usize(..words.len())]
}

fn function(rng: &mut Rng) -> String {
    match rng.u8(..12) {
        0 | 1 => format!("{}{}", function(rng), pick(rng, MONADIC)),
        2 => format!(
            "({}{}{})",
            function(rng),
            pick(rng, DYADIC),
            pick(rng, FUNCTIONS)
        ),
        3 => format!(
            "({}{}{})",
            function(rng),
            pick(rng, DYADIC),
            pick(rng, ARRAYS)
        ),
        4 => format!("({} {} {})", function(rng), function(rng), function(rng)),
        5 => format!("({}{})", function(rng), pick(rng, "⍣¯1 ⍣2 ⍣0")),
        6 => format!("∘.{}", pick(rng, FUNCTIONS)),
        _ => pick(rng, FUNCTIONS).into(),
    }
}

fn expression(rng: &mut Rng) -> String {
    match rng.u8(..20) {
        0..3 => format!("{} {}", function(rng), expression(rng)),
        3..6 => format!(
            "{} {} {}",
            pick(rng, ARRAYS),
            function(rng),
            expression(rng)
        ),
        6..9 => format!("{}←{}", pick(rng, TARGETS), expression(rng)),
        9 => format!("({} ⋄ {})", expression(rng), expression(rng)),
        10 => format!(
            "{} {} {}",
            expression(rng),
            pick(rng, STRAYS),
            expression(rng)
        ),
        _ => pick(rng, ARRAYS).into(),
    }
}

#[test]
fn a_trace_finds_what_a_run_prints() {
    let (mut rng, mut compared) = (Rng::with_seed(1), 0);
    for _ in 0..1000 {
        let statements: Vec<_> = (0..4).map(|_| expression(&mut rng)).collect();
        let source = format!("{SETUP}\n{}\na b n.a", statements.join("\n"));
        let tree = Tree::parse(&source, FileKind::Statements);
        let trace = trace(
            &tree,
            0..source.len(),
            System::default(),
            None,
            Arc::default(),
        );
        let _ = run(
            &tree,
            System::default(),
            None,
            Budget::of(100_000, Arc::default()),
            |output| {
                if let Some(Ok(found)) = trace.get(output.span).map(|traced| &traced.outcome) {
                    assert_eq!(spelled(found), spelled(&output.value), "{source}");
                    compared += 1;
                }
                ControlFlow::Continue(())
            },
        );
    }
    assert!(compared > 600, "only {compared} results were compared");
}

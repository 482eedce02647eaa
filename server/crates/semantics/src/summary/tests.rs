use super::*;

fn summary(source: &Source, earlier: Option<&FileSummary>) -> FileSummary {
    FileSummary::edited(Path::new("A.apln").into(), Arc::default(), source, earlier)
}

fn contents(summary: &FileSummary) -> Vec<(u32, &Facts, &[u32])> {
    let units = summary.units.iter();
    units
        .map(|placed| (placed.start, &*placed.unit.facts, &*placed.unit.keys))
        .collect()
}

fn script(functions: usize) -> String {
    let function = |n| format!("∇r←F{n} y;t\nt←G{n} y ⍝ é\nr←t+x\n∇\nG{n}←{{\nz←⍵\n}}\n");
    format!(
        ":Namespace A\n{}:EndNamespace\n",
        String::from_iter((0..functions).map(function))
    )
}

#[test]
fn an_edit_reads_its_own_function_and_the_one_before() {
    let text = script(500);
    let source = Source::new(&text, FileKind::Script);
    let before = summary(&source, None);
    let place = text.find("t←G250").unwrap();
    let after = summary(&source.edited(place..place, "u"), Some(&before));
    let is_new = |placed: &&PlacedUnit| before.span_of(&placed.unit).is_none();
    assert_eq!(
        (after.units.len(), after.units.iter().filter(is_new).count()),
        (1002, 2)
    );
}

#[test]
fn a_summary_after_edits_equals_a_fresh_one() {
    let pieces = "a|←|\n|∇|\n∇\n|\n∇H;q\n|{|}|(|)|'|⍝|;|:|\n:Class B\n|\n:EndClass\n|\n:With n\n|⎕CS|\
         \n:Property p\n|\n:Access Public\n|\n:EndProperty\n|";
    let (pieces, mut random) = (
        Vec::from_iter(pieces.split('|')),
        fastrand::Rng::with_seed(14),
    );
    for round in 0..150 {
        let kind = [FileKind::Script, FileKind::Dyalog, FileKind::Function][round % 3];
        let mut source = Source::new(&script(if round % 10 == 0 { 40 } else { 4 }), kind);
        let mut latest = summary(&source, None);
        for _ in 0..10 {
            let start = random.usize(..=source.text().len_bytes());
            let removed = start..start + random.usize(..3) * random.usize(..8);
            source = source.edited(removed, pieces[random.usize(..pieces.len())]);
            latest = summary(&source, Some(&latest));
            assert_eq!(
                contents(&latest),
                contents(&summary(&source, None)),
                "{}",
                source.text()
            );
        }
    }
}

#[test]
fn a_member_has_the_modifiers_written_for_it() {
    let text = ":Class A\n:Field Public Shared ReadOnly f←1\n:Field g←Public\n\
        :Property p,q\n∇r←get\nr←1\n∇\n:Access public\n:EndProperty\n\
        :Property hidden\n:EndProperty\n\
        ∇M\n:Access Public Overridable\nv←1\n∇\n∇N\n:Access Override\n∇\n\
        :Class B\n:Access Public\n:EndClass\n:EndClass";
    let source = Source::new(text, FileKind::Script);
    let before = summary(&source, None);
    let having = |summary: &FileSummary, has: fn(modifiers::Modifiers) -> bool| {
        let found = summary.declared().filter(|found| has(found.modifiers()));
        Vec::from_iter(found.map(Declared::name)).join(" ")
    };
    assert_eq!(having(&before, |it| it.is_public), "f p q M B");
    assert_eq!(having(&before, |it| it.is_shared && it.is_read_only), "f");
    assert_eq!(having(&before, |it| it.is_overridable), "M");
    assert_eq!(having(&before, |it| it.is_override), "N");
    let word = text.find("public").unwrap();
    let after = summary(&source.edited(word..word + 6, "Private"), Some(&before));
    assert_eq!(having(&after, |it| it.is_public), "f M B");
}

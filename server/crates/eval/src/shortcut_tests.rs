//! Typed loops and plans give the same results as the general path, and read the same system
//! variables.

use aplan_array::{Data, Value, count};
use aplan_grammar::{FileKind, Tree};
use fastrand::Rng;

use crate::interpreter::{Entity, Machine, listed};
use crate::{Budget, Cause, System, SystemVariables};

type Result = (std::result::Result<Value, Cause>, SystemVariables);

/// The last statement of `source`, with `arrays` as `a` and `b`. Also the steps that it took.
fn evaluate(source: &str, arrays: &[Value], system: System, is_general: bool) -> (Result, u64) {
    const STEPS: u64 = 2_000_000;
    let tree = Tree::parse(source, FileKind::Statements);
    let mut machine = Machine::new(tree.reader(), system, Budget::of(STEPS, Default::default()));
    machine.context.is_general = is_general;
    for (name, array) in ["a", "b"].into_iter().zip(arrays) {
        (machine.frame_mut().names).insert(name.into(), Entity::Array(array.clone()).into());
    }
    let mut value = Ok(Value::Null);
    let definitions = 0..source.rfind("\n∇\n").map_or(0, |end| end + "\n∇\n".len());
    machine
        .statements(&tree, definitions.clone())
        .expect("only tradfns");
    let statements = tree.root().entries();
    for statement in statements.filter(|it| it.span().start >= definitions.end) {
        let word = machine.expression(&listed(statement.parts()));
        value = word
            .and_then(|word| word.array())
            .map_err(|failure| failure.cause);
        if value == Err(Cause::Exhausted) {
            break;
        }
    }
    let steps = STEPS - machine.context.budget.steps_left();
    ((value, machine.assumed.system), steps)
}

/// Compares the two paths. Returns whether the shortcuts reached a value in fewer steps.
fn compare(source: &str, arrays: &[Value], rng: &mut Rng) -> bool {
    let system = System {
        io: rng.i32(0..2),
        div: rng.i32(0..2),
        ct: pick(rng, &[1e-14, 1e-14, 0.0, 2e-10]),
        decimal: rng.u8(..30) == 0,
        ..System::default()
    };
    let [(general, slow), (short, quick)] =
        [true, false].map(|it| evaluate(source, arrays, system, it));
    if general.0 != Err(Cause::Exhausted) {
        assert_eq!(short, general, "{source} on {arrays:?} under {system:?}");
    }
    general.0.is_ok() && quick < slow
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn word(rng: &mut Rng, words: &'static str) -> &'static str {
    pick(rng, &Vec::from_iter(words.split(' ')))
}

/// Mostly ordinary items, and now and then one at the edge of overflow or of tolerance.
fn array(rng: &mut Rng, shape: &[usize]) -> Value {
    const INTS: [i32; 7] = [i32::MAX, i32::MIN, 46_341, -46_341, 1 << 30, -1, 0];
    const FLOATS: [f64; 12] = [
        1e308,
        -1e308,
        1e-308,
        0.0,
        1.0,
        1.0 + 1e-15,
        1.0 - 1e-15,
        3.0 - 1e-11,
        -1e-20,
        4e9,
        1e15 - 0.5,
        0.5,
    ];
    let (length, kind) = (count(shape), rng.u8(..12));
    let rarity = pick(rng, &[2, length + 1, usize::MAX]);
    let mut item = |_| match (kind, rng.usize(..rarity) == 0) {
        (0..2, _) => f64::from(rng.u8(..2)),
        (2..6, true) => pick(rng, &INTS).into(),
        (2..6, false) => rng.i32(-9..30).into(),
        (_, true) => pick(rng, &FLOATS),
        (_, false) => f64::from(rng.i32(-40..90)) / 7.0,
    };
    Value::new(
        shape,
        match kind {
            11 => Data::Char(
                (0..length)
                    .map(|index| (b'a' + item(index).abs() as u8 % 9) as char)
                    .collect(),
            ),
            _ => Data::Float((0..length).map(item).collect()),
        },
    )
}

const SCALAR: &str = "+ - × ÷ | ⌊ ⌈ * ∧ ∨ < ≤ = ≥ > ≠";

#[test]
fn typed_loops_equal_the_general_path() {
    let (mut rng, mut shortened) = (Rng::with_seed(1), 0);
    for _ in 0..4000 {
        let rng = &mut rng;
        let f = word(rng, SCALAR);
        // One shape in forty is longer than a block.
        let long = if rng.u8(..40) == 0 { 1100 } else { 30 };
        let shape = pick(
            rng,
            &[&[long][..], &[2, long], &[long, 2], &[3, 4, 5], &[1, 9]],
        )
        .to_vec();
        let last = [shape[shape.len() - 1], rng.usize(1..4)];
        let (source, other): (String, &[usize]) = match rng.u8(..12) {
            0 | 1 => (format!("a{f}b"), &shape),
            2 => (format!("a{f}b"), &[]),
            3 => (format!("b{f}a"), &[1]),
            4 => (format!("{}a", word(rng, "- ÷ | × ⌊ ⌈ ~")), &[]),
            5 | 6 => (format!("{f}{}a", word(rng, "/ / ⌿ /[⎕IO+1]")), &[]),
            7 => (format!("{}\\a", word(rng, "+ + × ⌈ ⌊ ∧ ∨ ≠ =")), &[]),
            8 => (word(rng, "a∘.Fb b∘.Fa").replace('F', f), &[3]),
            9 => (
                format!("a{}b", word(rng, "+.× +.× +.F ⌈.F").replace('F', f)),
                &last,
            ),
            _ => (
                word(rng, "2⊥a ¯9⊥a ⍋,a ⍒,a (,a)⍳b a∊b ∪,a {⍺,≢⍵}⌸,a").into(),
                &shape,
            ),
        };
        let arrays = [array(rng, &shape), array(rng, other)];
        shortened += u64::from(compare(&source, &arrays, rng));
    }
    assert!(shortened > 1200, "only {shortened} cases took a shortcut");
}

fn expression(rng: &mut Rng, depth: usize) -> String {
    let inner = |rng: &mut Rng| expression(rng, depth - 1);
    match if depth == 0 { 0 } else { rng.u8(..24) } {
        0..5 => word(
            rng,
            "⍵ ⍵ ⍵ ⍺ x k 0 1 2 0.5 ¯3 2147483647 1E308 1.000000000000001",
        )
        .into(),
        5..15 => format!("({}){}{}", inner(rng), word(rng, SCALAR), inner(rng)),
        15 => format!(
            "{} {}",
            word(rng, "- ⌊ g g h ⊃⍳2⌊| +/ (+/,) (1+⊢) g¨"),
            inner(rng)
        ),
        16 => format!("({})({})", inner(rng), inner(rng)),
        17 => format!(
            "({}) {} {}",
            inner(rng),
            word(rng, "g h {⍺+⍵+x} +⍨ g{⍺⍺⍨⍵}"),
            inner(rng)
        ),
        18 => format!("{}←{}", word(rng, "x x x+ k+ h"), inner(rng)),
        19 => format!("1 2 3[⎕IO+2|⌊{}]", inner(rng)),
        _ => word(rng, "⍵+1 ⍵×⍵ 2|⍵ ⍵<3").into(),
    }
}

#[test]
fn plans_equal_the_general_path() {
    let (mut rng, mut shortened) = (Rng::with_seed(1), 0);
    for _ in 0..1500 {
        let statement = |rng: &mut Rng| match rng.u8(..10) {
            0..3 => format!("x←{}", expression(rng, 2)),
            3..5 => format!("{}:{}", word(rng, "⍵<3 2|⌊⍵ ⍵=x"), expression(rng, 2)),
            5 => format!("⍵>{}:{}∇⌊⍵÷2", rng.u8(1..9), word(rng, "1+ ⍵× ⍵ 0")),
            // The name is a function in some calls and an array in others.
            6 => "h←⍵{⍺>4:1 ⋄ 2}0 ⋄ ⍵>6:{h←- ⋄ ⍵ h 1}⍵".into(),
            7 => format!("0::{}", expression(rng, 1)),
            _ => "x←⍵".into(),
        };
        let statements = Vec::from_iter((0..rng.usize(..4)).map(|_| statement(&mut rng)));
        let body = format!(
            "{{⍺←2 ⋄ {} ⋄ {}}}",
            statements.join(" ⋄ "),
            expression(&mut rng, 3)
        );
        let call = word(&mut rng, "f¨a f¨a b(f¨)a");
        let source = format!("x←5 ⋄ k←1 ⋄ h←× ⋄ g←{{⍺←1 ⋄ ⍺+⍵÷2}} ⋄ f←{body} ⋄ k,{call}");
        let arrays = [array(&mut rng, &[12]), array(&mut rng, &[12])];
        shortened += usize::from(compare(&source, &arrays, &mut rng));
    }
    assert!(shortened > 500, "only {shortened} cases took a shortcut");
}

#[test]
fn changes_in_place_equal_the_general_path() {
    const ARRAYS: &str = "a a ,a ⍬ ↓a ↓↓a (⊂,a),1 (↓a)(,b) 'abcd' 0⍴⊂'ab' ⊂a";
    const TARGETS: &str = "V V V V[I] V[I] V[I;I] V[;I] V[⊂I,I] V[] ((I)⊃V) ((I)⊃V) (⊃V) \
                           ((I,I)⊃V) ((I)⊃(I)⊃V) ((I)⊃V)[I] ((I)⌷V) ((⊂I,I)⊃V) (1↑V)";
    const VALUES: &str = "⍵ ⍵ ⍵÷2 'z' ⍵,1 ⊂⍵,1 b ⍬ V 1J1×2|⍵ 3⍴⍵ ⍪⍵";
    let (mut rng, mut shortened) = (Rng::with_seed(1), 0);
    for _ in 0..1000 {
        let rng = &mut rng;
        let statement = |rng: &mut Rng| {
            let (target, value) = (word(rng, TARGETS), word(rng, VALUES));
            let pattern = match rng.u8(..8) {
                0 => format!("V←({value})@(I)⊢V"),
                1 => format!("V←{}@{{2|(⍴⍵)⍴⍳9}}V", word(rng, "⌽ 7 0.5 (⍳2) ,¨")),
                2 => format!("y←V ⋄ y←y,{value} ⋄ V←{}/y V y", word(rng, "2↑⊃, 3↑⊃⍪")),
                _ => format!("{target}{}←{value}", word(rng, "   , , ⍪ + {⍺,≢V}")),
            };
            let indices = "1 2 (1+2|⍵) (1+2|⍵) (2|⍵) (2⍴1) (⍳2) ⍬ 1.0 9";
            let pieces = pattern.split_inclusive('I');
            String::from_iter(pieces.map(|piece| piece.replace('I', word(rng, indices))))
        };
        let source = format!(
            "x←{} ⋄ n←(x:x) ⋄ old←x ⋄ r←{{{}{} ⋄ {}}}¨⍳9 ⋄ r old x n.x",
            word(rng, ARRAYS),
            pick(rng, &["0::⎕EN ⋄ ", "0::⎕EN ⋄ ", ""]),
            statement(rng),
            statement(rng),
        );
        let arrays = [array(rng, &[3, 3]), array(rng, &[3])];
        let source = source.replace('V', word(rng, "x n.x"));
        shortened += usize::from(compare(&source, &arrays, rng));
    }
    assert!(shortened > 450, "only {shortened} cases took a shortcut");
}

#[test]
fn storing_numbers_equals_the_general_path() {
    let mut rng = Rng::with_seed(1);
    for target in "x[⍵] x[⍵]+ x[⍵]÷ x, n.x[⍵]× n.x, m[2;⍵]- c[2;3;⍵]".split(' ') {
        for body in [
            "T←⍵",
            "T←2E8×⍵",
            "k←⍵+1 ⋄ T←k",
            "T←⍵ ⋄ 0",
            "x←⍳20 ⋄ T←1",
            "1+{T←⍵}⍵",
        ] {
            let setup = "x←⍳20 ⋄ n←(x:x) ⋄ m←3 20⍴x ⋄ c←3 4 20⍴x ⋄ old←x";
            let body = body.replace('T', target);
            let source = format!("{setup} ⋄ r←{{{body}}}¨⍳19 ⋄ r old x n.x m c");
            assert!(compare(&source, &[], &mut rng), "{source}");
        }
    }
}

#[test]
fn a_recursive_tradfn_in_registers_equals_the_general_path() {
    const VALUES: &str = "0 n n+k t 1÷n x n,1 n×1E308 G⊢n k←k+1";
    const CALLS: &str = "1+F(n-1) t×F(n-2) (F(n-3))+F(n-4) n+2F(n-1) G(n-1) ≢F¨n-1";
    let (mut rng, mut shortened) = (Rng::with_seed(1), 0);
    for _ in 0..400 {
        let rng = &mut rng;
        let source = format!(
            "∇r←F n;t\n{}\n:If n≤0\nr←{}\n:ElseIf {}\n:Return\n:Else\nr←{}\n:EndIf\n∇\n\
             ∇r←G m;k\nk←2\nr←F 0⌊m\n∇\nk←1 ⋄ t←9 ⋄ x←F 16 ⋄ x k t",
            word(rng, "t←n+1 t←n+1 t←2|n k←n r←n"),
            word(rng, VALUES),
            word(rng, "0 0 0 n=3 n÷4"),
            word(rng, CALLS),
        );
        shortened += usize::from(compare(&source, &[], rng));
    }
    assert!(shortened > 100, "only {shortened} cases took a shortcut");
    // A label keeps the function from the registers.
    let [in_registers, in_frames] = ["", "Top:"].map(|label| {
        let source = format!("∇r←F n\n{label}r←0\n:If n>0\nr←1+F n-1\n:EndIf\n∇\nF 1000");
        evaluate(&source, &[], System::default(), false).1
    });
    assert!(
        3 * in_registers < 2 * in_frames,
        "{in_registers} of {in_frames}"
    );
}

#[test]
fn a_plan_gives_way_when_a_member_changes_its_class() {
    let source = "{2 ⍵.f 1}¨9⍴(f:{⍺-⍵})(f:7)(f:×)";
    assert!(compare(source, &[], &mut Rng::with_seed(1)));
}

#[test]
fn a_plan_gives_way_when_a_name_changes_its_class() {
    let source = "op←{x←⍺⍺ ⋄ 2 x ⍵} ⋄ (-op¨⍳9),(7 op¨⍳9),(×op¨⍳9)";
    assert!(compare(source, &[], &mut Rng::with_seed(1)));
}

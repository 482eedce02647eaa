//! The classes and targets that `semantics` gives without running are those that running finds.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use aplan_array::Value;
use aplan_eval::{Budget, System, run};
use aplan_grammar::{Class, FileKind, Tree};
use aplan_semantics::{NameClasses, Names, Sought, Usage};
use fastrand::Rng;

/// A script in which every statement is valid. Its names do not tell their classes.
struct Script {
    random: Rng,
    lines: Vec<String>,
    arrays: Vec<String>,
    functions: Vec<String>,
    monadic: Vec<String>,
    dyadic: Vec<String>,
    name_count: usize,
    /// Each number is used once, so that an assignment always changes its target.
    number: usize,
}

impl Script {
    fn new(seed: u64) -> Self {
        let first = |name: &str| vec![name.to_owned()];
        let mut script = Self {
            random: Rng::with_seed(seed),
            lines: ["n0←1", "n1←+", "n2←⍨", "n3←{⍺←0 ⋄ ⍺ ⍺⍺ ⍵⍵ ⍵}"]
                .map(String::from)
                .into(),
            arrays: first("n0"),
            functions: first("n1"),
            monadic: first("n2"),
            dyadic: first("n3"),
            name_count: 4,
            number: 1,
        };
        (0..12).for_each(|_| script.add_statement());
        script
    }

    fn pick(&mut self, names: fn(&Self) -> &Vec<String>) -> String {
        let index = self.random.usize(..names(self).len());
        names(self)[index].clone()
    }

    fn new_name(&mut self) -> String {
        self.name_count += 1;
        format!("n{}", self.name_count - 1)
    }

    /// A positive scalar.
    fn array(&mut self, depth: usize) -> String {
        self.number += 1;
        match self.random.usize(..if depth == 0 { 2 } else { 6 }) {
            0 => self.number.to_string(),
            1 => self.pick(|it| &it.arrays),
            2 => format!("({})", self.array(depth - 1)),
            3 => format!("{} {}", self.function(depth - 1), self.array(depth - 1)),
            4 => format!(
                "{} {} {}",
                self.array(0),
                self.function(depth - 1),
                self.array(depth - 1)
            ),
            _ => format!("+/{} {}", self.pick(|it| &it.arrays), self.array(0)),
        }
    }

    /// A function that takes one or two positive scalars, and gives one.
    fn function(&mut self, depth: usize) -> String {
        match self.random.usize(..if depth == 0 { 3 } else { 9 }) {
            0 => "+".into(),
            1 => "{⍺←1 ⋄ ⍺+⍵}".into(),
            2 => self.pick(|it| &it.functions),
            3 => format!(
                "{} {}",
                self.function(depth - 1),
                self.pick(|it| &it.monadic)
            ),
            4 => format!(
                "{} {} {}",
                self.function(depth - 1),
                self.pick(|it| &it.dyadic),
                self.function(0)
            ),
            5 => format!("{}∘{}", self.function(depth - 1), self.function(0)),
            6 => format!("({}⍤0)", self.function(depth - 1)),
            7 => format!(
                "({} {} {})",
                self.array(0),
                self.function(0),
                self.function(depth - 1)
            ),
            _ => format!("({} {})", self.function(0), self.function(0)),
        }
    }

    fn add_statement(&mut self) {
        let (name, old, value) = (self.new_name(), self.pick(|it| &it.arrays), self.array(2));
        let (line, names): (_, fn(&mut Self) -> &mut Vec<String>) = match self.random.usize(..11) {
            0 => (format!("{name}←{}", self.function(2)), |it| {
                &mut it.functions
            }),
            1 => (
                format!("{name}←{} {}", self.function(0), self.function(1)),
                |it| &mut it.functions,
            ),
            2 => (format!("{name}←{}", self.pick(|it| &it.monadic)), |it| {
                &mut it.monadic
            }),
            3 => (format!("{name}←{}", self.pick(|it| &it.dyadic)), |it| {
                &mut it.dyadic
            }),
            4 => (format!("{name}←∘{}", self.function(0)), |it| {
                &mut it.monadic
            }),
            5 => (
                format!("{name}←{old} {}←{value}", self.function(1)),
                |it| &mut it.arrays,
            ),
            6 => (format!("{name} {old}←{old}+{value}"), |it| &mut it.arrays),
            7 => (format!("({old} {name})←{old}+{value}"), |it| {
                &mut it.arrays
            }),
            8 => (
                format!("{name}←{} {old}←{old}+{value}", self.function(1)),
                |it| &mut it.arrays,
            ),
            9 => (format!("{name}←(⊃{old})+←{value}"), |it| {
                &mut it.arrays
            }),
            _ => (format!("{name}←{value}"), |it| &mut it.arrays),
        };
        self.lines.push(line);
        names(self).push(name);
    }

    /// After the first `count` lines: the class of each name by `⎕NC`, and its value if it has one.
    fn state(&self, count: usize) -> Vec<(i32, Option<Value>)> {
        let probe = |index| format!("c←⎕NC'n{index}' ⋄ c ⋄ :If c=2 ⋄ n{index} ⋄ :EndIf");
        let probes = (0..count).map(probe);
        let text = Vec::from_iter(self.lines[..count].iter().cloned().chain(probes)).join("\n");
        let mut printed = Vec::new();
        let tree = Tree::parse(&text, FileKind::Statements);
        let result = run(
            &tree,
            System::default(),
            None,
            Budget::for_command(),
            |output| {
                printed.push(output.value);
                ControlFlow::Continue(())
            },
        );
        assert_eq!(result, Ok(()), "{text}");
        let mut printed = printed.into_iter();
        let next = || {
            let class = printed.next()?.as_int()?;
            Some((class, (class == 2).then(|| printed.next()).flatten()))
        };
        std::iter::from_fn(next).collect()
    }
}

#[test]
fn static_classes_and_targets_are_those_that_running_finds() {
    for seed in 0..60 {
        let script = Script::new(seed);
        let (text, never) = (script.lines.join("\n"), AtomicBool::new(false));
        let tree = Tree::parse(&text, FileKind::Statements);
        let names = Names::new(&tree, "", &never);
        let classes = NameClasses::in_text(&names);
        let mut before = Vec::new();
        for (index, line) in tree.root().entries().enumerate() {
            let after = script.state(index + 1);
            let mentions = names.mentions(line.span(), Sought::All, usize::MAX);
            let number = |token: aplan_grammar::Token| {
                text[token.span()][1..]
                    .parse::<usize>()
                    .expect("a name's number")
            };
            for mention in &mentions {
                let class = match classes.of_mention(mention).class {
                    Some(Class::Array) => 2,
                    Some(Class::Function) => 3,
                    Some(Class::MonadicOperator | Class::DyadicOperator) => 4,
                    _ => 0,
                };
                assert_eq!(
                    class,
                    after[number(mention.token)].0,
                    "{} in\n{text}",
                    &text[mention.token.span()]
                );
            }
            let targets = mentions.iter().filter(|it| match it.usage {
                Usage::Stranded => classes.of_mention(it).class == Some(Class::Array),
                usage => usage != Usage::Read,
            });
            let targets = BTreeSet::from_iter(targets.map(|it| number(it.token)));
            let changed = BTreeSet::from_iter(
                (0..after.len()).filter(|&name| before.get(name) != Some(&after[name])),
            );
            assert_eq!(targets, changed, "line {} of\n{text}", index + 1);
            before = after;
        }
    }
}

#[test]
fn a_class_that_running_finds_binds_the_expression_again() {
    let table = expect_test::expect![[r#"
        0@(2∘|) 4⍴⍳4 ⟶ 0 2 0 4
        n←(f:{2|⍵}) ⋄ 0@n.f 4⍴⍳4 ⟶ 0 2 0 4
        a←1 2 ⋄ -∘(⊢) a[1] 2×3 ⟶ ¯3 ¯6
        n←(f:-) ⋄ 1 n.f n.f 2 ⟶ 3
        n←(f:+ ⋄ g:×) ⋄ 1 2 n.f.× 3 4 ⟶ 11
        -(+∘(⎕←1)) (⎕←2) (⊢) 3 ⟶ 2 | 1 | ¯4
        {f←- ⋄ f+(f←2)}0 ⟶ 4
        {f←2 ⋄ (f 3)⊣(f←-)0}0 ⟶ ¯3
    "#]];
    crate::check_table(&table, |source| {
        crate::run::printed(source, Budget::for_command())
    });
}

use expect_test::{Expect, expect};

use crate::{Class, Classes, Expression, FileKind, Modifier, Node, Reader, Shape, Token, Tree};

/// `f g h` are functions, `M` and `D` operators, `u v` of unknown class, and the rest arrays.
struct ByLetter<'t>(Reader<'t>);

impl<'t> Classes<'t> for ByLetter<'t> {
    fn reader(&self) -> &Reader<'t> {
        &self.0
    }

    fn class_of(&self, name: Token, _: bool) -> Option<Class> {
        match &*self.0.text(name.span()) {
            "f" | "g" | "h" => Some(Class::Function),
            "M" => Some(Class::MonadicOperator),
            "D" => Some(Class::DyadicOperator),
            "u" | "v" => None,
            _ => Some(Class::Array),
        }
    }
}

fn drawn(node: Node, reader: &Reader) -> String {
    let name = match node.shape() {
        Shape::Word | Shape::OuterProduct => return reader.text(node.span()).into(),
        Shape::Member { .. } => "member".into(),
        Shape::Index { .. } => "index".into(),
        Shape::Strand(_) => "strand".into(),
        Shape::Derived { .. } => "derive".into(),
        Shape::Call { .. } => "call".into(),
        Shape::Train { .. } => "train".into(),
        Shape::Assignment {
            modifier: Modifier::Function(_),
            ..
        } => "modify".into(),
        Shape::Assignment { .. } => "assign".into(),
        Shape::Unbound(_) => "unbound".into(),
        Shape::Malformed(error, _) => format!("{error:?}"),
    };
    let children = Vec::from_iter(node.children().into_iter().map(|it| drawn(it, reader)));
    format!("{name}‹{}›", children.join(" "))
}

fn check(table: Expect, describe: impl Fn(&Expression, &Reader) -> String) {
    let row = |line: &str| {
        let source = line.split(" ⟶").next().unwrap_or_default().trim();
        let code = source.trim_start_matches("dfn: ");
        let tree = Tree::parse(code, FileKind::Statements);
        let parts = tree.root().entry(0).expect("a statement").parts();
        let expression = Expression::bind(parts, code != source, &ByLetter(tree.reader()));
        format!("{source} ⟶ {}\n", describe(&expression, &tree.reader()))
    };
    let rows = table.data().lines().filter(|line| !line.trim().is_empty());
    table.assert_eq(&String::from_iter(rows.map(row)));
}

fn check_trees(table: Expect) {
    check(table, |expression, reader| {
        let class = expression.root().class();
        let class = class.map_or("unknown".into(), |class| format!("{class:?}"));
        format!("{} {class}", drawn(expression.root(), reader))
    });
}

#[test]
fn words_bind_by_their_classes() {
    check_trees(expect![[r#"
        a f b g c ⟶ call‹a f call‹b g c›› Array
        f g a b ⟶ call‹f call‹g strand‹a b››› Array
        a b[1] c ⟶ strand‹index‹strand‹a b› [1]› c› Array
        a[1].b.f c ⟶ call‹member‹member‹index‹a [1]› b› f› c› Array
        a f.g b ⟶ call‹a derive‹f . g› b› Array
        a+.×b ⟶ call‹a derive‹+ . ×› b› Array
        a∘.f⍨b ⟶ call‹a derive‹derive‹f ∘.› ⍨› b› Array
        f D a b⊢c ⟶ call‹derive‹f D strand‹a b›› call‹⊢ c›› Array
        ⌽⍤1 2 3 4 ⟶ derive‹⌽ ⍤ 1 2 3 4› Function
        a∘f M b ⟶ call‹derive‹derive‹a ∘ f› M› b› Array
        a/b ⟶ call‹a / b› Array
        f/[1]b ⟶ call‹index‹derive‹f /› [1]› b› Array
        f g h ⟶ train‹f g h› Function
        a f g h ⟶ NoRightArgument‹a train‹f g h›› unknown
        (f g)a ⟶ call‹(f g) a› Array
        ⍤1 ⟶ derive‹⍤ 1› MonadicOperator
        a f ⟶ NoRightArgument‹a f› unknown
        +∘ ⟶ NoRightOperand‹+ ∘› Function
    "#]]);
}

#[test]
fn an_arrow_takes_its_target_and_modifier() {
    check_trees(expect![[r#"
        a b←c←1 ⟶ assign‹strand‹a b› assign‹c 1›› Array
        f a b←1 ⟶ call‹f assign‹strand‹a b› 1›› Array
        a f←1 ⟶ modify‹a f 1› Array
        dfn: a f←1 ⟶ assign‹strand‹a f› 1› Array
        dfn: a(f)←1 ⟶ modify‹a (f) 1› Array
        a u←1 ⟶ assign‹strand‹a u› 1› Array
        a u¨←1 ⟶ modify‹a derive‹u ¨› 1› Array
        a+∘u←1 ⟶ modify‹a derive‹+ ∘ u› 1› Array
        a,[1]←1 ⟶ modify‹a index‹, [1]› 1› Array
        a/⍨←1 ⟶ modify‹a derive‹/ ⍨› 1› Array
        a∘.×←1 ⟶ modify‹a derive‹× ∘.› 1› Array
        a∘←1 ⟶ assign‹a 1› Array
        b+a[1]+←1 ⟶ call‹b + modify‹index‹a [1]› + 1›› Array
        a.b(c d)←1 ⟶ assign‹strand‹member‹a b› (c d)› 1› Array
        (2↑a)←1 ⟶ assign‹(2↑a) 1› Array
        f←+∘1 ⟶ assign‹f derive‹+ ∘ 1›› Function
        g f←+ ⟶ train‹g assign‹f +›› Function
        1 a←2 ⟶ SideBySide‹1 assign‹a 2›› unknown
        a← ⟶ assign‹a NoValue‹›› unknown
        ←1 ⟶ NoTarget‹1› Array
    "#]]);
}

#[test]
fn a_word_of_unknown_class_says_so() {
    check_trees(expect![[r#"
        u a ⟶ unbound‹u a› Array
        a u ⟶ unbound‹a u› unknown
        f u ⟶ call‹f u› unknown
        u+a ⟶ call‹u + a› Array
        u¨a ⟶ call‹derive‹u ¨› a› Array
        f∘u ⟶ derive‹f ∘ u› Function
        f∘u a ⟶ derive‹f ∘ unbound‹u a›› unknown
        u.v[1] ⟶ index‹member‹u v› [1]› unknown
        u + ⟶ train‹u +› Function
    "#]]);
}

#[test]
fn valence_passes_through_operators_and_trains() {
    let table = expect![[r#"
        a+-b ⟶ + Dyadic, - Monadic
        a f¨g/b ⟶ f Dyadic, g Dyadic
        a(f∘g)b ⟶ f Dyadic, g Monadic
        a∘f b ⟶ f Dyadic
        f⍤1⊢a ⟶ f Monadic, ⊢ Monadic
        a f⍤g b ⟶ f Monadic, g Dyadic
        (f g h)a ⟶ f Monadic, g Dyadic, h Monadic
        a(f g)b ⟶ f Monadic, g Dyadic
        a←f÷g ⟶ ÷ Dyadic
        a,←1 ⟶ , Dyadic
        a∘.f b ⟶ f Dyadic
        f⍣g a ⟶ f Monadic, g Dyadic
        u f a ⟶ none
        f u ⟶ f Monadic
        f+u ⟶ none
        f M a ⟶ none
    "#]];
    check(table, |expression, reader| {
        let mut all = expression.applications();
        all.sort_by_key(|it| it.function.span().start);
        let all = all
            .iter()
            .map(|it| format!("{} {:?}", reader.text(it.function.span()), it.valence));
        Some(Vec::from_iter(all).join(", "))
            .filter(|it| !it.is_empty())
            .unwrap_or("none".into())
    });
}

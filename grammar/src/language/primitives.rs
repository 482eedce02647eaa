//! The one table of Dyalog's glyphs.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Function,
    MonadicOperator,
    DyadicOperator,
    /// A function after an array, and a monadic operator after a function.
    Hybrid,
    Array,
    Syntax,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Primitive {
    pub glyph: char,
    pub class: Class,
    /// The glyph's own name.
    pub name: &'static str,
    /// Monadic, dyadic and other. Empty where the glyph has no such use.
    meanings: [&'static str; 3],
    /// Expressions that show its uses. None for what is only part of a number, name or comment.
    pub examples: &'static [&'static str],
}

impl Primitive {
    /// Its name as a function of one argument.
    pub fn monadic(&self) -> Option<&'static str> {
        self.meaning(0)
    }

    /// Its name as a function of two arguments.
    pub fn dyadic(&self) -> Option<&'static str> {
        self.meaning(1)
    }

    /// What it is as an operator, an array or syntax.
    pub fn other_use(&self) -> Option<&'static str> {
        self.meaning(2)
    }

    fn meaning(&self, index: usize) -> Option<&'static str> {
        Some(self.meanings[index]).filter(|meaning| !meaning.is_empty())
    }
}

pub fn primitive(glyph: char) -> Option<&'static Primitive> {
    /// For each character up to the last glyph, its place in the table or one past that.
    static PLACES: [u8; 0x2600] = {
        let (mut places, mut place) = ([u8::MAX; _], PRIMITIVES.len());
        while place > 0 {
            place -= 1;
            places[PRIMITIVES[place].glyph as usize] = place as u8;
        }
        places
    };
    PRIMITIVES.get(usize::from(*PLACES.get(glyph as usize)?))
}

const fn row(
    glyph: char,
    class: Class,
    name: &'static str,
    meanings: [&'static str; 3],
    examples: &'static [&'static str],
) -> Primitive {
    Primitive {
        glyph,
        class,
        name,
        meanings,
        examples,
    }
}

use Class::{Array, DyadicOperator, Function, Hybrid, MonadicOperator, Syntax};

/// The glyphs that are tokens of their own.
#[rustfmt::skip]
pub const PRIMITIVES: &[Primitive] = &[
    row('←', Syntax, "left arrow", ["", "", "assign"], &["{side←⍵ ⋄ side×side}4"]),
    row('→', Syntax, "right arrow", ["", "", "branch, abort"], &["→(n=0)/done"]),
    row('⍺', Syntax, "alpha", ["", "", "left argument"], &["10{⍺-⍵}3"]),
    row('⍵', Syntax, "omega", ["", "", "right argument"], &["{⍵×⍵}1 2 3"]),
    row('∇', Syntax, "del", ["", "", "recursion, function definition"], &["{⍵≤1:1 ⋄ ⍵×∇ ⍵-1}5"]),
    row('⎕', Syntax, "quad", ["", "", "output, evaluated input"], &["⎕←'ready'"]),
    row('⍞', Syntax, "quote quad", ["", "", "character input and output"], &["answer←⍞"]),
    row('⍬', Array, "zilde", ["", "", "empty numeric vector"], &["⍴⍬"]),
    row('#', Array, "hash", ["", "", "root namespace"], &["#.config"]),
    row('+', Function, "plus", ["conjugate", "add", ""], &["+3J4", "10+1 2 3"]),
    row('-', Function, "minus", ["negate", "subtract", ""], &["-4 ¯5", "10-1 2 3"]),
    row('×', Function, "times", ["direction", "multiply", ""], &["×¯7 0 7", "10×1 2 3"]),
    row('÷', Function, "divide", ["reciprocal", "divide", ""], &["÷2 4", "12÷2 3 8"]),
    row('*', Function, "star", ["exponential", "power", ""], &["*1", "2*3 4 10"]),
    row('⍟', Function, "log", ["natural logarithm", "logarithm", ""], &["⍟10", "2⍟8 64"]),
    row('⌹', Function, "domino", ["matrix inverse", "matrix divide", ""], &["⌹[2 0 ⋄ 0 4]", "6 2⌹[2 0 ⋄ 0 4]"]),
    row('○', Function, "circle", ["pi times", "circular functions", ""], &["○1 2", "1 2○0"]),
    row('!', Function, "exclamation mark", ["factorial", "binomial", ""], &["!3 4 5", "2!5"]),
    row('?', Function, "question mark", ["roll", "deal", ""], &["?6 6", "5?52"]),
    row('|', Function, "stile", ["magnitude", "residue", ""], &["|¯3 4", "10|7 42 105"]),
    row('⌈', Function, "upstile", ["ceiling", "maximum", ""], &["⌈2.1 ¯2.1", "3⌈1 5"]),
    row('⌊', Function, "downstile", ["floor", "minimum", ""], &["⌊2.9 ¯2.9", "3⌊1 5"]),
    row('⊥', Function, "up tack", ["", "decode", ""], &["2⊥1 0 1 1"]),
    row('⊤', Function, "down tack", ["", "encode", ""], &["24 60⊤135"]),
    row('⊣', Function, "left tack", ["same", "left", ""], &["⊣1 2", "'this'⊣'that'"]),
    row('⊢', Function, "right tack", ["same", "right", ""], &["⊢1 2", "'this'⊢'that'"]),
    row('=', Function, "equal", ["", "equal to", ""], &["'a'='banana'"]),
    row('≠', Function, "not equal", ["unique mask", "not equal to", ""], &["≠'banana'", "2≠1 2 3"]),
    row('≤', Function, "less than or equal", ["", "at most", ""], &["1 2 3≤2"]),
    row('<', Function, "less than", ["", "less than", ""], &["1 2 3<2"]),
    row('>', Function, "greater than", ["", "greater than", ""], &["1 2 3>2"]),
    row('≥', Function, "greater than or equal", ["", "at least", ""], &["1 2 3≥2"]),
    row('≡', Function, "equal underbar", ["depth", "match", ""], &["≡'ab' 'cd'", "1 2≡1 2"]),
    row('≢', Function, "equal underbar slash", ["tally", "not match", ""], &["≢'ab' 'cd' 'ef'", "1 2≢2 1"]),
    row('∨', Function, "logical or", ["", "or, greatest common divisor", ""], &["0 0 1 1∨0 1 0 1", "12∨18"]),
    row('∧', Function, "logical and", ["", "and, lowest common multiple", ""], &["0 0 1 1∧0 1 0 1", "4∧6"]),
    row('⍲', Function, "logical nand", ["", "nand", ""], &["0 0 1 1⍲0 1 0 1"]),
    row('⍱', Function, "logical nor", ["", "nor", ""], &["0 0 1 1⍱0 1 0 1"]),
    row('↑', Function, "up arrow", ["mix", "take", ""], &["↑(1 2 3 ⋄ 4 5)", "3↑'notation'"]),
    row('↓', Function, "down arrow", ["split", "drop", ""], &["↓[1 2 ⋄ 3 4]", "2↓'notation'"]),
    row('⊂', Function, "left shoe", ["enclose", "partitioned enclose", ""], &["⊂1 2 3", "1 0 1 0 0⊂'today'"]),
    row('⊃', Function, "right shoe", ["first", "pick", ""], &["⊃'red' 'green'", "2⊃'red' 'green'"]),
    row('⊆', Function, "left shoe underbar", ["nest", "partition", ""], &["⊆'red'", "1 1 0 1 1⊆'to be'"]),
    row('⌷', Function, "squad", ["materialise", "index", ""], &["2⌷[1 2 ⋄ 3 4]"]),
    row('⍋', Function, "grade up", ["grade up", "grade up by an alphabet", ""], &["⍋30 10 20", "'cba'⍋'abc'"]),
    row('⍒', Function, "grade down", ["grade down", "grade down by an alphabet", ""], &["⍒30 10 20", "'cba'⍒'abc'"]),
    row('⍳', Function, "iota", ["index generator", "index of", ""], &["⍳5", "'abc'⍳'cab'"]),
    row('⍸', Function, "iota underbar", ["where", "interval index", ""], &["⍸0 1 0 1", "10 20 30⍸5 25"]),
    row('∊', Function, "epsilon", ["enlist", "membership", ""], &["∊(1 2 ⋄ 3 (4 5))", "'array'∊'aeiou'"]),
    row('⍷', Function, "epsilon underbar", ["", "find", ""], &["'an'⍷'banana'"]),
    row('∪', Function, "down shoe", ["unique", "union", ""], &["∪'banana'", "1 2∪2 3"]),
    row('∩', Function, "up shoe", ["", "intersection", ""], &["1 2 3∩2 3 4"]),
    row('~', Function, "tilde", ["not", "without", ""], &["~1 0", "'banana'~'a'"]),
    row(',', Function, "comma", ["ravel", "catenate", ""], &[",[1 2 ⋄ 3 4]", "1 2,3 4"]),
    row('⍪', Function, "comma bar", ["table", "catenate first", ""], &["⍪1 2", "[1 2 ⋄]⍪3 4"]),
    row('⍴', Function, "rho", ["shape", "reshape", ""], &["⍴[1 2 3 ⋄ 4 5 6]", "2 3⍴1 2 3 4"]),
    row('⌽', Function, "circle stile", ["reverse", "rotate", ""], &["⌽'live'", "1⌽1 2 3 4"]),
    row('⊖', Function, "circle bar", ["reverse first", "rotate first", ""], &["⊖[1 2 ⋄ 3 4]", "0 1⊖[1 2 ⋄ 3 4]"]),
    row('⍉', Function, "transpose", ["transpose", "reorder axes", ""], &["⍉[1 2 ⋄ 3 4]", "1 1⍉[1 2 ⋄ 3 4]"]),
    row('⍎', Function, "hydrant", ["execute", "execute in a namespace", ""], &["⍎'2+2'"]),
    row('⍕', Function, "thorn", ["format", "format by specification", ""], &["'n=',⍕42", "6 2⍕1.5 20"]),
    row('/', Hybrid, "slash", ["", "replicate", "reduce"], &["2 0 1/'abc'", "+/1 2 3 4"]),
    row('\\', Hybrid, "backslash", ["", "expand", "scan"], &["1 0 1\\7 8", "+\\1 2 3 4"]),
    row('⌿', Hybrid, "slash bar", ["", "replicate first", "reduce first"], &["0 1⌿[1 2 ⋄ 3 4]", "+⌿[1 2 ⋄ 3 4]"]),
    row('⍀', Hybrid, "backslash bar", ["", "expand first", "scan first"], &["1 0⍀[1 2 ⋄]", "+⍀[1 2 ⋄ 3 4]"]),
    row('¨', MonadicOperator, "diaeresis", ["", "", "each"], &["≢¨'red' 'green'"]),
    row('⍨', MonadicOperator, "tilde diaeresis", ["", "", "commute, constant"], &["1-⍨10", "×⍨4"]),
    row('⌸', MonadicOperator, "quad equal", ["", "", "key"], &["{⍺,≢⍵}⌸'banana'"]),
    row('&', MonadicOperator, "ampersand", ["", "", "spawn"], &["thread←Serve&8080"]),
    row('⌶', MonadicOperator, "i-beam", ["", "", "system service"], &["monadic←900⌶⍬"]),
    row('⍣', DyadicOperator, "star diaeresis", ["", "", "power, repeat"], &["{2×⍵}⍣3⊢1"]),
    row('.', DyadicOperator, "dot", ["", "", "inner product, member"], &["1 2+.×3 4", "(size:3).size"]),
    row('∘', DyadicOperator, "jot", ["", "", "beside, bind"], &["10+∘÷4", "2∘×1 2 3"]),
    row('⍛', DyadicOperator, "jot underbar", ["", "", "behind"], &["⌽⍛≡'level'"]),
    row('⍤', DyadicOperator, "jot diaeresis", ["", "", "rank, atop"], &["(+/⍤1)[1 2 ⋄ 3 4]", "7⌊⍤÷2"]),
    row('⍥', DyadicOperator, "circle diaeresis", ["", "", "over"], &["'red'+⍥≢'green'"]),
    row('@', DyadicOperator, "at", ["", "", "at"], &["(0@2)7 8 9"]),
    row('⍠', DyadicOperator, "quad colon", ["", "", "variant"], &["⎕JSON⍠'Compact' 0⊢data"]),
    row('⌺', DyadicOperator, "quad diamond", ["", "", "stencil"], &["({+/⍵}⌺3)1 2 3 4"]),
];

/// The glyphs that Dyalog's classic edition lacks, and spells by their code points.
const CLASSIC_SPELT: [char; 8] = ['⊆', '⍸', '⌸', '⌺', '⍛', '⍠', '⍤', '⍥'];

/// The glyph that a `spelling` such as `⎕U2286` stands for, in any letter case.
pub(crate) fn classic_glyph(spelling: &str) -> Option<char> {
    let digits = spelling.strip_prefix('⎕')?.strip_prefix(['U', 'u'])?;
    let glyph = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
    (digits.len() == 4 && CLASSIC_SPELT.contains(&glyph)).then_some(glyph)
}

/// `∘.`, which is two tokens and one operator.
#[rustfmt::skip]
pub const OUTER_PRODUCT: Primitive =
    row('∘', MonadicOperator, "jot dot", ["", "", "outer product"], &["1 2∘.×3 4 5"]);

/// The other characters that take an APL keyboard to type.
#[rustfmt::skip]
pub const MARKS: &[Primitive] = &[
    row('⋄', Syntax, "diamond", ["", "", "separator"], &["[1 2 ⋄ 3 4]"]),
    row('⍝', Syntax, "lamp", ["", "", "comment"], &[]),
    row('¯', Syntax, "high minus", ["", "", "negative number"], &[]),
    row('∆', Syntax, "delta", ["", "", "letter in names"], &[]),
    row('⍙', Syntax, "delta underbar", ["", "", "letter in names"], &[]),
    row('⍫', Syntax, "del tilde", ["", "", "locked function definition"], &["⍫ r←Secret x"]),
];

//! The same work in APL and in Python. Each gives one number, on which the two must agree.

#[derive(Clone, Copy, PartialEq)]
pub enum Peer {
    CPython,
    NumPy,
}

/// Only `timed` is timed.
pub struct Program {
    pub setup: &'static str,
    pub timed: &'static str,
}

pub struct Work {
    pub name: &'static str,
    pub peer: Peer,
    /// The highest allowed ratio of aplan's time to the peer's.
    pub target: Option<f64>,
    pub apl: Program,
    pub python: Program,
}

const fn work(
    name: &'static str,
    peer: Peer,
    target: Option<f64>,
    apl: [&'static str; 2],
    python: [&'static str; 2],
) -> Work {
    Work {
        name,
        peer,
        target,
        apl: Program {
            setup: apl[0],
            timed: apl[1],
        },
        python: Program {
            setup: python[0],
            timed: python[1],
        },
    }
}

const FIBONACCI: &str = "def fib(n): return n if n <= 1 else fib(n - 1) + fib(n - 2)";
const RECURSION: &str =
    "import sys\nsys.setrecursionlimit(20_000)\ndef f(n): return 0 if n == 0 else 1 + f(n - 1)";
const TURNS: &str = "len([f(n) for n in range(100_000)] and a)";
const FLOATS: [&str; 2] = ["x←0.5×⍳5E6", "x = 0.5 * np.arange(1, 5_000_001)"];
const SHUFFLED: [&str; 2] = [
    "x←1000003|2003×⍳1E6",
    "x = 2003 * np.arange(1, 1_000_001) % 1000003",
];

pub const WORKS: [Work; 25] = [
    work(
        "Naive Fibonacci of 25 as a dfn",
        Peer::CPython,
        Some(3.0),
        ["fib←{⍵≤1:⍵ ⋄ (∇⍵-1)+∇⍵-2}", "fib 25"],
        [FIBONACCI, "fib(25)"],
    ),
    work(
        "The same, calling itself by name",
        Peer::CPython,
        Some(3.0),
        ["fib←{⍵≤1:⍵ ⋄ (fib ⍵-1)+fib ⍵-2}", "fib 25"],
        [FIBONACCI, "fib(25)"],
    ),
    work(
        "A dfn under `¨` on a million items",
        Peer::CPython,
        Some(3.0),
        ["x←⍳1E6", "+/{1+2×⍵}¨x"],
        [
            "x = list(range(1, 1_000_001))\ndef f(n): return 1 + 2 * n",
            "sum([f(n) for n in x])",
        ],
    ),
    work(
        "The same, with a guard and locals",
        Peer::CPython,
        Some(3.0),
        ["x←⍳1E6", "+/{odd←2|⍵ ⋄ odd:1+3×⍵ ⋄ ⍵÷2}¨x"],
        [
            "x = list(range(1, 1_000_001))\ndef f(n):\n odd = n % 2\n return 1 + 3 * n if odd else n / 2",
            "sum([f(n) for n in x])",
        ],
    ),
    work(
        "The same, making an array of each",
        Peer::CPython,
        Some(3.0),
        ["x←⍳1E6", "+/{⌈/⍵ 7}¨x"],
        [
            "x = list(range(1, 1_000_001))\ndef f(n): return max((n, 7))",
            "sum([f(n) for n in x])",
        ],
    ),
    work(
        "A `:For` loop of a million turns",
        Peer::CPython,
        None,
        [
            "∇r←Sum n;i\nr←0\n:For i :In ⍳n\nr+←7|i\n:EndFor\n∇",
            "Sum 1E6",
        ],
        [
            "def total(n):\n r = 0\n for i in range(1, n + 1): r += i % 7\n return r",
            "total(1_000_000)",
        ],
    ),
    work(
        "`⊃,/` of 2,000 lines",
        Peer::CPython,
        Some(3.0),
        ["", "≢⊃,/2000⍴⊂80⍴⎕A"],
        [
            "def join(lines):\n a = []\n for line in lines: a += line\n return a",
            "len(join([['A'] * 80] * 2000))",
        ],
    ),
    work(
        "`a,←⍵` in a dfn, 100,000 turns",
        Peer::CPython,
        Some(3.0),
        ["a←⍬", "≢a⊣{a,←⍵}¨⍳1E5"],
        ["a = []\ndef f(n): a.append(n)", TURNS],
    ),
    work(
        "`a[⍵]←⍵` in a dfn",
        Peer::CPython,
        Some(3.0),
        ["a←1E5⍴0", "≢a⊣{a[⍵]←⍵}¨⍳1E5"],
        ["a = [0] * 100_000\ndef f(n): a[n] = n", TURNS],
    ),
    work(
        "`ns.a[⍵]←⍵` in a dfn",
        Peer::CPython,
        Some(3.0),
        ["ns←(a:1E5⍴0)", "≢ns.a⊣{ns.a[⍵]←⍵}¨⍳1E5"],
        [
            "class Space: pass\nns = Space()\nns.a = a = [0] * 100_000\ndef f(n): ns.a[n] = n",
            TURNS,
        ],
    ),
    work(
        "`a[⍵]+←⍵` in a dfn",
        Peer::CPython,
        Some(3.0),
        ["a←1E5⍴0", "≢a⊣{a[⍵]+←⍵}¨⍳1E5"],
        ["a = [0] * 100_000\ndef f(n): a[n] += n", TURNS],
    ),
    work(
        "`a⍪←⍵ 1` in a dfn",
        Peer::CPython,
        Some(3.0),
        ["a←0 2⍴0", "≢a⊣{a⍪←⍵ 1}¨⍳1E5"],
        ["a = []\ndef f(n): a.append([n, 1])", TURNS],
    ),
    work(
        "`(⍵⊃a)←⍵ 1` in a dfn",
        Peer::CPython,
        Some(3.0),
        ["a←1E5⍴⊂⍬", "≢a⊣{(⍵⊃a)←⍵ 1}¨⍳1E5"],
        ["a = [[]] * 100_000\ndef f(n): a[n] = [n, 1]", TURNS],
    ),
    work(
        "`a,←i` in a `:For` loop",
        Peer::CPython,
        Some(3.0),
        ["∇a←F n;i\na←⍬\n:For i :In ⍳n\na,←i\n:EndFor\n∇", "≢F 1E5"],
        [
            "def f(n):\n a = []\n for i in range(n): a.append(i)\n return a",
            "len(f(100_000))",
        ],
    ),
    work(
        "`ns.a[i]←x` in a `:For` loop",
        Peer::CPython,
        Some(3.0),
        [
            "ns←(a:1E5⍴0)\n∇r←F x;i\n:For i :In ⍳1E5\nns.a[i]←x\n:EndFor\nr←≢ns.a\n∇",
            "F 7",
        ],
        [
            "class Space: pass\nns = Space()\nns.a = [0] * 100_000\n\
             def f(x):\n for i in range(100_000): ns.a[i] = x\n return len(ns.a)",
            "f(7)",
        ],
    ),
    work(
        "A dfn that recurses 10,000 deep",
        Peer::CPython,
        Some(3.0),
        ["f←{⍵=0:0 ⋄ 1+∇⍵-1}", "f 10000"],
        [RECURSION, "f(10_000)"],
    ),
    work(
        "The same as a tradfn",
        Peer::CPython,
        Some(3.0),
        [
            "∇r←F n\n:If n=0\nr←0\n:Else\nr←1+F n-1\n:EndIf\n∇",
            "F 10000",
        ],
        [RECURSION, "f(10_000)"],
    ),
    work(
        "A linked list of 20,000 namespaces",
        Peer::CPython,
        None,
        ["", "{⍵.n}{node←(n:⍺) ⋄ node.next←⍵ ⋄ node}⍣20000⍨1"],
        [
            "class Space: pass\ndef link(head):\n node = Space()\n node.n = 1\n node.next = head\n return node\n\
             def build(head):\n for i in range(20_000): head = link(head)\n return head",
            "build(1).n",
        ],
    ),
    work(
        "Arithmetic and a sum on 5 million floats",
        Peer::NumPy,
        Some(3.0),
        [FLOATS[0], "+/1.5+x×x"],
        [FLOATS[1], "(1.5 + x * x).sum()"],
    ),
    work(
        "A sum scan of 5 million floats",
        Peer::NumPy,
        Some(3.0),
        [FLOATS[0], "5E6⊃+\\x"],
        [FLOATS[1], "x.cumsum()[-1]"],
    ),
    work(
        "An outer product of residues, 2,000 square",
        Peer::NumPy,
        Some(3.0),
        ["x←⍳2000", "+/+/x∘.|x"],
        ["x = np.arange(1, 2001)", "(x[None, :] % x[:, None]).sum()"],
    ),
    work(
        "Grade of a million integers",
        Peer::NumPy,
        None,
        [SHUFFLED[0], "⊃⍋x"],
        [SHUFFLED[1], "x.argsort(kind='stable')[0] + 1"],
    ),
    work(
        "Index-of, a million in a million",
        Peer::NumPy,
        None,
        [SHUFFLED[0], "+/x⍳⌽x"],
        [
            SHUFFLED[1],
            "((order := x.argsort(kind='stable'))[x[order].searchsorted(x[::-1])] + 1).sum()",
        ],
    ),
    work(
        "Key, a million in a thousand groups",
        Peer::NumPy,
        None,
        ["x←1000|2003×⍳1E6", "⌈/{≢⍵}⌸x"],
        [
            "x = 2003 * np.arange(1, 1_000_001) % 1000",
            "np.unique(x, return_counts=True)[1].max()",
        ],
    ),
    work(
        "Inner product of floats, 300 square",
        Peer::NumPy,
        None,
        ["x←300 300⍴0.5×⍳9E4", "+/+/x+.×x"],
        [
            "x = 0.5 * np.arange(1, 90_001).reshape(300, 300)",
            "(x @ x).sum()",
        ],
    ),
];

//! The same seeded data, in array notation and in JSON.

use std::fmt;
use std::str::FromStr;

use clap::ValueEnum;
use fastrand::Rng;
use ropey::Rope;
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Workload {
    /// Ten columns of floats.
    Matrix,
    /// A list of small namespaces.
    Records,
    /// A list of lines of text.
    Text,
    /// The matrix, on a single line.
    OneLine,
    /// One namespace of many members.
    Members,
    /// Functions with small literals. It has no JSON form.
    Script,
}

impl fmt::Display for Workload {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}

/// The size of the text in array notation, in bytes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size(pub usize);

pub const KB: usize = 1000;
pub const MB: usize = 1000 * KB;

impl FromStr for Size {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let counted = |(unit, bytes): (&str, usize)| {
            bytes.checked_mul(text.strip_suffix(unit)?.parse().ok()?)
        };
        let bytes = [("kB", KB), ("MB", MB)].into_iter().find_map(counted);
        bytes.map(Self).ok_or("write a size such as 10kB or 1MB")
    }
}

impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.0 % MB {
            0 => write!(out, "{} MB", self.0 / MB),
            _ => write!(out, "{} kB", self.0 / KB),
        }
    }
}

pub struct Data {
    pub apl: Text,
    pub json: Option<Text>,
}

/// A file of rows. Places in it count characters, none of which takes two UTF-16 units.
pub struct Text {
    pub name: &'static str,
    pub rope: Rope,
    /// Where each row starts, and where the last one ends.
    rows: Vec<usize>,
}

impl Data {
    pub fn new(workload: Workload, size: Size) -> Self {
        Self::growing(workload, |bytes, rows| bytes < size.0 || rows < 2)
    }

    pub fn with_rows(workload: Workload, count: usize) -> Self {
        Self::growing(workload, |_, rows| rows < count)
    }

    /// Adds rows as long as `needs_more` holds for the bytes and rows so far.
    fn growing(workload: Workload, needs_more: impl Fn(usize, usize) -> bool) -> Self {
        let (mut random, mut bytes) = (Rng::with_seed(7), 0);
        let (mut apl, mut json) = (Vec::new(), Vec::new());
        while needs_more(bytes, apl.len()) {
            let (apl_row, json_row) = row(workload, apl.len(), &mut random);
            bytes += apl_row.len();
            apl.push(apl_row);
            json.push(json_row);
        }
        let apl = match workload {
            Workload::Matrix => Text::new("data.apla", "[\n", &apl, "]\n"),
            Workload::Records | Workload::Text | Workload::Members => {
                Text::new("data.apla", "(\n", &apl, ")\n")
            }
            Workload::OneLine => Text::new("data.apla", "[", &apl, "]\n"),
            Workload::Script => {
                Text::new("Tools.apln", ":Namespace Tools\n", &apl, ":EndNamespace\n")
            }
        };
        if let Some(last) = json.last_mut() {
            last.truncate(last.rfind(',').unwrap_or(0));
        }
        let json = match workload {
            Workload::Script => None,
            Workload::Members => Some(Text::new("data.json", "{", &json, "}\n")),
            _ => Some(Text::new("data.json", "[", &json, "]\n")),
        };
        Self { apl, json }
    }
}

fn row(workload: Workload, index: usize, random: &mut Rng) -> (String, String) {
    match workload {
        Workload::Matrix | Workload::OneLine => {
            let number = |_| format!("{:.3}", random.f64() * 1998.0 - 999.0);
            let numbers: Vec<_> = (0..10).map(number).collect();
            let (apl, json) = (numbers.join(" ").replace('-', "¯"), numbers.join(","));
            match workload {
                Workload::Matrix => (format!(" {apl}\n"), format!(" [{json}],\n")),
                _ => (format!("{apl} ⋄ "), format!("[{json}],")),
            }
        }
        Workload::Records => {
            let [name, a, b, c] = [1000, 10, 10, 10].map(|limit| random.u32(1..limit));
            (
                format!(" (id:{index} ⋄ name:'item{name}' ⋄ tags:{a} {b} {c})\n"),
                format!(" {{\"id\":{index},\"name\":\"item{name}\",\"tags\":[{a},{b},{c}]}},\n"),
            )
        }
        Workload::Text => {
            const WORDS: [&str; 8] = ["rank", "shape", "of", "an", "array", "cell", "fill", "the"];
            let words = (0..random.usize(4..14)).map(|_| WORDS[random.usize(..WORDS.len())]);
            let line = format!("line {index}: {}", words.collect::<Vec<_>>().join(" "));
            (format!(" '{line}'\n"), format!(" \"{line}\",\n"))
        }
        Workload::Members => {
            let value = random.u32(..1000);
            (
                format!(" key{index}:'value {value}'\n"),
                format!(" \"key{index}\":\"value {value}\",\n"),
            )
        }
        Workload::Script => {
            let [a, b, c, d] = [(); 4].map(|()| random.u32(..100));
            let function = format!(
                "∇ r←Scale{index} x;table;options\n  table←[{a} {b} ⋄ {c} {d}]\n  \
                 options←(size:{a} ⋄ title:'scale')\n  r←options.size×table+.×x\n∇\n"
            );
            (function, String::new())
        }
    }
}

impl Text {
    fn new(name: &'static str, head: &str, rows: &[String], tail: &str) -> Self {
        let mut starts = vec![head.chars().count()];
        for (index, row) in rows.iter().enumerate() {
            starts.push(starts[index] + row.chars().count());
        }
        Self {
            name,
            rope: Rope::from([head, &rows.concat(), tail].concat()),
            rows: starts,
        }
    }

    pub fn row_count(&self) -> usize {
        self.rows.len() - 1
    }

    pub fn row(&self, row: usize) -> (usize, String) {
        let (start, end) = (self.rows[row], self.rows[row + 1]);
        (start, self.rope.slice(start..end).into())
    }

    /// The offset of the first row, and the text of all rows.
    pub fn all_rows(&self) -> (usize, String) {
        let (start, end) = (self.rows[0], self.rows[self.row_count()]);
        (start, self.rope.slice(start..end).into())
    }

    /// Just after the row's last digit, where one more leaves the file valid.
    pub fn after_digit(&self, row: usize) -> usize {
        let mut places = self.rows[row]..self.rows[row + 1];
        let digit = places.rfind(|&place| self.rope.char(place).is_ascii_digit());
        digit.expect("a digit in every row") + 1
    }

    /// The opening bracket of the outermost literal that has the row's last digit.
    pub fn literal(&self, row: usize) -> usize {
        if self.name.ends_with(".apla") {
            return 0;
        }
        let opener = (0..self.after_digit(row)).rfind(|&place| self.rope.char(place) == '(');
        opener.expect("a namespace in every function")
    }

    pub fn position(&self, place: usize) -> Value {
        position(&self.rope, place)
    }

    /// The end of what is `typed` at `place`.
    pub fn position_after(&self, place: usize, typed: &str) -> Value {
        let mut changed = self.rope.clone();
        changed.insert(place, typed);
        position(&changed, place + typed.chars().count())
    }
}

fn position(rope: &Rope, place: usize) -> Value {
    let line = rope.char_to_line(place);
    json!({ "line": line, "character": place - rope.line_to_char(line) })
}

//! A key in a table that has slips, and in one that has a schema.

use std::fs;
use std::io;

use serde_json::json;

use crate::data::{KB, MB, Size};
use crate::editor::{Editor, Expect, Server};
use crate::figures::{self, median};
use crate::project::uri;

const SIZES: [Size; 2] = [Size(10 * KB), Size(10 * MB)];
const KEYS: usize = 100;

#[derive(Clone, Copy, PartialEq)]
enum Table {
    Records,
    Matrix,
    WithSchema,
    WithUniqueItems,
    /// The list is a member, and its schema has most keywords that see a whole list.
    WithListKeywords,
    /// A namespace, with a member for each record.
    MembersWithSchema,
}

impl Table {
    fn label(self) -> &'static str {
        match self {
            Self::Records => "Records with slips",
            Self::Matrix => "A mixed matrix with slips",
            Self::WithSchema => "Records with a schema",
            Self::WithUniqueItems => "The same with `uniqueItems`",
            Self::WithListKeywords => "The same in a member, with `oneOf`, `contains` and more",
            Self::MembersWithSchema => "A namespace of records with a schema",
        }
    }

    /// Each row has a number or a name after its first five characters. Three rows, far apart, have a slip.
    fn text(self, size: Size) -> String {
        let (row, slips): (fn(usize) -> String, _) = match self {
            Self::Matrix => (
                |id| format!("     {id} 'item{id}' 'Sales' 1250.5 36\n"),
                [(" 36", ""), ("1250.5", "1250,5"), (" 36", " '36'")],
            ),
            _ => (
                |id| {
                    format!(
                        " (id:{id} ⋄ name:'item{id}' ⋄ dept:'Sales' ⋄ salary:1250.5 ⋄ age:36)\n"
                    )
                },
                [
                    ("salary", "salry"),
                    (" ⋄ dept:'Sales'", ""),
                    (":36", ":'36'"),
                ],
            ),
        };
        let count = size.0 / row(size.0 / 100).len();
        let mut rows = Vec::from_iter((1..=count).map(row));
        for (place, (right, wrong)) in slips.into_iter().enumerate() {
            let row = &mut rows[(place + 1) * count / 4];
            *row = row.replace(right, wrong);
        }
        let named = |(index, row): (usize, &String)| format!(" item_{index}:{}", row.trim_start());
        match self {
            Self::MembersWithSchema => {
                let members = String::from_iter(rows.iter().enumerate().map(named));
                format!("( ⍝ aplan: schema staff.json\n{members})\n")
            }
            Self::WithListKeywords => {
                format!("(staff:( ⍝ aplan: schema staff.json\n{}))\n", rows.concat())
            }
            Self::Matrix => format!("[\n{}]\n", rows.concat()),
            Self::Records => format!("(\n{})\n", rows.concat()),
            _ => format!("( ⍝ aplan: schema staff.json\n{})\n", rows.concat()),
        }
    }

    fn schema(self) -> String {
        let properties = json!({
            "id": { "type": "integer", "minimum": 1 },
            "name": { "type": "string", "pattern": "^item" },
            "dept": { "enum": ["Sales", "Legal"] },
            "salary": { "type": "number" },
            "age": { "type": "integer" },
        });
        let record = json!({ "required": ["id", "dept"], "additionalProperties": false, "properties": properties });
        let schema = match self {
            Self::MembersWithSchema => json!({
                "minProperties": 1,
                "propertyNames": { "maxLength": 20 },
                "patternProperties": { "^item": record },
                "additionalProperties": false,
            }),
            Self::WithListKeywords => {
                let list = json!({
                    "type": "array",
                    "minItems": 10,
                    "maxItems": 10_000_000,
                    "uniqueItems": true,
                    "contains": { "properties": { "dept": { "const": "Sales" } } },
                    "prefixItems": [record],
                    "items": record,
                });
                let staff = json!({ "oneOf": [{ "$ref": "#/$defs/list" }, { "type": "null" }] });
                json!({ "properties": { "staff": staff }, "$defs": { "list": list } })
            }
            _ => {
                json!({ "type": "array", "uniqueItems": self == Self::WithUniqueItems, "items": record })
            }
        };
        schema.to_string()
    }
}

/// The sizes take turns, so that a slow spell falls on both sides of the ratio.
pub fn run(server: &Server) -> io::Result<()> {
    let columns = [
        "Open 10 MB",
        "Key in 10 kB",
        "Key in 10 MB",
        "Last over first",
    ];
    figures::header("tables", columns.into_iter().map(String::from));
    for table in [
        Table::Records,
        Table::Matrix,
        Table::WithSchema,
        Table::WithUniqueItems,
        Table::WithListKeywords,
        Table::MembersWithSchema,
    ] {
        let (mut sessions, mut opening) = (Vec::new(), 0.0);
        for size in SIZES {
            let folder = tempfile::tempdir()?;
            fs::write(folder.path().join("staff.json"), table.schema())?;
            let (mut editor, _) = Editor::start(server, Some(&uri(folder.path())?))?;
            let (name, text) = (uri(&folder.path().join("Staff.apla"))?, table.text(size));
            let rows = text.lines().count() - 2;
            editor.open(&name, text);
            opening = diagnose(&mut editor, &name)?;
            sessions.push((rows, editor, name, Vec::new(), folder));
        }
        for key in 0..KEYS {
            for (rows, editor, name, samples, _) in &mut sessions {
                let place = json!({ "line": 1 + key * *rows / KEYS, "character": 5 });
                editor.replace(name, [place.clone(), place], "7");
                samples.push(diagnose(editor, name)?);
            }
        }
        let times = Vec::from_iter(sessions.into_iter().map(|session| median(session.3)));
        let cells = [opening, times[0], times[1]]
            .map(|time| format!("{} ms", figures::rounded(time * 1e3)));
        let ratio = times[1] / times[0];
        let verdict = if ratio > 3.0 { " **missed**" } else { "" };
        let growth = format!("{}×{verdict}", figures::rounded(ratio));
        figures::row(table.label(), cells.into_iter().chain([growth]).map(Some));
    }
    Ok(())
}

fn diagnose(editor: &mut Editor, name: &str) -> io::Result<f64> {
    let expect = Some(Expect::Diagnostics(3));
    (editor.ask(name, "textDocument/diagnostic", json!({}), expect)).time()
}

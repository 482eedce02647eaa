//! Writes the tables of `docs/limits.md` from each crate's `src/limits.rs`.
//!
//! In those files, a line such as `// Manual: Source` starts the limits that the manual lists under
//! that heading, and `// Internal: …` starts those that it leaves out. A row has the first paragraph
//! of a constant's comment, and its value. `UPDATE_EXPECT=1 cargo test` rewrites the page.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use expect_test::expect_file;

const TABLE_HEAD: &str = "| What | At most |\n|---|--:|\n";

/// The texts of all the `limits.rs` files, in a fixed order.
fn sources() -> Vec<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let crates = fs::read_dir(root.join("server/crates")).expect("the crates");
    let mut folders = Vec::from_iter(crates.map(|entry| entry.expect("a crate").path()));
    folders.retain(|folder| folder.is_dir());
    folders.sort();
    folders.insert(0, root.join("grammar"));
    folders.push(root.join("server"));
    let paths = folders.iter().map(|folder| folder.join("src/limits.rs"));
    paths
        .map(|path| fs::read_to_string(path).expect("a limits.rs in each crate"))
        .collect()
}

/// A Rust literal as the manual writes it. A shift gives a size in bytes.
fn spell(literal: &str) -> String {
    let digits = literal.replace('_', "");
    let (digits, unit) = match digits.split_once(" << ") {
        Some((digits, "10")) => (digits, " kB"),
        Some((digits, "20")) => (digits, " MB"),
        _ => (digits.as_str(), ""),
    };
    match digits.parse::<u64>() {
        Ok(number @ ..1_000) => format!("{number}{unit}"),
        Ok(number @ ..1_000_000) => format!("{},{:03}{unit}", number / 1_000, number % 1_000),
        Ok(number) => format!("{} million{unit}", number as f64 / 1e6),
        Err(_) => panic!("write `{literal}` as a number, `N << 10` or `N << 20`"),
    }
}

/// Adds a row for each constant of `source` to the table of its heading.
fn add_rows(source: &str, tables: &mut BTreeMap<String, String>) {
    let (mut heading, mut comment) = (None, Vec::new());
    for line in source.lines() {
        if line.starts_with("// Manual: ") || line.starts_with("// Internal: ") {
            heading = line.strip_prefix("// Manual: ");
        } else if let Some(text) = line.strip_prefix("///") {
            comment.push(text.trim());
        } else {
            if let Some(heading) = heading
                && let Some((declaration, value)) = line.split_once(" = ")
                && !declaration.starts_with("const _:")
            {
                let first_paragraph = comment.iter().copied().take_while(|it| !it.is_empty());
                let text = Vec::from_iter(first_paragraph).join(" ");
                assert!(!text.is_empty(), "`{line}` needs a comment");
                let row = format!("| {text} | {} |\n", spell(value.trim_end_matches(';')));
                tables.entry(heading.into()).or_default().push_str(&row);
            }
            comment.clear();
        }
    }
}

#[test]
fn the_manual_has_each_limit_with_its_value() {
    let mut tables = BTreeMap::new();
    for source in sources() {
        add_rows(&source, &mut tables);
    }
    let manual = expect_file!["../docs/limits.md"];
    let sections = manual.data();
    let sections = sections.split("\n## ").map(|section| {
        let Some((before, table)) = section.split_once(TABLE_HEAD) else {
            return section.to_owned();
        };
        let heading = before.lines().next().unwrap();
        let rows = tables.remove(heading);
        let rows = rows.unwrap_or_else(|| panic!("no limit has the heading {heading}"));
        let after = table.find("\n\n").map_or("", |end| &table[end + 1..]);
        [before, TABLE_HEAD, &rows, after].concat()
    });
    let page = Vec::from_iter(sections).join("\n## ");
    assert!(tables.is_empty(), "the page has no table for {tables:?}");
    manual.assert_eq(&page);
}

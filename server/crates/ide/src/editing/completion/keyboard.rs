//! The national keyboards: which key gives which glyph after the prefix.
//!
//! `layouts.json` has the keys of Dyalog's Ride, as rows of pairs of a key and its glyph. The
//! editors' plugins read the same file.

use std::sync::LazyLock;

use serde_json::Value as Json;

const LAYOUTS: &str = include_str!("layouts.json");

#[derive(Debug, PartialEq, Eq)]
pub struct KeyboardLayout {
    pub name: String,
    /// Each key with its glyph, the unshifted ones first.
    keys: Vec<(char, char)>,
}

impl KeyboardLayout {
    /// All layouts. The first is the default.
    pub(crate) fn all() -> &'static [KeyboardLayout] {
        static ALL: LazyLock<Vec<KeyboardLayout>> = LazyLock::new(|| {
            let entries: Vec<Json> = serde_json::from_str(LAYOUTS).expect("a list of layouts");
            entries
                .iter()
                .flat_map(KeyboardLayout::under_each_name)
                .collect()
        });
        &ALL
    }

    fn under_each_name(entry: &Json) -> impl Iterator<Item = KeyboardLayout> {
        let texts =
            |field| (entry[field].as_array().into_iter().flatten()).filter_map(Json::as_str);
        let pairs = texts("rows").flat_map(|row| row.split(' '));
        let keys =
            Vec::from_iter(pairs.filter_map(|pair| pair.chars().zip(pair.chars().skip(1)).next()));
        texts("names").map(move |name| KeyboardLayout {
            name: name.into(),
            keys: keys.clone(),
        })
    }

    pub(super) fn glyph(&self, key: char) -> Option<char> {
        self.keys
            .iter()
            .find(|pair| pair.0 == key)
            .map(|pair| pair.1)
    }

    pub(super) fn key(&self, glyph: char) -> Option<char> {
        self.keys
            .iter()
            .find(|pair| pair.1 == glyph)
            .map(|pair| pair.0)
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect_file;

    /// The plugin is installed without the rest of the project, so it has a copy.
    #[test]
    fn neovim_has_the_same_layouts() {
        expect_file!["../../../../../../editors/nvim/lua/aplan/layouts.json"]
            .assert_eq(super::LAYOUTS);
    }
}

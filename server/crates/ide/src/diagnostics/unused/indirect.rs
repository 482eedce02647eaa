//! The ways in which code reaches a name without mentioning it: by a string, or by a namespace that
//! it searches or hands on whole.

use std::collections::HashMap;

use aplan_grammar::{Node, Part, Shape, Token, TokenKind};
use aplan_semantics::{Declared, Mention, NameClasses, Sought, Symbol, Usage, words};

use crate::Analysis;
use crate::editing::rename::FileModel;
use crate::editing::rename::name_prefixes::may_pick_names;
use crate::editing::rename::quoted_code::Strings;
use crate::navigation::quoted_names::is_used_as_name;

/// Each value is the first place that has the key, as `line 3 of src/Run.aplf`.
#[derive(Default)]
pub(super) struct IndirectUses {
    /// The functions that a string certainly names.
    symbols: HashMap<Symbol, String>,
    /// The words of all the other strings that may be run.
    words: HashMap<String, String>,
    /// The strings that may be the start of a name.
    prefixes: HashMap<String, String>,
    /// The folders and scripts that are used as a whole.
    spaces: HashMap<Symbol, String>,
}

impl IndirectUses {
    pub fn around(document: &Analysis) -> Self {
        let mut found = Self::default();
        let is_indexed = |info: &aplan_semantics::FileInfo| {
            let limit = aplan_semantics::FileSummary::bytes_read(info.kind) as u64;
            !info.path.metadata().is_ok_and(|it| it.len() > limit)
        };
        let files = document
            .snapshot()
            .project
            .files()
            .filter(|it| is_indexed(&it.info));
        for file in files.filter_map(|it| document.neighbour(&it.info.path)) {
            let code = FileModel {
                file: &file,
                model: &file.thorough_model(),
            };
            let (strings, names) = (Strings::of(code), code.names());
            (strings.all.iter()).for_each(|string| found.read_string(code, &strings, *string));
            for sought in [Sought::All, Sought::Space] {
                for mention in names.mentions(names.whole(), sought, usize::MAX) {
                    found.read_mention(code, &mention);
                }
            }
        }
        found
    }

    fn read_string(&mut self, code: FileModel, strings: &Strings, string: Token) {
        let (model, text) = (code.model, code.names().text(string.span()));
        let here = || place(code, string.start);
        if let Some(mut path) = model
            .quoted_path(string)
            .filter(|it| is_used_as_name(model, string, it))
        {
            self.symbols
                .extend(path.steps.pop().map(|(_, symbol)| (symbol, here())));
            return;
        }
        for (start, word) in words(&text) {
            let is_new =
                !self.words.contains_key(word) && model.resolver.knows_name(&model.file.info, word);
            // `OnMenuCommand` is no word of prose, so it is a name even in a table of text.
            let is_coined =
                word.chars().skip(1).any(char::is_uppercase) && word.contains(char::is_lowercase);
            if is_new && (is_coined || strings.may_be_run(string, start)) {
                self.words.insert(word.into(), here());
            }
        }
        let prefix = text
            .trim_matches('\'')
            .rsplit('.')
            .next()
            .unwrap_or_default();
        let is_long = prefix.chars().count() >= 2 && aplan_grammar::is_name(prefix);
        if is_long && strings.has_runner_in_unit(string) && may_pick_names(code, string) {
            self.prefixes.entry(prefix.into()).or_insert_with(here);
        }
    }

    /// Notes the namespace of `ns.⎕NL`, of a `⎕NL` alone, of `ns⍎name` and of `Serve ns`.
    fn read_mention<'t>(&mut self, code: FileModel<'_, 't>, mention: &Mention<'t>) -> Option<()> {
        let (model, names, offset) = (code.model, code.names(), mention.token.start);
        let is_search = |token: Token| {
            token.kind == TokenKind::Glyph('⍎')
                || names.text(token.span()).eq_ignore_ascii_case("⎕NL")
        };
        let member = mention.next.filter(|next| next.is('.')).map(Part::span);
        let member = member.and_then(|dot| code.file.tree.token_at(dot.end));
        let is_whole = mention.usage == Usage::Read && !mention.is_qualifier;
        // A test may hand a namespace to a tool that only reads its source.
        (!model.file.unit_at(offset)?.is_test()).then_some(())?;
        let space = if is_search(mention.token) {
            names.space_of(mention)?;
            let before = offset
                .checked_sub(1)
                .and_then(|it| code.file.tree.token_at(it));
            model
                .space_at(offset)
                .filter(|_| before.is_none_or(|it| it.kind != TokenKind::Glyph('.')))?
        } else {
            (is_whole || member.is_some_and(is_search)).then_some(())?;
            let address = names.through_alias(names.address(mention)?);
            let space = model.spaces(&address, offset).pop();
            let space =
                space.filter(|it| model.resolver.is_space(it) && !model.resolver.is_class(it));
            space.filter(|_| !is_whole || is_handed_on(code, mention))?
        };
        self.spaces
            .entry(space)
            .or_insert_with(|| place(code, offset));
        Some(())
    }

    /// A message about how code may reach `symbol`, if it may.
    pub fn of(&self, declared: Declared, symbol: &Symbol) -> Option<String> {
        let name = declared.name();
        let quoted = self.symbols.get(symbol).or_else(|| self.words.get(name));
        let prefix = || {
            let mut starts = name.char_indices().map(|(end, _)| &name[..end]);
            let (prefix, place) = starts.find_map(|start| self.prefixes.get_key_value(start))?;
            Some(format!(
                "nothing mentions `{name}`, but the string '{prefix}' on {place} may be its start"
            ))
        };
        let whole = || {
            // The arrays of a folder's folders go wherever that goes, as into `⎕JSON`.
            let reach = if declared.kind().is_code() {
                1
            } else {
                usize::MAX
            };
            let mut holders = declared.unit.namespace().self_and_holders().take(reach);
            let place = holders.find_map(|holder| self.spaces.get(&holder))?;
            Some(format!(
                "nothing mentions `{name}`, but its namespace is searched or handed on whole on {place}"
            ))
        };
        (quoted.map(|place| format!("only a string names `{name}`, on {place}")))
            .or_else(prefix)
            .or_else(whole)
    }
}

/// Whether the namespace of `mention` goes to code that may search it. It does not if it only gets a
/// second name, or goes to a primitive as in `⍕⎕THIS`.
fn is_handed_on(code: FileModel, mention: &Mention) -> bool {
    let expression = NameClasses::in_project(code.model).expression_at(mention.token.start);
    expression.is_none_or(|expression| {
        let mut outwards = expression.path_at(mention.token.start).into_iter().rev();
        let verdict = |node: Node| match node.shape() {
            Shape::Assignment { target, .. } => Some(target.word().is_none()),
            Shape::Call { function, .. } => match function.word().and_then(Part::kind) {
                Some(TokenKind::Glyph(',' | '⊂' | '⊆')) => None,
                Some(TokenKind::Glyph(glyph)) => Some(glyph == '⍎'),
                _ => Some(true),
            },
            _ => None,
        };
        outwards.find_map(verdict).unwrap_or(true)
    })
}

fn place(code: FileModel, offset: usize) -> String {
    let line = code.file.tree.text().byte_to_line(offset) + 1;
    format!(
        "line {line} of {}",
        code.file.shown_path(&code.model.file.info.path)
    )
}

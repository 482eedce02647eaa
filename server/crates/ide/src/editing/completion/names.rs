//! Offers the members after `cfg.`, and elsewhere the names that are in scope.

use aplan_array::View;
use aplan_display::{one_line, visible};
use aplan_grammar::{FileKind, Role, Span, TokenKind, Tradfn};

use crate::navigation::link::Folders;
use crate::navigation::names::{
    Address, Definition, Mention, Names, Owner, Sought, Usage, nearest, starts_alike, until,
};
use crate::{Analysis, Completion, CompletionKind, SymbolKind, TextEdit};

const MAX_OFFERS: usize = 200;

/// The most mentions that one search for offers reads.
const MAX_CANDIDATES: usize = 2_000;

/// The columns that a value may take.
const DETAIL_WIDTH: usize = 40;

impl Analysis {
    /// Those that start with what is typed, the nearest scope first.
    pub(crate) fn name_completions(&self, offset: usize) -> Vec<Completion> {
        let names = Names::quick(self);
        let before = offset
            .checked_sub(1)
            .and_then(|last| self.tree.token_at(last));
        let span = match before.filter(|token| offset <= token.end) {
            Some(token) if token.kind == TokenKind::Name => token.span(),
            Some(token)
                if !matches!(
                    token.kind,
                    TokenKind::Glyph(_) | TokenKind::Colon | TokenKind::Semicolon
                ) =>
            {
                return Vec::new();
            }
            _ => offset..offset,
        };
        let mut offers = Offers {
            typed: names.text(span.start..offset).into(),
            span,
            found: Vec::new(),
        };
        let last = offers.span.start.saturating_sub(1);
        let dot = names.mentions(last..last, Sought::Dot, 2).pop();
        let is_declared = |offset| {
            names.mention_at(offset).is_some_and(|mention| {
                mention.usage.defines()
                    && !matches!(mention.usage, Usage::Assigned | Usage::Localised)
            })
        };
        match dot.filter(|dot| dot.token.end == offers.span.start) {
            Some(dot) => {
                let qualifier = names
                    .address(&dot)
                    .map(|address| names.through_alias(address));
                qualifier
                    .iter()
                    .for_each(|qualifier| offers.add_within(&names, qualifier));
            }
            None if is_declared(offset) => {}
            None => offers.add_in_scope(&names),
        }
        offers.found
    }
}

struct Offers {
    /// The name that an offer replaces.
    span: Span,
    typed: String,
    found: Vec<Completion>,
}

impl Offers {
    fn add_in_scope(&mut self, names: &Names) {
        let (tree, offset) = (&names.analysis.tree, self.span.start);
        let groups = tree.path_at(offset).into_iter().map(|step| step.group);
        let dfns = groups
            .filter(|group| group.role() == Role::Dfn)
            .map(|dfn| dfn.span());
        let tradfn = Tradfn::around(tree, offset).map(|tradfn| tradfn.span);
        for function in dfns.rev().chain(tradfn) {
            let owner = Address {
                owner: Owner::Function(function),
                names: Vec::new(),
            };
            self.add_defined(names, &owner, Some(offset));
        }
        if let Some(space) = names.space_at(offset) {
            self.add_within(names, &space);
        }
    }

    /// The names in `holder`, whether this file defines them or another.
    fn add_within(&mut self, names: &Names, holder: &Address) {
        self.add_defined(names, holder, Some(self.span.start));
        let (analysis, folders) = (names.analysis, Folders::new(names.analysis));
        let is_own = |count| !names.holders(&holder.prefix(count)).is_empty();
        if (1..=holder.names.len()).any(is_own) {
            return;
        }
        if let Some((file, there)) = analysis.elsewhere(&folders, holder) {
            return self.add_defined(&Names::quick(&file), &there, None);
        }
        let home = (analysis.path.as_deref()).and_then(|path| folders.home(path, holder));
        let Some(home) = home.filter(|home| !home.is_file && home.names.is_empty()) else {
            return;
        };
        for (name, entry) in folders.listing(&home.path).iter() {
            if let Some(entry) = entry.as_ref().filter(|_| self.wants(name)) {
                let kind = match entry.kind {
                    Some(FileKind::Array | FileKind::PlainText(_)) => CompletionKind::Variable,
                    Some(FileKind::Script) | None => CompletionKind::Namespace,
                    Some(_) => CompletionKind::Function,
                };
                let file = entry
                    .path
                    .file_name()
                    .map(|file| visible(&file.to_string_lossy()).into());
                self.add(name, kind, file);
            }
        }
    }

    /// The names in `holder` that the text of `names` defines. `cursor` is there if it is the
    /// document being typed in.
    fn add_defined(&mut self, names: &Names, holder: &Address, cursor: Option<usize>) {
        let (offset, holders) = (cursor.unwrap_or(0), names.holders(holder));
        let current = nearest(&holders, offset).map(|current| current.expression.clone());
        let mut keys = Vec::new();
        for holder in (holders.iter()).filter(|holder| Some(&holder.expression) == current.as_ref())
        {
            names.keys(holder, None, &mut keys);
        }
        let mut spans: Vec<Span> = keys.into_iter().map(|key| key.name).collect();
        let mut candidates = 0;
        names.visit(
            names.extent(holder),
            Sought::Starting(&self.typed),
            |mention| {
                let is_typed = cursor == Some(mention.token.start);
                let is_inside = |address: Address| address.parent() == *holder;
                if mention.usage.defines() && mention.usage != Usage::Key && !is_typed {
                    spans.extend(
                        names
                            .address(&mention)
                            .is_some_and(is_inside)
                            .then(|| mention.token.span()),
                    );
                }
                candidates += 1;
                until(candidates == MAX_CANDIDATES)
            },
        );
        let mut viewer = None;
        for span in spans {
            let name = names.text(span.clone());
            if !self.wants(&name) {
                continue;
            }
            let address = holder.clone().with_name(name.clone());
            let mut definitions = names.definitions(&address).to_vec();
            // A key of an earlier literal is gone once the holder is assigned again.
            definitions.retain(|found| {
                found.usage != Usage::Key || Some(&found.expression) == current.as_ref()
            });
            let Some(definition) = nearest(&definitions, offset) else {
                continue;
            };
            let valued = definitions
                .iter()
                .filter(|found| found.usage != Usage::Localised);
            let is_certain =
                valued.count() == 1 && !definition.is_of_item && !is_modified(names, &address);
            let value =
                (definition.value.clone()).filter(|_| is_certain && !definition.has_function());
            let analysis = names.analysis;
            let view = value.map(|value| {
                viewer
                    .get_or_insert_with(|| analysis.viewer(span))
                    .view(value)
            });
            let view = view.filter(|view| !matches!(view, View::Unknown(_)));
            let detail =
                view.map(|view| one_line(&view, analysis.settings.precision, DETAIL_WIDTH).text);
            let is_member = !holder.names.is_empty() || matches!(holder.owner, Owner::Literal(_));
            self.add(&name, kind_of(definition, is_member), detail);
        }
    }

    fn wants(&self, name: &str) -> bool {
        self.found.len() < MAX_OFFERS
            && starts_alike(name, &self.typed)
            && self.found.iter().all(|offer| offer.label != name)
    }

    fn add(&mut self, name: &str, kind: CompletionKind, detail: Option<String>) {
        self.found.push(Completion {
            label: name.into(),
            kind,
            detail,
            filter_text: name.into(),
            sort_text: format!("{:03}", self.found.len()),
            edit: TextEdit::new(self.span.clone(), name),
        });
    }
}

/// Whether any statement may change the value, or a member of it, in place.
fn is_modified(names: &Names, address: &Address) -> bool {
    let written = names.mentions(
        names.extent(address),
        Sought::Written(address.name()),
        MAX_CANDIDATES,
    );
    let is_in_place = |mention: &&Mention| {
        !mention.usage.defines() && (mention.is_qualifier || mention.usage != Usage::Read)
    };
    (written.iter().filter(is_in_place))
        .any(|mention| names.address(mention).as_ref() == Some(address))
}

fn kind_of(definition: &Definition, is_member: bool) -> CompletionKind {
    use SymbolKind::{Class, Function, Interface, Namespace, Operator};
    match definition.usage {
        Usage::Declared(Function | Operator) => CompletionKind::Function,
        Usage::Declared(Class | Interface | Namespace) => CompletionKind::Namespace,
        _ if definition.has_function() => CompletionKind::Function,
        _ if is_member => CompletionKind::Member,
        _ => CompletionKind::Variable,
    }
}

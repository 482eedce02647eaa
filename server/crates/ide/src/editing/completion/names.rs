//! Offers the members after `cfg.`, and elsewhere the names that are in scope.

use aplan_array::View;
use aplan_display::{one_line, visible};
use aplan_grammar::{Role, Span, TokenKind, Tradfn};

use crate::limits::{MAX_COMPLETION_MENTIONS, MAX_NAME_COMPLETIONS};
use crate::navigation::inference::Holder;
use crate::{Analysis, Completion, CompletionKind, TextEdit};
use aplan_semantics::{
    Address, Declared, Mention, Model, NameKind, Names, Owner, Sought, Strength, Symbol, Usage,
    nearest, starts_alike, until,
};

/// The widest preview of a value beside a completion, in columns.
const DETAIL_WIDTH: usize = 40;

impl Analysis {
    /// The names that start with what has been typed, from the innermost scope outwards.
    pub(crate) fn name_completions(&self, offset: usize) -> Vec<Completion> {
        let names = self.names();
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
            analysis: self,
            hidden: Vec::new(),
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
            Some(dot) => offers.add_after(&names, &dot),
            None if is_declared(offset) => {}
            None => offers.add_in_scope(&names),
        }
        offers.found
    }
}

struct Offers<'a> {
    analysis: &'a Analysis,
    /// The span of the name that a completion replaces.
    span: Span,
    typed: String,
    found: Vec<Completion>,
    /// The names that a class has, but that the code at the cursor cannot use.
    hidden: Vec<String>,
}

impl Offers<'_> {
    fn add_in_scope(&mut self, names: &Names) {
        let (tree, offset) = (&names.tree, self.span.start);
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
            self.add_defined(self.analysis, names, &owner, Some(offset));
        }
        if let Some(space) = names.space_at(offset) {
            self.add_within(names, &space);
        }
    }

    /// Adds the members of what stands before `dot`: first those that the index finds, and then
    /// those of the namespace that its value likely is.
    fn add_after<'t>(&mut self, names: &Names<'t>, dot: &Mention<'t>) {
        if let Some(address) = names.address(dot) {
            self.add_within(names, &names.through_alias(address));
        }
        let model = self.analysis.model(self.analysis.names());
        for holder in self.analysis.holders_before(&model, dot.token.start) {
            match holder {
                Holder::Space(space) => {
                    self.hide_private(&model, &space);
                    self.add_members(&model, &space, true);
                }
                Holder::Value(file, address) => {
                    let cursor = (file.path == self.analysis.path).then_some(self.span.start);
                    self.add_defined(&file, &file.names(), &address, cursor);
                }
                Holder::Copy(name, defined) if self.wants(&name) => {
                    self.add(&name, kind_of(defined.kind(), true), None);
                }
                _ => {}
            }
        }
    }

    fn hide_private(&mut self, model: &Model, space: &Symbol) {
        let (resolver, here) = (&model.resolver, model.own_space(self.span.start));
        if !resolver.is_class(space) {
            return;
        }
        let names = resolver.members(space).map(Declared::name);
        let names = names.filter(|name| starts_alike(name, &self.typed));
        let is_hidden = |name: &&str| {
            (resolver.visible_member(space, name, &here))
                .is_none_or(|member| resolver.is_called_implicitly(&member))
        };
        let hidden = names.take(MAX_COMPLETION_MENTIONS).filter(is_hidden);
        self.hidden.extend(hidden.map(String::from));
    }

    /// Adds the names in `holder`, whether this file defines them or another.
    fn add_within(&mut self, names: &Names, holder: &Address) {
        let (analysis, offset) = (self.analysis, self.span.start);
        if !holder.is_global() {
            return self.add_defined(analysis, names, holder, Some(offset));
        }
        let model = analysis.model(analysis.names());
        let spaces = model.spaces(holder, offset);
        spaces
            .iter()
            .for_each(|space| self.hide_private(&model, space));
        self.add_defined(analysis, names, holder, Some(offset));
        for space in spaces {
            if model.resolver.is_space(&space) {
                self.add_members(&model, &space, false);
            }
            let is_own = !names.holders(holder).is_empty();
            if let Some(home) = model.resolver.homes(&space).first().filter(|_| !is_own)
                && let Some(file) = analysis.neighbour(&home.declared.unit.file.path)
            {
                self.add_defined(&file, &file.names(), &home.address, None);
            }
        }
    }

    /// Adds the names that other files declare in `space`, and the names that it inherits. With
    /// `and_own`, it adds those that this file defines there too.
    fn add_members(&mut self, model: &Model, space: &Symbol, and_own: bool) {
        let is_wanted = |found: &Declared| {
            let is_elsewhere =
                found.unit.file.path != model.file.info.path || found.is_named_by_file();
            let is_inherited = found
                .symbol()
                .and_then(|symbol| symbol.holder())
                .is_some_and(|own| own != *space);
            starts_alike(found.name(), &self.typed)
                && (is_elsewhere
                    || and_own && found.strength() == Strength::Defined
                    || is_inherited && !found.unit.file.is_standalone)
        };
        let declared = model
            .resolver
            .members(space)
            .filter(is_wanted)
            .map(|found| {
                let file = found
                    .unit
                    .file
                    .path
                    .file_name()
                    .filter(|_| found.is_whole_file());
                (
                    found.name(),
                    found.kind(),
                    file.map(|file| visible(&file.to_string_lossy()).into()),
                )
            });
        let folders = model
            .resolver
            .subfolders(space)
            .map(|name| (name, NameKind::Namespace, None));
        let mut all = Vec::from_iter(declared.chain(folders));
        all.sort_by_key(|(name, ..)| *name);
        for (name, kind, detail) in all {
            if self.wants(name) {
                self.add(name, kind_of(kind, false), detail);
            }
        }
    }

    /// Adds the names in `holder` that the text of `names` defines. `cursor` is `None` unless that
    /// text is the document being typed in.
    fn add_defined(
        &mut self,
        analysis: &Analysis,
        names: &Names,
        holder: &Address,
        cursor: Option<usize>,
    ) {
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
                until(candidates == MAX_COMPLETION_MENTIONS)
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
            let value = (definition.value.clone())
                .filter(|_| is_certain && !definition.kind(&names.reader).is_code());
            let view = value.map(|value| {
                viewer
                    .get_or_insert_with(|| analysis.viewer_of_every_call(span))
                    .view(value)
            });
            let view = view.filter(|view| !matches!(view, View::Unknown(_)));
            let detail =
                view.map(|view| one_line(&view, analysis.settings.precision, DETAIL_WIDTH).text);
            let is_member = !holder.names.is_empty() || matches!(holder.owner, Owner::Literal(_));
            self.add(
                &name,
                kind_of(definition.kind(&names.reader), is_member),
                detail,
            );
        }
    }

    fn wants(&self, name: &str) -> bool {
        self.found.len() < MAX_NAME_COMPLETIONS
            && starts_alike(name, &self.typed)
            && self.found.iter().all(|offer| offer.label != name)
            && self.hidden.iter().all(|hidden| hidden != name)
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
        MAX_COMPLETION_MENTIONS,
    );
    let is_in_place = |mention: &&Mention| {
        !mention.usage.defines() && (mention.is_qualifier || mention.usage != Usage::Read)
    };
    (written.iter().filter(is_in_place))
        .any(|mention| names.address(mention).as_ref() == Some(address))
}

fn kind_of(kind: NameKind, is_member: bool) -> CompletionKind {
    match kind {
        kind if kind.is_code() => CompletionKind::Function,
        kind if kind.is_space() => CompletionKind::Namespace,
        _ if is_member => CompletionKind::Member,
        _ => CompletionKind::Variable,
    }
}

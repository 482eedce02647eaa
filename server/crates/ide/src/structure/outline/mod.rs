//! Lists a text's classes, sections, functions, variables and members, with the shapes of arrays.

mod values;

use aplan_display::visible;
use aplan_eval::Viewer;
use aplan_grammar::{
    ContentFlags, Control, FileKind, Group, Item, Keyword, Parts, Reader, Role, Span, Structure,
    StructureKind, Structures, Tradfn,
};
use aplan_semantics::{NameClasses, NameKind, simple_assignment};

use crate::Analysis;
use crate::limits::{MAX_OUTLINE_DEPTH, MAX_OUTLINE_STATEMENTS, MAX_OUTLINE_SYMBOLS};
use values::sole_role;

/// The most characters of a name or a header.
const LONGEST_LABEL: usize = 80;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutlineSymbol {
    /// Never blank.
    pub name: String,
    /// An array's shape, or a function's header.
    pub detail: Option<String>,
    pub kind: SymbolKind,
    /// The whole definition, including `name_span`.
    pub span: Span,
    pub name_span: Span,
    pub children: Vec<OutlineSymbol>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Namespace,
    Class,
    Interface,
    Section,
    Function,
    Operator,
    Field,
    Property,
    /// A member of a namespace literal.
    Member,
    /// A name that is assigned a list or a block, or that an array file defines.
    Array,
    Variable,
}

impl From<NameKind> for SymbolKind {
    fn from(kind: NameKind) -> Self {
        match kind {
            NameKind::Namespace => Self::Namespace,
            NameKind::Class => Self::Class,
            NameKind::Interface => Self::Interface,
            NameKind::Function => Self::Function,
            NameKind::Operator => Self::Operator,
            NameKind::Field => Self::Field,
            NameKind::Property => Self::Property,
            NameKind::Array => Self::Array,
            NameKind::Variable => Self::Variable,
        }
    }
}

impl OutlineSymbol {
    /// How many symbols this is, with all those inside it.
    pub fn count(&self) -> usize {
        1 + self.children.iter().map(Self::count).sum::<usize>()
    }
}

impl Analysis {
    pub fn outline(&self) -> Vec<OutlineSymbol> {
        self.symbols(Some(self.viewer_alone(0..0)))
    }

    /// The outline. Shapes are included only if there is a `viewer` to compute them.
    pub(crate) fn symbols(&self, viewer: Option<Viewer>) -> Vec<OutlineSymbol> {
        let names = self.names();
        let mut outliner = Outliner {
            analysis: self,
            classes: NameClasses::in_text(&names),
            reader: self.tree.reader(),
            viewer,
            count: 0,
        };
        let root = self.tree.root();
        let is_one_value = match self.tree.kind() {
            FileKind::Array => true,
            FileKind::Script | FileKind::Statements | FileKind::AnyApl | FileKind::PlainText(_) => {
                false
            }
            FileKind::Function | FileKind::Dyalog => (root.entry(0)).is_some_and(|item| {
                root.entry_count() == 1 && sole_role(&item.parts()) == Some(Role::Dfn)
            }),
        };
        match root.entry(0).filter(|_| is_one_value) {
            Some(value) => vec![outliner.whole_file(value.parts())],
            None => outliner.statements(root),
        }
    }
}

struct Outliner<'n, 't> {
    analysis: &'t Analysis,
    classes: NameClasses<'n, 't>,
    reader: Reader<'t>,
    viewer: Option<Viewer>,
    count: usize,
}

impl<'t> Outliner<'_, 't> {
    fn whole_file(&mut self, value: Parts<'t>) -> OutlineSymbol {
        let start = value.span().start;
        let symbol = self.named_value(start..start, value, SymbolKind::Array, 0);
        let unnamed = || {
            if symbol.kind == SymbolKind::Function {
                "dfn"
            } else {
                "array"
            }
            .into()
        };
        OutlineSymbol {
            name: Some(self.analysis.file_name.clone())
                .filter(|name| !name.is_empty())
                .unwrap_or_else(unnamed),
            ..symbol
        }
    }

    fn statements(&mut self, root: Group<'t>) -> Vec<OutlineSymbol> {
        let (mut structures, mut symbols) = (Structures::default(), Vec::new());
        let tree = &self.analysis.tree;
        let first = root
            .entry(0)
            .filter(|item| !item.content_flags().any(ContentFlags::DEL));
        let undelimited = first.and_then(|item| Tradfn::starting_at(tree, root, item));
        symbols.extend(undelimited.as_ref().map(|tradfn| self.tradfn(tradfn)));
        let headers = undelimited.as_ref().map_or(0, |_| 1);
        for item in root.entries().skip(headers).take(MAX_OUTLINE_STATEMENTS) {
            if self.count + structures.function_count() >= MAX_OUTLINE_SYMBOLS
                || self.analysis.is_cancelled()
            {
                break;
            }
            structures.take(item, &self.reader);
            match Control::of(item, &self.reader) {
                Some(control) if control.keyword == Keyword::Field => {
                    symbols.extend(self.field(item, &control))
                }
                Some(_) => {}
                None => {
                    let is_local = undelimited.is_some() || structures.is_in_function();
                    symbols.extend(self.assigned(item.labelled().1, is_local, 0));
                }
            }
        }
        symbols.extend(
            structures
                .finish(tree.text())
                .iter()
                .filter_map(|structure| self.structure(structure)),
        );
        symbols.sort_by_key(|symbol| symbol.span.start);
        symbols.truncate(MAX_OUTLINE_SYMBOLS);
        nested(symbols)
    }

    fn structure(&mut self, structure: &Structure) -> Option<OutlineSymbol> {
        let (tree, span) = (&self.analysis.tree, structure.span.clone());
        let opener = tree.root().items_from(span.start).next()?;
        let Some(kind) = structure.kind else {
            let tradfn = Tradfn::starting_at(tree, tree.root(), opener)?;
            return Some(OutlineSymbol {
                span,
                ..self.tradfn(&tradfn)
            });
        };
        if kind == StructureKind::Section {
            let title = opener.comment().map_or(opener.span(), |title| title.span());
            let span = span.start..span.end.max(title.end);
            return Some(self.symbol(title, SymbolKind::Section, span));
        }
        let control = Control::of(opener, &self.reader)?;
        let (kind, names) = (
            NameKind::declared_by(control.keyword)?.into(),
            control.names(&self.reader),
        );
        let name = names.first()?.start..names.last()?.end;
        let base = name.end..opener.span().end;
        Some(OutlineSymbol {
            detail: (!base.is_empty()).then(|| self.label(base)),
            ..self.symbol(name, kind, span)
        })
    }

    fn tradfn(&mut self, tradfn: &Tradfn) -> OutlineSymbol {
        let header = self.label(tradfn.header_item.span());
        let model = header
            .trim_start_matches('∇')
            .split(';')
            .next()
            .unwrap_or_default()
            .trim();
        OutlineSymbol {
            detail: Some(model.into()),
            ..self.symbol(
                tradfn.header.name.span(),
                NameKind::of_tradfn(tradfn).into(),
                tradfn.span.clone(),
            )
        }
    }

    fn field(&mut self, item: Item, control: &Control<'t>) -> Option<OutlineSymbol> {
        let name = control.names(&self.reader).pop()?;
        let symbol = match simple_assignment(control.code(&self.reader)) {
            Some((_, value)) => self.named_value(name.span(), value, SymbolKind::Field, 0),
            None => self.symbol(name.span(), SymbolKind::Field, item.span()),
        };
        Some(OutlineSymbol {
            kind: SymbolKind::Field,
            span: item.span(),
            ..symbol
        })
    }

    fn symbol(&mut self, name: Span, kind: SymbolKind, span: Span) -> OutlineSymbol {
        self.count += 1;
        OutlineSymbol {
            name: Some(self.label(name.clone()))
                .filter(|name| !name.is_empty())
                .unwrap_or("…".into()),
            detail: None,
            kind,
            span,
            name_span: name,
            children: Vec::new(),
        }
    }

    fn label(&self, span: Span) -> String {
        visible(self.reader.excerpt(span, LONGEST_LABEL).trim()).into()
    }
}

/// Turns a sorted, flat list into a tree, by nesting each symbol in the last one that contains it.
fn nested(symbols: Vec<OutlineSymbol>) -> Vec<OutlineSymbol> {
    let (mut top, mut open) = (Vec::new(), Vec::<OutlineSymbol>::new());
    for next in symbols.into_iter().map(Some).chain([None]) {
        let holds_next = |outer: &OutlineSymbol| {
            (next.as_ref()).is_some_and(|next| next.span.end <= outer.span.end)
        };
        while open.len() > MAX_OUTLINE_DEPTH || open.last().is_some_and(|last| !holds_next(last)) {
            let done = open.pop();
            open.last_mut()
                .map_or(&mut top, |outer| &mut outer.children)
                .extend(done);
        }
        open.extend(next);
    }
    top
}

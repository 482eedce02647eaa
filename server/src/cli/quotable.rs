//! The texts that messages about one file point into: the file, or each cell of a notebook.

use aplan_grammar::Span;
use aplan_ide::{Analysis, Diagnostic, Page, Refusal, Related};
use ropey::Rope;

use super::console::Console;

pub struct Quotable {
    /// As in `guide.md`, or `course.ipynb:cell 3`.
    pub name: String,
    pub cell: Option<usize>,
    pub text: Rope,
    /// Its offset in the text of the page.
    start: usize,
}

pub struct Quotables<'a> {
    page: Option<&'a Page>,
    /// There is at least one.
    all: Vec<Quotable>,
}

impl<'a> Quotables<'a> {
    pub fn of(name: &str, analysis: &'a Analysis) -> Self {
        let page = analysis.page();
        let cells = page.into_iter().flat_map(Page::cells);
        let mut all = Vec::from_iter(cells.map(|(span, cell)| Quotable {
            name: format!("{name}:cell {}", cell.number),
            cell: Some(cell.number),
            text: cell.source.as_str().into(),
            start: span.start,
        }));
        if all.is_empty() {
            all.push(Quotable {
                name: name.into(),
                cell: None,
                text: page
                    .map_or_else(|| analysis.tree().text().clone(), |page| page.text().into()),
                start: 0,
            });
        }
        Self { page, all }
    }

    /// The text in which `span` of the document starts, and the span there.
    pub fn at(&self, span: Span) -> (&Quotable, Span) {
        let quotable = &self.all[self
            .all
            .partition_point(|quotable| quotable.start <= span.start)
            - 1];
        (
            quotable,
            span.start - quotable.start..span.end - quotable.start,
        )
    }

    /// The text that a diagnostic of the analysis is about, and the diagnostic at its offsets.
    pub fn place(&self, found: &Diagnostic) -> (&Quotable, Diagnostic) {
        let stack = self.stack(found.stack.clone());
        let mut found =
            (self.page).map_or_else(|| found.clone(), |page| page.placed(found.clone()));
        found.stack = stack;
        let quotable;
        (quotable, found.span) = self.at(found.span);
        found.related = found.related.and_then(|(span, label)| {
            let (other, span) = self.at(span);
            (other.cell == quotable.cell).then_some((span, label))
        });
        (quotable, found)
    }

    /// The text that `span` of the analysed text comes from, and the span there.
    pub fn source_of(&self, span: Span) -> (&Quotable, Span) {
        self.at((self.page).map_or(span.clone(), |page| page.span_in_document(span)))
    }

    /// The calls that led to an error, at their places in the texts.
    pub fn stack(&self, mut stack: Vec<Related>) -> Vec<Related> {
        for (index, Related { location, .. }) in stack.iter_mut().enumerate() {
            if location.path.is_none() {
                let (quotable, span) = self.source_of(location.span.clone());
                (location.text, location.span) = (quotable.text.clone(), span);
                location.path =
                    (index > 0 && quotable.cell.is_some()).then(|| quotable.name.clone().into());
            }
        }
        stack
    }

    pub fn report(&self, mut refusal: Refusal, console: &mut Console) {
        let (quotable, span) = self.source_of(refusal.span.clone().unwrap_or_default());
        refusal.span = refusal.span.and(Some(span));
        console.refusal(&refusal, &quotable.name, || quotable.text.clone());
    }
}

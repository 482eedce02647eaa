//! The formatter's single pass through the text, which tracks each token's formatted column.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

use aplan_array::with_stack;
use aplan_display::width;
use aplan_grammar::{ContentFlags, FileKind, Group, Item, Part, Reader, Role, Span, Tree};
use ropey::Rope;

use super::column::Column;
use super::comments::{self, Comment};
use super::functions::Columns;
use super::indentation::{Indent, first_token, is_comment_line};
use super::lines::{ends_line, is_blank, line_at, margin_from};
use super::margins::{Base, Margins};
use super::table::{Cell, Table, titles};
use super::{DYALOG_STEP, WhitespaceEdits, is_frozen, is_hanging, is_multiline, reblank};
use crate::TextEdit;
use crate::limits::MAX_INDENTATION;

/// Who wrote the text that is being formatted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Author {
    /// Columns that a person has aligned are kept.
    Person,
    /// Columns of generated text line up only by chance.
    Program,
}

pub(super) struct Formatter<'t> {
    root: Group<'t>,
    text: &'t Rope,
    reader: Reader<'t>,
    indent: Indent,
    author: Author,
    link_may_write: bool,
    wanted: Span,
    cancelled: &'t AtomicBool,
    edits: WhitespaceEdits,
    /// How far the source has been read. `place` is where that offset lands in the formatted text.
    offset: usize,
    line_start: usize,
    place: Column,
    base: Base,
    /// Whether the pass is inside a literal with an error, where nothing may move.
    frozen: bool,
    comments: Vec<Comment>,
    /// Whether this line is the last of a run whose trailing comments are aligned together.
    ends_paragraph: bool,
    /// The indentation of each tradfn statement, by its offset. `None` if code is not reindented.
    columns: Option<HashMap<usize, Columns>>,
    /// The column that the body of a dfn opened here is indented from.
    level: Column,
    /// How far this line of code has moved to the right.
    shift: isize,
}

impl<'t> Formatter<'t> {
    pub fn new(
        tree: &'t Tree,
        indent: Indent,
        author: Author,
        wanted: Span,
        cancelled: &'t AtomicBool,
    ) -> Self {
        Self {
            root: tree.root(),
            text: tree.text(),
            reader: tree.reader(),
            indent,
            author,
            link_may_write: tree.kind() == FileKind::Array,
            wanted,
            cancelled,
            edits: WhitespaceEdits::default(),
            offset: line_at(tree.text(), 0).start,
            line_start: 0,
            place: Column::default(),
            base: Base::default(),
            frozen: false,
            comments: Vec::new(),
            ends_paragraph: false,
            columns: None,
            level: Column::default(),
            shift: 0,
        }
    }

    pub fn indent_functions(&mut self, columns: HashMap<usize, Columns>) {
        self.columns = Some(columns);
    }

    pub fn edits(mut self) -> WhitespaceEdits {
        if self.columns.is_some() || self.root.content_flags().any(ContentFlags::NOTATION) {
            self.start_code_line(None);
            self.code(self.root);
            self.end_paragraph(None);
        }
        self.edits
    }

    fn group(&mut self, group: Group) {
        let was_frozen = self.frozen;
        self.frozen |= is_frozen(group);
        self.advance_to(group.span().start);
        self.base.open_brackets += 1;
        let (opener, base, level) = (self.place.clone(), self.base.clone(), self.level.clone());
        self.advance_to(group.inner().start);
        let is_multiline = is_multiline(group);
        if is_multiline {
            self.end_paragraph(None);
        }
        with_stack(|| {
            if is_multiline && group.role().is_notation() && !self.frozen {
                self.literal(group, &opener);
                self.base = base;
            } else {
                self.code(group);
            }
        });
        self.base.open_brackets = self.base.open_brackets.saturating_sub(1);
        self.advance_to(group.span().end);
        self.ends_paragraph |= is_multiline;
        (self.frozen, self.level) = (was_frozen, level);
    }

    fn code(&mut self, group: Group) {
        let outer = self.level.clone();
        let mut inner = outer.right(DYALOG_STEP);
        inner.column = inner.column.min(MAX_INDENTATION);
        let is_dfn = group.role() == Role::Dfn && self.columns.is_some();
        let mut items = group.items().peekable();
        while let Some(item) = items.next() {
            if self.is_cancelled() {
                return;
            }
            if is_dfn {
                self.level = inner.clone();
            }
            self.parts(item);
            let comment = item.comment().map(|comment| {
                self.keep_column(item, comment.start);
                self.place.column
            });
            if ends_line(item) || comment.is_some() {
                self.end_paragraph(comment);
            }
            if ends_line(item) {
                self.offset = item.extent().end;
                let clause = items.peek().filter(|_| is_dfn);
                let place = clause.and_then(|next| match next.parts().is_empty() {
                    true => (first_token(*next) == group.inner().end).then(|| outer.clone()),
                    false => Some(inner.clone()),
                });
                self.start_code_line(place);
            }
        }
    }

    /// Advances to the comment at `start`. A comment with more than one space before it keeps its
    /// column when the code moves.
    fn keep_column(&mut self, item: Item, start: usize) {
        self.advance_to(item.extent().start);
        let gap = self.offset..start;
        match self.shift != 0 && gap.len() > 1 && !self.reader.text(gap.clone()).contains('\t') {
            true => self.space(start, gap.len().saturating_add_signed(-self.shift).max(1)),
            false => self.advance_to(start),
        }
    }

    fn literal(&mut self, group: Group, opener: &Column) {
        let hangs = is_hanging(group);
        let table = self.table(group, opener);
        let kept_table = Some(&table).filter(|table| table.is_lined_up);
        let margins = Margins::of(
            group,
            self.text,
            opener,
            &self.base,
            &self.indent,
            kept_table,
        );
        self.ends_paragraph = !hangs;
        let mut starts_line = false;
        for item in group.items() {
            if self.is_cancelled() {
                return;
            }
            let cells = (kept_table
                .is_none()
                .then(|| table.cells_of(item, &self.reader)))
            .flatten();
            let first_cell = cells.as_ref().and_then(|cells| cells.first());
            let padding = first_cell.map_or(0, |cell| table.padding(0, cell).0);
            let start = first_token(item);
            let blanks = start - item.extent().start;
            let is_empty = item.parts_and_comment().is_empty();
            if starts_line {
                match item.separator() {
                    None if is_empty => self.start_line(start, margins.closer.clone()),
                    _ if is_empty && ends_line(item) => self.ends_paragraph = true,
                    _ => {
                        let place = margins.line(blanks, is_comment_line(group, item));
                        self.start_line(start, place.right(padding));
                    }
                }
            } else if item.extent().start == group.inner().start && hangs {
                self.space(start, padding + margins.after_opener(blanks));
                self.base.under_first_item = Some(opener.right(1));
            }
            match cells {
                Some(cells) => self.row(&cells, &table),
                None => self.parts(item),
            }
            match item.comment() {
                Some(_) if starts_line && item.parts().is_empty() => {}
                Some(comment) => self.comment(item, comment.start, margins.shift),
                None if item.separator().is_none() && hangs && kept_table.is_some() => {}
                None if ends_line(item) || item.separator().is_none() => {
                    let end = item.separator().map(|(_, span)| span.start);
                    self.space(end.unwrap_or(item.extent().end), 0);
                }
                None => {}
            }
            starts_line = ends_line(item);
            if !starts_line {
                self.advance_to(item.extent().end);
                continue;
            }
            self.offset = item.extent().end;
            if self.ends_paragraph {
                self.end_paragraph(None);
            }
        }
    }

    fn table(&self, group: Group, opener: &Column) -> Table {
        if group.role() != Role::Block {
            return Table::default();
        }
        let is_near = is_hanging(group) && opener.column < MAX_INDENTATION;
        let inner_column = is_near.then(|| self.source_column(group.inner().start));
        let mut table = Table::of(group, inner_column, &self.reader);
        // Link left-aligns the numbers of a table that also has text, so that layout is kept.
        let is_links = self.link_may_write && table.has_text;
        table.is_lined_up &= self.author == Author::Person || is_links;
        table
    }

    /// Handles the trailing comment at `start`. `shift` is how far the rows of a table move. Column
    /// titles on the opener's line move with them.
    fn comment(&mut self, item: Item, start: usize, shift: Option<isize>) {
        let gap = self.offset..start;
        let has_tab = self.reader.text(gap.clone()).contains('\t');
        let heads_rows = || {
            let follows_opener = item.parts().is_empty() && self.comments.is_empty();
            follows_opener && !has_tab && (gap.len() > 1 || titles(item, &self.reader).is_some())
        };
        match shift.filter(|_| self.ends_paragraph && heads_rows()) {
            Some(shift) => self.respace(gap.clone(), gap.len().saturating_add_signed(shift).max(1)),
            None => self.comments.push(Comment {
                gap,
                code_end: self.place.column,
                source_column: (!has_tab).then(|| self.source_column(start)),
            }),
        }
    }

    fn row(&mut self, cells: &[Cell], table: &Table) {
        let mut owed = None;
        for (index, cell) in cells.iter().enumerate() {
            let (left, right) = table.padding(index, cell);
            if let Some(owed) = owed {
                self.space(cell.span.start, owed + 1 + left);
            }
            self.offset = cell.span.end;
            self.place.column += cell.width;
            owed = Some(right);
        }
    }

    fn parts(&mut self, item: Item) {
        for group in item.parts().filter_map(Part::group) {
            self.group(group);
        }
        if !item.parts().is_empty() {
            self.advance_to(item.span().end);
        }
    }

    /// The width of this line before `offset`, where a tab in the margin counts as one.
    fn source_column(&self, offset: usize) -> usize {
        let before = self.reader.text(self.line_start..offset);
        let code = before.trim_start_matches(is_blank);
        before.len() - code.len() + width(code)
    }

    /// Advances to `end`, which is on this line, leaving the text unchanged.
    fn advance_to(&mut self, end: usize) {
        if self.offset < end {
            self.place.column += width(&self.reader.text(self.offset..end));
            self.offset = end;
        }
    }

    /// Indents a line of code: to `place` in a dfn, or to its column in a tradfn. With neither, the
    /// line keeps its margin.
    fn start_code_line(&mut self, place: Option<Column>) {
        let old = margin_from(self.text, self.offset);
        let first = self.offset + old.len();
        let columns = self
            .columns
            .as_ref()
            .and_then(|all| all.get(&first))
            .copied();
        let new = (place.map(|place| place.blanks()))
            .or(columns.map(|columns| " ".repeat(columns.first)))
            .filter(|new| old.len().max(new.len()) < MAX_INDENTATION);
        let has_tab = old.contains('\t');
        self.shift = (new.as_ref().filter(|_| !has_tab))
            .map_or(0, |new| new.len() as isize - old.len() as isize);
        if let Some(new) = &new {
            self.replace(self.offset..first, new);
        }
        let margin: Rc<str> = new.unwrap_or(old).into();
        (self.line_start, self.offset) = (self.offset, first);
        self.place = Column { margin, column: 0 };
        self.base = Base::new(self.line_start, self.place.clone());
        self.level = columns.map_or(self.place.clone(), |columns| {
            Column::default().right(columns.code)
        });
    }

    /// Indents the line so that its first token, which is at `end`, starts at `place`.
    fn start_line(&mut self, end: usize, place: Column) {
        self.replace(self.offset..end, &place.blanks());
        self.line_start = self.offset;
        self.base = Base::new(self.line_start, place.clone());
        (self.level, self.shift) = (place.clone(), 0);
        (self.offset, self.place) = (end, place);
    }

    /// Replaces the blanks up to `end` with `count` spaces.
    fn space(&mut self, end: usize, count: usize) {
        self.respace(self.offset..end, count);
        self.offset = end;
        self.place.column += count;
    }

    fn end_paragraph(&mut self, fixed: Option<usize>) {
        for (gap, count) in comments::align(std::mem::take(&mut self.comments), fixed) {
            if let Some(edit) = self.respacing(gap, count) {
                self.edits.comments.push(edit);
            }
        }
        self.ends_paragraph = false;
    }

    fn respace(&mut self, gap: Span, count: usize) {
        if let Some(edit) = self.respacing(gap, count) {
            self.edits.code.push(edit);
        }
    }

    fn replace(&mut self, gap: Span, blanks: &str) {
        if let Some(edit) = self.replacement(gap, blanks) {
            self.edits.code.push(edit);
        }
    }

    fn respacing(&self, gap: Span, count: usize) -> Option<TextEdit> {
        let is_spaces = || (self.reader.text(gap.clone()).bytes()).all(|byte| byte == b' ');
        match gap.len() == count && is_spaces() {
            true => None,
            false => self.replacement(gap, &" ".repeat(count)),
        }
    }

    fn replacement(&self, gap: Span, blanks: &str) -> Option<TextEdit> {
        let is_wanted = self.wanted.start <= gap.start && gap.end <= self.wanted.end;
        is_wanted.then(|| reblank(gap.start, &self.reader.text(gap), blanks))?
    }

    fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }
}

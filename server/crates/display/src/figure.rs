//! Rectangles of text. They are sized and nested first, and drawn once at the end, so a display
//! that is too large costs nothing and a deep one is never copied.

use std::iter::repeat_n;

use aplan_array::with_stack;

use crate::{Cell, width};

pub(crate) struct Figure {
    pub(crate) width: usize,
    pub(crate) height: usize,
    /// How many items were left out of it.
    pub(crate) omitted: u64,
    body: Body,
}

enum Body {
    Line(String),
    /// Lines, each with its width.
    Lines(Vec<(String, usize)>),
    Fill(char),
    Parts(Vec<Part>),
    /// An item of a page, whose place in the text is to be reported.
    Item(usize, Box<Figure>),
}

struct Part {
    x: usize,
    y: usize,
    figure: Figure,
}

impl Figure {
    fn new(width: usize, height: usize, body: Body) -> Self {
        Self {
            width,
            height,
            omitted: 0,
            body,
        }
    }

    pub(crate) fn blank(width: usize, height: usize) -> Self {
        Self::new(width, height, Body::Parts(Vec::new()))
    }

    pub(crate) fn fill(char: char, width: usize, height: usize) -> Self {
        Self::new(width, height, Body::Fill(char))
    }

    pub(crate) fn line(text: String) -> Self {
        Self::new(width(&text), 1, Body::Line(text))
    }

    pub(crate) fn lines(lines: Vec<String>, measure: fn(&str) -> usize) -> Self {
        let measured = |line: String| {
            let width = measure(&line);
            (line, width)
        };
        let lines: Vec<_> = lines.into_iter().map(measured).collect();
        let width = lines.iter().map(|(_, width)| *width).max().unwrap_or(0);
        Self::new(width, lines.len(), Body::Lines(lines))
    }

    /// `…` in place of so many items.
    pub(crate) fn ellipsis(omitted: u64) -> Self {
        Self::fill('…', 1, 1).omitting(omitted)
    }

    pub(crate) fn omitting(self, more: u64) -> Self {
        Self {
            omitted: self.omitted.saturating_add(more),
            ..self
        }
    }

    pub(crate) fn tagged(self, index: Option<usize>) -> Self {
        let Some(index) = index else { return self };
        let (width, height, omitted) = (self.width, self.height, self.omitted);
        Self::new(width, height, Body::Item(index, Box::new(self))).omitting(omitted)
    }

    /// Adds a part to a [`Figure::blank`], which grows to hold it. The parts that share a line
    /// must come from left to right.
    pub(crate) fn place(&mut self, x: usize, y: usize, figure: Figure) {
        self.width = self.width.max(x + figure.width);
        self.height = self.height.max(y + figure.height);
        self.omitted = self.omitted.saturating_add(figure.omitted);
        if let Body::Parts(parts) = &mut self.body {
            parts.push(Part { x, y, figure });
        }
    }

    pub(crate) fn place_below(&mut self, x: usize, figure: Figure) {
        self.place(x, self.height, figure);
    }

    pub(crate) fn area(&self) -> u64 {
        (self.height as u64).saturating_mul(self.width as u64)
    }

    pub(crate) fn is_text(&self) -> bool {
        matches!(self.body, Body::Line(_) | Body::Lines(_))
    }

    pub(crate) fn drawn(&self) -> Canvas {
        let mut canvas = Canvas::new(self.height);
        canvas.draw(0, 0, self);
        canvas
    }
}

/// Lines that grow to the right.
pub(crate) struct Canvas {
    pub(crate) lines: Vec<String>,
    widths: Vec<usize>,
    pub(crate) cells: Vec<Cell>,
}

impl Canvas {
    pub(crate) fn new(height: usize) -> Self {
        Self {
            lines: vec![String::new(); height],
            widths: vec![0; height],
            cells: Vec::new(),
        }
    }

    pub(crate) fn draw(&mut self, x: usize, y: usize, figure: &Figure) {
        let lines = y..y + figure.height;
        match &figure.body {
            Body::Line(text) => self.extend(y, x, figure.width).push_str(text),
            Body::Lines(texts) => {
                for (line, (text, width)) in lines.zip(texts) {
                    self.extend(line, x, *width).push_str(text);
                }
            }
            Body::Fill(char) => {
                for line in lines {
                    self.extend(line, x, figure.width)
                        .extend(repeat_n(*char, figure.width));
                }
            }
            Body::Parts(parts) => with_stack(|| {
                for part in parts {
                    self.draw(x + part.x, y + part.y, &part.figure);
                }
            }),
            Body::Item(index, item) => {
                let starts: Vec<_> = lines
                    .clone()
                    .map(|line| self.extend(line, x, 0).len())
                    .collect();
                self.draw(x, y, item);
                for (line, start) in lines.zip(starts) {
                    let bytes = start..self.extend(line, x + item.width, 0).len();
                    self.cells.push(Cell {
                        line,
                        bytes,
                        index: *index,
                        ..Cell::default()
                    });
                }
            }
        }
    }

    /// Pads a line to column `x` and returns it. The caller must append `width` columns.
    fn extend(&mut self, line: usize, x: usize, width: usize) -> &mut String {
        let blanks = x.saturating_sub(self.widths[line]);
        self.widths[line] += blanks + width;
        self.lines[line].extend(repeat_n(' ', blanks));
        &mut self.lines[line]
    }

    pub(crate) fn padded(mut self, width: usize) -> Vec<String> {
        for line in 0..self.lines.len() {
            self.extend(line, width, 0);
        }
        self.lines
    }

    pub(crate) fn trimmed(self) -> Vec<String> {
        crate::text::trimmed(self.lines)
    }
}

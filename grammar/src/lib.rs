//! Text to a syntax tree and its errors, incrementally. Knows no values.
//!
//! A [`Source`] is one version of a text, and gives a [`Tree`]. The tree is [`Group`]s of
//! [`Item`]s of [`Part`]s. An expression stays a flat run of parts, because whether a name is an
//! array or a function cannot be told from the text: [`Expression::bind`] gives its tree, once the
//! classes are known. `notation.ebnf` has the grammar,
//! [`Tree::errors_and_warnings`] holds a text to it, and [`Statement`], [`Tradfn`] and
//! [`Structure`] are a typed view of code.

mod ast;
mod binding;
mod check;
mod incremental;
mod language;
mod lexer;
mod limits;
mod parser;
mod recovery;
mod syntax;
mod tree;

pub use ast::dfn::class_of_dfn;
pub use ast::sample::Sample;
pub use ast::statement::{Control, Statement, is_deliberate_stop, is_output_function};
pub use ast::structure::{Structure, Structures};
pub use ast::tradfn::{Tradfn, may_be_one_function};
pub use binding::expression::{Classes, Expression, Node, has_class_of_its_value};
pub use binding::tree::{BindingError, Modifier, NodeId, Shape, WordNode, WordTree};
pub use binding::valence::{Application, Valence};
pub use binding::word::{Word, ends_with_qualifier, is_name_list, written_class};
pub use binding::{bind, is_code, is_function};
pub use incremental::conflict::Conflict;
pub use incremental::source::Source;
pub use language::commands::{Boxing, Command};
pub use language::control_words::{KEYWORDS, Keyword, StructureKind};
pub use language::error_numbers::{ErrorNumber, error_number};
pub use language::file_kind::{FileKind, PlainText};
pub use language::i_beams::manual_of_i_beam;
pub use language::manual::{Manual, manual_of_second_word};
pub use language::primitives::{Class, MARKS, OUTER_PRODUCT, PRIMITIVES, Primitive, primitive};
pub use language::system_names::{SYSTEM_NAMES, SystemClass, SystemName, system_name};
pub use language::versions::{DyalogVersion, Feature};
pub use lexer::dialect::Dialect;
pub use lexer::lookalike::lookalike;
pub use lexer::scan::split_numbers;
pub use lexer::token::{Separator, Token, TokenKind, quoted, unquoted};
pub use lexer::{is_name, is_name_char};
pub use limits::{MAX_BYTES, MAX_BYTES_WITH_SAMPLES, MAX_NESTING};
pub use parser::saved_variable;
pub use syntax::clause::Clause;
pub use syntax::header::Header;
pub use syntax::notation::{Form, MemberError};
pub use tree::errors::{SyntaxError, SyntaxErrorKind};
pub use tree::group::{Bracket, Ending, Group, Role};
pub use tree::item::{Item, Part, Parts};
pub use tree::reader::Reader;
pub use tree::slice::{Contents, Items, Slice, Slices};
pub use tree::storage::content_flags::ContentFlags;
pub use tree::{Step, Tree};

use syntax::control::Arguments;

/// Bytes of a text.
pub type Span = std::ops::Range<usize>;

/// Whether two spans overlap or meet.
pub fn spans_touch(one: &Span, other: &Span) -> bool {
    one.start <= other.end && other.start <= one.end
}

/// Whether `inner` lies wholly within `outer`.
pub fn span_contains(outer: &Span, inner: &Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

/// Runs one level of a recursion that goes as deep as brackets nest.
pub fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, level)
}

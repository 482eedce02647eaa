//! Finds the comments that mention aplan. What a slice has is cached on it, so that an edit costs
//! only the slices that it touched.

use std::convert::Infallible;
use std::sync::Arc;

use aplan_grammar::{ContentFlags, Contents, Part, Reader, Slice, Span, Tree, with_stack};

use crate::limits::{MAX_DIRECTIVE_CHARS, MAX_IGNORE_COMMENTS};

/// The spans of a slice's comments that mention aplan, counted from the start of the slice.
#[derive(Clone)]
struct Mentions(Option<Arc<[Span]>>);

/// The first comments that mention aplan, in order: one more than the limit, if there are more.
pub(crate) fn comments_with_aplan(tree: &Tree) -> Vec<Span> {
    let mut found = Vec::new();
    search(tree.root().slice(), &tree.reader(), &mut found);
    found
}

fn search(slice: Slice, reader: &Reader, found: &mut Vec<Span>) {
    if !slice.content_flags().any(ContentFlags::COMMENT) || found.len() > MAX_IGNORE_COMMENTS {
        return;
    }
    let start = slice.span().start;
    let Ok(Mentions(own)) = slice.cached(|| {
        let own = search_contents(slice, reader);
        let relative = own.iter().map(|span| span.start - start..span.end - start);
        Ok::<_, Infallible>(Mentions((!own.is_empty()).then(|| relative.collect())))
    });
    let own = own.iter().flat_map(|own| own.iter());
    found.extend(own.map(|span| span.start + start..span.end + start));
    found.truncate(MAX_IGNORE_COMMENTS + 1);
}

fn search_contents(slice: Slice, reader: &Reader) -> Vec<Span> {
    let mut found = Vec::new();
    match slice.contents() {
        Contents::Slices(slices) => slices.for_each(|slice| search(slice, reader, &mut found)),
        Contents::Items(items) => {
            for item in items.filter(|item| item.content_flags().any(ContentFlags::COMMENT)) {
                for group in item.parts().filter_map(Part::group) {
                    with_stack(|| search(group.slice(), reader, &mut found));
                }
                let comment = item.comment().map(|comment| comment.span());
                found.extend(comment.filter(|span| mentions_aplan(reader, span.clone())));
            }
        }
    }
    found
}

fn mentions_aplan(reader: &Reader, comment: Span) -> bool {
    let is_name = |bytes: &[u8]| bytes.eq_ignore_ascii_case(b"aplan");
    let text = match comment.len() <= MAX_DIRECTIVE_CHARS {
        true => reader.text(comment),
        false => reader.excerpt(comment, MAX_DIRECTIVE_CHARS).into(),
    };
    text.as_bytes().windows("aplan".len()).any(is_name)
}

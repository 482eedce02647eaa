//! A summary of some consecutive items, which lets a search skip them.

use crate::ContentFlags;

#[derive(Clone, Copy, Default)]
pub(crate) struct Summary {
    /// The length of their text, in bytes.
    pub len: u32,
    pub items: u32,
    /// How many of the items have each [`Form`](crate::Form).
    pub values: u32,
    pub members: u32,
    pub malformed: u32,
    pub flags: ContentFlags,
    /// The most brackets that are open at once within these items.
    pub nesting: u16,
    /// Whether one of these items has a `;` outside its nested groups.
    pub semicolon: bool,
    /// Whether one of them has a syntax error or foreign text, which may be why its form is wrong.
    pub damaged: bool,
}

impl Summary {
    /// The number of items that are not empty.
    pub fn entries(&self) -> usize {
        (self.values + self.pairs()) as usize
    }

    /// The number of items that have a colon.
    pub fn pairs(&self) -> u32 {
        self.members + self.malformed
    }

    #[inline]
    pub fn append(&mut self, next: &Self) {
        self.len += next.len;
        self.items += next.items;
        self.values += next.values;
        self.members += next.members;
        self.malformed += next.malformed;
        self.flags |= next.flags;
        self.nesting = self.nesting.max(next.nesting);
        self.semicolon |= next.semicolon;
        self.damaged |= next.damaged;
    }
}

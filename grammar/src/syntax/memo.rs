//! Remembers the latest parses, since the rows of a file are mostly alike.

/// A direct-mapped cache from a short run of terminals to the result of parsing it.
pub(crate) struct Memo<T, const SLOTS: usize = 256>([(u64, Option<T>); SLOTS]);

impl<T: Copy, const SLOTS: usize> Default for Memo<T, SLOTS> {
    fn default() -> Self {
        Self([(0, None); _])
    }
}

impl<T: Copy, const SLOTS: usize> Memo<T, SLOTS> {
    /// Each of `terminals` is a number of at most `BITS` bits. A long run is not remembered.
    #[inline]
    pub fn get_or_parse<const BITS: usize>(
        &mut self,
        terminals: impl ExactSizeIterator<Item = u8>,
        parse: impl FnOnce() -> T,
    ) -> T {
        if terminals.len() * BITS >= u64::BITS as usize {
            return parse();
        }
        let key = terminals.fold(1, |key, terminal| key << BITS | u64::from(terminal));
        let known = &mut self.0
            [(key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SLOTS.ilog2())) as usize];
        match *known {
            (same, Some(parsed)) if same == key => parsed,
            _ => {
                let parsed = parse();
                *known = (key, Some(parsed));
                parsed
            }
        }
    }
}

//! Files as people save them: finding them, reading them and decoding them.

mod encoding;
mod read;
mod walk;

pub use encoding::{CodePage, DecodeError, Decoded, decode, decode_table};
pub use read::{ReadError, read_bytes, read_file};
pub(crate) use walk::walk;
pub use walk::{WalkError, apl_files, kind_of};

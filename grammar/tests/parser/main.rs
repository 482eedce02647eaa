mod code;
mod dialects;
mod ebnf;
mod errors;
mod incremental;
mod limits;
mod sentences;
mod structure;

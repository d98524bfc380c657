//! From text without columns to cells. Below its headings is the `body` of a `free_list`, which is split at its
//! `separators`. Before that, any text loses its `comments`, and an array that was `pasted` becomes JSON.

pub(super) mod body;
pub(super) mod comments;
pub(super) mod first_line;
pub(super) mod free_list;
mod mixed;
pub(super) mod pasted;
mod separators;

//! From a file's bytes to what it holds. An `archive` is unpacked, a `foreign` format is refused by name, and text
//! is brought to UTF-8 by `decode`. A NumPy array, in `npy`, needs no further step.

#[cfg(feature = "archives")]
pub(super) mod archive;
pub(super) mod decode;
pub(super) mod foreign;
pub(super) mod npy;

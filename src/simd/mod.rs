//! The vector layer: the only place that knows about instruction sets.
//!
//! A kernel is a function generic over [`Simd`], a small set of operations on vectors. A back end
//! implements those operations for one instruction set. [`with_simd!`] compiles a kernel once for
//! each back end and runs the one that was chosen:
//!
//! ```text
//! with_simd!(backend, simd => kernel(simd, data))
//! ```
//!
//! The kernel and every function that it calls must be `#[inline(always)]`. Otherwise they are compiled without
//! the instruction set and run slowly.

#[cfg(target_endian = "big")]
compile_error!("the kernels read packed words as little-endian bytes");

mod choice;
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
mod model;
#[cfg(target_arch = "aarch64")]
mod neon;
mod operations;
mod portable;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod wasm;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use choice::InstructionSet;
pub(crate) use choice::{Backend, with_simd};
pub(crate) use operations::{LANE, Simd, lane, unrolled, words};

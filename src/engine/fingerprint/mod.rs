//! The fingerprint engine: additive hashes in vector lanes, with every match checked exactly.
//!
//! Values go into buckets by their residue modulo a prime. A pivot and a row then leave one bucket
//! of columns that could complete them, and a sieve rules out nearly all pairs by fingerprints alone.
//! The time is O(pivots · rows / lanes), for integers of any width. With one list only triples in
//! bucket order are sought, a sixth of them. The idea is that of Baran, Demaine and Pătraşcu.

mod buckets;
mod check;
mod layout;
mod scan;
#[cfg(target_arch = "x86_64")]
mod shuffle;
mod sieve;

use super::instance::Instance;
use crate::number::Word;
use crate::run::Job;
use crate::simd::Isa;
use layout::Layout;
use scan::Scan;

/// The buckets, and the sieve passes over the pivots, for lists of these lengths.
pub(crate) fn buckets_and_passes(rows: f64, columns: f64) -> (f64, f64) {
    let buckets = (columns / buckets::LOAD as f64).max(2.0);
    // A tenth of full buckets overflow into a second group.
    (
        buckets,
        (rows.min(1.1 * buckets) / sieve::GROUPS as f64).ceil(),
    )
}

pub(super) fn job<'a, W: Word>(
    isa: Isa,
    instance: Instance<'a, W>,
    target: W,
) -> Box<dyn Job + 'a> {
    let layout = Layout::new(instance, target);
    let [_, pivots, columns] = layout.lists();
    match isa {
        Isa::Portable => Box::new(Scan {
            isa,
            sieve: sieve::KeySieve::new(pivots, columns, &layout.target),
            layout,
        }),
        #[cfg(target_arch = "x86_64")]
        Isa::Avx2(avx2) => Box::new(Scan {
            isa,
            sieve: shuffle::ShuffleSieve::new(avx2, pivots, columns, &layout.target),
            layout,
        }),
    }
}

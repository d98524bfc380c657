//! The rule that says which matches stand: at most one in twenty of them should be false.
//!
//! A target that has no true match is a *stray*. A stray is hit only by luck, so the targets that are missed
//! tell what share of all are strays. That share of the targets' summed luck is how many hits should be false.
//! Say that 300 targets have a luck of 0.1 each. Were all strays, 270 would be missed. If only 27 are, a tenth
//! are strays, and 3 of the 273 hits should be false: all stand. If 265 are missed, none stands.
//!
//! This is the estimate in Storey, *A direct approach to false discovery rates* (2002).

use crate::sorting::PlainSort;

/// The share of the matches that may be expected to be false.
pub(super) const FALSE_SHARE: f64 = 0.05;

/// The outcome of one search for a target's values.
pub(super) struct Trial {
    /// How often the search would hit a stray.
    pub luck: f64,
    /// The targets in the match that it found. That is none for a miss.
    pub matched: usize,
}

#[derive(Default)]
pub(super) struct Rule {
    /// How many more false matches the earlier rounds could have had.
    room: f64,
}

impl Rule {
    /// The most luck that a hit among one round's `trials` may have and stand.
    ///
    /// A round may use the room that surer ones have left, but only to double its own share of false matches.
    /// Otherwise a thousand sure matches would carry fifty that are pure luck.
    pub fn most_luck(&mut self, mut trials: Vec<Trial>) -> f64 {
        trials.plain_sort_by(|one, other| one.luck.total_cmp(&other.luck));
        let (mut targets, mut luck, mut hits) = (0.0, 0.0, 0.0);
        let (mut most, mut spare) = (0.0, 0.0);
        for alike in trials.chunk_by(|one, other| one.luck == other.luck) {
            for trial in alike {
                targets += trial.matched.max(1) as f64;
                luck += trial.matched.max(1) as f64 * trial.luck;
                hits += trial.matched as f64;
            }
            // One more miss than was seen keeps a few lucky hits from proving that there are no strays.
            let strays = f64::min(1.0, (targets - hits + 1.0) / (targets - luck));
            let (expected, allowed) = (strays * luck, FALSE_SHARE * hits);
            if expected <= allowed + allowed.min(self.room) {
                (most, spare) = (alike[0].luck, allowed - expected);
            }
        }
        self.room += spare;
        most
    }
}

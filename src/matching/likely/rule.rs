//! Decides which matches *stand*, or are accepted: at most one in twenty of them should be false. A target is *hit*
//! if a match was found for it, and its *luck* is the probability of a hit by chance.
//!
//! A target that has no true match is a *stray*. A stray is hit only by luck, so the misses tell how many hits
//! are false. With a luck of 0.1, nine strays are missed for each one that is hit. Say that 300 targets have that
//! luck. If 27 are missed, 3 of the 273 hits should be false, and all stand. If 261 are, 29 of the 39 hits should
//! be false, and none stands.
//!
//! This is the estimate in Storey, *A direct approach to false discovery rates* (2002), with each target's own luck.

use super::explain::Answer;

/// The share of the matches that may be expected to be false.
pub(super) const FALSE_SHARE: f64 = 0.05;

#[derive(Default)]
pub(super) struct Rule {
    /// How many more false matches the earlier rounds could have had.
    room: f64,
}

impl Rule {
    /// How many of one round's `answers` stand. They ascend by luck.
    ///
    /// A round may use the `room` that surer rounds have left, but only to double its own share of false matches.
    /// Otherwise a thousand sure matches would carry fifty that are pure luck.
    pub fn standing(&mut self, answers: &[&Answer]) -> usize {
        let (mut false_hits, mut hits) = (0.0, 0.0);
        let (mut standing, mut spare) = (0, 0.0);
        for (count, answer) in (1..).zip(answers).filter(|(_, answer)| answer.luck < 1.0) {
            let hits_per_miss = answer.luck / (1.0 - answer.luck);
            match &answer.hit {
                Some(hit) => hits += hit.rows.targets.len() as f64,
                None => false_hits += hits_per_miss,
            }
            // One more miss than was seen keeps a few lucky hits from proving that there are no strays.
            let (expected, allowed) = (false_hits + hits_per_miss, FALSE_SHARE * hits);
            let is_last_of_its_luck = answers
                .get(count)
                .is_none_or(|next| next.luck > answer.luck);
            if is_last_of_its_luck && expected <= allowed + allowed.min(self.room) {
                (standing, spare) = (count, allowed - expected);
            }
        }
        self.room += spare;
        standing
    }
}

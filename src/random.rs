//! Random draws that stay the same in every version.
//!
//! Generated inputs and plans must not change when `rand` changes how
//! it seeds, samples or shuffles. So only its bit stream is used, which the algorithm's name fixes.

use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};

pub(crate) struct Draws(Xoshiro256PlusPlus);

impl Draws {
    /// The seed is spread over the state by SplitMix64, as the generator's authors advise.
    pub fn new(seed: u64) -> Draws {
        let state = [1, 2, 3, 4].map(|step| {
            let mixed = seed.wrapping_add(0x9e37_79b9_7f4a_7c15_u64.wrapping_mul(step));
            let mixed = (mixed ^ mixed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
            (mixed ^ mixed >> 31).to_le_bytes()
        });
        Draws(Xoshiro256PlusPlus::from_seed(bytemuck::cast(state)))
    }

    /// A random fraction of `bits` bits times `bound`, rounded down. As many bits again are drawn
    /// only if they could change that. This is Canon's method.
    fn scaled(&mut self, bound: u64, bits: u32) -> u64 {
        let mut product = || u128::from(self.0.next_u64() >> (64 - bits)) * u128::from(bound);
        let mut scaled = product();
        if scaled % (1 << bits) + u128::from(bound) > 1 << bits {
            scaled += product() >> bits;
        }
        (scaled >> bits) as u64
    }

    /// An index below `length`, which is not zero and below 2^32.
    pub fn index(&mut self, length: usize) -> usize {
        self.scaled(length as u64, 32) as usize
    }

    pub fn choose<'a, T>(&mut self, values: &'a [T]) -> &'a T {
        &values[self.index(values.len())]
    }

    /// A value from `low` to `high`, both included.
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        low + self.scaled(high.abs_diff(low) + 1, 64) as i64
    }

    /// A standard normal value, by Box and Muller's method. `libm` gives the same bits on every system.
    pub fn normal(&mut self) -> f64 {
        let mut uniform = || libm::ldexp(((self.0.next_u64() >> 11) + 1) as f64, -53);
        (-2.0 * libm::log(uniform())).sqrt() * libm::cos(std::f64::consts::TAU * uniform())
    }

    /// Swaps each value with a random one of those up to it. One 32-bit draw serves as many
    /// neighbouring swaps as it has room for, as the digits of a mixed radix.
    pub fn shuffle<T>(&mut self, values: &mut [T]) {
        let mut place = 1;
        while place < values.len() {
            let (mut end, mut product) = (place + 1, place as u64 + 1);
            while product * (end as u64 + 1) <= u32::MAX.into() {
                (end, product) = (end + 1, product * (end as u64 + 1));
            }
            let mut digits = self.scaled(product, 32) as usize;
            for place in place..end.min(values.len()) {
                values.swap(place, digits % (place + 1));
                digits /= place + 1;
            }
            place = end;
        }
    }
}

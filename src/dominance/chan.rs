//! Chan's divide and conquer on medians, apart from what the points are and what a leaf does.
//!
//! Split all points at the median of one axis. Pairs on the same side recurse on that axis; for
//! pairs on opposite sides the axis is settled, and they go on to the next. Points are permuted in
//! place and the one scratch buffer is made beforehand, so the recursion allocates nothing.

/// What is known of every pair in a subproblem: the axes below `axes` are settled.
#[derive(Clone, Copy, Default)]
pub(crate) struct Settled {
    pub axes: usize,
    /// Bit `i`: on axis `i` blue is the larger.
    pub blue_wins: u64,
}

pub(crate) trait Space {
    /// Whether pairs that blue wins on some axis still matter. Then there are at most 64 axes.
    const KEEPS_BLUE_WINS: bool;

    fn axes(&self) -> usize;
    /// Subproblems of at most this many points are not split.
    fn leaf_size(&self) -> usize;
    /// A red point's rank on an axis, below 2^31. Red wins when its rank is at least blue's.
    fn red_rank(&self, axis: usize, red: u32) -> u32;
    fn blue_rank(&self, axis: usize, blue: u32) -> u32;
    fn leaf(&mut self, reds: &[u32], blues: &[u32], settled: Settled);
}

/// Hands every pair that matters to exactly one leaf, and returns the number of splits.
pub(crate) fn divide(space: &mut impl Space, reds: u32, blues: u32) -> u64 {
    let (mut reds, mut blues): (Vec<u32>, Vec<u32>) = ((0..reds).collect(), (0..blues).collect());
    let mut keys = Vec::with_capacity(reds.len() + blues.len());
    recurse(space, &mut reds, &mut blues, Settled::default(), &mut keys)
}

fn recurse<S: Space>(
    space: &mut S,
    reds: &mut [u32],
    blues: &mut [u32],
    settled: Settled,
    keys: &mut Vec<u64>,
) -> u64 {
    if reds.is_empty() || blues.is_empty() {
        return 0;
    }
    if settled.axes == space.axes() || reds.len() + blues.len() <= space.leaf_size() {
        space.leaf(reds, blues, settled);
        return 0;
    }
    let (low_red_count, low_blue_count) = split_at_median(space, settled.axes, reds, blues, keys);
    let (low_reds, high_reds) = reds.split_at_mut(low_red_count);
    let (low_blues, high_blues) = blues.split_at_mut(low_blue_count);
    let red_won = Settled {
        axes: settled.axes + 1,
        ..settled
    };
    let mut splits = 1
        + recurse(space, low_reds, low_blues, settled, keys)
        + recurse(space, high_reds, high_blues, settled, keys)
        + recurse(space, high_reds, low_blues, red_won, keys);
    if S::KEEPS_BLUE_WINS {
        let blue_won = Settled {
            blue_wins: settled.blue_wins | 1 << settled.axes,
            ..red_won
        };
        splits += recurse(space, low_reds, high_blues, blue_won, keys);
    }
    splits
}

/// Moves the lower half of all points to the fronts of the slices, and says how many each got.
///
/// Among equal ranks blue sorts first, so ties still halve evenly and still count for red.
fn split_at_median(
    space: &impl Space,
    axis: usize,
    reds: &mut [u32],
    blues: &mut [u32],
    keys: &mut Vec<u64>,
) -> (usize, usize) {
    const RED: u64 = 1 << 32;
    keys.clear();
    keys.extend(
        reds.iter()
            .map(|&red| u64::from(space.red_rank(axis, red)) << 33 | RED | u64::from(red)),
    );
    keys.extend(
        blues
            .iter()
            .map(|&blue| u64::from(space.blue_rank(axis, blue)) << 33 | u64::from(blue)),
    );
    let half = keys.len() / 2;
    keys.select_nth_unstable(half);
    let low_reds = keys[..half].iter().filter(|&key| key & RED != 0).count();
    let sides = [blues, reds];
    let mut filled = [0; 2];
    for &key in keys.iter() {
        let colour = usize::from(key & RED != 0);
        sides[colour][filled[colour]] = key as u32;
        filled[colour] += 1;
    }
    (low_reds, half - low_reds)
}

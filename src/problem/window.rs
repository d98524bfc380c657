//! A *window* is the range of sums that a problem accepts. Its ends are exact numbers, and each may be included,
//! excluded or absent.

use dashu_ratio::RBig;
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Window {
    pub low: Bound<RBig>,
    pub high: Bound<RBig>,
}

fn end(bound: &Bound<RBig>) -> Option<&RBig> {
    match bound {
        Included(end) | Excluded(end) => Some(end),
        Unbounded => None,
    }
}

impl Window {
    pub fn around(centre: &RBig, radius: &RBig) -> Window {
        Window {
            low: Included(centre - radius),
            high: Included(centre + radius),
        }
    }

    pub fn exactly(sum: &RBig) -> Window {
        Window {
            low: Included(sum.clone()),
            high: Included(sum.clone()),
        }
    }

    pub fn between([low, high]: [RBig; 2]) -> Window {
        Window {
            low: Included(low),
            high: Included(high),
        }
    }

    pub fn moved_by(self, offset: &RBig) -> Window {
        Window {
            low: self.low.map(|low| low + offset),
            high: self.high.map(|high| high + offset),
        }
    }

    /// The sums that beat `best` as the nearest to `target`. Of two equally near, the lower wins.
    pub fn nearer_than(best: &RBig, target: &RBig) -> Window {
        let mirrored = target + target - best;
        if best > target {
            Window {
                low: Included(mirrored),
                high: Excluded(best.clone()),
            }
        } else {
            Window {
                low: Excluded(best.clone()),
                high: Excluded(mirrored),
            }
        }
    }

    /// The window's low end and high end, each `None` if that side is unbounded.
    pub fn ends(&self) -> [Option<&RBig>; 2] {
        [end(&self.low), end(&self.high)]
    }

    pub fn contains(&self, sum: &RBig) -> bool {
        (self.low.as_ref(), self.high.as_ref()).contains(sum)
    }

    /// Whether the window holds the negative of each of its sums.
    pub fn is_symmetric(&self) -> bool {
        self.low.as_ref().map(|low| -low) == self.high
    }

    /// The sums in both windows.
    pub fn within(&self, other: &Window) -> Window {
        let tighter = |this: &Bound<RBig>, other: &Bound<RBig>, is_low: bool| {
            let takes_other = match (end(this), end(other)) {
                (Some(one), Some(two)) if one == two => matches!(other, Excluded(_)),
                (Some(one), Some(two)) => (two > one) == is_low,
                (this, _) => this.is_none(),
            };
            if takes_other { other } else { this }.clone()
        };
        Window {
            low: tighter(&self.low, &other.low, true),
            high: tighter(&self.high, &other.high, false),
        }
    }
}

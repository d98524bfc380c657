//! Names a *shard*, which is one machine's part of a job, and reads and writes that name as `I/N`.

use crate::error::{Error, excerpt};
use std::{fmt, str::FromStr};

/// Part `index` of `count`, 1-based. The parts are disjoint and their counts add up.
///
/// Parts agree whatever the thread count, instruction set or memory limit. Every other setting, and the version
/// and features of this crate, must be the same for all of them.
///
/// ```
/// use threesum::{Count, Problem, Shard, Solver};
/// let problem = Problem::new([-2, 0, 1, 1, 1, 1, 2]);
/// let part = |index| Solver::new().shard(Shard::new(index, 3)?).count(&problem);
/// assert_eq!((1..=3).map(part).sum::<Result<Count, _>>()?, 7);
/// # Ok::<(), threesum::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// The shard's number, counted from zero.
    pub(super) offset: usize,
    pub(super) count: usize,
}

impl Shard {
    pub(crate) const WHOLE: Shard = Shard {
        offset: 0,
        count: 1,
    };

    /// Part `index` of `count`.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] unless `1 ≤ index ≤ count`.
    pub fn new(index: u32, count: u32) -> Result<Shard, Error> {
        if !(1..=count).contains(&index) {
            return Err(Error::InvalidSetting(format!(
                "there is no shard {index}/{count}: I/N needs 1 ≤ I ≤ N"
            )));
        }
        Ok(Shard {
            offset: index as usize - 1,
            count: count as usize,
        })
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Shard, Error> {
        match text
            .split_once('/')
            .map(|(index, count)| (index.parse(), count.parse()))
        {
            Some((Ok(index), Ok(count))) => Shard::new(index, count),
            _ => Err(Error::InvalidSetting(format!(
                "`{}` is not a shard: write I/N, as in 3/8",
                excerpt(text)
            ))),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.offset + 1, self.count)
    }
}

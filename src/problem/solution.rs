//! A solution: the position that each term takes in its list, and the value at that position.

use crate::number::{List, Number};
use dashu_int::IBig;
use once_cell::sync::OnceCell;
use smallvec::SmallVec;
use std::fmt;
use std::hash::{Hash, Hasher};

/// A solution with no more terms than this is copied without the heap.
const INLINE_TERMS: usize = 4;

type Positions = SmallVec<[usize; INLINE_TERMS]>;
type Numbers = SmallVec<[Number; INLINE_TERMS]>;

/// One solution, in term order, ascending among interchangeable terms.
///
/// It displays as its values, separated by single spaces.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Solution(Terms);

struct Terms {
    positions: Positions,
    /// The values. This is empty if `look_up` is there to supply them.
    values: Numbers,
    look_up: Option<Box<LookUp>>,
}

/// Looks up a solution's values only when they are asked for, since printing many solutions needs just their positions.
struct LookUp {
    /// One list for all terms, or one list for each term.
    lists: Vec<List>,
    found: OnceCell<Numbers>,
}

impl LookUp {
    #[inline]
    fn values_at(&self, positions: &[usize]) -> Numbers {
        if let [list] = &self.lists[..]
            && let Some(integers) = list.as_narrow_integers()
        {
            let value = |&position: &usize| Number(IBig::from(integers[position]).into());
            return positions.iter().map(value).collect();
        }
        let value = |(&position, list): (&usize, &List)| {
            list.get(position).expect("it is a position in this list")
        };
        positions
            .iter()
            .zip(self.lists.iter().cycle())
            .map(value)
            .collect()
    }
}

impl Terms {
    #[inline]
    fn values(&self) -> &[Number] {
        match &self.look_up {
            Some(look_up) => look_up
                .found
                .get_or_init(|| look_up.values_at(&self.positions)),
            None => &self.values,
        }
    }
}

impl Clone for Terms {
    /// A clone holds the values themselves, and so does not keep the lists alive.
    fn clone(&self) -> Self {
        Terms {
            positions: SmallVec::from_slice(&self.positions),
            values: match &self.look_up {
                Some(look_up) => look_up.values_at(&self.positions),
                None => self.values.clone(),
            },
            look_up: None,
        }
    }
}

impl PartialEq for Terms {
    fn eq(&self, other: &Self) -> bool {
        self.positions == other.positions && self.values() == other.values()
    }
}

impl Eq for Terms {}

impl Hash for Terms {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.values(), &self.positions).hash(state);
    }
}

impl Solution {
    /// Each term's value, before its coefficient is applied.
    #[inline]
    pub fn values(&self) -> &[Number] {
        self.0.values()
    }

    /// Each value's zero-based position in its list.
    pub fn positions(&self) -> &[usize] {
        &self.0.positions
    }

    /// A solution with no terms yet, whose positions will be in these lists.
    pub(crate) fn in_lists(lists: Vec<List>) -> Solution {
        Solution(Terms {
            positions: SmallVec::new(),
            values: SmallVec::new(),
            look_up: Some(Box::new(LookUp {
                lists,
                found: OnceCell::new(),
            })),
        })
    }

    /// Readies this solution for reuse with `terms` terms, and forgets the values that were looked up before.
    #[inline]
    pub(crate) fn start(&mut self, terms: usize) {
        if let Some(look_up) = self
            .0
            .look_up
            .as_mut()
            .filter(|look_up| look_up.found.get().is_some())
        {
            look_up.found = OnceCell::new();
        }
        if self.0.positions.len() != terms {
            self.0.positions.resize(terms, 0);
        }
    }

    /// The positions, for writing. Values that were looked up stay cached until `start` is called, so until then a term
    /// may move only to a position with the same value.
    #[inline]
    pub(crate) fn positions_mut(&mut self) -> &mut [usize] {
        &mut self.0.positions
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solution")
            .field("values", &self.values())
            .field("positions", &self.positions())
            .finish()
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        self.values()
            .iter()
            .try_for_each(|value| write!(f, "{}{value}", std::mem::replace(&mut separator, " ")))
    }
}

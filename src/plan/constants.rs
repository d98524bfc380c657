//! The planner's cost constants: what each step of each method takes, in nanoseconds on one AVX2 processor core.
//!
//! The constants are fixed, so that plans are repeatable. Only their ratios matter, except in deciding which
//! jobs are refused or called long. `cargo bench --bench ratios -- costs` runs a job that each constant
//! dominates, and prints the measured time over the estimate: the factor to multiply that constant by.
//!
//! A comment above several constants describes them in order. *Rows*, *columns* and *pivots* are the values of three
//! sorted lists. A *walk* seeks one pivot among the sums of a row and a column, along a staircase called its *contour*.
//! A *box* holds the sums, or *cells*, of a few neighbouring rows and columns. A *key* is a few bits that stand for a
//! value. The *sieve* is the fingerprint engine's filter. A *meeting* matches the partial sums of two halves of the
//! terms. A *part* is a half or a quarter of a list's values. A *tuple* picks one value for each term. A *window* is a
//! range of accepted sums. A *size* is a number of terms. A *piece* is one of the smaller problems that a problem is
//! cut into. A *core* is a small part of a problem that is likely to hold solutions.

/// A walk's time for each row and column that it passes: on hashed keys, on leading bits, and value by value.
pub(super) const HASHED_WALK: f64 = 0.16;
pub(super) const LEADING_WALK: f64 = 0.26;
pub(super) const EXACT_WALK: f64 = 3.0;
/// A walk on keys takes this many times as long where pivots are so few that a box has only one row.
pub(super) const FLAT_BOXES: f64 = 1.9;
/// For each doubling of the gap when a few rows gallop over many columns.
pub(super) const GALLOP: f64 = 7.0;
/// The binary searches that start a pivot's walk.
pub(super) const WALK_START: f64 = 120.0;
/// For each hit of a walk.
pub(super) const WALK_HIT: f64 = 60.0;

/// The fingerprint engine's time to put one value or look-up request into a bucket, and the fixed part of its setup.
pub(super) const FINGERPRINT_VALUE: f64 = 45.0;
pub(super) const FINGERPRINT_SETUP: f64 = 25_000.0;
/// The sieve takes the rows in batches, called passes. These are its times to load a pass's rows, to load a
/// bucket's tables, and to test one field of one pivot's fingerprint against a pass.
pub(super) const SIEVE_PASS: f64 = 600.0;
pub(super) const SIEVE_BUCKET: f64 = 10.0;
pub(super) const SIEVE_FIELD: f64 = 0.45;
/// The time for each triple that the sieve reports as a match.
pub(super) const SIEVE_MATCH: f64 = 22.0;
/// The time for a match on rounded values, where a match is rarely predicted and often just misses the window.
pub(super) const ROUNDED_MATCH: f64 = 60.0;

/// The time to put a box in order, for each of its cells, and the time for a contour's step through boxes.
pub(super) const BOX_CELL: f64 = 0.3;
pub(super) const BOX_WALK: f64 = 0.1;
/// Ordering boxes for one contour alone, for each row and column along it.
pub(super) const LONE_CONTOUR: f64 = 50.0;

/// A meeting makes each partial sum from an outer and an inner sum, one slice of the partial sums at a time. These are
/// its times to make and filter one partial sum's key; to start one outer sum's run of keys in a slice; to prepare an
/// outer or inner sum; and to turn a key that has a partner in the other half back into its sum.
pub(super) const MET_SUM: f64 = 1.2;
pub(super) const MET_RUN: f64 = 3.0;
pub(super) const MET_PART: f64 = 90.0;
pub(super) const MET_PARTNER: f64 = 90.0;
/// The fixed part of a meeting.
pub(super) const MET_SETUP: f64 = 20_000.0;
/// Making one partial sum and filtering it, or sorting it; starting a run of them.
pub(super) const FILTERED_SUM: f64 = 6.0;
pub(super) const SORTED_SUM: f64 = 40.0;
pub(super) const RUN_START: f64 = 40.0;
/// Forming one tuple, and checking that it is in order and uses no value more often than allowed.
pub(crate) const TUPLE: f64 = 40.0;
/// Counting the choices of positions for a tuple with a value that the list holds several times.
pub(super) const DUPLICATED_TUPLE: f64 = 400.0;
/// Extending one prefix by backtracking.
pub(super) const PREFIX: f64 = 50.0;

/// A convolution's fixed part, its part for each point, and for each point, level and transform.
pub(super) const TRANSFORM_SETUP: f64 = 20_000.0;
pub(super) const TRANSFORM_POINT: f64 = 10.0;
pub(super) const TRANSFORM_LEVEL: f64 = 0.3;

/// One cell of a table over sums: a 32-bit count, a byte, and a bit.
pub(super) const COUNT_CELL: f64 = 0.3;
pub(super) const BYTE_CELL: f64 = 0.06;
pub(super) const BIT_CELL: f64 = 0.01;
/// Starting on one row of a table over sums, and recording a sum as it is first reached.
pub(super) const TABLE_ROW: f64 = 15.0;
pub(super) const FIRST_REACH: f64 = 3.0;

/// Listing one choice of values from a part, and looking at a listed choice when the part's next value is added.
pub(super) const PART_CHOICE: f64 = 90.0;
pub(super) const PART_SCAN: f64 = 1.5;
/// The time for each value of a solution with many terms: to put the value in order, or to multiply a count by
/// the number of ways to take the value.
pub(crate) const CHOICE_VALUE: f64 = 10.0;

/// Preparing one value of a term: for a walk, and for a transform.
pub(super) const WALK_VALUE: f64 = 2.0;
pub(super) const TRANSFORM_VALUE: f64 = 5.0;
/// Reading one window's count from the result of a convolution.
pub(super) const PRODUCT_WINDOW: f64 = 100.0;
/// The factors by which the sieve, relative to the walks, is slower than on AVX2: on 16-byte vectors, and in
/// portable code, which has no vector look-ups.
pub(super) const NARROW_SIEVE: f64 = 1.4;
pub(super) const PORTABLE_SIEVE: f64 = 25.0;
/// The same factor for boxes in portable code.
pub(super) const PORTABLE_BOXES: f64 = 10.0;

/// Planning one subproblem; finding one partition of an equation's terms; assigning one value to a part.
pub(crate) const PLANNING: f64 = 40_000.0;
pub(super) const PARTITION: f64 = 4000.0;
pub(crate) const DEALT_VALUE: f64 = 600.0;
/// Looking at one value for where to cut its list; making one piece.
pub(super) const CUT_VALUE: f64 = 20.0;
pub(super) const PIECE: f64 = 8000.0;
/// Ruling out one size; going over one value to make a core.
pub(crate) const SIZE_PROOF: f64 = 1000.0;
pub(crate) const CORE_VALUE: f64 = 300.0;
/// Putting one partial sum into the table for many targets; looking one up there.
pub(super) const PROBED_SUM: f64 = 80.0;
pub(super) const PROBE: f64 = 15.0;
/// Scaling one of many targets and storing its answer, whichever way the targets share their work.
pub(crate) const SHARED_TARGET: f64 = 200.0;
/// Putting one target into a list of targets; handing one solution of a shared search to its target.
pub(crate) const LISTED_TARGET: f64 = 80.0;
pub(crate) const HANDED_OUT: f64 = 120.0;
/// Handing one solution to the caller. Work of up to this much for each solution counts as the cost of the
/// output, and not as a reason to refuse the job.
pub(crate) const SOLUTION: f64 = 2000.0;
/// What it usually takes to turn a solution of a few terms into the caller's values and to write it out.
pub(super) const WRITTEN_SOLUTION: f64 = 120.0;

/// The fraction of a step's time that a search may first spend on quicker steps, which may find nothing.
pub(crate) const GAMBLE: f64 = 1.0 / 12.0;

// The remaining constants are not costs. They say how long people will wait, also in nanoseconds.

/// A wait that nobody notices; one that still feels like an immediate answer; one that people bear without complaint.
pub(crate) const UNNOTICED: f64 = 1e7;
pub(crate) const AT_ONCE: f64 = 1e9;
pub(crate) const BEARABLE: f64 = 1e10;
/// Over eleven days. A job that would take one machine longer is refused.
pub(super) const LONGEST_JOB: f64 = 1e15;

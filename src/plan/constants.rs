//! What each step of each method takes, in nanoseconds on one AVX2 core.
//!
//! They are fixed, so that plans are repeatable. Only their ratios matter, except for what is
//! called hopeless. `cargo bench --bench ratios -- costs` runs a job that each one dominates, and
//! prints the measured time over the estimate: the factor to multiply that constant by.

/// For each row and column along a contour: on hashed keys, on leading bits, and value by value.
pub(super) const HASHED_WALK: f64 = 0.3;
pub(super) const LEADING_WALK: f64 = 0.5;
pub(super) const NEAREST_WALK: f64 = 3.0;
/// For each doubling of the gap when a few rows gallop over many columns.
pub(super) const GALLOP: f64 = 7.0;
/// The binary searches that start a pivot's walk.
pub(super) const WALK_START: f64 = 120.0;
/// For each hit of a walk.
pub(super) const WALK_HIT: f64 = 60.0;

/// Bucketing one value or request, and the fixed part of that setup.
pub(super) const FINGERPRINT_VALUE: f64 = 45.0;
pub(super) const FINGERPRINT_SETUP: f64 = 25_000.0;
/// Loading a pass's rows; loading a bucket's tables; one field of one pivot against a pass.
pub(super) const SIEVE_PASS: f64 = 600.0;
pub(super) const SIEVE_BUCKET: f64 = 10.0;
pub(super) const SIEVE_FIELD: f64 = 0.45;
/// For each triple that matches a request.
pub(super) const SIEVE_MATCH: f64 = 22.0;
/// The same on rounded values, where a match is rarely predicted and often just misses the window.
pub(super) const ROUNDED_MATCH: f64 = 60.0;

/// Ordering one cell's share of a box, and a contour's step through boxes.
pub(super) const BOX_CELL: f64 = 0.25;
pub(super) const BOX_WALK: f64 = 0.4;

/// Making one partial sum and filtering it; making and sorting it; starting a run of them.
pub(crate) const THINNED_SUM: f64 = 6.0;
pub(crate) const SORTED_SUM: f64 = 40.0;
pub(super) const RUN_START: f64 = 40.0;
/// Forming one tuple and checking its order and copies.
pub(super) const TUPLE: f64 = 40.0;
/// Counting the choices of positions for a tuple with a value that the list holds several times.
pub(crate) const DUPLICATED_TUPLE: f64 = 400.0;
/// Extending one prefix by backtracking.
pub(crate) const PREFIX: f64 = 70.0;

/// A convolution's fixed part, its part for each point, and for each point, level and transform.
pub(super) const TRANSFORM_SETUP: f64 = 20_000.0;
pub(super) const TRANSFORM_POINT: f64 = 10.0;
pub(super) const TRANSFORM_LEVEL: f64 = 0.3;

/// One cell of a table over sums: a 32-bit count, a byte, and a bit.
pub(crate) const COUNT_CELL: f64 = 0.3;
pub(crate) const BYTE_CELL: f64 = 0.06;
pub(crate) const BIT_CELL: f64 = 0.01;
/// Starting on one row of such a table, and recording a sum as it is first reached.
pub(crate) const TABLE_ROW: f64 = 15.0;
pub(crate) const FIRST_REACH: f64 = 3.0;

/// Planning one subproblem, and preparing each of its values.
pub(crate) const PLANNING: f64 = 40_000.0;
pub(crate) const PLANNED_VALUE: f64 = 15.0;
/// Writing out one solution. Work of up to this much for each is put down to the output.
pub(crate) const SOLUTION: f64 = 2000.0;
/// What nobody notices. A shard may be slower than the whole job by this much.
pub(crate) const UNNOTICED: f64 = 2e6;
/// A job that is estimated above this, for one shard, is refused: over eleven days.
pub(crate) const HOPELESS: f64 = 1e15;

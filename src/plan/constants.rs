//! What each step of each method takes, in nanoseconds on one AVX2 core.
//!
//! They are fixed, so that plans are repeatable. Only their ratios matter, except for what is
//! refused or called long. `cargo bench --bench ratios -- costs` runs a job that each one dominates, and
//! prints the measured time over the estimate: the factor to multiply that constant by.

/// For each row and column along a contour: on hashed keys, on leading bits, and value by value.
pub(super) const HASHED_WALK: f64 = 0.16;
pub(super) const LEADING_WALK: f64 = 0.26;
pub(super) const EXACT_WALK: f64 = 3.0;
/// How much longer keys take where pivots are few, so that a box has only one row.
pub(super) const FLAT_BOXES: f64 = 1.9;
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

/// Ordering one cell's part of a box, and a contour's step through boxes.
pub(super) const BOX_CELL: f64 = 0.3;
pub(super) const BOX_WALK: f64 = 0.1;
/// Ordering boxes for one contour alone, for each row and column along it.
pub(super) const LONE_CONTOUR: f64 = 50.0;

/// Making one partial sum's key and filtering it; starting one outer sum's run of those in a slice;
/// preparing an outer or inner sum; turning a key that has a partner back into its sum.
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
/// Forming one tuple and checking its order and copies.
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
/// Starting on one row of such a table, and recording a sum as it is first reached.
pub(super) const TABLE_ROW: f64 = 15.0;
pub(super) const FIRST_REACH: f64 = 3.0;

/// Listing one choice of a part, and looking at one while another value is offered.
pub(super) const PART_CHOICE: f64 = 90.0;
pub(super) const PART_SCAN: f64 = 1.5;
/// For each value of a choice of many terms, putting it in order or multiplying by its ways.
pub(crate) const CHOICE_VALUE: f64 = 10.0;

/// Preparing one value of a term: for a walk, and for a transform.
pub(super) const WALK_VALUE: f64 = 2.0;
pub(super) const TRANSFORM_VALUE: f64 = 5.0;
/// Reading one window's count off a product.
pub(super) const PRODUCT_WINDOW: f64 = 100.0;
/// How much slower than on AVX2 the sieve is beside the walks: on 16-byte vectors, and without look-ups.
pub(super) const NARROW_SIEVE: f64 = 1.4;
pub(super) const PORTABLE_SIEVE: f64 = 15.0;

/// Planning one subproblem; finding one partition of an equation's terms; dealing one value to a part.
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
/// Scaling one of many targets and storing its answer, whichever way they share their work.
pub(crate) const SHARED_TARGET: f64 = 200.0;
/// Putting one target into a list of targets; handing one solution of a shared search to its target.
pub(crate) const LISTED_TARGET: f64 = 80.0;
pub(crate) const HANDED_OUT: f64 = 120.0;
/// Handing on one solution. Work of up to this much for each is put down to the output.
pub(crate) const SOLUTION: f64 = 2000.0;

/// The part of a step's time that a search may gamble on quicker steps before it.
pub(crate) const GAMBLE: f64 = 1.0 / 12.0;

// The others are not costs, but how long people wait, in nanoseconds too.

/// What nobody notices; what still counts as an answer at once; what is borne without a word.
pub(crate) const UNNOTICED: f64 = 1e7;
pub(crate) const AT_ONCE: f64 = 1e9;
pub(crate) const BEARABLE: f64 = 1e10;
/// Over eleven days. A job that would take one machine longer is refused.
pub(super) const LONGEST_JOB: f64 = 1e15;

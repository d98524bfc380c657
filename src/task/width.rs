//! Chooses the integer type that sums are formed in: `i64` (narrow), `i128` (wide) or a big integer.

use crate::number::Word;
use dashu_int::IBig;

/// The narrowest integer type that holds twice any sum.
#[derive(Clone, Copy)]
pub(crate) enum Width {
    Narrow,
    Wide,
    Big,
}

impl Width {
    /// The width for sums of at most `reach` in magnitude.
    pub fn of(reach: &IBig) -> Width {
        match (reach + IBig::from(2)).bits() {
            ..=62 => Width::Narrow,
            63..=126 => Width::Wide,
            _ => Width::Big,
        }
    }
}

/// Evaluates `$body` with the type `$word` standing for integers of this width.
macro_rules! with_width {
    ($width:expr, $word:ident => $body:expr) => {
        match $width {
            $crate::task::Width::Narrow => with_width!(@ $word = i64, $body),
            $crate::task::Width::Wide => with_width!(@ $word = i128, $body),
            $crate::task::Width::Big => with_width!(@ $word = dashu_int::IBig, $body),
        }
    };
    (@ $word:ident = $type:ty, $body:expr) => {{
        type $word = $type;
        $body
    }};
}
pub(crate) use with_width;

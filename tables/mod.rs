//! The table generator: contours, then certificates, then the realizable ones, packed.

pub mod certificate;
pub mod contour;
pub mod layout;
pub mod pack;
pub mod realizable;

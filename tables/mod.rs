//! The table generator: contours, then certificates, then the realizable ones, packed or as code.

pub mod certificate;
pub mod circuit;
pub mod contour;
pub mod layout;
pub mod pack;
pub mod realizable;

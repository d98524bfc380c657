//! The refusals that all formats of workbook have in common.

use crate::input::error::Fault;

pub(super) fn damaged(cause: impl std::fmt::Display) -> Fault {
    Fault::new(format!(
        "this is no readable .xlsx, .xls or .ods workbook: {cause}"
    ))
}

pub(super) fn protected() -> Fault {
    Fault::new("this workbook is protected by a password; save a copy without one")
}

//! Packs certificates into words, and the words into Rust source.

use super::contour::Contour;
use super::layout::{Certificate, FIELD_BITS, FIELDS_PER_WORD, Test};
use std::collections::BTreeMap;

/// An array with one `Table::new` call for the certificates of each `(g, s)`.
pub fn rust_source(tables: &BTreeMap<(u8, u8), Vec<Certificate>>) -> String {
    let tables: Vec<String> = tables
        .iter()
        .map(|(&(g, s), certificates)| {
            let (contours, count) = (Contour::all(g).len(), certificates.len());
            format!(
                "Table::new({g}, {s}, {contours}, {count}, &{:?})",
                words(certificates)
            )
        })
        .collect();
    format!(
        "static TABLES: [Table; {}] = [{}];\n",
        tables.len(),
        tables.join(",\n")
    )
}

fn words(certificates: &[Certificate]) -> Vec<u64> {
    let fields: Vec<u16> = certificates.iter().flat_map(fields).collect();
    let word = |chunk: &[u16]| {
        chunk
            .iter()
            .rfold(0, |word, &field| word << FIELD_BITS | u64::from(field))
    };
    fields.chunks(FIELDS_PER_WORD).map(word).collect()
}

fn fields(certificate: &Certificate) -> impl Iterator<Item = u16> {
    let Certificate {
        first_rank,
        chain,
        tests,
    } = certificate;
    let test_field = |test: &Test| {
        [
            test.row_pair << 1 | u8::from(test.row_wins),
            test.column_pair,
        ]
    };
    [
        u16::from(*first_rank),
        chain.len() as u16,
        tests.len() as u16,
    ]
    .into_iter()
    .chain(
        chain
            .iter()
            .map(|cell| u16::from_le_bytes([cell.row, cell.column])),
    )
    .chain(tests.iter().map(test_field).map(u16::from_le_bytes))
}

//! Generates the certificate tables that the `g*` and `s*` features ask for, and the
//! circuits of the small ones.

#[path = "tables/mod.rs"]
mod tables;

use std::{collections::BTreeSet, env, fs, io, path::PathBuf};

/// Whole-box tables grow faster than exponentially: 6660 orders at g = 4, millions at g = 5.
const LARGEST_WHOLE_BOX: u8 = 4;

fn is_on(prefix: char, size: u8) -> bool {
    env::var_os(format!("CARGO_FEATURE_{prefix}{size}")).is_some()
}

fn requested_shapes() -> BTreeSet<(u8, u8)> {
    let mut shapes = BTreeSet::new();
    for g in (2..=6).filter(|&g| is_on('G', g)) {
        shapes.extend((1..=4).filter(|&s| s == 2 || is_on('S', s)).map(|s| (g, s)));
        if g <= LARGEST_WHOLE_BOX {
            shapes.insert((g, g * g));
        }
    }
    shapes
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed=tables");
    let out_dir = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("OUT_DIR is not set"))?;
    let out_dir = PathBuf::from(out_dir);
    let with_certificates = |(g, s)| ((g, s), tables::certificate::realizable(g, s));
    let all = requested_shapes()
        .into_iter()
        .map(with_certificates)
        .collect();
    fs::write(out_dir.join("tables.rs"), tables::pack::rust_source(&all))?;
    fs::write(
        out_dir.join("circuits.rs"),
        tables::circuit::rust_source(&all),
    )
}

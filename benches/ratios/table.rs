//! Markdown tables.

pub fn header(title: &str, columns: &[&str]) {
    println!(
        "\n{title}\n\n| {} |\n|{}",
        columns.join(" | "),
        " --- |".repeat(columns.len())
    );
}

pub fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

/// To the two digits that a measurement has.
fn rounded(amount: f64) -> String {
    let places = 1 - amount.max(1e-3).log10().floor() as i32;
    let unit = 10_f64.powi(-places);
    format!(
        "{:.*}",
        places.max(0) as usize,
        (amount / unit).round() * unit
    )
}

pub fn time(seconds: f64) -> String {
    match seconds {
        f64::INFINITY => "refuses".to_owned(),
        1.0.. => format!("{} s", rounded(seconds)),
        _ => format!("{} ms", rounded(seconds * 1e3)),
    }
}

pub fn ratio(slower: f64, faster: f64) -> String {
    match slower / faster {
        0.0 => time(faster),
        ratio => format!("{}×", rounded(ratio)),
    }
}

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

pub fn time(seconds: f64) -> String {
    match seconds {
        f64::INFINITY => "refuses".to_owned(),
        1.0.. => format!("{seconds:.2} s"),
        _ => format!("{:.1} ms", seconds * 1e3),
    }
}

pub fn ratio(slower: f64, faster: f64) -> String {
    match slower / faster {
        0.0 => time(faster),
        ratio @ ..4.0 => format!("{ratio:.2}×"),
        ratio => format!("{ratio:.1}×"),
    }
}

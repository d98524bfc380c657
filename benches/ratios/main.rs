//! Side-by-side ratios of whole processes, as Markdown tables.
//!
//! `cargo bench --bench ratios` runs every section; name some to run only those. Any other argument
//! is a file of distinct integers on which to compare the engines with the textbook loop.

mod costs;
mod families;
mod matching;
mod problems;
mod race;
mod reals;
mod rewritings;
mod sections;
mod shards;
mod skewed;
mod small;
mod subsets;
mod table;
#[path = "../common/textbook.rs"]
mod textbook;
mod trees;

use race::{Lab, TEXTBOOK_FLAG, read_integers};
use std::{env, error::Error, path::Path};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;
type Section = fn(&Lab) -> Result;

const SECTIONS: [(&str, Section); 20] = [
    ("engines", sections::engines),
    ("problems", problems::problems),
    ("small", small::small),
    ("skewed", skewed::skewed),
    ("reals", reals::reals),
    ("subsets", subsets::subsets),
    ("families", families::families),
    ("matching", matching::matching),
    ("rewritings", rewritings::rewritings),
    ("listing", sections::listing),
    ("targets", subsets::targets),
    ("planner", sections::planner),
    ("terms", sections::terms),
    ("shards", shards::shards),
    ("memory", sections::memory),
    ("input", sections::input),
    ("scipy", sections::scipy),
    ("python", sections::package),
    ("trees", trees::trees),
    ("costs", costs::costs),
];

fn main() -> Result {
    let arguments: Vec<String> = env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .collect();
    if let [flag, k, file] = &arguments[..]
        && flag == TEXTBOOK_FLAG
    {
        println!("{}", textbook::count(read_integers(file)?, k.parse()?));
        return Ok(());
    }
    if let [flag, case, files @ ..] = &arguments[..]
        && flag == problems::PLAIN_FLAG
    {
        return problems::run_plain(case, files);
    }
    let lab = Lab::new()?;
    if arguments.is_empty() {
        return SECTIONS.iter().try_for_each(|(_, section)| section(&lab));
    }
    arguments.iter().try_for_each(|argument| {
        match SECTIONS.iter().find(|(name, _)| name == argument) {
            Some((_, section)) => section(&lab),
            None => sections::file(Path::new(argument)),
        }
    })
}

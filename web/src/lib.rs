//! The command line's own commands, as WebAssembly for the page.
//!
//! The page writes bytes to the [`inbox`] and calls one of the other exports. Files come from memory, and
//! what a command prints goes back through the `host`.

mod host;
mod inspect;

use anyhow::{Result, anyhow, bail};
use clap::Parser;
use host::PAGE;
use std::cell::RefCell;
use std::io::Write;
use threesum::Number;
use threesum::commands::args::{ExplainArgs, MatchArgs, SolveArgs};
use threesum::commands::{explain, matching, solve};

thread_local! {
    static INBOX: RefCell<Vec<u8>> = RefCell::default();
}

#[derive(Parser)]
#[command(no_binary_name = true)]
enum Command {
    Find(SolveArgs),
    Count(SolveArgs),
    List {
        #[arg(long)]
        limit: Option<u64>,
        #[command(flatten)]
        solve: SolveArgs,
    },
    Match(MatchArgs),
    Explain(ExplainArgs),
}

/// Makes room for `length` bytes, which the next call takes.
#[unsafe(no_mangle)]
pub extern "C" fn inbox(length: usize) -> *mut u8 {
    INBOX.with_borrow_mut(|inbox| {
        inbox.resize(length, 0);
        inbox.as_mut_ptr()
    })
}

/// The inbox holds a file's name in so many bytes, and then its contents.
#[unsafe(no_mangle)]
pub extern "C" fn store(name_length: usize) {
    let mut name = INBOX.take();
    let contents = name.split_off(name_length);
    host::store(&String::from_utf8_lossy(&name), contents);
}

/// Gives `work` the inbox, a JSON array of texts, and sends what it prints. Says whether it succeeded.
fn answer(work: impl FnOnce(Vec<String>, &mut Vec<u8>) -> Result<()>) -> bool {
    std::panic::set_hook(Box::new(|panic| {
        PAGE.show(&format!("error: a fault in threesum: {panic}"))
    }));
    let mut out = Vec::new();
    let outcome = serde_json::from_slice(&INBOX.take())
        .map_err(Into::into)
        .and_then(|words| work(words, &mut out));
    host::finish(&out);
    outcome.inspect_err(|error| PAGE.fail(error)).is_ok()
}

fn parse(words: Vec<String>) -> Result<Command> {
    Command::try_parse_from(words).map_err(|error| {
        let text = error.to_string();
        anyhow!(
            "{}",
            text.trim_start_matches("error: ")
                .split("\n\n")
                .next()
                .unwrap_or_default()
        )
    })
}

/// Runs a command.
#[unsafe(no_mangle)]
pub extern "C" fn run() -> bool {
    answer(|words, out| match parse(words)? {
        Command::Find(args) => solve::find(PAGE, &args, out).map(drop),
        Command::Count(args) => solve::count(PAGE, &args, out),
        Command::List { solve, limit } => solve::list(PAGE, &solve, limit, out).map(drop),
        Command::Match(args) => matching::run(PAGE, &args, out).map(drop),
        Command::Explain(args) => explain::run(PAGE, &args, out),
    })
}

/// Prints the table that a `find` would read and its target, or the choice that reading needs.
#[unsafe(no_mangle)]
pub extern "C" fn inspect() -> bool {
    answer(|words, out| {
        let Command::Find(args) = parse(words)? else {
            bail!("only `find` is inspected")
        };
        let table = solve::read(PAGE, &args, true)
            .and_then(|(lists, _)| inspect::table(&lists[0], args.equation.target.as_deref()));
        match &table {
            Ok(table) => write!(out, "{table}")?,
            Err(error) => write!(out, "{}", inspect::choice(error))?,
        }
        table.map(drop)
    })
}

/// Prints the exact sum of each text's numbers, a line for each.
#[unsafe(no_mangle)]
pub extern "C" fn sum() -> bool {
    answer(|texts, out| {
        texts.iter().try_for_each(|text| {
            let add = |sum: Number, word: &str| word.parse().map(|number: Number| &sum + &number);
            Ok(writeln!(
                out,
                "{}",
                text.split(' ').try_fold(Number::default(), add)?
            )?)
        })
    })
}

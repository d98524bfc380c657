//! Runs the examples in the README and the manual, and keeps the manual in step with the binary.

use std::{env, fs, os::unix::fs::symlink, path::Path, process::Command};
use tempfile::TempDir;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(Path::new(ROOT).join(path)).unwrap()
}

/// A directory that holds the bundled examples, and a shell in it that finds `threesum`.
struct Shell(TempDir);

impl Shell {
    fn new() -> Shell {
        let directory = TempDir::new().unwrap();
        symlink(
            Path::new(ROOT).join("examples"),
            directory.path().join("examples"),
        )
        .unwrap();
        Shell(directory)
    }

    /// Standard output and standard error together, as a terminal shows them.
    fn run(&self, script: &str) -> String {
        let binaries = Path::new(env!("CARGO_BIN_EXE_threesum")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
        let mut shell = Command::new("sh");
        shell
            .args(["-c", &format!("exec 2>&1\n{script}")])
            .env("PATH", path)
            .current_dir(&self.0);
        String::from_utf8(shell.output().unwrap().stdout).unwrap()
    }
}

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    page.split(&format!("```{language}\n"))
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap())
        .collect()
}

#[test]
fn console_examples_print_what_they_show() {
    let pages = fs::read_dir(Path::new(ROOT).join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for path in pages
        .filter(|path| path.extension() == Some("md".as_ref()))
        .chain(["README.md".into()])
    {
        let (page, shell) = (read(&path), Shell::new());
        for block in blocks(&page, "console") {
            for example in format!("\n{block}").trim_end().split("\n$ ").skip(1) {
                let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
                assert_eq!(
                    shell.run(command).trim_end(),
                    shown,
                    "{}: {command}",
                    path.display()
                );
                commands += 1;
            }
        }
    }
    assert!(commands >= 20, "only {commands} examples were found");
}

#[test]
fn the_slurm_array_adds_up_on_a_changed_input_and_past_64_bits() {
    let (page, shell) = (read("docs/shards.md"), Shell::new());
    let script = blocks(&page, "sh slurm")[0];
    for (input, k, digits) in [
        ("seq -20 20", 3, 3),
        ("seq -30 20", 3, 3),
        ("seq 1000 | sed 's/.*/-1 0 1/'", 9, 25),
    ] {
        let script = script.replace("-k 3", &format!("-k {k}"));
        let expected = shell.run(&format!(
            "{input} > numbers.txt; threesum count -k {k} numbers.txt"
        ));
        assert_eq!(expected.trim().len(), digits, "{expected}");
        for id in 1..=16 {
            assert!(
                shell.run(&script).contains("No such file"),
                "a shard is missing, so there must be no total"
            );
            shell.run(&format!(
                "SLURM_ARRAY_TASK_ID={id} SLURM_CPUS_PER_TASK=2\n{script}"
            ));
        }
        assert_eq!(shell.run(&script), expected);
    }
}

#[test]
fn the_picture_is_what_explain_draws() {
    assert!(Shell::new().run("threesum explain examples/numbers.txt") == read("docs/explain.svg"));
}

#[test]
fn every_flag_is_in_the_manual() {
    let manual = read("docs/command-line.md") + &read("docs/input.md") + &read("docs/matching.md");
    let help = Shell::new().run("for command in list match comparisons sweep tables generate tune explain; do threesum $command --help; done");
    let flags: Vec<&str> = help
        .split([' ', '\n', ';', ',', '\''])
        .filter(|word| word.starts_with("--"))
        .collect();
    assert!(flags.contains(&"--budget"), "{help}");
    let manual: Vec<&str> = manual
        .split(|c: char| !c.is_ascii_lowercase() && c != '-')
        .collect();
    assert_eq!(
        flags
            .into_iter()
            .filter(|flag| !manual.contains(flag))
            .collect::<Vec<_>>(),
        [""; 0]
    );
}

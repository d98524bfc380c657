//! The command line: output, exit status and messages.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use threesum::decision_tree::{DecisionTree, Form, Oracle, ProblemOracle, Terms, Tree};
use threesum::{Engine, InstructionSet};

struct Ran {
    status: i32,
    stdout: String,
    stderr: String,
}

fn start_with<'a>(arguments: impl Iterator<Item = &'a str>) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_threesum"));
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command.spawn().unwrap()
}

fn start(arguments: &str, stdin: &str) -> Child {
    let mut child = start_with(arguments.split_whitespace());
    // A refused command line ends before it reads.
    let _ = child.stdin.take().unwrap().write_all(stdin.as_bytes());
    child
}

fn run(arguments: &str, stdin: &str) -> Ran {
    let output = start(arguments, stdin).wait_with_output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran {
        status: output.status.code().unwrap(),
        stdout,
        stderr,
    }
}

#[track_caller]
fn stdout(arguments: &str, stdin: &str) -> String {
    let ran = run(arguments, stdin);
    assert_eq!(ran.status, 0, "{arguments}: {}", ran.stderr);
    ran.stdout
}

fn json(arguments: &str, stdin: &str) -> Value {
    serde_json::from_str(&stdout(arguments, stdin)).unwrap()
}

#[test]
fn worked_cases_on_every_engine() {
    for (values, options, expected) in [
        ("-1 0 1 2 -1 -4", "", 3),
        ("-1 0 1 2 -1 -4", "--unique", 2),
        ("-2 1", "", 0),
        ("-2 1", "--repeat", 1),
        ("-2 0 1 1 1 1 2", "", 7),
        ("9223372036854775807 9223372036854775807 2", "", 0),
        ("0.1 0.2 -0.3", "", 1),
        ("1 2 3 4 5", "--coefficients 1,1,-2", 4),
        ("1 2 4 6", "--coefficients -1,2,0.5 --target -1", 1),
        (
            "1000000000 1000000000 1000000000 1000000000",
            "-k 4 --target -294967296",
            0,
        ),
        ("10.00 20.00 30.02", "--target 60 --tolerance 0.02", 1),
        ("10.00 20.00 30.02", "--target 60 --tolerance 0.03%", 0),
        ("10.00 20.00 30.02", "--target 60 --tolerance 334ppm", 1),
        ("-1 2 1 -4", "--closest --target 1", 1),
        ("1 2 4 8", "--closest --target 12", 1),
        ("-2 0 1 3", "--max 1", 2),
        ("1 2 3 4 5", "-k any --target 5", 3),
        ("1 2 3 4 5", "-k 2..3 --target 9", 3),
        ("1 2 5", "-k any --repeat --target 10", 10),
        ("1 2 3 4 5", "-k ..2 --min 8", 2),
    ] {
        for engine in Engine::ALL {
            assert_eq!(
                stdout(&format!("count - --engine {engine} {options}"), values),
                format!("{expected}\n"),
                "{values} {options}"
            );
            let listed = run(&format!("list - --engine {engine} {options}"), values);
            assert_eq!(
                (listed.stdout.lines().count(), listed.status),
                (expected, i32::from(expected == 0))
            );
        }
    }
}

#[test]
fn solutions_are_in_term_order_and_exact() {
    assert_eq!(stdout("find -", "0.20 -0.30 0.10"), "-0.3 0.1 0.2\n");
    assert_eq!(stdout("find - --coefficients -1,2,-1", "9 1 5"), "1 5 9\n");
    let none = run("find -", "1 2 3");
    assert_eq!((none.status, &none.stdout[..]), (1, ""));
    assert_eq!(stdout("list - --limit 2", "0 0 0 0 0"), "0 0 0\n0 0 0\n");
    assert_eq!(stdout("list - --limit 0", "0 0 0"), "");
}

#[test]
fn json_leads_back_to_the_rows() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("b.txt").display().to_string();
    std::fs::write(&path, "\n7 -1/3\n").unwrap();
    let expected = json!({"values": ["1/3", "-1/3"], "positions": [3, 2], "files": ["<stdin>", path], "lines": [4, 2]});
    assert_eq!(
        json(&format!("find --json - {path}"), "# a\n5\n6\n1/3\n"),
        expected
    );
    assert_eq!(json("count --json -", "0 0 0 0"), json!({"count": "4"}));
    assert_eq!(run("find --json -", "1").stdout, "null\n");
}

#[test]
fn labels_stay_text() {
    let table = "id,amount\n\"a\"\"\u{1b}[0m\",1\n\"b\nc\u{9b}\",2\n007,-3\n";
    assert_eq!(
        stdout("find - --label id", table),
        "-3 1 2\t007\ta\"\\u{1b}[0m\tb\\nc\\u{9b}\n"
    );
    assert_eq!(
        json("find - --label id --json", table)["labels"],
        json!(["007", "a\"\u{1b}[0m", "b\nc\u{9b}"])
    );
    assert!(
        !stdout("find - --label id --json", table)
            .trim_end()
            .contains(char::is_control)
    );
}

#[test]
fn errors_exit_with_2_and_say_what_was_expected() {
    for (arguments, stdin, message) in [
        (
            "count -",
            "1 2\n3 oops",
            "<stdin>: line 2: `oops` is not a number",
        ),
        ("count no-such-file", "", "no-such-file: "),
        ("count - -", "", "only once"),
        ("count - -k 0", "1", "expected 1 to 12 terms"),
        ("count - -k 5..2", "1", "is empty"),
        ("count - -k some", "1", "A..B"),
        ("count - -k any --repeat", "1 -1", "one sign"),
        (
            "count - --quantity n",
            "a,n\n5,2\n7,-1",
            "line 3: `-1` is no quantity",
        ),
        (
            "count - --quantity n",
            "a,n\n5,2.5\n7,1",
            "line 2: `2.5` is no quantity",
        ),
        (
            "count - --quantity n",
            "a,n\n5,\n7,1",
            "line 2: the quantity is missing",
        ),
        ("count - --cells A1:B2", "1", "--cells is for workbooks"),
        ("count - --leaf-size 0", "1", "1 to 1024"),
        (
            "count - -k ..2 --coefficients 1,2",
            "1",
            "without coefficients",
        ),
        ("count - --min 2 --max 1", "1", "--min 2 is above --max 1"),
        ("count - --min 2 --tolerance 1", "1", "cannot be used with"),
        (
            "count - --closest --tolerance 1",
            "1",
            "cannot be used with",
        ),
        ("count - --max 2 --target 1", "1", "only beside --closest"),
        ("count - --targets -", "1", "only once"),
        (
            "count - --target 1,234",
            "1",
            "use --decimal-point or --decimal-comma",
        ),
        (
            "count - -k 4 --target 60 --engine quadratic --memory-limit 1",
            "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30",
            "the least that would do",
        ),
        (
            "count - --portable --instruction-set avx2",
            "1",
            "cannot be used with",
        ),
        (
            "count - -k 4 --coefficients 1,2",
            "1",
            "expected 4 coefficients",
        ),
        (
            "count - examples/numbers.txt -k 3",
            "1",
            "one for each of the 3 terms",
        ),
        ("count - --target 1,5", "1.5", "is not a number"),
        ("count - --tolerance -1", "1", "zero or more"),
        ("count - --shard 3/2", "1", "1 ≤ I ≤ N"),
        ("count - --threads 0", "1", "at least 1"),
        ("count - --box-size 9", "1", "no table for g = 9"),
        (
            "count - --engine quadratic --box-size 4",
            "1",
            "has no boxes",
        ),
        ("comparisons - -k 4", "1", "odd number of terms"),
        ("explain -", "0.5", "draws integers"),
    ] {
        let ran = run(arguments, stdin);
        assert!(
            ran.status == 2 && ran.stdout.is_empty() && ran.stderr.contains(message),
            "{arguments}: {}",
            ran.stderr
        );
    }
}

#[test]
fn list_ends_quietly_on_a_closed_pipe() {
    let mut child = start("list -", &"0 ".repeat(100_000));
    let first = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .next()
        .unwrap()
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (&first[..], output.status.code(), &output.stderr[..]),
        ("0 0 0", Some(0), &b""[..])
    );
}

#[test]
fn stats_go_to_standard_error() {
    let ran = run(
        "count - --stats --box-size 3 --segment-size 2",
        &stdout("generate planted -n 300", ""),
    );
    assert_eq!(ran.stdout, "1\n");
    for line in [
        "engine: gold-sharir",
        "pairs per box: 5\n",
        "probes per visit: 5.",
    ] {
        assert!(ran.stderr.contains(line), "{}", ran.stderr);
    }
}

#[test]
fn generate_follows_its_seed() {
    let [first, again, other] =
        [1, 1, 2].map(|seed| stdout(&format!("generate dense -n 50 --seed {seed}"), ""));
    assert!(first == again && first != other && first.lines().count() == 50);
}

#[test]
fn tables_report_the_whole_box_orders() {
    let tables = json("tables --json", "");
    for (g, contours, certificates) in [(2, 6, 2), (3, 20, 36), (4, 70, 6660)] {
        let table = tables
            .as_array()
            .unwrap()
            .iter()
            .find(|table| table["g"] == g && table["s"] == g * g)
            .unwrap();
        assert!(
            table["contours"] == contours
                && table["certificates"] == certificates
                && table["bytes"].as_u64() > Some(0)
        );
    }
}

#[test]
fn comparisons_add_up() {
    /// Counts the tests that it answers, apart from the tree's own counters.
    struct Witness(ProblemOracle, u64, u64);

    impl Oracle for Witness {
        fn terms(&self) -> Terms {
            self.0.terms()
        }

        fn sign(&mut self, form: &Form) -> std::cmp::Ordering {
            *if form.has_target {
                &mut self.2
            } else {
                &mut self.1
            } += 1;
            self.0.sign(form)
        }
    }

    let report = json(
        "comparisons - --tree gold-sharir --seed 5 --json",
        &stdout("generate no-solution -n 100", ""),
    );
    let problem = threesum::Problem::new(threesum::generate::Kind::NoSolution.values(100, 0));
    let mut witness = Witness(ProblemOracle::new(&problem).unwrap(), 0, 0);
    DecisionTree::new(Tree::GoldSharir)
        .seed(5)
        .run(&mut witness)
        .unwrap();
    let count = |phase: &str| report["comparisons"][phase].as_u64().unwrap();
    assert_eq!(
        [
            count("sort_input") + count("sort_differences"),
            count("search"),
            count("total")
        ],
        [witness.1, witness.2, witness.1 + witness.2]
    );
    assert!(
        report["found"] == false
            && report["g"] == 10
            && report["max_terms"] == 4
            && report["differences"].as_u64() >= Some(450)
    );
}

#[test]
fn sweep_writes_a_row_and_a_curve_for_each_tree() {
    let plot = tempfile::NamedTempFile::new().unwrap();
    let csv = stdout(
        &format!("sweep --from 16 --to 64 --svg {}", plot.path().display()),
        "",
    );
    let svg = std::fs::read_to_string(plot).unwrap();
    for tree in ["quadratic", "gronlund-pettie", "gold-sharir"] {
        assert_eq!(csv.lines().filter(|row| row.starts_with(tree)).count(), 3);
        assert!(svg.contains(tree));
    }
}

#[test]
fn tune_ends_with_flags_that_work() {
    let report = stdout("tune -n 200", "");
    let flags = report
        .lines()
        .find_map(|line| line.strip_prefix("flags: "))
        .unwrap();
    assert_eq!(stdout(&format!("count - {flags}"), "1 2 -3"), "1\n");
    assert!(report.lines().last().unwrap().contains("--features cli,g"));
}

#[test]
fn tune_says_how_sure_it_is() {
    let (_file, path) = file("");
    let report = json(
        &format!("tune -n 300 --rounds 3 --instruction-set portable --json --svg {path}"),
        "",
    );
    assert_eq!(report["instruction_set"], "portable");
    let runs = report["runs"].as_array().unwrap();
    assert_eq!(runs.len(), 5 * threesum::tables::compiled().len());
    let seconds = |run: &Value| run["seconds"].as_f64().unwrap();
    let least = runs.iter().map(seconds).fold(f64::MAX, f64::min);
    for run in runs {
        assert!(run["spread"].as_f64() >= Some(0.0) && run["rounds"].as_u64() >= Some(2));
        assert!(
            seconds(run) > 1.05 * least || run["is_among_fastest"] == true,
            "{run}"
        );
        assert!(
            seconds(run) <= 2.0 * least || run["is_among_fastest"] == false,
            "{run}"
        );
    }
    assert!(std::fs::read_to_string(path).unwrap().contains("s = 2"));
}

fn estimated_seconds(command: &str, values: &str) -> f64 {
    json(&format!("{command} --estimate --json -"), values)["core_seconds"]
        .as_f64()
        .unwrap()
}

#[test]
fn an_estimate_solves_nothing_and_knows_of_shards() {
    let values = &stdout("generate wide -n 300000", "");
    let seconds = |command: &str| estimated_seconds(command, values);
    let whole = json("count -k 6 --estimate --json -", values);
    assert!(
        whole["core_seconds"].as_f64() > Some(30.0 * 86_400.0)
            && whole["in_reach"] == false
            && whole["bytes"].as_u64() > Some(0)
    );
    assert!((6.0..10.0).contains(&(seconds("count -k 4") / seconds("count -k 4 --shard 2/8"))));
    assert!(
        seconds("find -k 4") < seconds("list -k 4") && seconds("find --closest --target 1") > 0.1
    );
}

#[test]
fn an_estimate_is_for_the_work_that_the_question_needs() {
    // Sums of 96 of these amounts are far too many to count, but a search soon has one.
    let amounts = String::from_iter((1..=1000_u64).map(|n| format!("{}\n", n.pow(5) % 9_999_991)));
    assert!(estimated_seconds("find -k any --target 900000000", &amounts) < 1.0);

    // No solution is written in less than ten nanoseconds.
    let dense = &stdout("generate dense -n 3000", "");
    let solutions: f64 = stdout("count -", dense).trim().parse().unwrap();
    assert!(estimated_seconds("list", dense) > 1e-8 * solutions);

    // A count up to a bound follows that bound, and does not cross all the sums below it.
    let wide = &stdout("generate wide -n 30000", "");
    let [exact, bounded] = ["", " --max 0"]
        .map(|bound| estimated_seconds(&format!("count --engine gold-sharir{bound}"), wide));
    assert!((1.0..3.0).contains(&(bounded / exact)), "{exact} {bounded}");
}

#[test]
fn a_shard_names_itself() {
    assert_eq!(
        json("count --json --shard 2/3 -", "1 2 3"),
        json!({"count": "0", "shard": "2/3"})
    );
}

#[test]
fn progress_goes_to_a_log() {
    let mut child = start(
        "count -k 4 --progress -",
        &stdout("generate wide -n 300000", ""),
    );
    let mut line = String::new();
    BufReader::new(child.stderr.take().unwrap())
        .read_line(&mut line)
        .unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(
        line.starts_with("progress: ") && line.ends_with(" left\n"),
        "{line}"
    );
}

#[test]
fn explain_draws_every_table() {
    for table in threesum::tables::compiled() {
        let svg = stdout(
            &format!(
                "explain - --box-size {} --segment-size {}",
                table.box_size(),
                table.segment_size()
            ),
            "-9 -4 0 1 2 8 20",
        );
        assert!(
            svg.starts_with("<svg") && svg.contains("needs a sum of -1."),
            "{svg}"
        );
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(stdout(&format!("completions {shell}"), "").contains("segment-size"));
    }
}

#[test]
fn an_instruction_set_is_used_or_refused() {
    for set in &InstructionSet::ALL[1..] {
        let ran = run(
            &format!("count - --stats --instruction-set {set}"),
            "1 2 -3",
        );
        let expected = match set.is_available() {
            true => (0, format!("instruction set: {set}\n")),
            false => (2, format!("lacks the instruction set {set}")),
        };
        assert!(
            ran.status == expected.0 && ran.stderr.contains(&expected.1),
            "{}",
            ran.stderr
        );
    }
}

#[test]
fn any_number_of_terms() {
    let hundred: String = (1..=100).map(|value| format!("{value} ")).collect();
    assert_eq!(
        stdout("count - -k any --target 2525", &hundred),
        "1731024005948725016633786324\n"
    );
    assert_eq!(
        stdout("find - -k any --target 297", &hundred),
        "98 99 100\n"
    );
    assert_eq!(
        stdout("list - -k any --target 6 --unique", "1 2 3 6 3")
            .lines()
            .map(str::len)
            .collect::<Vec<_>>(),
        [1, 3, 5]
    );
    assert_eq!(
        stdout(
            "find - -k any --target 4 --label id",
            "id,v\na,1\nb,9\nc,3\n"
        ),
        "1 3\ta\tc\n"
    );
}

#[test]
fn the_closest_sum_is_told() {
    let ran = run("find - --closest --target 12", "1 2 4 8");
    assert_eq!(
        (&ran.stdout[..], &ran.stderr[..]),
        (
            "1 2 8\n",
            "note: the closest sum is 11, at a distance of 1\n"
        )
    );
    assert_eq!(
        stdout(
            "find - --closest --target 50 --max 50 -k any",
            "30 21 19 40"
        ),
        "19 30\n"
    );
    assert_eq!(run("find - --closest --min 99", "1 2 4 8").status, 1);
}

#[test]
fn targets_that_cannot_be_read_are_an_error_in_every_number_style() {
    for values in ["1 2 3", "1.5 2.5 3"] {
        let ran = run("count - --targets examples", values);
        assert_eq!(ran.status, 2, "{}", ran.stderr);
        assert!(ran.stderr.starts_with("error: examples"), "{}", ran.stderr);
    }
}

#[test]
fn targets_are_answered_in_their_order() {
    let mut targets = tempfile::NamedTempFile::new().unwrap();
    targets.write_all(b"5\n$100.00\n3\n5\n").unwrap();
    let ask = |command: &str, values| {
        run(
            &format!("{command} - -k 2 --targets {}", targets.path().display()),
            values,
        )
    };
    assert_eq!(ask("count", "1 2 3 4").stdout, "5\t2\n100\t0\n3\t1\n5\t2\n");
    assert_eq!(ask("find", "1 2 3").stdout, "5\t2 3\n3\t1 2\n5\t2 3\n");
    assert_eq!(ask("list --limit 2", "1 2 3").stdout, "5\t2 3\n3\t1 2\n");
    assert_eq!(
        ask("count --json", "1 2").stdout.lines().nth(2),
        Some(r#"{"target":"3","count":"1"}"#)
    );
    assert_eq!(
        [
            ask("find", "7 8").status,
            ask("list", "7 8").status,
            ask("count", "7 8").status
        ],
        [1, 1, 0]
    );
}

#[test]
fn numbers_on_the_command_line_follow_the_file() {
    let (points, commas) = (
        "\"$1,000.00\"\n\"$2.50\"\n\"(7.50)\"\n",
        "1.000,00 €\n2,50 €\n-7,50 €\n",
    );
    for (values, target) in [
        (points, "$1,002.50"),
        (points, "1002.5"),
        (commas, "1.002,50€"),
        (commas, "1002.50"),
        (points, "(5)"),
        (commas, "5,00-"),
        (points, "5DR"),
    ] {
        assert_eq!(
            stdout(&format!("count - -k 2 --target {target}"), values),
            "1\n",
            "{target}"
        );
    }
    assert_eq!(stdout("count - -k 1 --target 1,000", points), "1\n");
    assert_eq!(stdout("count - -k 1 --target 1.000", commas), "1\n");
    assert_eq!(
        stdout("count - --coefficients 1,5;0,5 --target 0", commas),
        "1\n"
    );
}

#[test]
fn a_column_for_each_term_and_warnings_that_name_flags() {
    let rows = "2\n1 10 100\n2 20 200\n";
    assert!(
        run("count -", rows)
            .stderr
            .contains("--skip-lines 1 skips it, and --column")
    );
    assert_eq!(
        stdout("find - --column 1 --column 2 --column 3 --target 121", rows),
        "1 20 100\n"
    );
    let ledger = "what,amount,side\nOpening balance,5,C\nrent,3,D\npay,3,C\n";
    let warnings = run("count -", ledger).stderr;
    assert!(
        warnings.contains("--skip-totals") && warnings.contains("--sign-column"),
        "{warnings}"
    );
    assert_eq!(
        stdout("list - -k any --skip-totals --sign-column side", ledger),
        "-3 3\n"
    );
}

#[test]
fn no_solution_gets_a_note_only_where_one_applies() {
    let floats = "0.1000000000000000056 0.2000000000000000111 -0.2999999999999999889";
    for (arguments, values, note) in [
        ("count -", floats, Some("--tolerance or --closest")),
        ("find - --target 3", "1 2 4 8", Some("-k any")),
        ("count - --tolerance 1e-30", floats, None),
        ("count -", "1 2 4 8", None),
        ("count - --target 7", "1 2 4 8", None),
        ("list - --target 3 -k 3", "1 2 4 8", None),
    ] {
        let told = run(arguments, values).stderr;
        assert!(
            note.map_or(told.is_empty(), |note| told.contains(note)
                && told.lines().count() == 1),
            "{arguments}: {told}"
        );
    }
}

/// A file with this text, and its path.
fn file(text: &str) -> (tempfile::NamedTempFile, String) {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(text.as_bytes()).unwrap();
    let path = file.path().display().to_string();
    (file, path)
}

#[test]
fn quantities_are_never_written_out() {
    let stock = "part,length,left\nshort,3,1000000000000000\nlong,7,2\ngone,1,0\n";
    let flags = "- --column length --quantity left -k any";
    assert_eq!(
        stdout(&format!("find {flags} --target 20 --label part"), stock),
        "3 3 7 7\tshort\tshort\tlong\tlong\n"
    );
    assert_eq!(stdout(&format!("count {flags} --target 21"), stock), "1\n");
    assert_eq!(
        stdout(&format!("count {flags} --target 2999999999999999"), stock),
        "1\n"
    );
}

#[test]
fn column_flags_reach_the_targets_where_they_fit() {
    let values = "id,amount,a=b\n7,10,1\n8,20,2\n";
    for (targets, flags, expected) in [
        ("cheque,amount\n1001,30\n", "--column amount", "30\t1\n"),
        (
            "cheque,credit\n1001,30\n",
            "--column amount=credit",
            "30\t1\n",
        ),
        (
            "payer,paid\nx,30\n",
            "--column amount --label id",
            "30\t1\n",
        ),
        (
            "30 31\n32 33\n",
            "--column 2",
            "30\t1\n31\t0\n32\t0\n33\t0\n",
        ),
        ("3\n", "--column a=b", "3\t1\n"),
    ] {
        let (_file, path) = file(targets);
        assert_eq!(
            stdout(&format!("count -k 2 - --targets {path} {flags}"), values),
            expected,
            "{flags}"
        );
    }
    let (_file, path) = file("payer,paid\nx,30\n");
    let ran = run(
        &format!("count - --targets {path} --column amount=credit"),
        values,
    );
    assert!(
        ran.status == 2 && ran.stderr.contains("no column `credit`"),
        "{}",
        ran.stderr
    );
}

#[test]
fn find_names_match_when_it_uses_a_value_twice() {
    for (targets, notes) in [("3 5 4", 1), ("3 7", 0)] {
        let (_file, path) = file(targets);
        let ran = run(&format!("find -k 2 - --targets {path}"), "1 2 3 4");
        assert_eq!(ran.stderr.matches("threesum match").count(), notes);
    }
}

#[test]
fn match_reports_every_row_and_keeps_formulas_out_of_spreadsheets() {
    let values = "ref,who,when,amount\n=1+1,Ann,13/01/2026,-5\n@x, ANN ,14/01/2026,15\nlate,Ann,01/03/2026,10\nlost,,14/01/2026,10\n";
    let (_file, path) = file("ref,payer,when,amount\np,ann,2026-01-20,10\nq,ann,,10\n");
    let command =
        format!("match - {path} --label ref --group-by who=payer --date when --days 0..30");
    let ran = run(&format!("{command} --json"), values);
    assert_eq!(
        serde_json::from_str::<Value>(&ran.stdout).unwrap(),
        json!({
            "matches": [{"values": [1, 2], "targets": [1], "difference": "0", "ambiguous": false}],
            "unused_values": [3, 4],
            "unmatched_targets": [2],
            "proven_best": true,
        })
    );
    assert!(
        ran.stderr.contains("line 5: rows without") && ran.stderr.contains("line 3: rows without"),
        "{}",
        ran.stderr
    );
    let table = stdout(&format!("{command} --csv"), values);
    assert_eq!(table.lines().count(), 7);
    assert!(
        table.contains("1,value,2,-5,'=1+1,") && table.contains(",15,'@x,"),
        "{table}"
    );
    let ran = run(&command, "ref,who,when,amount\na,Ann,02/01/2026,10\n");
    assert!(
        ran.status == 2 && ran.stderr.contains("--day-first"),
        "{}",
        ran.stderr
    );
    assert_eq!(
        run(
            &format!("{command} --day-first"),
            "ref,who,when,amount\na,Ann,02/01/2026,10\n"
        )
        .status,
        0
    );
    assert_eq!(
        run(
            &format!("{command} --month-first"),
            "ref,who,when,amount\na,Ann,02/01/2026,10\n"
        )
        .status,
        1
    );
}

/// The values of each match, and standard error.
fn matched(options: &str, values: &str, targets: Option<&str>) -> (Value, String) {
    let targets = targets.map(file);
    let path = targets.as_ref().map_or("", |(_, path)| path);
    let ran = run(&format!("match --json {options} - {path}"), values);
    let printed: Value = serde_json::from_str(&ran.stdout).expect(&ran.stderr);
    let matches = printed["matches"].as_array().unwrap();
    assert!(
        matches
            .iter()
            .all(|found| found["chance"].is_number() == options.contains("--likely"))
    );
    assert_eq!(ran.status, i32::from(matches.is_empty()));
    (
        matches
            .iter()
            .map(|found| found["values"].clone())
            .collect(),
        ran.stderr,
    )
}

#[test]
fn small_matches_in_either_mode() {
    let invoices = "invoice,amount\nINV-1,500\nINV-2,500\n";
    let dated = "date,amount\n2026-03-02,100\n2026-03-09,100\n2026-03-12,100\n";
    let ninth = "date,amount\n2026-03-09,100\n";
    let one_list = "invoice,memo,amount\n7,,500\n8,,500\n,for no. 8,-500\n";
    let customers = "customer,amount\n101.0,75.25\n";
    for mode in ["", "--likely"] {
        for (options, values, targets, expected, said) in [
            (
                "--reference invoice=memo",
                invoices,
                Some("memo,amount\npaying inv-2,500\n"),
                json!([[2]]),
                "",
            ),
            (
                "--reference invoice=memo",
                invoices,
                Some("memo,amount\nINV-22,500\n"),
                json!([[1]]),
                "",
            ),
            (
                "--reference invoice=memo",
                one_list,
                None,
                json!([[2, 3]]),
                "",
            ),
            (
                "--opposite",
                "120.50 80",
                Some("-200.50"),
                json!([[1, 2]]),
                "",
            ),
            (
                "",
                "120.50 80",
                Some("-200.50"),
                json!([]),
                "try --opposite",
            ),
            (
                "",
                "12.5 -80.1 7.3",
                Some("-12.5 80.1 -7.3"),
                json!([]),
                "try --opposite",
            ),
            (
                "--opposite",
                "120.50 80",
                Some("200.50"),
                json!([]),
                "without --opposite",
            ),
            (
                "",
                "120 -120 75 -50 -25 33.10 0 0",
                None,
                json!([[1, 2], [3, 4, 5]]),
                "3 values left",
            ),
            ("--date date --days 7", dated, Some(ninth), json!([[2]]), ""),
            (
                "--date date --days 0..7",
                dated,
                Some(ninth),
                json!([[1]]),
                "",
            ),
            (
                "--group-by customer",
                customers,
                Some("customer,amount\n101,75.25\n"),
                json!([[1]]),
                "",
            ),
            (
                "--group-by customer",
                customers,
                Some("customer,amount\nC101,75.25\n"),
                json!([]),
                "share no group",
            ),
        ] {
            let (found, stderr) = matched(&format!("{mode} {options}"), values, targets);
            assert_eq!(found, expected, "{mode} {options} on {values}");
            assert!(
                stderr.contains(said) && stderr.contains("--") == said.contains("--"),
                "{stderr}"
            );
        }
    }
    assert_eq!(
        matched("--likely", "0.00 17.35 0.00", Some("17.35 0.00")).0,
        json!([[2]])
    );
    let (_, stderr) = matched("", "1 2 3 4 5 6 7 8 9 10 11 12", Some("9 14 20"));
    assert!(
        stderr.contains("warning: 3 of the matches") && stderr.contains("--likely"),
        "{stderr}"
    );
}

#[test]
fn the_other_file_shows_where_a_year_stands() {
    let known = "date,amount\n2026-03-02,5\n2026-03-25,5\n";
    let lone = |date: &str| format!("date,amount\n{date},5\n");
    let options = "--date date --days 0";
    assert_eq!(
        matched(options, known, Some(&lone("25/03/26"))).0,
        json!([[2]])
    );
    assert_eq!(
        matched(options, &lone("25/03/26"), Some(known)).0,
        json!([[1]])
    );
    let (_file, path) = file(known);
    // The first has its year first, and the second is near in neither order.
    for date in ["26/03/25", "20/03/22"] {
        let ran = run(&format!("match {options} {path} -"), &lone(date));
        assert!(
            ran.stderr.contains("use --day-first or --year-first"),
            "{}",
            ran.stderr
        );
    }
    assert_eq!(
        matched(
            &format!("{options} --year-first"),
            known,
            Some(&lone("26/03/25"))
        )
        .0,
        json!([[2]])
    );
}

#[test]
fn match_doubts_floats_and_currencies() {
    for (values, targets, said) in [
        ("28.729999999999997 43.69", "72.42", "try --tolerance"),
        ("$100.00", "€100.00", "the currency is €"),
        ("EUR100.00", "€100.00", ""),
    ] {
        let (_, stderr) = matched("", values, Some(targets));
        assert!(
            stderr.contains(said) && stderr.lines().count() == 1 + usize::from(!said.is_empty()),
            "{stderr}"
        );
    }
}

#[test]
fn a_spreadsheet_gets_its_own_style_and_no_formula() {
    let (_file, path) = file("name;amount\np;3\n");
    let table =
        |flag: &str, values: &str| stdout(&format!("match {flag} --label name - {path}"), values);
    let german = table(
        "--spreadsheet",
        "name;amount\nKäse;1.001,50\nb,=1;-998,5\nc;1/3\n",
    );
    assert!(
        german.starts_with("\u{feff}match;side;") && german.contains("\r\n1;value;2;1001,5;Käse;"),
        "{german}"
    );
    assert!(
        german.contains("\n\"1\";\"value\";\"3\";\"-998,5\";\"b,=1\";")
            && german.contains(";'1/3;"),
        "{german}"
    );
    let values = "name,amount\n\"a;=1+1\",1.5\n\"x;@y;z\",1.5\n\"p;=q\",7\n";
    let english = table("--csv", values);
    assert!(
        english.contains("\n\"1\",\"value\",\"2\",\"1.5\",\"a;=1+1\",")
            && english.contains("\"x;'@y;z\"")
            && english.contains(",7,\"p;'=q\","),
        "{english}"
    );
    assert_eq!(
        table("--spreadsheet", values),
        format!("\u{feff}{}", english.replace('\n', "\r\n"))
    );
}

#[test]
fn a_number_may_keep_the_quotes_of_its_shell() {
    assert_eq!(
        stdout("count -k 2 --target '$1,665.64' -", "1600.04 65.6"),
        "1\n"
    );
}

#[test]
fn a_name_from_the_library_in_a_file_is_shown_as_it_stands() {
    let ran = run("count -", "1\nReader::column\n");
    assert!(
        ran.stderr.contains("`Reader::column` is not a number"),
        "{}",
        ran.stderr
    );
}

#[test]
fn match_says_why_rows_are_left_over() {
    for (options, values, targets, said) in [
        (
            "--likely --reference bill=memo",
            "bill,amount\nB-1,500.10\nB-2,480.10\n",
            "memo,amount\nB-1 less 20,480.10\n",
            "the first is 480.1 (line 2)",
        ),
        (
            "--group-by name",
            "name,amount\nElm School Ltd,5\nOak,7\n",
            "name,amount\n\"Elm School, Ltd\",5\noak,7\n",
            "only <stdin> has `Elm School Ltd`; only",
        ),
        (
            "--date date --days 5",
            "date,amount\n25-11-15,5\n26-01-15,7\n",
            "date,amount\n2025-11-15,5\n2026-01-15,7\n",
            "too far apart for any match: 2015-01-26 to",
        ),
        (
            "--date date --days 5",
            "date,amount\n2026-01-14,5\n",
            "date,amount\n14.01.2569,5\n",
            "too far apart",
        ),
    ] {
        let (_, stderr) = matched(options, values, Some(targets));
        assert!(stderr.contains(said), "{stderr}");
    }
}

#[test]
fn a_match_says_that_a_memo_named_it() {
    let (_file, path) = file("memo,amount\nfor b-1,500.10\nthanks,480.15\n");
    let (command, values) = (
        format!("match --likely --reference bill=memo - {path}"),
        "bill,amount\nB-1,500.10\nB-2,480.15\n",
    );
    let matches = &json(&format!("{command} --json"), values)["matches"];
    assert_eq!([&matches[0]["named"], &matches[1]["named"]], [true, false]);
    assert_eq!(stdout(&command, values).matches(", named\n").count(), 1);
}

#[test]
fn a_spreadsheet_keeps_labels_that_look_like_numbers() {
    for (label, cell) in [
        ("00123", r#""=""00123""""#),
        ("12E3", r#""=""12E3""""#),
        ("1-2", r#""=""1-2""""#),
        ("12345678901234567890", r#""=""12345678901234567890""""#),
        ("1042", "1042"),
    ] {
        let values = &format!("id,amount\n{label},5\nb,-5\n");
        let line = |flag: &str| {
            stdout(
                &format!("match {flag} --column amount --label id -"),
                values,
            )
        };
        assert!(
            line("--spreadsheet").contains(&format!(",5,{cell},")),
            "{}",
            line("--spreadsheet")
        );
        assert!(line("--csv").contains(&format!(",5,{label},")));
    }
}

#[test]
fn further_columns_keep_to_their_rows() {
    assert_eq!(
        stdout(
            "count -k 2 --column 1 --target 50 --also 2=4 -",
            "10,1\n20,2\n30,4\n40,3\n"
        ),
        "1\n"
    );
    assert_eq!(stdout("count --modulus 7 -", "1 2 3 4 5 6"), "2\n");
    let table =
        "bill;net;tax\na;10,00;1,90\nb;;5,00\nc;20,00;1,40\nd;20,00;3,80\nTotal;50,00;12,10\n";
    let command = "list -k any --column net --label bill --target 30 --also tax=5,70 -";
    assert_eq!(stdout(command, table), "10 20\ta\td\n");
    let ran = run(command, &table.replace("1,40", ""));
    assert!(
        ran.status == 2 && ran.stderr.contains("line 4: column `tax` has no value"),
        "{}",
        ran.stderr
    );
}

#[test]
fn targets_can_be_read_by_their_own_flags_and_rows_keep_their_own_columns() {
    let (_file, path) = file("title\nwhen;memo;in;out\n03/04/2026;=1+1;;-5,50\n");
    let command = format!(
        "match --date date=when --days 0 --day-first --column amount --spreadsheet --all-columns - {path}"
    );
    let own = "--skip-lines 1 --column in --minus-column out --month-first";
    let mut command = start_with(command.split(' ').chain(["--read-targets", own]));
    command
        .stdin
        .take()
        .unwrap()
        .write_all(b"bill,date,amount\n007,04/03/2026,5.50\n")
        .unwrap();
    let printed = String::from_utf8(command.wait_with_output().unwrap().stdout).unwrap();
    let lines = Vec::from_iter(printed.lines());
    assert!(lines[0].ends_with(
        ",value bill,value date,value amount,target when,target memo,target in,target out"
    ));
    assert_eq!(
        lines[1],
        "1,target,3,5.5,,,03/04/2026,0,no,,,,03/04/2026,'=1+1,,\"-5,50\""
    );
    assert_eq!(
        lines[2],
        r#"1,value,2,5.5,,,04/03/2026,0,no,"=""007""",04/03/2026,5.50,,,,"#
    );
}

//! Runs every `console` block in the manual, and holds that no test syntax shows there.
//!
//! A block reads like a terminal: `$ xmlgram …` and then what that prints. A line `...` stands for any
//! lines that are left out, and `$ echo $?` shows the exit code. `XMLGRAM_UPDATE=1` rewrites outputs.

#![cfg(feature = "cli")]

use std::{
    env, fs,
    io::{self, Read},
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use pretty_assertions::StrComparison;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const LEFT_OUT: &str = "...";

fn pages() -> Vec<PathBuf> {
    let entries = [".", "docs"].map(|it| fs::read_dir(Path::new(ROOT).join(it)).unwrap());
    let paths = entries.into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|it| it == "md")).collect()
}

/// A command in a `console` block.
struct Shown<'p> {
    command: &'p str,
    /// The lines under it, as a slice of the page.
    output: &'p str,
}

fn commands(page: &str) -> impl Iterator<Item = Shown<'_>> {
    let blocks = page.split("\n```").filter_map(|block| block.strip_prefix("console"));
    blocks.flat_map(|block| block.split("\n$ ").skip(1)).map(|text| {
        let (command, rest) = text.split_at(text.find('\n').unwrap_or(text.len()));
        Shown { command, output: rest.trim_end() }
    })
}

/// The exit code, and both output streams as a terminal would mix them.
fn run(command: &str) -> (i32, String) {
    let words = shlex::split(command).expect("the quotes are paired");
    assert_eq!(words[0], "xmlgram", "{command}");
    let (mut reader, writer) = io::pipe().unwrap();
    let mut child = Command::new(env!("CARGO_BIN_EXE_xmlgram"))
        .args(&words[1..])
        .current_dir(ROOT)
        .stdin(Stdio::null())
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    let mut output = String::new();
    reader.read_to_string(&mut output).unwrap();
    (child.wait().unwrap().code().expect("no signal ends it"), output)
}

fn lines(output: &str) -> Vec<&str> {
    output.trim_matches('\n').lines().map(str::trim_end).collect()
}

fn agrees(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [LEFT_OUT, rest @ ..] => (1..=printed.len()).any(|count| agrees(rest, &printed[count..])),
        [first, rest @ ..] => printed.first() == Some(first) && agrees(rest, &printed[1..]),
    }
}

/// What to show in place of `shown`. An output that was cut short is cut at the same length.
fn rewritten(shown: &[&str], printed: &[&str]) -> String {
    let kept = match shown {
        [start @ .., LEFT_OUT] if start.len() < printed.len() => {
            [&printed[..start.len()], &[LEFT_OUT]].concat()
        }
        _ => printed.to_vec(),
    };
    kept.iter().map(|line| format!("\n{line}")).collect()
}

#[test]
fn commands_in_the_manual_give_the_outputs_shown() {
    let (mut count, mut faults) = (0, String::new());
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let (mut code, mut changes) = (0, Vec::new());
        for Shown { command, output } in commands(&page) {
            let printed;
            (code, printed) =
                if command == "echo $?" { (0, code.to_string()) } else { run(command) };
            count += 1;
            let (shown, printed) = (lines(output), lines(&printed));
            if !agrees(&shown, &printed) {
                let start = output.as_ptr().addr() - page.as_ptr().addr();
                changes.push((start..start + output.len(), rewritten(&shown, &printed)));
                let (shown, printed) = (shown.join("\n"), printed.join("\n"));
                let difference = StrComparison::new(&shown, &printed);
                faults += &format!("{}: {command}\n{difference}\n", path.display());
            }
        }
        if env::var_os("XMLGRAM_UPDATE").is_some() && !changes.is_empty() {
            let mut page = page.clone();
            changes.into_iter().rev().for_each(|(range, text)| page.replace_range(range, &text));
            fs::write(&path, page).unwrap();
        }
    }
    assert!(count > 20, "only {count} commands were found");
    assert!(faults.is_empty(), "{faults}`XMLGRAM_UPDATE=1` puts in what was printed");
}

/// Rustdoc hides a line that starts with `# `, but a reader of the page itself would see it.
#[test]
fn no_rust_example_has_a_hidden_line() {
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let examples = page.split("\n```").filter(|block| block.starts_with("rust"));
        for line in examples.flat_map(str::lines) {
            assert!(!line.trim_start().starts_with("# "), "{}: {line}", path.display());
        }
    }
}

#[test]
fn only_an_ellipsis_may_stand_for_other_lines() {
    assert!(agrees(&["a", "...", "d"], &["a", "b", "c", "d"]));
    assert!(!agrees(&["a", "..."], &["a"]));
    assert!(!agrees(&["a", "...", "c"], &["a", "b", "c", "d"]));
    assert!(!agrees(&["a"], &["a", "b"]));
}

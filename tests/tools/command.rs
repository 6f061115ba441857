//! `xmlgram tree`, `completions` and `man`.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::common::{self, Run};

const SAMPLES: [(&str, &[&str]); 4] = [
    ("document.xml", &[]),
    ("subset.dtd", &[]),
    ("entity.ent", &["--as", "extParsedEnt"]),
    ("broken.xml", &["--tolerant"]),
];

fn samples() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/tools/samples")
}

fn tree(args: &[&str], input: &str) -> Run {
    common::xmlgram_in(&samples(), &[&["tree"], args].concat(), input.as_bytes())
}

fn tree_json(file: &str, args: &[&str], input: &str) -> Value {
    serde_json::from_str(&tree(&[&[file, "--format", "json"], args].concat(), input).stdout)
        .unwrap()
}

#[test]
fn the_json_follows_its_schema() {
    let schema = serde_json::from_str(include_str!("../../docs/tree.schema.json")).unwrap();
    let (mut compiler, mut schemas) = (boon::Compiler::new(), boon::Schemas::new());
    compiler.add_resource("urn:tree", schema).unwrap();
    let index = compiler.compile("urn:tree", &mut schemas).unwrap();
    for (file, args) in SAMPLES {
        let mut tree = tree_json(file, args, "");
        schemas.validate(&tree, index).unwrap_or_else(|error| panic!("{file}: {error:#}"));
        tree["nodes"][0]["undocumented"] = json!(1);
        assert!(schemas.validate(&tree, index).is_err());
    }
}

/// Whether `new` has all that `old` has. Objects may gain keys.
fn keeps(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| keeps(old, new)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| keeps(old, new))
        }
        _ => old == new,
    }
}

/// The stored files are what users' programs were written against. They are never regenerated.
#[test]
fn version_1_is_still_written() {
    for (file, args) in SAMPLES {
        let stored = fs::read_to_string(samples().join(format!("{file}.v1.json"))).unwrap();
        let now = tree_json(file, args, "");
        assert!(keeps(&serde_json::from_str(&stored).unwrap(), &now), "{file}: {now}");
    }
}

#[test]
fn serialize_gives_what_the_command_does() {
    let text = include_str!("samples/document.xml");
    let (document, printed) = (xmlgram::parse(text).unwrap(), tree_json("-", &[], text));
    assert_eq!(serde_json::to_value(&document).unwrap(), printed);
    assert_eq!(serde_json::to_value(document.syntax()).unwrap()["nodes"], printed["nodes"]);
}

#[test]
fn productions_are_named_by_edition() {
    let name = |edition| {
        let tree = tree_json("-", &["--as", "extParsedEnt", "--edition", edition], "x");
        tree["nodes"][0]["production"].clone()
    };
    assert_eq!([name("5"), name("1997")], ["extParsedEnt", "ExtParsedEnt"]);
}

#[test]
fn the_exit_code_is_the_verdict_and_a_broken_tree_must_be_asked_for() {
    let outcome = |args: &[&str]| {
        let run = tree(args, "<a/>");
        (run.code, !run.stdout.is_empty(), !run.stderr.is_empty())
    };
    assert_eq!(outcome(&["-"]), (0, true, false));
    assert_eq!(outcome(&["broken.xml"]), (1, false, true));
    assert_eq!(outcome(&["broken.xml", "--tolerant"]), (1, true, true));
    assert_eq!(outcome(&["-", "--format", "yaml"]), (2, false, true));
    assert_eq!(outcome(&["-", "--valid"]), (3, true, true));
    assert_eq!(outcome(&["missing.xml", "--tolerant"]), (4, false, true));
}

#[test]
fn no_control_character_is_printed_raw() {
    let data = "\x1B[2J\t\r\u{7F}\u{9B}\u{202E}";
    let text = format!("<a>{data}</a>");
    for format in ["text", "json"] {
        let out = tree(&["-", "--tolerant", "--format", format], &text).stdout;
        assert!(
            out.contains("[2J") && out.chars().all(|c| c == '\n' || (' '..='~').contains(&c)),
            "{out}"
        );
    }
    let tree = tree_json("-", &["--tolerant"], &text);
    assert!(tree["nodes"].as_array().unwrap().iter().any(|node| node["text"] == data));
}

#[test]
fn the_output_grows_as_the_input_does() {
    for format in ["text", "json"] {
        let size = |depth| {
            let run =
                tree(&["-", "--format", format], &("<a>".repeat(depth) + &"</a>".repeat(depth)));
            assert_eq!(run.code, 0);
            run.stdout.len()
        };
        assert!(size(10_000) < 12 * size(1_000));
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let commands: [&[&str]; 5] = [
        &["tree", "-"],
        &["tree", "-", "--format", "json"],
        &["canon", "-"],
        &["completions", "zsh"],
        &["man"],
    ];
    for args in commands {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(env!("CARGO_BIN_EXE_xmlgram"));
        let command =
            command.args(args).stdin(Stdio::piped()).stdout(writer).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        // The last two end without reading it.
        child.stdin.take().unwrap().write_all(b"<a/>").ok();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()), "{args:?}");
    }
}

#[test]
fn a_closed_pipe_does_not_change_the_exit_code() {
    let folder = common::folder(&[("invalid.xml", "<a/>"), ("broken.xml", "<a>")]);
    for (command, code) in [
        ("canon --valid invalid.xml", 3),
        ("canon broken.xml", 1),
        ("tree --valid invalid.xml", 3),
        ("check --format json broken.xml", 1),
        ("trace broken.xml", 1),
        ("trace missing.xml", 4),
        ("conform broken.xml", 4),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut run = Command::new(env!("CARGO_BIN_EXE_xmlgram"));
        run.args(command.split(' ')).current_dir(folder.path());
        let status = run.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert_eq!(status.code(), Some(code), "{command}");
    }
}

#[test]
fn completions_and_manual_pages_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            common::xmlgram(&["completions", shell]).stdout.contains("no-namespaces"),
            "{shell}"
        );
    }
    assert!(common::xmlgram(&["man"]).stdout.contains(".TH xmlgram 1"));
    assert!(common::xmlgram(&["man", "check"]).stdout.contains(r"\-\-valid"));
    assert_eq!(common::xmlgram(&["man", "nothing"]).code, 2);

    let folder = tempfile::TempDir::new().unwrap();
    assert_eq!(common::xmlgram_in(folder.path(), &["man", "-o", "man1"], b"").code, 0);
    assert!(folder.path().join("man1/xmlgram-tree.1").exists());
}

/// clap lets the comment on a group of options replace the description of its subcommand.
#[test]
fn each_subcommand_describes_itself_as_the_list_does() {
    let help = common::xmlgram(&["-h"]).stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let listed: Vec<_> = listed
        .take_while(|line| !line.starts_with("  help"))
        .filter_map(|line| line.strip_prefix("  ")?.split_once(' '))
        .filter(|(name, _)| !name.is_empty())
        .collect();
    assert_eq!(listed.len(), 14);
    for (name, description) in listed {
        let own = common::xmlgram(&[name, "-h"]).stdout;
        assert!(own.starts_with(description.trim()), "{own}");
    }
}

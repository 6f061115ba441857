//! What reaches the terminal from the command line.

use pretty_assertions::assert_eq;

use crate::{
    common::{folder, xmlgram_in},
    reports, run,
};

const HOSTILE: &str = "x\x1B]0;t\x07\u{9B}2J\u{202E}\r\x7F\t\nforged";

#[test]
#[cfg(unix)]
fn no_control_character_of_an_argument_or_a_file_name_is_raw() {
    let broken = format!("in/{HOSTILE}.xml");
    let folder = folder(&[(&*broken, "<a>&&"), ("a.xml", "<a/>")]);
    let commands = "@ | --@ | check --@ | check --format @ a.xml | check --edition @ a.xml \
        | check --encoding @ a.xml | check --jobs @ a.xml | check --root @ a.xml \
        | check --dtd @ a.xml | check --valid --catalog @ a.xml | check @ | check in \
        | check --max-errors 1 in | check --format short in @ | check --format json in @ \
        | canon @ | canon in/@.xml | tree @ | tree --tolerant in/@.xml \
        | tree --tolerant --format json in/@.xml | trace @ | trace in/@.xml \
        | trace --text @ | trace --text a --production @ | explain @ | grammar --edition @ \
        | generate @ | conform @ | conform in/@.xml | explore @ -o a.html \
        | explore a.xml -o @/a.html | site a.xml/@ | completions @ | help @";
    for command in commands.split('|') {
        let args: Vec<_> = command.split_whitespace().map(|it| it.replace('@', HOSTILE)).collect();
        let args: Vec<_> = args.iter().map(String::as_str).collect();
        let ran = xmlgram_in(folder.path(), &args, b"");
        let said = ran.stdout + &ran.stderr;
        let is_raw = |c: char| (c.is_control() && c != '\n') || c == '\u{202E}';
        assert!(ran.code != 0 && !said.is_empty(), "{command}: {said:?}");
        assert!(!said.contains(is_raw) && !said.contains("\nforged"), "{command}: {said:?}");
    }
    let json = xmlgram_in(folder.path(), &["check", "--format", "json", "in"], b"");
    assert_eq!(reports(&json)[0]["file"], broken);
}

#[test]
fn an_option_of_xmllint_gets_its_own_tip() {
    for (args, tip) in [
        ("check --noout a.xml", "never prints the document"),
        ("--noout a.xml", "never prints the document"),
        ("check -noout a.xml", "never prints the document"),
        ("check --dtdvalid=a.dtd a.xml", "use `--dtd FILE`"),
        ("canon a.xml --oldxml10", "use `--edition 4`"),
        ("check --vaild a.xml", "'--valid'"),
    ] {
        let ran = run(&[("a.xml", "<a/>")], args);
        assert!(ran.code == 2 && ran.stderr.contains(tip), "{ran:?}");
        assert!(!ran.stderr.contains("--root"), "{ran:?}");
    }
}

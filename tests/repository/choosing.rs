//! Which of a folder's files are checked.

use std::path::Path;

use pretty_assertions::assert_eq;
use tempfile::TempDir;

use crate::{archives::packed, common::folder, run, run_in, utf16, verdicts};

fn repository() -> TempDir {
    let (root, declared) = (b"<a/>".to_vec(), "<?xml version='1.0'?><a/>");
    let mut files = [".hidden/a.xml", "a.xml", "build/a.xml", "docs/a.dita", "docs/old/a.SVG"]
        .map(|name| (name, root.clone()))
        .to_vec();
    files.extend([
        (".gitignore", b"build/\n*.tmp.svg\n".to_vec()),
        ("a.tmp.svg", root.clone()),
        ("a.conf", declared.into()),
        ("a.dtd", b"<!ELEMENT a EMPTY>".to_vec()),
        ("a.svgz", packed("<a/>")),
        ("a.tar.gz", packed("no XML")),
        ("a.txt", root.clone()),
        ("binary.plist", b"bplist00".to_vec()),
        ("go.mod", b"module a".to_vec()),
        ("node_modules/a.xml", root.clone()),
        ("text.plist", root),
        ("wide", utf16(declared)),
    ]);
    folder(&files)
}

fn chosen(folder: impl AsRef<Path>, args: &str) -> String {
    verdicts(folder, args).join(" ").replace(" well-formed", "").replace("./", "")
}

#[test]
fn all_takes_every_kind_of_xml_but_nothing_hidden_or_ignored() {
    let repository = repository();
    let all = "a.conf a.dtd a.svgz a.xml docs/a.dita docs/old/a.SVG text.plist wide";
    assert_eq!(chosen(&repository, "check --all ."), all);
    assert_eq!(chosen(&repository, "check"), all);
    assert_eq!(chosen(&repository, "check --all build .hidden"), "build/a.xml .hidden/a.xml");
}

#[test]
fn in_a_git_repository_the_rules_above_the_folder_count_too() {
    let repository = folder(&[
        (".git/info/exclude", "b.xml"),
        (".gitignore", "c.xml\n[broken"),
        ("in/a.xml", "<a/>"),
        ("in/b.xml", "<a/>"),
        ("in/c.xml", "<a/>"),
    ]);
    assert_eq!(chosen(repository.path().join("in"), "check"), "a.xml");
}

#[test]
fn a_plain_folder_means_its_xml_files_and_says_what_it_left_out() {
    let repository = repository();
    assert_eq!(
        chosen(&repository, "check ."),
        ".hidden/a.xml a.xml build/a.xml node_modules/a.xml"
    );
    assert_eq!(
        run_in(&repository, "check .").stderr,
        "7 other XML files were left out; --all takes every kind\n4 files: 4 well-formed\n"
    );
    assert_eq!(run_in(&repository, "check . --format short").stderr, "");
    let none = run_in(&repository, "check docs");
    assert!(none.code == 4 && none.stderr.contains("2 other XML files were left out"), "{none:?}");
}

#[test]
fn globs_take_more_or_fewer() {
    let repository = repository();
    for (args, files) in [
        ("docs --include *.dita", "docs/a.dita"),
        ("docs --include old", "docs/old/a.SVG"),
        ("docs --include *.{dita,SVG} --exclude a.dita", "docs/old/a.SVG"),
        ("--all docs --exclude docs/old", "docs/a.dita"),
        ("--all docs --exclude old/**", "docs/a.dita"),
        ("--exclude ./a.* --exclude *t* --include a.txt", "docs/old/a.SVG wide"),
        ("a.xml --exclude a.xml", "a.xml"),
    ] {
        assert_eq!(chosen(&repository, &format!("check {args}")), files, "{args}");
    }
    assert_eq!(run(&[("a.xml", "<a/>")], "check --exclude [a").code, 2);
}

#[test]
#[cfg(unix)]
fn links_out_of_the_folder_are_followed_only_to_plain_xml_files() {
    let top = folder(&[("secret", "<a/>"), ("in/a.xml", "<a/>")]);
    let link = |to, name| std::os::unix::fs::symlink(to, top.path().join(name)).unwrap();
    link("../secret", "in/out.xml");
    link("../secret", "in/out.txt");
    link("a.xml", "in/near.svg");
    assert_eq!(chosen(&top, "check in --include *.txt"), "in/a.xml in/out.xml");
    assert_eq!(chosen(&top, "check --all in --include *.txt"), "in/a.xml in/near.svg");

    link("/dev/null", "in/.gitignore");
    let endless = run_in(&top, "check");
    assert!(endless.code == 4 && endless.stderr.contains("not a regular file"), "{endless:?}");
}

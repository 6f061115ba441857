//! `xmlgram.toml`

use pretty_assertions::assert_eq;
use tempfile::TempDir;

use crate::{
    common::{folder, xmlgram},
    run, run_in, verdicts,
};

fn project(config: &str) -> TempDir {
    folder(&[
        ("xmlgram.toml", config),
        ("dtd/a.dtd", "<!ELEMENT a EMPTY>"),
        ("docs/a.xml", "<?xml version='1.7'?><a/>"),
        ("docs/old/b.xml", "<b/>"),
        ("parts/one.xml", "<a/><a/>"),
    ])
}

#[test]
fn it_is_found_upward_and_its_paths_start_at_its_own_folder() {
    let project =
        project("exclude = 'docs/old'\n[[overrides]]\nfiles = 'docs/*'\ndtd = 'dtd/a.dtd'");
    let docs = project.path().join("docs");
    assert_eq!(verdicts(&docs, "check"), ["./a.xml valid"]);
    assert_eq!(verdicts(&docs, "check old"), ["old/b.xml invalid"]);
    assert_eq!(verdicts(&docs, "check --no-config a.xml"), ["a.xml well-formed"]);

    let elsewhere = folder(&[("xmlgram.toml", "broken")]);
    let named = format!("check --config {0}/../xmlgram.toml {0}", docs.display());
    assert_eq!(verdicts(&elsewhere, &named), [format!("{}/a.xml valid", docs.display())]);
}

#[test]
fn a_later_override_wins() {
    let project = project(
        "version = 1\ndtd = 'dtd/a.dtd'\nexclude = ['*.dtd']\n\
         [[overrides]]\nfiles = ['*.xml']\nvalid = false\n\
         [[overrides]]\nfiles = ['a.xml']\nvalid = true\n\
         [[overrides]]\nfiles = ['parts']\nas = 'extParsedEnt'",
    );
    assert_eq!(
        verdicts(&project, "check"),
        ["./docs/a.xml valid", "./docs/old/b.xml well-formed", "./parts/one.xml well-formed"]
    );
}

#[test]
fn the_command_line_wins() {
    for (config, options, code) in [
        ("deny = 'warnings'", "", 5),
        ("deny = 'warnings'", " --allow unknown-version", 0),
        ("allow = ['unknown-version']", " --deny warnings", 5),
        ("valid = true", "", 3),
        ("valid = true", " --valid-if-dtd", 0),
        ("valid = false", " --dtd dtd/a.dtd --deny warnings", 5),
        ("valid-if-dtd = true", " --valid", 3),
        ("edition = 4", "", 1),
        ("edition = '4'", " --edition 1.1", 0),
        ("as = 'extSubset'", " --as document", 0),
    ] {
        let ran = run_in(project(config), &format!("check docs/a.xml{options}"));
        assert_eq!(ran.code, code, "{config}{options}: {ran:?}");
    }
    let project = project("format = 'json'\nall = true\nquiet = true\nexclude = '*.xml'");
    assert!(run_in(&project, "check dtd").stdout.starts_with(r#"{"file":"dtd/a.dtd""#));
    let ran = run_in(&project, "check docs --include a.xml --format human");
    assert_eq!((ran.code, &*ran.stdout, &*ran.stderr), (0, "", ""));
}

#[test]
fn a_mistake_is_named_with_its_line() {
    for (config, said) in [
        ("\nexclued = []", ":2: unknown key `exclued`; did you mean `exclude`?"),
        ("valid_if_dtd = true", "did you mean `valid-if-dtd`?"),
        ("[[override]]", "did you mean `overrides`?"),
        ("[[overrides]]\nfile = 'a'", ":2: unknown key `file`; did you mean `files`?"),
        ("[[overrides]]\nvalid = true", "an override needs `files`"),
        ("valid = 'yes'", "expected `true` or `false`"),
        ("valid = true\nvalid-if-dtd = true", "contradicts"),
        ("format = 'xml'", "expected one of `human`, `short`"),
        ("allow = ['syntax']", "only warnings can be allowed"),
        ("include = ['[a']", "unclosed character class"),
        ("version = 2\nnew-key = 1", "reads only `version = 1`"),
        ("\n\nvalid = = true", "xmlgram.toml:3: "),
        ("\"\\u001B[2J\" = 1", "`␛[2J`"),
    ] {
        let ran = run_in(project(config), "check docs");
        assert!(ran.code == 2 && ran.stderr.contains(said), "{config}: {ran:?}");
    }
}

#[test]
fn catalogs_and_what_they_prefer() {
    let files = |config| {
        [
            ("xmlgram.toml", config),
            ("catalog.xml", "<catalog><public publicId='-//A//EN' uri='mapped.dtd'/></catalog>"),
            ("mapped.dtd", "<!ELEMENT a EMPTY>"),
            ("a.dtd", "<!ELEMENT a (b)>"),
            ("a.xml", "<!DOCTYPE a PUBLIC '-//A//EN' 'a.dtd'><a/>"),
        ]
    };
    for (config, args, code) in [
        ("valid = true\ncatalog = 'catalog.xml'", "check", 0),
        ("catalog = ['catalog.xml']\ncatalog-prefer = 'system'", "check --valid", 3),
        (
            "catalog = 'catalog.xml'\ncatalog-prefer = 'system'",
            "check --valid --catalog-prefer public",
            0,
        ),
        ("", "canon --valid --catalog catalog.xml", 0),
        ("", "canon --valid --catalog catalog.xml --catalog-prefer system", 3),
    ] {
        assert_eq!(run(&files(config), &format!("{args} a.xml")).code, code, "{config}: {args}");
    }
}

#[test]
fn our_own_repository_is_clean() {
    let ours = xmlgram(&["check"]);
    assert!(ours.code == 0 && ours.stderr.lines().count() == 1, "{ours:?}");
    assert_eq!(xmlgram(&["check", "--no-config", "examples"]).code, 1);
}

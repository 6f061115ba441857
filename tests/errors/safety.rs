//! Which files are opened, and which never are.

use pretty_assertions::assert_eq;
use xmlgram::{Processor, Verdict};

use crate::{
    common::{codes, folder, validating, xmlgram_in},
    run,
};

fn including(system_id: &str) -> String {
    format!("<!DOCTYPE a [<!ELEMENT a ANY><!ENTITY e SYSTEM '{system_id}'>]><a>&e;</a>")
}

#[test]
fn no_other_file_is_read_unless_that_is_asked() {
    let files = [("a.xml", &*including("other")), ("other", "secret")];
    assert_eq!(run(&files, "canon a.xml").stdout, "<a></a>");
    assert_eq!(run(&files, "canon --external a.xml").stdout, "<a>secret</a>");
    let folder = folder(&files);
    assert_eq!(Processor::new().parse(folder.path().join("a.xml")).unwrap().root().text(), "");

    let files = [("a.xml", "<!DOCTYPE a SYSTEM 'a.dtd'><a/>"), ("a.dtd", "broken")];
    assert_eq!(
        [run(&files, "check a.xml").code, run(&files, "check --external a.xml").code],
        [0, 1]
    );
}

#[test]
fn addresses_on_a_network_are_refused() {
    for id in [
        "http://host.example/e",
        "HTTPS://host.example/e",
        "file://host.example/e",
        r"\\host.example\e",
    ] {
        let report = validating().check(including(id));
        assert_eq!((report.verdict(), codes(&report)), (Verdict::Unchecked, vec!["unreadable"]));
        assert!(report.diagnostics()[0].message().contains("nothing is fetched from a network"));
    }
}

#[test]
fn system_identifiers_are_read_as_people_write_them() {
    let folder = folder(&[("my dir/café 100%.txt", "found")]);
    let absolute = format!("file://{}/my%20dir/caf%C3%A9%20100%25.txt", folder.path().display());
    for id in [
        "my dir/café 100%.txt",
        r"my dir\café 100%.txt",
        "file:my%20dir/café 100%25.txt",
        "file://./my dir/café 100%.txt",
        &absolute,
        &absolute.replace("//", if cfg!(unix) { "///" } else { "//" }),
    ] {
        let source = xmlgram::Source::from(including(id)).named(folder.path().join("a.xml"));
        assert_eq!(validating().parse(source).unwrap().root().text(), "found");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_in_another_letter_case_is_named_but_not_read() {
    let files = [("a.xml", &*including("part.xml")), ("Part.XML", "text")];
    let ran = run(&files, "check --external a.xml");
    assert_eq!(ran.code, 4);
    assert!(ran.stderr.contains("but there is `Part.XML`"), "{}", ran.stderr);
    assert!(!run(&files, "check --external --root . a.xml").stderr.contains("Part.XML"));
}

#[test]
fn the_dtd_option_replaces_or_supplies_the_external_subset() {
    for (document, code) in
        [("<a/>", 0), ("<!DOCTYPE a SYSTEM 'absent.dtd'><a/>", 0), ("<a>x</a>", 3)]
    {
        let files = [("a.xml", document), ("given.dtd", "<!ELEMENT a EMPTY>")];
        assert_eq!(run(&files, "check --dtd given.dtd a.xml").code, code, "{document}");
    }
}

#[test]
fn a_folder_means_its_xml_files_in_any_letter_case() {
    let files = [("d/a.xml", "<a/>"), ("d/in/B.XML", "<b/>"), ("d/notes.txt", "<")];
    assert_eq!(run(&files, "check d").stderr, "2 files: 2 well-formed\n");
}

#[cfg(unix)]
#[test]
fn devices_pipes_and_folders_are_refused() {
    let folder = folder(&[("folder/file", "")]);
    let made = std::process::Command::new("mkfifo").arg(folder.path().join("pipe")).status();
    assert!(made.unwrap().success());
    for id in ["/dev/null", "pipe", "folder"] {
        let ran =
            xmlgram_in(folder.path(), &["check", "--external", "-"], including(id).as_bytes());
        assert_eq!(ran.code, 4);
        assert!(ran.stderr.contains("is not a regular file"), "{}", ran.stderr);
    }
}

#[cfg(unix)]
#[test]
fn the_root_confines_paths_links_and_rewritten_identifiers() {
    let catalog = "<catalog><rewriteSystem systemIdStartString='http://dtd.example/' rewritePrefix='root/'/></catalog>";
    let folder = folder(&[("root/in", "in"), ("root2/out", "secret"), ("catalog", catalog)]);
    std::os::unix::fs::symlink("../root2", folder.path().join("root/link")).unwrap();
    let canon = |id| {
        let args = ["canon", "--external", "--root", "root", "--catalog", "catalog", "-"];
        xmlgram_in(folder.path(), &args, including(id).as_bytes())
    };
    for inside in ["root/in", "http://dtd.example/in"] {
        assert_eq!(canon(inside).stdout, "<a>in</a>");
    }
    let rewritten = ["http://dtd.example/../root2/out", "http://dtd.example/%2E%2E/root2/out"];
    for outside in ["root2/out", "root/../root2/out", "root/link/out"].into_iter().chain(rewritten)
    {
        let ran = canon(outside);
        assert_eq!((ran.code, &*ran.stdout), (4, ""));
        assert!(ran.stderr.contains("outside the root") && !ran.stderr.contains("secret"));
    }
}

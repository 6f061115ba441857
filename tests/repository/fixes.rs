//! `--fix` and `--diff`, and fixes in each format.

use std::{fs, path::Path};

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::{
    archives::packed,
    common::{folder, xmlgram_in},
    reports, run, run_in, utf16,
};

const BROKEN: &str = "<a>fish & chips</a>\n";
const MENDED: &str = "<a>fish &amp; chips</a>\n";

fn read(folder: impl AsRef<Path>, name: &str) -> String {
    fs::read_to_string(folder.as_ref().join(name)).unwrap()
}

#[test]
fn it_writes_the_fixes_and_reports_what_is_left() {
    let folder = folder(&[("a.xml", BROKEN), ("b.xml", "<a>& <p:b/></a>"), ("c.xml", "<a/>")]);
    assert!(run_in(&folder, "check").stderr.contains("\n2 can be fixed with --fix\n"));
    let ran = run_in(&folder, "check --fix");
    assert_eq!(
        (read(&folder, "a.xml"), read(&folder, "b.xml")),
        (MENDED.into(), "<a>&amp; <p:b/></a>".into())
    );
    assert!(ran.code == 1 && ran.stderr.contains("b.xml:1:11"), "{ran:?}");
    assert!(
        ran.stderr
            .ends_with("made 2 fixes in 2 files\n3 files: 2 well-formed, 1 not well-formed\n")
    );
}

#[test]
fn it_fixes_more_than_is_shown() {
    let text = format!("<a>{}</a>", "x & y\n".repeat(25_000));
    let folder = folder(&[("a.xml", &text)]);
    assert_eq!(run_in(&folder, "check --fix --max-errors 1 a.xml ./a.xml").code, 0);
    assert!(read(&folder, "a.xml") == text.replace('&', "&amp;"));
}

#[test]
fn a_guess_is_made_only_on_request() {
    let folder = folder(&[("a.xml", "<a>&qout;</a>")]);
    let ran = run_in(&folder, "check --fix");
    assert!(ran.code == 1 && ran.stderr.contains("1 can be fixed with --fix --unsafe-fixes"));
    assert_eq!(run_in(&folder, "check --unsafe-fixes").code, 2);
    assert_eq!(run_in(&folder, "check --fix --unsafe-fixes").code, 0);
    assert_eq!(read(&folder, "a.xml"), "<a>&quot;</a>");
}

#[test]
fn every_other_byte_stays_in_any_encoding() {
    let declared = |name: &str, before: &[u8], amp: &str, after: &[u8]| {
        let start = format!("<?xml version='1.0' encoding='{name}'?>\r\n<a>");
        [start.as_bytes(), before, amp.as_bytes(), after, b"\r</a>\n"].concat()
    };
    let files = |amp: &str| {
        let text = format!("<a>\r\n😀é{amp}é\r</a>");
        let declared_wide = format!("\u{FEFF}<?xml version='1.0' encoding='UCS-4'?>{text}");
        [
            format!("\u{FEFF}{text}").into_bytes(),
            utf16(&text),
            declared_wide.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
            declared("UTF-8", b"\xE9 \xF0\x9F\x98", amp, b"\xFF"),
            declared("ISO-8859-1", b"\xE9\x80", amp, b"\xE9"),
            // Shift_JIS has two spellings of this character, and an encoder would write the other.
            declared("Shift_JIS", b"\x87\x90", amp, b"\x87\x90"),
            declared("ISO-2022-JP", b"\x1B$B$\"\x1B(B", amp, b"\x1B$B$\"\x1B(B"),
        ]
    };
    for (broken, mended) in files(" & ").into_iter().zip(files(" &amp; ")) {
        let folder = folder(&[("a.xml", broken)]);
        let ran = run_in(&folder, "check --fix");
        assert_eq!(fs::read(folder.path().join("a.xml")).unwrap(), mended, "{ran:?}");
    }
}

#[test]
fn it_writes_no_file_that_a_document_only_refers_to_and_no_archive() {
    let document = "<!DOCTYPE a [<!ENTITY e SYSTEM 'e.ent'>]><a>&e;</a>";
    let files = [("a.xml", document.into()), ("e.ent", BROKEN.into()), ("b.gz", packed(BROKEN))];
    let folder = folder(&files);
    let ran = run_in(&folder, "check --fix --external . b.gz");
    assert!(ran.code == 1 && ran.stderr.contains("b.gz is not fixed: it is compressed"), "{ran:?}");
    for (name, bytes) in &files {
        assert_eq!(&fs::read(folder.path().join(name)).unwrap(), bytes);
    }
    assert_eq!(run_in(&folder, "check --fix --external a.xml e.ent").code, 0);
}

#[test]
fn a_diff_writes_nothing() {
    let text = "<a>\n1\n2\n3\n4\r\n& </a>";
    let hunk = "@@ -3,4 +3,4 @@\n 2\n 3\n 4\r\n-& </a>\n\\ No newline at end of file\n\
                +&amp; </a>\n\\ No newline at end of file\n";
    let folder = folder(&[("a.xml", text)]);
    for args in ["check --diff", "check --diff --fix a.xml"] {
        let ran = run_in(&folder, args);
        assert_eq!((ran.code, ran.stdout), (1, format!("--- a.xml\n+++ a.xml\n{hunk}")));
        assert!(ran.stderr.starts_with("would make 1 fix in 1 file\n"), "{}", ran.stderr);
    }
    assert_eq!(read(&folder, "a.xml"), text);
    let piped = |option| xmlgram_in(folder.path(), &["check", option, "-"], text.as_bytes());
    assert!(piped("--diff").stdout.ends_with(hunk));
    assert_eq!(piped("--fix").code, 2);
    let wide = run(&[("a b.xml", utf16(BROKEN))], "check --diff").stdout;
    assert_eq!(wide, format!("--- a b.xml\t\n+++ a b.xml\t\n@@ -1,1 +1,1 @@\n-{BROKEN}+{MENDED}"));
}

#[test]
fn json_and_sarif_carry_the_same_edits() {
    let files = [("a.xml", "<a>\né & </a>")];
    let fix = &reports(&run(&files, "check --format json a.xml"))[0]["diagnostics"][0]["fix"];
    assert_eq!(fix["safe"], true);
    assert_eq!(fix["edits"], json!([{ "file": "a.xml", "start": 7, "end": 8, "text": "&amp;" }]));

    let log: Value = serde_json::from_str(&run(&files, "check --format sarif").stdout).unwrap();
    assert_eq!(
        log["runs"][0]["results"][0]["fixes"][0]["artifactChanges"][0]["replacements"],
        json!([{
            "deletedRegion": { "startLine": 2, "startColumn": 3, "endLine": 2, "endColumn": 4 },
            "insertedContent": { "text": "&amp;" },
        }])
    );
}

#[cfg(unix)]
mod files {
    use std::{
        os::unix::fs::{PermissionsExt, symlink},
        process::{Command, Output},
    };

    use pretty_assertions::assert_eq;

    use super::*;

    fn mode(path: &Path) -> u32 {
        fs::metadata(path).unwrap().permissions().mode() & 0o7777
    }

    #[test]
    fn permissions_and_links_stay() {
        let top = folder(&[("a.xml", BROKEN), ("in/b.xml", "<a/>")]);
        let (file, link) = (top.path().join("a.xml"), top.path().join("in/link.xml"));
        fs::set_permissions(&file, PermissionsExt::from_mode(0o754)).unwrap();
        symlink("../a.xml", &link).unwrap();
        assert!(run_in(&top, "check --fix in").stderr.contains("leads out of the folder"));
        assert_eq!(read(&top, "a.xml"), BROKEN);

        assert_eq!(run_in(&top, "check --fix in/link.xml").code, 0);
        assert_eq!((&*read(&top, "a.xml"), mode(&file), link.is_symlink()), (MENDED, 0o754, true));
    }

    #[test]
    fn a_read_only_file_is_left_and_the_others_are_fixed() {
        let folder = folder(&[("a.xml", BROKEN), ("b.xml", BROKEN)]);
        fs::set_permissions(folder.path().join("a.xml"), PermissionsExt::from_mode(0o444)).unwrap();
        let ran = run_in(&folder, "check --fix");
        assert!(ran.code == 4 && ran.stderr.contains("a.xml is left as it was: it is read-only"));
        assert_eq!([read(&folder, "a.xml"), read(&folder, "b.xml")], [BROKEN, MENDED]);
    }

    /// Fixes a file of 100 kB in a process that may write only a few. The write then fails as on a
    /// full disk, and the system kills the process for it unless `before` prevents that.
    fn with_little_room(before: &str) -> (Output, Vec<u64>) {
        let text = format!("<a>& {}</a>", "x".repeat(100_000));
        let folder = folder(&[("a.xml", &text)]);
        let script = format!("{before} ulimit -c 0; ulimit -f 8; exec \"$0\" check --fix a.xml");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_xmlgram")]).current_dir(&folder);
        let output = shell.output().unwrap();
        assert!(read(&folder, "a.xml") == text);
        let others =
            fs::read_dir(&folder).unwrap().flatten().filter(|it| it.file_name() != "a.xml");
        (output, others.map(|other| other.metadata().unwrap().len()).collect())
    }

    #[test]
    fn a_full_disk_loses_nothing_and_leaves_no_copy() {
        let (output, copies) = with_little_room("trap '' XFSZ;");
        assert_eq!((output.status.code(), copies), (Some(4), Vec::new()));
    }

    #[test]
    fn being_killed_in_the_middle_of_writing_loses_nothing() {
        let (output, copies) = with_little_room("");
        assert!(output.status.code().is_none() && matches!(copies[..], [1..100_000]), "{output:?}");
    }
}

//! `.gz` and `.svgz` files.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use pretty_assertions::assert_eq;

use crate::run;

pub(crate) fn packed(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_command_reads_them() {
    let two_members = [packed("<a>one"), packed("</a>")].concat();
    let files = [("a.xml.gz", two_members), ("a.SVGZ", packed("<a>one</a>"))];
    for (name, _) in &files {
        assert_eq!(run(&files, &format!("canon {name}")).stdout, "<a>one</a>");
        for command in ["check", "tree", "trace", "explore -o a.html"] {
            assert_eq!(run(&files, &format!("{command} {name}")).code, 0, "{command} {name}");
        }
    }
}

#[test]
fn the_name_inside_gives_the_kind_and_the_folder_gives_the_base() {
    let files = [
        ("in/a.xml.gz", packed("<!DOCTYPE a SYSTEM 'a.dtd'>\n<a>text</a>")),
        ("in/a.dtd", b"<!ELEMENT a EMPTY>".to_vec()),
        ("b.dtd.gz", packed("<!ELEMENT a EMPTY>")),
        ("b.ent.gz", packed("<!ELEMENT a EMPTY>")),
        ("unpacked.svgz", b"<svg/>".to_vec()),
    ];
    let invalid = run(&files, "check --valid --format short in/a.xml.gz");
    assert!(invalid.stdout.starts_with("in/a.xml.gz:2:4: error[element-valid]"), "{invalid:?}");
    assert_eq!(run(&files, "check b.dtd.gz b.ent.gz unpacked.svgz").code, 0);
}

#[test]
fn a_damaged_one_gets_no_verdict() {
    let sound = packed("<a>some text</a>");
    let mut wrong_sum = sound.clone();
    wrong_sum[sound.len() - 8] ^= 1;
    for bytes in [&sound[..sound.len() - 4], &sound[..15], &wrong_sum, b"no archive at all", b""] {
        for command in ["check", "canon", "tree", "trace", "explore -o a.html"] {
            let ran = run(&[("a.gz", bytes)], &format!("{command} a.gz"));
            assert!(ran.code == 4 && ran.stderr.contains("gzip data is damaged"), "{ran:?}");
        }
    }
}

#[test]
fn unpacking_counts_against_the_limits() {
    let files = [("a.xml.gz", packed(&format!("<a>{}</a>", " ".repeat(200_000))))];
    for command in ["check", "canon", "tree", "explore -o a.html"] {
        let with = |more| run(&files, &format!("{command} a.xml.gz --max-expansion 1000{more}"));
        let refused = with("");
        assert!(refused.code == 4 && refused.stderr.contains("--max-amplification"), "{refused:?}");
        assert_eq!(with(" --max-amplification 2000").code, 0);
    }
}

#[test]
fn entities_do_not_multiply_what_unpacking_has_multiplied() {
    let (entity, references) = ("x".repeat(1_000), "&e;".repeat(1_000));
    let text =
        format!("<!DOCTYPE a [<!ENTITY e '{entity}'>]><a>{}{references}</a>", " ".repeat(20_000));
    let files = [("a.xml.gz", packed(&text)), ("a.xml", text.into_bytes())];
    assert_eq!(run(&files, "check --max-expansion 50000 a.xml").code, 0);
    for command in ["check", "canon"] {
        let refused = run(&files, &format!("{command} --max-expansion 50000 a.xml.gz"));
        assert!(refused.code == 4 && refused.stderr.contains("expansion-limit"), "{refused:?}");
    }
}

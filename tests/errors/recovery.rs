//! Independent errors are all found, and none causes another.

use pretty_assertions::assert_eq;
use xmlgram::{Processor, Report};

use crate::{common::codes, report, run};

fn lines(report: &Report) -> Vec<u64> {
    report.diagnostics().iter().map(|diagnostic| diagnostic.location().line()).collect()
}

/// Mistakes that leave the rest of a document readable.
const MISTAKES: [&str; 23] = [
    "<p>Tom & Jerry</p>",
    "<p>1 < 2</p>",
    "<p>1 < 2 > 0</p>",
    "<p>a&nbsp;b</p>",
    "<p>&#xD83D;&#xDE00;</p>",
    "<p>\x1B</p>",
    "<p>]]></p>",
    "<!-- a -- b -->",
    "<p a=1>x</p>",
    "<p a=“1”/>",
    "<p a='1' a='2'/>",
    "<p a='1'b='2'/>",
    "<p a>x</p>",
    "<p a=\"1>x</p>",
    "<p a=\"x<y\">x</p>",
    "<p a=\"?x&y=1\">x</p>",
    "<p><b>x</p>",
    "<p><b><i>x</b></i></p>",
    "<title>x</titel>",
    "<name>x</other>",
    "<p>x</p",
    "<1p>x</1p>",
    "<?xml version='1.0'?>",
];

#[test]
fn five_unrelated_errors_give_exactly_five() {
    // The count is prime, so every stride picks five different ones, and every pair meets.
    for stride in 1..MISTAKES.len() {
        for first in 0..MISTAKES.len() {
            let mistake = |nth| MISTAKES[(first + nth * stride) % MISTAKES.len()];
            let body: String =
                (0..5).map(|nth| format!("{}\n<ok a=\"1\">x</ok>\n", mistake(nth))).collect();
            let text = format!("<doc>\n{body}</doc>\n");
            assert_eq!(lines(&Processor::new().check(&text)), [2, 4, 6, 8, 10], "{text}");
        }
    }
}

#[test]
fn errors_far_apart_are_the_same_through_any_window() {
    let filler = "<ok>some text</ok>".repeat(70);
    let body: String = MISTAKES.iter().map(|mistake| format!("{mistake}{filler}\n")).collect();
    let found = report(&Processor::new(), format!("<doc>{body}</doc>"));
    assert_eq!(lines(&found), Vec::from_iter(1..=MISTAKES.len() as u64));
}

#[test]
fn errors_in_the_dtd_and_in_content_are_all_found() {
    let text = "<!DOCTYPE a [\n<!ELEMENT a - - ANY>\n<!ELEMENT b (c, d | e)>\n<!ENTITY e 'x' -- y -->\n]>\n<a>&e; &\n<b></a>";
    assert_eq!(lines(&report(&Processor::new(), text)), [2, 3, 4, 6, 7]);
}

#[test]
fn each_broken_attribute_of_a_tag_is_found() {
    let found = report(&Processor::new(), "<a b=1 c='x & y' d='fine' e=“2”/>");
    assert_eq!(
        codes(&found),
        ["unquoted-attribute-value", "bare-ampersand", "unquoted-attribute-value"]
    );
}

#[test]
fn a_file_cut_off_anywhere_gives_one_error() {
    let text = "<?xml version='1.0'?><!DOCTYPE a [<!ENTITY e 'x'>]><a b='1'><!-- c --><?p d?>&e;&#65;<![CDATA[f]]><g/></a>";
    for end in 0..text.len() {
        let found = report(&Processor::new(), &text[..end]);
        assert_eq!(found.diagnostics().len(), 1, "{}: {:?}", &text[..end], codes(&found));
    }
}

#[test]
fn the_application_sees_nothing_of_a_broken_document() {
    let ran = run(&[("a.xml", "<a>before & after</a>")], "canon a.xml");
    assert_eq!((ran.code, &*ran.stdout), (1, ""));
}

#[test]
fn max_errors_bounds_what_is_shown_and_not_the_verdict() {
    let files = [("a.xml", format!("<a>{}</a>", "& ".repeat(150)))];
    for (option, shown) in [("", 100), (" --max-errors 3", 3), (" --max-errors 0", 150)] {
        let ran = run(&files, &format!("check a.xml --format short{option}"));
        assert_eq!((ran.code, ran.stdout.lines().count()), (1, shown));
        assert_eq!(ran.stderr.contains(&format!("{} more not shown", 150 - shown)), shown < 150);
    }
}

#[test]
fn nothing_after_a_halt_shows_in_the_report() {
    let text = format!("{{\"&#n<!a{}", " filler".repeat(9));
    assert_eq!(codes(&report(&Processor::new(), text)), ["not-xml"]);
    assert_eq!(codes(&report(&Processor::new(), "{\"a\": \"<b></b>\"}")), ["not-xml"]);
}

#[test]
fn one_mistake_in_an_external_dtd_gives_one_error() {
    for (mistake, words) in [
        ("<![INCLUDE[ <!ENTITY e \"x> ]]>", "no closing quote"),
        ("<![INCLUDE[ <!ENTITY e 'x' ]]>", "has no `>`"),
        ("<!ATTLIST a b CDATA #IMPLIED", "has no `>`"),
        ("<!INCLUDE[ <!ENTITY e 'x'> ]]>", "starts no declaration"),
        ("<!DOCTYPE a [ <!ENTITY e 'x'> ]>", "holds only the declarations"),
        ("<!DOCTYPE html><html><body>Not Found</body></html>", "not a DTD"),
        ("<xs:schema><xs:element name='a'/></xs:schema>", "not a DTD"),
    ] {
        let rest = if words == "not a DTD" { "" } else { "<!ENTITY f \"y\">\n<!ENTITY g \"z\">" };
        let ran = run(&[("a.dtd", format!("\n{mistake}\n{rest}"))], "check a.dtd --format json");
        let found: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
        assert_eq!(found["diagnostics"].as_array().unwrap().len(), 1, "{found}");
        assert_eq!(found["diagnostics"][0]["line"], 2, "{found}");
        assert!(ran.stdout.contains(words), "{found}");
    }
}

#[test]
fn a_late_declaration_still_names_the_encoding() {
    let bytes = b"\r\n\r\n<?xml version='1.0' encoding='ISO-8859-1'?><a>caf\xE9</a>";
    assert_eq!(codes(&report(&Processor::new(), bytes)), ["misplaced-xml-declaration"]);
}

#[test]
fn an_error_in_a_parameter_entity_shows_the_declaration_that_includes_it() {
    let dtd = "<!ENTITY % inline 'b|i'>\n\n<!ELEMENT p (#PCDATA %inline;)*>";
    let ran = run(&[("a.dtd", dtd)], "check a.dtd --format json");
    let found: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!(found["diagnostics"][0]["line"], 1);
    assert_eq!(found["diagnostics"][0]["related"][0]["line"], 3);
}

#[test]
fn a_character_lost_from_the_internal_subset_gives_at_most_one_error() {
    let subset = "<!ELEMENT a (b+, c?)>\n<!-- é -->\n<!ATTLIST a k (x|y) \"x\">\n\
                  <!ENTITY f 'é'>\n<?p q?>\n<!ENTITY g \"z\">\n]>";
    for (at, lost) in subset.char_indices() {
        let left = [&subset[..at], &subset[at + lost.len_utf8()..]].concat();
        let text = format!("<!DOCTYPE a [\n{left}\n<a k=\"y\"><b>text</b><!-- c --><c/></a>");
        let found = report(&Processor::new(), &text);
        assert!(found.diagnostics().len() <= 1, "{text}: {:#?}", found.diagnostics());
    }
}

#[test]
fn a_lost_end_tag_is_located_long_after_a_stream_has_passed_it() {
    let record = "  <g>\n    <g>é</g>\n  </g>\n";
    let text =
        format!("<a>\n{}  <g>\n    <g>x</g>\n{}</a>", record.repeat(900), record.repeat(3000));
    assert_eq!(lines(&report(&Processor::new(), text)), [2704]);
}

//! Reports and errors, as a tool passes them on.

use std::{
    error::Error as _,
    io,
    panic::{RefUnwindSafe, UnwindSafe},
};

use pretty_assertions::assert_eq;
use xmlgram::{Error, Verdict};

use crate::common::{codes, folder, validating};

#[cfg(feature = "cli")]
#[test]
fn the_library_draws_and_serializes_as_the_command_does() {
    use crate::common::xmlgram;

    let mut compared = 0;
    for entry in std::fs::read_dir("examples/broken").unwrap() {
        let path = entry.unwrap().path();
        let (report, file) = (xmlgram::Processor::new().check(&path), path.to_str().unwrap());
        if !file.ends_with(".xml") || report.verdict() != Verdict::NotWellFormed {
            continue;
        }
        let drawn: String =
            report.diagnostics().iter().map(|it| format!("{}\n\n", it.render())).collect();
        let printed = xmlgram(&["check", file]).stderr;
        assert_eq!(printed.get(..drawn.len()), Some(&*drawn));

        let mut line: serde_json::Value =
            serde_json::from_str(&xmlgram(&["check", "--format", "json", file]).stdout).unwrap();
        line.as_object_mut().unwrap().remove("file");
        assert_eq!(serde_json::to_value(&report).unwrap(), line);
        compared += 1;
    }
    assert!(compared > 0);
}

#[cfg(feature = "render")]
#[test]
fn a_drawing_has_colours_only_on_request_and_no_controls_from_outside() {
    let report = xmlgram::Processor::new().check("<a>\u{1B}[31m</a>");
    let drawing = report.diagnostics()[0].render().note("in \u{1B}job 7");
    assert!(drawing.to_string().contains("= note: in <U+001B>job 7\n"));
    assert!(!drawing.to_string().contains('\u{1B}'));
    assert!(drawing.styled(true).to_string().contains('\u{1B}'));
}

#[test]
fn an_error_shows_as_one_line() {
    let error = xmlgram::parse("<a>&b;&c;&d;</a>").unwrap_err();
    assert_eq!(format!("{error:#?}"), format!("Error({error}, and 2 more)"));
    assert!(error.source().is_none());
    let error = xmlgram::parse("<a>&b;</a>").unwrap_err();
    assert_eq!(format!("{error:?}"), format!("Error({error})"));
}

#[test]
fn an_unreadable_file_is_the_source_of_its_error() {
    fn can_be_passed_on(_: &(impl Send + Sync + UnwindSafe + RefUnwindSafe)) {}
    let kind = |error: Error| {
        can_be_passed_on(&error);
        error.source().and_then(|it| it.downcast_ref::<io::Error>()).map(io::Error::kind)
    };
    let files = folder(&[("a.xml", "<!DOCTYPE a SYSTEM 'gone.dtd'><a/>")]);
    for file in ["a.xml", "gone.xml"].map(|file| files.path().join(file)) {
        assert_eq!(kind(validating().parse(&file).unwrap_err()), Some(io::ErrorKind::NotFound));
        let streamed = validating().reader(&file).next_event().unwrap_err();
        assert_eq!(kind(streamed), Some(io::ErrorKind::NotFound));
    }
}

#[test]
fn an_invalid_text_is_accepted_on_request_and_a_broken_one_never() {
    let text = "<!DOCTYPE a [<!ELEMENT a EMPTY><!ATTLIST a b CDATA 'c'>]><a><z/></a>";
    let subset = "<!ELEMENT a ANY><!ELEMENT a ANY>";
    assert!(validating().parse(text).is_err() && validating().parse_ext_subset(subset).is_err());

    let processor = validating().accept_invalid(true);
    let document = processor.parse(text).unwrap();
    assert_eq!(document.report(), &validating().check(text));
    assert_eq!(document.root().attribute("b"), Some("c"));
    let subset = processor.parse_ext_subset(subset).unwrap();
    assert_eq!(codes(subset.report()), ["unique-element-type-declaration"]);

    let mut reader = processor.reader(text);
    while reader.next_event().unwrap().is_some() {}
    assert_eq!(reader.finish().verdict(), Verdict::Invalid);

    for refused in ["<a>", "<!DOCTYPE a SYSTEM 'no/such.dtd'><a/>"] {
        assert!(processor.parse(refused).is_err());
    }
}

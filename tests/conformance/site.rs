//! The site's pages of scores and findings.

use std::fs;

use crate::{common, report, run_in};

#[test]
fn the_pages_show_the_study_and_nothing_of_this_machine() {
    let index =
        "<TESTCASES PROFILE='An old title'><TEST ID='a' TYPE='invalid' URI='a.xml'/></TESTCASES>";
    let folder = common::folder(&[("index.xml", index), ("a.xml", "<p:a xmlns:p='urn:p'/>")]);
    let peer = format!("'{}' check {{}}", env!("CARGO_BIN_EXE_xmlgram"));
    let (scores, _) = report(folder.path().join("index.xml"), &["--coverage", "--peer", &peer]);
    fs::write(folder.path().join("scores.json"), scores.to_string()).unwrap();
    assert_eq!(run_in(&folder, "site site --conformance scores.json").code, 0);
    let page = |name| {
        let html = fs::read_to_string(folder.path().join("site").join(name)).unwrap();
        html_escape::decode_html_entities(&html).into_owned()
    };

    let scores = page("conformance.html");
    assert!(scores.contains("xmlgram check {}") && scores.contains("[ns:8] PrefixedName"));
    for hidden in [folder.path().to_str().unwrap(), env!("CARGO_BIN_EXE_xmlgram"), "An old title"] {
        assert!(!scores.contains(hidden), "{hidden}");
    }
    let findings = page("findings.html");
    for shown in ["model-made", "Xerces-C", "Needs no space after", "ignoreSect"] {
        assert!(findings.contains(shown), "{shown}");
    }
    assert!(!findings.contains("Not read yet"));
}

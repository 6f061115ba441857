//! `xmlgram site` and `xmlgram explore`: the files that they write, and those files in a browser.

#![cfg(feature = "cli")]

mod annotated;
mod browser;
#[path = "../common/mod.rs"]
mod common;
mod explorer_files;
mod explorer_in_browser;
mod links;
mod manual;
mod site_files;
mod site_in_browser;

use std::{fs, path::PathBuf};

use pretty_assertions::assert_eq;
use tempfile::TempDir;

use common::Run;

/// What `explore` made of a document.
struct Explored {
    run: Run,
    page: PathBuf,
    _folder: TempDir,
}

impl Explored {
    /// Explores the first of `files`.
    fn new<B: AsRef<[u8]>>(files: &[(&str, B)], options: &[&str]) -> Self {
        let folder = common::folder(files);
        let args = [&["explore", files[0].0, "-o", "page.html"], options].concat();
        let run = common::xmlgram_in(folder.path(), &args, b"");
        Self { run, page: folder.path().join("page.html"), _folder: folder }
    }

    fn text(document: &str, options: &[&str]) -> Self {
        Self::new(&[("doc.xml", document)], options)
    }

    fn html(&self) -> String {
        fs::read_to_string(&self.page).unwrap()
    }
}

/// A folder whose `site` has the reference, with the scores of a suite of three cases. The last
/// claims to be broken and is not, so that there is a failure to list.
fn site() -> TempDir {
    let index = r#"<TESTCASES PROFILE="&lt;script>alert(1)&lt;/script>">
        <TEST ID="good" TYPE="valid" URI="good.xml" SECTIONS="3.1">Sound.</TEST>
        <TEST ID="bad" TYPE="not-wf" URI="bad.xml" SECTIONS="3">Tags differ.</TEST>
        <TEST ID="mislabelled" TYPE="not-wf" URI="good.xml" SECTIONS="3">&lt;img src="x"></TEST>
    </TESTCASES>"#;
    let good = "<!DOCTYPE a [<!ELEMENT a EMPTY>]><a/>";
    let folder =
        common::folder(&[("index.xml", index), ("good.xml", good), ("bad.xml", "<a></b>")]);
    let run = |args: &[&str]| common::xmlgram_in(folder.path(), args, b"");
    let report = run(&["conform", "index.xml", "--coverage", "--format", "json"]).stdout;
    fs::write(folder.path().join("report.json"), report).unwrap();
    let made = run(&["site", "site", "--conformance", "report.json"]);
    assert_eq!((made.code, &*made.stderr), (0, ""));
    folder
}

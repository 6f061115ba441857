//! The command beside other validators, from start to exit.

use std::{
    fs,
    path::PathBuf,
    process::{Command, Stdio},
};

use crate::{
    Result,
    inputs::{CLDR, Input},
    timing::Table,
};

pub(crate) const XMLGRAM: &[&str] = &[env!("CARGO_BIN_EXE_xmlgram"), "check", "--valid"];
const RXP: &[&str] = &["rxp", "-s", "-V"];
const XMLLINT: &[&str] = &["xmllint", "--noout", "--nonet", "--valid"];
const XERCES: &[&str] = &["SAX2Count", "-v=always"];

/// A run that does not accept its files is an error, so that no one is timed for giving up.
fn run(command: &[&str], files: &[PathBuf]) -> Result {
    let mut process = Command::new(command[0]);
    process.args(&command[1..]).args(files).stdout(Stdio::null()).stderr(Stdio::null());
    match process.status().map_err(|why| format!("{}: {why}", command[0]))? {
        status if status.success() => Ok(()),
        status => Err(format!("{} ended with {status}", command[0]).into()),
    }
}

pub(crate) fn valid(inputs: &[Input]) -> Result {
    let mut table = Table::new(&["RXP", "xmllint", "Xerces-C"]);
    for input in inputs.iter().filter(|input| input.text.contains("<!DOCTYPE")) {
        let files = std::slice::from_ref(&input.path);
        let [a, b, c, d] =
            [XMLGRAM, RXP, XMLLINT, XERCES].map(|command| move || run(command, files));
        table.row(&input.name, &[&a, &b, &c, &d])?;
    }
    table.finish();
    Ok(())
}

pub(crate) fn many(_: &[Input]) -> Result {
    let entries =
        fs::read_dir(CLDR).map_err(|why| format!("{CLDR}: {why}; install unicode-cldr-core"))?;
    let files: Vec<_> = entries.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    let mut table = Table::new(&["xmllint"]);
    for jobs in ["2", "1"] {
        let ours = [XMLGRAM, &["--jobs", jobs]].concat();
        let name = format!("CLDR, {} files, `--jobs {jobs}`", files.len());
        table.row(&name, &[&|| run(&ours, &files), &|| run(XMLLINT, &files)])?;
    }
    Ok(())
}

const DOCBOOK: &str =
    "'-//OASIS//DTD DocBook XML V4.5//EN' 'http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd'";

/// A DTD, its identifiers, and the name, attributes and content of a small root element.
const SMALL: [[&str; 5]; 4] = [
    [
        "DocBook 4.5",
        DOCBOOK,
        "article",
        "",
        "<title>Tea</title><para>Boil&mdash;<emphasis>wait</emphasis></para>",
    ],
    [
        "SVG 1.1",
        "'-//W3C//DTD SVG 1.1//EN' 'http://www.w3.org/Graphics/SVG/1.1/DTD/svg11.dtd'",
        "svg",
        "xmlns='http://www.w3.org/2000/svg'",
        "<g fill='red'><circle r='1'/><path d='M0 0L1 1'/></g>",
    ],
    [
        "XHTML 1.1",
        "'-//W3C//DTD XHTML 1.1//EN' 'http://www.w3.org/TR/xhtml11/DTD/xhtml11.dtd'",
        "html",
        "xmlns='http://www.w3.org/1999/xhtml'",
        "<head><title>Tea</title></head><body><p>Boil&nbsp;<em>water</em></p></body>",
    ],
    [
        "MathML 2.0",
        "'-//W3C//DTD MathML 2.0//EN' 'http://www.w3.org/Math/DTD/mathml2/mathml2.dtd'",
        "math",
        "xmlns='http://www.w3.org/1998/Math/MathML'",
        "<mrow><mi>&alpha;</mi><mo>+</mo><mn>1</mn></mrow>",
    ],
];

/// Small documents with large DTDs, which both find through the system's catalogs.
pub(crate) fn dtds(_: &[Input]) -> Result {
    let folder = tempfile::tempdir()?;
    let write = |name: &str, text: String| -> Result<PathBuf> {
        let path = folder.path().join(format!("{name}.xml"));
        Ok(fs::write(&path, text).map(|()| path)?)
    };
    let mut table = Table::new(&["xmllint"]);
    for [dtd, identifiers, root, attributes, content] in SMALL {
        let text = format!(
            "<!DOCTYPE {root} PUBLIC {identifiers}><{root} {attributes}>{content}</{root}>"
        );
        let files = [write(root, text)?];
        let name = format!("one small document, {dtd}");
        table.row(&name, &[&|| run(XMLGRAM, &files), &|| run(XMLLINT, &files)])?;
    }
    let chapter = |number: usize| {
        let entities =
            format!("<!ENTITY number '{number}'><!ENTITY kind '<emphasis>tea</emphasis>'>");
        let section =
            "<section><title>Step</title><para>Brew &kind; &mdash; &number;</para></section>";
        let content = format!("<title>Chapter &number;</title>{}", section.repeat(50));
        let doctype = format!("<!DOCTYPE chapter PUBLIC {DOCBOOK} [{entities}]>");
        write(&number.to_string(), format!("{doctype}<chapter>{content}</chapter>"))
    };
    let files: Vec<_> = (0..100).map(chapter).collect::<Result<_>>()?;
    let ours = [XMLGRAM, &["--jobs", "1"]].concat();
    let name = "100 DocBook chapters with entities of their own, `--jobs 1`";
    table.row(name, &[&|| run(&ours, &files), &|| run(XMLLINT, &files)])
}

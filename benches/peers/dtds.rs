//! The command beside xmllint, where reading the DTD is most of the work.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::{
    Result,
    inputs::Input,
    processes::{XMLGRAM, XMLLINT, run},
    timing::Table,
};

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

/// The same for DTDs that xmlgram was not tuned for.
const NOT_TUNED_FOR: [[&str; 5]; 4] = [
    [
        "XHTML 1.0 Transitional",
        "'-//W3C//DTD XHTML 1.0 Transitional//EN' 'http://www.w3.org/TR/xhtml1/DTD/xhtml1-transitional.dtd'",
        "html",
        "xmlns='http://www.w3.org/1999/xhtml'",
        "<head><title>Tea</title></head><body><p>Boil&nbsp;<em>water</em></p></body>",
    ],
    [
        "MathML 3.0",
        "'-//W3C//DTD MathML 3.0//EN' 'http://www.w3.org/Math/DTD/mathml3/mathml3.dtd'",
        "math",
        "xmlns='http://www.w3.org/1998/Math/MathML'",
        "<mrow><mi>&alpha;</mi><mo>+</mo><mn>1</mn></mrow>",
    ],
    [
        "SMIL 2.0",
        "'-//W3C//DTD SMIL 2.0//EN' 'http://www.w3.org/2001/SMIL20/SMIL20.dtd'",
        "smil",
        "xmlns='http://www.w3.org/2001/SMIL20/Language'",
        "<body><par><audio src='kettle.ogg'/></par></body>",
    ],
    [
        "DocBook 4.1.2",
        "'-//OASIS//DTD DocBook XML V4.1.2//EN' 'http://www.oasis-open.org/docbook/xml/4.1.2/docbookx.dtd'",
        "article",
        "",
        "<title>Tea</title><para>Boil&mdash;<emphasis>wait</emphasis></para>",
    ],
];

fn write(folder: &Path, name: &str, text: String) -> Result<PathBuf> {
    let path = folder.join(format!("{name}.xml"));
    Ok(fs::write(&path, text).map(|()| path)?)
}

/// Small documents with large DTDs, which both find through the system's catalogs.
fn small_documents(folder: &Path, documents: &[[&str; 5]]) -> Result<Table> {
    let mut table = Table::new(&["xmllint"]);
    for [dtd, identifiers, root, attributes, content] in documents {
        let text = format!(
            "<!DOCTYPE {root} PUBLIC {identifiers}><{root} {attributes}>{content}</{root}>"
        );
        let files = [write(folder, root, text)?];
        let name = format!("one small document, {dtd}");
        table.row(&name, &[&|| run(XMLGRAM, &files), &|| run(XMLLINT, &files)])?;
    }
    Ok(table)
}

pub(crate) fn others(_: &[Input]) -> Result {
    small_documents(tempfile::tempdir()?.path(), &NOT_TUNED_FOR).map(Table::finish)
}

pub(crate) fn tuned_for(_: &[Input]) -> Result {
    let folder = tempfile::tempdir()?;
    let mut table = small_documents(folder.path(), &SMALL)?;
    let chapter = |number: usize| {
        let entities =
            format!("<!ENTITY number '{number}'><!ENTITY kind '<emphasis>tea</emphasis>'>");
        let section =
            "<section><title>Step</title><para>Brew &kind; &mdash; &number;</para></section>";
        let content = format!("<title>Chapter &number;</title>{}", section.repeat(50));
        let doctype = format!("<!DOCTYPE chapter PUBLIC {DOCBOOK} [{entities}]>");
        write(folder.path(), &number.to_string(), format!("{doctype}<chapter>{content}</chapter>"))
    };
    let files: Vec<_> = (0..100).map(chapter).collect::<Result<_>>()?;
    let ours = [XMLGRAM, &["--jobs", "1"]].concat();
    let name = "100 DocBook chapters with entities of their own, `--jobs 1`";
    table.row(name, &[&|| run(&ours, &files), &|| run(XMLLINT, &files)])
}

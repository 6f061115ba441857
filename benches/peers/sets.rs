//! Sets of texts for the library's benchmarks: real files, and texts of one extreme shape.

use std::{
    fs,
    path::{Path, PathBuf},
};

use walkdir::WalkDir;

use crate::{
    Result,
    inputs::{CLDR, Input},
};

pub(crate) struct Set {
    pub name: String,
    pub files: Vec<PathBuf>,
}

/// A name, the Debian package, the folder and the extension.
type Installed = (&'static str, &'static str, &'static str, &'static str);

const TUNED_FOR: [Installed; 3] = [
    (
        "docbook-xsl's `fo`",
        "docbook-xsl",
        "/usr/share/xml/docbook/stylesheet/docbook-xsl/fo",
        "xsl",
    ),
    ("Adwaita's icons", "adwaita-icon-theme", "/usr/share/icons/Adwaita", "svg"),
    ("fontconfig's files", "fontconfig-config", "/usr/share/fontconfig", "conf"),
];

const NOT_TUNED_FOR: [Installed; 4] = [
    ("CLDR's `main`", "unicode-cldr-core", CLDR, "xml"),
    ("CLDR's `collation`", "unicode-cldr-core", "/usr/share/unicode/cldr/common/collation", "xml"),
    (
        "docbook-xsl's `common`",
        "docbook-xsl",
        "/usr/share/xml/docbook/stylesheet/docbook-xsl/common",
        "xml",
    ),
    ("MIME types", "shared-mime-info", "/usr/share/mime/image", "xml"),
];

fn installed((name, package, folder, extension): Installed) -> Result<Set> {
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
    let files = entries
        .map(|entry| entry.into_path())
        .filter(|file| file.extension() == Some(extension.as_ref()));
    // Some need entities from other files, which the peers cannot read.
    let stands_alone = |file: &PathBuf| {
        let read = |text: String| {
            crate::contenders::CONTENDERS.iter().all(|(_, work)| work(&text).is_ok())
        };
        fs::read_to_string(file).is_ok_and(read)
    };
    match files.filter(stands_alone).collect::<Vec<_>>() {
        files if files.is_empty() => {
            Err(format!("{folder} has no *.{extension}; install {package}").into())
        }
        files => Ok(Set { name: format!("{name}, {} files", files.len()), files }),
    }
}

pub(crate) fn four_files(inputs: &[Input]) -> Vec<Set> {
    inputs
        .iter()
        .map(|input| Set { name: input.name.clone(), files: vec![input.path.clone()] })
        .collect()
}

pub(crate) fn seven_sets(inputs: &[Input]) -> Result<Vec<Set>> {
    four_files(inputs).into_iter().map(Ok).chain(TUNED_FOR.map(installed)).collect()
}

pub(crate) fn other_sets() -> Result<Vec<Set>> {
    NOT_TUNED_FOR.into_iter().map(installed).collect()
}

/// Writes the synthetic texts into `folder`.
pub(crate) fn synthetic(folder: &Path) -> Result<Vec<Set>> {
    let each = |count: usize, item: fn(usize) -> String| (0..count).map(item).collect::<String>();
    let in_root = |content: String| format!("<r>{content}</r>");
    let attributes = each(200, |i| format!(" a{i}='{i}'"));
    let prefixes = each(100, |i| format!(" xmlns:p{i}='urn:example:{i}'"));
    let texts = [
        (
            "references to an entity",
            format!(
                "<!DOCTYPE r [<!ENTITY e 'text'>]><r>{}</r>",
                format!("<a>{}</a>", "&e;".repeat(100)).repeat(5_000)
            ),
        ),
        ("nothing but character references", in_root("&lt;&#233;&amp;&#x4E2D;".repeat(100_000))),
        (
            "references in short texts",
            in_root("<a>fish &amp; chips &lt; &#163;5</a>".repeat(50_000)),
        ),
        ("references in values", in_root("<a b='fish &amp; chips &lt; &#163;5'/>".repeat(50_000))),
        ("200 attributes on each tag", in_root(format!("<a{attributes}/>").repeat(1_000))),
        ("nesting 1,000 deep", in_root(("<a>".repeat(1_000) + &"</a>".repeat(1_000)).repeat(200))),
        (
            "100 prefixes in use",
            format!(
                "<r{prefixes}>{}</r>",
                each(50_000, |i| format!("<p{0}:a p{1}:b=''/>", i % 100, i % 97))
            ),
        ),
        (
            "a declaration on each tag",
            in_root(each(50_000, |i| format!("<p:a xmlns:p='urn:example:{}' p:b=''/>", i % 100))),
        ),
    ];
    let write = |(index, (name, text)): (usize, (&str, String))| {
        let file = folder.join(format!("shape-{index}.xml"));
        fs::write(&file, text)?;
        Ok(Set { name: name.to_owned(), files: vec![file] })
    };
    texts.into_iter().enumerate().map(write).collect()
}

//! Puts the page together.

use std::{io, path::Path};

use minijinja::{Value, context};
use xmlgram::{
    Document, Edition, EntityKind, Tolerant,
    spec::{Rule, Specification},
};

use super::{
    Withheld,
    derivation::Derivation,
    diagnostics::Marker,
    outline::{self, Utf16Offsets, to_json},
    references,
    view::View,
};
use crate::web::pages::{self, Templates, diagram, html};

const TEMPLATE: (&str, &str) = ("explore.html", include_str!("assets/explore.html"));
const STYLE: &[&str] = &[pages::STYLE, include_str!("assets/explore.css")];
const SCRIPT: &[&str] = &[
    pages::SCRIPT,
    include_str!("assets/text.js"),
    include_str!("assets/rows.js"),
    include_str!("assets/source.js"),
    include_str!("assets/tree.js"),
    include_str!("assets/panes.js"),
    include_str!("assets/unfolding.js"),
    include_str!("assets/model.js"),
    include_str!("assets/explorer.js"),
];

pub(super) fn write(
    output: &Path,
    file: &Path,
    kind: EntityKind,
    tolerant: &Tolerant<'_>,
    document: Result<&Document<'_>, Withheld>,
) -> io::Result<()> {
    let (text, report) = (tolerant.text(), tolerant.report());
    let edition = report.edition();
    let offsets = Utf16Offsets::new(text);
    let derivation = Derivation::new(tolerant, kind);
    let view = document.ok().map(View::new);
    let source = Marker { file, offsets: &offsets };
    let marks: Vec<_> = report.diagnostics().iter().map(|it| source.mark(it)).collect();
    let meanings = references::meanings(derivation.references(), tolerant.dtd(), edition);
    let data = outline::object([
        ("text", to_json(&text)),
        ("unicodeLineEnds", to_json(&(edition == Edition::Xml11))),
        ("derivation", derivation.to_json(&offsets)),
        ("view", view.as_ref().map_or_else(|| "null".to_owned(), |view| view.to_json(&offsets))),
        ("references", to_json(&meanings)),
        ("marks", to_json(&marks)),
    ]);
    let values = context! {
        file => file.to_string_lossy(),
        verdict => report.verdict().to_string(),
        edition => edition.to_string(),
        withheld => document.err().map(Withheld::reason),
        diagnostics => report.diagnostics().iter().map(|it| source.entry(it)).collect::<Value>(),
        omitted => report.omitted(),
        productions => productions(edition, &derivation),
        models => view.map(|view| view.models.cards).unwrap_or_default(),
        data => html::script_data(&data),
        style => Value::from_safe_string(STYLE.join("\n")),
        script => Value::from_safe_string(SCRIPT.join("\n")),
    };
    Templates::new(&[TEMPLATE]).write(output, TEMPLATE.0, values)
}

/// Writes what the playground takes from the explorer into its folder in a site.
#[allow(dead_code)]
pub(crate) fn write_for_playground(site: &Path) -> io::Result<()> {
    let folder = site.join(pages::link::FOLDER);
    std::fs::create_dir_all(&folder).map_err(|error| pages::cannot("make", &folder, &error))?;
    pages::write(&folder.join("panes.css"), &STYLE.join("\n"))
}

/// Every rule, so that each symbol can be followed. Only those that take part are drawn.
fn productions(edition: Edition, derivation: &Derivation<'_>) -> Value {
    let link = |rule: Rule| format!("#rule-{}", pages::slug(rule));
    let used = derivation.rules();
    let all = edition.productions().iter();
    all.filter(|production| production.rule().specification() == Specification::Xml)
        .map(|production| {
            let is_used = used.contains(&production.rule());
            let diagram = is_used.then(|| diagram::of_production(production, link));
            context! { diagram, ..pages::production(production, link) }
        })
        .collect()
}

impl Withheld {
    fn reason(self) -> &'static str {
        match self {
            Self::NotWellFormed => {
                "The text is not well-formed. After a fatal error, a processor must not pass on its \
                 data (§1.2)."
            }
            Self::Unchecked => "The check could not be finished. The diagnostics say why.",
            Self::NotADocument => "Only a whole document has one. This file is a part of one.",
        }
    }
}

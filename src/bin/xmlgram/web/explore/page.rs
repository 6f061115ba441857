//! Puts the page together, and hands its panes to the playground.

use std::{fs, io, path::Path};

use minijinja::{Value, context};
use xmlgram::{
    Edition,
    spec::{Production, Rule, Specification},
};

use crate::web::{
    analysis::{Analysis, files::File, outline},
    pages::{self, Templates, diagram, html},
};

const TEMPLATES: &[(&str, &str)] = &[
    ("explore.html", include_str!("assets/explore.html")),
    ("rules.html", include_str!("assets/rules.html")),
];
const PANES_STYLE: &[&str] = &[pages::STYLE, include_str!("assets/panes.css")];
const PANES_SCRIPT: &[&str] = &[
    pages::SCRIPT,
    include_str!("assets/text.js"),
    include_str!("assets/rows.js"),
    include_str!("assets/tree.js"),
    include_str!("assets/nodes.js"),
    include_str!("assets/unfolding.js"),
    include_str!("assets/normalizing.js"),
    include_str!("assets/model.js"),
    include_str!("assets/diagnostics.js"),
    include_str!("assets/panes.js"),
];
const OWN_STYLE: &[&str] = &[include_str!("assets/explore.css")];
const OWN_SCRIPT: &[&str] = &[include_str!("assets/source.js"), include_str!("assets/explorer.js")];

pub(super) fn write(output: &Path, checked: &File<'_>, analysis: Analysis) -> io::Result<()> {
    let report = checked.tolerant.report();
    // Every rule is there, so that each symbol can be followed. Only those that take part are drawn.
    let productions = report.edition().productions().iter();
    let productions = productions
        .filter(|production| production.rule().specification() == Specification::Xml)
        .map(|production| card(production, analysis.rules.contains(&production.rule())));
    let values = context! {
        file => checked.path.to_string_lossy(),
        verdict => report.verdict().to_string(),
        edition => report.edition().to_string(),
        has_diagnostics => !report.diagnostics().is_empty(),
        productions => productions.collect::<Value>(),
        data => html::script_data(&outline::object(analysis.members)),
        style => Value::from_safe_string([PANES_STYLE, OWN_STYLE].concat().join("\n")),
        script => Value::from_safe_string([PANES_SCRIPT, OWN_SCRIPT].concat().join("\n")),
    };
    Templates::new(TEMPLATES).write(output, "explore.html", values)
}

/// Writes what the playground takes from the explorer into its folder in a site.
pub(crate) fn write_for_playground(site: &Path) -> io::Result<()> {
    let folder = site.join(pages::link::FOLDER);
    fs::create_dir_all(&folder).map_err(|error| pages::cannot("make", &folder, &error))?;
    pages::write(&folder.join("panes.css"), &PANES_STYLE.join("\n"))?;
    pages::write(&folder.join("panes.js"), &PANES_SCRIPT.join("\n"))?;
    let templates = Templates::new(TEMPLATES);
    Edition::ALL.iter().try_for_each(|edition| {
        let productions: Value = edition.productions().iter().map(|it| card(it, true)).collect();
        let file = folder.join(format!("rules-{}.html", edition.id()));
        templates.write(&file, "rules.html", context! { productions })
    })
}

fn card(production: &Production, is_drawn: bool) -> Value {
    let link = |rule: Rule| format!("#rule-{}", pages::slug(rule));
    let diagram = is_drawn.then(|| diagram::of_production(production, link));
    context! { diagram, ..pages::production(production, link) }
}

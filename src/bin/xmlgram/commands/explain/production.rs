//! Explains a production.

use std::io::{self, Write};

use serde_json::{Value, json};
use xmlgram::{
    ebnf::Grammar,
    spec::{Edition, Production, Rule, Specification},
};

use super::{MARGIN, field, function_json, list};
use crate::shared::reference::{
    functions::combinator,
    in_each_edition, links,
    output::{
        citation, escaped, label, merged, production_json, rule_json, rule_lines, versioned,
        wrapped,
    },
};

pub(super) fn write(out: &mut dyn Write, production: &'static Production) -> io::Result<()> {
    let (rule, edition) = (production.rule(), production.edition());
    let (grammar, function) = (Grammar::of(edition), combinator(rule));
    writeln!(out, "{}\n", rule_lines(production).join("\n"))?;
    writeln!(out, "{}\n", wrapped(production.explanation(), 0).join("\n"))?;

    let specification = match rule.specification() {
        Specification::Xml => edition.to_string(),
        _ => format!("Namespaces in XML, as it goes with {edition}"),
    };
    let section =
        format!("{specification}, §{} {}", production.section(), production.section_title());
    field(out, "Defined in", [section, links::to_production(production)])?;
    let numbered = |it: &Production| format!("{}: {}", it.edition().id(), label(it));
    list(out, "Editions", in_each_edition(rule).map(numbered))?;
    field(out, "", production.edition_remark().into_iter().flat_map(|it| wrapped(it, MARGIN)))?;
    list(out, "Uses", productions(grammar.uses(rule), edition).map(label))?;
    list(out, "Used by", productions(grammar.used_by(rule), edition).map(label))?;
    let constraint = |code| format!("{} ({code})", citation(code, edition));
    field(out, "Constraints", production.constraints().map(constraint))?;
    let quoted = |text| format!("`{}`", escaped(text));
    field(out, "Matches", production.matching().map(quoted))?;
    field(out, "Refuses", production.failing().map(quoted))?;
    field(out, "Combinator", [format!("{}, in {}", function.path(), function.file)])?;
    field(out, "", function.listing().lines().map(str::to_owned))
}

pub(super) fn json(production: &'static Production) -> Value {
    let (rule, edition) = (production.rule(), production.edition());
    let (grammar, function) = (Grammar::of(edition), combinator(rule));
    let named = |rules| Value::from_iter(productions(rules, edition).map(production_json));
    let numbered =
        |it: &Production| merged(json!({ "edition": it.edition().id() }), production_json(it));
    let about = json!({
        "link": links::to_production(production),
        "explanation": production.explanation(),
        "editions": Value::from_iter(in_each_edition(rule).map(numbered)),
        "edition_remark": production.edition_remark(),
        "uses": named(grammar.uses(rule)),
        "used_by": named(grammar.used_by(rule)),
        "matching": Value::from_iter(production.matching()),
        "failing": Value::from_iter(production.failing()),
        "function": function_json(&function.path(), function),
    });
    versioned(edition, json!({ "production": merged(rule_json(production), about) }))
}

fn productions(rules: Vec<Rule>, edition: Edition) -> impl Iterator<Item = &'static Production> {
    rules.into_iter().filter_map(move |rule| rule.production(edition))
}

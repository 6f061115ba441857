//! `conform --format text`

use std::io::{self, Write};

use xmlgram::{Verdict, diagnostic::Diagnostic};

use super::peers;
use crate::commands::conform::{
    case::{Case, CaseType},
    citation::Reason,
    coverage::name_of,
    results::{EditionCoverage, Entrant, Results, Tally},
    trial::{Judgement, Trial},
};

type Row = Vec<String>;

pub(super) fn write(out: &mut dyn Write, results: &Results<'_>, list: bool) -> io::Result<()> {
    let mut paragraphs = Vec::new();
    if list {
        paragraphs.push(cases(results));
    }
    paragraphs.extend(results.trials.iter().filter_map(failure));
    paragraphs.extend(peers::failures(results, list));
    paragraphs.extend(results.findings.iter().flatten().map(peers::finding));
    if results.extras.editions {
        paragraphs.push(changes(results));
    }
    paragraphs.extend(results.coverage().iter().flatten().map(coverage));
    paragraphs.extend([scores(results), notes(results)]);
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    // The index is not to be trusted with the terminal.
    let text = paragraphs.join("\n\n").replace(|c: char| c.is_control() && c != '\n', "\u{FFFD}");
    writeln!(out, "{text}")
}

fn table(rows: &[Row]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<_> = (0..rows[0].len()).filter_map(width).collect();
    let lines = rows.iter().map(|row| {
        let cells = row
            .iter()
            .zip(&widths)
            .map(|(cell, &width)| cell.clone() + &" ".repeat(width - cell.chars().count() + 2));
        cells.collect::<String>().trim_end().to_owned()
    });
    lines.collect::<Vec<_>>().join("\n")
}

fn row<const N: usize>(first: [&str; N], others: impl Iterator<Item = String>) -> Row {
    first.map(str::to_owned).into_iter().chain(others).collect()
}

fn cases(results: &Results<'_>) -> String {
    let names = results.entrants().skip(1).map(|peer| peer.name().to_owned());
    let mut rows = vec![row(["case", "type", "edition", "verdict", "first diagnostic"], names)];
    rows.extend(results.trials.iter().map(|trial| {
        let Trial { case, ours, .. } = trial;
        let code = ours.diagnostic.as_ref().map_or("-", |found| found.code().name());
        row(
            [&case.id, case.case_type.name(), case.edition.id(), &ours.verdict.to_string(), code],
            results.entrants().skip(1).map(|peer| peer.answer(trial)),
        )
    }));
    table(&rows)
}

fn failure(trial: &Trial<'_>) -> Option<String> {
    let Case { id, file, description, .. } = trial.case;
    let mut lines = vec![format!("FAILED {id}: {}", trial.fault()?)];
    lines.push(trial.ours.error().map_or_else(|| file.display().to_string(), ToString::to_string));
    lines.extend(Some(description.clone()).filter(|text| !text.is_empty()));
    Some(lines.join("\n  "))
}

fn changes(results: &Results<'_>) -> String {
    let changed = results.trials.iter().filter_map(|trial| Some((trial.case, trial.changes()?)));
    let mut rows: Vec<_> = changed
        .map(|(case, all)| {
            let verdicts = all.iter().map(|(_, judgement)| judgement.verdict.to_string());
            row([&case.id], verdicts.chain([deciding_rules(all.iter().map(|(_, found)| found))]))
        })
        .collect();
    if rows.is_empty() {
        return "No verdict changes between editions.".to_owned();
    }
    let heading = format!("Verdicts that change between editions: {}", rows.len());
    let editions = xmlgram::Edition::ALL.iter().map(|edition| edition.id());
    rows.insert(0, row(["case"], editions.chain(["rule"]).map(str::to_owned)));
    format!("{heading}\n{}", table(&rows))
}

/// The rules that make some editions' verdicts worse than the mildest.
fn deciding_rules<'j>(judgements: impl Iterator<Item = &'j Judgement> + Clone) -> String {
    let is_worse = |judgement: &&Judgement| match judgement.verdict {
        Verdict::Invalid => judgements.clone().any(|other| other.verdict.is_ok()),
        _ => true,
    };
    let mut errors: Vec<_> =
        judgements.clone().filter(is_worse).filter_map(Judgement::error).collect();
    errors.dedup_by_key(|error| error.code());
    errors.into_iter().map(rule).collect::<Vec<_>>().join("; ")
}

fn rule(diagnostic: &Diagnostic) -> String {
    let production = diagnostic.production().map(|p| format!(" [{}] {}", p.number(), p.name()));
    format!(
        "{}{} in {}",
        diagnostic.code(),
        production.unwrap_or_default(),
        diagnostic.edition().id()
    )
}

fn coverage(coverage: &EditionCoverage) -> String {
    let productions: Vec<_> = (coverage.productions.iter())
        .map(|(production, tally)| (name_of(production), *tally))
        .collect();
    let constraints: Vec<_> =
        coverage.constraints.iter().map(|(code, _, tally)| (code.to_string(), *tally)).collect();
    let line = |what: &str, all: &[(String, Tally)], count: fn(Tally) -> usize| {
        let never: Vec<_> =
            all.iter().filter(|item| count(item.1) == 0).map(|item| &*item.0).collect();
        let except = if never.is_empty() { "" } else { "; never " };
        format!(
            "  {what}: {} of {}{except}{}",
            all.len() - never.len(),
            all.len(),
            never.join(", ")
        )
    };
    [
        format!("Coverage of {}, cases: {}", coverage.edition, coverage.cases),
        line("productions matched", &productions, |tally| tally.positive),
        line("productions failed", &productions, |tally| tally.negative),
        line("constraints passed", &constraints, |tally| tally.positive),
        line("constraints violated", &constraints, |tally| tally.negative),
    ]
    .join("\n")
}

fn scores(results: &Results<'_>) -> String {
    let scores = |label: &str, counts: &dyn Fn(&Case) -> bool| {
        row([label], results.entrants().map(|entrant| results.score(entrant, counts).to_string()))
    };
    let mut rows = vec![row([""], results.entrants().map(|entrant| entrant.name().to_owned()))];
    rows.extend(CaseType::SCORED.map(|of| scores(of.name(), &|case| case.case_type == of)));
    rows.extend(results.editions().map(|edition| {
        scores(&format!("edition {}", edition.id()), &|case| case.edition == edition)
    }));
    rows.push(scores("all verdicts", &|_| true));
    if results.entrants().skip(1).any(|peer| results.outputs(peer).of > 0) {
        rows.push(row(["content"], results.entrants().map(|it| results.outputs(it).to_string())));
    }
    table(&rows)
}

fn notes(results: &Results<'_>) -> String {
    let mut notes = Vec::new();
    if results.outputs(Entrant::Ours).of > 0 {
        notes.push(format!("Canonical outputs: {}", results.outputs(Entrant::Ours)));
    }
    let [production, section, different, _] = Reason::ALL.map(|reason| results.reasons(reason));
    let (agreed, stated) = (production + section, production + section + different);
    if stated > 0 {
        notes.push(format!("Rejected under the section or production cited: {agreed}/{stated}"));
    }
    let unscored = results.trials.iter().filter(|trial| trial.passed().is_none()).count();
    if unscored > 0 {
        notes.push(format!("Cases of type `error`, run but not scored: {unscored}"));
    }
    notes.extend(peers::notes(results));
    notes.join("\n")
}

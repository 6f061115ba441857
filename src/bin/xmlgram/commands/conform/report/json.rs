//! `conform --format json`, as docs/suites.md describes it.

use std::collections::BTreeSet;

use serde_json::{Map, Value, json};
use xmlgram::{
    diagnostic::Diagnostic,
    spec::{Code, Rule},
};

use crate::{
    commands::conform::{
        case::CaseType,
        citation::Reason,
        coverage::name_of,
        disagreement::{self, Group},
        index::Suite,
        peer::Peer,
        results::{EditionCoverage, Entrant, Results, Score},
        shrink::Finding,
        trial::Trial,
    },
    shared::reference::output::{citation, label, number},
};

const VERSION: u32 = 1;

pub(super) fn report(results: &Results<'_>) -> Value {
    let suite = results.suite;
    json!({
        "version": VERSION,
        "index": suite.index.to_string_lossy(),
        "profile": suite.profile,
        "processors": array(results.entrants(), |entrant| processor(results, entrant)),
        "outputs": score(results.outputs(Entrant::Ours)),
        "reasons": object(Reason::ALL.map(|reason| (reason.name(), results.reasons(reason).into()))),
        "cases": array(&results.trials, |trial| case(suite, trial)),
        "coverage": results.coverage().map(|editions| array(&editions, coverage)),
        "shrunk": results.findings.as_ref().map(|findings| array(findings, finding)),
    })
}

fn array<T>(items: impl IntoIterator<Item = T>, each: impl Fn(T) -> Value) -> Value {
    items.into_iter().map(each).collect()
}

fn object(fields: impl IntoIterator<Item = (&'static str, Value)>) -> Map<String, Value> {
    fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

fn score(Score { passed, of }: Score) -> Value {
    json!({ "passed": passed, "of": of })
}

fn processor(results: &Results<'_>, entrant: Entrant<'_>) -> Value {
    let by_type = CaseType::SCORED.map(|wanted| {
        (wanted.name(), score(results.score(entrant, |case| case.case_type == wanted)))
    });
    let by_edition = results
        .editions()
        .map(|wanted| (wanted.id(), score(results.score(entrant, |case| case.edition == wanted))));
    let (peer, groups) = match entrant {
        Entrant::Ours => (None, Vec::new()),
        Entrant::Peer(index, peer) => (Some(peer), disagreement::groups(&results.trials, index)),
    };
    json!({
        "name": entrant.name(),
        "command": peer.map(Peer::command),
        "version": peer.map_or(Some(env!("CARGO_PKG_VERSION")), |peer| peer.version.as_deref()),
        "implements": peer.map(|peer| &peer.scope.written).filter(|it| !it.is_empty()),
        "verdicts": score(results.score(entrant, |_| true)),
        "by_type": object(by_type),
        "by_edition": object(by_edition),
        "outputs": score(results.outputs(entrant)),
        "failures": array(&groups, group),
    })
}

fn group(group: &Group<'_>) -> Value {
    json!({
        "symptom": group.symptom.name(),
        "kind": group.kind,
        "cases": array(&group.members, |(trial, found)| json!({ "id": trial.case.id, "message": found.message })),
    })
}

fn finding(finding: &Finding) -> Value {
    let rule = |error: &Diagnostic| {
        json!({
            "code": error.code().name(),
            "citation": citation(error.code(), error.edition()),
            "section": error.section(),
            "production": error.production().map(label),
            "message": error.message(),
        })
    };
    json!({
        "id": finding.id,
        "files": array(&finding.sample.files, |file| json!({
            "name": file.name,
            "encoding": file.encoding.name(),
            "text": file.text,
        })),
        "type": finding.case_type.name(),
        "edition": finding.edition.id(),
        "namespaces": finding.namespaces,
        "error": finding.error.as_ref().map(rule),
        "peers": array(&finding.witnesses, |witness| json!({
            "name": witness.peer,
            "symptom": witness.disagreement.symptom.name(),
            "kind": witness.disagreement.kind,
            "message": witness.disagreement.message,
            "from": witness.from,
        })),
    })
}

fn response(trial: &Trial<'_>, peer: usize) -> Value {
    let Some(response) = &trial.responses[peer] else {
        return json!({ "answer": "skipped", "exit": null, "passed": null });
    };
    let mut value = json!({
        "answer": response.answer.name(),
        "exit": response.exit,
        "passed": response.answer.passes(trial.case.case_type),
    });
    if let Some(is_right) = trial.peer_output(peer) {
        value["output"] = is_right.into();
    }
    value
}

fn case(suite: &Suite, trial: &Trial<'_>) -> Value {
    let case = trial.case;
    let productions = |rules: &BTreeSet<Rule>| {
        array(rules.iter().filter_map(|rule| rule.production(case.edition)), |p| name_of(p).into())
    };
    let codes = |codes: &BTreeSet<Code>| array(codes, |code| code.name().into());
    json!({
        "id": case.id,
        "type": case.case_type.name(),
        "recommendation": case.recommendation,
        "sections": case.citation.written,
        "description": case.description,
        "file": suite.relative(&case.file).to_string_lossy(),
        "edition": case.edition.id(),
        "namespaces": case.namespaces,
        "verdict": trial.ours.verdict.to_string(),
        "passed": trial.passed(),
        "output": trial.output.as_ref().map(Result::is_ok),
        "diagnostic": trial.ours.diagnostic.as_ref().map(|found| diagnostic(suite, found)),
        "reason": trial.reason().map(Reason::name),
        "peers": array(0..trial.responses.len(), |peer| response(trial, peer)),
        "editions": trial.editions.as_ref().map(|all| array(all, |(edition, judgement)| json!({
            "edition": edition.id(),
            "verdict": judgement.verdict.to_string(),
            "diagnostic": judgement.diagnostic.as_ref().map(|found| diagnostic(suite, found)),
        }))),
        "coverage": trial.coverage.as_ref().map(|coverage| json!({
            "matched": productions(&coverage.matched),
            "failed": productions(&coverage.failed),
            "passed": codes(&coverage.passed),
            "violated": codes(&coverage.violated),
        })),
    })
}

fn diagnostic(suite: &Suite, diagnostic: &Diagnostic) -> Value {
    let location = diagnostic.location();
    json!({
        "code": diagnostic.code().name(),
        "severity": diagnostic.severity().to_string(),
        "message": diagnostic.message(),
        "help": diagnostic.help(),
        "file": suite.relative(location.file()).to_string_lossy(),
        "line": location.line(),
        "column": location.column(),
        "section": diagnostic.section(),
        "production": diagnostic.production().map(|production| production.name()),
    })
}

fn coverage(coverage: &EditionCoverage) -> Value {
    json!({
        "edition": coverage.edition.id(),
        "cases": coverage.cases,
        "productions": array(&coverage.productions, |(production, tally)| json!({
            "number": number(production),
            "name": name_of(production),
            "matched": tally.positive,
            "failed": tally.negative,
        })),
        "constraints": array(&coverage.constraints, |(code, constraint, tally)| json!({
            "code": code.name(),
            "kind": constraint.kind().abbreviation(),
            "title": constraint.title(),
            "passed": tally.positive,
            "violated": tally.negative,
        })),
    })
}

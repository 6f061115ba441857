//! `conform --format json`, as docs/conformance.md describes it.

use std::collections::BTreeSet;

use serde_json::{Map, Value, json};
use xmlgram::{
    diagnostic::Diagnostic,
    spec::{Code, Rule},
};

use crate::commands::conform::{
    case::CaseType,
    citation::Reason,
    index::Suite,
    results::{EditionCoverage, Entrant, Results, Score},
    trial::Trial,
};

const VERSION: u32 = 1;

pub(super) fn report(results: &Results<'_>) -> Value {
    let suite = results.suite;
    json!({
        "version": VERSION,
        "index": suite.index.to_string_lossy(),
        "profile": suite.profile,
        "processors": array(results.entrants(), |entrant| processor(results, entrant)),
        "outputs": score(results.outputs()),
        "reasons": object(Reason::ALL.map(|reason| (reason.name(), results.reasons(reason).into()))),
        "cases": array(&results.trials, |trial| case(suite, trial)),
        "coverage": results.coverage().map(|editions| array(&editions, coverage)),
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
    json!({
        "name": entrant.name(),
        "command": match entrant {
            Entrant::Ours => None,
            Entrant::Peer(_, peer) => Some(&peer.command.written),
        },
        "verdicts": score(results.score(entrant, |_| true)),
        "by_type": object(by_type),
        "by_edition": object(by_edition),
    })
}

fn case(suite: &Suite, trial: &Trial<'_>) -> Value {
    let case = trial.case;
    let productions = |rules: &BTreeSet<Rule>| {
        array(rules.iter().filter_map(|rule| rule.production(case.edition)), |p| p.name().into())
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
        "peers": array(&trial.replies, |reply| json!({
            "answer": reply.answer.name(),
            "exit": reply.exit,
            "passed": reply.answer.passes(case.case_type),
        })),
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
            "number": production.number(),
            "name": production.name(),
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

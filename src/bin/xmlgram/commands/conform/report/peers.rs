//! What the text report says of peers.

use crate::{
    commands::conform::{
        disagreement::{self, Group},
        results::Results,
        shrink::Finding,
    },
    shared::reference::output::escaped,
};

/// How many cases of a group are named without `--list`.
const NAMED: usize = 5;

/// A paragraph for each peer that fails a case.
pub(super) fn failures(results: &Results<'_>, lists_all: bool) -> Vec<String> {
    let paragraphs = results.peers.iter().enumerate().filter_map(|(index, peer)| {
        let groups = disagreement::groups(&results.trials, index);
        let count: usize = groups.iter().map(|group| group.members.len()).sum();
        let lines: String = groups.iter().map(|it| group(it, lists_all)).collect();
        (count > 0).then(|| format!("Failures of {}: {count}{lines}", peer.name))
    });
    paragraphs.collect()
}

fn group(group: &Group<'_>, lists_all: bool) -> String {
    let (count, colon) = (group.members.len(), if group.kind.is_empty() { "" } else { ": " });
    let mut lines = format!("\n  {count} × {}{colon}{}", group.symptom.in_words(), group.kind);
    let named = if lists_all { count } else { count.min(NAMED) };
    for (trial, found) in &group.members[..named] {
        lines += format!("\n      {}  {}", trial.case.id, found.message).trim_end();
    }
    if named < count {
        lines += &format!("\n      and {} more, which --list names", count - named);
    }
    lines
}

pub(super) fn finding(finding: &Finding) -> String {
    let reason = finding.error.as_ref().map(|it| format!(": {}", it.message())).unwrap_or_default();
    let mut lines = vec![format!("SHRUNK {} is {}{reason}", finding.id, finding.case_type.name())];
    let files = finding.sample.files.iter();
    lines.extend(files.map(|file| format!("{}  {}", file.name, escaped(&file.text))));
    lines.extend(finding.witnesses.iter().map(|witness| {
        let (found, from) = (&witness.disagreement, witness.from.join(", "));
        let line = format!(
            "{} {} (from {from})  {}",
            witness.peer,
            found.symptom.in_words(),
            found.message
        );
        line.trim_end().to_owned()
    }));
    lines.join("\n  ")
}

pub(super) fn notes(results: &Results<'_>) -> Vec<String> {
    let mut notes = Vec::new();
    for (index, peer) in results.peers.iter().enumerate() {
        let (name, responses) =
            (&peer.name, results.trials.iter().map(|trial| &trial.responses[index]));
        notes.extend(peer.version.as_ref().map(|version| format!("Version of {name}: {version}")));
        let skipped = responses.clone().filter(|response| response.is_none()).count();
        if skipped > 0 {
            notes.push(format!(
                "Cases outside what {name} implements ({}): {skipped}",
                peer.scope.written
            ));
        }
        if responses.flatten().any(|response| response.answer.is_vague()) {
            notes.push(format!(
                "The answers of {name} do not tell all three verdicts apart, so its test is easier."
            ));
        }
    }
    notes
}

//! `conform --format junit`
//!
//! It keeps to what Jenkins's junit-10.xsd allows, which has no `file` on a case and no `skipped` on
//! the root. GitLab shows only an element's text, so all that matters is said there.

use std::io::{self, Write};

use crate::commands::conform::{
    listing::markup_safe,
    results::{Entrant, Results},
    trial::Trial,
};

pub(super) fn write(out: &mut dyn Write, results: &Results<'_>) -> io::Result<()> {
    writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>")?;
    for entrant in results.entrants() {
        test_suite(out, results, entrant)?;
    }
    writeln!(out, "</testsuites>")
}

fn test_suite(out: &mut dyn Write, results: &Results<'_>, entrant: Entrant<'_>) -> io::Result<()> {
    let (name, trials) = (markup_safe(entrant.name()), &results.trials);
    let faults: Vec<_> = trials.iter().map(|trial| fault(trial, entrant)).collect();
    writeln!(
        out,
        r#"  <testsuite name="{name}" tests="{}" failures="{}" errors="0" skipped="{}">"#,
        trials.len(),
        faults.iter().flatten().count(),
        trials.iter().filter(|trial| entrant.passed(trial).is_none()).count(),
    )?;
    for (trial, fault) in trials.iter().zip(faults) {
        let (case, case_type) = (trial.case, trial.case.case_type.name());
        let file = markup_safe(&results.suite.relative(&case.file).to_string_lossy());
        let id = markup_safe(&case.id);
        write!(out, r#"    <testcase classname="{name}.{case_type}" name="{id}""#)?;
        if let Some(fault) = fault {
            let (fault, description) = (markup_safe(&fault), markup_safe(&case.description));
            let text = format!("{fault}\n{file}\n{description}");
            writeln!(out, r#"><failure message="{fault}">{text}</failure></testcase>"#)?;
        } else if entrant.passed(trial).is_none() {
            let answer = entrant.answer(trial);
            writeln!(out, r#"><skipped>not scored: {answer}</skipped></testcase>"#)?;
        } else {
            writeln!(out, "/>")?;
        }
    }
    writeln!(out, "  </testsuite>")
}

fn fault(trial: &Trial<'_>, entrant: Entrant<'_>) -> Option<String> {
    match entrant {
        Entrant::Ours => trial.fault().map(|fault| match trial.ours.error() {
            Some(error) => format!("{fault}: {error}"),
            None => fault,
        }),
        Entrant::Peer(index, _) => {
            let (found, wanted) = (trial.disagreement(index)?, trial.case.case_type.verdict()?);
            let what = match entrant.passed(trial)? {
                true => "the content differs".to_owned(),
                false => format!("expected {wanted}, found {}", entrant.answer(trial)),
            };
            Some(if found.message.is_empty() { what } else { format!("{what}: {}", found.message) })
        }
    }
}

//! `conform --format junit`

use std::io::{self, Write};

use crate::commands::conform::{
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
    let (name, trials) = (escaped(entrant.name()), &results.trials);
    let faults: Vec<_> = trials.iter().map(|trial| fault(trial, entrant)).collect();
    writeln!(
        out,
        r#"  <testsuite name="{name}" tests="{}" failures="{}" errors="0" skipped="{}">"#,
        trials.len(),
        faults.iter().flatten().count(),
        trials.iter().filter(|trial| trial.passed().is_none()).count(),
    )?;
    for (trial, fault) in trials.iter().zip(faults) {
        let (case, case_type) = (trial.case, trial.case.case_type.name());
        let file = escaped(&results.suite.relative(&case.file).to_string_lossy());
        let id = escaped(&case.id);
        write!(out, r#"    <testcase classname="{name}.{case_type}" name="{id}" file="{file}""#)?;
        if let Some(fault) = fault {
            let (fault, description) = (escaped(&fault), escaped(&case.description));
            writeln!(out, r#"><failure message="{fault}">{description}</failure></testcase>"#)?;
        } else if trial.passed().is_none() {
            let answer = entrant.answer(trial);
            writeln!(out, r#"><skipped message="not scored; found {answer}"/></testcase>"#)?;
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
        Entrant::Peer(..) => {
            let wanted = trial.case.case_type.verdict();
            let wanted = wanted.filter(|_| entrant.passed(trial) == Some(false))?;
            Some(format!("expected {wanted}, found {}", entrant.answer(trial)))
        }
    }
}

/// A text that is safe in content and in an attribute value of XML 1.0.
fn escaped(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}'), "\u{FFFD}")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

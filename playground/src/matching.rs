//! Matches a text against one production, as `xmlgram trace --production` does.

use serde_json::{Value, json};
use xmlgram::{
    Edition,
    productions::trace::{Expected, Failure, Outcome, Trace},
    spec::{Code, Rule},
};

use crate::{
    Members,
    analysis::{
        derivation::Derivation,
        outline::{self, Utf16Offsets, to_json},
        slug,
    },
    request::Request,
};

pub(crate) fn derive(request: &Request, rule: Rule) -> Result<Members, String> {
    let ((name, text), edition) = (&request.files[0], request.edition);
    if rule.production(edition).is_none() {
        return Err(format!("{edition} has no production `{}`.", rule.name()));
    }
    let (trace, offsets) = (Trace::new(rule, edition, text), Utf16Offsets::new(text));
    let mut derivation = Derivation::new(text, edition);
    derivation.add_attempt(&trace, 0..text.len());

    let diagnostic = trace.failure().map(|failure| {
        let open = trace.steps().iter().rfind(|step| step.outcome == Outcome::Open);
        let production = open.map(|step| step.production);
        let found = offsets.of(failure.offset..text.ceil_char_boundary(failure.offset + 1));
        json!({
            "severity": "fatal",
            "code": Code::Syntax.name(),
            "message": expectation(failure, edition),
            "notes": [{
                "place": [0, found.start, found.end],
                "where": format!("{}:{}", failure.line, failure.column),
            }],
            "section": production.map(|it| it.section()),
            "title": production.map(|it| format!("[{}] {}", it.number(), it.name())),
            "explanation": production.map(|it| it.explanation()),
        })
    });
    let verdicts = Edition::ALL.iter().map(|&edition| verdict(rule, edition, text));
    Ok(vec![
        ("verdict", verdict(rule, edition, text)["verdict"].to_string()),
        ("edition", to_json(&edition.id())),
        ("files", outline::array([derivation.to_json(name, &offsets)])),
        ("withheld", to_json(&"Only a whole document has one.")),
        ("diagnostics", to_json(&diagnostic.as_slice())),
        ("verdicts", verdicts.collect::<Value>().to_string()),
    ])
}

fn verdict(rule: Rule, edition: Edition, text: &str) -> Value {
    let trace = rule.production(edition).map(|_| Trace::new(rule, edition, text));
    let (verdict, reason) = match trace.as_ref().map(Trace::failure) {
        None => ("absent", Some(format!("it has no production `{}`", slug(rule)))),
        Some(None) => ("matches", None),
        Some(Some(failure)) => ("no-match", Some(expectation(failure, edition))),
    };
    json!({ "edition": edition.id(), "verdict": verdict, "reason": reason })
}

/// ``expected `"` or `'` ``
fn expectation(failure: &Failure, edition: Edition) -> String {
    let in_words = |&expected: &Expected| match expected {
        Expected::Literal(literal) => format!("`{literal}`"),
        Expected::Rule(Rule::S) => "white space".to_owned(),
        Expected::Rule(rule) => rule.production(edition).map_or(rule.name(), |it| it.name()).into(),
        Expected::Described(words) => words.to_owned(),
        _ => "the end of the text".to_owned(),
    };
    let mut choices: Vec<_> = failure.expected.iter().map(in_words).collect();
    match choices.pop() {
        None => "the text does not match here".to_owned(),
        Some(only) if choices.is_empty() => format!("expected {only}"),
        Some(last) => format!("expected {} or {last}", choices.join(", ")),
    }
}

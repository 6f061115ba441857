//! What shows that a rule is met: examples that are run, functions, tests and W3C cases.

use std::{collections::HashMap, sync::Mutex};

use minijinja::{Value, context};
use xmlgram::spec::Example;

use super::rust;
use crate::{
    shared::{
        reference::{cases::Case, examples, functions::Function},
        report::human,
    },
    web::pages::{html, link},
};

/// An example's files, and what the processor says about them.
pub(super) fn example(example: &Example) -> Value {
    let report = examples::run(example);
    let document = (examples::FILE_NAME, example.text());
    let files = std::iter::once(&document).chain(example.files());
    let output: Vec<_> = report.diagnostics().iter().map(human::render).collect();
    context! {
        files => files.map(|&(name, text)| context! { name, text }).collect::<Value>(),
        encoding => example.encoding(),
        command => examples::command(example),
        verdict => report.verdict().to_string(),
        output => html::terminal(&output.join("\n\n")),
        try_it => link::to_example(example),
    }
}

/// A function or a test, with its source. Many pages show the same one, so it is coloured once.
pub(super) fn function(function: &'static Function) -> Value {
    static COLOURED: Mutex<Option<HashMap<&str, Value>>> = Mutex::new(None);
    let mut coloured = COLOURED.lock().expect("colouring does not panic");
    let source = coloured.get_or_insert_default().entry(function.source);
    let source = source.or_insert_with(|| rust::coloured(&function.listing())).clone();
    context! { name => function.name, file => function.file, source }
}

/// The names of some W3C cases, by what the suite says that each document is.
pub(super) fn cases(cases: &[&Case]) -> Value {
    let group = |case_type: &'static str| {
        let ids: Vec<_> =
            cases.iter().filter(|it| it.case_type == case_type).map(|it| it.id).collect();
        (!ids.is_empty()).then(|| context! { case_type, count => ids.len(), ids => ids.join(" ") })
    };
    let groups = ["valid", "invalid", "not-wf", "error"].into_iter().filter_map(group);
    context! { count => cases.len(), groups => groups.collect::<Value>() }
}

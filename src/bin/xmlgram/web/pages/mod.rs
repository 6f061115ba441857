//! What the generated web pages share: the look, the templates' filters, rules and diagrams.

pub(crate) mod diagram;
pub(crate) mod html;
pub(crate) mod link;
pub(crate) mod notation;

use std::{fs, io, path::Path};

use minijinja::{Environment, UndefinedBehavior, Value, context};
use xmlgram::spec::{Production, Rule, Specification};

pub(crate) use super::analysis::slug;

pub(crate) const STYLE: &str = include_str!("assets/shared.css");
pub(crate) const SCRIPT: &str = include_str!("assets/shared.js");

/// Templates that escape whatever they are given, unless [`html`] or [`diagram`] made it.
pub(crate) struct Templates(Environment<'static>);

impl Templates {
    /// From each template's name and source.
    pub(crate) fn new(sources: &[(&'static str, &'static str)]) -> Self {
        let mut environment = Environment::new();
        environment.set_undefined_behavior(UndefinedBehavior::Strict);
        environment.add_filter("prose", html::prose);
        environment.add_filter("visible", html::visible);
        environment.add_filter("spaced", html::spaced);
        environment.add_global("version", env!("CARGO_PKG_VERSION"));
        for (name, source) in sources {
            environment.add_template(name, source).expect("the templates are sound");
        }
        Self(environment)
    }

    /// Fills in a template and writes it to `path`.
    pub(crate) fn write(&self, path: &Path, name: &str, values: Value) -> io::Result<()> {
        let page = self.0.get_template(name).and_then(|template| template.render(values));
        write(path, &page.expect("a template is given all that it uses"))
    }
}

/// Writes a file, and names it in any error.
pub(crate) fn write(path: &Path, content: &str) -> io::Result<()> {
    fs::write(path, content).map_err(|error| cannot("write", path, &error))
}

/// An error that says what could not be done to which file.
pub(crate) fn cannot(verb: &str, path: &Path, error: &io::Error) -> io::Error {
    let path = crate::shared::report::printable(path);
    io::Error::new(error.kind(), format!("cannot {verb} {path}: {error}"))
}

/// Gives the address of a production's entry.
pub(crate) type Linker = fn(Rule) -> String;

/// What every mention of a production shows: its number, its name and its rule, all linked.
pub(crate) fn production(production: &Production, link: Linker) -> Value {
    context! {
        number => production.number(),
        name => production.name(),
        namespaces => production.rule().specification() == Specification::Namespaces,
        href => link(production.rule()),
        expression => notation::linked(production, link),
        explanation => production.explanation(),
    }
}

//! `site --spec`: the user's own copy of a specification, with our notes in its margin.

mod layout;
mod notes;
mod text;

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use minijinja::{Value, context};
use xmlgram::{Edition, spec::Specification};

use self::{
    layout::Layout,
    notes::Margin,
    text::{Part, Survey, Text},
};
use super::contents::{self, Page};
use crate::{
    shared::{
        exit::Failure,
        reference::{
            output::escaped,
            requirements,
            sections::{self, Section},
            words::{self, Locator},
        },
        report::printable,
    },
    web::pages,
};

/// A copy of another text may differ in every section. The first few warnings show that.
const MOST_WARNINGS: usize = 20;

pub(super) struct Annotated {
    text: Text,
    /// One for each part of the text.
    surveys: Vec<Survey>,
}

/// Reads each copy, and warns of the places where one differs from the text that the registry counts in.
pub(super) fn read_all(paths: &[PathBuf]) -> Result<Vec<Annotated>, Failure> {
    let mut all: Vec<Annotated> = Vec::new();
    for path in paths {
        let (copy, name) = (Annotated::read(path)?, printable(path));
        if let Some(index) = all.iter().position(|other| other.identity() == copy.identity()) {
            let other = printable(&paths[index]);
            return Err(Failure::Usage(format!("{other} and {name} are the same specification")));
        }
        let mut differences = copy.differences();
        if differences.len() > MOST_WARNINGS {
            let more = differences.drain(MOST_WARNINGS..).count();
            differences.push(format!("and {more} more differences"));
        }
        for difference in differences {
            // The site is worth writing even if nobody reads this.
            let _ = writeln!(io::stderr(), "warning: {name}: {difference}");
        }
        all.push(copy);
    }
    Ok(all)
}

impl Annotated {
    fn read(path: &Path) -> Result<Self, Failure> {
        let bytes = fs::read(path).map_err(|error| pages::cannot("read", path, &error))?;
        let text = Text::read(bytes);
        let text = text.map_err(|why| Failure::Usage(format!("{} {why}", printable(path))))?;
        let listed = listed_words(text.edition);
        let survey = |part: &Part| {
            let own = listed.iter().filter(|it| Some(it.section) == text.section(part));
            let own: Vec<_> = own.map(|it| (it.word, it.occurrence)).collect();
            Survey::of(part, text.edition, &own)
        };
        Ok(Self { surveys: text.parts.iter().map(survey).collect(), text })
    }

    pub(super) fn identity(&self) -> (Edition, Specification) {
        (self.text.edition, self.text.specification)
    }

    pub(super) fn has(&self, section: &Section) -> bool {
        self.identity() == (section.edition, section.specification)
            && self.text.parts.iter().any(|part| part.number == section.number)
    }

    fn differences(&self) -> Vec<String> {
        let all = sections::of(self.text.edition).iter();
        let lacking = all.filter(|it| it.specification == self.text.specification && !self.has(it));
        let mut found: Vec<_> =
            lacking.map(|it| format!("it lacks §{} {}", it.number, it.title)).collect();
        // What precedes §1 states no requirement.
        for (part, survey) in self.text.parts.iter().zip(&self.surveys).skip(1) {
            let number = &part.number;
            let is_expected = self.text.section(part).is_some_and(|it| {
                part.title.eq_ignore_ascii_case(it.title)
                    && part.id.as_ref().is_none_or(|id| id == it.anchor)
            });
            if !is_expected {
                let title = escaped(&part.title);
                found.push(format!("§{number} {title} is not the section that was expected there"));
            }
            let nth =
                |(word, count): &(String, usize)| format!("{} \"{word}\"", words::ordinal(*count));
            found.extend(
                survey.missing.iter().map(|it| {
                    format!("§{number} has no {}, so some notes stand at its end", nth(it))
                }),
            );
            found.extend(
                survey
                    .unlisted
                    .iter()
                    .map(|it| format!("the {} of §{number} has no entry in the registry", nth(it))),
            );
        }
        found
    }

    /// The way to its page from the site's root.
    pub(super) fn mention(&self) -> Value {
        let (edition, specification) = self.identity();
        let href = format!("{}/{}", edition.id(), Page::Annotated(specification).file());
        context! { title => contents::title(edition, specification), href }
    }

    pub(super) fn values(&self) -> Value {
        let mut layout = Layout::new(&self.text);
        let parts = self.text.parts.iter().zip(&self.surveys).map(|(part, survey)| {
            let section = self.text.section(part);
            let margin = section.map(|it| Margin::of(it, part, survey)).unwrap_or_default();
            layout.part(part, &margin)
        });
        context! { title => self.text.title.as_str(), parts => parts.collect::<Value>() }
    }
}

/// Every word that the registry points at, whether or not it states a requirement.
fn listed_words(edition: Edition) -> Vec<Locator> {
    let stating = requirements::of(edition).iter().flat_map(|it| it.locators.iter().copied());
    stating.chain(words::stating_nothing(edition)).collect()
}

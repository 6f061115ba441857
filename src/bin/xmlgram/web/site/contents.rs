//! Which pages an edition has, and the ways to them: sections, the edition switch and search.

use minijinja::{Value, context};
use serde_json::json;
use xmlgram::{
    Edition,
    spec::{Code, Constraint, Production, Rule, Specification},
};

use crate::{shared::reference::links, web::pages};

/// A page in an edition's folder.
#[derive(Clone, Copy)]
pub(super) enum Page {
    Grammar,
    Codes,
    Production(Rule),
    Code(Code),
}

impl Page {
    pub(super) fn file(self) -> String {
        match self {
            Self::Grammar => "index.html".to_owned(),
            Self::Codes => "codes.html".to_owned(),
            Self::Production(rule) => format!("{}.html", pages::slug(rule)),
            Self::Code(code) => format!("code-{code}.html"),
        }
    }

    /// The list to go to instead, if `edition` does not have this page.
    fn stand_in(self, edition: Edition) -> Option<Self> {
        match self {
            Self::Production(rule) if rule.production(edition).is_none() => Some(Self::Grammar),
            Self::Code(code) if code.constraint(edition).is_none() => Some(Self::Codes),
            _ => None,
        }
    }
}

pub(super) fn link(rule: Rule) -> String {
    Page::Production(rule).file()
}

/// The codes that an edition has.
pub(super) fn codes(edition: Edition) -> impl Iterator<Item = (Code, &'static Constraint)> {
    Code::ALL.iter().filter_map(move |&code| Some((code, code.constraint(edition)?)))
}

pub(super) struct Contents {
    pub edition: Edition,
    /// XML and Namespaces, each with its sections, each with its productions.
    pub specifications: Value,
}

impl Contents {
    pub(super) fn of(edition: Edition) -> Self {
        let of_one =
            |a: &Production, b: &Production| a.rule().specification() == b.rule().specification();
        let specifications = edition.productions().chunk_by(of_one).map(specification).collect();
        Self { edition, specifications }
    }

    /// For each edition, the way to the same page there.
    pub(super) fn switch(&self, page: Option<Page>) -> Value {
        let entry = |&edition: &Edition| {
            let stand_in = page.and_then(|page| page.stand_in(edition));
            context! {
                id => edition.id(),
                name => edition.to_string(),
                file => stand_in.or(page).unwrap_or(Page::Grammar).file(),
                lacks_page => stand_in.is_some(),
                is_current => page.is_some() && edition == self.edition,
                productions => edition.productions().len(),
                codes => codes(edition).count(),
            }
        };
        Edition::ALL.iter().map(entry).collect()
    }

    /// A script, because a page that is opened from a file may load no JSON.
    pub(super) fn search_index(&self) -> String {
        let productions = self.edition.productions().iter().map(|production| {
            let of_namespaces = production.rule().specification() == Specification::Namespaces;
            let prefix = if of_namespaces { "ns:" } else { "" };
            json!({
                "file": link(production.rule()),
                "key": format!("{prefix}{}", production.number()),
                "name": production.name(),
                "title": format!("§{} {}", production.section(), production.section_title()),
                "text": format!("{} {}", production.expression(), production.explanation()),
            })
        });
        let codes = codes(self.edition).map(|(code, constraint)| {
            json!({
                "file": Page::Code(code).file(),
                "key": constraint.kind().abbreviation().unwrap_or("code"),
                "name": code.name(),
                "title": constraint.title(),
                "text": constraint.explanation(),
            })
        });
        format!("const ENTRIES = {};\n", serde_json::Value::from_iter(productions.chain(codes)))
    }
}

fn specification(productions: &[Production]) -> Value {
    let (edition, specification) =
        (productions[0].edition(), productions[0].rule().specification());
    let (title, prefix) = match specification {
        Specification::Namespaces => ("Namespaces in XML".to_owned(), "ns-"),
        _ => (edition.to_string(), ""),
    };
    // A section's productions need not follow one another: they stand in the order of their numbers.
    let mut firsts: Vec<_> = productions.iter().collect();
    firsts.sort_by_key(|production| order(production.section()));
    firsts.dedup_by_key(|production| production.section());
    let section = |first: &Production| {
        let own = productions.iter().filter(|it| it.section() == first.section());
        context! {
            number => first.section(),
            title => first.section_title(),
            anchor => format!("{prefix}section-{}", first.section()),
            productions => own.map(|it| pages::production(it, link)).collect::<Value>(),
        }
    };
    context! {
        title,
        w3c => links::to_specification(edition, specification),
        sections => firsts.into_iter().map(section).collect::<Value>(),
    }
}

/// Sorts §2.9 before §2.10, and both before the appendices.
fn order(section: &str) -> Vec<Result<u32, &str>> {
    section.split('.').map(|part| part.parse().map_err(|_| part)).collect()
}

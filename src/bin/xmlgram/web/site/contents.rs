//! Which pages an edition has, and the ways to them: sections, the edition switch and search.

use minijinja::{Value, context};
use serde_json::json;
use xmlgram::{
    Edition,
    spec::{Code, Constraint, Rule, Specification},
};

use crate::{
    shared::reference::{
        links,
        requirements::{self, Requirement},
        sections::{self, Section},
    },
    web::pages,
};

/// A page in an edition's folder.
#[derive(Clone, Copy)]
pub(super) enum Page {
    Grammar,
    Codes,
    Requirements,
    Production(Rule),
    Code(Code),
    Section(&'static Section),
    /// The user's copy of a specification, with our notes.
    Annotated(Specification),
}

impl Page {
    pub(super) fn file(self) -> String {
        match self {
            Self::Grammar => "index.html".to_owned(),
            Self::Codes => "codes.html".to_owned(),
            Self::Requirements => "requirements.html".to_owned(),
            Self::Production(rule) => format!("{}.html", pages::slug(rule)),
            Self::Code(code) => format!("code-{code}.html"),
            Self::Section(section) => format!("{}.html", anchor(section)),
            Self::Annotated(specification) => format!("{}spec.html", prefix(specification)),
        }
    }

    /// The same page in `edition`, or else the list to go to instead.
    fn under(self, edition: Edition, copies: &Copies) -> Result<Self, Self> {
        match self {
            Self::Production(rule) if rule.production(edition).is_none() => Err(Self::Grammar),
            Self::Code(code) if code.constraint(edition).is_none() => Err(Self::Codes),
            Self::Section(section) => {
                section.under(edition).map(Self::Section).ok_or(Self::Grammar)
            }
            Self::Annotated(it) if !copies.contains(&(edition, it)) => Err(Self::Grammar),
            _ => Ok(self),
        }
    }

    /// The section that the page is about, or that states its rule.
    pub(super) fn section(self, edition: Edition) -> Option<&'static Section> {
        match self {
            Self::Production(rule) => sections::of_production(rule.production(edition)?),
            Self::Code(code) => sections::of_code(code, edition),
            Self::Section(section) => Some(section),
            _ => None,
        }
    }
}

/// The specifications that the user has given copies of.
pub(super) type Copies = [(Edition, Specification)];

fn prefix(specification: Specification) -> &'static str {
    if specification == Specification::Xml { "" } else { "ns-" }
}

/// What a section is called in addresses.
pub(super) fn anchor(section: &Section) -> String {
    format!("{}section-{}", prefix(section.specification), section.number)
}

/// What every mention of a section shows.
pub(super) fn section(section: &'static Section) -> Value {
    context! {
        number => section.number,
        title => section.title,
        about => section.about,
        namespaces => section.specification == Specification::Namespaces,
        href => Page::Section(section).file(),
    }
}

/// What every mention of a code shows.
pub(super) fn code(code: Code, constraint: &Constraint) -> Value {
    context! {
        name => code.name(),
        href => Page::Code(code).file(),
        abbreviation => constraint.kind().abbreviation(),
        title => constraint.title(),
        section => constraint.section(),
        explanation => constraint.explanation(),
    }
}

/// A requirement's entry, which is on the page of its section.
pub(super) fn to_requirement(requirement: &Requirement) -> String {
    format!("{}#{}", Page::Section(requirement.section).file(), requirement.id)
}

/// An edition's name, or that of the Namespaces in XML that go with it.
pub(super) fn title(edition: Edition, specification: Specification) -> String {
    match specification {
        Specification::Namespaces => "Namespaces in XML".to_owned(),
        _ => edition.to_string(),
    }
}

/// An edition's sections, in one list for XML and one for Namespaces in XML.
pub(super) fn by_specification(edition: Edition) -> impl Iterator<Item = &'static [Section]> {
    sections::of(edition).chunk_by(|a, b| a.specification == b.specification)
}

pub(super) fn link(rule: Rule) -> String {
    Page::Production(rule).file()
}

/// The codes that an edition has.
pub(super) fn codes(edition: Edition) -> impl Iterator<Item = (Code, &'static Constraint)> {
    Code::ALL.iter().filter_map(move |&code| Some((code, code.constraint(edition)?)))
}

pub(super) struct Contents<'a> {
    pub edition: Edition,
    pub copies: &'a Copies,
}

impl Contents<'_> {
    /// XML and Namespaces, each with the sections that have productions.
    pub(super) fn grammar(&self) -> Value {
        let with_productions = |it: &'static Section| {
            let productions = it.productions().map(|it| pages::production(it, link));
            context! { anchor => anchor(it), productions => productions.collect::<Value>(), ..section(it) }
        };
        let specification = |all: &'static [Section]| {
            context! {
                title => title(self.edition, all[0].specification),
                w3c => links::to_specification(self.edition, all[0].specification),
                sections => all.iter().map(with_productions).collect::<Value>(),
            }
        };
        by_specification(self.edition).map(specification).collect()
    }

    /// The list of sections beside a page. It unfolds only the chapter that the page belongs to.
    pub(super) fn navigation(&self, page: Option<Page>) -> Value {
        let current = page.and_then(|page| page.section(self.edition));
        let chapter = |it: &'static Section| (it.specification, it.number.split('.').next());
        let specification = |all: &'static [Section]| {
            let specification = all[0].specification;
            let is_read = matches!(page, Some(Page::Annotated(it)) if it == specification);
            let is_shown = |&it: &&'static Section| {
                is_read || !it.number.contains('.') || current.map(chapter) == Some(chapter(it))
            };
            let entry = |it: &'static Section| {
                let own = it.productions().filter(|_| current == Some(it));
                let own = own.map(|it| context! { name => it.name(), href => link(it.rule()) });
                context! {
                    number => it.number,
                    title => it.title,
                    href => if is_read { format!("#{}", anchor(it)) } else { Page::Section(it).file() },
                    is_chapter => !it.number.contains('.'),
                    productions => own.collect::<Value>(),
                }
            };
            let has_copy = self.copies.contains(&(self.edition, specification));
            context! {
                title => title(self.edition, specification),
                annotated => has_copy.then(|| Page::Annotated(specification).file()),
                sections => all.iter().filter(is_shown).map(entry).collect::<Value>(),
            }
        };
        by_specification(self.edition).map(specification).collect()
    }

    /// For each edition, the way to the same page there.
    pub(super) fn switch(&self, page: Option<Page>) -> Value {
        let entry = |&edition: &Edition| {
            let there = page.unwrap_or(Page::Grammar).under(edition, self.copies);
            let (Ok(target) | Err(target)) = there;
            context! {
                id => edition.id(),
                name => edition.to_string(),
                file => target.file(),
                lacks_page => there.is_err(),
                is_current => page.is_some() && edition == self.edition,
                productions => edition.productions().len(),
                codes => codes(edition).count(),
                requirements => requirements::of(edition).len(),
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
        let sections = sections::of(self.edition).iter().map(|section| {
            json!({
                "file": Page::Section(section).file(),
                "key": section.label().trim_end_matches(section.number),
                "name": section.number,
                "title": section.title,
                "text": section.about,
            })
        });
        let requirements = requirements::of(self.edition).iter().map(|requirement| {
            json!({
                "file": to_requirement(requirement),
                "key": "req",
                "name": requirement.id,
                "title": format!("{}, {}", requirement.level, requirement.section.label()),
                "text": requirement.summary,
            })
        });
        let all = productions.chain(codes).chain(sections).chain(requirements);
        format!("const ENTRIES = {};\n", serde_json::Value::from_iter(all))
    }
}

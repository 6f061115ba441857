//! The sections of each edition, from `grammar/sections.toml`.

use std::sync::LazyLock;

use xmlgram::spec::{Code, Edition, Production, Specification};

use super::tables;

/// A numbered section or an appendix, as one edition has it.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Section {
    pub edition: Edition,
    pub specification: Specification,
    /// Its anchor in the W3C's pages, which is the same in every edition.
    pub anchor: &'static str,
    pub number: &'static str,
    pub title: &'static str,
    /// What it covers, in our own words.
    pub about: &'static str,
}

/// Those of XML, and then those of Namespaces in XML.
pub(crate) fn of(edition: Edition) -> &'static [Section] {
    static SECTIONS: LazyLock<Vec<Vec<Section>>> = LazyLock::new(|| {
        let file = tables::parse(include_str!("../../../../../grammar/sections.toml"));
        Edition::ALL.iter().map(|&edition| read(file, edition)).collect()
    });
    &SECTIONS[edition as usize]
}

pub(crate) fn numbered(
    edition: Edition,
    specification: Specification,
    number: &str,
) -> Option<&'static Section> {
    of(edition).iter().find(|it| it.specification == specification && it.number == number)
}

fn read(file: tables::Value, edition: Edition) -> Vec<Section> {
    let entries = tables::by_specification(file, edition).filter(|(.., entry)| {
        entry.get("editions").is_none() || entry.strings("editions").any(|id| id == edition.id())
    });
    let section = |(specification, anchor, entry): (_, _, tables::Entry)| Section {
        edition,
        specification,
        anchor,
        number: entry.string("number"),
        title: entry.string("title"),
        about: entry.string("about"),
    };
    let mut sections: Vec<_> = entries.map(section).collect();
    sections.sort_by_key(|it| (it.specification != Specification::Xml, order(it.number)));
    sections
}

/// Sorts §2.9 before §2.10, and both before the appendices.
pub(crate) fn order(number: &str) -> Vec<Result<u32, &str>> {
    number.split('.').map(|part| part.parse().map_err(|_| part)).collect()
}

/// The section that defines a production.
pub(crate) fn of_production(production: &Production) -> Option<&'static Section> {
    numbered(production.edition(), production.rule().specification(), production.section())
}

/// The section that states a code's rule, if the edition has one that does.
pub(crate) fn of_code(code: Code, edition: Edition) -> Option<&'static Section> {
    let constraint = code.constraint(edition)?;
    numbered(edition, constraint.specification(), constraint.section()?)
}

impl Section {
    /// `§3.1`, or `ns:§5` for a section of Namespaces in XML.
    pub(crate) fn label(&self) -> String {
        let prefix = if self.specification == Specification::Xml { "" } else { "ns:" };
        format!("{prefix}§{}", self.number)
    }

    /// The same section in another edition, where it may have another number.
    pub(crate) fn under(&self, edition: Edition) -> Option<&'static Self> {
        let is_same =
            |it: &&Self| (it.specification, it.anchor) == (self.specification, self.anchor);
        of(edition).iter().find(is_same)
    }

    /// The sections one level below it.
    pub(crate) fn subsections(&self) -> impl Iterator<Item = &'static Self> {
        of(self.edition).iter().filter(|it| {
            let parent = it.number.rsplit_once('.').map(|(parent, _)| parent);
            parent.is_some_and(|parent| self.is(it.specification, parent))
        })
    }

    pub(crate) fn productions(&self) -> impl Iterator<Item = &'static Production> {
        let all = self.edition.productions().iter();
        all.filter(|it| self.is(it.rule().specification(), it.section()))
    }

    /// The named constraints and the other diagnostics that cite it.
    pub(crate) fn codes(&self) -> impl Iterator<Item = Code> {
        Code::ALL.iter().copied().filter(|code| {
            let Some(constraint) = code.constraint(self.edition) else { return false };
            constraint.section().is_some_and(|number| self.is(constraint.specification(), number))
        })
    }

    /// The codes of its WFCs, VCs and NSCs.
    pub(crate) fn named_constraints(&self) -> impl Iterator<Item = Code> {
        let kind = |code: &Code| code.constraint(self.edition)?.kind().abbreviation();
        self.codes().filter(move |code| kind(code).is_some())
    }

    fn is(&self, specification: Specification, number: &str) -> bool {
        (self.specification, self.number) == (specification, number)
    }
}

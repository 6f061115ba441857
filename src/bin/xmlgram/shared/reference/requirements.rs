//! The registry of requirements, from `grammar/requirements`. Its README describes the keys.

use std::sync::{LazyLock, OnceLock};

use xmlgram::spec::{Code, Edition, Example, Specification};

use super::{
    cases::{self, Case},
    functions::{self, Function},
    sections::Section,
    tables::{self, Entry},
    test_sources,
    words::{self, Locator},
};

const FILES: [(Specification, &str); 6] = {
    macro_rules! file {
        ($name:literal) => {
            include_str!(concat!("../../../../../grammar/requirements/", $name, ".toml"))
        };
    }
    [
        (Specification::Xml, file!("1-terms")),
        (Specification::Xml, file!("2-documents")),
        (Specification::Xml, file!("3-elements")),
        (Specification::Xml, file!("4-entities")),
        (Specification::Xml, file!("5-conformance")),
        (Specification::Namespaces, file!("namespaces")),
    ]
};

/// One thing that a specification asks, as one edition asks it.
pub(crate) struct Requirement {
    pub id: &'static str,
    pub section: &'static Section,
    /// The words that mark its sentences. Some may be in other sections, which restate it.
    pub locators: Vec<Locator>,
    /// `MUST`, `MUST NOT`, `SHOULD`, `SHOULD NOT` or `MAY`.
    pub level: &'static str,
    pub summary: &'static str,
    pub status: Status,
    pub note: Option<&'static str>,
    entry: Entry,
}

/// What xmlgram does about a requirement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Enforced,
    Provided,
    NotForProcessors,
    NotDone,
}

impl Status {
    pub(crate) const ALL: [Self; 4] =
        [Self::Enforced, Self::Provided, Self::NotForProcessors, Self::NotDone];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Enforced => "enforced",
            Self::Provided => "provided",
            Self::NotForProcessors => "not-for-processors",
            Self::NotDone => "not-done",
        }
    }

    pub(crate) fn meaning(self) -> &'static str {
        match self {
            Self::Enforced => "It is a rule for documents, and xmlgram reports a breach.",
            Self::Provided => "It says what a processor does or accepts, and xmlgram does so.",
            Self::NotForProcessors => "It speaks to authors or to applications.",
            Self::NotDone => "A processor could do it, and xmlgram does not, or not fully.",
        }
    }
}

/// The requirements of an edition, and of the Namespaces that go with it, by section.
pub(crate) fn of(edition: Edition) -> &'static [Requirement] {
    static PARSED: LazyLock<[(Specification, tables::Value); FILES.len()]> =
        LazyLock::new(|| FILES.map(|(specification, file)| (specification, tables::parse(file))));
    static READ: [OnceLock<Vec<Requirement>>; Edition::ALL.len()] =
        [const { OnceLock::new() }; Edition::ALL.len()];
    READ[edition as usize].get_or_init(|| {
        let of_file = |&(specification, file)| {
            tables::entries(file).filter_map(move |(id, table)| {
                Requirement::read(id, specification, Entry { table, edition })
            })
        };
        let mut all: Vec<_> = PARSED.iter().flat_map(of_file).collect();
        let sections = super::sections::of(edition);
        all.sort_by_cached_key(|it| sections.iter().position(|section| section == it.section));
        all
    })
}

pub(crate) fn by_id(id: &str, edition: Edition) -> Option<&'static Requirement> {
    of(edition).iter().find(|requirement| requirement.id == id)
}

/// Those that a section states, and then those that it only restates.
pub(crate) fn in_section(section: &Section) -> Vec<&'static Requirement> {
    let is_here = |it: &&Requirement| it.locators.iter().any(|word| word.section == section);
    let mut found: Vec<_> = of(section.edition).iter().filter(is_here).collect();
    found.sort_by_key(|it| it.section != section);
    found
}

/// Those that a function meets.
pub(crate) fn met_by(
    function: &'static Function,
    edition: Edition,
) -> impl Iterator<Item = &'static Requirement> {
    let is_it =
        move |path| function.ends(path) && functions::leads_into(path, "src/", function.file);
    of(edition).iter().filter(move |it| it.paths("functions").any(is_it))
}

/// The rules for documents whose breach a code reports, and the warnings that it stands for.
pub(crate) fn behind(code: Code, edition: Edition) -> impl Iterator<Item = &'static Requirement> {
    of(edition).iter().filter(move |it| it.codes().any(|other| other == code))
}

impl Requirement {
    fn read(id: &'static str, specification: Specification, entry: Entry) -> Option<Self> {
        let (section, locators) = words::read(entry, specification)?;
        let status = Status::ALL.into_iter().find(|it| it.name() == entry.string("status"));
        Some(Self {
            id,
            section,
            locators,
            level: entry.string("level"),
            summary: entry.string("summary"),
            status: status.expect("a status is a known one"),
            note: entry.optional("note"),
            entry,
        })
    }

    pub(crate) fn edition(&self) -> Edition {
        self.entry.edition
    }

    /// The diagnostics that report a breach.
    pub(crate) fn codes(&self) -> impl Iterator<Item = Code> + use<> {
        self.entry.strings("codes").map(|name| Code::from_name(name).expect("a code exists"))
    }

    /// What is listed under `functions`, `tests` or `cases`. The tests hold that each exists.
    pub(crate) fn paths(&self, key: &str) -> impl Iterator<Item = &'static str> + use<> {
        self.entry.strings(key)
    }

    pub(crate) fn functions(&self) -> impl Iterator<Item = &'static Function> + use<> {
        self.paths("functions").filter_map(functions::by_path)
    }

    pub(crate) fn tests(&self) -> impl Iterator<Item = &'static Function> + use<> {
        self.paths("tests").filter_map(test_sources::by_path)
    }

    /// The W3C cases that exercise it and apply to its edition.
    pub(crate) fn cases(&self) -> Vec<&'static Case> {
        let (ids, codes): (Vec<_>, Vec<_>) =
            (self.paths("cases").collect(), self.codes().collect());
        let is_listed = self.entry.get("cases").is_some();
        let exercises = |case: &&Case| match is_listed {
            true => ids.contains(&case.id),
            false => case.code.is_some_and(|code| codes.contains(&code)),
        };
        cases::of(self.edition()).filter(exercises).collect()
    }

    /// A document that shows it. What only the library's interface can show has none.
    pub(crate) fn example(&self) -> Option<Example> {
        let example = match self.entry.get("example") {
            Some(_) => Example::read(self.entry.table, "example"),
            None => self.reported()?.constraint(self.edition())?.failing(),
        };
        Some(example.under(self.edition()))
    }

    /// The canonical form of its example, if that is what the example is to show.
    pub(crate) fn example_gives(&self) -> Option<&'static str> {
        tables::get(self.entry.get("example")?, "gives")?.as_str()
    }

    /// The diagnostic that its example is to show otherwise.
    pub(crate) fn reported(&self) -> Option<Code> {
        let shown = self.entry.optional("shows").and_then(Code::from_name);
        shown.or_else(|| self.codes().next())
    }
}

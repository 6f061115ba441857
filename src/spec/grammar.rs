//! An index of the `.ebnf` files: each production's number, section, text and constraints.

use std::{fmt, sync::OnceLock};

use super::{Code, Edition, Rule, Specification};

/// A production as one edition prints it.
#[derive(Debug)]
pub struct Production {
    rule: Rule,
    edition: Edition,
    number: &'static str,
    name: &'static str,
    section: &'static str,
    section_title: &'static str,
    expression: String,
    /// As the specification cites them: `WFC: Unique Att Spec`.
    citations: Vec<&'static str>,
}

impl Production {
    /// Which production this is.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// The edition that prints it so.
    pub fn edition(&self) -> Edition {
        self.edition
    }

    /// Its number, such as `41` or `28a`.
    pub fn number(&self) -> &'static str {
        self.number
    }

    /// Its name in this edition.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The number of the section that defines it.
    pub fn section(&self) -> &'static str {
        self.section
    }

    /// The title of that section.
    pub fn section_title(&self) -> &'static str {
        self.section_title
    }

    /// Its right-hand side, in the notation of §6.
    pub fn expression(&self) -> &str {
        &self.expression
    }

    /// The named constraints that are attached to it.
    pub fn constraints(&self) -> impl Iterator<Item = Code> + '_ {
        self.citations.iter().filter_map(|citation| {
            let (kind, title) = citation.split_once(": ")?;
            Code::ALL.iter().copied().find(|code| {
                code.constraint(self.edition)
                    .is_some_and(|c| c.kind().abbreviation() == Some(kind) && c.title() == title)
            })
        })
    }
}

/// The whole rule: `[41] Attribute ::= Name Eq AttValue`.
impl fmt::Display for Production {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}] {} ::= {}", self.number, self.name, self.expression)
    }
}

impl Edition {
    /// The edition's productions in order: those of XML, then those of Namespaces in XML.
    pub fn productions(self) -> &'static [Production] {
        &of(self).productions
    }
}

pub(super) struct Grammar {
    productions: Vec<Production>,
    /// Where each rule stands in `productions`.
    places: Vec<Option<usize>>,
}

pub(super) fn of(edition: Edition) -> &'static Grammar {
    static GRAMMARS: [OnceLock<Grammar>; Edition::ALL.len()] =
        [const { OnceLock::new() }; Edition::ALL.len()];
    GRAMMARS[edition as usize].get_or_init(|| Grammar::load(edition))
}

impl Grammar {
    pub(super) fn by_rule(&self, rule: Rule) -> Option<&Production> {
        self.places[rule as usize].map(|place| &self.productions[place])
    }

    fn load(edition: Edition) -> Self {
        const NAMESPACES_1_0: &str = include_str!("../../grammar/namespaces-1.0.ebnf");
        const NAMESPACES_1_1: &str = include_str!("../../grammar/namespaces-1.1.ebnf");
        let (xml, namespaces) = match edition {
            Edition::Draft1997 => (include_str!("../../grammar/xml-1997.ebnf"), ""),
            Edition::Fourth => (include_str!("../../grammar/xml-1.0-4.ebnf"), NAMESPACES_1_0),
            Edition::Fifth => (include_str!("../../grammar/xml-1.0-5.ebnf"), NAMESPACES_1_0),
            Edition::Xml11 => (include_str!("../../grammar/xml-1.1.ebnf"), NAMESPACES_1_1),
        };
        let mut productions = index(xml, Specification::Xml, edition);
        productions.extend(index(namespaces, Specification::Namespaces, edition));
        let place = |&rule| productions.iter().position(|p| p.rule == rule);
        let places = Rule::ALL.iter().map(place).collect();
        Self { productions, places }
    }
}

/// Reads a file line by line: a section heading, the first line of a production, or an indented
/// line that continues it with `|` or attaches a constraint in brackets.
fn index(file: &'static str, specification: Specification, edition: Edition) -> Vec<Production> {
    let mut productions: Vec<Production> = Vec::new();
    let (mut section, mut section_title) = ("", "");
    for line in file.lines() {
        if let Some(heading) = line.strip_prefix("/* §") {
            let heading = heading.trim_end_matches(" */");
            (section, section_title) = heading.split_once(' ').expect("a section has a title");
        } else if let Some(line) = line.strip_prefix('[') {
            let (number, line) = line.split_once("] ").expect("a production has a number");
            let (name, expression) = line.split_once(" ::= ").expect("a production has a name");
            let is_it = |rule: &&Rule| {
                rule.specification() == specification && rule.name_in(edition) == name
            };
            productions.push(Production {
                rule: *Rule::ALL.iter().find(is_it).expect("a production has a `Rule`"),
                edition,
                number,
                name,
                section,
                section_title,
                expression: expression.to_owned(),
                citations: Vec::new(),
            });
        } else if let (Some(line), Some(last)) = (line.strip_prefix("    "), productions.last_mut())
        {
            match line.strip_prefix('[') {
                Some(citation) => last.citations.push(citation.trim_end_matches(']')),
                None => last.expression.extend([" ", line]),
            }
        }
    }
    productions
}

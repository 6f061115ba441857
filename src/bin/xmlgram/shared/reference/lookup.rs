//! Finds the production, code, section or requirement that a user names.

use xmlgram::spec::{Code, Edition, Production, Specification};

use super::{
    output::{citation, escaped, label},
    requirements::{self, Requirement},
    sections::{self, Section},
};
use crate::shared::exit::Failure;

/// What can be looked up.
#[derive(Clone, Copy)]
pub(crate) enum Topic {
    Production(&'static Production),
    Code(Code, Edition),
    Section(&'static Section),
    Requirement(&'static Requirement),
}

impl Topic {
    /// The argument that finds it, and nothing before it.
    pub(crate) fn argument(self) -> String {
        match self {
            Self::Code(code, _) => code.to_string(),
            Self::Section(section) => section.label(),
            Self::Requirement(requirement) => requirement.id.to_owned(),
            Self::Production(production) => {
                let mut all = production.edition().productions().iter();
                let first = all.find(|other| other.name() == production.name());
                let is_hidden = first.is_some_and(|first| first.rule() != production.rule());
                format!("{}{}", if is_hidden { "ns:" } else { "" }, production.name())
            }
        }
    }

    fn production(self) -> Option<&'static Production> {
        match self {
            Self::Production(production) => Some(production),
            _ => None,
        }
    }

    /// The same topic in another edition.
    fn under(self, edition: Edition) -> Option<Self> {
        match self {
            Self::Production(production) => {
                production.rule().production(edition).map(Self::Production)
            }
            Self::Code(code, _) => code.constraint(edition).map(|_| Self::Code(code, edition)),
            Self::Section(section) => section.under(edition).map(Self::Section),
            Self::Requirement(it) => requirements::by_id(it.id, edition).map(Self::Requirement),
        }
    }

    /// The folded forms of all that it may be called.
    fn keys(self) -> Vec<String> {
        let names = match self {
            Self::Production(production) => {
                let (name, number) = (production.name(), production.number());
                let mut names = vec![name.to_owned(), label(production)];
                match production.rule().specification() {
                    Specification::Xml => names.push(number.to_owned()),
                    _ => names.extend([format!("ns:{name}"), format!("ns:{number}")]),
                }
                names
            }
            Self::Code(code, edition) => {
                let title = code.constraint(edition).map_or("", |constraint| constraint.title());
                vec![code.to_string(), title.to_owned(), citation(code, edition)]
            }
            Self::Section(section) => {
                let signs = ["§", "", "section", "appendix"];
                let names = signs.map(|sign| section.label().replace('§', sign));
                names.into_iter().chain([section.title.to_owned()]).collect()
            }
            Self::Requirement(requirement) => vec![requirement.id.to_owned()],
        };
        names.iter().map(|name| folded(name)).collect()
    }
}

/// Where to look.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Among {
    Productions,
    Everything,
}

impl Among {
    /// Productions come first, so a bare `3` is a production and not a chapter.
    fn topics(self, edition: Edition) -> impl Iterator<Item = Topic> {
        let mut topics: Vec<_> = edition.productions().iter().map(Topic::Production).collect();
        if self == Self::Everything {
            let codes = Code::ALL.iter().map(|&code| Topic::Code(code, edition));
            topics.extend(codes.filter_map(|code| code.under(edition)));
            topics.extend(sections::of(edition).iter().map(Topic::Section));
            topics.extend(requirements::of(edition).iter().map(Topic::Requirement));
        }
        topics.into_iter()
    }

    /// All that `what` can mean in an edition, the closest first. Letter case, spaces, hyphens and
    /// brackets do not count.
    pub(crate) fn find(self, what: &str, edition: Edition) -> Vec<Topic> {
        let key = folded(what);
        let mut found: Vec<_> =
            self.topics(edition).filter(|topic| topic.keys().contains(&key)).collect();
        found.sort_by_key(|topic| topic.argument() != what);
        found
    }

    /// The first topic that `what` means in any edition, the latest first.
    pub(crate) fn find_anywhere(self, what: &str) -> Option<Topic> {
        Edition::ALL.iter().rev().find_map(|&edition| self.find(what, edition).first().copied())
    }

    /// The error for something that an edition does not have, with the best advice that there is.
    pub(crate) fn unknown(self, what: &str, edition: Edition) -> Failure {
        let wanted = match self {
            Self::Productions => "production",
            Self::Everything => "production, constraint, code or section",
        };
        let advice = self.elsewhere(what, edition).or_else(|| self.similar(what, edition));
        let advice = advice.unwrap_or_else(|| match self {
            Self::Productions => "`xmlgram grammar` lists them".to_owned(),
            Self::Everything => {
                "`xmlgram grammar`, `xmlgram grammar --requirements` and `xmlgram explain` list them".to_owned()
            }
        });
        Failure::Usage(format!("{edition} has no {wanted} `{}`; {advice}", escaped(what)))
    }

    fn elsewhere(self, what: &str, edition: Edition) -> Option<String> {
        if let Some(renamed) = self.find_anywhere(what)?.under(edition) {
            return Some(format!("there it is called `{}`", renamed.argument()));
        }
        let having = Edition::ALL.iter().filter(|&&other| !self.find(what, other).is_empty());
        let options: Vec<_> = having.map(|other| format!("--edition {}", other.id())).collect();
        Some(format!("try {}", options.join(" or ")))
    }

    fn similar(self, what: &str, edition: Edition) -> Option<String> {
        let key = folded(what);
        let distance = |name: &String| {
            let (edits, length) = (strsim::osa_distance(&key, name), key.chars().count());
            let is_slip = edits <= (length / 3).clamp(1, 3) && edits < length;
            let is_part = length > 3 && name.contains(&key);
            let bare = ["ns:", "§", "section", "appendix"]
                .into_iter()
                .fold(&**name, str::trim_start_matches);
            let is_number = bare.len() < 2
                || bare.contains('.')
                || bare.starts_with(|c: char| c.is_ascii_digit());
            ((is_slip || is_part) && !is_number).then_some(edits)
        };
        let rank = |topic: Topic| Some((topic.keys().iter().filter_map(distance).min()?, topic));
        let mut near: Vec<_> = self.topics(edition).filter_map(rank).collect();
        near.sort_by_key(|&(edits, _)| edits);
        let names: Vec<_> =
            near.iter().take(3).map(|(_, t)| format!("`{}`", t.argument())).collect();
        (!names.is_empty()).then(|| format!("did you mean {}?", names.join(" or ")))
    }
}

/// The production of an edition with this name or number.
pub(crate) fn production(what: &str, edition: Edition) -> Result<&'static Production, Failure> {
    let found = Among::Productions.find(what, edition).into_iter().find_map(Topic::production);
    found.ok_or_else(|| Among::Productions.unknown(what, edition))
}

fn folded(name: &str) -> String {
    name.replace([' ', '-', '_', '[', ']'], "").to_lowercase()
}

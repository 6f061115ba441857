//! What `explain` and the site know about each rule and section, beyond [`xmlgram::spec`].

pub(crate) mod cases;
pub(crate) mod examples;
pub(crate) mod functions;
pub(crate) mod links;
pub(crate) mod lookup;
pub(crate) mod output;
pub(crate) mod requirements;
pub(crate) mod sections;
mod tables;
pub(crate) mod test_sources;
pub(crate) mod words;

use xmlgram::spec::{Code, Edition, Production, Rule};

/// The production as each edition that has it numbers and names it, oldest first.
pub(crate) fn in_each_edition(rule: Rule) -> impl Iterator<Item = &'static Production> {
    Edition::ALL.iter().filter_map(move |&edition| rule.production(edition))
}

/// The productions of an edition that a named constraint is attached to.
pub(crate) fn constrained_by(
    code: Code,
    edition: Edition,
) -> impl Iterator<Item = &'static Production> {
    edition.productions().iter().filter(move |p| p.constraints().any(|found| found == code))
}

//! Which cases to run.

use xmlgram::Edition;

use super::case::{Case, CaseType};

// A case must match one value of each option that is given.
#[derive(clap::Args)]
#[command(next_help_heading = "Choosing cases (each takes a list, and all must match)")]
pub(super) struct Filter {
    /// Cases with this ID, in which * stands for anything
    #[arg(long = "id", value_name = "PATTERN", value_delimiter = ',')]
    ids: Vec<String>,
    /// Cases of this type
    #[arg(long = "type", value_name = "TYPE", value_delimiter = ',')]
    types: Vec<CaseType>,
    /// Cases that cite this section or a part of it, or this production if written as [41]
    #[arg(long = "section", value_name = "NUMBER", value_delimiter = ',')]
    sections: Vec<String>,
    /// Cases that run under this edition: 1997, 4, 5 or 1.1
    #[arg(long = "edition", value_name = "EDITION", value_delimiter = ',')]
    under: Vec<Edition>,
}

impl Filter {
    pub(super) fn admits(&self, case: &Case) -> bool {
        fn any<T>(wanted: &[T], matches: impl Fn(&T) -> bool) -> bool {
            wanted.is_empty() || wanted.iter().any(matches)
        }
        any(&self.ids, |pattern| matches(pattern, &case.id))
            && any(&self.types, |&wanted| wanted == case.case_type)
            && any(&self.sections, |wanted| case.citation.cites(wanted))
            && any(&self.under, |&wanted| wanted == case.edition)
    }
}

fn matches(pattern: &str, id: &str) -> bool {
    let Some((first, rest)) = pattern.split_once('*') else { return pattern == id };
    let (middle, last) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = id.strip_prefix(first).and_then(|id| id.strip_suffix(last));
    let after =
        |text| middle.split('*').try_fold(text, |text: &str, part| Some(text.split_once(part)?.1));
    between.and_then(after).is_some()
}

//! Identifiers in the form that catalogs compare them in (§6.2 to §6.4, §7.1.1).

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use crate::spec::classes::is_space;

/// What is being looked up. Delegation drops one of the two.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct ExternalId {
    pub public: Option<String>,
    pub system: Option<String>,
}

impl ExternalId {
    /// A system identifier that is a wrapped public one counts as that, unless there is one already.
    pub(super) fn new(public: Option<&str>, system: &str) -> Self {
        let public = public.map(normalize_public);
        match unwrap_urn(system) {
            Some(wrapped) => Self { public: public.or(Some(wrapped)), system: None },
            None => Self { public, system: Some(normalize_system(system)) },
        }
    }
}

pub(super) fn normalize_public(id: &str) -> String {
    let words: Vec<_> = id.split(is_space).filter(|word| !word.is_empty()).collect();
    let id = words.join(" ");
    unwrap_urn(&id).unwrap_or(id)
}

/// Escapes what a URI cannot hold, but neither `%` nor `#`.
pub(super) fn normalize_system(id: &str) -> String {
    const BRACKETS: AsciiSet = CONTROLS.add(b'<').add(b'>').add(b'{').add(b'}');
    const EXCLUDED: AsciiSet =
        BRACKETS.add(b' ').add(b'"').add(b'\\').add(b'^').add(b'`').add(b'|');
    utf8_percent_encode(id, &EXCLUDED).to_string()
}

/// The public identifier that a URN of RFC 3151 stands for.
fn unwrap_urn(id: &str) -> Option<String> {
    const PREFIX: &str = "urn:publicid:";
    const TRANSCRIPTION: [(&str, &str); 11] = [
        ("+", " "),
        (":", "//"),
        (";", "::"),
        ("%2B", "+"),
        ("%3A", ":"),
        ("%2F", "/"),
        ("%3B", ";"),
        ("%27", "'"),
        ("%3F", "?"),
        ("%23", "#"),
        ("%25", "%"),
    ];
    let (prefix, mut rest) = id.split_at_checked(PREFIX.len())?;
    if !prefix.eq_ignore_ascii_case(PREFIX) {
        return None;
    }
    let mut public = String::new();
    while let Some(first) = rest.chars().next() {
        let starts =
            |from: &str| rest.get(..from.len()).is_some_and(|it| it.eq_ignore_ascii_case(from));
        let literal = &rest[..first.len_utf8()];
        let transcribed = TRANSCRIPTION.into_iter().find(|(from, _)| starts(from));
        let (from, to) = transcribed.unwrap_or((literal, literal));
        public.push_str(to);
        rest = &rest[from.len()..];
    }
    Some(public)
}

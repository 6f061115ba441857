//! Identifiers in the form that catalogs compare them in (§6.2 to §6.4, §7.1.1).

use std::{
    borrow::Cow,
    path::{self, Path},
};

use percent_encoding::{AsciiSet, CONTROLS, percent_encode, utf8_percent_encode};

use crate::{entities::system_id, spec::classes::is_space};

/// What a URI cannot hold (§6.3).
const EXCLUDED: AsciiSet = {
    let brackets = CONTROLS.add(b'<').add(b'>').add(b'{').add(b'}');
    brackets.add(b' ').add(b'"').add(b'\\').add(b'^').add(b'`').add(b'|')
};

/// What is being looked up. Delegation drops one of the two.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct ExternalId {
    pub public: Option<String>,
    pub system: Option<String>,
}

impl ExternalId {
    /// A system identifier that is a wrapped public one counts as that, unless there is one already.
    /// A catalog never sees a fragment (§4.3).
    pub(super) fn new(public: Option<&str>, system: &str) -> Self {
        let public = public.map(normalize_public).map(|id| unwrap_urn(&id).unwrap_or(id.into()));
        let system = system_id::without_fragment(system);
        match unwrap_urn(system) {
            Some(wrapped) => Self { public: public.or(Some(wrapped)), system: None },
            None => Self { public, system: Some(normalize_system(system).into()) },
        }
    }

    /// The `file:` URI that a relative system identifier stands for, as a second try (§7.1.1).
    pub(super) fn absolute(system: &str, base: &Path) -> Option<Self> {
        const IN_PATH: AsciiSet = EXCLUDED.add(b'%').add(b'#').add(b'?');
        if system_id::scheme(system).is_some() {
            return None;
        }
        let path = path::absolute(system_id::local_paths(system, base).first()?).ok()?;
        let mut uri = "file://".to_owned();
        for part in
            system_id::without_dots(&path).iter().filter(|&it| it != path::MAIN_SEPARATOR_STR)
        {
            uri += &format!("/{}", percent_encode(part.as_encoded_bytes(), &IN_PATH));
        }
        Some(Self { public: None, system: Some(uri) })
    }
}

pub(super) fn normalize_public(id: &str) -> Cow<'_, str> {
    // Without branches this vectorizes. A system catalog has thousands of identifiers.
    let pairs = id.as_bytes().iter().zip(id.as_bytes().get(1..).unwrap_or_default());
    let is_plain =
        pairs.fold(true, |all, (&a, &b)| all & ((a > b' ') | ((a == b' ') & (b > b' '))));
    if id.len() == id.trim_ascii().len() && is_plain {
        return id.into();
    }
    let words: Vec<_> = id.split(is_space).filter(|word| !word.is_empty()).collect();
    words.join(" ").into()
}

/// Escapes what a URI cannot hold, but neither `%` nor `#`.
pub(super) fn normalize_system(id: &str) -> Cow<'_, str> {
    if system_id::before_unusual(id) == id.len() {
        return id.into();
    }
    utf8_percent_encode(id, &EXCLUDED).into()
}

/// The normalized public identifier that a URN of RFC 3151 stands for.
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
    Some(normalize_public(&public).into())
}

//! The name of an element or attribute, with its namespace.

use std::fmt;

use crate::text::Matching;

/// The name of an element or an attribute.
///
/// Without namespaces it has no prefix and no namespace, and its local part is the whole of it.
///
/// ```
/// let document = xmlgram::parse("<s:svg xmlns:s='urn:svg'/>")?;
/// let name = document.root().name();
/// assert_eq!((name.prefix(), name.local_part()), (Some("s"), "svg"));
/// assert!(name.is("s:svg") && name.is(("urn:svg", "svg")));
/// # Ok::<(), xmlgram::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name<'d> {
    pub(super) written: &'d str,
    pub(super) local_start: usize,
    pub(super) namespace: Option<&'d str>,
}

impl<'d> Name<'d> {
    #[inline(always)]
    pub(super) fn new(written: &'d str, may_have_prefix: bool, namespace: Option<&'d str>) -> Self {
        let colon =
            may_have_prefix.then(|| written.bytes().position(|byte| byte == b':')).flatten();
        Self { written, local_start: colon.map_or(0, |colon| colon + 1), namespace }
    }

    /// The name as written, with any prefix.
    #[inline]
    pub fn as_str(&self) -> &'d str {
        self.written
    }

    /// The part before the colon.
    pub fn prefix(&self) -> Option<&'d str> {
        self.local_start.checked_sub(1).map(|colon| &self.written[..colon])
    }

    /// The part after the colon, or all of it.
    #[inline]
    pub fn local_part(&self) -> &'d str {
        &self.written[self.local_start..]
    }

    /// The namespace name.
    #[inline]
    pub fn namespace(&self) -> Option<&'d str> {
        self.namespace
    }

    /// Whether it is the name asked for, character for character.
    pub fn is<'q>(&self, query: impl Into<NameQuery<'q>>) -> bool {
        self.matches(query.into(), Matching::Exact)
    }

    #[inline]
    pub(super) fn matches(&self, query: NameQuery<'_>, matching: Matching) -> bool {
        match query {
            NameQuery::Written(written) => matching.matches(self.written, written),
            NameQuery::Expanded(namespace, local) => {
                self.namespace == namespace.filter(|namespace| !namespace.is_empty())
                    && matching.matches(self.local_part(), local)
            }
        }
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.written)
    }
}

impl fmt::Debug for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.namespace {
            Some(namespace) => write!(f, "{{{namespace}}}{}", self.written),
            None => f.write_str(self.written),
        }
    }
}

impl PartialEq<&str> for Name<'_> {
    fn eq(&self, written: &&str) -> bool {
        self.written == *written
    }
}

/// A name to look for. A string converts to the first form, and a pair to the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NameQuery<'q> {
    /// The name as written, with any prefix.
    Written(&'q str),
    /// A namespace name and a local part. As in `xmlns=""`, the empty name stands for none.
    Expanded(Option<&'q str>, &'q str),
}

impl<'q> From<&'q str> for NameQuery<'q> {
    fn from(written: &'q str) -> Self {
        Self::Written(written)
    }
}

impl<'q> From<(&'q str, &'q str)> for NameQuery<'q> {
    fn from((namespace, local_part): (&'q str, &'q str)) -> Self {
        Self::Expanded(Some(namespace), local_part)
    }
}

impl<'q> From<(Option<&'q str>, &'q str)> for NameQuery<'q> {
    fn from((namespace, local_part): (Option<&'q str>, &'q str)) -> Self {
        Self::Expanded(namespace, local_part)
    }
}

impl<'q> From<&'q String> for NameQuery<'q> {
    fn from(written: &'q String) -> Self {
        Self::Written(written)
    }
}

impl<'q> From<Name<'q>> for NameQuery<'q> {
    fn from(name: Name<'q>) -> Self {
        Self::Expanded(name.namespace(), name.local_part())
    }
}

/// The name as written, or `{namespace}local`.
impl fmt::Display for NameQuery<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Written(name) | Self::Expanded(None, name) => f.write_str(name),
            Self::Expanded(Some(namespace), local) => write!(f, "{{{namespace}}}{local}"),
        }
    }
}

//! What keeps a small document from costing a lot.

use crate::text::MAX_TEXT;

/// Bounds on the work that a document can cause. Passing one ends the check, with the verdict
/// [`Unchecked`](crate::Verdict::Unchecked).
///
/// ```
/// let mut limits = xmlgram::Limits::default();
/// limits.element_depth = 2;
/// let report = xmlgram::Processor::new().limits(limits).check("<a><b><c/></b></a>");
/// assert_eq!(report.diagnostics()[0].code().name(), "element-depth-limit");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How many times the size of the input, external files included, entities and attribute
    /// defaults may add in bytes. They may be referenced a tenth as many times, where a
    /// parameter entity counts as eight. 100 by default.
    pub amplification: u64,
    /// How many bytes they may add, and how often they may be referenced, however small the input.
    /// 8 MiB by default.
    pub expansion: u64,
    /// How many entities may be open at once. 1,000 by default.
    pub entity_depth: usize,
    /// How deep the groups of a content model may nest. 1,000 by default.
    pub group_depth: usize,
    /// How deep elements may nest. 5,000,000 by default.
    pub element_depth: usize,
    /// How many bytes one text held in memory may have: a whole tree, an external entity, or one
    /// piece of markup in a stream. The default, just under 4 GiB, is also the most possible.
    pub size: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            amplification: 100,
            expansion: 8 << 20,
            entity_depth: 1_000,
            group_depth: 1_000,
            element_depth: 5_000_000,
            size: MAX_TEXT,
        }
    }
}

impl Limits {
    pub(crate) fn text_size(&self) -> usize {
        self.size.min(MAX_TEXT)
    }
}

/// What some expansion takes out of a budget.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cost {
    pub bytes: u64,
    pub references: u64,
}

impl Cost {
    #[inline]
    pub(crate) fn plus(self, more: Self) -> Self {
        Self {
            bytes: self.bytes.saturating_add(more.bytes),
            references: self.references.saturating_add(more.references),
        }
    }

    pub(crate) fn times(self, count: usize) -> Self {
        Self {
            bytes: self.bytes.saturating_mul(count as u64),
            references: self.references.saturating_mul(count as u64),
        }
    }
}

/// What has been read, and what has been made of it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Budget {
    /// The document's size if that is known, or else as much of it as has been read.
    document: u64,
    external: u64,
    bytes: u64,
    references: u64,
}

impl Budget {
    #[inline]
    pub(crate) fn document_reaches(&mut self, size: u64) {
        self.document = self.document.max(size);
    }

    pub(crate) fn earn(&mut self, external_bytes: usize) {
        self.external += external_bytes as u64;
    }

    /// Including a parameter entity is several times the work of a general one, so it counts as eight.
    pub(crate) fn surcharge_parameter_entity(&mut self) {
        self.references += 7;
    }

    /// Counts one reference or default that adds `bytes`, and says whether it can be afforded.
    #[inline]
    pub(crate) fn spend(&mut self, bytes: usize, limits: &Limits) -> bool {
        self.bytes += bytes as u64;
        self.references += 1;
        self.affords(Cost::default(), limits)
    }

    #[inline]
    pub(crate) fn affords(&self, more: Cost, limits: &Limits) -> bool {
        let earned = (self.document + self.external).saturating_mul(limits.amplification);
        self.bytes.saturating_add(more.bytes) <= earned.max(limits.expansion)
            && self.references.saturating_add(more.references)
                <= (earned / 10).max(limits.expansion)
    }

    /// A measure of the time that expansion will have taken, once `more` is spent.
    #[inline]
    pub(crate) fn work(&self, more: Cost) -> u64 {
        (self.bytes + self.references).saturating_add(more.bytes).saturating_add(more.references)
    }

    /// How many bytes entities and defaults have added.
    pub(crate) fn expansion(&self) -> u64 {
        self.bytes
    }

    /// Adds what a shared DTD read and spent.
    pub(crate) fn absorb(&mut self, other: Self) {
        self.external += other.external;
        self.bytes += other.bytes;
        self.references += other.references;
    }
}

//! What keeps a small document from costing a lot.

use crate::{
    diagnostic::{Finding, Log},
    productions::Plain,
    spec::Code,
    text::{Location, MAX_TEXT},
};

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
    /// How many bytes entities and attribute defaults may add for each byte that is read, external
    /// files included; 100 by default. There may be a tenth as many references for each byte read.
    /// A reference to a parameter entity counts as twenty, and as one more for each byte that it adds.
    pub amplification: u64,
    /// How many bytes they may add, and how often they may be referenced, however small the input.
    /// 8 MiB by default.
    pub expansion: u64,
    /// How many entities may be open at once. 1,000 by default.
    pub entity_depth: usize,
    /// How deep the groups of a content model may nest. 1,000 by default. To be validated against,
    /// a model that is not deterministic may have a quarter as many places for one child.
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
            group_depth: Plain::USUAL_NESTING as usize,
            element_depth: 5_000_000,
            size: MAX_TEXT,
        }
    }
}

impl Limits {
    pub(crate) fn text_size(&self) -> usize {
        self.size.min(MAX_TEXT)
    }

    /// Whether a text of `length` bytes may be held in memory. If not, checking halts.
    pub(crate) fn can_hold(
        &self,
        log: &mut Log,
        length: usize,
        what: &str,
        at: impl FnOnce() -> Location,
    ) -> bool {
        let limit = self.text_size();
        if length > limit {
            log.halt(Code::SizeLimit, || {
                Finding::new(at(), format!("{what} is longer than the limit of {limit} bytes"))
                    .help(
                        "`--max-size` sets the limit, up to 4 GiB; `check` and the pull reader \
                     take documents of any size",
                    )
            });
        }
        length <= limit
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

/// What has been read, and how much has been made of it by expansion.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// The document's size if that is known, or else as much of it as has been read.
    document: u64,
    external: u64,
    amplification: u64,
    spent: Cost,
    allowed: Cost,
}

impl Budget {
    pub(crate) fn new(&Limits { amplification, expansion, .. }: &Limits) -> Self {
        let allowed = Cost { bytes: expansion, references: expansion };
        Self { document: 0, external: 0, amplification, spent: Cost::default(), allowed }
    }

    pub(crate) fn document_reaches(&mut self, size: u64) {
        self.document = self.document.max(size);
        self.earn(0);
    }

    pub(crate) fn earn(&mut self, external_bytes: u64) {
        self.external += external_bytes;
        let earned = (self.document + self.external).saturating_mul(self.amplification);
        self.allowed.bytes = self.allowed.bytes.max(earned);
        self.allowed.references = self.allowed.references.max(earned / 10);
    }

    /// Counts some other work as so many references.
    pub(crate) fn surcharge(&mut self, references: usize) {
        self.spent.references += references as u64;
    }

    /// Counts one reference or default that adds `bytes`, and says whether it can be afforded.
    #[inline(always)]
    pub(crate) fn spend(&mut self, bytes: usize) -> bool {
        self.spent.bytes += bytes as u64;
        self.spent.references += 1;
        self.affords(Cost::default())
    }

    #[inline(always)]
    pub(crate) fn affords(&self, more: Cost) -> bool {
        let total = self.spent.plus(more);
        total.bytes <= self.allowed.bytes && total.references <= self.allowed.references
    }

    /// A measure of the time that expansion will have taken, once `more` is spent.
    #[inline(always)]
    pub(crate) fn work(&self, more: Cost) -> u64 {
        let total = self.spent.plus(more);
        total.bytes.saturating_add(total.references)
    }

    /// How many bytes entities and defaults have added.
    pub(crate) fn expansion(&self) -> u64 {
        self.spent.bytes
    }

    /// Adds what a shared DTD read and spent.
    pub(crate) fn absorb(&mut self, other: Self) {
        self.spent = self.spent.plus(other.spent);
        self.earn(other.external);
    }
}

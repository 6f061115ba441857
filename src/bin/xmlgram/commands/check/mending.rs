//! Applies fixes in memory and checks again, for as long as the text gets better.

use std::{collections::BTreeMap, ops::Range, path::Path};

use xmlgram::{
    diagnostic::{Diagnostic, Fix, Severity},
    edit::FileText,
};

use super::fixing::Fixing;
use crate::shared::project::{Checked, Project};

/// How many diagnostics one round looks at.
pub(super) const AT_ONCE: usize = 20_000;
/// How many drafts of one file are tried, which keeps the work linear in its length.
const MOST_DRAFTS: usize = 500;
/// A fix may bring to light errors that were hidden. They get this many rounds to be fixed too.
const ROUNDS_TO_RECOVER: usize = 4;

/// The bytes of a file after some fixes.
pub(super) struct Draft {
    pub bytes: Vec<u8>,
    pub fixes: usize,
    checked: Checked,
}

/// The best draft that was found. It never has more fatal errors than `bytes`.
pub(super) fn mend(fixing: &Fixing, project: &Project<'_>, path: &Path, bytes: &[u8]) -> Draft {
    let mut mender = Mender { fixing, project, path, drafts_left: MOST_DRAFTS };
    let mut draft = mender.draft(bytes.to_vec(), 0);
    // A guess is better for being made when all that is certain has been mended.
    while let Some(better) = mender.improve(&draft, true).or_else(|| mender.improve(&draft, false))
    {
        draft = better;
    }
    draft
}

struct Mender<'a> {
    fixing: &'a Fixing,
    project: &'a Project<'a>,
    path: &'a Path,
    drafts_left: usize,
}

impl Mender<'_> {
    fn draft(&self, bytes: Vec<u8>, fixes: usize) -> Draft {
        let input = self.project.input(self.path).holding(bytes.clone());
        Draft { bytes, fixes, checked: self.project.check(input, AT_ONCE) }
    }

    /// Tries the safe fixes or the unsafe ones together. If that does harm, it tries each half.
    fn improve(&mut self, draft: &Draft, safe: bool) -> Option<Draft> {
        let mut fixes = self.fixing.fixes(self.path, &draft.checked);
        fixes.retain(|fix| fix.is_safe() == safe);
        let mut batches = vec![&fixes[..]];
        while let Some(batch) = batches.pop().filter(|_| self.drafts_left > 0) {
            if let Some(better) = self.attempt(draft, batch, safe) {
                return Some(better);
            }
            if batch.len() > 1 {
                let (first, second) = batch.split_at(batch.len() / 2);
                batches.extend([second, first]);
            }
        }
        None
    }

    fn attempt(&mut self, draft: &Draft, batch: &[&Fix], safe: bool) -> Option<Draft> {
        let mut next = self.apply(draft, batch)?;
        // A safe fix is right even where another error takes the place of its own.
        if safe && next.faults()[0] <= draft.faults()[0] && !next.has_same_errors(draft) {
            return Some(next);
        }
        for _ in 0..ROUNDS_TO_RECOVER {
            if next.faults() < draft.faults() {
                break;
            }
            next = self.apply(&next, &self.fixing.fixes(self.path, &next.checked))?;
        }
        (next.faults() < draft.faults()).then_some(next)
    }

    fn apply(&mut self, draft: &Draft, fixes: &[&Fix]) -> Option<Draft> {
        self.drafts_left = self.drafts_left.checked_sub(1).filter(|_| !fixes.is_empty())?;
        let file = FileText::new(&draft.bytes, draft.checked.encoding);
        let (edits, count) = compatible(fixes, line_end(file.text()));
        let bytes = file.edited(edits.values().map(|(range, text)| (range.clone(), &**text)))?;
        Some(self.draft(bytes, draft.fixes + count))
    }
}

impl Draft {
    /// How many fatal errors, other errors and warnings it has.
    fn faults(&self) -> [usize; 3] {
        let report = &self.checked.report;
        let mut faults = [Severity::Fatal, Severity::Error, Severity::Warning].map(|severity| {
            report.diagnostics().iter().filter(|it| it.severity() == severity).count()
        });
        // A report leaves out the least grave first.
        faults[faults.iter().rposition(|&count| count > 0).unwrap_or(0)] += report.omitted();
        faults
    }

    fn has_same_errors(&self, other: &Self) -> bool {
        let gist = |it: &Diagnostic| (it.code(), it.location().line(), it.message().to_owned());
        let [these, those] = [self, other].map(|draft| draft.checked.report.diagnostics().iter());
        self.faults() == other.faults() && these.map(gist).eq(those.map(gist))
    }
}

/// Edits by their start, each with the range that it replaces.
type Edits = BTreeMap<usize, (Range<usize>, String)>;

/// The edits of every fix that keeps clear of the fixes before it, and how many fixes those are.
fn compatible(fixes: &[&Fix], line_end: &str) -> (Edits, usize) {
    let (mut edits, mut count) = (Edits::new(), 0);
    for fix in fixes {
        let ranges = fix.edits().iter().map(|edit| {
            let Range { start, end } = edit.location().range();
            start as usize..end as usize
        });
        let collides = |new: Range<usize>| {
            let mut near = edits.range(..=new.end).rev().take(2);
            near.any(|(_, (old, _))| match new.is_empty() || old.is_empty() {
                // Where an insertion touches another edit, their order is not known.
                true => new.start <= old.end,
                false => new.start < old.end && old.start < new.end,
            })
        };
        if ranges.clone().any(collides) {
            continue;
        }
        count += 1;
        for (range, edit) in ranges.zip(fix.edits()) {
            // Edits of one fix may share their start, and then become one.
            let (whole, text) = edits.entry(range.start).or_default();
            *whole = range;
            *text += &edit.text().replace("\r\n", "\n").replace('\n', line_end);
        }
    }
    (edits, count)
}

/// How the text ends its first line.
fn line_end(text: &str) -> &'static str {
    let rest = text.find(['\r', '\n']).map_or("", |at| &text[at..]);
    ["\r\n", "\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or("\n")
}

//! Applies fixes in memory and checks again, for as long as the text gets better.

use std::{
    collections::{BTreeMap, VecDeque},
    ops::Range,
};

use xmlgram::{edit::FileText, text::Encoding};

/// How many drafts of one file are tried, which keeps the work linear in its length.
const MOST_DRAFTS: usize = 500;
/// A fix may bring to light errors that were hidden. They get this many rounds to be fixed too.
const ROUNDS_TO_RECOVER: usize = 4;

/// What checking some bytes has found.
pub(super) struct Assessment {
    /// How many fatal errors, other errors and warnings there are.
    pub faults: [usize; 3],
    /// It is the same for two drafts if they have the same diagnostics on the same lines.
    pub fingerprint: u64,
    pub repairs: Vec<Repair>,
}

/// A fix that the user wants made.
pub(super) struct Repair {
    pub is_safe: bool,
    pub edits: Vec<Edit>,
}

/// A range of the text, and what replaces it.
type Edit = (Range<usize>, String);

/// The bytes of a file after some fixes.
pub(super) struct Draft {
    pub bytes: Vec<u8>,
    pub fixes: usize,
    found: Assessment,
}

/// The best draft that was found. It never has more fatal errors than `bytes`.
pub(super) fn mend(
    bytes: &[u8],
    encoding: Option<Encoding>,
    assess: &dyn Fn(&[u8]) -> Assessment,
) -> Draft {
    let mut repairer = Repairer { assess, encoding, drafts_left: MOST_DRAFTS };
    let mut draft = Draft { bytes: bytes.to_vec(), fixes: 0, found: assess(bytes) };
    // A guess is better for being made when all that is certain has been mended.
    while let Some(better) =
        repairer.improve(&draft, true).or_else(|| repairer.improve(&draft, false))
    {
        draft = better;
    }
    draft
}

struct Repairer<'a> {
    assess: &'a dyn Fn(&[u8]) -> Assessment,
    encoding: Option<Encoding>,
    drafts_left: usize,
}

impl Repairer<'_> {
    /// Tries the safe fixes or the unsafe ones together. If that does harm, it tries each half.
    fn improve(&mut self, draft: &Draft, safe: bool) -> Option<Draft> {
        let repairs: Vec<_> = draft.found.repairs.iter().filter(|it| it.is_safe == safe).collect();
        // Large batches come first, so that one harmful fix holds up few others.
        let mut batches = VecDeque::from([&repairs[..]]);
        while let Some(batch) = batches.pop_front().filter(|_| self.drafts_left > 0) {
            if let Some(better) = self.attempt(draft, batch, safe) {
                return Some(better);
            }
            if batch.len() > 1 {
                let (first, second) = batch.split_at(batch.len() / 2);
                batches.extend([first, second]);
            }
        }
        None
    }

    fn attempt(&mut self, draft: &Draft, batch: &[&Repair], safe: bool) -> Option<Draft> {
        let (before, mut next) = (&draft.found, self.apply(draft, batch)?);
        // A safe fix is right even where another error takes the place of its own.
        let has_moved_on = next.found.fingerprint != before.fingerprint;
        if safe && has_moved_on && next.found.faults[0] <= before.faults[0] {
            return Some(next);
        }
        for _ in 0..ROUNDS_TO_RECOVER {
            if next.found.faults < before.faults {
                break;
            }
            next = self.apply(&next, &Vec::from_iter(&next.found.repairs))?;
        }
        (next.found.faults < before.faults).then_some(next)
    }

    fn apply(&mut self, draft: &Draft, repairs: &[&Repair]) -> Option<Draft> {
        self.drafts_left = self.drafts_left.checked_sub(1).filter(|_| !repairs.is_empty())?;
        let file = FileText::new(&draft.bytes, self.encoding);
        let (edits, count) = compatible(repairs, line_end(file.text()));
        let bytes = file.edited(edits.values().map(|(range, text)| (range.clone(), &**text)))?;
        Some(Draft { found: (self.assess)(&bytes), bytes, fixes: draft.fixes + count })
    }
}

/// The edits, by their start, of every fix that keeps clear of those before it; and how many fixes
/// those are.
fn compatible(repairs: &[&Repair], line_end: &str) -> (BTreeMap<usize, Edit>, usize) {
    let (mut edits, mut count) = (BTreeMap::<usize, Edit>::new(), 0);
    for repair in repairs {
        let collides = |(new, _): &Edit| {
            let mut near = edits.range(..=new.end).rev().take(2);
            near.any(|(_, (old, _))| match new.is_empty() || old.is_empty() {
                // Where an insertion touches another edit, their order is not known.
                true => new.start <= old.end,
                false => new.start < old.end && old.start < new.end,
            })
        };
        if repair.edits.iter().any(collides) {
            continue;
        }
        count += 1;
        for (range, text) in &repair.edits {
            // Edits of one fix may share their start, and then become one.
            let joined = edits.entry(range.start).or_default();
            joined.0 = range.clone();
            joined.1 += &text.replace("\r\n", "\n").replace('\n', line_end);
        }
    }
    (edits, count)
}

/// How the text ends its first line.
fn line_end(text: &str) -> &'static str {
    let rest = text.find(['\r', '\n']).map_or("", |at| &text[at..]);
    ["\r\n", "\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or("\n")
}

#[cfg(test)]
mod tests {
    use std::hash::BuildHasher;

    use super::*;

    /// Mends a text in which each capital letter is a fatal error. A rule's fix is safe unless it
    /// starts with `?`.
    fn mended(bytes: &[u8], rules: &[(&str, &str)]) -> Vec<u8> {
        let assess = |bytes: &[u8]| {
            let file = FileText::new(bytes, None);
            let text = file.text();
            let content = text.find("?>").unwrap_or(0);
            let errors: String = text[content..].matches(char::is_uppercase).collect();
            let repairs = rules.iter().flat_map(|&(old, new)| {
                text.match_indices(old).map(move |(at, _)| Repair {
                    is_safe: !new.starts_with('?'),
                    edits: vec![(at..at + old.len(), new.trim_start_matches('?').to_owned())],
                })
            });
            let fingerprint = foldhash::fast::FixedState::default().hash_one(&errors);
            Assessment { faults: [errors.len(), 0, 0], fingerprint, repairs: repairs.collect() }
        };
        mend(bytes, None, &assess).bytes
    }

    #[test]
    fn it_repeats_until_nothing_is_left() {
        assert_eq!(mended(b"A A", &[("A", "B"), ("B", "CC"), ("C", "c")]), b"cc cc");
        assert_eq!(mended(b"A", &[("A", "?BB"), ("B", "?b")]), b"bb");
    }

    #[test]
    fn a_harmful_fix_is_left_out_and_the_others_are_made() {
        let text = "A".repeat(300) + "H" + &"A".repeat(300);
        let rules = [("H", &*"X".repeat(1_000)), ("A", "a")];
        assert_eq!(mended(text.as_bytes(), &rules), text.replace('A', "a").as_bytes());
    }

    #[test]
    fn a_fix_that_mends_nothing_is_not_made() {
        assert_eq!(mended(b"A", &[("A", "xA")]), b"A");
        assert_eq!(mended(b"A", &[("A", "?B")]), b"A");
    }

    #[test]
    fn fixes_that_undo_each_other_come_to_an_end() {
        assert_eq!(mended(b"A", &[("A", "B"), ("B", "A")]).len(), 1);
    }

    #[test]
    fn of_two_that_overlap_the_safe_or_else_the_first_is_made() {
        assert_eq!(mended(b"AB", &[("AB", "x"), ("B", "y")]), b"x");
        assert_eq!(mended(b"AB", &[("AB", "?x"), ("B", "y")]), b"Ay");
    }

    #[test]
    fn new_text_has_the_files_line_ends_and_encoding() {
        assert_eq!(mended(b"\r\n\xFF\xE2\x82A\n", &[("A", "\n")]), b"\r\n\xFF\xE2\x82\r\n\n");
        let latin = |rest: &[u8]| [b"<?xml version='1.0' encoding='latin1'?>\xE9", rest].concat();
        assert_eq!(mended(&latin(b"AB"), &[("A", "€"), ("B", "ü")]), latin(b"A\xFC"));
    }
}

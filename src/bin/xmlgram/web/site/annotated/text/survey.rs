//! Finds the words that the registry points at, and the requirement words that it does not.

use std::{
    collections::{HashMap, HashSet},
    ops::Range,
};

use xmlgram::Edition;

use super::{Face, Kind, Part};

/// One word of a section's prose.
#[derive(Clone)]
pub(crate) struct Word {
    /// In small letters.
    pub text: String,
    /// Among the same words of the section, counted from 1.
    pub occurrence: usize,
    pub block: usize,
    pub range: Range<usize>,
    /// Whether it is of the kind that states a requirement.
    pub is_requirement_word: bool,
}

/// How a section agrees with the registry.
pub(crate) struct Survey {
    pub words: Vec<Word>,
    /// The words that the registry points at and the section lacks, each with its occurrence.
    pub missing: Vec<(String, usize)>,
    /// The requirement words that the registry does not point at.
    pub unlisted: Vec<(String, usize)>,
}

impl Survey {
    /// `listed` has each word that the registry points at in this section, with its occurrence.
    pub(crate) fn of(part: &Part, edition: Edition, listed: &[(&str, usize)]) -> Self {
        let words = words(part, edition);
        let found: HashSet<_> = words.iter().map(|it| (&*it.text, it.occurrence)).collect();
        let owned = |(word, occurrence): (&str, usize)| (word.to_owned(), occurrence);
        let missing = listed.iter().copied().filter(|it| !found.contains(it)).map(owned).collect();
        let required = words.iter().filter(|it| it.is_requirement_word);
        let required = required.map(|it| (&*it.text, it.occurrence));
        let unlisted = required.filter(|it| !listed.contains(it)).map(owned).collect();
        Self { words, missing, unlisted }
    }

    /// A word, unless this copy has it more or less often than the registry expects. Counting
    /// might then lead to the wrong sentence.
    pub(crate) fn find(&self, word: &str, occurrence: usize) -> Option<&Word> {
        let is_doubtful = self.missing.iter().chain(&self.unlisted).any(|(it, _)| it == word);
        let found = self.words.iter().find(|it| (&*it.text, it.occurrence) == (word, occurrence));
        found.filter(|_| !is_doubtful)
    }
}

fn words(part: &Part, edition: Edition) -> Vec<Word> {
    let (mut words, mut counts) = (Vec::new(), HashMap::new());
    let blocks = part.blocks.iter().enumerate();
    for (index, block) in
        blocks.filter(|(_, it)| matches!(it.kind, Kind::Paragraph(_) | Kind::Cell(_)))
    {
        let (prose, mut start) = (&block.prose, 0);
        // A `#` stays with its word, so that `#REQUIRED` is not "required".
        for piece in prose.text.split_inclusive(|c: char| !c.is_ascii_alphabetic() && c != '#') {
            let word = piece.trim_end_matches(|c: char| !c.is_ascii_alphabetic());
            let (text, range) = (word.to_lowercase(), start..start + word.len());
            start += piece.len();
            if text.is_empty() {
                continue;
            }
            let occurrence = *counts.entry(text.clone()).and_modify(|it| *it += 1).or_insert(1);
            let before = &prose.text[..range.start];
            let is_marked = prose.face_at(range.start) == Face::KeyWord;
            let is_requirement_word = is_requirement_word(&text, before, is_marked, edition);
            words.push(Word { text, occurrence, block: index, range, is_requirement_word });
        }
    }
    words
}

/// The later texts mark their key words. The draft does not, so there every such word may be one.
fn is_requirement_word(word: &str, before: &str, is_marked: bool, edition: Edition) -> bool {
    match word {
        "must" | "shall" => true,
        "error" | "errors" => ["fatal ", "is an ", "are an "].iter().any(|it| before.ends_with(it)),
        "should" | "may" | "required" | "recommended" | "cannot"
            if edition == Edition::Draft1997 =>
        {
            true
        }
        // It goes with the word before it.
        "not" => false,
        _ => is_marked,
    }
}

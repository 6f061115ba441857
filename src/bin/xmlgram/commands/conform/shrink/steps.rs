//! A change to a sample, and the changes that need no syntax tree.

use std::{cmp::Reverse, ops::Range};

use super::sample::{Encoding, Sample};

/// The most tokens that one step deletes.
const WIDEST: usize = 5;

/// The index of a file, and a part of its text.
type Place = (usize, Range<usize>);

#[derive(Clone)]
pub(super) struct Edit {
    pub file: usize,
    pub range: Range<usize>,
    pub text: String,
}

#[derive(Clone)]
pub(super) enum Step {
    /// An edit that lies inside another is left out.
    Edit(Vec<Edit>),
    RemoveFile(usize, Vec<Edit>),
    RenameFile(usize, String),
    ToUtf8(usize),
}

impl Edit {
    pub(super) fn new(file: usize, range: Range<usize>, text: &str) -> Self {
        Self { file, range, text: text.to_owned() }
    }

    pub(super) fn alone(file: usize, range: Range<usize>, text: &str) -> Step {
        Step::Edit(vec![Self::new(file, range, text)])
    }
}

impl Step {
    pub(super) fn applied_to(&self, sample: &Sample) -> Sample {
        let mut sample = sample.clone();
        match self {
            Self::Edit(edits) => apply(edits, &mut sample),
            Self::RemoveFile(file, edits) => {
                apply(edits, &mut sample);
                sample.files.remove(*file);
            }
            Self::RenameFile(file, new) => {
                let old = std::mem::replace(&mut sample.files[*file].name, new.clone());
                for other in sample.files.iter_mut().filter(|_| *file > 0) {
                    other.text = other.text.replace(&old, new);
                }
            }
            Self::ToUtf8(file) => sample.files[*file].encoding = Encoding::Utf8,
        }
        sample
    }
}

fn apply(edits: &[Edit], sample: &mut Sample) {
    let mut edits: Vec<_> = edits.iter().collect();
    edits.sort_by_key(|edit| (edit.range.start, Reverse(edit.range.end)));
    for (index, file) in sample.files.iter_mut().enumerate() {
        let (mut text, mut copied) = (String::new(), 0);
        for edit in edits.iter().filter(|edit| edit.file == index) {
            if let Some(kept) = file.text.get(copied..edit.range.start) {
                text.extend([kept, &edit.text]);
                copied = edit.range.end;
            }
        }
        file.text = text + &file.text[copied..];
    }
}

/// Fewer files, with short names, in UTF-8.
pub(super) fn on_files(sample: &Sample) -> Vec<Step> {
    let mut steps = Vec::new();
    for (index, file) in sample.files.iter().enumerate() {
        steps.extend((index > 0).then(|| Step::RemoveFile(index, Vec::new())));
        let extension = file.name.rsplit_once('.').map_or("ent", |(_, extension)| extension);
        let mut names = ('a'..='z').map(|letter| format!("{letter}.{extension}"));
        let free = names.find(|name| sample.files.iter().all(|file| file.name != *name));
        steps.extend(free.map(|name| Step::RenameFile(index, name)));
        steps.push(Step::ToUtf8(index));
    }
    steps
}

/// Each word, and each other character.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let mut tokens: Vec<Range<usize>> = Vec::new();
    let mut is_in_word = false;
    for (at, c) in text.char_indices() {
        let is_of_word =
            c.is_ascii_alphanumeric() || "._-".contains(c) || c > '\u{A0}' && c != '\u{FEFF}';
        match tokens.last_mut() {
            Some(word) if is_in_word && is_of_word => word.end = at + c.len_utf8(),
            _ => tokens.push(at..at + c.len_utf8()),
        }
        is_in_word = is_of_word;
    }
    tokens
}

/// Each word of the sample, with every place where it stands.
fn words(sample: &Sample) -> Vec<(&str, Vec<Place>)> {
    let (mut words, mut places) = (Vec::new(), std::collections::HashMap::<_, Vec<_>>::new());
    for (index, file) in sample.files.iter().enumerate() {
        for range in tokens(&file.text) {
            let word = &file.text[range.clone()];
            if word.len() > 1 || word.starts_with(|c: char| c.is_ascii_alphabetic()) {
                let places = places.entry(word).or_default();
                words.extend(places.is_empty().then_some(word));
                places.push((index, range));
            }
        }
    }
    words.into_iter().map(|word| (word, places.remove(word).unwrap_or_default())).collect()
}

fn renamed(places: &[Place], name: &str) -> impl Iterator<Item = Edit> {
    places.iter().map(move |(file, range)| Edit::new(*file, range.clone(), name))
}

/// A word becomes one letter wherever it stands.
pub(super) fn on_words(sample: &Sample) -> Vec<Step> {
    let words = words(sample);
    let free =
        ('a'..='z').map(String::from).find(|letter| words.iter().all(|(word, _)| word != letter));
    let long = words.iter().filter(|(word, _)| word.len() > 1);
    long.filter_map(|(_, places)| Some(Step::Edit(renamed(places, free.as_ref()?).collect())))
        .collect()
}

/// For what the tree does not reach: broken markup, and the inside of literals.
pub(super) fn on_tokens(sample: &Sample) -> Vec<Step> {
    let mut steps = Vec::new();
    for (index, file) in sample.files.iter().enumerate() {
        let tokens = tokens(&file.text);
        for (first, token) in tokens.iter().enumerate() {
            let rest = &file.text[token.start..];
            let from_here =
                |length: usize, text| Edit::alone(index, token.start..token.start + length, text);
            steps.extend(bracketed(rest).map(|length| from_here(length, "")));
            let keyword = ["#IMPLIED", "#REQUIRED"].into_iter().find(|it| rest.starts_with(it));
            steps.extend(keyword.map(|keyword| from_here(keyword.len(), "''")));
            let lasts = tokens[first..].iter().take(WIDEST).rev();
            steps.extend(lasts.map(|last| Edit::alone(index, token.start..last.end, "")));
            let characters =
                file.text[token.clone()].char_indices().map(|(at, c)| (token.start + at, c));
            steps.extend(characters.map(|(at, c)| Edit::alone(index, at..at + c.len_utf8(), "")));
        }
    }
    steps
}

/// The length of the markup or the subset that a text starts with, as far as brackets tell.
fn bracketed(text: &str) -> Option<usize> {
    let end = match text.chars().next()? {
        '<' => text.find('>'),
        '(' => text.find(')'),
        '[' => text.rfind(']'),
        _ => None,
    };
    end.map(|end| end + 1)
}

/// Changes that save nothing, but make samples end alike: one kind of quote, of white space and of
/// control character, and letters in the order of the alphabet.
pub(super) fn to_convention(sample: &Sample) -> Vec<Step> {
    let everywhere = |is_meant: fn(char) -> bool, text: &str| {
        let files = sample.files.iter().enumerate();
        let found = files
            .flat_map(|(index, file)| file.text.match_indices(is_meant).map(move |it| (index, it)));
        Step::Edit(
            found.map(|(index, (at, old))| Edit::new(index, at..at + old.len(), text)).collect(),
        )
    };
    let words = words(sample);
    let letters = words.iter().filter(|(word, _)| word.len() == 1).zip('a'..='z');
    let in_order = letters
        .flat_map(|((_, places), letter)| renamed(places, &letter.to_string()).collect::<Vec<_>>());
    vec![
        everywhere(|c| c == '"', "'"),
        everywhere(|c| matches!(c, '\t' | '\n' | '\r'), " "),
        everywhere(
            |c| matches!(c, '\0'..='\u{8}' | '\u{B}' | '\u{E}'..='\u{1F}' | '\u{FFFE}' | '\u{FFFF}'),
            "\u{C}",
        ),
        Step::Edit(in_order.collect()),
    ]
}

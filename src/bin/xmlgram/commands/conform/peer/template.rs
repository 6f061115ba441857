//! A peer's command lines, and what its exit codes mean.

use std::{ffi::OsString, str::FromStr};

use xmlgram::Edition;

use super::{Answer, Question};

/// A command line that is the same for every case.
#[derive(Clone)]
pub(super) struct Words {
    pub written: String,
    pub program: String,
    pub arguments: Vec<String>,
}

impl FromStr for Words {
    type Err = String;

    fn from_str(written: &str) -> Result<Self, String> {
        let mut words = shlex::split(written).ok_or("a quotation is not closed")?.into_iter();
        let program = words.next().ok_or("it names no program")?;
        Ok(Self { written: written.to_owned(), program, arguments: words.collect() })
    }
}

/// A command line for one case.
#[derive(Clone)]
pub(super) struct Template {
    pub written: String,
    pub program: String,
    words: Vec<Word>,
}

#[derive(Clone)]
struct Word {
    when: When,
    text: String,
}

#[derive(Clone, Copy)]
enum When {
    Always,
    Edition(Edition),
    Namespaces(bool),
}

impl Template {
    pub(super) fn arguments(&self, question: Question<'_>) -> Vec<OsString> {
        self.words.iter().filter_map(|word| word.argument(question)).collect()
    }
}

impl FromStr for Template {
    type Err = String;

    fn from_str(written: &str) -> Result<Self, String> {
        let Words { program, arguments, .. } = written.parse()?;
        let words = arguments.into_iter().map(Word::new).collect::<Result<Vec<_>, _>>()?;
        if !words.iter().any(|word| word.text.contains("{}")) {
            return Err("write {} where the case's file goes".to_owned());
        }
        Ok(Self { written: written.to_owned(), program, words })
    }
}

impl Word {
    fn new(word: String) -> Result<Self, String> {
        let inner = word.strip_prefix('{').and_then(|word| word.strip_suffix('}'));
        let Some((when, text)) = inner.and_then(|inner| inner.split_once(':')) else {
            return Ok(Self { when: When::Always, text: word });
        };
        let when = match when {
            "namespaces" => When::Namespaces(true),
            "no-namespaces" => When::Namespaces(false),
            _ => When::Edition(when.parse().map_err(|_| {
                format!("`{when}` is not 1997, 4, 5, 1.1, namespaces or no-namespaces")
            })?),
        };
        Ok(Self { when, text: text.to_owned() })
    }

    fn argument(&self, question: Question<'_>) -> Option<OsString> {
        let applies = match self.when {
            When::Always => true,
            When::Edition(edition) => edition == question.edition,
            When::Namespaces(namespaces) => namespaces == question.namespaces,
        };
        let parts: Vec<_> = self.text.split("{}").map(OsString::from).collect();
        applies.then(|| parts.join(question.file.as_os_str()))
    }
}

/// What each exit code means.
#[derive(Clone)]
pub(super) struct Codes {
    listed: Vec<(i32, Answer)>,
    other: Answer,
}

impl Codes {
    pub(super) fn meaning(&self, code: i32) -> Answer {
        self.listed.iter().find(|&&(listed, _)| listed == code).map_or(self.other, |found| found.1)
    }
}

impl FromStr for Codes {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, String> {
        let mut codes = Self { listed: Vec::new(), other: Answer::Unknown };
        for item in list.split(',') {
            let (code, meaning) =
                item.split_once('=').ok_or_else(|| format!("`{item}` is not CODE=MEANING"))?;
            let answer = meaning.trim().parse()?;
            match code.trim() {
                "*" => codes.other = answer,
                code => {
                    let code = code.parse().map_err(|_| format!("`{code}` is not an exit code"))?;
                    if codes.listed.iter().any(|&(listed, _)| listed == code) {
                        return Err(format!("{code} is given two meanings"));
                    }
                    codes.listed.push((code, answer));
                }
            }
        }
        Ok(codes)
    }
}

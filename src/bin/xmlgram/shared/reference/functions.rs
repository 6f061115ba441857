//! The library's own source, compiled in, and the function in it behind each production and code.

use std::sync::LazyLock;

use xmlgram::spec::{Code, Rule, Specification};

/// Each file's path in the project, and its text. `build.rs` lists them.
const SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));

static FUNCTIONS: LazyLock<Vec<Function>> =
    LazyLock::new(|| SOURCES.iter().flat_map(|&(file, text)| functions_in(file, text)).collect());

/// A function of the library.
#[derive(Debug)]
pub(crate) struct Function {
    pub name: &'static str,
    /// From the project's root: `src/productions/logical/tags.rs`.
    pub file: &'static str,
    /// Its comment and attributes, as written.
    pub comment: &'static str,
    /// Its signature and body, as written.
    pub source: &'static str,
}

impl Function {
    /// What a user of the library calls a combinator: `xmlgram::productions::s_tag`.
    pub(crate) fn path(&self) -> String {
        let module = if self.is_of_namespaces() { "namespaces::" } else { "" };
        format!("xmlgram::productions::{module}{}", self.name)
    }

    /// Its source, and then that of the private parts of a production that it leaves its work to.
    pub(crate) fn listing(&self) -> String {
        let (mut shown, mut read) = (vec![self], 0);
        while let Some(&caller) = shown.get(read) {
            for part in FUNCTIONS.iter().filter(|part| part.is_part_of(caller)) {
                if !shown.iter().any(|&known| std::ptr::eq(known, part)) {
                    shown.push(part);
                }
            }
            read += 1;
        }
        shown.iter().map(|function| function.unindented()).collect::<Vec<_>>().join("\n\n")
    }

    fn is_part_of(&self, caller: &Self) -> bool {
        let mut words = caller.source.split(|c: char| !c.is_alphanumeric() && c != '_');
        self.file == caller.file
            && self.file.starts_with("src/productions/")
            && (self.source.starts_with("fn ") || self.source.starts_with("pub("))
            && words.any(|word| word == self.name)
    }

    fn unindented(&self) -> String {
        let indentation = self.source.len() - self.source.trim_start().len();
        let lines = self.source.lines().map(|line| line.get(indentation..).unwrap_or_default());
        lines.collect::<Vec<_>>().join("\n")
    }

    fn is_of_namespaces(&self) -> bool {
        self.file.starts_with("src/productions/namespaces")
    }

    fn is_named_after(&self, name: &str) -> bool {
        let letters = |name: &str| name.replace(['_', '-'], "").to_lowercase();
        letters(self.name) == letters(name)
    }

    fn mentions(&self, code: Code) -> bool {
        let variant = format!("Code::{code:?}");
        let mut tails = self.source.split(&variant).skip(1);
        tails.any(|tail| !tail.starts_with(char::is_alphanumeric))
    }

    /// Whether it makes a diagnostic, and does not merely ask whether one is wanted.
    fn words_a_diagnostic(&self) -> bool {
        self.source.contains("Finding") || self.source.contains(".report(")
    }
}

/// The public combinator of a production. The tests hold that each has one.
pub(crate) fn combinator(rule: Rule) -> &'static Function {
    let of_namespaces = rule.specification() == Specification::Namespaces;
    let found = FUNCTIONS.iter().find(|function| {
        function.file.starts_with("src/productions/")
            && function.source.starts_with("pub fn")
            && function.is_of_namespaces() == of_namespaces
            && function.is_named_after(rule.name())
    });
    found.unwrap_or_else(|| panic!("`{}` has no public combinator", rule.name()))
}

/// The function that enforces a code's rule: the one named after it, or else the first that
/// reports it. The tests hold that each code has one.
pub(crate) fn enforcer(code: Code) -> &'static Function {
    // The suffix only tells a VC from the WFC of the same name.
    let name = code.name().trim_end_matches("-vc");
    let found = FUNCTIONS
        .iter()
        .filter(|function| function.mentions(code))
        .min_by_key(|function| (!function.is_named_after(name), !function.words_a_diagnostic()));
    found.unwrap_or_else(|| panic!("no function reports `{code}`"))
}

/// Relies on rustfmt: a function ends with a brace that is indented as its signature is.
fn functions_in(file: &'static str, text: &'static str) -> Vec<Function> {
    let text = text.split("#[cfg(test)]").next().unwrap_or(text);
    let mut functions = Vec::new();
    let (mut comment_start, mut start) = (0, 0);
    for line in text.split_inclusive('\n') {
        let code = line.trim_start();
        if let Some(name) = declared_name(code) {
            let end = format!("\n{}}}", &line[..line.len() - code.len()]);
            functions.extend(text[start..].find(&end).map(|length| Function {
                name,
                file,
                comment: &text[comment_start..start],
                source: &text[start..start + length + end.len()],
            }));
        }
        start += line.len();
        if !code.starts_with("///") && !code.starts_with("#[") {
            comment_start = start;
        }
    }
    functions
}

fn declared_name(line: &str) -> Option<&str> {
    let (before, after) = line.split_once("fn ")?;
    let has_body = !line.trim_end().ends_with([';', '}']);
    let name = after.split(['(', '<']).next()?;
    (has_body && (before.is_empty() || before.starts_with("pub"))).then_some(name)
}

//! The library's own source, compiled in, and the function in it behind each production and code.

use std::sync::OnceLock;

use proc_macro2::TokenTree;
use syn::{spanned::Spanned, visit::Visit};

use xmlgram::spec::{Code, Rule, Specification};

/// Each file's path in the project, and its text. `build.rs` lists them.
const SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));

/// The functions of the files that are `wanted`, by path and text. Each is parsed when first wanted.
fn functions(wanted: impl Fn(&str, &str) -> bool) -> impl Iterator<Item = &'static Function> {
    static FOUND: [OnceLock<Vec<Function>>; SOURCES.len()] =
        [const { OnceLock::new() }; SOURCES.len()];
    let files = SOURCES.iter().zip(&FOUND).filter(move |((file, text), _)| wanted(file, text));
    files.flat_map(|(&(file, text), found)| found.get_or_init(|| of_file(file, text)))
}

/// The functions of a Rust file, and the tests that its macros make from `name: …;` rows.
pub(super) fn of_file(file: &'static str, text: &'static str) -> Vec<Function> {
    let mut finder = Finder { file, text, found: Vec::new() };
    finder.visit_file(&syn::parse_file(text).expect("the project's source has compiled"));
    finder.found
}

/// Whether `path`, such as `pass::content::char_data`, leads into `file` from `folder`.
pub(super) fn leads_into(path: &str, folder: &str, file: &str) -> bool {
    let module = path.rsplit_once("::").map_or("", |(module, _)| module);
    let stem = file.trim_end_matches(".rs").trim_end_matches("/mod");
    stem.strip_prefix(folder).is_some_and(|stem| stem.split('/').eq(module.split("::")))
}

/// The library's function with a path such as `pass::content::char_data`.
pub(crate) fn by_path(path: &str) -> Option<&'static Function> {
    functions(|file, _| leads_into(path, "src/", file)).find(|function| function.ends(path))
}

/// A function of the library, or a test.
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
            for part in
                functions(|file, _| file == self.file).filter(|part| part.is_part_of(caller))
            {
                if !shown.iter().any(|&known| std::ptr::eq(known, part)) {
                    shown.push(part);
                }
            }
            read += 1;
        }
        shown.iter().map(|function| function.unindented()).collect::<Vec<_>>().join("\n\n")
    }

    /// The code of the first example in its comment, without the lines that rustdoc hides.
    pub(crate) fn doctest(&self) -> Option<String> {
        let lines = self.comment.lines().filter_map(|line| line.trim_start().strip_prefix("///"));
        let comment: Vec<_> = lines.map(|line| line.strip_prefix(' ').unwrap_or(line)).collect();
        let comment = comment.join("\n");
        // Every other stretch is between two fences, and one of Rust names no language.
        let mut fenced = comment.split("```").skip(1).step_by(2);
        let code = fenced.find_map(|stretch| stretch.strip_prefix('\n'))?;
        Some(code.lines().filter(|line| !line.starts_with("# ")).collect::<Vec<_>>().join("\n"))
    }

    /// Whether a path ends in its name.
    pub(super) fn ends(&self, path: &str) -> bool {
        path.rsplit("::").next() == Some(self.name)
    }

    /// Whether its source has this identifier.
    pub(super) fn uses(&self, name: &str) -> bool {
        self.source.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
    }

    fn is_part_of(&self, caller: &Self) -> bool {
        self.file.starts_with("src/productions/")
            && (self.source.starts_with("fn ") || self.source.starts_with("pub("))
            && caller.uses(self.name)
    }

    fn unindented(&self) -> String {
        let indentation = self.source.len() - self.source.trim_start().len();
        let margin = &self.source[..indentation];
        let lines = self.source.lines().map(|line| line.strip_prefix(margin).unwrap_or(line));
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
    let found =
        functions(|file, _| file.starts_with("src/productions/") && !file.contains("/engine/"))
            .find(|function| {
                function.source.starts_with("pub fn")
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
    let variant = format!("Code::{code:?}");
    let found = functions(|_, text| text.contains(&variant))
        .filter(|function| function.mentions(code))
        .min_by_key(|function| (!function.is_named_after(name), !function.words_a_diagnostic()));
    found.unwrap_or_else(|| panic!("no function reports `{code}`"))
}

struct Finder {
    file: &'static str,
    text: &'static str,
    found: Vec<Function>,
}

impl Finder {
    fn add(&mut self, whole: &impl Spanned, signature: &syn::Signature) {
        let (text, whole) = (self.text, whole.span().byte_range());
        let line_start = |at: usize| text[..at].rfind('\n').map_or(0, |end| end + 1);
        let start = line_start(signature.span().byte_range().start);
        let (name, comment) =
            (&text[signature.ident.span().byte_range()], &text[line_start(whole.start)..start]);
        self.found.push(Function {
            name,
            file: self.file,
            comment,
            source: &text[start..whole.end],
        });
    }
}

/// It goes into no function, and into no module in the file, which would be one of tests.
impl Visit<'_> for Finder {
    fn visit_item_fn(&mut self, function: &syn::ItemFn) {
        self.add(function, &function.sig);
    }

    fn visit_impl_item_fn(&mut self, function: &syn::ImplItemFn) {
        self.add(function, &function.sig);
    }

    fn visit_item_macro(&mut self, item: &syn::ItemMacro) {
        let tokens: Vec<_> = item.mac.tokens.clone().into_iter().collect();
        let is = |token: &TokenTree, c| matches!(token, TokenTree::Punct(it) if it.as_char() == c);
        for row in tokens.split_inclusive(|token| is(token, ';')) {
            if let [TokenTree::Ident(name), colon, .., last] = row
                && is(colon, ':')
                && self.file.starts_with("tests/")
            {
                let (text, name) = (self.text, name.span().byte_range());
                let start = text[..name.start].trim_end_matches(' ').len();
                let source = &text[start..last.span().byte_range().end];
                self.found.push(Function {
                    name: &text[name],
                    file: self.file,
                    comment: "",
                    source,
                });
            }
        }
    }

    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}
}

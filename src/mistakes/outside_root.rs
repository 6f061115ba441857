//! Explains what stands around the root element of a text that has failed to match `document`.

use super::{Confidence, end_tags::root_without_opener, html_page::HtmlSigns};
use crate::{
    constraints::{Context, well_formedness::references::in_dtd},
    diagnostic::{Finding, wording::quoted},
    productions::{Plain, pe_reference},
    spec::{Code, Rule, classes},
    text::{Location, Span, TextRef},
};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    #[default]
    BeforeDoctype,
    BeforeRoot,
    AfterRoot,
    /// It is plainly a list of elements, and more about that would be noise.
    AfterSecondRoot,
}

#[derive(Default)]
pub(crate) struct OutsideRoot {
    phase: Phase,
    /// Stray content has been reported since the last tag.
    reported: bool,
    /// The error about stray content that the file starts with: its mark, its place and its subject.
    preamble: Option<Box<(usize, Location, String)>>,
    /// A markup declaration has been reported outside the DTD.
    has_stray_declaration: bool,
    /// The first word of the last text before the root, its place, and the place before it.
    word_before_root: Option<Box<(String, Location, Location)>>,
    pub html: HtmlSigns,
}

fn looks_like_json(first_word: &str) -> bool {
    let rest = first_word.strip_prefix(['{', '[']);
    let starts_value = |c: char| c.is_ascii_digit() || "\"'{[]}".contains(c);
    // `{{` starts a template's placeholder.
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(starts_value))
        && !first_word.starts_with("{{")
}

fn likely_cause(stray: &str) -> Option<&'static str> {
    match stray {
        "&lt;" => Some("this looks like XML that has been escaped: unescape it first"),
        _ if stray.starts_with(['\u{85}', '\u{2028}']) => {
            Some("only XML 1.1 takes it for a line end")
        }
        _ => None,
    }
}

/// Whether a word of the prolog is the start of markup, but for its `<`.
fn lacks_opener(word: &str) -> bool {
    word == "!DOCTYPE" || word.starts_with("!--") || word.starts_with("?xml")
}

impl OutsideRoot {
    /// Notes a document type declaration, and says whether it comes too late.
    pub(crate) fn doctype_is_late(&mut self) -> bool {
        let is_late = self.phase > Phase::BeforeDoctype;
        self.phase = self.phase.max(Phase::BeforeRoot);
        is_late
    }

    /// Notes the root element of a text that has matched so far.
    pub(crate) fn root_has_started(&mut self) {
        self.phase = Phase::AfterRoot;
    }

    /// Ends the check if the markup at `span` comes after a whole document, and starts another.
    pub(crate) fn follows_document(&self, cx: &mut Context, text: TextRef<'_>, span: Span) -> bool {
        let markup = text.slice(span);
        let (opener, code) = match markup.split(classes::is_space).next() {
            _ if self.phase < Phase::AfterRoot => return false,
            Some(opener @ "<?xml") => (opener, Code::MisplacedXmlDeclaration),
            Some(opener @ "<!DOCTYPE") => (opener, Code::MisplacedDoctype),
            _ => return false,
        };
        cx.log.halt(code, || {
            let message = format!("`{opener}` starts a second document, after the root element");
            Finding::new(text.locate(Span::at(span.start(), opener.len())), message)
                .rule(Rule::Document)
                .help("a file holds one document: split it here; or move this before the root, if it belongs to that")
        });
        true
    }

    /// Whether an end-tag that closes nothing shows that the text before the root was its start-tag.
    pub(crate) fn explains_end_tag(&mut self, cx: &mut Context, name: &str) -> bool {
        let is_it = |(word, ..): &mut (String, _, _)| word.split('>').next() == Some(name);
        let Some(word) = self.word_before_root.take_if(|it| is_it(it)) else { return false };
        let (_, written, before) = *word;
        cx.log.retract_from(&written);
        cx.log.report(Code::TextOutsideRoot, || root_without_opener(written, before, name));
        true
    }

    pub(crate) fn misplaced_doctype(&self, cx: &mut Context, at: impl FnOnce() -> Location) {
        cx.log.report(Code::MisplacedDoctype, || {
            Finding::new(at(), "a document type declaration cannot stand here")
                .rule(Rule::Prolog)
                .help("a document has at most one, before its root element; a DTD or an entity has none")
        });
    }

    /// An element starts at the top level. Says whether it is the root.
    pub(crate) fn element(&mut self, cx: &mut Context, text: TextRef<'_>, name: Span) -> bool {
        self.reported = false;
        let was = self.phase;
        self.phase = if was < Phase::AfterRoot { Phase::AfterRoot } else { Phase::AfterSecondRoot };
        if was == Phase::AfterRoot {
            cx.log.report(Code::SecondRoot, || {
                Finding::new(
                    text.locate(name),
                    format!("{} is a second root element", quoted(text.slice(name))),
                )
                .rule(Rule::Document)
                .help("a document has exactly one root: wrap them all in one element")
            });
        }
        was < Phase::AfterRoot
    }

    pub(crate) fn char_data(&mut self, cx: &mut Context, text: TextRef<'_>, span: Span) {
        let Some(word) = text.first_word(span).filter(|_| !self.reported) else { return };
        let input = Plain::trusted(&text.text[..word.end()], word.start(), cx.edition);
        let written = text.slice(word);
        if self.phase == Phase::BeforeDoctype && looks_like_json(written) && cx.log.is_sound() {
            cx.log.halt(Code::NotXml, || {
                Finding::new(text.locate(word), "this looks like JSON, not XML")
                    .help("check that this is the right file, or ask its source for XML")
            });
        } else if written.starts_with(|c| !classes::is_literal_char(c, cx.edition))
            || !in_dtd(&mut cx.log, text, pe_reference(input).ok().map(|(_, found)| found.span()))
        {
            self.reported = true;
        } else if written.starts_with("ï»¿") {
            let mark = Span::at(word.start(), "ï»¿".len());
            self.content(cx, text, mark, "`ï»¿`, a byte order mark that was encoded twice,");
        } else if written.starts_with('\u{FEFF}') {
            self.content(
                cx,
                text,
                Span::of_char(text.text, word.start()),
                "a stray byte order mark (U+FEFF)",
            );
        } else if self.phase < Phase::AfterRoot && lacks_opener(written) {
            self.reported = true;
            self.has_stray_declaration |= written == "!DOCTYPE";
            cx.log.report(Code::TextOutsideRoot, || {
                let edit = (Span::at(word.start(), 0), "<");
                Finding::new(text.locate(word), format!("{} has no `<` before it", quoted(written)))
                    .rule(Rule::Prolog)
                    .help("add `<`")
                    .mended((text, Confidence::Guess), "add `<`", [edit])
            });
        } else {
            if self.phase < Phase::AfterRoot {
                let before = text.locate(Span::at(word.start(), 0));
                self.word_before_root =
                    Some((written.to_owned(), text.locate(word), before).into());
            }
            self.content(cx, text, word, &format!("the text {}", quoted(written)));
        }
    }

    /// Text, a reference or a CDATA section stands at the top level.
    pub(crate) fn content(&mut self, cx: &mut Context, text: TextRef<'_>, span: Span, what: &str) {
        if !std::mem::replace(&mut self.reported, true) && self.phase != Phase::AfterSecondRoot {
            let side = if self.phase < Phase::AfterRoot { "before" } else { "after" };
            if self.phase == Phase::BeforeDoctype && cx.log.is_sound() {
                self.preamble = Some((cx.log.mark(), text.locate(span), what.to_owned()).into());
            }
            let is_after_document =
                self.phase == Phase::AfterRoot && self.word_before_root.is_none();
            let finding = || {
                let ending = match text.slice(span) {
                    "\u{FEFF}" => "a second document may start here",
                    _ => {
                        "if this is left from a longer file that was written over, remove all from here on"
                    }
                };
                Finding::new(text.locate(span), format!("{what} stands {side} the root element"))
                    .rule(Rule::Document)
                    .help("only comments, processing instructions and white space may stand there")
                    .maybe_help(
                        likely_cause(text.slice(span)).or(is_after_document.then_some(ending)),
                    )
            };
            // What follows is no part of the document either.
            match is_after_document {
                true => cx.log.halt(Code::TextOutsideRoot, finding),
                false => cx.log.report(Code::TextOutsideRoot, finding),
            }
        }
    }

    /// A broken start-tag stands at the top level, and may have been meant as the root's.
    pub(crate) fn broken_element(&mut self) {
        self.phase = self.phase.max(Phase::BeforeRoot);
    }

    /// An XML declaration comes late. Says whether the error about what precedes it now covers both.
    pub(crate) fn explains_late_declaration(
        &mut self,
        cx: &mut Context,
        at: impl FnOnce() -> Location,
    ) -> bool {
        let preamble = self.preamble.take().filter(|_| self.phase == Phase::BeforeDoctype);
        let Some(preamble) = preamble else { return false };
        let (mark, location, what) = *preamble;
        cx.log.revise(mark, || {
            Finding::new(location, format!("{what} stands before the XML declaration"))
                .rule(Rule::Document)
                .related(at(), "this must be at the very start of the file")
                .help("remove all that stands before `<?xml`")
        });
        true
    }

    /// A markup declaration stands outside the DTD. Says whether one has done so before.
    pub(crate) fn repeats_stray_declaration(&mut self) -> bool {
        std::mem::replace(&mut self.has_stray_declaration, true)
    }

    /// What follows broken markup is likely a part of it.
    pub(crate) fn broken_markup(&mut self) {
        self.reported = true;
    }

    pub(crate) fn finish(&self, cx: &mut Context, text: TextRef<'_>) {
        self.html.explain(&mut cx.log);
        if self.phase < Phase::AfterRoot && cx.log.fatal_errors() == 0 {
            cx.log.report(Code::NoRootElement, || {
                let location = text.locate(Span::at(text.text.len(), 0));
                let is_empty = location.range().start == 0;
                let message =
                    if is_empty { "the file is empty" } else { "the document has no root element" };
                Finding::new(location, message)
                    .rule(Rule::Document)
                    .help("a document needs one root element, such as `<a/>`")
            });
        }
    }
}

//! VC Element Valid (§3): each element is declared, and its content is what the declaration says.

use super::standalone;
use crate::{
    constraints::Context,
    diagnostic::other_standards,
    diagnostic::{
        Finding, Log,
        wording::{alternatives, clipped, code_point, did_you_mean, quoted},
    },
    dtd::{Dtd, Model, TypeId, TypeRecord, automaton::State},
    spec::{Code, LineEnds},
    syntax::Name,
    text::{Span, TextRef, runs},
};

/// The type of each open element, and how far its content has got.
#[derive(Default)]
pub(crate) struct ContentStack {
    open: Vec<OpenContent>,
    /// The text since the last tag has had its error.
    text_reported: bool,
}

struct OpenContent {
    element_type: Option<TypeId>,
    text: TextAllowed,
    /// For element content that has fitted so far.
    state: Option<State>,
    /// It has had an error that would only be repeated.
    reported: bool,
}

/// What a content model says of character data.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TextAllowed {
    Any,
    Space,
    None,
}

impl TextAllowed {
    #[inline(always)]
    fn by(model: &Model) -> Self {
        match model {
            Model::Undeclared | Model::Any | Model::Mixed(_) => Self::Any,
            Model::Children(_) => Self::Space,
            Model::Empty => Self::None,
        }
    }
}

/// Content other than an element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Leaf {
    /// A CDATA section, or a reference to one character. It is text even if it is white space.
    Escaped(&'static str),
    /// A comment, a processing instruction or an entity reference.
    Markup(&'static str),
}

impl ContentStack {
    /// Opens an element whose content is not validated.
    #[inline(always)]
    pub(crate) fn push(&mut self, dtd: &Dtd, element_type: Option<TypeId>) {
        let text = TextAllowed::by(model_of(dtd, element_type));
        self.open.push(OpenContent { element_type, text, state: None, reported: false });
    }

    #[inline(always)]
    pub(crate) fn truncate(&mut self, depth: usize) {
        self.open.truncate(depth);
    }

    #[inline]
    fn innermost<'d>(&mut self, dtd: &'d Dtd) -> Option<(&mut OpenContent, &'d TypeRecord)> {
        let open = self.open.last_mut()?;
        let element = dtd.type_record(open.element_type?);
        Some((open, element))
    }

    /// Some content is unknown, so the order of the rest cannot be judged.
    pub(crate) fn lose_order(&mut self) {
        if let Some(open) = self.open.last_mut() {
            open.state = None;
        }
    }

    /// Whether `span` is white space in element content (§2.10).
    #[inline(always)]
    pub(crate) fn is_element_content_space(&self, text: TextRef<'_>, span: Span) -> bool {
        self.text_allowed() == TextAllowed::Space && is_all_space(text, span)
    }

    /// Whether [`char_data`](Self::char_data) would plainly find nothing.
    #[inline(always)]
    pub(crate) fn admits(&self, standalone: bool, text: TextRef<'_>, span: Span) -> bool {
        self.text_allowed() == TextAllowed::Any
            || (!standalone && self.is_element_content_space(text, span))
    }

    #[inline(always)]
    fn text_allowed(&self) -> TextAllowed {
        self.open.last().map_or(TextAllowed::Any, |open| open.text)
    }

    /// VC Element Valid (§3), at a start-tag: the type is declared, and may stand here.
    #[inline(always)]
    pub(crate) fn element_valid(
        &mut self,
        log: &mut Log,
        dtd: &Dtd,
        (text, name): (TextRef<'_>, Name<'_>),
        id: Option<TypeId>,
    ) {
        self.text_reported = false;
        let model = model_of(dtd, id);
        let is_declared = !matches!(model, Model::Undeclared);
        let misfit = match self.innermost(dtd) {
            Some((open, parent)) => (!open.admit(parent, id)).then_some((open, parent)),
            None => None,
        };
        log.exercise(Code::ElementValid);
        if !is_declared || misfit.is_some() {
            // The order is lost after one error.
            let expected = misfit.map(|(open, parent)| (parent, open.state.take()));
            report_child(log, dtd, (text, name), is_declared, expected);
        }
        let state = match model {
            Model::Children(automaton) => Some(automaton.start()),
            _ => None,
        };
        let text = TextAllowed::by(model);
        self.open.push(OpenContent { element_type: id, text, state, reported: false });
    }

    /// The same constraint, at the end of an element: nothing is missing.
    #[inline(always)]
    pub(crate) fn content_complete(
        &mut self,
        log: &mut Log,
        dtd: &Dtd,
        text: TextRef<'_>,
        tag: Span,
    ) {
        self.text_reported = false;
        let Some((OpenContent { state: Some(state), .. }, element)) = self.innermost(dtd) else {
            return;
        };
        if matches!(&element.model, Model::Children(automaton) if !automaton.accepts(state)) {
            let suggestion_budget = log.suggestion_budget();
            log.report(Code::ElementValid, || {
                let (_, wanted) = continuation(dtd, element, Some(state), suggestion_budget);
                let finding = Finding::new(
                    text.locate(tag),
                    format!("{} ends too soon: {wanted}", quoted(&element.name)),
                );
                with_declaration(finding, element)
            });
        }
    }

    /// The same constraint, for character data.
    #[inline]
    pub(crate) fn char_data(&mut self, cx: &mut Context, dtd: &Dtd, text: TextRef<'_>, span: Span) {
        let Some((open, element)) = self.innermost(dtd) else { return };
        let first_character = || Span::of_char(text.text, span.start());
        match element.model {
            Model::Empty => {
                self.leaf(&mut cx.log, dtd, (text, first_character()), Leaf::Escaped("text"))
            }
            Model::Children(_) => {
                if cx.standalone
                    && !open.reported
                    && text.first_word(span).is_none_or(|word| word.start() > span.start())
                {
                    open.reported = !standalone::no_external_element_content(cx, element, || {
                        text.locate(first_character())
                    });
                }
                if !is_all_space(text, span) {
                    let word = text.first_word(span).unwrap_or(span);
                    self.leaf(&mut cx.log, dtd, (text, word), Leaf::Escaped("text"));
                }
            }
            Model::Undeclared | Model::Any | Model::Mixed(_) => {}
        }
    }

    /// The same constraint, for all else: `EMPTY` admits nothing, and element content no text.
    pub(crate) fn leaf(
        &mut self,
        log: &mut Log,
        dtd: &Dtd,
        (text, span): (TextRef<'_>, Span),
        leaf: Leaf,
    ) {
        let text_reported = self.text_reported;
        let Some((open, element)) = self.innermost(dtd) else { return };
        let (Leaf::Escaped(what) | Leaf::Markup(what)) = leaf;
        let why = match (&element.model, leaf) {
            (Model::Empty, _) if !std::mem::replace(&mut open.reported, true) => {
                "which is declared EMPTY"
            }
            (Model::Children(_), Leaf::Escaped(_)) if !text_reported => {
                "which may hold only elements"
            }
            _ => return,
        };
        self.text_reported = true;
        log.report(Code::ElementValid, || {
            let message = format!("{what} is not allowed in {}, {why}", quoted(&element.name));
            let help = match (&element.model, text.slice(span).chars().next()) {
                (Model::Empty, _) => {
                    format!(
                        "write `<{} … />`, without even white space in it",
                        clipped(&element.name)
                    )
                }
                (_, Some(c)) if c.is_whitespace() => {
                    format!("{} is not white space to XML: type a plain space", code_point(c))
                }
                _ => "remove it, or put it in an element that may hold text".to_owned(),
            };
            with_declaration(Finding::new(text.locate(span), message), element).help(help)
        });
    }
}

impl OpenContent {
    /// Takes one more child, if it fits.
    #[inline(always)]
    fn admit(&mut self, parent: &TypeRecord, child: Option<TypeId>) -> bool {
        match (&parent.model, child, &mut self.state) {
            (Model::Children(automaton), Some(child), Some(state)) => automaton.step(state, child),
            // With the order lost, a stranger is still a stranger.
            (Model::Children(automaton), Some(child), None) => automaton.mentions(child),
            (Model::Mixed(allowed), Some(child), _) => allowed.contains(&child),
            (Model::Children(_) | Model::Mixed(_), None, _) => false,
            (Model::Empty, ..) => std::mem::replace(&mut self.reported, true),
            (Model::Undeclared | Model::Any, ..) => true,
        }
    }
}

#[inline(always)]
fn model_of(dtd: &Dtd, id: Option<TypeId>) -> &Model {
    id.map_or(&Model::Undeclared, |id| &dtd.type_record(id).model)
}

#[inline(always)]
fn is_all_space(text: TextRef<'_>, span: Span) -> bool {
    let bytes = &text.text.as_bytes()[span.start()..];
    runs::until(bytes, |block| !block.is_space()) >= span.len()
        || (text.line_ends() == LineEnds::Unicode && text.first_word(span).is_none())
}

/// `expected` is the parent that a child does not fit, and the state if order is at fault.
#[cold]
fn report_child(
    log: &mut Log,
    dtd: &Dtd,
    (text, name): (TextRef<'_>, Name<'_>),
    is_declared: bool,
    expected: Option<(&TypeRecord, Option<State>)>,
) {
    if let Some(finding) = other_standards::xinclude(text, name.span()) {
        log.report(Code::ElementValid, || finding);
        // What it would bring is not known, so neither order nor IDs can be judged.
        return log.stop_validating_if_invalid();
    }
    let suggestion_budget = log.suggestion_budget();
    log.report(Code::ElementValid, || {
        let finding = |why: String| {
            Finding::new(
                text.locate(name.span()),
                format!("the element {} {why}", quoted(name.text())),
            )
        };
        let near_declared = || {
            let types = dtd.element_types().take(if is_declared { 0 } else { suggestion_budget });
            let declared = types.filter(|element| element.declaration().is_some());
            did_you_mean(name.text(), declared.map(|element| element.name()))
        };
        let Some((parent, before)) = &expected else {
            return finding("is not declared".to_owned())
                .help(near_declared().unwrap_or_else(|| "declare it with `<!ELEMENT`".to_owned()));
        };
        let (names, wanted) = continuation(dtd, parent, before.as_ref(), suggestion_budget);
        let place = if before.is_some() { "here in" } else { "in" };
        let why = if is_declared { "is not allowed" } else { "is not declared, and not allowed" };
        let finding = finding(format!("{why} {place} {}", quoted(&parent.name)));
        with_declaration(finding, parent)
            .maybe_help(did_you_mean(name.text(), names).or_else(near_declared))
            .help(wanted)
    });
}

fn with_declaration(finding: Finding, element: &TypeRecord) -> Finding {
    match &element.declaration {
        Some(declaration) => finding
            .related(declaration.location(), format!("{} is declared here", quoted(&element.name))),
        None => finding,
    }
}

/// The children that could come, and a phrase that says so.
fn continuation<'d>(
    dtd: &'d Dtd,
    parent: &TypeRecord,
    state: Option<&State>,
    suggestion_budget: usize,
) -> (Vec<&'d str>, String) {
    let size = match &parent.model {
        Model::Children(automaton) => automaton.positions(),
        Model::Mixed(allowed) => allowed.len(),
        _ => 0,
    };
    if size > suggestion_budget {
        return (Vec::new(), "expected what its declaration lists".to_owned());
    }
    let (mut ids, last) = match (&parent.model, state) {
        (Model::Children(automaton), Some(state)) => {
            let end = automaton.accepts(state).then(|| format!("`</{}>`", clipped(&parent.name)));
            (automaton.expected(state), end)
        }
        (Model::Children(automaton), None) => (automaton.mentioned().collect(), None),
        (Model::Mixed(allowed), _) => (allowed.iter().copied().collect(), Some("text".to_owned())),
        _ => return (Vec::new(), "it is declared EMPTY".to_owned()),
    };
    if state.is_none() {
        ids.sort_unstable();
    }
    let names: Vec<_> = ids.into_iter().map(|id| &*dtd.type_record(id).name).collect();
    let listed =
        alternatives(names.iter().map(|name| format!("`<{}>`", clipped(name))).chain(last));
    (names, format!("expected {listed}"))
}

//! Attribute-value normalization (§3.3.3).

use super::inclusion;
use crate::{
    constraints::{Context, warnings, well_formedness::references},
    diagnostic::Related,
    dtd::Dtd,
    entities::{Definition, Entity, Provenance, Site},
    mistakes::{resuming::Attempted, syntax_errors},
    productions::{Plain, reference},
    spec::{AttributeSpace, LineEnds, classes},
    syntax::{AttValue, Reference},
    text::{Span, TextRef, normalize_line_ends, runs},
};

/// What is left of one text, while an entity that it refers to is included.
struct Suspended<'t> {
    site: Site<'t>,
    rest: Span,
    entity: &'t Entity,
}

/// Appends the value as it is for type `CDATA`: references replaced, and white space made spaces.
/// Says whether it is complete, which it is unless an entity had to be left out.
pub(super) fn normalize<'t>(
    cx: &mut Context,
    dtd: &'t Dtd,
    (mut text, value): (TextRef<'t>, AttValue<'_>),
    provenance: Provenance,
    out: &mut String,
) -> bool {
    let (mut rest, mut is_complete) = (value.inner().span(), true);
    let mut suspended: Vec<Suspended<'t>> = Vec::new();
    let fatal_errors = cx.log.fatal_errors();
    loop {
        rest = rest.shrink(push_literal(cx.differences.attribute_space, &text, rest, out), 0);
        // After an error in an entity, the rest of it would only repeat that error.
        let has_failed = cx.log.fatal_errors() > fatal_errors && !suspended.is_empty();
        if rest.len() == 0 || has_failed || cx.log.halted() {
            let Some(outer) = suspended.pop() else { break };
            cx.expansion.leave(outer.entity);
            (text, rest) = (outer.site.text, outer.rest);
            continue;
        }

        let mark = cx.log.mark();
        let mut included = None;
        match reference(Plain::trusted(text.text, rest.start(), cx.edition)) {
            Ok((_, found)) => {
                rest = rest.shrink(found.span().len(), 0);
                let site = || Site { text, span: found.span(), provenance };
                match found {
                    Reference::Char(found) => {
                        inclusion::character(cx, &text, found).into_iter().for_each(|c| out.push(c))
                    }
                    Reference::Entity(_) => match site().predefined() {
                        Some(c) => {
                            if cx.log.pedantic() {
                                warnings::undeclared_predefined_entity(cx, dtd, site());
                            }
                            out.push(c);
                        }
                        None => match entity_in_value(cx, dtd, site()) {
                            Some(entity) => included = Some((site(), entity)),
                            None => is_complete = false,
                        },
                    },
                }
            }
            Err(_) => {
                if references::no_lt_in_attribute_values(&mut cx.log, text, rest.start()) {
                    syntax_errors::report(cx, text, rest.start(), Attempted::Markup);
                }
                rest = rest.shrink(1, 0);
            }
        }
        let link =
            |outer: &Suspended| Related::included_at(outer.site.locate(), outer.site.written());
        cx.log.trace(mark, || suspended.iter().rev().map(link));
        if let Some((site, (entity, replacement))) = included {
            suspended.push(Suspended { site, rest, entity });
            (text, rest) = (replacement, Span::new(0, replacement.text.len()));
        }
    }
    is_complete
}

/// Opens a declared entity, and gives its replacement text.
fn entity_in_value<'d>(
    cx: &mut Context,
    dtd: &'d Dtd,
    site: Site<'_>,
) -> Option<(&'d Entity, TextRef<'d>)> {
    let entity = inclusion::general_entity(cx, dtd, site)?;
    references::no_external_entity_references(&mut cx.log, site, entity);
    let Definition::Internal { text, weight } = &entity.definition else { return None };
    cx.log.exercise(crate::spec::Code::NoLtInAttributeValues);
    inclusion::open(cx, entity, site, *weight).then(|| (&**entity, text.view()))
}

/// Appends what stands in `rest` before any markup, with white space made spaces. Gives its length.
#[inline(always)]
fn push_literal(space: AttributeSpace, text: &TextRef<'_>, rest: Span, out: &mut String) -> usize {
    let stop =
        runs::until_in(text.text, rest, |it| it.is(b'&') | it.is(b'<') | it.within(b'\t', b'\r'));
    let bytes = &text.text.as_bytes()[rest.start()..];
    if text.line_ends() == LineEnds::Ascii && (stop == rest.len() || bytes[stop] > b'\r') {
        out.push_str(text.slice(Span::at(rest.start(), stop)));
        return stop;
    }
    let length = runs::until_in(text.text, rest, |it| it.is(b'&') | it.is(b'<'));
    push_with_spaces(space, *text, Span::at(rest.start(), length), out);
    length
}

#[inline(never)]
fn push_with_spaces(space: AttributeSpace, text: TextRef<'_>, span: Span, out: &mut String) {
    let (literal, becomes_space): (_, fn(char) -> bool) = match space {
        AttributeSpace::Characters => (text.normalized(span), |c| matches!(c, '\t' | '\n' | '\r')),
        AttributeSpace::LineEnds => {
            (normalize_line_ends(text.slice(span), LineEnds::Ascii), |c| c == '\n')
        }
    };
    for (index, run) in literal.split(becomes_space).enumerate() {
        out.extend([if index > 0 { " " } else { "" }, run]);
    }
}

/// The further step for every type but `CDATA`; `None` if it changes nothing.
#[inline]
pub(crate) fn collapse(space: AttributeSpace, value: &str) -> Option<String> {
    if !value.bytes().any(|byte| byte <= b' ') {
        return None;
    }
    let separates = |c| c == ' ' || (space == AttributeSpace::LineEnds && classes::is_space(c));
    let mut collapsed = String::with_capacity(value.len());
    for token in value.split(separates).filter(|token| !token.is_empty()) {
        collapsed.extend([if collapsed.is_empty() { "" } else { " " }, token]);
    }
    (collapsed != value).then_some(collapsed)
}

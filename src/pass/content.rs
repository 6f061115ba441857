//! The inner loop: takes each record of a fragment, and the character data before it, in turn.

use super::{Fragment, Listener, Pass, Pause, Wants};
use crate::{
    constraints::well_formedness::{elements::element_type_match, encoding::IllegalChars},
    syntax::storage::{Kind, Record, attributes_of},
    text::{Span, TextRef},
};

/// Few enough to be still in the cache when the listener comes to them.
const MOST_BACKLOG: usize = 512;

/// How far a fragment has been checked.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    index: usize,
    offset: usize,
    /// Text before this offset is known to have no line ends but line feeds.
    pub normalized_up_to: usize,
}

impl Cursor {
    pub(super) fn at(offset: usize) -> Self {
        Self { offset, ..Self::default() }
    }

    /// One search for line ends serves every run of text up to the first that it finds.
    #[inline(always)]
    fn is_as_written(&mut self, fragment: &Fragment<'_>, span: Span) -> bool {
        if self.normalized_up_to < span.end() {
            self.normalized_up_to =
                fragment.text.normalized_up_to(Span::new(span.start(), fragment.span.end()));
        }
        span.end() <= self.normalized_up_to
    }
}

impl Pass {
    #[inline(never)]
    pub(super) fn check_until_pause<L: Listener>(
        &mut self,
        fragment: &Fragment<'_>,
        saved: &mut Cursor,
        illegal_chars: &mut IllegalChars,
        listener: &mut L,
    ) -> Pause {
        let (text, records, mut cursor) = (&fragment.text, fragment.records, *saved);
        let pause = loop {
            let (index, record) = (cursor.index, records.get(cursor.index));
            let gap =
                Span::new(cursor.offset, record.map_or(fragment.span.end(), |it| it.span.start()));
            cursor.offset = gap.end();
            self.char_data(fragment, gap, &mut cursor, listener);
            illegal_chars.report_before(&mut self.cx.log, *text, gap.end());
            listener.checked(self.cx.log.is_sound());
            let Some(record) = record.filter(|_| !self.cx.log.halted()) else {
                break Pause::Exhausted;
            };
            // Recovery may close elements, with namespaces that the listener's notes refer to.
            if matches!(record.kind, Kind::Error(_)) && listener.backlog() > 0 {
                break Pause::Listener;
            }

            (cursor.index, cursor.offset) = (index + 1, record.span.end());
            let pause = match record.kind {
                Kind::STag | Kind::EmptyElemTag => {
                    let attributes = attributes_of(records, index);
                    cursor.index += attributes.len();
                    let tag = self.start_tag(text, record, attributes);
                    listener.start_tag(self, fragment, index, tag);
                    let ended = match record.kind {
                        Kind::EmptyElemTag => {
                            self.end_element(fragment, index, self.open.depth() - 1, listener)
                        }
                        _ => None,
                    };
                    ended.or((L::LAGS && tag.is_examined).then_some(Pause::Listener))
                }
                Kind::ETag => {
                    let depth = self.end_tag(text, record);
                    self.end_element(fragment, index, depth, listener)
                }
                Kind::EntityRef | Kind::CharRef => self.reference(fragment, index, listener),
                _ => {
                    self.other_markup(fragment, index)
                        .inspect(|&it| listener.other(fragment, index, it));
                    None
                }
            };
            illegal_chars.report_before(&mut self.cx.log, *text, cursor.offset);
            listener.checked(self.cx.log.is_sound());
            let must_catch_up =
                L::LAGS && (listener.backlog() >= MOST_BACKLOG || !self.cx.log.is_sound());
            if let Some(pause) = pause.or(must_catch_up.then_some(Pause::Listener)) {
                break pause;
            }
        };
        *saved = cursor;
        pause
    }

    #[inline(always)]
    fn char_data<L: Listener>(
        &mut self,
        fragment: &Fragment<'_>,
        span: Span,
        cursor: &mut Cursor,
        listener: &mut L,
    ) {
        if self.is_outside_root() {
            if self.is_broken {
                self.recovery.outside_root.char_data(&mut self.cx, fragment.text, span);
            }

            return;
        }
        if span.len() > 0 && !self.is_plain_text(fragment.text, span) {
            self.examine_text(fragment.text, span);
        }
        if L::WANTS != Wants::Nothing {
            listener.char_data(
                self,
                fragment,
                span,
                cursor.is_as_written(fragment, span),
                cursor.index,
            );
        }
    }

    /// Whether nothing can be wrong with it, as with nearly all text.
    #[inline(always)]
    pub(super) fn is_plain_text(&self, text: TextRef<'_>, span: Span) -> bool {
        !self.checks.examines_text
            || (!self.checks.examines_tags && self.content.admits(self.cx.standalone, text, span))
    }

    #[inline(never)]
    fn examine_text(&mut self, text: TextRef<'_>, span: Span) {
        if self.is_validating() {
            self.content.char_data(&mut self.cx, &self.dtd, text, span);
        }
        self.check_normalization(text, span);
    }

    /// Gives how many elements stay open.
    #[inline(always)]
    fn end_tag(&mut self, text: &TextRef<'_>, record: &Record) -> usize {
        let name = record.e_tag(text.text).name.span();
        if element_type_match(&mut self.cx, &self.open, text, name) {
            return self.open.depth() - 1;
        }
        self.is_broken = true;
        self.recovery.mismatch(
            &mut self.cx,
            &self.dtd,
            &mut self.open,
            (*text, record.span),
            text.slice(name),
        )
    }

    /// The tag at `index` ends the elements that are deeper than `depth`.
    #[inline(always)]
    fn end_element<L: Listener>(
        &mut self,
        fragment: &Fragment<'_>,
        index: usize,
        depth: usize,
        listener: &mut L,
    ) -> Option<Pause> {
        if self.checks.examines_text {
            self.nfc.restart();
            if self.is_validating() {
                self.content.content_complete(
                    &mut self.cx.log,
                    &self.dtd,
                    fragment.text,
                    fragment.records[index].span,
                );
            }
        }
        listener.end_tag(self, fragment, index);
        if L::LAGS && self.scopes.has_deeper(depth) {
            return Some(Pause::Leave(depth));
        }
        self.leave(depth);
        None
    }
}

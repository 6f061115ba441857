//! The inner loop: takes nodes of one text until something must be done about one of them.

use super::{
    Cursor, Fragment, Pass, Step,
    listener::{Start, Told},
    start_tag::Taken,
};
use crate::{
    constraints::Flaws,
    syntax::storage::{Kind, attributes_of},
    text::Span,
};

/// Few enough to be still in the cache when the listener comes to them.
const MOST_TOLD: usize = 512;

/// Why a stretch ends.
#[derive(Clone, Copy)]
pub(super) enum Pause {
    /// The fragment has, or checking has halted.
    Exhausted,
    /// The listener must catch up.
    Listener,
    /// It must, before the elements deeper than this take their namespaces with them.
    Leave(usize),
    /// The entity of this reference is to be included.
    Enter(Span),
}

impl Pass {
    /// With `TELLS`, it keeps what a listener is to be told, up to the first fatal error. Without,
    /// all of that compiles away.
    #[inline(never)]
    pub(super) fn stretch<const TELLS: bool>(
        &mut self,
        fragment: &Fragment<'_>,
        saved: &mut Cursor,
        flaws: &mut Flaws,
        told: &mut Vec<Told>,
    ) -> Pause {
        let (text, records, mut cursor) = (fragment.text, fragment.records, *saved);
        let mut sound = told.len();
        if TELLS {
            self.line_ends = text.file().map(|file| file.line_ends);
        }
        let pause = loop {
            let record = records.get(cursor.index);
            let gap = Span::new(
                cursor.offset,
                record.map_or(fragment.span.end(), |record| record.span.start()),
            );
            if (TELLS || self.plan.examines_text || self.open.depth() == 0) && gap.len() > 0 {
                self.char_data(text, gap);
                if TELLS && !self.is_outside_root() {
                    told.push(self.tell_text(fragment, gap, &mut cursor.normalized_up_to));
                }
            }
            flaws.report_before(&mut self.cx.log, text, gap.end());
            if TELLS && self.cx.log.is_sound() {
                sound = told.len();
            }
            let Some(&record) = record.filter(|_| !self.cx.log.halted()) else {
                cursor.offset = gap.end();
                break Pause::Exhausted;
            };

            let index = cursor.index;
            (cursor.index, cursor.offset) = (index + 1, record.span.end());
            let (mut pause, mut stay_open) = (None, None);
            match record.kind {
                Kind::STag | Kind::EmptyElemTag => {
                    let attributes = attributes_of(records, index);
                    cursor.index += attributes.len();
                    match self.start_tag(text, record, attributes) {
                        _ if !TELLS => {}
                        Taken::Plain(element) => {
                            told.push(Told::Start(
                                index as u32,
                                Start::Plain(element, self.scopes.default_namespace()),
                            ));
                        }
                        Taken::Examined => {
                            told.push(Told::Start(index as u32, Start::Examined));
                            pause = Some(Pause::Listener);
                        }
                    }
                    stay_open = (record.kind == Kind::EmptyElemTag).then(|| self.open.depth() - 1);
                }
                Kind::ETag => {
                    let name = record.e_tag(text.text).name.span();
                    stay_open =
                        Some(self.open.element_type_match(&mut self.cx, text, record.span, name));
                }
                // Recovery may close elements, with namespaces that earlier notes still refer to.
                Kind::Error(_) if TELLS && !told.is_empty() => {
                    (cursor.index, cursor.offset) = (index, gap.end());
                    break Pause::Listener;
                }
                _ => match self.other_markup(fragment, index) {
                    Step::Enter(reference) => pause = Some(Pause::Enter(reference)),
                    Step::Tell(news) if TELLS => told.push(news),
                    Step::Tell(_) | Step::Nothing => {}
                },
            }
            if let Some(depth) = stay_open {
                self.end(text, record.span);
                if TELLS {
                    told.push(Told::End(
                        index as u32,
                        self.namespace_of(record.tag_name(text.text)),
                    ));
                }
                if TELLS && self.scopes.has_deeper(depth) {
                    pause = Some(Pause::Leave(depth));
                } else {
                    self.leave(depth);
                }
            }
            flaws.report_before(&mut self.cx.log, text, cursor.offset);
            if TELLS && (told.len() >= MOST_TOLD || !self.cx.log.is_sound()) {
                pause = pause.or(Some(Pause::Listener));
            } else if TELLS {
                sound = told.len();
            }
            if let Some(pause) = pause {
                break pause;
            }
        };
        if TELLS && !self.cx.log.is_sound() {
            told.truncate(sound);
        }
        *saved = cursor;
        pause
    }
}

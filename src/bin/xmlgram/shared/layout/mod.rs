//! The formatter, for `fmt` and the language server. It changes nothing but white space: that
//! between the children of an element that holds no text, and that inside tags.

mod confirm;
mod editorconfig;
mod habits;
mod rules;
mod spacing;
mod style;
mod vocabularies;
mod walk;

use std::ops::{ControlFlow, Range};

pub(crate) use confirm::has_same_content;
use habits::Habits;
use rules::Rules;
use spacing::Spacing;
pub(crate) use style::{Indent, Style};
use xmlgram::Tolerant;

/// What a file would gain by being formatted is bounded by this many times its length.
const MOST_GROWTH: usize = 100;

/// A well-formed document or entity, and how it is to look.
pub(crate) struct Layout<'t> {
    parsed: &'t Tolerant<'t>,
    style: &'t Style,
    /// The indentation for a file that has none, if the style does not say.
    fallback: Indent,
}

/// A text after formatting.
#[derive(Default)]
pub(crate) struct Formatted {
    pub text: String,
    /// Each piece of the old text that changed, and what stands for it in the new.
    changes: Vec<(Range<usize>, Range<usize>)>,
}

#[derive(Debug, thiserror::Error)]
#[error("its indentation would make it over {MOST_GROWTH} times as long")]
pub(crate) struct TooLong;

impl<'t> Layout<'t> {
    pub(crate) fn new(parsed: &'t Tolerant<'t>, style: &'t Style, fallback: Indent) -> Self {
        Self { parsed, style, fallback }
    }

    pub(crate) fn would_change(&self) -> bool {
        self.each_change(|_, _| ControlFlow::Break(())).is_break()
    }

    pub(crate) fn formatted(&self) -> Result<Formatted, TooLong> {
        let (old, mut new, mut done) = (self.parsed.text(), Formatted::default(), 0);
        let longest = old.len().saturating_mul(MOST_GROWTH).max(1 << 20);
        let flow = self.each_change(|replaced, space| {
            new.text.extend([&old[done..replaced.start], space]);
            done = replaced.end;
            new.changes.push((replaced, new.text.len() - space.len()..new.text.len()));
            if new.text.len() > longest {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        new.text += &old[done..];
        if flow.is_break() { Err(TooLong) } else { Ok(new) }
    }

    /// Gives `change` each run of white space that is to change, in order, and what it becomes.
    fn each_change(
        &self,
        change: impl FnMut(Range<usize>, &str) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut rules = Rules::new(self.parsed, &self.style.text_elements);
        let habits = Habits::of(self.parsed, &mut rules);
        let indent = self.style.indent_for(habits.indent, self.fallback);
        let mut spacing = Spacing::new(self.parsed, habits, indent, self.style.width(), change);
        walk::walk(self.parsed, &mut rules, |step| spacing.take(step))
    }
}

impl Formatted {
    /// Each piece of the old text that changed, in order, and what it became.
    pub(crate) fn changes(&self) -> impl ExactSizeIterator<Item = (Range<usize>, &str)> {
        self.changes.iter().map(|(old, new)| (old.clone(), &self.text[new.clone()]))
    }
}

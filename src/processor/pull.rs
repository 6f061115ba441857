//! Gives out the events that the pass has noted, and has it go on when they run out.

use std::{cell::Cell, io::Read};

use super::stream::Window;
use crate::{
    diagnostic::{Error, Report},
    infoset::Event,
    pass::{Driver, EventView, Events, PendingEvent},
    text::Location,
};

/// All of a reader but its input.
pub(super) struct Pull {
    pub window: Window,
    pub driver: Driver<Events>,
    /// How many events of the driver's last step have been given.
    given: usize,
    /// How many of those have been counted for the depth, and how much they change it.
    counted: Cell<(usize, isize)>,
    /// For text that is not in the window as the application is to see it.
    scratch: String,
    accepts_invalid: bool,
}

impl Pull {
    pub(super) fn new(window: Window, driver: Driver<Events>, accepts_invalid: bool) -> Self {
        let (counted, scratch) = Default::default();
        Self { window, driver, given: 0, counted, scratch, accepts_invalid }
    }

    /// Moves to the next event, and says whether there is one.
    #[inline(always)]
    pub(super) fn advance(&mut self, input: &mut dyn Read) -> Result<bool, Error> {
        if self.given == self.driver.listener.pending.len() && !self.check_on(input)? {
            return Ok(false);
        }
        self.given += 1;
        Ok(true)
    }

    /// The event that it has just moved to.
    #[inline(always)]
    pub(super) fn event(&mut self) -> Event<'_> {
        let view = self.driver.view(self.window.text());
        Event::new(view, self.driver.listener.pending[self.given - 1], &mut self.scratch)
    }

    /// Checks on until there are events, and says whether there are.
    #[inline(never)]
    fn check_on(&mut self, input: &mut dyn Read) -> Result<bool, Error> {
        while self.step(input, |_, _| {}) {
            if !self.driver.listener.pending.is_empty() {
                return Ok(true);
            }
        }
        let report = self.driver.report();
        match report.verdict().is_accepted(self.accepts_invalid) {
            true => Ok(false),
            false => Err(Error::new(report)),
        }
    }

    /// Checks some more, unless the stream has ended or failed. `leaving` sees a window that is
    /// about to move.
    #[inline(always)]
    fn step(
        &mut self,
        input: &mut dyn Read,
        leaving: impl FnOnce(&Window, &mut Driver<Events>),
    ) -> bool {
        if !self.driver.cx().log.is_sound() {
            return false;
        }
        self.drop_events();
        self.driver.step(self.window.text(), None) || {
            self.driver.listener.depth = self.driver.depth();
            leaving(&self.window, &mut self.driver);
            self.window.advance(input, &mut self.driver)
        }
    }

    #[inline(always)]
    pub(super) fn drop_events(&mut self) {
        self.driver.listener.clear();
        (self.given, self.counted) = Default::default();
    }

    /// Moves to the end of the innermost open element, if there is one.
    pub(super) fn leave_element(
        &mut self,
        input: &mut dyn Read,
        watcher: &mut impl Watcher,
    ) -> Result<(), Error> {
        let mut open = self.depth().min(1);
        while open > 0 {
            if let Some(event) = self.driver.listener.pending.get(self.given) {
                (open, self.given) =
                    (open.wrapping_add_signed(event.depth_change()), self.given + 1);
            } else if self.step(input, |window, driver| watcher.window_moves(window, driver)) {
                watcher.has_stepped(&mut self.driver);
            } else {
                // A document that ends in an element has a fatal error.
                return Err(Error::new(self.driver.report()));
            }
        }
        Ok(())
    }

    /// Events are counted only when this is asked, so that other readers do not pay for it.
    pub(super) fn depth(&self) -> usize {
        let (events, (counted, change)) = (&self.driver.listener, self.counted.get());
        let uncounted = events.pending[counted..self.given].iter();
        let change = change + uncounted.map(|event| event.depth_change()).sum::<isize>();
        self.counted.set((self.given, change));
        events.depth.wrapping_add_signed(change)
    }

    /// The last event, and what it refers to.
    pub(super) fn last(&self) -> Option<(PendingEvent, EventView<'_>)> {
        let event = self.driver.listener.pending.get(self.given.checked_sub(1)?)?;
        Some((*event, self.driver.view(self.window.text())))
    }

    pub(super) fn location(&self) -> Option<Location> {
        self.last().map(|(event, view)| view.text.locate(view.span(event)))
    }

    pub(super) fn finish(mut self, input: &mut dyn Read) -> Report {
        loop {
            while self.driver.step(self.window.text(), None) {
                self.driver.listener.clear();
            }
            if !self.window.advance(input, &mut self.driver) {
                return self.driver.report();
            }
        }
    }
}

/// Follows a reader on its way to the end of an element.
#[allow(unused_variables)]
pub(super) trait Watcher {
    fn window_moves(&mut self, window: &Window, driver: &mut Driver<Events>) {}

    fn has_stepped(&mut self, driver: &mut Driver<Events>) {}
}

impl Watcher for () {}

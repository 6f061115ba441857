//! A guess at the slip that has put start-tags and end-tags out of step.

use crate::{
    diagnostic::{Finding, wording::quoted},
    spec::Rule,
    text::Location,
};

pub(super) type Edits = Vec<(Location, String)>;

pub(super) struct Slip {
    pub at: Location,
    pub message: String,
    pub help: String,
    pub edits: Edits,
    /// The start-tag of the element that it leaves open.
    pub opened: Option<Location>,
    /// It is not just where the error shows, so the error should point at it.
    pub is_elsewhere: bool,
}

impl Slip {
    pub(super) fn new(at: Location, message: String, help: String) -> Self {
        Self { at, message, help, edits: Vec::new(), opened: None, is_elsewhere: true }
    }

    pub(super) fn opened_at(self, opened: Location) -> Self {
        Self { opened: Some(opened), ..self }
    }

    pub(super) fn edit(mut self, at: Location, new: impl Into<String>) -> Self {
        self.edits.push((at, new.into()));
        self
    }

    pub(super) fn finding(self) -> Finding {
        let mut finding = Finding::new(self.at, self.message).rule(Rule::Element).help(self.help);
        if let Some(opened) = self.opened {
            finding = finding.related(opened, "opened here");
        }
        adding(finding, self.edits)
    }
}

/// The finding with a fix that makes these edits, which add what has been lost.
pub(super) fn adding(finding: Finding, edits: Edits) -> Finding {
    let message = match &edits[..] {
        [(_, new)] => format!("add {}", quoted(new.trim_start())),
        _ => "close each element".to_owned(),
    };
    finding.unsafe_fix(message, edits)
}

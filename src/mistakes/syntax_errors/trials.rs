//! Gives an error the fix that has made its markup match.

use super::failed::Failed;
use crate::{
    diagnostic::Finding,
    mistakes::{
        Confidence,
        resuming::{CommentsInTag, Slip, Trial, quotes_in_entity_value},
    },
};

impl Failed<'_> {
    pub(super) fn undoing_slip(&self, finding: Finding) -> Finding {
        let bytes = self.text.text.as_bytes();
        let has_own_fix = CommentsInTag::after(bytes, &self.look).are_inside(bytes)
            || quotes_in_entity_value(bytes, self.start, self.look.offset).is_some();
        let Some(Trial { slip, edits, .. }) = self.trial.as_ref().filter(|_| !has_own_fix) else {
            return finding;
        };
        let message = match slip {
            Slip::NoSpace => "add a space",
            Slip::NoEquals => "add `=`",
            Slip::NoEnd => "add `>`",
            Slip::NoOpeningQuote => "add the opening quote",
            Slip::NoClosingQuote(_) => "end the value here",
            Slip::NoQuotes => "put the value in quotes",
            Slip::CurlyQuotes => "use straight quotes",
            Slip::Unescaped => "escape it",
        };
        let is_sure = *slip == Slip::NoSpace && self.closed_literal().is_some();
        finding.mended((self.text, Confidence::sure_if(is_sure)), message, edits.iter().copied())
    }
}

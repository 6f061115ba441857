//! The first stage on its own, for `xmlgram trace`.

use std::borrow::Cow;

use super::{Processor, Source};
use crate::{
    constraints::well_formedness::encoding::illegal_bytes, diagnostic::Error, spec::Edition,
    text::TextRef,
};

impl Processor {
    /// The text of a source and the edition that governs it, or why its text is not known.
    #[doc(hidden)]
    pub fn decode<'a>(&self, source: Source<'a>) -> Result<(Cow<'a, str>, Edition), Error> {
        let loaded = source.load(&self.settings).map_err(|cx| Error::new(cx.log.finish()))?;
        let (mut cx, file) = super::whole::start(&self.settings, &loaded);
        let text = TextRef::of_file(&loaded.text, &file);

        if let Some(bad) = &loaded.bad_bytes {
            illegal_bytes(&mut cx.log, text, bad.offset as usize, bad);
        }
        let report = cx.log.finish();
        match report.verdict().is_ok() {
            true => Ok((loaded.text, report.edition())),
            false => Err(Error::new(report)),
        }
    }
}

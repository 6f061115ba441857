//! Processes a text that is all in memory.

use std::{path::Path, sync::Arc};

use super::{
    Processor,
    source::{Loaded, Source},
};
use crate::{
    constraints::{Context, Settings, well_formedness::encoding::report_opening},
    diagnostic::{Error, Report},
    dtd::Dtd,
    entities::{Decoded, Opening},
    infoset::document::{Document, Parsed},
    pass::{self, Driver, Tree},
    text::{File, SourceText, TextRef},
};

pub(super) fn parse<'a>(processor: &Processor, source: Source<'a>) -> Result<Document<'a>, Error> {
    let settings = &processor.settings;
    let Loaded { path, text, opening, original, bad_bytes } =
        source.load(settings).map_err(|cx| Error::new(cx.log.finish()))?;
    let mut driver = Driver::for_tree(settings, opening.declares_1_1, &processor.shared_dtds);
    let file = open(driver.cx(), path, &text, &opening);
    let mut parsed =
        Parsed::try_new(text, |text| match driver.check_whole(text, &file, bad_bytes) {
            Some(Tree::Document(tree)) => Ok(tree),
            _ => Err(Error::new(driver.report())),
        })?;
    let added = driver.cx().expansion.budget.expansion().try_into().unwrap_or(usize::MAX);
    let expanded = parsed.borrow_owner().len().saturating_add(added);
    driver.cx().can_hold(expanded, "the document with its entities expanded", || file.start());
    let checked = driver.take_checked();
    if !checked.report.verdict().is_accepted(processor.accepts_invalid) {
        return Err(Error::new(checked.report));
    }
    parsed.with_dependent_mut(|_, tree| tree.records = checked.records);
    let (has_namespaces, overlay) = (driver.cx().namespaces, driver.listener.finish());
    driver.keep_as_spare(expanded);
    Ok(Document {
        parsed,
        file,
        encoding: opening.encoding,
        has_byte_order_mark: opening.mark > 0,
        original,
        settings: settings.clone(),
        has_namespaces,
        dtd: checked.dtd,
        external_entities: checked.external_entities,
        overlay,
        report: checked.report,
        surroundings: None,
        parents: Default::default(),
        ids: Default::default(),
    })
}

/// A context that knows what decoding found, and the file that it will report places in.
#[inline(always)]
pub(super) fn start(settings: &Arc<Settings>, loaded: &Loaded<'_>) -> (Context, File) {
    let mut cx = Context::new(settings.clone(), loaded.opening.declares_1_1);
    let file = open(&mut cx, loaded.path.clone(), &loaded.text, &loaded.opening);
    (cx, file)
}

#[inline(always)]
fn open(cx: &mut Context, path: Arc<Path>, text: &str, opening: &Opening) -> File {
    let file = File::new(path, cx.differences.line_ends);
    cx.expansion.budget.document_reaches(text.len() as u64);
    report_opening(&mut cx.log, TextRef::of_file(text, &file), opening);
    file
}

pub(super) fn check_subset(settings: &Arc<Settings>, source: Source<'_>) -> Report {
    match source.load(settings) {
        Ok(loaded) => {
            let mut cx = Context::new(settings.clone(), loaded.opening.declares_1_1);
            read_subset(&mut cx, loaded);
            cx.log.finish()
        }
        Err(cx) => cx.log.finish(),
    }
}

/// Reads a DTD on its own. What it declares comes with the text that its places refer to.
pub(super) fn read_subset(
    cx: &mut Context,
    Loaded { path, text, opening, bad_bytes, .. }: Loaded<'_>,
) -> Option<(Dtd, Arc<SourceText>)> {
    let text =
        cx.check_external_text(Decoded { text: text.into_owned(), opening, bad_bytes }, path)?;
    Some((pass::check_subset(cx, text.clone()), text.0))
}

//! Processes a text that is all in memory.

use std::{borrow::Cow, path::Path, sync::Arc};

use super::source::{Loaded, Source, start_of};
use crate::{
    constraints::{self, Context, Flaws, Fragment, Goal, Settings, Walker, report_opening},
    diagnostic::{Error, Report},
    dtd::Dtd,
    entities::Decoded,
    infoset::document::{Document, Parsed, fragments},
    productions::{
        Plain, document,
        recovery::{Arrived, Scanner},
    },
    spec::Edition,
    syntax,
    text::{File, SourceText, Span, TextRef},
};

pub(super) fn parse<'a>(
    settings: &Arc<Settings>,
    source: Source<'a>,
) -> Result<Document<'a>, Error> {
    let path = source.path.clone();
    let loaded = source.load(settings).map_err(|cx| Error::new(cx.log.finish()))?;
    let (mut walker, file) = start(settings, Goal::Document, &loaded, &path);
    let Loaded { text, opening, original, .. } = loaded;
    let (edition, length) = (walker.cx().edition, text.len());

    let parsed = Parsed::try_new_or_recover(text, |text: &Cow<str>| tree(text, edition).ok_or(()));
    let parsed = parsed.map_err(|(text, ())| {
        check(&mut walker, TextRef::of_file(&text, &file), None);
        Error::new(walker.report())
    })?;
    check(
        &mut walker,
        TextRef::of_file(parsed.borrow_owner(), &file),
        Some(parsed.borrow_dependent()),
    );
    let expanded =
        length.saturating_add(walker.cx().budget.expansion().try_into().unwrap_or(usize::MAX));
    walker.cx().can_hold(expanded, "the document with its entities expanded", || start_of(&path));

    let report = walker.report();
    if !report.verdict().is_ok() {
        return Err(Error::new(report));
    }
    let (encoding, has_byte_order_mark) = (opening.encoding, opening.mark > 0);
    let (learned, index) = (walker.into_learned(), Default::default());
    let settings = settings.clone();
    Ok(Document {
        parsed,
        file,
        encoding,
        has_byte_order_mark,
        original,
        settings,
        learned,
        report,
        index,
    })
}

/// A walker that knows what decoding found, and the file that it will report places in.
pub(super) fn start(
    settings: &Arc<Settings>,
    goal: Goal,
    Loaded { text, opening, bad_bytes, .. }: &Loaded<'_>,
    path: &Arc<Path>,
) -> (Walker, File) {
    let mut cx = Context::new(settings.clone(), opening.version.as_deref());
    let edition = cx.edition;
    let file = File::new(path.clone(), edition.differences().line_ends);
    cx.budget.document_reaches(text.len() as u64);
    let view = TextRef::of_file(text, &file);
    report_opening(&mut cx.log, view, opening);
    let mut walker = Walker::new(cx, goal, false);
    walker.set_flaws(Flaws::new(view, bad_bytes.clone(), edition));
    (walker, file)
}

pub(super) fn tree(text: &str, edition: Edition) -> Option<syntax::Document<'_>> {
    Plain::trusted(text, 0, edition).parse(document).ok()
}

/// Checks a document's tree; or, if it does not match `document`, as much as matches item by item.
pub(super) fn check(walker: &mut Walker, text: TextRef<'_>, tree: Option<&syntax::Document<'_>>) {
    check_as(walker, Goal::Document, text, tree);
}

pub(super) fn check_as(
    walker: &mut Walker,
    goal: Goal,
    text: TextRef<'_>,
    tree: Option<&syntax::Document<'_>>,
) {
    let edition = walker.cx().edition;
    let mut run = |fragment: &Fragment<'_>| {
        walker.begin(fragment);
        walker.run(fragment);
    };
    if let Some(tree) = tree {
        fragments(text, tree, run);
    } else {
        let (input, mut records) = (Plain::trusted(text.text, 0, edition), Vec::new());
        let end = Scanner::AtStart(goal.opener()).scan(input, Arrived::All, &mut records);
        run(&Fragment { text, span: Span::new(0, end), records: &records, doctype: None });
    }
    walker.finish(text);
}

pub(super) fn check_subset(settings: &Arc<Settings>, source: Source<'_>) -> Report {
    let path = source.path.clone();
    match source.load(settings) {
        Ok(loaded) => read_subset(settings, loaded, path).0,
        Err(cx) => cx.log.finish(),
    }
}

/// Reads a DTD on its own. What it declares comes with the text that its places refer to.
pub(super) fn read_subset(
    settings: &Arc<Settings>,
    Loaded { text, opening, bad_bytes, .. }: Loaded<'_>,
    path: Arc<Path>,
) -> (Report, Option<(Dtd, Arc<SourceText>)>) {
    let mut cx = Context::new(settings.clone(), opening.version.as_deref());
    let text = cx.admit(Decoded { text: text.into_owned(), opening, bad_bytes }, path);
    let read = text.map(|text| (constraints::check_subset(&mut cx, text.clone()), text.0));
    (cx.log.finish(), read)
}

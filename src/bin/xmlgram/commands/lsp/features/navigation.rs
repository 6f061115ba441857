//! Goes from a name to its declaration, and to its uses.

use std::{collections::BTreeMap, rc::Rc};

use lsp_types::{GotoDefinitionParams, GotoDefinitionResponse, Location, ReferenceParams};
use xmlgram::{
    EntityKind, Request, Resolver,
    dtd::{Mention, Symbol},
    syntax::Node,
};

use super::{
    View,
    places::{File, offsets},
};
use crate::commands::lsp::{
    error::Answer,
    workspace::{Analysis, FileId},
};

pub(crate) fn definition(
    view: &View<'_>,
    params: GotoDefinitionParams,
) -> Answer<Option<GotoDefinitionResponse>> {
    let offset = view.text.offset(params.text_document_position_params.position);
    let location = match view.mention_at(offset)? {
        Some(mention) => {
            // The first declaration of a name is the one that binds.
            let mentions = view.root.parsed()?.mentions_of(mention.symbol());
            mentions
                .iter()
                .find(|it| it.is_declaration())
                .and_then(|it| view.places.location(&it.location()))
        }
        None => view
            .parsed()?
            .syntax()
            .path_to(offset)
            .into_iter()
            .find_map(|it| identified_file(view, it)),
    };
    Ok(location.map(GotoDefinitionResponse::Scalar))
}

/// The start of the file that an external identifier leads to.
fn identified_file(view: &View<'_>, node: Node<'_>) -> Option<Location> {
    let Node::ExternalId(id) = node else { return None };
    let public_id = id.pubid_literal.map(|it| it.normalized());
    let request =
        Request::new(public_id.as_deref(), id.system_literal.inner().text(), &view.own.path);
    let file = view.places.file(&view.root.setup.access.locate(request).ok()?)?;
    Some(Location::new(file.uri.clone(), Default::default()))
}

pub(crate) fn references(
    view: &View<'_>,
    params: ReferenceParams,
) -> Answer<Option<Vec<Location>>> {
    let offset = view.text.offset(params.text_document_position.position);
    let Some(mention) = view.mention_at(offset)? else { return Ok(None) };
    let all = occurrences(view, mention.symbol(), |_| Ok(()))?.into_iter();
    let wanted = all.filter(|it| params.context.include_declaration || !it.is_declaration);
    Ok(Some(
        wanted
            .map(|it| Location::new(it.file.uri.clone(), it.file.text.range(it.offsets)))
            .collect(),
    ))
}

/// A mention that does not hold on to the analysis that it comes from.
pub(super) struct Occurrence {
    pub file: Rc<File>,
    pub offsets: std::ops::Range<usize>,
    pub is_declaration: bool,
}

/// Every mention of the symbol, in the order of files and offsets. If it is declared in a DTD of the
/// user's, all the files that share this declaration count, open or not.
///
/// `accept` is asked about each analysis that has a part in this.
pub(super) fn occurrences(
    view: &View<'_>,
    symbol: Symbol<'_>,
    accept: impl Fn(&Analysis) -> Answer<()>,
) -> Answer<Vec<Occurrence>> {
    let convert = |mention: &Mention<'_>| {
        let (location, is_declaration) = (mention.location(), mention.is_declaration());
        let (file, offsets) = (view.places.file(location.file())?, offsets(&location));
        Some(((file.id.clone(), offsets.start), Occurrence { file, offsets, is_declaration }))
    };
    let found_in = |analysis: &Analysis| -> Answer<BTreeMap<(FileId, usize), Occurrence>> {
        Ok(analysis.parsed()?.mentions_of(symbol).iter().filter_map(convert).collect())
    };
    accept(&view.root)?;
    let mut all = found_in(&view.root)?;
    let is_shared = |file: &FileId| {
        let is_internal_subset = *file == view.root.file && view.root.kind == EntityKind::Document;
        !matches!(symbol, Symbol::Id(_))
            && !is_internal_subset
            && view.root.setup.access.is_own(file)
    };
    let declarations = all.iter().filter(|((file, _), it)| it.is_declaration && is_shared(file));
    let declarations: Vec<_> = declarations.map(|(place, _)| place.clone()).collect();
    let files: Vec<_> = declarations.iter().map(|(file, _)| file.clone()).collect();
    view.workspace.each_dependent(&files, &view.root.file, |analysis| {
        let found = found_in(analysis)?;
        if declarations.iter().any(|place| found.contains_key(place)) {
            // A module on its own may have errors that it does not have in its place.
            if !view.root.reads(&analysis.file) {
                accept(analysis)?;
            }
            all.extend(found);
        }
        Ok(())
    })?;
    Ok(all.into_values().collect())
}

//! Takes a DTD through the constraints, and builds the [`Dtd`] as it goes.

mod attribute_lists;
mod conditional_sections;
mod declarations;
mod entity_values;
mod reading;
mod sharing;

use std::{path::Path, sync::Arc};

use foldhash::HashMap;

pub(crate) use sharing::SharedDtds;

use crate::{
    constraints::{Context, namespaces, validity, warnings},
    diagnostic::Related,
    dtd::{Declaration, Dtd, TypeId},
    entities::{ExternalText, Identifiers, Inclusions, Provenance, Role, Wanted},
    productions::ext_subset,
    spec::Code,
    syntax::{DoctypeDecl, MarkupDecl, Node, Subset, SubsetItem},
    text::{Location, Place, SourceText},
};

struct DtdReader<'c> {
    cx: &'c mut Context,
    dtd: Dtd,
    /// After a parameter entity that was not read, entity and attribute-list declarations are not
    /// processed: it might have overridden them (§5.1).
    skipping: bool,
    sections: Vec<conditional_sections::OpenSection>,
    /// Names that can be looked up only when all is declared, with the rule that asks for each.
    deferred: Vec<(Code, Place)>,
    /// The first attribute list of each element type; kept only when pedantic.
    attribute_lists: HashMap<TypeId, Declaration>,
}

/// Checks a DTD on its own.
pub(crate) fn check_subset(cx: &mut Context, text: ExternalText) -> Dtd {
    let mut reader = DtdReader::new(cx);
    reader.external_subset(text);
    reader.finish()
}

/// Reads both subsets. `source` is the document's text, at least up to the end of `doctype`.
pub(super) fn read(
    cx: &mut Context,
    shared: Option<&SharedDtds>,
    source: &Arc<SourceText>,
    doctype: &DoctypeDecl<'_>,
) -> Arc<Dtd> {
    let text = source.view();
    namespaces::qualified_names(cx, text, &[doctype.name]);
    let items = doctype.int_subset.as_ref().map_or(&[][..], Subset::items);
    let declares_nothing = |item: &SubsetItem| {
        matches!(item, SubsetItem::S(_) | SubsetItem::MarkupDecl(MarkupDecl::Comment(_)))
    };
    let is_plain = items.iter().all(declares_nothing);
    let at = || {
        text.locate(doctype.external_id.map_or(doctype.name.span(), |id| id.system_literal.span()))
    };
    let wanted = Wanted {
        role: if cx.settings.dtd.is_some() { Role::GivenSubset } else { Role::Subset },
        at: &at,
    };

    let mut reader = DtdReader::new(cx);
    let has_external_subset = doctype.external_id.is_some() || reader.cx.settings.dtd.is_some();
    reader.dtd.has_optional_parts =
        has_external_subset || items.iter().any(|item| matches!(item, SubsetItem::PeReference(_)));
    reader.internal_subset(source, items);

    let cx = &mut *reader.cx;
    let path = match (cx.settings.dtd.clone(), doctype.external_id) {
        (Some(given), _) => Some(given),
        (None, Some(id)) => {
            warnings::fragment_in_system_id(&mut cx.log, text, id.system_literal);
            cx.locate(&Identifiers::external(id, source, base_of(source)), wanted).map(Arc::from)
        }
        (None, None) => return Arc::new(reader.finish()),
    };
    match path {
        Some(path) if is_plain => read_alone(reader.cx, shared, &path, wanted),
        path => {
            reader.external_file(path.as_deref(), wanted);
            Arc::new(reader.finish())
        }
    }
}

/// Reads the DTD that the user has named, for a text that has no document type declaration.
pub(super) fn read_given(
    cx: &mut Context,
    shared: Option<&SharedDtds>,
    path: &Path,
    at: &dyn Fn() -> Location,
) -> Arc<Dtd> {
    read_alone(cx, shared, path, Wanted { role: Role::GivenSubset, at })
}

/// Reads an external subset that nothing has come before, which other documents may share.
fn read_alone(
    cx: &mut Context,
    shared: Option<&SharedDtds>,
    path: &Path,
    wanted: Wanted<'_>,
) -> Arc<Dtd> {
    shared.and_then(|dtds| dtds.get(cx, path, wanted)).unwrap_or_else(|| {
        let mut reader = DtdReader::new(cx);
        reader.external_file(Some(path), wanted);
        Arc::new(reader.finish())
    })
}

fn base_of(source: &SourceText) -> Arc<Path> {
    source.file().map_or(Path::new("").into(), |file| file.path.clone())
}

fn named_here(wanted: Wanted<'_>) -> [Related; 1] {
    [Related::new((wanted.at)(), "the DTD is read from here")]
}

impl<'c> DtdReader<'c> {
    fn new(cx: &'c mut Context) -> Self {
        let dtd = Dtd::new(cx.matching);
        Self {
            cx,
            dtd,
            skipping: false,
            sections: Vec::new(),
            deferred: Vec::new(),
            attribute_lists: HashMap::default(),
        }
    }

    fn internal_subset(&mut self, source: &Arc<SourceText>, items: &[SubsetItem<'_>]) {
        let start = items.first().map_or(0, |first| Node::from(first).span().start());
        let mut inclusions =
            Inclusions::new(source.clone(), start, base_of(source), Provenance::Document);
        self.items(&mut inclusions, items);
    }

    fn external_file(&mut self, path: Option<&Path>, wanted: Wanted<'_>) {
        let Some(text) = path.and_then(|path| self.cx.load(path, wanted)) else {
            (self.dtd.has_optional_parts, self.dtd.incomplete) = (true, true);
            return;
        };
        let mark = self.cx.log.mark();
        self.external_subset(text);
        self.cx.log.trace(mark, || named_here(wanted));
    }

    fn external_subset(&mut self, (source, start): ExternalText) {
        self.dtd.has_optional_parts = true;
        self.cx.log.exercise(Code::ExternalSubset);
        let mut inclusions =
            Inclusions::new(source.clone(), start, base_of(&source), Provenance::External);
        if let Ok((_, matched)) = ext_subset(self.cx.input(source.view(), 0)) {
            self.items(&mut inclusions, matched.declarations.items());
        }
        while (inclusions.depth() > 0 || !inclusions.top.rest().is_empty()) && !self.cx.log.halted()
        {
            self.step(&mut inclusions);
        }
        self.no_section_left_open(&inclusions);
    }

    /// Runs the checks that need every declaration.
    fn finish(self) -> Dtd {
        let Self { cx, dtd, deferred, .. } = self;
        let log = &mut cx.log;
        for (code, name) in &deferred {
            match code {
                Code::NotationDeclared => {
                    validity::declarations::notation_declared(log, &dtd, name)
                }
                Code::NotationAttributes => {
                    validity::attribute_lists::notation_attributes(log, &dtd, name)
                }
                Code::UnparsedEntityInValue => warnings::unparsed_entity_in_value(log, &dtd, name),
                _ if dtd.is_complete() && !dtd.damaged => {
                    warnings::undeclared_element_type(log, &dtd, *code, name)
                }
                _ => {}
            }
        }
        for element in dtd.types.iter() {
            validity::attribute_lists::no_notation_on_empty_element(log, element);
            if log.pedantic() {
                warnings::shared_token(log, element);
            }
        }
        if cx.differences.unreferenced_entities_checked {
            entity_values::all_well_formed(cx, &dtd);
        }
        dtd
    }
}

//! Takes a DTD through the constraints, and builds the [`Dtd`] as it goes.

mod attribute_lists;
mod common_attributes;
mod conditional_sections;
mod declarations;
mod entity_values;
mod reading;
mod sharing;
mod unused_entities;

use std::{path::Path, sync::Arc};

use foldhash::{HashMap, HashSet};
use nom::combinator::iterator;

pub(crate) use sharing::SharedDtds;
pub(super) use sharing::joined;

use crate::{
    constraints::{Context, namespaces, validity, warnings},
    diagnostic::{Log, Related},
    dtd::{Declaration, Dtd, TypeId, TypeRecord},
    entities::{ExternalText, Identifiers, Inclusions, Provenance, Role, Wanted},
    productions::{decl_sep, ext_subset, markup_decl, subset_item},
    spec::Code,
    syntax::{DoctypeDecl, Node, Subset, SubsetItem},
    text::{DerivedText, Location, Place, SourceText, Table},
};

struct DtdReader<'c> {
    cx: &'c mut Context,
    dtd: Dtd,
    /// The element types, which `dtd` gets at the end.
    types: Table<TypeRecord>,
    /// It reads an external subset for several documents.
    is_shared: bool,
    /// After a parameter entity that was not read, entity and attribute-list declarations are not
    /// processed: it might have overridden them (§5.1).
    skipping: bool,
    sections: Vec<conditional_sections::OpenSection>,
    /// Names that can be looked up only when all is declared, with the rule that asks for each.
    deferred: Vec<(Code, Place)>,
    /// The first attribute list of each element type; kept only when pedantic.
    attribute_lists: HashMap<TypeId, Declaration>,
    /// The texts of the external parameter entities that have been asked for, by id.
    external_entities: HashMap<usize, Option<ExternalText>>,
    attribute_types: attribute_lists::AttributeTypes,
    common_attributes: common_attributes::CommonAttributes,
    /// For each text, the end of the last of its references that the DTD has kept.
    noted_up_to: HashMap<*const SourceText, usize>,
    /// Where each replacement text and each spliced declaration is put together.
    buffer: DerivedText,
    /// How many particles the content models have had.
    particles: usize,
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
    if cx.checks_normalization {
        warnings::NfcChecker::default().name(&mut cx.log, text, doctype.name.span());
    }
    let at = || {
        text.locate(doctype.external_id.map_or(doctype.name.span(), |id| id.system_literal.span()))
    };
    let wanted = Wanted {
        role: if cx.settings.dtd.is_some() { Role::GivenSubset } else { Role::Subset },
        at: &at,
    };

    let mut reader = DtdReader::new(cx);
    let has_external_subset = doctype.external_id.is_some() || reader.cx.settings.dtd.is_some();
    reader.dtd.has_optional_parts = has_external_subset;
    if let Some(subset) = &doctype.int_subset {
        reader.internal_subset(source, subset);
    }

    let cx = &mut *reader.cx;
    let path = match (cx.settings.dtd.clone(), doctype.external_id) {
        (Some(given), _) => Some(given),
        (None, Some(id)) => {
            warnings::fragment_in_system_id(&mut cx.log, text, id.system_literal);
            cx.locate(&Identifiers::external(id, source, base_of(source)), wanted).map(Arc::from)
        }
        (None, None) => return Arc::new(reader.finish()),
    };
    reader.external_file(shared, path.as_deref(), wanted)
}

/// Reads the DTD that the user has named, for a text that has no document type declaration.
pub(super) fn read_given(
    cx: &mut Context,
    shared: Option<&SharedDtds>,
    path: &Path,
    at: &dyn Fn() -> Location,
) -> Arc<Dtd> {
    DtdReader::new(cx).external_file(shared, Some(path), Wanted { role: Role::GivenSubset, at })
}

fn base_of(source: &SourceText) -> Arc<Path> {
    source.file().map_or(Path::new("").into(), |file| file.path.clone())
}

fn named_here(wanted: Wanted<'_>) -> [Related; 1] {
    [Related::new((wanted.at)(), "the DTD is read from here")]
}

impl<'c> DtdReader<'c> {
    fn new(cx: &'c mut Context) -> Self {
        cx.log.in_dtd = true;
        Self {
            dtd: Dtd::new(cx.matching),
            types: Table::new(cx.matching),
            is_shared: false,
            skipping: false,
            sections: Vec::new(),
            deferred: Vec::new(),
            attribute_lists: HashMap::default(),
            external_entities: HashMap::default(),
            attribute_types: Default::default(),
            common_attributes: Default::default(),
            noted_up_to: HashMap::default(),
            buffer: DerivedText::default(),
            particles: 0,
            cx,
        }
    }

    /// In a stream, only the first items of a long `subset` are listed. The rest are taken in steps.
    fn internal_subset(&mut self, source: &Arc<SourceText>, subset: &Subset<'_>) {
        let (items, span) = (subset.items(), subset.span());
        let listed_end = items.last().map_or(span.start(), |last| Node::from(last).span().end());
        let is_reference = |item: &SubsetItem<'_>| matches!(item, SubsetItem::PeReference(_));
        let unlisted = self.cx.input(source.view(), listed_end);
        self.dtd.has_optional_parts |= items.iter().any(is_reference)
            || (source.text()[listed_end..span.end()].contains('%')
                && iterator(unlisted, subset_item(markup_decl, decl_sep))
                    .any(|item| is_reference(&item)));

        let mut inclusions =
            Inclusions::new(source.clone(), span.start(), base_of(source), Provenance::Document);
        self.items(&mut inclusions, items);
        if listed_end < span.end() {
            self.steps_until(&mut inclusions, span.end());
        }
    }

    fn steps_until(&mut self, inclusions: &mut Inclusions, end: usize) {
        while (inclusions.depth() > 0 || inclusions.top.at < end) && !self.cx.log.halted() {
            self.step(inclusions);
        }
    }

    /// Ends the DTD with its external subset, which other documents may share.
    fn external_file(
        mut self,
        shared: Option<&SharedDtds>,
        path: Option<&Path>,
        wanted: Wanted<'_>,
    ) -> Arc<Dtd> {
        if let Some(dtd) =
            shared.zip(path).and_then(|(dtds, path)| dtds.get(&mut self, path, wanted))
        {
            self.cx.log.in_dtd = false;
            return dtd;
        }
        let Some(text) = path.and_then(|path| self.cx.load(path, wanted)) else {
            (self.dtd.has_optional_parts, self.dtd.incomplete) = (true, true);
            return Arc::new(self.finish());
        };
        let mark = self.cx.log.mark();
        self.external_subset(text);
        self.cx.log.trace(mark, || named_here(wanted));
        Arc::new(self.finish())
    }

    fn external_subset(&mut self, (source, start): ExternalText) {
        self.dtd.has_optional_parts = true;
        self.cx.log.exercise(Code::ExternalSubset);
        let mut inclusions =
            Inclusions::new(source.clone(), start, base_of(&source), Provenance::External);
        if let Ok((_, matched)) = ext_subset(reading::first_part(self.cx.input(source.view(), 0))) {
            self.items(&mut inclusions, matched.declarations.items());
        }
        self.steps_until(&mut inclusions, source.text().len());
        self.no_section_left_open(&inclusions);
    }

    /// Runs the checks that need every declaration.
    fn finish(self) -> Dtd {
        let Self { cx, mut dtd, types, deferred, .. } = self;
        dtd.types = Arc::new(types);
        let log = &mut cx.log;
        check_deferred(log, &dtd, &deferred);
        for element in dtd.types.iter() {
            validity::attribute_lists::no_notation_on_empty_element(log, element);
            if log.pedantic() {
                warnings::shared_token(log, element);
            }
        }
        if cx.differences.unreferenced_entities_checked {
            unused_entities::check(cx, &mut dtd);
        }
        cx.log.in_dtd = false;
        dtd
    }
}

fn check_deferred(log: &mut Log, dtd: &Dtd, deferred: &[(Code, Place)]) {
    // A notation that is missing is one mistake, however many declarations name it.
    let mut notations = HashSet::default();
    for (code, name) in deferred {
        match code {
            Code::NotationDeclared | Code::NotationAttributes
                if !notations.insert((code, name.text())) => {}
            Code::NotationDeclared => validity::declarations::notation_declared(log, dtd, name),
            Code::NotationAttributes => {
                validity::attribute_lists::notation_attributes(log, dtd, name)
            }
            Code::UnparsedEntityInValue => warnings::unparsed_entity_in_value(log, dtd, name),
            _ if dtd.is_complete() => warnings::undeclared_element_type(log, dtd, *code, name),
            _ => {}
        }
    }
}

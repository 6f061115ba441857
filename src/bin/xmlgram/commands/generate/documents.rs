//! `generate --dtd`: valid documents for a given DTD.

use std::{
    collections::BTreeSet,
    fs, io,
    path::{self, Path, PathBuf},
};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use xmlgram::{
    Edition, LocalFiles, Processor, Source, Verdict,
    catalog::Catalogs,
    diagnostic::Severity,
    dtd::Dtd,
    ebnf::Random,
    syntax::TokenizedType::{Entities, Entity},
};

use super::{
    Args,
    schema::{Content, Instances, LARGEST, Schema, Tag},
    seen::Seen,
};
use crate::{
    commands::conform::listing::{Folder, shown},
    shared::{
        exit::{Failure, Outcome, Status},
        reference::output::{self, escaped},
        report::Format,
    },
};

/// How many steps of a document are left to chance.
const STEPS: usize = 200;
/// How many documents in a row may be invalid, or the same as an earlier one.
const ATTEMPTS: usize = 200;
/// Deeper elements are not indented further, so that a document's size stays linear.
const DEEPEST_INDENT: usize = 40;
const WORDS: [&str; 8] =
    ["lorem", "ipsum ", " dolor ", "sit amet", "&amp;", "&#233;", "→", "<![CDATA[<&]]>"];

pub(super) fn write(path: &Path, root_name: &str, args: &Args) -> Outcome {
    let processor = Processor::new()
        .edition(args.edition)
        .namespaces(false)
        .validate(true)
        .share_dtds(true)
        .resolver(Catalogs::new(LocalFiles::new()).with_system_catalogs());
    let subset = processor.parse_ext_subset(Source::file(path));
    let report = subset.as_ref().map_or_else(|error| error.report(), |subset| subset.report());
    let Some(subset) = subset.as_ref().ok().filter(|_| report.verdict().is_ok()) else {
        Format::Human.print(path, report)?;
        return Ok(report.verdict().into());
    };
    let mut schema = Schema::of(subset.dtd());
    let root = schema.types.iter().position(|it| it.name == root_name).ok_or_else(|| {
        Failure::Usage(format!("{} does not declare `{}`", shown(path), escaped(root_name)))
    })?;
    let internal_subset = declare_unparsed_entities(&mut schema, subset.dtd());
    let instances = Instances::new(&schema, root).ok_or_else(|| {
        io::Error::other(format!("`{root_name}` has no valid content of up to {LARGEST} elements"))
    })?;

    let folder = args.out.as_deref().map(Folder::new).transpose()?;
    let place = args.out.as_deref().unwrap_or(Path::new("."));
    let version = if args.edition == Edition::Xml11 { "1.1" } else { "1.0" };
    let mut maker = Maker {
        prolog: format!(
            "<?xml version=\"{version}\" encoding=\"UTF-8\"?>\n\
             <!DOCTYPE {root_name} SYSTEM \"{}\"",
            system_id(path, place)?
        ),
        internal_subset,
        references: text_entities(subset.dtd()),
        schema: &schema,
        instances,
        processor: processor.namespaces(true),
        place: place.join("generated.xml"),
        random: Random::new(args.seed),
        seen: Seen::default(),
    };
    let Some(folder) = folder else {
        let documents = std::iter::from_fn(|| maker.next().transpose()).take(args.count);
        let documents = documents.collect::<io::Result<Vec<_>>>()?;
        output::print(|out| documents.iter().try_for_each(|it| out.write_all(it.as_bytes())))?;
        return Ok(Status::Success);
    };
    let name = |serial| format!("{}-{}-{serial:04}.xml", root_name.replace(':', "_"), args.seed);
    folder.refuse_to_replace(&name(1))?;
    let mut count = 0;
    while count < args.count
        && let Some(document) = maker.next()?
    {
        count += 1;
        folder.refuse_to_replace(&name(count))?;
        folder.save(&name(count), document.as_bytes())?;
    }
    let (used, all) = (maker.instances.used_types(), schema.types.len());
    let summary = format!("{count} documents, with {used} of the DTD's {all} element types");
    output::print(|out| writeln!(out, "{}: {summary}", shown(place)))?;
    Ok(Status::Success)
}

struct Maker<'s> {
    /// Up to the internal subset.
    prolog: String,
    internal_subset: String,
    /// References to the DTD's entities that any text may hold.
    references: Vec<String>,
    schema: &'s Schema,
    instances: Instances<'s>,
    processor: Processor,
    /// Where a document will stand, so that it finds the DTD.
    place: PathBuf,
    random: Random,
    seen: Seen,
}

impl Maker<'_> {
    /// `None` if the DTD seems to allow no further document.
    fn next(&mut self) -> io::Result<Option<String>> {
        let mut obstacle = "its references need more IDs than it can have".to_owned();
        for attempt in 0..ATTEMPTS {
            let steps = if attempt % 2 == 0 { STEPS } else { self.random.below(STEPS) };
            let Some(tags) = self.instances.draw(steps, &mut self.random) else { continue };
            let document = self.spell(&tags);
            // Some DTDs have names or defaults that Namespaces in XML forbids.
            if attempt == ATTEMPTS / 10 {
                self.processor = self.processor.clone().namespaces(false);
            }
            let report = self.processor.check(Source::from(&*document).named(&self.place));
            if report.verdict() != Verdict::Valid {
                let error =
                    report.diagnostics().iter().find(|it| it.severity() != Severity::Warning);
                obstacle = error.map_or(obstacle, |it| it.message().to_owned());
            } else if self.seen.is_new(&document) {
                self.instances.keep(&tags);
                return Ok(Some(document));
            }
        }
        match self.instances.used_types() {
            0 => Err(io::Error::other(format!("found no valid document: {}", escaped(&obstacle)))),
            _ => Ok(None),
        }
    }

    fn spell(&mut self, tags: &[Tag]) -> String {
        let may_name_an_entity = |tag: &Tag| {
            let Tag::Start(id, given) = tag else { return false };
            let attributes = &self.schema.types[*id].attributes;
            let defaulted = attributes.iter().filter(|it| it.default.value().is_some());
            given
                .iter()
                .map(|(index, _)| &attributes[*index])
                .chain(defaulted)
                .any(|it| it.is(&[Entity, Entities]))
        };
        let subset = if tags.iter().any(may_name_an_entity) { &self.internal_subset } else { "" };
        let mut text = format!("{}{subset}>\n", self.prolog);
        let mut open: Vec<Content> = Vec::new();
        for tag in tags {
            let depth = open.len() - usize::from(matches!(tag, Tag::End(_)));
            match open.last() {
                Some(Content::Children) => {
                    text += &format!("\n{}", " ".repeat(depth.min(DEEPEST_INDENT)))
                }
                Some(Content::Any | Content::Mixed) => text += self.word(),
                Some(Content::Empty) | None => {}
            }
            match tag {
                Tag::Start(id, given) => {
                    let element_type = &self.schema.types[*id];
                    text += &format!("<{}", element_type.name);
                    for (index, value) in given {
                        text += &format!(
                            " {}=\"{}\"",
                            element_type.attributes[*index].name,
                            quotable(value)
                        );
                    }
                    text += if element_type.content == Content::Empty { "/>" } else { ">" };
                    open.push(element_type.content);
                }
                Tag::End(id) => {
                    if open.pop() != Some(Content::Empty) {
                        text += &format!("</{}>", self.schema.types[*id].name);
                    }
                }
            }
        }
        text + "\n"
    }

    fn word(&mut self) -> &str {
        let reference = self.random.pick(&self.references).filter(|_| self.random.one_in(6));
        reference.map_or(self.random.one_of(WORDS), String::as_str)
    }
}

/// What to write between double quotes so that it is read as `value`.
fn quotable(value: &str) -> String {
    let needs_reference = |c: char| c.is_control() || matches!(c, '<' | '&' | '"' | '\u{2028}');
    let spelled = |c| if needs_reference(c) { format!("&#{};", u32::from(c)) } else { c.into() };
    value.chars().map(spelled).collect()
}

fn text_entities(dtd: &Dtd) -> Vec<String> {
    let is_text = |text: &str| !text.contains(['<', '&']) && !text.contains("]]>");
    let plain = dtd.general_entities().filter(|it| it.replacement_text().is_some_and(is_text));
    plain.map(|entity| format!("&{};", entity.name())).collect()
}

/// An internal subset with the unparsed entities that `ENTITY` attributes need and the DTD leaves to
/// the document. It is empty if there are none.
fn declare_unparsed_entities(schema: &mut Schema, dtd: &Dtd) -> String {
    let unused = |stem: &str, is_taken: &dyn Fn(&str) -> bool| {
        (1..).map(|serial| format!("{stem}{serial}")).find(|it| !is_taken(it)).unwrap_or_default()
    };
    let attributes = schema.types.iter().flat_map(|it| &it.attributes);
    let attributes: Vec<_> = attributes.filter(|it| it.is(&[Entity, Entities])).collect();
    let defaults =
        attributes.iter().filter_map(|it| it.default.value()).flat_map(|it| it.split(' '));
    let mut missing: BTreeSet<_> =
        defaults.filter(|name| dtd.general_entity(name).is_none()).map(str::to_owned).collect();
    if !attributes.is_empty() && schema.unparsed_entities.is_empty() && missing.is_empty() {
        missing.insert(unused("picture", &|name| dtd.general_entity(name).is_some()));
    }
    if missing.is_empty() {
        return String::new();
    }
    let notation = unused("format", &|name| dtd.notation(name).is_some());
    let mut subset = format!(" [\n<!NOTATION {notation} SYSTEM \"viewer\">\n");
    for name in missing {
        subset += &format!("<!ENTITY {name} SYSTEM \"picture.bin\" NDATA {notation}>\n");
        schema.unparsed_entities.push(name);
    }
    subset + "]"
}

/// Where the DTD is, as seen from `folder`. It is relative if the DTD's path is.
fn system_id(dtd: &Path, folder: &Path) -> io::Result<String> {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');
    let absolute = path::absolute(dtd)?;
    let (from, to) = (fs::canonicalize(folder)?, absolute.components());
    let shared = from.components().zip(to.clone()).take_while(|(a, b)| a == b).count();
    let part = |it: path::Component<'_>| {
        percent_encode(it.as_os_str().as_encoded_bytes(), ESCAPED).to_string()
    };
    // A `..` is followed by its text, which would go wrong from a folder that is a link.
    if dtd.is_relative() && shared > 0 && from == path::absolute(folder)? {
        let up = from.components().skip(shared).map(|_| "..".to_owned());
        return Ok(up.chain(to.skip(shared).map(part)).collect::<Vec<_>>().join("/"));
    }
    let parts = to.filter(|it| *it != path::Component::RootDir).map(|it| match it {
        path::Component::Prefix(drive) => drive.as_os_str().to_string_lossy().into_owned(),
        _ => part(it),
    });
    Ok(format!("file:///{}", parts.collect::<Vec<_>>().join("/")))
}

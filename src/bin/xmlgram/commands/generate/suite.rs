//! Writes generated documents as a test suite, with an index in the W3C's format.

use std::{collections::BTreeMap, fs, io, path::Path};

use xmlgram::{
    Processor, Report, Source, Verdict,
    diagnostic::Severity,
    spec::{Edition, Kind, Production, Specification},
};

use super::{
    Args,
    frame::{External, Framed, frame},
};
use crate::shared::{
    exit::{Failure, Outcome, Status},
    reference::{
        examples::InMemory,
        output::{self, escaped, label},
    },
};

/// How the index starts, by which an earlier one of ours is known.
const INDEX_START: &str = "<TESTCASES PROFILE=\"xmlgram generate";
/// How many strings in a row may give no case before the search ends.
const ATTEMPTS: usize = 1_000;

pub(super) fn write(
    folder: &Path,
    production: &Production,
    mut strings: impl Iterator<Item = String>,
    args: &Args,
) -> Outcome {
    let index_path = folder.join("index.xml");
    if fs::read(&index_path).is_ok_and(|old| !old.starts_with(INDEX_START.as_bytes())) {
        let path = shown(&index_path);
        return Err(Failure::Usage(format!("{path} exists, and was not written by this command")));
    }
    fs::create_dir_all(folder).map_err(|error| cannot_write(folder, &error))?;
    let save = |name: &str, text: &str| {
        let path = folder.join(name);
        fs::write(&path, text).map_err(|error| cannot_write(&path, &error))
    };

    let (near_miss, edition) =
        (if args.near_miss { " --near-miss" } else { "" }, args.edition.id());
    let number = output::number(production);
    let mut index =
        format!("{INDEX_START} {number} --edition {edition} --seed {}{near_miss}\">\n", args.seed);
    let mut counts = BTreeMap::<_, usize>::new();
    for serial in 1..=args.count {
        let stem = format!("{}-{serial:04}", production.name());
        let mut cases = strings.by_ref().take(ATTEMPTS).map(|it| Case::new(production, &it, &stem));
        let case = cases.find_map(|case| case).ok_or_else(|| {
            io::Error::other(format!("no document with {} gets a verdict", label(production)))
        })?;
        save(&format!("{stem}.xml"), &case.framed.document)?;
        if let Some((kind, text)) = &case.framed.external {
            save(&kind.file_name(&stem), text)?;
        }
        index += &case.entry(production, &stem, args.near_miss);
        *counts.entry(case.kind).or_default() += 1;
    }
    save("index.xml", &(index + "</TESTCASES>\n"))?;

    let counts =
        ["valid", "invalid", "not-wf"].map(|it| format!("{} {it}", counts.get(it).unwrap_or(&0)));
    output::print(|out| writeln!(out, "{}: {}", shown(&index_path), counts.join(", ")))?;
    Ok(Status::Success)
}

struct Case {
    framed: Framed,
    /// Its `TYPE` in the index.
    kind: &'static str,
    report: Report,
}

impl Case {
    /// There is no case if processors may rightly differ on the document: if it needs a file that
    /// does not exist, or has an error that they are free to report or not (§1.2).
    fn new(production: &Production, string: &str, stem: &str) -> Option<Self> {
        let framed = frame(production, string, stem);
        let beside = framed.external.clone().map(|(kind, text)| (kind.file_name(stem), text));
        // Any other identifier is one that chance has made, and must not lead to a real file.
        let processor = Processor::new()
            .edition(production.edition())
            .namespaces(is_of_namespaces(production))
            .validate(true)
            .resolver(InMemory(Vec::from_iter(beside)));
        let report = processor.check(Source::from(framed.document.as_bytes()));
        let constraints =
            report.diagnostics().iter().filter_map(|it| it.code().constraint(it.edition()));
        let is_disputable = constraints.map(|it| it.kind()).any(|kind| kind == Kind::Error);
        let kind = match report.verdict() {
            Verdict::NotWellFormed => "not-wf",
            _ if is_disputable => return None,
            Verdict::Valid => "valid",
            Verdict::Invalid => "invalid",
            Verdict::WellFormed | Verdict::Unchecked => return None,
        };
        Some(Self { framed, kind, report })
    }

    fn entry(&self, production: &Production, stem: &str, is_near_miss: bool) -> String {
        let (version, edition) = match production.edition() {
            Edition::Xml11 => ("1.1", String::new()),
            edition => ("1.0", format!(" EDITION=\"{}\"", edition.id())),
        };
        let (recommendation, namespace) =
            if is_of_namespaces(production) { ("NS", "yes") } else { ("XML", "no") };
        let entities = match self.framed.external {
            None => "none",
            Some((External::Subset, _)) => "parameter",
            Some((External::Entity, _)) => "general",
        };
        let relation = if is_near_miss { "near miss" } else { "match" };
        let error = self.report.diagnostics().iter().find(|it| it.severity() != Severity::Warning);
        let reason = error.map(|it| format!(" It gives {}.", it.code())).unwrap_or_default();
        format!(
            "<TEST ID=\"{stem}\" URI=\"{stem}.xml\" TYPE=\"{}\" SECTIONS=\"{} [{}]\" \
             RECOMMENDATION=\"{recommendation}{version}\" VERSION=\"{version}\"{edition} \
             NAMESPACE=\"{namespace}\" ENTITIES=\"{entities}\">\n\
             Holds a {relation} of {}.{reason}\n</TEST>\n",
            self.kind,
            production.section(),
            production.number(),
            label(production),
        )
    }
}

fn is_of_namespaces(production: &Production) -> bool {
    production.rule().specification() == Specification::Namespaces
}

fn shown(path: &Path) -> String {
    escaped(&path.to_string_lossy())
}

fn cannot_write(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {}: {error}", shown(path)))
}

//! `generate --out`: a production's strings, each in a whole document, as a suite.

use std::{
    fs,
    io::{self, Write},
    path::Path,
};

use xmlgram::{
    Processor, Report, Source, Verdict,
    diagnostic::Severity,
    spec::{Production, Specification},
};

use super::{
    Args,
    frame::{External, Framed, frame},
    seen::Seen,
};
use crate::{
    commands::conform::{
        case::CaseType,
        contested::is_contested,
        listing::{Entities, Entry, Folder, INDEX, Listing, shown},
    },
    shared::{
        exit::{Failure, Outcome, Status},
        reference::{
            examples::InMemory,
            output::{self, label},
        },
    },
};

/// How the index starts, by which an earlier one of this command is known.
const INDEX_START: &str = "<TESTCASES PROFILE=\"xmlgram generate ";
/// How many strings in a row may give no case before the search ends.
const ATTEMPTS: usize = 1_000;

pub(super) fn write(
    path: &Path,
    production: &Production,
    mut strings: impl Iterator<Item = String>,
    args: &Args,
) -> Outcome {
    if let Ok(old) = fs::read(path.join(INDEX)) {
        let index = shown(&path.join(INDEX));
        if old.strip_prefix(INDEX_START.as_bytes()).is_none_or(|rest| rest.starts_with(b"--suite"))
        {
            return Err(Failure::Usage(format!(
                "{index} exists, and was not written by this command"
            )));
        }
        writeln!(
            io::stderr(),
            "warning: {index} is replaced, and no longer lists its earlier cases"
        )?;
    }
    let folder = Folder::new(path)?;
    let (number, edition) = (output::number(production), args.edition.id());
    let near_miss = if args.near_miss { " --near-miss" } else { "" };
    let mut listing = Listing::new(&format!(
        "xmlgram generate {number} --edition {edition} --seed {}{near_miss}",
        args.seed
    ));
    let mut seen = Seen::default();
    for serial in 1..=args.count {
        let stem = format!("{}-{serial:04}", production.name());
        let mut fresh = strings.by_ref().take(ATTEMPTS).filter(|it| seen.is_new(it));
        let Some(case) = fresh.find_map(|it| Case::new(production, &it, &stem)) else {
            if serial > 1 {
                break;
            }
            let why = format!("no document with {} gets a verdict", label(production));
            return Err(io::Error::other(why).into());
        };
        folder.save(&format!("{stem}.xml"), case.framed.document.as_bytes())?;
        if let Some((kind, text)) = &case.framed.external {
            folder.save(&kind.file_name(&stem), text.as_bytes())?;
        }
        case.list(&mut listing, production, &stem, args.near_miss);
    }
    let summary = listing.save(&folder)?;
    output::print(|out| writeln!(out, "{summary}"))?;
    Ok(Status::Success)
}

struct Case {
    framed: Framed,
    case_type: CaseType,
    report: Report,
}

impl Case {
    /// There is no case if the document needs a file that does not exist.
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
        let case_type = match report.verdict() {
            Verdict::WellFormed | Verdict::Unchecked => return None,
            _ if is_contested(&report) => CaseType::Error,
            verdict => CaseType::of(verdict)?,
        };
        Some(Self { framed, case_type, report })
    }

    fn list(&self, listing: &mut Listing, production: &Production, stem: &str, is_near_miss: bool) {
        let external = self.framed.external.as_ref().map(|&(kind, _)| kind);
        let relation = if is_near_miss { "near miss" } else { "match" };
        let error = self.report.diagnostics().iter().find(|it| it.severity() != Severity::Warning);
        let reason = error.map(|it| format!(" It gives {}.", it.code())).unwrap_or_default();
        listing.add(&Entry {
            id: stem,
            uri: &format!("{stem}.xml"),
            case_type: self.case_type,
            sections: &format!("{} [{}]", production.section(), production.number()),
            specification: production.rule().specification(),
            editions: &[production.edition()],
            namespaces: is_of_namespaces(production),
            entities: Entities {
                general: matches!(external, Some(External::Entity)),
                parameter: matches!(external, Some(External::Subset)),
            },
            output: None,
            description: &format!("Holds a {relation} of {}.{reason}", label(production)),
        });
    }
}

fn is_of_namespaces(production: &Production) -> bool {
    production.rule().specification() == Specification::Namespaces
}

//! `generate --suite`: random documents that are right, and twins that each break one rule.
//!
//! No label and no expected output comes from the processor, so such a suite tests it too. A twin
//! breaks a constraint because its pattern says so, and a production because the reference
//! recognizer refuses it.

mod content;
mod declarations;
mod draft;
mod family;
mod files;
mod near_miss;
mod patterns;
mod random_schema;
mod spelling;

use std::{io, path::Path};

use xmlgram::{
    Edition,
    ebnf::Random,
    spec::{Code, Kind, Production, Specification},
};

use self::{
    family::Family,
    files::{File, Side},
    near_miss::NearMisses,
    patterns::{Claim, Pattern},
};
use super::{Args, seen::Seen};
use crate::{
    commands::conform::{
        case::CaseType,
        listing::{Entry, Folder, INDEX, Listing},
    },
    shared::{
        exit::{Failure, Outcome, Status},
        reference::output::{self, citation, label},
    },
};

/// Near misses are added while more than this many cases in a hundred are valid.
const VALID_PERCENT: usize = 28;

pub(super) fn write(path: &Path, args: &Args) -> Outcome {
    if args.edition == Edition::Draft1997 {
        return Err(Failure::Usage("--suite takes the editions 4, 5 and 1.1".to_owned()));
    }
    let folder = Folder::new(path)?;
    folder.refuse_to_replace(INDEX)?;
    let Args { count, seed, edition, .. } = *args;
    let profile = format!(
        "xmlgram generate --suite --edition {} --count {count} --seed {seed}",
        edition.id()
    );
    let mut suite = Suite {
        folder,
        listing: Listing::new(&profile),
        seen: Seen::default(),
        args,
        cases: 0,
        valid: 0,
    };
    let mut random = Random::new(seed);
    let mut near_misses = NearMisses::new(edition);
    let patterns = Pattern::all(edition);
    let mut turns = Vec::new();
    while suite.cases < count {
        if turns.is_empty() {
            turns = patterns::in_turns(&patterns, &mut random);
        }
        let family = Family::draw(turns.pop().flatten(), edition, &mut random);
        suite.add_family(&family, &mut near_misses, &mut random)?;
    }
    let summary = suite.listing.save(&suite.folder)?;
    output::print(|out| writeln!(out, "{summary}"))?;
    Ok(Status::Success)
}

struct Suite<'a> {
    folder: Folder<'a>,
    listing: Listing,
    seen: Seen,
    args: &'a Args,
    cases: usize,
    valid: usize,
}

/// What the index says of a case, and why.
struct Label {
    case_type: CaseType,
    /// The last part of its ID.
    tag: String,
    sections: String,
    specification: Specification,
    description: String,
}

impl Suite<'_> {
    fn add_family(
        &mut self,
        family: &Family,
        near_misses: &mut NearMisses,
        random: &mut Random,
    ) -> io::Result<()> {
        let right = files::side(&family.files, Side::Right);
        let base = Label::of_base(family);
        let (is_scored, id) = (base.case_type != CaseType::Error, self.id(&base));
        self.add(family, &right, base)?;
        if !is_scored {
            return Ok(());
        }
        let twin = |label: Label| Label {
            description: format!("Like {id}, but {}", label.description),
            ..label
        };
        if let Some(label) =
            family.twin.as_ref().and_then(|it| Label::of_twin(it, self.args.edition))
        {
            self.add(family, &files::side(&family.files, Side::Wrong), twin(label))?;
        }
        // Documents without a DTD are few, and are all that some processors can be scored on.
        let fewest = if family.has_dtd { 0 } else { 3 };
        let mut places = None;
        for made in 0..3 {
            if made >= fewest && self.valid * 100 <= (self.cases + 1) * VALID_PERCENT {
                break;
            }
            let places = places.get_or_insert_with(|| near_misses.places(&right));
            if let Some((files, production, change)) = near_misses.draw(&right, places, random) {
                self.add(family, &files, twin(Label::of_near_miss(production, &change)))?;
            }
        }
        Ok(())
    }

    fn id(&self, label: &Label) -> String {
        format!("{:05}-{}", self.cases + 1, label.tag)
    }

    fn add(&mut self, family: &Family, files: &[File], label: Label) -> io::Result<()> {
        let texts: Vec<_> = files.iter().map(|file| &file.text).collect();
        if self.cases == self.args.count || !self.seen.is_new(texts) {
            return Ok(());
        }
        let id = self.id(&label);
        for file in files {
            self.folder.save(&file.name(&id), &file.bytes(&id))?;
        }
        let output = Some(format!("{id}.out")).filter(|_| label.tag == Label::BASE);
        if let Some(name) = &output {
            self.folder.save(name, family.output.as_bytes())?;
        }
        self.listing.add(&Entry {
            id: &id,
            uri: &format!("{id}.xml"),
            case_type: label.case_type,
            sections: &label.sections,
            specification: label.specification,
            editions: &family.editions,
            namespaces: family.namespaces,
            entities: files::entities(files),
            output: output.as_deref(),
            description: &label.description,
        });
        self.cases += 1;
        self.valid += usize::from(label.case_type == CaseType::Valid);
        Ok(())
    }
}

impl Label {
    const BASE: &str = "base";

    fn of_base(family: &Family) -> Self {
        let (case_type, what) = match family.has_dtd {
            _ if family.has_optional_encoding => {
                (CaseType::Error, "A document in an encoding that processors need not read")
            }
            true => (CaseType::Valid, "A valid document"),
            false => (CaseType::Invalid, "A well-formed document without a DTD"),
        };
        let (sections, description) = match &family.twin {
            Some((Claim::Legal(section), about)) => (section.clone(), format!("{what}: {about}.")),
            _ => (String::new(), format!("{what}.")),
        };
        let tag = Self::BASE.to_owned();
        Self { case_type, tag, sections, specification: Specification::Xml, description }
    }

    fn of_twin((claim, about): &(Claim, String), edition: Edition) -> Option<Self> {
        match claim {
            Claim::Legal(_) => None,
            Claim::Contested(section) => Some(Self {
                case_type: CaseType::Error,
                tag: "contested".to_owned(),
                sections: section.clone(),
                specification: Specification::Xml,
                description: format!("{about}. Processors may differ on that."),
            }),
            &Claim::Breaks(code) => Self::of_broken(code, about, edition),
        }
    }

    fn of_broken(code: Code, about: &str, edition: Edition) -> Option<Self> {
        let constraint = code.constraint(edition)?;
        let is_of_validity = matches!(constraint.kind(), Kind::Vc | Kind::Invalid);
        Some(Self {
            case_type: if is_of_validity { CaseType::Invalid } else { CaseType::NotWf },
            tag: code.name().to_owned(),
            sections: constraint.section().unwrap_or_default().to_owned(),
            specification: constraint.specification(),
            description: format!("{about} ({}).", citation(code, edition)),
        })
    }

    fn of_near_miss(production: &Production, change: &str) -> Self {
        Self {
            case_type: CaseType::NotWf,
            tag: production.name().to_owned(),
            sections: format!("{} [{}]", production.section(), production.number()),
            specification: Specification::Xml,
            description: format!("{change} in {}.", label(production)),
        }
    }
}

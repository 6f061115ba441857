//! `xmlgram site`: the grammar as static pages, with a folder for each edition.

mod annotated;
mod conformance;
mod contents;
mod entries;
mod evidence;
mod findings;
mod requirement;
mod rust;
mod section;

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use minijinja::{Value, context};
use xmlgram::{Edition, spec::Specification};

use self::{
    annotated::Annotated,
    conformance::Conformance,
    contents::{Contents, Page},
};
use super::{
    explore,
    pages::{self, Templates},
};
use crate::shared::{
    exit::{Outcome, Status},
    reference::sections,
};

const TEMPLATES: &[(&str, &str)] = &[
    ("layout.html", include_str!("assets/layout.html")),
    ("parts.html", include_str!("assets/parts.html")),
    ("home.html", include_str!("assets/home.html")),
    ("grammar.html", include_str!("assets/grammar.html")),
    ("production.html", include_str!("assets/production.html")),
    ("codes.html", include_str!("assets/codes.html")),
    ("code.html", include_str!("assets/code.html")),
    ("section.html", include_str!("assets/section.html")),
    ("requirements.html", include_str!("assets/requirements.html")),
    ("annotated.html", include_str!("assets/annotated.html")),
    ("conformance.html", include_str!("assets/conformance.html")),
    (findings::FILE, include_str!("assets/findings.html")),
];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The folder to write to; it is made if need be
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Add a page of scores, from what `xmlgram conform --format json` printed
    #[arg(long, value_name = "FILE")]
    conformance: Option<PathBuf>,
    /// Also annotate your own copy of a specification: the W3C's XML source, or the 1997 draft as
    /// plain text. Repeatable
    #[arg(long = "spec", value_name = "FILE")]
    specs: Vec<PathBuf>,
    /// Link every example to the playground, which the script playground/build adds
    #[arg(long)]
    playground: bool,
}

struct Site<'a> {
    folder: &'a Path,
    templates: Templates,
    conformance: Option<Conformance>,
    annotated: Vec<Annotated>,
    copies: Vec<(Edition, Specification)>,
    has_playground: bool,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let conformance = args.conformance.as_deref().map(Conformance::read).transpose()?;
    let annotated = annotated::read_all(&args.specs)?;
    let site = Site {
        folder: &args.folder,
        templates: Templates::new(TEMPLATES),
        conformance,
        copies: annotated.iter().map(Annotated::identity).collect(),
        annotated,
        has_playground: args.playground,
    };
    for &edition in Edition::ALL {
        site.write_edition(&site.contents(edition))?;
    }
    site.write_top()?;
    if args.playground {
        explore::write_for_playground(&args.folder)?;
    }
    Ok(Status::Success)
}

impl Site<'_> {
    fn contents(&self, edition: Edition) -> Contents<'_> {
        Contents { edition, copies: &self.copies }
    }

    fn write_edition(&self, contents: &Contents<'_>) -> io::Result<()> {
        let edition = contents.edition;
        let folder = self.folder.join(edition.id());
        fs::create_dir_all(&folder).map_err(|error| pages::cannot("make", &folder, &error))?;
        pages::write(&folder.join("search.js"), &contents.search_index())?;

        let write = |page: Page, template, values| {
            let values = context! { ..values, ..self.frame(contents, Some(page)) };
            self.templates.write(&folder.join(page.file()), template, values)
        };
        write(Page::Grammar, "grammar.html", context! { specifications => contents.grammar() })?;
        write(Page::Codes, "codes.html", context! { groups => entries::code_groups(edition) })?;
        write(Page::Requirements, "requirements.html", requirement::list(edition))?;
        for production in edition.productions() {
            let values = entries::production(production);
            write(Page::Production(production.rule()), "production.html", values)?;
        }
        for (code, constraint) in contents::codes(edition) {
            write(Page::Code(code), "code.html", entries::code(code, constraint, edition))?;
        }
        for section in sections::of(edition) {
            write(Page::Section(section), "section.html", section::values(section))?;
        }
        for copy in self.annotated.iter().filter(|copy| copy.identity().0 == edition) {
            write(Page::Annotated(copy.identity().1), "annotated.html", copy.values())?;
        }
        Ok(())
    }

    /// What belongs to no edition. Its navigation is that of the Fifth.
    fn write_top(&self) -> io::Result<()> {
        let asset =
            |name, parts: [&str; 2]| pages::write(&self.folder.join(name), &parts.join("\n"));
        asset("site.css", [pages::STYLE, include_str!("assets/site.css")])?;
        asset("site.js", [pages::SCRIPT, include_str!("assets/site.js")])?;

        let frame = self.frame(&self.contents(Edition::Fifth), None);
        let copies: Value = self.annotated.iter().map(Annotated::mention).collect();
        let values = context! { copies, ..frame.clone() };
        self.templates.write(&self.folder.join("index.html"), "home.html", values)?;
        let values = context! { ..findings::values(), ..frame.clone() };
        self.templates.write(&self.folder.join(findings::FILE), findings::FILE, values)?;
        let Some(Conformance(scores)) = &self.conformance else { return Ok(()) };
        let file = "conformance.html";
        let values = context! { file, ..context! { ..scores.clone(), ..frame } };
        self.templates.write(&self.folder.join(file), file, values)
    }

    /// What the layout needs. `page` is `None` outside the editions' folders.
    fn frame(&self, contents: &Contents<'_>, page: Option<Page>) -> Value {
        let section = page.and_then(|page| page.section(contents.edition));
        let is_annotated = |&it: &_| self.annotated.iter().any(|copy| copy.has(it));
        context! {
            root => if page.is_some() { "../" } else { "" },
            here => page.map_or_else(|| format!("{}/", contents.edition.id()), |_| String::new()),
            file => page.map(Page::file),
            edition => contents.edition.to_string(),
            editions => contents.switch(page),
            navigation => contents.navigation(page),
            in_copy => section.filter(is_annotated).map(|it| context! {
                file => Page::Annotated(it.specification).file(),
                anchor => contents::anchor(it),
            }),
            has_playground => self.has_playground,
            has_conformance => self.conformance.is_some(),
        }
    }
}

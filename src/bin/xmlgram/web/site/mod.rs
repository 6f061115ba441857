//! `xmlgram site`: the grammar as static pages, with a folder for each edition.

mod conformance;
mod contents;
mod entries;
mod findings;
mod rust;

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use minijinja::{Value, context};
use xmlgram::Edition;

use self::{
    conformance::Conformance,
    contents::{Contents, Page},
};
use super::pages::{self, Templates};
use crate::shared::exit::{Outcome, Status};

const TEMPLATES: &[(&str, &str)] = &[
    ("layout.html", include_str!("assets/layout.html")),
    ("parts.html", include_str!("assets/parts.html")),
    ("home.html", include_str!("assets/home.html")),
    ("grammar.html", include_str!("assets/grammar.html")),
    ("production.html", include_str!("assets/production.html")),
    ("codes.html", include_str!("assets/codes.html")),
    ("code.html", include_str!("assets/code.html")),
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
}

struct Site<'a> {
    folder: &'a Path,
    templates: Templates,
    conformance: Option<Conformance>,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let conformance = args.conformance.as_deref().map(Conformance::read).transpose()?;
    let site = Site { folder: &args.folder, templates: Templates::new(TEMPLATES), conformance };
    for &edition in Edition::ALL {
        site.write_edition(&Contents::of(edition))?;
    }
    site.write_top()?;
    Ok(Status::Success)
}

impl Site<'_> {
    fn write_edition(&self, contents: &Contents) -> io::Result<()> {
        let edition = contents.edition;
        let folder = self.folder.join(edition.id());
        fs::create_dir_all(&folder).map_err(|error| pages::cannot("make", &folder, &error))?;
        pages::write(&folder.join("search.js"), &contents.search_index())?;

        let write = |page: Page, template, values| {
            let values = context! { ..values, ..self.frame(contents, Some(page)) };
            self.templates.write(&folder.join(page.file()), template, values)
        };
        write(Page::Grammar, "grammar.html", context! {})?;
        write(Page::Codes, "codes.html", context! { groups => entries::code_groups(edition) })?;
        for production in edition.productions() {
            let values = entries::production(production);
            write(Page::Production(production.rule()), "production.html", values)?;
        }
        for (code, constraint) in contents::codes(edition) {
            write(Page::Code(code), "code.html", entries::code(code, constraint, edition))?;
        }
        Ok(())
    }

    /// What belongs to no edition. Its navigation is that of the Fifth.
    fn write_top(&self) -> io::Result<()> {
        let asset =
            |name, parts: [&str; 2]| pages::write(&self.folder.join(name), &parts.join("\n"));
        asset("site.css", [pages::STYLE, include_str!("assets/site.css")])?;
        asset("site.js", [pages::SCRIPT, include_str!("assets/site.js")])?;

        let frame = self.frame(&Contents::of(Edition::Fifth), None);
        self.templates.write(&self.folder.join("index.html"), "home.html", frame.clone())?;
        let values = context! { ..findings::values(), ..frame.clone() };
        self.templates.write(&self.folder.join(findings::FILE), findings::FILE, values)?;
        let Some(Conformance(scores)) = &self.conformance else { return Ok(()) };
        let file = "conformance.html";
        let values = context! { file, ..context! { ..scores.clone(), ..frame } };
        self.templates.write(&self.folder.join(file), file, values)
    }

    /// What the layout needs. `page` is `None` outside the editions' folders.
    fn frame(&self, contents: &Contents, page: Option<Page>) -> Value {
        context! {
            root => if page.is_some() { "../" } else { "" },
            here => page.map_or_else(|| format!("{}/", contents.edition.id()), |_| String::new()),
            file => page.map(Page::file),
            edition => contents.edition.to_string(),
            editions => contents.switch(page),
            specifications => contents.specifications.clone(),
            has_conformance => self.conformance.is_some(),
        }
    }
}

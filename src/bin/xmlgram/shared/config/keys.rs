//! The keys of `xmlgram.toml`. Each has the name and the meaning of an option.

use std::{
    env,
    fmt::Display,
    path::{Path, PathBuf},
    str::FromStr,
};

use clap::ValueEnum;
use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

use super::Config;
use crate::shared::{
    arguments::nearest,
    files::{Filter, Globs},
    layout::Style,
    settings::{Settings, Validation},
    warnings::{Policy, Warnings},
};

/// A later release that changes the meaning of a key will take a higher number for that.
const VERSION: &str = "1";

pub(super) struct Mistake {
    pub offset: usize,
    pub message: String,
}

type Parsed<T> = Result<T, Mistake>;
type Value<'t> = Spanned<DeValue<'t>>;

pub(super) fn parse(text: &str, folder: PathBuf) -> Parsed<Config> {
    let entries = DeTable::parse(text).map_err(|error| Mistake {
        offset: error.span().map_or(0, |span| span.start),
        message: error.message().to_owned(),
    })?;
    let mut table = Table { entries: entries.get_ref(), folder: &folder, known: Vec::new() };
    table.get("version", |value| match value.get_ref().as_integer() {
        Some(number) if number.as_str() == VERSION => Ok(()),
        _ => Err(at(value, format!("this release of xmlgram reads only `version = {VERSION}`"))),
    })?;
    let config = Config {
        all: table.get("all", flag)?.unwrap_or_default(),
        filter: Filter {
            include: table.get("include", globs)?.unwrap_or_default(),
            exclude: table.get("exclude", globs)?.unwrap_or_default(),
        },
        format: table.get("format", choice)?,
        quiet: table.get("quiet", flag)?.unwrap_or_default(),
        catalog_prefer: table.get("catalog-prefer", choice)?,
        catalogs: table.list("catalog", |value| file_in(&folder, value))?,
        settings: table.settings()?,
        overrides: table.list("overrides", |value| an_override(&folder, value))?,
        folder: folder.clone(),
    };
    table.has_no_other_key()?;
    Ok(config)
}

fn an_override(folder: &Path, value: &Value<'_>) -> Parsed<(Globs, Settings)> {
    let entries = value.get_ref().as_table().ok_or_else(|| expected("a table", value))?;
    let mut table = Table { entries, folder, known: Vec::new() };
    let (files, settings) = (table.get("files", globs)?, table.settings()?);
    table.has_no_other_key()?;
    Ok((files.ok_or_else(|| at(value, "an override needs `files`"))?, settings))
}

struct Table<'a, 't> {
    entries: &'a DeTable<'t>,
    folder: &'a Path,
    /// The keys that have been asked for.
    known: Vec<&'static str>,
}

impl<'t> Table<'_, 't> {
    /// The keys that may differ from file to file.
    fn settings(&mut self) -> Parsed<Settings> {
        let folder = self.folder;
        let dtd = self.get("dtd", |value| file_in(folder, value))?;
        let validation = match (self.get("valid", flag)?, self.get("valid-if-dtd", flag)?) {
            (Some(true), Some(true)) => return Err(self.clash("valid", "valid-if-dtd = true")),
            (Some(false), _) if dtd.is_some() => return Err(self.clash("valid", "dtd")),
            (Some(true), _) => Some(Validation::Always),
            (_, Some(true)) => Some(Validation::IfDtd),
            (None, None) => None,
            _ => dtd.is_none().then_some(Validation::Never),
        };
        let allowable = |value: &Value| Warnings::allowable(text(value)?).map_err(|e| at(value, e));
        Ok(Settings {
            kind: self.get("as", choice)?,
            validation,
            external: self.get("external", flag)?,
            dtd,
            edition: self.get("edition", number_or_name)?,
            no_namespaces: self.get("no-namespaces", flag)?,
            encoding: self.get("encoding", named)?,
            normalize: self.get("normalize", flag)?,
            check_normalization: self.get("check-normalization", flag)?,
            pedantic: self.get("pedantic", flag)?,
            warnings: Policy::new(&self.list("allow", allowable)?, &self.list("deny", named)?),
            style: Style {
                indent: self.get("indent", number_or_name)?,
                width: self.get("width", number_or_name)?,
                text_elements: self.list("text-elements", named)?,
                ..Style::default()
            },
        })
    }

    fn get<T>(
        &mut self,
        key: &'static str,
        read: impl FnOnce(&Value<'t>) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        self.known.push(key);
        self.entries.get(key).map(read).transpose()
    }

    fn list<T>(
        &mut self,
        key: &'static str,
        read: impl FnMut(&Value<'t>) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        Ok(self.get(key, |value| items(value).iter().map(read).collect())?.unwrap_or_default())
    }

    fn clash(&self, key: &str, other: &str) -> Mistake {
        at(&self.entries[key], format!("this value of `{key}` contradicts `{other}`"))
    }

    fn has_no_other_key(&self) -> Parsed<()> {
        let unknown = self.entries.keys().filter(|key| !self.known.contains(&&**key.get_ref()));
        let Some(key) = unknown.min_by_key(|key| key.span().start) else { return Ok(()) };
        let message = match &**key.get_ref() {
            name if name.starts_with("max-") || ["root", "fix", "unsafe-fixes"].contains(&name) => {
                format!("`{name}` is for the user to decide: give `--{name}` on the command line")
            }
            name => format!("unknown key `{name}`{}", nearest(name, self.known.iter().copied())),
        };
        Err(at(key, message))
    }
}

fn at<T>(place: &Spanned<T>, message: impl Display) -> Mistake {
    // The message may quote the file, which must not add lines to it.
    Mistake { offset: place.span().start, message: message.to_string().replace('\n', " ") }
}

fn expected(what: &str, value: &Value<'_>) -> Mistake {
    at(value, format!("expected {what}, found a value of type {}", value.get_ref().type_str()))
}

/// A single value stands for a list of one.
fn items<'v, 't>(value: &'v Value<'t>) -> &'v [Value<'t>] {
    value.get_ref().as_array().map_or(std::slice::from_ref(value), |array| array)
}

fn flag(value: &Value<'_>) -> Parsed<bool> {
    value.get_ref().as_bool().ok_or_else(|| expected("`true` or `false`", value))
}

fn text<'v>(value: &'v Value<'_>) -> Parsed<&'v str> {
    value.get_ref().as_str().ok_or_else(|| expected("a string", value))
}

fn named<T: FromStr<Err: Display>>(value: &Value<'_>) -> Parsed<T> {
    text(value)?.parse().map_err(|error| at(value, error))
}

fn number_or_name<T: FromStr<Err: Display>>(value: &Value<'_>) -> Parsed<T> {
    match value.get_ref() {
        DeValue::Integer(it) => it.to_string().parse().map_err(|error| at(value, error)),
        DeValue::Float(it) => it.as_str().parse().map_err(|error| at(value, error)),
        _ => named(value),
    }
}

fn choice<T: ValueEnum>(value: &Value<'_>) -> Parsed<T> {
    T::from_str(text(value)?, true).map_err(|_| {
        let all = T::value_variants().iter().filter_map(T::to_possible_value);
        let names: Vec<_> = all.map(|it| format!("`{}`", it.get_name())).collect();
        at(value, format!("expected one of {}", names.join(", ")))
    })
}

fn globs(value: &Value<'_>) -> Parsed<Globs> {
    let patterns = items(value).iter().map(text).collect::<Parsed<Vec<_>>>()?;
    Globs::new(&patterns).map_err(|error| at(value, error))
}

/// A file in the configuration's folder, after links are resolved.
fn file_in(folder: &Path, value: &Value<'_>) -> Parsed<PathBuf> {
    let name = text(value)?;
    let path = folder.join(name);
    if !path.canonicalize().is_ok_and(|real| real.starts_with(folder) && real.is_file()) {
        let why = "a configuration can name only files in its own folder";
        return Err(at(value, format!("`{name}` is missing, or outside: {why}")));
    }
    // Diagnostics name it as they name the documents. `file:` at its start would make it a URI.
    let short = env::current_dir().ok().and_then(|here| path.strip_prefix(here).ok());
    Ok(short.filter(|_| !name.contains(':')).unwrap_or(&path).to_owned())
}

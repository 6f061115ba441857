//! Reads the command line, and words what is wrong with it.

use std::{
    env,
    io::{self, Write},
    process,
};

use clap::{
    Parser,
    error::{ContextKind, ContextValue, ErrorKind},
};

use super::terminal::{is_unsafe, pictured, printable_message};

/// Options of xmllint that we lack, and what to do instead. clap would suggest the nearest spelling.
const XMLLINT: &[(&[&str], &str)] = &[
    (&["noout"], "leave it out: `xmlgram check` never prints the document"),
    (&["nonet"], "leave it out: nothing is ever fetched from a network"),
    (&["stream", "sax"], "leave it out: `xmlgram check` always reads a stream"),
    (&["catalogs"], "leave it out: the system's catalogs are used, and `--catalog FILE` adds one"),
    (&["nocatalogs"], "set XML_CATALOG_FILES to the empty string"),
    (&["postvalid"], "use `--valid`"),
    (&["dtdvalid"], "use `--dtd FILE`"),
    (&["loaddtd", "dtdattr"], "use `--external`"),
    (&["noent"], "entities are always expanded; `--external` also reads those in other files"),
    (&["nowarning"], "use `xmlgram check --allow warnings`"),
    (&["oldxml10"], "use `--edition 4`"),
    (&["huge", "max-ampl"], "raise the limit that the error names, such as `--max-amplification`"),
    (&["recover"], "use `xmlgram check --fix`, or `xmlgram tree --tolerant`"),
    (&["c14n"], "use `xmlgram canon --form c14n-comments`"),
    (&["debug"], "use `xmlgram tree`"),
    (&["path"], "map identifiers to files with `--catalog FILE`"),
    (&["schema", "relaxng", "schematron"], "xmlgram validates against DTDs only"),
    (&["xinclude"], "xmlgram does not apply XInclude"),
    (&["xpath"], "xmlgram has no XPath"),
    (&["html"], "xmlgram reads XML only"),
];

/// The arguments. If they are wrong, or ask for help, it says so and ends the process.
pub(crate) fn parse<Cli: Parser>() -> Cli {
    let error = match Cli::try_parse() {
        Ok(cli) => return cli,
        Err(error) => error,
    };
    let args: Vec<_> = env::args_os().map(|arg| arg.to_string_lossy().into_owned()).collect();
    if !args.iter().any(|arg| arg.contains(is_unsafe)) {
        with_xmllint_tip(error, &args).exit();
    }
    // In clap's message an argument's escapes cannot be told from its own colours, so it is asked
    // again with pictures in their place.
    let args: Vec<String> = args.iter().map(|arg| arg.chars().map(pictured).collect()).collect();
    if let Err(error) = Cli::try_parse_from(&args) {
        with_xmllint_tip(error, &args).exit();
    }
    // There is nowhere left to report a failure to write this.
    let _ = writeln!(io::stderr(), "{}", printable_message(error.to_string().trim_end()));
    process::exit(error.exit_code())
}

fn with_xmllint_tip(mut error: clap::Error, args: &[String]) -> clap::Error {
    let (ErrorKind::UnknownArgument, Some(ContextValue::String(unknown))) =
        (error.kind(), error.get(ContextKind::InvalidArg))
    else {
        return error;
    };
    // xmllint also takes one dash, and clap then names only the first letter.
    let is_short = !unknown.starts_with("--");
    let whole = args.iter().find(|arg| is_short && arg.starts_with(unknown)).unwrap_or(unknown);
    let name = whole.trim_start_matches('-');
    if let Some((_, advice)) = XMLLINT.iter().find(|(names, _)| names.contains(&name)) {
        let tip = format!("'{whole}' is an option of xmllint; {advice}");
        error.remove(ContextKind::SuggestedArg);
        error.remove(ContextKind::Usage);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

/// The end of a message that suggests the name most like `written`; empty if none is near.
pub(crate) fn nearest<'n>(written: &str, names: impl Iterator<Item = &'n str>) -> String {
    let likeness = |name| (strsim::jaro_winkler(&written.to_lowercase(), name), name);
    let near = names.map(likeness).filter(|&(likeness, _)| likeness > 0.8);
    let best = near.max_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|(_, name)| format!("; did you mean `{name}`?")).unwrap_or_default()
}

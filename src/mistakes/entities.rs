//! Guesses what a reference to an entity that is not declared was meant to be.

use super::Confidence;
use crate::{
    constraints::Context,
    diagnostic::{
        Finding,
        wording::{character_references, decimal_references, nearest, quoted},
    },
    dtd::Dtd,
    entities::{Provenance, Site, predefined},
    mistakes::html_entities::html_entity,
    spec::Code,
};

/// Reports a reference to no entity under `code`.
#[cold]
pub(crate) fn report_undeclared(cx: &mut Context, code: Code, dtd: &Dtd, site: Site<'_>) {
    let is_fatal_in_draft_only = code == Code::EntityDeclared
        && (site.is_parameter() || site.provenance != Provenance::Document);
    let later =
        is_fatal_in_draft_only.then_some("a later edition makes this only a matter of validity");
    let budget = cx.log.suggestion_budget();
    let finding = || undeclared(dtd, site, budget).maybe_help(later);
    match is_from_another_document(dtd, site) {
        true => cx.report_once(code, site.written(), finding),
        false => cx.log.report(code, finding),
    }
}

/// Whether a reference to no entity may well be to one of a document that includes this file. Each
/// further reference to it would then be no news.
fn is_from_another_document(dtd: &Dtd, site: Site<'_>) -> bool {
    let has_no_dtd = dtd.declarations.is_empty() && !dtd.has_optional_parts;
    has_no_dtd && !site.is_parameter() && html_entity(site.name()).is_none()
}

/// The error of a reference to no entity. At most `budget` names are searched for a suggestion.
fn undeclared(dtd: &Dtd, site: Site<'_>, budget: usize) -> Finding {
    let (name, is_general) = (site.name(), !site.is_parameter());
    let declared = if is_general { &dtd.general_entities } else { &dtd.parameter_entities };
    let finding = |what: &str| {
        let message = format!("the {what} {} is not declared", quoted(site.written()));
        Finding::new(site.locate(), message).rule(site.rule())
    };
    let write = |finding: Finding, confidence, new: String| {
        finding.mended((site.text, confidence), format!("write `{new}`"), [(site.span, new)])
    };
    if is_general && predefined(name.to_ascii_lowercase()).is_some() {
        let meant = format!("&{};", name.to_ascii_lowercase());
        // HTML has `&LT;` for `&lt;`, but `&Lt;` is another character.
        let confidence = Confidence::sure_if(name == name.to_ascii_uppercase());
        return write(finding("entity").help(format!("write `{meant}`")), confidence, meant);
    }
    if let Some(text) = html_entity(name).filter(|_| is_general) {
        let finding = finding("HTML entity").help(format!(
            "write {}; XML itself has only `&lt;`, `&gt;`, `&amp;`, `&apos;` and `&quot;`",
            character_references(text)
        ));
        // A DTD with parts in other files may have lost the one that declares it otherwise.
        let is_sure = !dtd.has_optional_parts && site.provenance == Provenance::Document;
        return write(finding, Confidence::sure_if(is_sure), decimal_references(text));
    }
    let always = ["amp", "apos", "gt", "lt", "quot"].into_iter().filter(|_| is_general);
    if let Some(near) =
        nearest(name, declared.iter().take(budget).map(|it| it.name()).chain(always))
    {
        let meant = format!("{}{near};", &site.written()[..1]);
        let finding = finding("entity").help(format!("did you mean `{near}`?"));
        return write(finding, Confidence::Guess, meant);
    }
    finding("entity")
        .help("declare it in the DTD, before any use there")
        .maybe_help(is_general.then_some("or write `&amp;` if the `&` is text"))
        .maybe_help(is_from_another_document(dtd, site).then_some(
            "if another document includes this file, check that one, or use `--as extParsedEnt`",
        ))
}

//! The syntax errors that people make most, each with its cause and its fix.

use super::Failed;
use crate::{
    diagnostic::Finding,
    productions::{
        Plain,
        recovery::{Attempted, Opener},
    },
    spec::{Code, Rule},
};

type Recognized = Option<(Code, Finding)>;

pub(super) fn recognize(failed: &Failed<'_>) -> Recognized {
    let faults = [
        cdata_end_in_text,
        reference_in_dtd,
        bare_ampersand,
        misplaced_xml_declaration,
        unexpected_end,
        double_hyphen_in_comment,
        bare_less_than,
        unquoted_attribute_value,
        sgml_syntax,
    ];
    faults.into_iter().find_map(|fault: fn(&Failed<'_>) -> Recognized| fault(failed))
}

fn cdata_end_in_text(failed: &Failed<'_>) -> Recognized {
    (failed.attempted == Attempted::Markup && failed.markup().starts_with("]]>")).then(|| {
        let finding =
            failed.at(failed.start, 3, "`]]>` is not allowed in text").rule(Rule::CharData);
        (Code::CdataEndInText, finding.help("write `]]&gt;`"))
    })
}

fn reference_in_dtd(failed: &Failed<'_>) -> Recognized {
    let in_dtd = matches!(failed.attempted, Attempted::SubsetItem | Attempted::DoctypeDecl);
    let reference = crate::productions::reference(Plain::trusted(
        failed.text.text,
        failed.look.offset,
        failed.edition,
    ));
    let (_, reference) = reference.ok().filter(|_| in_dtd)?;
    let finding = failed.at(
        failed.look.offset,
        reference.span().len(),
        "in a DTD, this reference may stand only inside quotes",
    );
    Some((Code::ReferenceInDtd, finding.help("a parameter entity is referenced with `%`")))
}

fn bare_ampersand(failed: &Failed<'_>) -> Recognized {
    let start = failed
        .look
        .start_of(Rule::EntityRef)
        .filter(|&start| failed.text.text[start..].starts_with('&'))?;
    let name = &failed.text.text[start + 1..failed.look.offset];
    let or_end_it = (!name.is_empty()).then_some("if a reference was meant, end it with `;`");
    let finding = failed.at(start, 1 + name.len(), "`&` starts no reference here");
    Some((
        Code::BareAmpersand,
        finding.help("write `&amp;` for an ampersand").maybe_help(or_end_it),
    ))
}

fn misplaced_xml_declaration(failed: &Failed<'_>) -> Recognized {
    let is_declaration =
        Opener::is_attempted(Plain::trusted(failed.text.text, failed.start, failed.edition));
    (is_declaration && failed.look.is_in(Rule::Pi)).then(|| {
        let finding = failed.at(
            failed.start,
            "<?xml".len(),
            "an XML declaration is allowed only at the very start of a file",
        );
        (
            Code::MisplacedXmlDeclaration,
            finding.rule(Rule::PiTarget).help(
                "remove all that stands before it, even blank lines, or remove the declaration",
            ),
        )
    })
}

fn unexpected_end(failed: &Failed<'_>) -> Recognized {
    failed.found().is_empty().then(|| {
        let opener = failed
            .markup()
            .find(|c: char| !c.is_ascii_punctuation())
            .unwrap_or(failed.markup().len());
        let finding = failed.at(
            failed.start,
            opener.min(4),
            format!("this {} is never closed", failed.construct()),
        );
        (Code::UnexpectedEnd, finding.help("close it; or else the file has been cut off"))
    })
}

fn double_hyphen_in_comment(failed: &Failed<'_>) -> Recognized {
    (failed.look.is_in(Rule::Comment) && failed.look.expects("-->")).then(|| {
        let finding = failed.at(failed.look.offset, 2, "`--` is not allowed inside a comment");
        (
            Code::DoubleHyphenInComment,
            finding.help("put a space between the hyphens; comments cannot nest"),
        )
    })
}

fn bare_less_than(failed: &Failed<'_>) -> Recognized {
    let finding = if failed.look.is_in(Rule::AttValue) && failed.found().starts_with('<') {
        failed
            .here("`<` is not allowed in an attribute value")
            .help("write `&lt;`, or add the missing closing quote")
    } else if failed.look.is_in(Rule::STag)
        && failed.look.offset == failed.start + 1
        && failed.found().starts_with(|c: char| c.is_ascii())
    {
        failed.at(failed.start, 1, "`<` starts no tag here").help("write `&lt;` for a less-than sign; a tag's name starts right after it, with a letter or `_`")
    } else {
        return None;
    };
    Some((Code::BareLessThan, finding))
}

fn unquoted_attribute_value(failed: &Failed<'_>) -> Recognized {
    (failed.look.is_in(Rule::Attribute)
        && !failed.look.is_in(Rule::AttValue)
        && failed.look.expects("\""))
    .then(|| {
        let finding = match failed.found().starts_with(['“', '”', '‘', '’', '„', '«']) {
            true => failed
                .here("this attribute value is in curly quotes")
                .help("use straight quotes: `\"` or `'`"),
            false => {
                failed.here("this attribute value is not in quotes").help("put it in `\"` or `'`")
            }
        };
        (Code::UnquotedAttributeValue, finding.rule(Rule::AttValue))
    })
}

fn sgml_syntax(failed: &Failed<'_>) -> Recognized {
    let found = failed.found();
    let has_flags = failed.look.expects("EMPTY")
        && matches!(found.as_bytes(), [b'-' | b'O' | b'o', b' ' | b'\t', ..]);
    has_flags.then(|| {
        (
            Code::SgmlSyntax,
            failed.here("tag omission flags are SGML, not XML").help("remove both flags"),
        )
    })
}

//! Faults in text, comments, processing instructions and CDATA sections.

use super::{
    Recognized, Recognizer,
    failed::{Failed, word},
};
use crate::{
    mistakes::{
        Confidence,
        resuming::{Attempted, comment_end, comment_lacks_end, is_meant_as_cdata},
    },
    spec::{Code, Rule},
    text::Span,
};

pub(super) const FAULTS: &[Recognizer] =
    &[cdata_end_in_text, unexpected_end, double_hyphen_in_comment, misspelled_opener];

fn cdata_end_in_text(failed: &Failed<'_>) -> Recognized {
    (failed.attempted == Attempted::Markup && failed.markup().starts_with("]]>")).then(|| {
        let finding =
            failed.at(failed.start, 3, "`]]>` is not allowed in text").rule(Rule::CharData);
        let finding =
            finding.help("write `]]&gt;`; or has the start of a CDATA section been lost?");
        (
            Code::CdataEndInText,
            failed.guess(finding, "write `]]&gt;`", Span::at(failed.start + 2, 1), "&gt;"),
        )
    })
}

pub(super) fn unexpected_end(failed: &Failed<'_>) -> Recognized {
    let markup = failed.markup();
    if !failed.found().is_empty() {
        return None;
    }
    let (opener, closer) = match markup.as_bytes() {
        [b'<', b'!', b'-', b'-', ..] => ("<!--".len(), "-->"),
        [b'<', b'?', ..] => (2 + word(&markup[2..]).len(), "?>"),
        [b'<', b'!' | b'/', ..] => (2 + word(&markup[2..]).len(), ">"),
        [b'<', ..] => (1 + word(&markup[1..]).len(), ">"),
        _ => (Span::of_char(markup, 0).len(), ";"),
    };
    let message = format!("this {} is never closed", failed.construct());
    let is_cut_off = failed.text.file().is_some();
    let finding = failed
        .at(failed.start, opener, message)
        .label("opened here")
        .related(failed.text.locate(Span::at(failed.look.offset, 0)), "the text ends here")
        .help(format!("end it with `{closer}`"))
        .maybe_help(is_cut_off.then_some("or else the file has been cut off"));
    // Nothing else is missing if this is the root's end-tag.
    let finding = match (failed.innermost, failed.before().trim_end().strip_prefix("</")) {
        (Some((root, 1)), Some(name)) if name == root => failed.guess(
            finding,
            "add `>`",
            Span::at(failed.start + "</".len() + name.len(), 0),
            ">",
        ),
        _ => finding,
    };
    Some((Code::UnexpectedEnd, finding))
}

fn double_hyphen_in_comment(failed: &Failed<'_>) -> Recognized {
    if !(failed.look.is_in(Rule::Comment) && failed.look.expects("-->")) {
        return None;
    }
    let at = failed.look.offset;
    let finding = if failed.before().ends_with("<!") && at >= failed.start + "<!--<!".len() {
        failed
            .at(at - "<!".len(), "<!--".len(), "`<!--` is not allowed inside a comment")
            .related(failed.text.locate(Span::at(failed.start, 4)), "this comment is still open")
            .help("end the first comment with `-->`; comments cannot nest")
    } else {
        let (bytes, after) = (failed.text.text.as_bytes(), failed.found().trim_start_matches('-'));
        let finding = failed.at(at, 2, "`--` is not allowed inside a comment");
        let end = comment_end(bytes, failed.start, at);
        let as_end = "end the comment with exactly `-->`";
        if comment_lacks_end(bytes, at) {
            failed.guess(finding.help(as_end), "add `>`", Span::at(at + 2, 0), ">")
        } else if let Some(rest) = after.trim_start_matches([' ', '!']).strip_prefix('>') {
            let written = Span::at(at, failed.found().len() - rest.len());
            failed.guess(finding.help(as_end), "write `-->`", written, "-->")
        } else {
            let text = if bytes[..end].ends_with(b"-->") { at..end - "-->".len() } else { at..at };
            let doubled = text.filter(|&it| bytes[it..].starts_with(b"--"));
            let edits = doubled.map(|it| (Span::at(it + 1, 0), " "));
            let help = "put a space between the hyphens";
            finding.help(help).mended((failed.text, Confidence::Guess), help, edits)
        }
    };
    Some((Code::DoubleHyphenInComment, finding))
}

/// Content that starts with `<!` or `<?`, and is nothing that may.
fn misspelled_opener(failed: &Failed<'_>) -> Recognized {
    let markup = failed.markup();
    let is_cdata = markup.starts_with("<[") && is_meant_as_cdata(markup.as_bytes());
    let rest = if is_cdata { markup.strip_prefix('<') } else { markup.strip_prefix("<!") };
    let rest = rest.filter(|_| failed.attempted == Attempted::Markup)?;
    let keyword = word(rest.trim_start_matches(['!', '[', ' ']));
    let (message, help, rule) = if keyword.eq_ignore_ascii_case("CDATA") {
        ("this CDATA section starts wrongly", "write exactly `<![CDATA[`", Rule::CdStart)
    } else if ["ELEMENT", "ATTLIST", "ENTITY", "NOTATION"].contains(&keyword) {
        let help = "put it between the brackets of `<!DOCTYPE … [ ]>`; to check a DTD on its own, \
                    use `--as extSubset`";
        ("this declaration is outside the DTD", help, Rule::DoctypeDecl)
    } else if keyword.eq_ignore_ascii_case("DOCTYPE") {
        (
            "this document type declaration starts wrongly",
            "write exactly `<!DOCTYPE`",
            Rule::DoctypeDecl,
        )
    } else if rest.starts_with('[') {
        (
            "only a CDATA section may start with `<![` here",
            "write `<![CDATA[`, or remove it",
            Rule::CdStart,
        )
    } else {
        (
            "`<!` starts no comment here",
            "write `<!-- … -->` for a comment, or `&lt;!` for text",
            Rule::Comment,
        )
    };
    let length = markup.len() - rest.trim_start_matches(['!', '[', ' ']).len() + keyword.len();
    Some((Code::Syntax, failed.at(failed.start, length, message).rule(rule).help(help)))
}

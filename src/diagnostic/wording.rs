//! Phrases that many messages share.

/// `U+001B`
pub(crate) fn code_point(c: char) -> String {
    format!("U+{:04X}", u32::from(c))
}

/// Whether a terminal would act on the character instead of showing it.
fn is_unprintable(c: char) -> bool {
    super::terminal::is_unsafe(c) || matches!(c, '\u{FFFE}' | '\u{FFFF}')
}

/// The characters of no width that pasted text often holds.
pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

/// The text with controls spelled out.
pub(crate) fn printable(text: String) -> String {
    if !text.contains(is_unprintable) {
        return text;
    }
    let spell = |c| if is_unprintable(c) { format!("<{}>", code_point(c)) } else { c.into() };
    text.chars().map(spell).collect()
}

/// A piece of the document, cut short if it is long.
pub(crate) fn clipped(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

/// A piece of the document in backticks.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", clipped(text))
}

/// A character by itself if it can be seen, with its code point if it could be mistaken.
pub(crate) fn character(c: char) -> String {
    match c {
        ' ' => "a space".to_owned(),
        '\t' => "a tab".to_owned(),
        '\n' | '\r' => "a line end".to_owned(),
        _ if c.is_ascii_graphic() => format!("`{c}`"),
        _ if is_unprintable(c) || c.is_whitespace() || is_invisible(c) => code_point(c),
        _ => format!("`{c}` ({})", code_point(c)),
    }
}

/// `a, b or c`; a long list ends in a count.
pub(crate) fn alternatives(items: impl IntoIterator<Item = String>) -> String {
    const SHOWN: usize = 10;
    let mut items = items.into_iter();
    let mut shown: Vec<_> = items.by_ref().take(SHOWN).collect();
    // Counting would make each item, and a model may have thousands.
    let others = match items.size_hint() {
        (least, Some(most)) if least == most => least,
        _ => items.count(),
    };
    match others {
        0 => {}
        1 => shown.push("one other".to_owned()),
        others => shown.push(format!("{others} others")),
    }
    match shown.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} or {last}", rest.join(", ")),
        None => "nothing".to_owned(),
    }
}

/// How many edits turn one name into the other, if so few that it looks like a slip. A change of
/// letter case is not counted.
pub(crate) fn slip(written: &str, meant: &str) -> Option<usize> {
    const LONGEST: usize = 100;
    const LONGEST_DIFFERENCE: usize = 20;
    if written.len() > LONGEST || meant.len() > LONGEST {
        return None;
    }
    let lengths = (written.chars().count(), meant.chars().count());
    let allowed = lengths.0.max(lengths.1).div_ceil(4).min(3);
    if lengths.0.abs_diff(lengths.1) > allowed {
        return None;
    }
    let (written, meant) = (written.to_lowercase(), meant.to_lowercase());
    let (written, meant) = differing_parts(&written, &meant);
    // Counting edits costs the product of the two lengths.
    if written.len().max(meant.len()) > LONGEST_DIFFERENCE {
        return None;
    }
    let edits = strsim::osa_distance(written, meant);
    (edits <= allowed && edits < lengths.0).then_some(edits)
}

/// Two texts without the start and the end that they share.
fn differing_parts<'t>(a: &'t str, b: &'t str) -> (&'t str, &'t str) {
    fn shared(pairs: impl Iterator<Item = (char, char)>) -> usize {
        pairs.take_while(|(a, b)| a == b).map(|(c, _)| c.len_utf8()).sum()
    }
    let start = shared(a.chars().zip(b.chars()));
    let (a, b) = (&a[start..], &b[start..]);
    let end = shared(a.chars().rev().zip(b.chars().rev()));
    (&a[..a.len() - end], &b[..b.len() - end])
}

/// The candidate that `written` is most likely a slip for. The caller bounds their number.
pub(crate) fn nearest<'c>(
    written: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    fn local(name: &str) -> Option<&str> {
        if name.starts_with("xmlns:") { Some(name) } else { name.rsplit(':').next() }
    }
    let distance = |meant: &'c str| match meant.len() {
        // The same name under another prefix is a better guess than another spelling.
        ..100 if written.len() < 100 && local(meant) == local(written) => Some(0),
        // Where half of a name differs, it is another name.
        _ => slip(written, meant)
            .filter(|edits| 2 * edits < written.chars().count().max(meant.chars().count())),
    };
    let near = candidates.into_iter().filter_map(|meant| Some((distance(meant)?, meant)));
    near.filter(|&(_, meant)| meant != written).min().map(|(_, meant)| meant)
}

/// Suggests the [`nearest`] candidate.
pub(crate) fn did_you_mean<'c>(
    written: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<String> {
    nearest(written, candidates).map(|meant| format!("did you mean `{meant}`?"))
}

/// `&#160;`
pub(crate) fn decimal_references(text: &str) -> String {
    text.chars().map(|c| format!("&#{};", u32::from(c))).collect()
}

/// The text as references, in decimal and in hexadecimal: `&#160;` (or `&#xA0;`).
pub(crate) fn character_references(text: &str) -> String {
    let hexadecimal: String = text.chars().map(|c| format!("&#x{:X};", u32::from(c))).collect();
    format!("`{}` (or `{hexadecimal}`)", decimal_references(text))
}

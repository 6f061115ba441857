//! The many ways to write one thing, and the one way in which the canonical form writes it.

use xmlgram::ebnf::Random;

pub(super) fn space(random: &mut Random) -> &'static str {
    if random.one_in(5) { random.one_of(["\n", "\t", "  ", " \n\t"]) } else { " " }
}

pub(super) fn optional_space(random: &mut Random) -> &'static str {
    if random.one_in(5) { space(random) } else { "" }
}

/// Fills in white space: some for each space, and perhaps some for each `~`.
pub(super) fn spaced(template: &str, random: &mut Random) -> String {
    let mut text = String::new();
    for c in template.chars() {
        match c {
            ' ' => text += space(random),
            '~' => text += optional_space(random),
            _ => text.push(c),
        }
    }
    text
}

/// A text that holds no quote, in quotes.
pub(super) fn quoted(text: &str, random: &mut Random) -> String {
    let quote = random.one_of(['"', '\'']);
    format!("{quote}{text}{quote}")
}

fn reference(c: char, random: &mut Random) -> String {
    let names = [('<', "lt"), ('>', "gt"), ('&', "amp"), ('"', "quot"), ('\'', "apos")];
    let name = names.iter().find(|(named, _)| *named == c);
    match (random.below(6), name, u32::from(c)) {
        (0..4, Some((_, name)), _) => format!("&{name};"),
        (0, _, code) => format!("&#x{code:X};"),
        (1 | 4, _, code) => format!("&#x{code:04x};"),
        (2, _, code) => format!("&#00{code};"),
        (_, _, code) => format!("&#{code};"),
    }
}

/// Character data that is read as `text`, whatever stands before it.
pub(super) fn character_data(text: &str, random: &mut Random) -> String {
    if !text.contains("]]>") && !text.contains('\r') && random.one_in(5) {
        return format!("<![CDATA[{text}]]>");
    }
    let mut written = String::new();
    for c in text.chars() {
        let may_end_a_section = c == '>' && (written.len() < 2 || written.ends_with("]]"));
        match matches!(c, '<' | '&' | '\r') || may_end_a_section || random.one_in(12) {
            true => written += &reference(c, random),
            false => written.push(c),
        }
    }
    written
}

/// What is normalized to `value` (§3.3.3). It does not hold `quote`.
pub(super) fn attribute_text(
    value: &str,
    is_cdata: bool,
    quote: char,
    random: &mut Random,
) -> String {
    let padding = |random: &mut Random| if is_cdata { "" } else { optional_space(random) };
    let mut written = padding(random).to_owned();
    for c in value.chars() {
        match c {
            _ if c == quote || random.one_in(12) => written += &reference(c, random),
            '<' | '&' | '\t' | '\n' | '\r' => written += &reference(c, random),
            ' ' => {
                written += &format!("{}{}", random.one_of([" ", " ", "\t", "\n"]), padding(random))
            }
            _ => written.push(c),
        }
    }
    written + padding(random)
}

/// A literal whose replacement text is `text` (§4.5).
pub(super) fn entity_value(text: &str, random: &mut Random) -> String {
    let (quote, hides_markup) = (random.one_of(['"', '\'']), random.one_in(6));
    let is_bypassed = |after: &str| {
        let rest = after.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        rest.len() < after.len() && rest.starts_with(';')
    };
    let spelled = |(at, c): (usize, char)| match c {
        '&' if !hides_markup && is_bypassed(&text[at + 1..]) => c.to_string(),
        _ if c == quote || c == '&' || c == '%' || c == '<' && hides_markup => {
            format!("&#{};", u32::from(c))
        }
        _ => c.to_string(),
    };
    format!("{quote}{}{quote}", text.char_indices().map(spelled).collect::<String>())
}

pub(super) fn comment(random: &mut Random) -> String {
    let texts = ["", " note ", "-a-b", "<x y='&z;'>", "]]>", "?>", " é\n", ">", "'", "\""];
    format!("<!--{}-->", random.one_of(texts))
}

/// A processing instruction as it is written, and in canonical form.
pub(super) fn pi(target: &str, random: &mut Random) -> (String, String) {
    let data =
        random.one_of(["", "", "data", "a=\"1\"  b ", "?", ">", "<&x;", "--", "]]>", "é\né", "'"]);
    let gap = if data.is_empty() { optional_space(random) } else { space(random) };
    (format!("<?{target}{gap}{data}?>"), format!("<?{target} {data}?>"))
}

/// Text or an attribute value in canonical form.
pub(super) fn canonical(text: &str) -> String {
    let spelled = |c| match c {
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '"' => "&quot;".to_owned(),
        '\t' | '\n' | '\r' => format!("&#{};", u32::from(c)),
        _ => c.to_string(),
    };
    text.chars().map(spelled).collect()
}

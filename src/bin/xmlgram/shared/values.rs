//! What an attribute value stands for. A syntax tree has it only as it is written.

use std::borrow::Cow;

use xmlgram::dtd::Dtd;

/// How much replacement text is read for one value. This also ends an entity that refers to itself.
const LONGEST: usize = 4096;

/// The value with its references replaced. `None` if one is unknown, or they stand for a long text.
pub(crate) fn expanded<'v>(written: &'v str, dtd: Option<&Dtd>) -> Option<Cow<'v, str>> {
    if !written.contains('&') {
        return Some(written.into());
    }
    let (mut value, mut waiting, mut left) = (String::new(), vec![written], LONGEST);
    while let Some(text) = waiting.pop() {
        let Some((before, reference)) = text.split_once('&') else {
            value += text;
            continue;
        };
        let (name, after) = reference.split_once(';')?;
        value += before;
        waiting.push(after);
        if let Some(c) = character(name) {
            value.push(c);
        } else {
            let replacement = dtd?.general_entity(name)?.replacement_text()?;
            left = left.checked_sub(replacement.len())?;
            waiting.push(replacement);
        }
    }
    Some(value.into())
}

/// What a character reference or a predefined entity stands for, given its text between `&` and `;`.
fn character(name: &str) -> Option<char> {
    const PREDEFINED: [(&str, char); 5] =
        [("lt", '<'), ("gt", '>'), ("amp", '&'), ("apos", '\''), ("quot", '"')];
    let Some(number) = name.strip_prefix('#') else {
        return PREDEFINED.iter().find(|it| it.0 == name).map(|it| it.1);
    };
    let (digits, radix) = number.strip_prefix('x').map_or((number, 10), |digits| (digits, 16));
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}

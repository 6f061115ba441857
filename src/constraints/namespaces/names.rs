//! Where a name may have a colon (Namespaces §4, §7).

use crate::{
    constraints::Context,
    diagnostic::{Finding, wording::quoted},
    productions::{Plain, namespaces::q_name},
    spec::{Code, Rule},
    syntax::Name,
    text::{Location, Span, TextRef, runs},
};

/// Element and attribute names must match `QName`. Gives the prefix of one that does.
#[inline(always)]
pub(crate) fn qualified_name<'n>(
    cx: &mut Context,
    name: &'n str,
    at: impl FnOnce() -> Location,
) -> Option<&'n str> {
    // It is a `Name` already, so all that is in doubt is where its colons are.
    let colon = name.bytes().position(|byte| byte == b':')?;
    let local_part = &name.as_bytes()[colon + 1..];
    let is_plainly_qualified = cx.settings.fast_paths
        && colon > 0
        && local_part.first().is_some_and(u8::is_ascii_alphabetic)
        && local_part.iter().all(|&byte| byte != b':');
    if is_plainly_qualified || Plain::trusted(name, 0, cx.edition).parse(q_name).is_ok() {
        return Some(&name[..colon]);
    }
    cx.log.report(Code::QualifiedName, || {
        Finding::new(at(), format!("{} is not a qualified name", quoted(name)))
            .rule(Rule::QName)
            .help("write at most one colon, with a name on each side; or check with `--no-namespaces`")
    });
    None
}

/// The same, for the names in a declaration.
pub(crate) fn qualified_names<'n>(
    cx: &mut Context,
    text: TextRef<'_>,
    names: impl IntoIterator<Item = &'n Name<'n>>,
) {
    for name in names.into_iter().filter(|name| !name.simple) {
        if cx.namespaces {
            qualified_name(cx, name.text(), || text.locate(name.span()));
        }
    }
}

/// Entity names, notation names and PI targets take no colon, where they are declared or where they
/// are used. Each such name is reported once.
#[inline]
pub(crate) fn no_colon_in_name(
    cx: &mut Context,
    text: TextRef<'_>,
    name: Span,
    what: &str,
) -> bool {
    let has_colon = cx.namespaces && runs::until_in(text.text, name, |it| it.is(b':')) < name.len();
    if has_colon {
        let written = text.slice(name);
        cx.report_once(Code::ColonInName, written, || {
            Finding::new(text.locate(name), format!("{what} {} has a colon", quoted(written)))
                .rule(Rule::NcName)
                .help("only elements and attributes have prefixes; or check with `--no-namespaces`")
        });
    }
    !has_colon
}

/// For validity, the values of types that hold names take no colon either.
pub(crate) fn no_colon_in_value(cx: &mut Context, value: &str, at: impl FnOnce() -> Location) {
    if cx.namespaces && value.contains(':') {
        cx.log.report(Code::ColonInValue, || {
            Finding::new(at(), format!("the value {} has a colon", quoted(value)))
                .rule(Rule::NcName)
                .help(
                    "with namespaces, the names in ID, IDREF, ENTITY and NOTATION values have none",
                )
        });
    }
}

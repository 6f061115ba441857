//! Matches runs of characters at once. A combinator call for each would be several times slower.
//!
//! An input holds only legal characters, so a run of `Char` needs only to find its end.

use nom::Parser;

use super::{Expected, Inlined, Input, Mismatch, Parsed, outlined, rule};
use crate::{
    spec::{Edition, NameClasses, Rule, classes},
    syntax::{Name, Token},
    text::runs::{Block, Hits, until},
};

#[inline(always)]
fn take<'a, I: Input<'a>>(input: I, length: usize) -> Parsed<I, Token<'a>> {
    let rest = input.take_from(length);
    Ok((rest, rest.since(input.at())))
}

#[inline(always)]
fn take_some<'a, I: Input<'a>>(input: I, length: usize, what: Expected) -> Parsed<I, Token<'a>> {
    if length == 0 { Err(input.missing(what)) } else { take(input, length) }
}

/// The output of a long `scan`. Only the loop over content gets its own copy of the code. Elsewhere
/// it is a call, which leaves the production so small that it is compiled into its caller.
#[inline(always)]
fn scanned<'a, I: Input<'a>, O>(input: I, scan: fn(I) -> O) -> O {
    #[inline(never)]
    fn call<I, O>(input: I, scan: fn(I) -> O) -> O {
        scan(input)
    }
    if I::IS_INSIDE { scan(input) } else { call(input, scan) }
}

fn length_while(text: &str, class: impl Fn(char) -> bool) -> usize {
    // ASCII needs no decoding, and most runs have nothing else.
    let ascii = text.bytes().take_while(|&byte| byte.is_ascii() && class(byte.into())).count();
    match text.as_bytes().get(ascii) {
        Some(0x80..) => text[ascii..].find(|c| !class(c)).map_or(text.len(), |more| ascii + more),
        _ => ascii,
    }
}

/// One character of a class.
pub(crate) fn one<'a, I: Input<'a>>(
    what: Expected,
    class: impl Fn(char) -> bool,
) -> impl Fn(I) -> Parsed<I, char> {
    move |input| match input.rest().chars().next() {
        Some(c) if class(c) => Ok((input.take_from(c.len_utf8()), c)),
        _ => Err(input.missing(what)),
    }
}

/// A production that is one character of a class.
pub(crate) fn class<'a, I: Input<'a>>(
    production: Rule,
    input: I,
    class: impl Fn(char) -> bool,
) -> Parsed<I, char> {
    rule(production, input, one(Expected::Rule(production), class))
}

/// `class*`
pub(crate) fn any<'a, I: Input<'a>>(
    class: impl Fn(char) -> bool,
) -> impl Fn(I) -> Parsed<I, Token<'a>> {
    move |input| take(input, length_while(input.rest(), &class))
}

/// `class+`
#[inline(always)]
pub(crate) fn some<'a, I: Input<'a>>(
    what: Expected,
    class: impl Fn(char) -> bool,
) -> impl Parser<I, Output = Token<'a>, Error = Mismatch> {
    Inlined(
        #[inline(always)]
        move |input: I| take_some(input, length_while(input.rest(), &class), what),
    )
}

/// The same, for a class of ASCII characters.
#[inline(always)]
pub(crate) fn ascii<'a, I: Input<'a>>(
    what: Expected,
    class: impl Fn(&u8) -> bool,
) -> impl Parser<I, Output = Token<'a>, Error = Mismatch> {
    Inlined(
        #[inline(always)]
        move |input: I| {
            take_some(input, input.bytes().iter().take_while(|byte| class(byte)).count(), what)
        },
    )
}

/// `[^…]+`, for a few ASCII characters.
pub(crate) fn none_of<'a, I: Input<'a>>(stops: [u8; 3]) -> impl Fn(I) -> Parsed<I, Token<'a>> {
    move |input| {
        let [a, b, c] = stops;
        let length = until(input.bytes(), |block| block.is(a) | block.is(b) | block.is(c));
        take_some(input, length, Expected::Described("text"))
    }
}

/// `Char* - (Char* (a | b | …) Char*)`: everything before the first of some ASCII strings.
pub(crate) fn up_to<'a, I: Input<'a>, const N: usize>(
    stops: [&'static str; N],
) -> impl Fn(I) -> Parsed<I, Token<'a>> {
    const { assert!(N == 1 || N == 2) };
    move |input| {
        let bytes = input.bytes();
        let [a, b] = [0, N - 1].map(|index| stops[index].as_bytes());
        let mut starts = memchr::memchr2_iter(a[0], b[0], bytes);
        let stop = starts.find(|&at| bytes[at..].starts_with(a) || bytes[at..].starts_with(b));
        take(input, stop.unwrap_or(bytes.len()))
    }
}

/// The length up to and with the first `>`, or up to a character before it that is not ASCII.
pub(crate) fn ascii_markup_length(bytes: &[u8]) -> usize {
    let length = until(bytes, |block| block.is(b'>') | block.within(0x80, 0xFF));
    length + usize::from(bytes.get(length) == Some(&b'>'))
}

/// Everything before the next `<`, `&` or `]]>`.
#[inline(always)]
pub(crate) fn text<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    let bytes = input.bytes();
    let stop = |block: Block| block.is(b'<') | block.is(b'&') | block.is(b']');
    // References often come in runs, and to guess that is quicker than to wait for the scan.
    let mut length = if bytes.first() == Some(&b'&') { 0 } else { until(bytes, stop) };
    while bytes.get(length) == Some(&b']') && !bytes[length..].starts_with(b"]]>") {
        length += 1 + until(&bytes[length + 1..], stop);
    }
    take(input, length)
}

/// `([^<&"] | reference)*` for either quote. Says whether that was free of references, tabs and
/// ASCII line ends, as nearly every value is.
#[inline(always)]
pub(crate) fn value_text<'a, I: Input<'a>, O>(
    quote: u8,
    reference: impl Fn(I) -> Parsed<I, O>,
) -> impl Parser<I, Output = bool, Error = Mismatch> {
    Inlined(
        #[inline(always)]
        move |mut input: I| {
            let stop = |b: Block| b.is(quote) | b.is(b'<') | b.is(b'&') | b.within(b'\t', b'\r');
            let mut verbatim = true;
            loop {
                input = input.take_from(until(input.bytes(), stop));
                input = match input.bytes().first() {
                    Some(b'&') => outlined(&reference).parse_complete(input)?.0,
                    Some(b'\t'..=b'\r') => input.take_from(1),
                    _ => return Ok((input, verbatim)),
                };
                verbatim = false;
            }
        },
    )
}

/// One or more white-space characters.
#[inline(always)]
pub(crate) fn space<'a, I: Input<'a>>(
    what: Expected,
) -> impl Parser<I, Output = Token<'a>, Error = Mismatch> {
    Inlined(
        #[inline(always)]
        move |input: I| {
            let is_other = |byte| matches!(byte, b'!'..=b'~');
            let length = match *input.bytes() {
                [first, ..] if is_other(first) => 0,
                [b' ', second, ..] if is_other(second) => 1,
                // A line feed is all that stands around most root elements.
                [b'\n'] | [b'\n', b'<', ..] if !I::IS_INSIDE => 1,
                _ => scanned(input, space_length),
            };
            take_some(input, length, what)
        },
    )
}

#[inline(always)]
fn space_length<'a>(input: impl Input<'a>) -> usize {
    match until(input.bytes(), |block| !block.is_space()) {
        ascii if matches!(input.bytes().get(ascii), Some(0x80..)) => {
            space_length_by_class(input.rest(), input.edition())
        }
        ascii => ascii,
    }
}

#[cold]
fn space_length_by_class(text: &str, edition: Edition) -> usize {
    length_while(text, |c| classes::is_written_space(c, edition.differences().line_ends))
}

/// The ASCII name characters other than the colon. Every edition has the same ones, which a test holds.
#[inline(always)]
fn is_simple_name_char(block: Block) -> Hits {
    block.is_letter() | block.within(b'0', b'9') | block.within(b'-', b'.') | block.is(b'_')
}

/// `NameStartChar (NameChar)*`
#[inline(always)]
pub(crate) fn name<'a, I: Input<'a>>(
    what: Expected,
) -> impl Parser<I, Output = Name<'a>, Error = Mismatch> {
    Inlined(
        #[inline(always)]
        move |input: I| {
            // The ASCII name characters that cannot start a name all come before the colon.
            if input.bytes().first().is_none_or(|&first| first < b':') {
                return Err(input.missing(what));
            }
            let (length, simple) = scanned(input, name_length);
            let (rest, token) = take_some(input, length, what)?;
            Ok((rest, Name { token, simple }))
        },
    )
}

/// Says too whether the name is simple.
#[inline(always)]
fn name_length<'a>(input: impl Input<'a>) -> (usize, bool) {
    let bytes = input.bytes();
    let mut length = until(bytes, |block| !is_simple_name_char(block));
    let simple = bytes.get(length).is_none_or(|&next| next != b':' && next.is_ascii());
    if !simple {
        length += until(&bytes[length..], |block| !(is_simple_name_char(block) | block.is(b':')));
        if matches!(bytes.get(length), Some(0x80..)) {
            length = name_length_by_class(input.rest(), input.edition().differences().names);
        }
    }
    (length, simple)
}

/// `(NameChar)+`
#[inline(always)]
pub(crate) fn name_chars<'a, I: Input<'a>>(what: Expected) -> impl Fn(I) -> Parsed<I, Token<'a>> {
    move |input| take_some(input, scanned(input, name_chars_length), what)
}

fn name_chars_length<'a>(input: impl Input<'a>) -> usize {
    match until(input.bytes(), |it| !(is_simple_name_char(it) | it.is(b':'))) {
        ascii if matches!(input.bytes().get(ascii), Some(0x80..)) => {
            let names = input.edition().differences().names;
            length_while(input.rest(), |c| classes::is_name_char(c, names))
        }
        ascii => ascii,
    }
}

#[inline(never)]
fn name_length_by_class(text: &str, names: NameClasses) -> usize {
    let starts = text.starts_with(|c| classes::is_name_start_char(c, names));
    if starts { length_while(text, |c| classes::is_name_char(c, names)) } else { 0 }
}

#[cfg(test)]
#[test]
fn simple_name_characters_are_those_of_the_class() {
    for byte in (0..=0xFF).filter(|&byte| byte != b':') {
        let is_scanned = until(&[byte], |block| !is_simple_name_char(block)) == 1;
        for names in [NameClasses::Ranges, NameClasses::AppendixB] {
            assert_eq!(
                is_scanned,
                byte.is_ascii() && classes::is_name_char(byte.into(), names),
                "{byte}"
            );
        }
    }
}

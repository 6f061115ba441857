//! nom's own combinators work on our input.

use pretty_assertions::assert_eq;
use xmlgram::{
    nom::{
        Parser,
        bytes::complete::{tag, take_until},
        error::context,
        sequence::delimited,
    },
    productions::{Input, Parsed, name, parse},
};

fn placeholder<'a, I: Input<'a>>(input: I) -> Parsed<I, (&'a str, &'a str)> {
    let name = context("name", delimited(tag("{{"), name, tag("}}")));
    (take_until("{{"), name).map(|(before, name): (I, _)| (before.rest(), name.text())).parse(input)
}

#[test]
fn take_until_and_context() {
    assert_eq!(parse(placeholder, "é { {{who}}").unwrap(), ("é { ", "who"));
    assert_eq!(parse(placeholder, "é {{1}}").unwrap_err().offset(), 5);
    assert_eq!(parse(placeholder, "none").unwrap_err().offset(), 0);
}

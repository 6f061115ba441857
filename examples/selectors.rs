//! A small new language, put together from XML's own productions and nom's combinators.
//!
//! ```text
//! Selector ::= Step (S? '/' S? Step)*
//! Step     ::= (Name | '*') ('[' S? Attribute S? ']')*
//! ```
//!
//! ```sh
//! cargo run --example selectors -- "page/*[src = 'logo.png']" examples/inputs/page.xml
//! ```

use std::{env, error::Error};

use xmlgram::{
    Document, Processor, Source,
    infoset::Element,
    nom::{
        Parser,
        branch::alt,
        bytes::complete::tag,
        combinator::{cut, opt, value},
        multi::{many0, separated_list1},
        sequence::{delimited, preceded},
    },
    productions::{Input, Parsed, attribute, name, parse, s},
    syntax::{Attribute, Name},
};

struct Step<'a> {
    /// `None` stands for any.
    name: Option<Name<'a>>,
    conditions: Vec<Attribute<'a>>,
}

fn selector<'a, I: Input<'a>>(input: I) -> Parsed<I, Vec<Step<'a>>> {
    separated_list1((opt(s), tag("/"), opt(s)), cut(step)).parse(input)
}

fn step<'a, I: Input<'a>>(input: I) -> Parsed<I, Step<'a>> {
    let condition = preceded(tag("["), cut(delimited(opt(s), attribute, (opt(s), tag("]")))));
    let parts = (alt((name.map(Some), value(None, tag("*")))), many0(condition));
    parts.map(|(name, conditions)| Step { name, conditions }).parse(input)
}

impl Step<'_> {
    fn admits(&self, element: &Element<'_>) -> bool {
        let holds = |condition: &Attribute<'_>| {
            element.attribute(condition.name.text()) == Some(condition.value.inner().text())
        };
        self.name.is_none_or(|name| element.name() == name.text())
            && self.conditions.iter().all(holds)
    }
}

fn select<'d>(steps: &[Step<'_>], document: &'d Document<'_>) -> Vec<Element<'d>> {
    let mut found = vec![document.root()];
    for (depth, step) in steps.iter().enumerate() {
        if depth > 0 {
            found = found.iter().flat_map(Element::child_elements).collect();
        }
        found.retain(|element| step.admits(element));
    }
    found
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let [query, path] = &arguments[..] else {
        return Err("usage: selectors SELECTOR FILE".into());
    };
    let document = Processor::new().parse(Source::file(path))?;
    for element in select(&parse(selector, query)?, &document) {
        println!("{}: {}", element.location(), element.syntax());
    }
    Ok(())
}

#[test]
fn selects_and_refuses() {
    use pretty_assertions::assert_eq;

    let page = xmlgram::parse(include_str!("inputs/page.xml")).unwrap();
    let lines = |query| -> Result<Vec<_>, _> {
        let steps = parse(selector, query).map_err(|mismatch| mismatch.offset())?;
        Ok(select(&steps, &page).iter().map(|element| element.location().line()).collect())
    };
    assert_eq!(lines("page / img"), Ok(vec![2, 7]));
    assert_eq!(lines("page/*[src = 'logo.png']"), Ok(vec![2]));
    assert_eq!(lines("page/img[src=logo]"), Err(13));
}

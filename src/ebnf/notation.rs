//! The parser of the notation of §6.
//!
//! The specifications do not rank all the operators. From tightest to loosest we take `?`, `*` and
//! `+`, then `-`, then sequence, then `|`.

use std::ops::RangeInclusive;

use nom::{
    IResult, Parser,
    branch::alt,
    bytes::complete::{is_not, tag},
    character::complete::{alphanumeric1, char, hex_digit1, multispace0, none_of},
    combinator::{all_consuming, cut, opt, value},
    error::{Error, ErrorKind},
    multi::{many1, separated_list1},
    sequence::{delimited, preceded, terminated},
};

use super::{Expr, Repetition};
use crate::spec::Rule;

/// Groups are parsed by recursion, so their depth is bounded. No edition goes beyond three.
const DEEPEST_GROUP: usize = 16;

/// Text that is not an expression, or that names an unknown production.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the expression cannot be read from byte {offset} on")]
pub struct NotationError {
    /// Where reading stopped.
    pub offset: usize,
}

impl Expr {
    /// Reads an expression. `resolve` says which production a name stands for.
    pub fn parse(
        text: &str,
        resolve: impl Fn(&str) -> Option<Rule>,
    ) -> Result<Self, NotationError> {
        let notation = Notation { resolve: &resolve, depth: 0 };
        let whole = terminated(|input| notation.choice(input), multispace0);
        match all_consuming(whole).parse(text) {
            Ok((_, expr)) => Ok(expr),
            Err(nom::Err::Error(error) | nom::Err::Failure(error)) => {
                Err(NotationError { offset: text.len() - error.input.len() })
            }
            Err(nom::Err::Incomplete(_)) => Err(NotationError { offset: text.len() }),
        }
    }
}

#[derive(Clone, Copy)]
struct Notation<'r> {
    resolve: &'r dyn Fn(&str) -> Option<Rule>,
    depth: usize,
}

impl Notation<'_> {
    fn choice(self, input: &str) -> IResult<&str, Expr> {
        separated_list1(operator('|'), |input| self.sequence(input))
            .map(|alternatives| one_or(Expr::Choice, alternatives))
            .parse(input)
    }

    fn sequence(self, input: &str) -> IResult<&str, Expr> {
        many1(|input| self.difference(input))
            .map(|items| one_or(Expr::Sequence, items))
            .parse(input)
    }

    fn difference(self, input: &str) -> IResult<&str, Expr> {
        let repeat = |input| self.repeat(input);
        (repeat, opt(preceded(operator('-'), cut(repeat))))
            .map(|(base, excluded)| match excluded {
                Some(excluded) => Expr::Difference(Box::new(base), Box::new(excluded)),
                None => base,
            })
            .parse(input)
    }

    fn repeat(self, input: &str) -> IResult<&str, Expr> {
        let primary = alt((
            code_point.map(Expr::CodePoint),
            literal,
            class,
            alphanumeric1.map_opt(self.resolve).map(Expr::Symbol),
            |input| self.group(input),
        ));
        (preceded(multispace0, primary), opt(repetition))
            .map(|(item, repetition)| match repetition {
                Some(repetition) => Expr::Repeat(Box::new(item), repetition),
                None => item,
            })
            .parse(input)
    }

    fn group(self, input: &str) -> IResult<&str, Expr> {
        let (inside, _) = char('(').parse(input)?;
        if self.depth == DEEPEST_GROUP {
            return Err(nom::Err::Failure(Error::new(input, ErrorKind::TooLarge)));
        }
        let deeper = Self { depth: self.depth + 1, ..self };
        cut(terminated(|input| deeper.choice(input), operator(')'))).parse(inside)
    }
}

fn one_or(several: fn(Vec<Expr>) -> Expr, parts: Vec<Expr>) -> Expr {
    <[Expr; 1]>::try_from(parts).map_or_else(several, |[only]| only)
}

fn operator<'a>(sign: char) -> impl Parser<&'a str, Output = char, Error = Error<&'a str>> {
    preceded(multispace0, char(sign))
}

fn repetition(input: &str) -> IResult<&str, Repetition> {
    alt((
        value(Repetition::Optional, char('?')),
        value(Repetition::ZeroOrMore, char('*')),
        value(Repetition::OneOrMore, char('+')),
    ))
    .parse(input)
}

fn code_point(input: &str) -> IResult<&str, char> {
    let decode = |digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
    preceded(tag("#x"), cut(hex_digit1.map_opt(decode))).parse(input)
}

fn literal(input: &str) -> IResult<&str, Expr> {
    let quoted = |quote| delimited(tag(quote), is_not(quote), tag(quote));
    alt((quoted("'"), quoted("\""))).map(|text: &str| Expr::Literal(text.to_owned())).parse(input)
}

fn class(input: &str) -> IResult<&str, Expr> {
    let negated = preceded(char('^'), cut(many1(range))).map(Expr::NegatedClass);
    delimited(char('['), alt((negated, many1(range).map(Expr::Class))), char(']')).parse(input)
}

fn range(input: &str) -> IResult<&str, RangeInclusive<char>> {
    let member = || alt((code_point, none_of("]")));
    (member(), opt(preceded(char('-'), member())))
        .map(|(first, last)| first..=last.unwrap_or(first))
        .map_opt(|range| (!range.is_empty()).then_some(range))
        .parse(input)
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    fn parse(text: &str) -> Result<Expr, NotationError> {
        Expr::parse(text, |name| Rule::ALL.iter().copied().find(|rule| rule.name() == name))
    }

    #[test]
    fn operators_bind_from_repetition_to_choice() {
        assert_eq!(parse("S Char* - Name | Eq"), Ok(parse("(S ((Char*) - Name)) | Eq").unwrap()));
        let optional = Expr::Repeat(Box::new(Expr::Symbol(Rule::S)), Repetition::Optional);
        let sequence = Expr::Sequence(vec![optional, Expr::Literal("'".into())]);
        assert_eq!(
            parse(r#"S? "'" | #x9"#),
            Ok(Expr::Choice(vec![sequence, Expr::CodePoint('\t')]))
        );
    }

    #[test]
    fn a_class_takes_hyphen_and_hash_as_members() {
        let members = vec!['-'..='-', '#'..='#', 'a'..='z', ' '..='~'];
        assert_eq!(parse("[-#a-z#x20-#x7E]"), Ok(Expr::Class(members)));
        assert_eq!(parse("[^<]"), Ok(Expr::NegatedClass(vec!['<'..='<'])));
    }

    #[test]
    fn malformed_expressions_are_refused() {
        assert_eq!(parse("S Nome"), Err(NotationError { offset: 2 }));
        for text in ["", "(S", "S |", "S -", "'a", "[z-a]", "[^]", "#xD800", &"(".repeat(100_000)] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}

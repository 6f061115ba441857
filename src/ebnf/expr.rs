//! The right-hand side of a production.

use std::ops::RangeInclusive;

use crate::spec::Rule;

/// An expression in the notation of §6. Parentheses, white space and the choice of quotes leave no
/// trace, so expressions that differ only in those are equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// Another production, by name.
    Symbol(Rule),
    /// `'text'` or `"text"`.
    Literal(String),
    /// `#xN`.
    CodePoint(char),
    /// `[a-z_]`, with its ranges as written.
    Class(Vec<RangeInclusive<char>>),
    /// `[^a-z_]`: any `Char` outside the ranges.
    NegatedClass(Vec<RangeInclusive<char>>),
    /// `A B`, with two items or more.
    Sequence(Vec<Expr>),
    /// `A | B`, with two alternatives or more. A string may match several.
    Choice(Vec<Expr>),
    /// `A?`, `A*` or `A+`.
    Repeat(Box<Expr>, Repetition),
    /// `A - B`: what matches `A` and does not match `B`.
    Difference(Box<Expr>, Box<Expr>),
}

/// How often an expression may occur.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repetition {
    /// `?`
    Optional,
    /// `*`
    ZeroOrMore,
    /// `+`
    OneOrMore,
}

impl Repetition {
    /// The fewest occurrences that match.
    pub fn fewest(self) -> usize {
        usize::from(self == Self::OneOrMore)
    }
}

impl Expr {
    /// The productions that it names, each once, from left to right.
    pub fn symbols(&self) -> Vec<Rule> {
        let mut symbols = Vec::new();
        let mut pending = vec![self];
        while let Some(expr) = pending.pop() {
            match expr {
                Self::Symbol(rule) if !symbols.contains(rule) => symbols.push(*rule),
                Self::Sequence(parts) | Self::Choice(parts) => pending.extend(parts.iter().rev()),
                Self::Repeat(item, _) => pending.push(item),
                Self::Difference(base, excluded) => pending.extend([&**excluded, &**base]),
                _ => {}
            }
        }
        symbols
    }
}

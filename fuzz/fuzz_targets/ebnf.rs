//! Any text is an expression, or is refused at a place within it.

#![no_main]

use xmlgram::{
    Edition,
    ebnf::{Expr, Grammar},
    spec::Specification,
};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let grammar = Grammar::of(Edition::Fifth);
    match Expr::parse(text, |name| grammar.resolve(name, Specification::Xml)) {
        Ok(expr) => assert!(expr.symbols().iter().all(|&rule| grammar.expression(rule).is_some())),
        Err(error) => assert!(text.is_char_boundary(error.offset)),
    }
});

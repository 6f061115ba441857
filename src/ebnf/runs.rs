//! The one place where the printed grammar is not taken at its word.
//!
//! `CharData` and `ignoreSectContents` are runs of text that exclude a delimiter. Where a rule
//! repeats one directly, as `ignoreSect` and the draft's `content` do, the delimiter could slip
//! through in two pieces: `]]` in one run and `>` in the next. The prose of §2.4 and §3.4 forbids
//! that, so a run is read as never following another.

use super::{Expr, Repetition};
use crate::spec::Rule;

/// `(A | Run | B)*` as `Run ((A | B) Run)*`, and `Run*` as `Run`; a run may be empty. Any other
/// expression needs no new reading.
pub(super) fn unsplit(expr: &Expr) -> Option<Expr> {
    let Expr::Repeat(item, Repetition::ZeroOrMore) = expr else { return None };
    let is_run =
        |expr: &Expr| matches!(expr, Expr::Symbol(Rule::CharData | Rule::IgnoreSectContents));
    let Expr::Choice(alternatives) = &**item else {
        return is_run(item).then(|| (**item).clone());
    };
    let run = alternatives.iter().find(|alternative| is_run(alternative))?;
    let others = alternatives.iter().filter(|&alternative| alternative != run).cloned();
    let step = Expr::Sequence(vec![Expr::Choice(others.collect()), run.clone()]);
    Some(Expr::Sequence(vec![run.clone(), Expr::Repeat(Box::new(step), Repetition::ZeroOrMore)]))
}

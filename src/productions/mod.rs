//! One nom combinator for each numbered production, in modules that follow the specification.
//!
//! The combinators know only the grammar: `<a></b>` matches [`element`], and it is the
//! [`Processor`](crate::Processor) that rejects it. Each is generic over an [`Input`], which says
//! what edition is meant.
//!
//! ```
//! use xmlgram::productions::{attribute, parse};
//!
//! let lang = parse(attribute, "lang = 'en'")?;
//! assert_eq!(lang.value.inner().text(), "en");
//! # Ok::<(), xmlgram::productions::Mismatch>(())
//! ```
//!
//! They are ordinary nom parsers, and combine with your own.
//!
//! ```
//! use xmlgram::nom::{bytes::complete::tag, multi::separated_list1};
//! use xmlgram::productions::{name, parse};
//!
//! assert_eq!(parse(separated_list1(tag("/"), name), "book/chapter/title")?.len(), 3);
//! # Ok::<(), xmlgram::productions::Mismatch>(())
//! ```
//!
//! Each comment quotes the rule from the Fifth Edition, and then from any edition that numbers or
//! words it differently. `1997: numbered [16]` says that the 1997 draft has the same rule under that
//! number. An edition that is not mentioned has it just as the Fifth does, or not at all.
//!
//! # Reading the source
//!
//! | in a rule | in its combinator |
//! | --- | --- |
//! | `A B`, `A \| B`, `A?`, `'text'` | nom's tuple, `alt`, `opt` and `tag` |
//! | `A*`, `A+` | nom's `many0` and `many`; `skip_many0` if the outputs are not needed; `while_next` if the next bytes tell whether an `A` follows |
//! | `A - B` | `such_that`, or a scan that stops before `B` |
//! | a run of characters | a function of `scan`, which takes the whole run at once |
//! | either kind of quotes | `in_quotes` |
//! | `open inside close`, where `inside` may hold more of the same | `nested` |
//! | any other way for a rule to contain itself | `recursive` |
//! | a start that another alternative has too | `factored` |
//!
//! The other words do not change what matches:
//!
//! | word | what it does |
//! | --- | --- |
//! | `rule` | names the production, for a trace |
//! | `recognized`, `spanned` | yield the text that was matched, alone or beside the parser's output |
//! | `workspace`, `kept` | make room for a tree and for nesting; add a node to that tree |
//! | `listed` | is `many0`, but a stream, which keeps no tree, gets only the start of a long list |
//! | `once` | marks a part that a stream must not match again in its next window |
//! | `when` | looks at the next bytes, to try only what can match |
//! | `inlined`, `outlined` | guide the compiler |

mod by_rule;
mod character_classes;
mod documents;
pub(crate) mod engine;
mod logical;
pub mod namespaces;
mod physical;

pub mod trace;

pub use by_rule::by_rule;
pub use character_classes::*;
pub use documents::*;
pub(crate) use engine::Hooks;
pub use engine::{Input, Mismatch, Parsed, Plain, parse};
pub use logical::*;
pub use physical::*;

/// What every file of productions uses.
pub(crate) mod prelude {
    pub(crate) use nom::{
        Parser,
        branch::alt,
        bytes::complete::tag,
        combinator::{opt, value},
        multi::{many, many0, many0_count},
        sequence::{delimited, preceded, terminated},
    };

    pub(crate) use super::{engine::*, *};
    pub(crate) use crate::{
        spec::{Rule, classes},
        syntax::*,
    };
}

//! What a peer made of a document, with its content compared to ours.

use super::peer::{Answer, Peer, Question};
use crate::{commands::canon::Form, shared::exit::Failure};

/// How many characters to show on each side of the place where two contents part.
const CONTEXT: usize = 20;

pub(super) struct Response {
    pub answer: Answer,
    pub exit: Option<i32>,
    pub message: String,
    /// `None` if it gave none, or if the document has none in that form.
    pub content: Option<Result<(), Difference>>,
}

/// The place where two contents part.
pub(super) struct Difference {
    pub before: String,
    pub ours: String,
    pub theirs: String,
}

impl Response {
    pub(super) fn of(peer: &Peer, question: Question<'_>) -> Result<Self, Failure> {
        let reply = peer.ask(question)?;
        let content = reply.content.and_then(|(form, theirs)| {
            let document = question.reading().parse(question.file).ok()?;
            let ours = form.of(&document).ok()?.to_string();
            Some(match form {
                Form::Suite => compare(from_the_root(&ours), from_the_root(&theirs)),
                Form::C14n | Form::C14nComments => compare(&ours, &theirs),
            })
        });
        Ok(Self { answer: reply.answer, exit: reply.exit, message: reply.message, content })
    }
}

/// Few parsers give notations and the DTD's instructions as the suite's form has them.
fn from_the_root(mut form: &str) -> &str {
    loop {
        let end = if form.starts_with("<!DOCTYPE") { "\n]>\n" } else { "?>" };
        match form.split_once(end).filter(|_| form.starts_with("<?") || form.starts_with("<!")) {
            Some((_, rest)) => form = rest,
            None => return form,
        }
    }
}

fn compare(ours: &str, theirs: &str) -> Result<(), Difference> {
    if ours == theirs {
        return Ok(());
    }
    let same = ours.bytes().zip(theirs.bytes()).take_while(|(a, b)| a == b).count();
    let same = ours.floor_char_boundary(same);
    let from_there = |text: &str| text[same..].chars().take(CONTEXT).collect();
    let start = ours[..same].char_indices().rev().nth(CONTEXT - 1).map_or(0, |(at, _)| at);
    Err(Difference {
        before: ours[start..same].to_owned(),
        ours: from_there(ours),
        theirs: from_there(theirs),
    })
}

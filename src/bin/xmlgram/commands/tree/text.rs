//! The tree as an indented outline.

use std::io::{self, Write};

use xmlgram::{
    Tolerant,
    syntax::{Child, Node, WalkEvent},
};

/// Deeper nodes show their depth as a number, so that the output grows only as the input does.
const MOST_INDENTED: usize = 40;

pub(super) fn write(out: &mut impl Write, parsed: &Tolerant<'_>) -> io::Result<()> {
    outline(out, parsed, parsed.syntax(), 0)
}

fn outline(
    out: &mut impl Write,
    parsed: &Tolerant<'_>,
    root: Node<'_>,
    mut depth: usize,
) -> io::Result<()> {
    let mut walk = root.walk().peekable();
    while let Some(event) = walk.next() {
        match event {
            WalkEvent::Enter(Child { field, node, .. }) => {
                indent(out, depth)?;
                if let Some(field) = field {
                    write!(out, "{field}: ")?;
                }
                write!(out, "{}", node.name(parsed.report().edition()))?;
                if let Node::Error(error) = node {
                    write!(out, "({})", error.kind())?;
                }
                write!(out, " {:?}", node.span())?;
                if matches!(walk.peek(), Some(WalkEvent::Leave(_))) {
                    quoted(out, node.text())?;
                }
                writeln!(out)?;
                depth += 1;
            }
            WalkEvent::Leave(node) => {
                if let (Node::UnexpandedDecl(_), Some(read)) = (node, parsed.declaration(node)) {
                    indent(out, depth)?;
                    write!(out, "expands to")?;
                    quoted(out, read.expanded())?;
                    writeln!(out)?;
                    outline(out, parsed, (&read.syntax()).into(), depth + 1)?;
                }
                depth -= 1;
            }
        }
    }
    Ok(())
}

fn indent(out: &mut impl Write, depth: usize) -> io::Result<()> {
    out.write_all(&[b' '; 2 * MOST_INDENTED][..2 * depth.min(MOST_INDENTED)])?;
    if depth > MOST_INDENTED { write!(out, "[{depth}] ") } else { Ok(()) }
}

fn quoted(out: &mut impl Write, mut text: &str) -> io::Result<()> {
    out.write_all(b" \"")?;
    let needs_escape = |&(_, c): &(_, char)| matches!(c, '"' | '\\') || super::is_unsafe(c);
    while let Some((at, c)) = text.char_indices().find(needs_escape) {
        write!(out, "{}{}", &text[..at], c.escape_default())?;
        text = &text[at + c.len_utf8()..];
    }
    write!(out, "{text}\"")
}

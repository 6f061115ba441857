//! Reads the 1997 draft as plain text, with paragraphs on one line each or wrapped.

use xmlgram::spec::{Edition, Specification};

use super::{Block, Face, Kind, Part, Prose, Style, Text};
use crate::shared::reference::sections::{self, Section};

const EDITION: Edition = Edition::Draft1997;

/// What starts a constraint, in small letters.
const CONSTRAINTS: [(&str, &str); 4] = [
    ("validity check:", "VC"),
    ("validity constraint:", "VC"),
    ("well-formedness check:", "WFC"),
    ("well-formedness constraint:", "WFC"),
];

pub(super) fn read(text: &str) -> Result<Text, String> {
    let lines: Vec<_> = text.trim_start_matches('\u{FEFF}').lines().collect();
    let sections = sections::of(EDITION);
    // The table of contents has the headings too, so the text starts at the last §1.
    let start = lines.iter().rposition(|line| is_heading(line, &sections[0]));
    let Some(start) = start.filter(|_| text.contains("PR-xml-971208") && !text.contains("REC-xml"))
    else {
        return Err("is plain text, but not the draft of 8 December 1997 (PR-xml-971208); \
                    for a later edition, give its XML source"
            .to_owned());
    };
    let is_contents = |line: &&str| line.trim().eq_ignore_ascii_case("table of contents");
    let mut front = lines[..start].split(is_contents).next().unwrap_or_default().iter();
    let title = front.find(|line| !line.trim().is_empty()).map_or("", |line| line.trim());
    let mut parts = vec![Part { blocks: blocks(front.as_slice()), ..Part::default() }];

    // A heading that the copy lacks is passed over.
    let (mut headings, mut next) = (Vec::new(), 0);
    for (index, line) in lines.iter().enumerate().skip(start) {
        if let Some(found) = sections[next..].iter().position(|it| is_heading(line, it)) {
            headings.push((index, &sections[next + found]));
            next += found + 1;
        }
    }
    let ends = headings.iter().skip(1).map(|&(index, _)| index).chain([lines.len()]);
    parts.extend(headings.iter().zip(ends).map(|(&(index, section), end)| Part {
        number: section.number.to_owned(),
        title: section.title.to_owned(),
        id: None,
        blocks: blocks(&lines[index + 1..end]),
    }));
    Ok(Text { edition: EDITION, specification: Specification::Xml, title: title.to_owned(), parts })
}

fn is_heading(line: &str, section: &Section) -> bool {
    let line = line.trim_start_matches(['#', ' ', '\t']);
    let Some(rest) = line.strip_prefix(section.number) else { return false };
    let title =
        rest.trim_start_matches('.').replace("(Informative)", "").replace("(Non-Normative)", "");
    title.trim().eq_ignore_ascii_case(section.title)
}

fn blocks(lines: &[&str]) -> Vec<Block> {
    let mut blocks = Vec::new();
    // Every other stretch is between two fences.
    for (index, stretch) in lines.split(|line| line.starts_with("```")).enumerate() {
        if index % 2 == 1 {
            blocks.push(verbatim(stretch));
            continue;
        }
        for lines in stretch.split(|line| line.trim().is_empty()).filter(|it| !it.is_empty()) {
            let is_laid_out = |line: &&str| has_rule(line) || line.trim().contains('\t');
            if lines.iter().any(is_laid_out) {
                blocks.push(verbatim(lines));
            } else {
                let items = lines.chunk_by(|_, next| after_bullet(next).is_none());
                items.for_each(|item| paragraph(&item.join(" "), &mut blocks));
            }
        }
    }
    blocks
}

fn has_rule(line: &str) -> bool {
    line.contains("::=") || line.contains("∷=")
}

fn after_bullet(line: &str) -> Option<&str> {
    ["- ", "* ", "• "].iter().find_map(|bullet| line.trim_start().strip_prefix(bullet))
}

/// Productions, an example or a table.
fn verbatim(lines: &[&str]) -> Block {
    let mut rules = Vec::new();
    for line in lines {
        let mut words = line.split_whitespace().peekable();
        let is_number = |word: &&str| {
            word.starts_with('[') && word.trim_matches(['[', ']']).parse::<u8>().is_ok()
        };
        let numbers = std::iter::from_fn(|| words.next_if(is_number));
        let numbers: Vec<_> = numbers.map(|it| it.trim_matches(['[', ']']).to_owned()).collect();
        let name = words.next().filter(|_| numbers.is_empty() && words.next() == Some("::="));
        rules.extend(numbers.into_iter().chain(name.map(str::to_owned)));
    }
    let kind = if lines.iter().any(|it| has_rule(it)) { Kind::Rules(rules) } else { Kind::Example };
    Block::new(kind, Prose::plain(&lines.join("\n")))
}

fn paragraph(text: &str, blocks: &mut Vec<Block>) {
    let (item, text) = (after_bullet(text), text.trim());
    let constraint = CONSTRAINTS.iter().find_map(|&(start, kind)| {
        let rest = text.get(..start.len()).filter(|it| it.eq_ignore_ascii_case(start));
        let rest = text[rest?.len()..].trim_start();
        Some((kind, rest.split_once(". ").unwrap_or((rest.trim_end_matches('.'), ""))))
    });
    if let Some((kind, (title, rest))) = constraint {
        let title = Block::new(Kind::Constraint(kind), Prose::plain(title));
        let body = Block::new(Kind::Paragraph(String::new()), emphasized(rest));
        blocks.extend([title, body].map(|block| Block { is_set_apart: true, ..block }));
    } else if let Some(item) = item {
        let numbered = item.split_once(". ").filter(|(number, _)| number.parse::<u8>().is_ok());
        let (marker, item) =
            numbered.map_or(("•".to_owned(), item), |(n, rest)| (format!("{n}."), rest));
        blocks.push(Block { indent: 1, ..Block::new(Kind::Paragraph(marker), emphasized(item)) });
    } else if is_title(text) {
        blocks.push(Block::new(Kind::Label, Prose::plain(text)));
    } else if let Some(last) = blocks.last_mut().filter(|last| is_broken_off(last, text)) {
        add_emphasized(&mut last.prose, &format!(" {text}"));
    } else {
        blocks.push(Block::new(Kind::Paragraph(String::new()), emphasized(text)));
    }
}

/// A few words that make no sentence, such as those above some productions.
fn is_title(text: &str) -> bool {
    text.starts_with(char::is_uppercase)
        && text.split(' ').count() <= 5
        && text.chars().all(|c| c.is_alphabetic() || matches!(c, ' ' | '-'))
}

/// Whether the end of a printed page has cut a sentence in two.
fn is_broken_off(last: &Block, next: &str) -> bool {
    const LONGEST_TITLE: usize = 80;
    let text = &last.prose.text;
    matches!(last.kind, Kind::Paragraph(_))
        && text.len() > LONGEST_TITLE
        && text.ends_with(char::is_alphabetic)
        && next.starts_with(char::is_lowercase)
}

fn emphasized(text: &str) -> Prose {
    let mut prose = Prose::default();
    add_emphasized(&mut prose, text);
    prose
}

/// Words between asterisks are emphasized. The `*` of `Misc*` or `(*)` is not one of those.
fn add_emphasized(prose: &mut Prose, mut text: &str) {
    let (plain, emphasis) = (Style::default(), Style { face: Face::Emphasis, ..Style::default() });
    while let Some((before, after)) = text.split_once('*') {
        prose.push(before, &plain);
        let inside = after.split_once('*').filter(|(inside, _)| {
            inside.starts_with(char::is_alphabetic) && inside.ends_with(char::is_alphabetic)
        });
        match inside {
            Some((inside, _)) => prose.push(inside, &emphasis),
            None => prose.push("*", &plain),
        }
        text = inside.map_or(after, |(_, rest)| rest);
    }
    prose.push(text, &plain);
}

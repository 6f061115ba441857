//! One slip at a time in real indented files: it should give one error, at its line, and a fix that
//! gives the content back.
//!
//! `XMLGRAM_SLIPS` sets how many slips of each kind are made, and `XMLGRAM_SLIP_BYTES` how large a
//! text may be before one of its elements is used instead.

use std::{env, fmt::Write, fs, ops::Range};

use proptest::{
    prelude::Rng,
    test_runner::{RngAlgorithm, TestRng},
};
use xmlgram::{Processor, Report};

use crate::{common::require, fixes::applied, report};

const FOLDERS: [(&str, &str); 4] = [
    ("/usr/share/xml/docbook/stylesheet/docbook-xsl/fo", "xsl"),
    ("/usr/share/icons/Adwaita", "svg"),
    ("/usr/share/fontconfig/conf.avail", "conf"),
    ("/usr/share/unicode/cldr/common/main", "xml"),
];

const KINDS: [&str; 11] =
    ["<", ">", "/", "quote", "=", "space", ";", "end-tag", "spelling", "curly quote", "&"];

fn setting(name: &str, default: usize) -> usize {
    env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn pick<'i, T>(random: &mut TestRng, items: &'i [T]) -> Option<&'i T> {
    items.get(random.next_u32() as usize % items.len().max(1))
}

fn tree(text: &str) -> Option<roxmltree::Document<'_>> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    roxmltree::Document::parse_with_options(text, options).ok()
}

/// The file, or if that is too large, one of its elements in a root that declares the prefixes.
fn piece(file: &str, random: &mut TestRng) -> Option<String> {
    let most = setting("XMLGRAM_SLIP_BYTES", 4000);
    if file.len() <= most {
        return Some(file.to_owned());
    }
    let document = tree(file)?;
    let fits =
        |it: &roxmltree::Node| it.is_element() && (most / 8..most).contains(&it.range().len());
    let element = *pick(random, &document.descendants().filter(fits).collect::<Vec<_>>())?;
    let prefixes = element
        .namespaces()
        .filter_map(|it| Some(format!(" xmlns:{}=\"{}\"", it.name()?, it.uri())));
    let start = file[..element.range().start].trim_end_matches([' ', '\t']).len();
    Some(format!(
        "<piece{}>\n{}\n</piece>\n",
        String::from_iter(prefixes),
        &file[start..element.range().end]
    ))
}

/// Every way to make a slip of this kind in the elements of a text: what to replace, and with what.
fn slips(text: &str, kind: &str, random: &mut TestRng) -> Vec<(Range<usize>, String)> {
    let (mut all, Some(document)) = (Vec::new(), tree(text)) else { return Vec::new() };
    let lose = |at: usize| (at..at + 1, String::new());
    for element in document.descendants().filter(|it| it.is_element()) {
        let Range { start, end } = element.range();
        let after_attributes = element.attributes().next_back().map_or(start, |it| it.range().end);
        let tag_end = after_attributes + text[after_attributes..].find('>').unwrap() + 1;
        let end_tag = (tag_end < end).then(|| text[..end].rfind('<').unwrap());
        let name = text[start + 1..].split([' ', '\t', '\n', '/', '>']).next().unwrap();
        match kind {
            "<" => all.extend([start].into_iter().chain(end_tag).map(lose)),
            ">" => all.extend([tag_end - 1].into_iter().chain(end_tag.map(|_| end - 1)).map(lose)),
            "/" => all.push(lose(end_tag.map_or(end - 2, |at| at + 1))),
            "end-tag" => all.extend(end_tag.map(|at| (at..end, String::new()))),
            "spelling" => {
                for at in end_tag.into_iter().flat_map(|end_tag| [start + 1, end_tag + 2]) {
                    let mut letters: Vec<_> = name.chars().collect();
                    let index = random.next_u32() as usize % letters.len();
                    match random.next_u32() % 3 {
                        0 if index > 0 => letters.swap(index - 1, index),
                        1 if index > 0 => drop(letters.remove(index)),
                        _ => letters.insert(index, letters[index]),
                    }
                    all.push((at..at + name.len(), String::from_iter(letters)));
                }
            }
            _ => {}
        }
        for attribute in element.attributes() {
            let (open, close) = (attribute.range_value().start - 1, attribute.range_value().end);
            match kind {
                "quote" => all.extend([lose(open), lose(close)]),
                "=" => all.push(lose(attribute.range_qname().end)),
                "space" => all.push(lose(attribute.range().start - 1)),
                "curly quote" => {
                    all.extend([(open..open + 1, "“".into()), (close..close + 1, "”".into())])
                }
                _ => {}
            }
        }
    }
    match kind {
        ";" => all.extend(
            text.match_indices('&').filter_map(|(at, _)| Some(lose(at + text[at..].find(';')?))),
        ),
        "&" => all.extend(text.match_indices("&amp;").map(|(at, _)| (at..at + 5, "&".into()))),
        _ => {}
    }
    all
}

/// The canonical form, without white space.
fn content(text: &str) -> Option<String> {
    let document = tree(text)?;
    let mut out = String::new();
    for node in document.descendants().filter(|it| it.is_element() || it.is_text()) {
        let attributes: Vec<_> = node.attributes().map(|it| (it.name(), it.value())).collect();
        let words = String::from_iter(
            node.text().filter(|_| node.is_text()).unwrap_or("").split_whitespace(),
        );
        if node.is_element() || !words.is_empty() {
            let (depth, name) = (node.ancestors().count(), node.tag_name());
            writeln!(out, "{depth} {name:?} {attributes:?} {words}").unwrap();
        }
    }
    Some(out)
}

fn errors(report: &Report) -> Vec<&xmlgram::diagnostic::Diagnostic> {
    report
        .diagnostics()
        .iter()
        .filter(|it| it.severity() == xmlgram::diagnostic::Severity::Fatal)
        .collect()
}

/// Makes the first error's fix, safe or not, until there is none.
fn mended(mut text: String) -> String {
    for _ in 0..4 {
        let found = Processor::new().check(&text);
        let Some(fix) = found.diagnostics().iter().find_map(|it| it.fix()) else { break };
        text = applied(&text, fix);
    }
    text
}

#[test]
fn a_slip_gives_one_error_at_its_line_and_a_fix_that_undoes_it() {
    let (mut random, mut pieces) = (TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]), Vec::new());
    let each = setting("XMLGRAM_SLIPS", 30);
    for (folder, extension) in FOLDERS {
        let Some(folder) = require(folder, "real files") else { return };
        let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
        let files: Vec<_> = entries
            .filter(|it| it.path().extension().is_some_and(|it| it == extension))
            .filter(|it| (500..100_000).contains(&it.metadata().unwrap().len()))
            .collect();
        for _ in 0..each {
            let file = fs::read_to_string(pick(&mut random, &files).unwrap().path()).unwrap();
            pieces.extend(piece(&file, &mut random).filter(|it| tree(it).is_some()));
        }
    }
    // Few real files have references, so each also lends its last text to one.
    let with_references = |text: &String| {
        let at = text
            .rmatch_indices("</")
            .map(|it| it.0)
            .find(|&at| text[..at].ends_with(char::is_alphanumeric))?;
        Some(format!("{} &amp; caf&#233; R&amp;D &lt; 2{}", &text[..at], &text[at..]))
    };
    let references: Vec<_> = pieces.iter().filter_map(with_references).collect();

    let (mut totals, mut table) = ([0; 3], String::new());
    for kind in KINDS {
        let (mut counts, mut made) = ([0; 3], 0);
        while made < each {
            let text =
                pick(&mut random, if [";", "&"].contains(&kind) { &references } else { &pieces })
                    .unwrap();
            let ways = slips(text, kind, &mut random);
            let Some((range, new)) = pick(&mut random, &ways) else { continue };
            let broken = [&text[..range.start], new, &text[range.end..]].concat();
            let found = match made % 5 {
                0 => report(&Processor::new(), &broken),
                _ => Processor::new().check(&broken),
            };
            // Some slips leave a text well-formed.
            let errors = errors(&found);
            let Some(first) = errors.first() else { continue };
            let line = text[..range.start].matches('\n').count() as u64 + 1;
            let is_restored = content(&mended(broken.clone())) == content(text);
            if let Some(fix) = first.fix().filter(|fix| fix.is_safe()) {
                assert_eq!(
                    content(&applied(&broken, fix)),
                    content(text),
                    "a safe fix: {first}\n{broken}"
                );
            }
            let results = [errors.len() == 1, first.location().line() == line, is_restored];
            if results.contains(&false) {
                println!(
                    "{kind} {results:?} line {line}: {:.200}\n    {first}",
                    broken.lines().nth(line as usize - 1).unwrap_or("")
                );
            }
            counts = std::array::from_fn(|index| counts[index] + usize::from(results[index]));
            made += 1;
        }
        writeln!(table, "{kind}: {counts:?} of {each}").unwrap();
        totals = std::array::from_fn(|index| totals[index] + counts[index]);
    }
    let percent = totals.map(|count| 100.0 * count as f64 / (each * KINDS.len()) as f64);
    println!("{table}one error, its line, restored: {percent:.1?} %");
    assert!(percent[0] >= 98.0 && percent[1] >= 95.0 && percent[2] >= 90.0, "{percent:?}");
}

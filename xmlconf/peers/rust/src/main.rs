//! Drivers for four Rust parsers, by the protocol in docs/suites.md.

mod with_anyxml;
mod with_quick_xml;
mod with_roxmltree;
mod with_xml;

use std::{env, io, path::Path, process::ExitCode};

/// A document's content, or else why it is not well-formed.
type Parsed = Result<Accepted, String>;

struct Accepted {
    verdict: &'static str,
    message: String,
    content: Option<Content>,
}

/// Content in the canonical form of the W3C suite.
#[derive(Default)]
struct Content(String);

impl Content {
    fn start(&mut self, name: &str, mut attributes: Vec<(String, String)>) {
        attributes.sort();
        self.0 += &format!("<{name}");
        for (name, value) in attributes {
            self.0 += &format!(" {name}=\"");
            self.text(&value);
            self.0 += "\"";
        }
        self.0 += ">";
    }

    fn end(&mut self, name: &str) {
        self.0 += &format!("</{name}>");
    }

    fn pi(&mut self, target: &str, data: &str) {
        self.0 += &format!("<?{target} {data}?>");
    }

    fn text(&mut self, text: &str) {
        for c in text.chars() {
            match c {
                '&' => self.0 += "&amp;",
                '<' => self.0 += "&lt;",
                '>' => self.0 += "&gt;",
                '"' => self.0 += "&quot;",
                ..' ' => self.0 += &format!("&#{};", u32::from(c)),
                _ => self.0.push(c),
            }
        }
    }
}

fn well_formed(content: Option<Content>) -> Parsed {
    Ok(Accepted { verdict: "well-formed", message: String::new(), content })
}

fn escaped(field: &str) -> String {
    field.replace('\\', r"\\").replace('\t', r"\t").replace('\n', r"\n").replace('\r', r"\r")
}

fn unescaped(field: &str) -> String {
    let part = |part: &str| part.replace(r"\t", "\t").replace(r"\n", "\n").replace(r"\r", "\r");
    field.split(r"\\").map(part).collect::<Vec<_>>().join("\\")
}

fn main() -> ExitCode {
    let name = env::args().nth(1).unwrap_or_default();
    let (implements, parse): (_, fn(&Path, bool) -> Parsed) = match name.as_str() {
        "anyxml" => (with_anyxml::IMPLEMENTS, with_anyxml::parse),
        "quick-xml" => (with_quick_xml::IMPLEMENTS, with_quick_xml::parse),
        "roxmltree" => (with_roxmltree::IMPLEMENTS, with_roxmltree::parse),
        "xml" => (with_xml::IMPLEMENTS, with_xml::parse),
        _ => {
            eprintln!("usage: rust-peers anyxml|quick-xml|roxmltree|xml");
            return ExitCode::FAILURE;
        }
    };
    let pinned =
        |line: &'static str| line.strip_prefix(&format!("{name} = \"="))?.strip_suffix('"');
    let version = include_str!("../Cargo.toml").lines().find_map(pinned).unwrap_or_default();
    println!("xmlgram-peer 1\t{name}\t{version}\t{implements}");
    for request in io::stdin().lines().map_while(Result::ok) {
        let fields: Vec<_> = request.split('\t').collect();
        match parse(Path::new(&unescaped(fields[0])), fields[2] == "namespaces") {
            Err(message) => println!("not-wf\t{}", escaped(&message)),
            Ok(Accepted { verdict, message, content }) => {
                let content = content.map(|content| format!("\tsuite\t{}", escaped(&content.0)));
                println!("{verdict}\t{}{}", escaped(&message), content.unwrap_or_default());
            }
        }
    }
    ExitCode::SUCCESS
}

//! Turns text into HTML in which it stays text.

use std::fmt::Write;

use annotate_snippets::renderer::{AnsiColor, Color, Effects};
use anstream::adapter::WinconBytes;
use minijinja::Value;

/// HTML under construction. Text gets into it only escaped.
#[derive(Default)]
pub(crate) struct Html(String);

impl Html {
    /// Adds text. A character that would not be seen is shown as its code point.
    pub(crate) fn text(&mut self, text: &str) {
        for c in text.chars() {
            if is_unseen(c) {
                self.unseen(c);
            } else {
                self.character(c);
            }
        }
    }

    /// Adds an element with one attribute and some text.
    pub(crate) fn element(
        &mut self,
        name: &'static str,
        attribute: (&'static str, &str),
        text: &str,
    ) {
        let _ = write!(self.0, "<{name} {}=\"", attribute.0);
        attribute.1.chars().for_each(|c| self.character(c));
        self.0.push_str("\">");
        self.text(text);
        let _ = write!(self.0, "</{name}>");
    }

    pub(crate) fn span(&mut self, class: &str, text: &str) {
        self.element("span", ("class", class), text);
    }

    fn unseen(&mut self, c: char) {
        self.span("unseen", &format!("#x{:X}", u32::from(c)));
    }

    fn character(&mut self, c: char) {
        match c {
            '<' => self.0.push_str("&lt;"),
            '>' => self.0.push_str("&gt;"),
            '&' => self.0.push_str("&amp;"),
            '"' => self.0.push_str("&quot;"),
            _ => self.0.push(c),
        }
    }
}

impl From<Html> for Value {
    fn from(html: Html) -> Self {
        Self::from_safe_string(html.0)
    }
}

/// Controls, separators, marks of direction and noncharacters.
fn is_unseen(c: char) -> bool {
    let layout =
        matches!(c, '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let not_text = matches!(c, '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}');
    (c.is_control() && !matches!(c, '\n' | '\t')) || layout || not_text
}

/// Any text, with every character to be seen.
pub(super) fn visible(text: &str) -> Value {
    let mut html = Html::default();
    html.text(text);
    html.into()
}

/// A short example, in which white space counts too.
pub(super) fn spaced(text: &str) -> Value {
    let mut html = Html::default();
    let inner = text.len() - text.trim_start_matches(' ').len()..text.trim_end_matches(' ').len();
    for (at, c) in text.char_indices() {
        match c {
            '\t' | '\n' => html.unseen(c),
            ' ' if !inner.contains(&at) => html.span("faint", "␣"),
            _ => html.text(c.encode_utf8(&mut [0; 4])),
        }
    }
    html.into()
}

/// Plain words, in which code stands in backticks.
pub(super) fn prose(text: &str) -> Value {
    let mut html = Html::default();
    for (index, piece) in text.split('`').enumerate() {
        match index % 2 {
            0 => html.text(piece),
            _ => html.element("code", ("translate", "no"), piece),
        }
    }
    html.into()
}

/// What was styled for a terminal, with classes for its colours.
pub(crate) fn terminal(styled: &str) -> Value {
    let mut html = Html::default();
    for (style, text) in WinconBytes::new().extract_next(styled.as_bytes()) {
        match style.get_fg_color() {
            Some(Color::Ansi(AnsiColor::Red | AnsiColor::BrightRed)) => html.span("red", &text),
            Some(Color::Ansi(AnsiColor::Yellow | AnsiColor::BrightYellow)) => {
                html.span("yellow", &text);
            }
            Some(_) => html.span("blue", &text),
            None if style.get_effects().contains(Effects::BOLD) => html.span("bold", &text),
            None => html.text(&text),
        }
    }
    html.into()
}

/// JSON for a `script` element. Without `<`, nothing in it can end the element or open a comment.
pub(crate) fn script_data(json: &str) -> Value {
    Value::from_safe_string(json.replace('<', "\\u003c"))
}

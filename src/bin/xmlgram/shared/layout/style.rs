//! How the user wants files to look.

use std::str::FromStr;

const USUAL_WIDTH: usize = 100;
const USUAL_SPACES: u8 = 2;

// What is `None` is left to a weaker style, and then to the file or the default.
#[derive(Clone, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Style")]
pub(crate) struct Style {
    /// A number of spaces, or `tab` [default: .editorconfig's, else the file's own]
    #[arg(long, value_name = "N|tab")]
    pub indent: Option<Indent>,
    /// Break a tag that is longer than this; 0 breaks none [default: .editorconfig's, else 100]
    #[arg(long, value_name = "COLUMNS")]
    pub width: Option<usize>,
    /// Leave the content of these elements as it is; repeatable
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub text_elements: Vec<String>,
    /// `.editorconfig` may ask for spaces without saying how many.
    #[arg(skip)]
    pub wants_spaces: bool,
}

/// One level of indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Indent {
    Spaces(u8),
    Tab,
}

impl Style {
    pub(crate) fn or(self, weaker: &Self) -> Self {
        Self {
            indent: self.indent.or(weaker.indent),
            width: self.width.or(weaker.width),
            text_elements: [&self.text_elements[..], &weaker.text_elements].concat(),
            wants_spaces: self.wants_spaces || weaker.wants_spaces,
        }
    }

    pub(super) fn width(&self) -> usize {
        match self.width.unwrap_or(USUAL_WIDTH) {
            0 => usize::MAX,
            width => width,
        }
    }

    /// `own` is the indentation that the file has.
    pub(super) fn indent_for(&self, own: Option<Indent>, fallback: Indent) -> Indent {
        let is_wanted = |indent: &Indent| !(self.wants_spaces && *indent == Indent::Tab);
        let unasked = || own.into_iter().chain([fallback]).find(is_wanted);
        self.indent.or_else(unasked).unwrap_or_default()
    }
}

impl Indent {
    const MOST_SPACES: u8 = 16;

    pub(crate) fn spaces(count: usize) -> Option<Self> {
        u8::try_from(count).ok().filter(|&count| count <= Self::MOST_SPACES).map(Self::Spaces)
    }

    pub(super) fn text(self) -> String {
        match self {
            Self::Spaces(count) => " ".repeat(count.into()),
            Self::Tab => "\t".to_owned(),
        }
    }

    pub(super) fn columns(self) -> usize {
        match self {
            Self::Spaces(count) => count.into(),
            Self::Tab => 4,
        }
    }
}

impl Default for Indent {
    fn default() -> Self {
        Self::Spaces(USUAL_SPACES)
    }
}

impl FromStr for Indent {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let indent = match text {
            "tab" => Some(Self::Tab),
            _ => text.parse().ok().and_then(Self::spaces),
        };
        indent.ok_or_else(|| format!("expected `tab`, or up to {} spaces", Self::MOST_SPACES))
    }
}

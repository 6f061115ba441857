//! What `.editorconfig` files say about a file's style.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use ec4rs::property::{IndentSize, IndentStyle, MaxLineLen, TabWidth};

use super::{Indent, Style};
use crate::shared::{files::without_parent_steps, terminal::printable};

impl Style {
    /// This style, with what it leaves open taken from the `.editorconfig` files above `file`.
    pub(crate) fn or_editorconfig(self, file: &Path) -> io::Result<Self> {
        if self.indent.is_some() && self.width.is_some() {
            return Ok(self);
        }
        let file = without_parent_steps(&std::path::absolute(file)?);
        // A pipe or a device of that name would be read for ever.
        let mut configs = file.ancestors().skip(1).map(|folder| folder.join(".editorconfig"));
        let is_special = |path: &PathBuf| fs::metadata(path).is_ok_and(|it| !it.is_file());
        if let Some(special) = configs.find(is_special) {
            return Err(io::Error::other(format!("{} is not a regular file", printable(&special))));
        }
        let properties = ec4rs::properties_of(&file).map_err(io::Error::other)?;

        let size = match (properties.get::<IndentSize>(), properties.get::<TabWidth>()) {
            (Ok(IndentSize::Value(size)), _) => Some(size),
            (Ok(IndentSize::UseTabWidth), Ok(TabWidth::Value(size))) => Some(size),
            _ => None,
        };
        let style = properties.get::<IndentStyle>().ok();
        let indent = match style {
            Some(IndentStyle::Tabs) => Some(Indent::Tab),
            _ => size.and_then(Indent::spaces),
        };
        let width = properties.get::<MaxLineLen>().ok().map(|length| match length {
            MaxLineLen::Value(columns) => columns,
            MaxLineLen::Off => 0,
        });
        let wants_spaces = style == Some(IndentStyle::Spaces);
        Ok(self.or(&Self { indent, width, wants_spaces, ..Self::default() }))
    }
}

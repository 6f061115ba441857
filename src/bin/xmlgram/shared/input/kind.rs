//! Tells what a file is, by its name and its first markup.

use std::path::Path;

use xmlgram::{EntityKind, text::Encoding};

use super::Input;

/// Whether the name ends in one of these, in any letter case.
pub(crate) fn has_extension(path: &Path, among: &[&str]) -> bool {
    path.extension().is_some_and(|found| among.iter().any(|it| found.eq_ignore_ascii_case(it)))
}

impl<'p> Input<'p> {
    /// Its name, as it would be when unpacked.
    fn name(&self) -> &'p Path {
        let unpacked = self.path.file_stem().filter(|_| has_extension(self.path, &["gz"]));
        unpacked.map_or(self.path, Path::new)
    }

    /// What it is read as, unless the user says otherwise.
    pub(crate) fn kind(&mut self, encoding: Option<Encoding>) -> EntityKind {
        if has_extension(self.name(), &["dtd", "mod"]) {
            EntityKind::ExtSubset
        } else if has_extension(self.name(), &["ent"]) {
            // Comments alone are sound as either.
            self.sniff(encoding, kind_of_entity).unwrap_or(EntityKind::ExtParsedEnt)
        } else {
            EntityKind::Document
        }
    }
}

/// Whether the text holds declarations or content; `None` if more of it is needed to tell.
fn kind_of_entity(mut text: &str) -> Option<EntityKind> {
    // A DTD and an entity may both start with these.
    const EITHER: [(&str, &str); 2] = [("<!--", "-->"), ("<?", "?>")];
    loop {
        text = text.trim_start();
        let opened =
            EITHER.iter().find_map(|(open, close)| Some((text.strip_prefix(open)?, close)));
        let Some((inside, close)) = opened else { break };
        (_, text) = inside.split_once(close)?;
    }
    let is_dtd = if let Some(name) = text.strip_prefix('%') {
        let after = name.find(|c: char| c.is_whitespace() || ";<&%".contains(c))?;
        after > 0 && name[after..].starts_with(';')
    } else if "<![CDATA[".starts_with(text) || text == "<!-" {
        return None;
    } else {
        text.starts_with("<!") && !text.starts_with("<![CDATA[")
    };
    Some(if is_dtd { EntityKind::ExtSubset } else { EntityKind::ExtParsedEnt })
}

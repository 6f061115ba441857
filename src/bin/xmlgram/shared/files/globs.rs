//! Patterns of file names, written as in `.gitignore`.

use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// The paths that it is asked about must be relative.
#[derive(Clone, Default)]
pub(crate) struct Globs(Option<Gitignore>);

impl Globs {
    pub(crate) fn new(patterns: &[impl AsRef<str>]) -> Result<Self, ignore::Error> {
        if patterns.is_empty() {
            return Ok(Self(None));
        }
        let mut builder = GitignoreBuilder::new(".");
        builder.allow_unclosed_class(false);
        for pattern in patterns.iter().map(AsRef::as_ref) {
            // Git would take these two for a name and a comment.
            let line = match pattern.strip_prefix("./") {
                Some(anchored) => format!("/{anchored}"),
                None if pattern.starts_with('#') => format!("\\{pattern}"),
                None => pattern.to_owned(),
            };
            builder.add_line(None, &line)?;
        }
        Ok(Self(Some(builder.build()?)))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Whether they name this very file or folder.
    pub(crate) fn name(&self, path: &Path, is_folder: bool) -> bool {
        self.0.as_ref().is_some_and(|globs| globs.matched(path, is_folder).is_ignore())
    }

    /// Whether they name the file, or a folder that it is in.
    pub(crate) fn cover(&self, file: &Path) -> bool {
        self.0.as_ref().is_some_and(|it| it.matched_path_or_any_parents(file, false).is_ignore())
    }
}

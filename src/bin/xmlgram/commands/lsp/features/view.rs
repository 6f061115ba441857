//! What a request about one open text has to go on.

use std::{rc::Rc, sync::Arc};

use lsp_types::Uri;
use xmlgram::{
    Tolerant,
    dtd::{Dtd, Mention},
};

use super::places::{Places, offsets};
use crate::commands::lsp::{
    capabilities::Client,
    error::Answer,
    text::Text,
    workspace::{Analysis, Opened, Workspace},
};

pub(crate) struct View<'v> {
    pub(super) workspace: &'v Workspace<'v>,
    pub(super) client: &'v Client,
    pub(super) places: Places,
    pub(super) uri: Uri,
    pub(super) text: Arc<Text>,
    /// The text on its own. Its tree is the one to look at.
    pub(super) own: Rc<Analysis>,
    /// The file that includes it, or else itself. This one knows what its names mean.
    pub(super) root: Rc<Analysis>,
}

impl<'v> View<'v> {
    pub(crate) fn new(
        workspace: &'v mut Workspace<'_>,
        client: &'v Client,
        uri: &Uri,
    ) -> Answer<Self> {
        let Opened { buffer, own, root } = workspace.opened(uri)?;
        let places = Places::new(workspace, client.unit);
        Ok(Self { workspace, client, places, uri: buffer.uri, text: buffer.text, own, root })
    }

    pub(super) fn parsed(&self) -> Answer<&Tolerant<'static>> {
        self.own.parsed()
    }

    pub(super) fn is_part(&self) -> bool {
        self.own.file != self.root.file
    }

    pub(super) fn dtd(&self) -> Option<&Dtd> {
        self.root.parsed().ok()?.dtd()
    }

    /// The name that a cursor touches.
    pub(super) fn mention_at(&self, offset: usize) -> Answer<Option<Mention<'_>>> {
        let parsed = self.parsed()?;
        if self.is_part() {
            let word = parsed.context_at(offset).word;
            // Comparing the text first spares us finding the place of every name.
            let mut same = self.root.parsed()?.mentions().filter(|it| it.written() == word.text());
            let is_here = |it: &Mention<'_>| {
                let location = it.location();
                offsets(&location) == word.span().range()
                    && self.places.is_in(&location, &self.own.file)
            };
            if let Some(mention) = same.find(is_here) {
                return Ok(Some(mention));
            }
        }
        Ok(parsed.mention_at(offset))
    }
}

//! What the processor yields is serialized as its syntax tree, with its edition and its verdict.

use serde::{Serialize, Serializer};

use super::{ExternalEntity, ExternalSubset, Tolerant};
use crate::{infoset::document::Document, syntax::serialize::Listing};

impl Serialize for Document<'_> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let (root, edition, verdict) =
            (self.syntax().into(), self.edition(), self.report().verdict());
        Listing { root, edition, verdict: Some(verdict), expand: &|_| None }.serialize(serializer)
    }
}

impl Serialize for Tolerant<'_> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let listing = Listing {
            root: self.syntax(),
            edition: self.report().edition(),
            verdict: Some(self.report().verdict()),
            expand: &|node| self.declaration(node).map(|read| (read.expanded(), read.syntax())),
        };
        listing.serialize(serializer)
    }
}

impl Serialize for ExternalSubset<'_> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        self.0.serialize(serializer)
    }
}

impl Serialize for ExternalEntity<'_> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        self.0.serialize(serializer)
    }
}

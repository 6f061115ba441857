//! What the application sees: entities expanded, defaults added, line ends and values normalized,
//! and names resolved to namespaces.
//!
//! A [`Document`] offers it as a tree, and a [`Reader`](crate::Reader) as
//! [`Event`]s.
//!
//! ```
//! let document = xmlgram::parse(
//!     "<!DOCTYPE p [<!ENTITY dish 'fish &amp; chips'><!ATTLIST p xml:lang CDATA 'en'>]>\
//!      <p>Order <em>&dish;</em></p>",
//! )?;
//! let em = document.root().child_elements().next().unwrap();
//! assert_eq!(em.text(), "fish & chips");
//! assert_eq!(em.xml_lang(), Some("en"));
//! # Ok::<(), xmlgram::Error>(())
//! ```

mod attribute;
mod canonical;
mod canonical_xml;
pub(crate) mod document;
mod element;
mod event;
mod extent;
mod item;
mod items;
mod name;
mod node;
mod order;
mod origin;
mod texts;

pub use attribute::Attribute;
pub use canonical_xml::{CanonicalXml, CanonicalXmlError};
pub(crate) use document::Document;
pub use element::{Element, XmlSpace};
pub use event::{Event, EventAttribute, StartTag};
pub use name::{Name, NameQuery};
pub use node::{Comment, Node, Pi, SkippedEntity, Text};
pub(crate) use texts::Texts;

//! Writes new documents.
//!
//! A [`Writer`] takes calls, the events of a [`Reader`](crate::Reader), or whole
//! [`OwnedElement`]s. It escapes text, checks names and characters, and declares namespaces. To
//! change a document and keep its layout, use [`edit`](crate::edit) instead.
//!
//! ```
//! use xmlgram::{Processor, infoset::Event, write::Writer};
//!
//! let mut reader = Processor::new().reader("<log><!-- draft --><entry>1 &lt; 2</entry></log>");
//! let mut writer = Writer::new(Vec::new());
//! while let Some(event) = reader.next_event()? {
//!     if !matches!(event, Event::Comment(_)) {
//!         writer.event(event)?;
//!     }
//! }
//! assert!(writer.finish()?.ends_with(b"<log><entry>1 &lt; 2</entry></log>"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod agreed;
mod composer;
mod encoder;
mod error;
mod escaper;
mod indenter;
mod options;
mod owned;
pub(crate) mod scopes;
mod sink;
mod writer;

pub use composer::Doctype;
pub(crate) use composer::markup_of;
pub(crate) use encoder::Encoder;
pub use error::WriteError;
pub(crate) use escaper::{Escaper, Within};
pub(crate) use indenter::{holds_text, indented};
pub use options::Options;
pub use owned::OwnedElement;
pub use writer::Writer;

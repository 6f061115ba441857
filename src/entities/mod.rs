//! Entities: finding them, opening them, including them, and keeping their expansion in bounds.

mod content;
mod costs;
mod entity;
mod expansion;
mod inclusion;
mod limits;
mod loading;
mod local_files;
mod opening;
mod resolver;
mod site;
mod splice;
pub(crate) mod system_id;
mod watching;

pub use entity::{Declaration, Entity, Identifiers};
pub use limits::Limits;
pub use local_files::LocalFiles;
pub use resolver::{Request, Resolver};

pub(crate) use content::ParsedEntity;
pub(crate) use costs::{ExpansionCosts, references_ahead};
pub(crate) use entity::{Definition, Provenance, predefined};
pub(crate) use inclusion::{Boundary, Frame, FrameId, Inclusions};
pub(crate) use limits::{Budget, Cost};
pub(crate) use opening::{Decoded, EncodingFault, Opening};
pub(crate) use splice::{Progress, Splice, Spliced};

pub(crate) use expansion::{Expansion, OpenEntities};
pub(crate) use loading::{ExternalText, Loader, Role, Wanted, read_bounded};
pub(crate) use site::Site;
pub(crate) use watching::Watched;

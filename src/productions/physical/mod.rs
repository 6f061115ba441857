//! §4 Physical Structures.

mod entity_declarations;
mod notations;
mod parsed_entities;
mod references;

pub use entity_declarations::*;
pub use notations::*;
pub use parsed_entities::*;
pub use references::*;

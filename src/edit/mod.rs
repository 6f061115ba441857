//! Changes to a document that leave the rest of it alone.

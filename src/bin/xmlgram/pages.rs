//! What the generated web pages share.

//! Tests that the registry in `grammar/requirements` names, for what no other test shows by itself.

use xmlgram::Edition::{self, Fifth, Fourth, Xml11};

/// The editions that followed the 1997 draft.
const LATER: &[Edition] = &[Fourth, Fifth, Xml11];

/// Makes a test of each row: some samples, each with what all the editions named must make of it.
macro_rules! clauses {
    ($editions:expr; $($name:ident: $($sample:expr => $expected:expr),+;)*) => {$(
        #[test]
        fn $name() {
            $($sample.compare(&[$editions], &[$expected]);)+
        }
    )*};
}

mod documents;
mod duties;
mod encodings;
mod entities;
mod namespaces;
mod validity;
mod well_formedness;

//! A look-up in any catalog ends, and finds nothing outside the root.

#![no_main]

use std::{fs, sync::LazyLock};

use tempfile::TempDir;
use xmlgram::{LocalFiles, Request, Resolver, catalog::Catalogs};

static ROOT: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (root, catalog) = (ROOT.path(), ROOT.path().join("catalog.xml"));
    fs::write(&catalog, bytes).unwrap();
    let catalogs = Catalogs::new(LocalFiles::within(root).unwrap()).with(&catalog);
    for system_id in ["https://dtd.example/catalog.xml", "urn:publicid:-:Example:DTD+Memo:EN"] {
        let request = Request::new(Some("-//Example//DTD Memo//EN"), system_id, &catalog);
        if let Ok(found) = catalogs.locate(request) {
            assert!(found.canonicalize().unwrap().starts_with(root.canonicalize().unwrap()));
        }
    }
});

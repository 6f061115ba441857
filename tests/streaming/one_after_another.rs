//! A thread keeps what it has set up for one small document, and the next must not be able to tell.

use std::{
    io::{self, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use pretty_assertions::assert_eq;
use xmlgram::{Processor, Request, Resolver};

use crate::agreement::outline_of_tree;

/// Each leaves something behind, or would be read differently if another had.
const DOCUMENTS: [&str; 17] = [
    "<a/>",
    "<a xml:id='i'>e</a>",
    "<a>\u{301}</a>",
    "<a xmlns='urn:a' xmlns:p='urn:p'><p:b p:c=''/><b xmlns=''/></a>",
    "<a xmlns:p='urn:other'><p:b/>x&amp;y<!--\r--></a>",
    "<p:a/>",
    "<a xmlns='not a URI'/>",
    "<a xmlns='relative'/>",
    "<?xml version='1.0' standalone='yes'?><a/>",
    "<?xml version='1.1'?><a>\u{85}</a>",
    "<?xml version='1.0'?><a>\u{85}</a>",
    "<!DOCTYPE a SYSTEM 'unread'><a>&u;</a>",
    "<!DOCTYPE a [<!ENTITY u 'text'><!ATTLIST a b CDATA 'c'>]><a>&u;</a>",
    "<a>&u;</a>",
    "<html><p><br>&nbsp;</html>",
    "text<a/>",
    "<a><b>",
];

#[test]
fn a_document_is_read_the_same_after_any_other() {
    let options: [fn() -> Processor; 4] = [
        || Processor::new().namespaces(true),
        || Processor::new().namespaces(false),
        || Processor::new().pedantic(true).check_normalization(true),
        || Processor::new().validate(true).accept_invalid(true),
    ];
    let outcome = |processor: &Processor, text: &str| {
        processor.parse(text).map(|it| (outline_of_tree(&it), it.report().clone()))
    };
    for processor in options {
        for (first, second) in DOCUMENTS.iter().flat_map(|a| DOCUMENTS.map(|b| (a, b))) {
            let (alone, used) = (outcome(&processor(), second), processor());
            drop(used.parse(*first));
            assert_eq!(outcome(&used, second), alone, "{second} after {first}");
        }
    }
}

#[test]
fn a_resolver_is_dropped_with_its_processor() {
    struct Holding(#[expect(dead_code)] Arc<()>);

    impl Resolver for Holding {
        fn locate(&self, _: Request<'_>) -> io::Result<PathBuf> {
            Err(io::ErrorKind::NotFound.into())
        }

        fn open(&self, _: &Path) -> io::Result<Box<dyn Read + '_>> {
            Err(io::ErrorKind::NotFound.into())
        }
    }

    let held = Arc::new(());
    Processor::new().resolver(Holding(held.clone())).parse("<a/>").unwrap();
    assert_eq!(Arc::strong_count(&held), 1);
}

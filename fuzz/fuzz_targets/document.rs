//! Any bytes get a verdict, and the same report as a tree, as a stream, as events and without
//! the fast paths.

#![no_main]

use xmlgram::{Processor, spec::Edition};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut limits = xmlgram::Limits::default();
    limits.expansion = 1 << 16;
    let edition = [Edition::Xml11, Edition::Fourth, Edition::Draft1997][bytes.len() % 3];
    let processor = Processor::new().validate(bytes.len() % 2 == 0).edition(edition).limits(limits);
    let whole = match processor.parse(bytes) {
        Ok(document) => {
            let nodes: Vec<_> = document.descendants().collect();
            assert!(document.descendants().rev().eq(nodes.iter().rev().copied()));
            for node in nodes.iter().take(50) {
                assert!(node.location().line() > 0);
                assert!(node.next_sibling().is_none_or(|next| next.previous_sibling() == Some(*node) && next.parent() == node.parent()));
            }
            document.report().clone()
        }
        Err(error) => error.report().clone(),
    };
    assert_eq!(processor.clone().fast_paths(false).check(bytes).diagnostics(), whole.diagnostics());
    let processor = processor.window(1 + bytes.len() % 7);
    assert_eq!(processor.check(bytes), whole);

    let mut reader = processor.reader(bytes);
    while let Ok(Some(_)) = reader.next_event() {}
    assert_eq!(reader.finish().diagnostics(), whole.diagnostics());

    if let Ok(tolerant) = processor.parse_tolerant(bytes) {
        assert_eq!(tolerant.report().verdict(), whole.verdict());
    }
});

//! Any bytes get a verdict, and the same report as a tree and as a stream.

#![no_main]

use xmlgram::Processor;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut limits = xmlgram::Limits::default();
    limits.expansion = 1 << 16;
    let processor = Processor::new().validate(bytes.len() % 2 == 0).limits(limits);
    let whole = match processor.parse(bytes) {
        Ok(document) => document.report().clone(),
        Err(error) => error.report().clone(),
    };
    assert_eq!(processor.window(1 + bytes.len() % 7).check(bytes), whole);
});

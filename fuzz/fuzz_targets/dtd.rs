//! Any bytes get a verdict as an external subset, in every edition.

#![no_main]

use xmlgram::{Edition, EntityKind, Processor};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let editions = [Edition::Draft1997, Edition::Fourth, Edition::Fifth, Edition::Xml11];
    let mut limits = xmlgram::Limits::default();
    limits.expansion = 1 << 16;
    let processor = Processor::new().edition(editions[bytes.len() % 4]).limits(limits);
    let report = processor.validate(true).pedantic(true).check_as(EntityKind::ExtSubset, bytes);
    assert!(report.verdict().is_ok() || !report.diagnostics().is_empty());
});

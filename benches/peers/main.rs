//! Measures xmlgram beside its peers.

fn main() {}

//! Runs every `console` block in the manual. `TRYCMD=overwrite` rewrites their outputs.

#![cfg(feature = "cli")]

#[test]
fn commands_in_the_manual_give_the_outputs_shown() {
    trycmd::TestCases::new().case("*.md").case("docs/*.md");
}

//! What a reader types and chooses, and what the panes answer.

use pretty_assertions::assert_eq;

use crate::{
    browser::{BACKSPACE, ENTER, LEFT, PHONE},
    page::Page,
};

#[test]
#[ignore = "needs a built playground"]
fn the_first_page_is_valid_small_and_fits_a_phone() {
    let page = Page::with(&[]);
    assert_eq!(page.verdicts(), ["valid"; 4]);
    assert!(page.browser.text("#view").contains("Lunch at Café Brace & Bracket"));
    let bytes = page.server.compressed_bytes();
    assert!(bytes < 1_500_000, "the first load has {bytes} bytes");

    assert!(!page.browser.scrolls_sideways());
    page.browser.set_width(PHONE);
    page.click("#more summary");
    assert!(!page.browser.scrolls_sideways());
    page.assert_quiet();
}

#[test]
#[ignore = "needs a built playground"]
fn typing_gives_an_error_and_its_fix_mends_it() {
    let page = Page::with(&[("text", "")]);
    let browser = &page.browser;
    page.go_to_end();
    page.type_in("<dish n='1'>Fish</dish>");
    assert_eq!(page.verdict(), "well-formed");
    page.type_in(&LEFT.repeat(8));
    assert_eq!(browser.text("#derivation [aria-selected=true]"), "CharData Fish");
    assert_eq!(browser.text("#typed [aria-selected=true]"), "content: CharData Fish");
    assert_eq!(browser.text("#view [aria-selected=true]"), "“Fish”");

    page.write("<dish>Fish & chips</dish>");
    assert_eq!(page.verdict(), "not well-formed");
    assert_eq!(browser.text(".cm-lintRange-error"), "&");
    assert_eq!(page.count("[data-code=bare-ampersand][open]"), 1);
    assert!(browser.text("#withheld").contains("not well-formed"));

    page.click(".apply");
    assert_eq!(
        (&*page.source(), &*page.verdict()),
        ("<dish>Fish &amp; chips</dish>", "well-formed")
    );
    assert!(browser.text("#view").contains("“Fish & chips”"));
    assert_eq!(page.count(".cm-lintRange, .diagnostic"), 0);

    browser.control("z");
    page.wait();
    assert_eq!(page.verdict(), "not well-formed");
    browser.control(".");
    page.wait();
    assert_eq!(page.source(), "<dish>Fish &amp; chips</dish>");

    // The library counts bytes, and the editor UTF-16 units.
    page.write("<é>😀 & 😀</é>");
    page.click(".apply");
    assert_eq!(page.source(), "<é>😀 &amp; 😀</é>");
    browser.follow("a.brand");
    page.assert_quiet();
}

#[test]
#[ignore = "needs a built playground"]
fn an_external_dtd_is_a_tab() {
    let page = Page::with(&[("text", "<!DOCTYPE a SYSTEM 'dtd/a.dtd'><a/>")]);
    let browser = &page.browser;
    assert_eq!(page.verdict(), "well-formed");
    page.click("[name=valid]");
    assert_eq!(page.verdict(), "unchecked");

    page.click("#remark button");
    assert_eq!(browser.text("#files [aria-current]"), "a.dtd");
    page.type_in("<!ELEMENT a (b)>");
    assert_eq!(page.verdict(), "invalid");
    page.write("<!ENTITY % more SYSTEM 'more.ent'>%more;<!ELEMENT a EMPTY>");
    assert_eq!(page.verdict(), "unchecked");

    // An identifier is relative to the file that declares it.
    page.click("#add");
    page.type_in(&format!("dtd/more.ent{ENTER}"));
    page.type_in("<!ATTLIST a b CDATA 'c'>");
    assert_eq!(page.verdict(), "valid");
    assert!(browser.text("#view").contains("@b = “c”"));

    page.type_in(BACKSPACE);
    assert_eq!(page.verdict(), "not well-formed");
    assert_eq!(browser.texts("#files [data-severity]"), ["more.ent"]);
    page.assert_quiet();
}

#[test]
#[ignore = "needs a built playground"]
fn the_editions_stand_side_by_side_and_one_is_chosen() {
    let (good, bad) = ("well-formed", "not well-formed");
    // Ethiopic came too late for the tables of names before the Fifth Edition.
    let page = Page::with(&[("text", "<ሀ/>")]);
    let browser = &page.browser;
    assert_eq!(page.verdicts(), [bad, bad, good, good]);
    assert_eq!(browser.text("[aria-pressed=true] strong"), "Fifth Edition");
    assert_eq!(page.count(".diagnostic"), 0);
    page.click("#verdicts [value='4']");
    assert_eq!(page.verdict(), bad);
    assert_eq!(page.count(".diagnostic[open] a[href^='../4/']"), 1);

    page.open(&[("text", "<?xml version='1.1'?><a>&#1;</a>")]);
    assert_eq!(page.verdicts(), [bad, bad, bad, good]);
    assert_eq!(browser.text("[aria-pressed=true] strong"), "XML 1.1");
    page.assert_quiet();
}

#[test]
#[ignore = "needs a built playground"]
fn any_production_can_be_the_start() {
    let page = Page::with(&[("text", "spicy='yes'")]);
    assert_eq!(page.verdict(), "not well-formed");
    page.click("#start [value='production=Attribute']");
    assert_eq!(page.verdicts(), ["matches"; 4]);
    assert_eq!(page.browser.texts("#derivation .name"), ["Attribute", "Name", "Eq", "AttValue"]);
    page.write("spicy=yes");
    assert_eq!(page.verdict(), "no match");
    assert!(page.browser.text(".diagnostic summary").contains("1:7 expected"));

    page.click("#start [value='as=extSubset']");
    page.write("<!ELEMENT a EMPTY>");
    assert_eq!(page.verdict(), "well-formed");
    page.assert_quiet();
}

#[test]
#[ignore = "needs a built playground"]
fn a_costly_text_leaves_the_page_in_use() {
    let level = |n: usize| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10));
    let levels: String = (1..=12).map(level).collect();
    let laughs = format!("<!DOCTYPE a [<!ENTITY e0 '<b/>'>{levels}]><a>&e12;</a>");
    let page = Page::with(&[("text", &laughs)]);
    assert_eq!(page.verdict(), "unchecked");

    // With the limit lifted the check would take days. A change to the text ends it.
    page.open(&[("text", "<a/>"), ("max-expansion", &u64::MAX.to_string())]);
    page.browser.click(".cm-content");
    page.browser.control("a");
    page.browser.insert(&laughs);
    assert_eq!(page.count("main[aria-busy=true]"), 1);
    page.write("<after/>");
    assert_eq!(page.browser.text("#view .name"), "after");

    let (groups, elements) = (20_000, 5_000);
    for (text, verdict) in [
        (
            format!(
                "<!DOCTYPE a [<!ELEMENT a {}a{}>]><a/>",
                "(".repeat(groups),
                ")".repeat(groups)
            ),
            "unchecked",
        ),
        (format!("{}{}", "<a>".repeat(elements), "</a>".repeat(elements)), "well-formed"),
    ] {
        page.open(&[("text", &text), ("max-group-depth", "500")]);
        assert_eq!(page.verdict(), verdict);
    }
    // A production is matched with no limit but the browser's own.
    page.open(&[("text", &"(".repeat(groups)), ("production", "cp")]);
    assert!(page.browser.text("#notice").contains("nest too deep"));
    page.write("(a | b)");
    assert_eq!(page.verdict(), "matches");
    page.open(&[("text", &"x".repeat(1_100_000))]);
    assert!(page.browser.text("#notice").contains("1 MiB"));
    page.assert_quiet();
}

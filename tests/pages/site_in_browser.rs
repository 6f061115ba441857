//! The site as a reader uses it.

use pretty_assertions::assert_eq;

use crate::{
    browser::{Browser, DOWN, ENTER, PHONE},
    site,
};

#[test]
fn a_reader_searches_follows_symbols_and_switches_edition() {
    let Some(browser) = Browser::start() else { return };
    let folder = site();
    let site = folder.path().join("site");
    browser.open(&site.join("index.html"));

    browser.press("#search", "40");
    assert_eq!(browser.texts("#results code")[0], "STag");
    browser.navigate(|browser| browser.type_in(ENTER));
    assert_eq!(browser.text("#rule"), "STag ::= '<' Name (S Attribute)* S? '>'");

    browser.follow("#rule a[href='Name.html']");
    assert_eq!(browser.text("#rule"), "Name ::= NameStartChar (NameChar)*");
    browser.follow(".switch a[title*='Fourth']");
    assert_eq!(browser.text("#rule"), "Name ::= (Letter | '_' | ':') (NameChar)*");
    browser.follow(".diagram a[*|href='Letter.html'] text");
    assert_eq!(browser.text("h1"), "[84] Letter");

    // XML 1.1 has no `Letter`, so the switch leads to its whole grammar.
    browser.follow(".switch .lacks[title*='1.1']");
    assert_eq!(browser.texts("h1"), ["XML 1.1", "Namespaces in XML"]);

    browser.navigate(|browser| browser.type_in(&format!("/unique att{DOWN}{ENTER}")));
    assert_eq!(browser.text("h1"), "WFC: Unique Att Spec");
    assert!(browser.text(".output").contains("fatal[unique-att-spec]"));

    // The draft lacks §4.4.5, so the same section has another number there.
    browser.navigate(|browser| browser.type_in(&format!("/4.4.8{ENTER}")));
    assert_eq!(browser.text("h1"), "§4.4.8 Included as PE");
    browser.follow(".switch a[title*='1997']");
    assert_eq!(browser.text("h1"), "§4.4.7 Included as PE");

    let background = || browser.evaluate("getComputedStyle(document.body).backgroundColor");
    let before = background();
    browser.click("#theme");
    assert_ne!(background(), before);

    browser.follow("#contents a[href$='conformance.html']");
    assert_eq!(browser.texts(".figure")[0], "2 / 3");
    assert!(browser.text("main details").contains(r#"<img src="x">"#));
    assert_eq!(browser.evaluate("document.images.length"), 0);
    browser.follow(".coverage a[href$='/element.html']");
    assert_eq!(browser.text("h1"), "[39] element");

    browser.follow(".variants a[href='../1997/element.html']");
    assert!(browser.text("main .caption").contains("1997"));

    browser.set_width(900);
    browser.open(&site.join("conformance.html"));
    let overlap = "((a, b) => a.right > b.left && a.bottom > b.top)\
        (...Array.from(document.querySelectorAll('.coverage'), (it) => it.getBoundingClientRect()))";
    assert_eq!(browser.evaluate(overlap), false);

    browser.set_width(PHONE);
    for page in [
        "index",
        "conformance",
        "5/index",
        "5/codes",
        "4/BaseChar",
        "5/code-element-valid",
        "5/section-4.1",
        "5/requirements",
    ] {
        browser.open(&site.join(format!("{page}.html")));
        assert!(!browser.scrolls_sideways(), "{page}");
    }
    browser.assert_quiet();
}

//! Links, which hold the whole state.

use pretty_assertions::assert_eq;

use crate::page::Page;

/// The link that "Copy link" gives, from its `#` on.
fn shared(page: &Page) -> String {
    // A headless browser may have no clipboard.
    page.browser.evaluate(
        "void (window.copied = new Promise((resolve) => (navigator.clipboard.writeText = resolve)))",
    );
    page.click("#share");
    let address = page.browser.evaluate("window.copied");
    format!("#{}", address.as_str().unwrap().split_once('#').unwrap().1)
}

#[test]
#[ignore = "needs a built playground"]
fn a_shared_link_brings_back_files_options_and_edition() {
    let page = Page::with(&[]);
    let browser = &page.browser;
    for (comment, is_compressed) in [("é😀 + %41 &z=#", false), (&*"long ".repeat(300), true)] {
        page.open(&[]);
        let document = format!("<!DOCTYPE a SYSTEM 'menu.dtd'>\n<a><!--{comment}--></a>");
        page.write(&document);
        page.click("#verdicts [value='4']");
        page.click("#files button:last-child");
        page.write("<!ELEMENT a (b)>");
        let link = shared(&page);
        assert_eq!(link.starts_with("#v=1&z="), is_compressed, "{link}");

        page.visit(&link);
        assert_eq!((&*page.source(), &*page.verdict()), ("<!ELEMENT a (b)>", "invalid"));
        assert_eq!(browser.text("[aria-pressed=true] strong"), "Fourth Edition");
        page.click("#files button");
        assert_eq!(page.source(), document);
    }
    page.assert_quiet();
}

/// Links are kept in other people's pages, so these must work in every later release.
#[test]
#[ignore = "needs a built playground"]
fn links_of_the_first_version_still_open() {
    let page = Page::with(&[]);
    for link in [
        "#v=1&valid=1&text=%3C!DOCTYPE+a+SYSTEM+'a.dtd'%3E%3Ca/%3E&file.a.dtd=%3C!ELEMENT+a+EMPTY%3E",
        "#v=1&z=eJwrS8zJTLE1VCtJrSixVTV2VnTxdw6JDHDVTtQOjgwOcfXVVk_USylJUVc1dgVKJ-oDabW0zJxUPbAwWIurj6uvq18IUIurb0BIJFAFAEloGGU",
    ] {
        page.visit(link);
        assert_eq!(
            (&*page.source(), &*page.verdict()),
            ("<!DOCTYPE a SYSTEM 'a.dtd'><a/>", "valid")
        );
    }
    page.assert_quiet();
}

#[test]
#[ignore = "needs a built playground"]
fn a_link_that_will_not_do_says_why() {
    let page = Page::with(&[]);
    for (link, notice) in [
        ("#v=1&z=eJwrS8zJTLE1VCtJ", "damaged"),
        ("#v=2&text=%3Ca/%3E&novelty=1", "later release"),
        ("#v=1&text=a&edition=6", "6"),
        ("#v=1&text=a&production=Nothing", "Nothing is no production"),
        ("#v=1&text=a&production=QName&edition=1997", "production"),
        ("#v=1&text=a&max-depth=-1", "max-depth cannot be -1"),
        ("#v=1&text=%E2%82%AC&stored=ISO-8859-1", "ISO-8859-1 has no €"),
    ] {
        page.visit(link);
        assert!(page.browser.text("#notice").contains(notice), "{link}");
    }
    page.assert_quiet();
}

#[test]
#[ignore = "needs a built playground"]
fn markup_in_a_document_or_a_link_stays_text() {
    let markup = "</script><img src=x>";
    let page = Page::with(&[]);
    let elements = "img, script, [src]";
    let own = page.count(elements);
    let document = format!(
        "<!DOCTYPE a SYSTEM '{markup}' [<!ENTITY e '<![CDATA[{markup}]]>'>]>\n\
         <a __proto__='&lt;img src=x>' xmlns='&lt;img src=x>'><!--{markup}--><?img {markup}?>&e;</a>"
    );
    page.open(&[("text", &document), ("valid", "1")]);
    assert!(page.browser.text("#remark").contains(markup));
    assert_eq!((page.source(), page.count(elements)), (document.clone(), own));

    page.open(&[("text", &document), ("external", "1"), (&format!("file.{markup}"), "")]);
    assert!(page.browser.text("#view").contains(markup));
    for row in 1..=page.count("#view .row") {
        page.click(&format!("#view .row:nth-child({row})"));
        assert_eq!(page.count(elements), own);
    }
    assert!(page.browser.text("#cards").contains(markup));

    for key in ["text", "edition", "production", "as", "stored", "max-size", "tab", "exercise"] {
        page.open(&[(key, markup), ("text", markup)]);
        assert_eq!((&*page.source(), page.count(elements)), (markup, own), "{key}");
    }
    page.assert_quiet();
}

//! The explorer as a reader uses it.

use pretty_assertions::assert_eq;

use crate::{
    Explored,
    browser::{Browser, DOWN, END, ENTER, LEFT, PHONE, RIGHT, TAB},
};

const MENU: &str = include_str!("../../examples/tutorial/menu.xml");

/// A document's page, open in the browser.
struct Page<'a> {
    browser: &'a Browser,
    document: &'a str,
}

impl<'a> Page<'a> {
    fn open(browser: &'a Browser, document: &'a str, options: &[&str]) -> Self {
        browser.open(&Explored::text(document, options).page);
        Self { browser, document }
    }

    /// Clicks the first character of the last `needle`.
    fn click(&self, needle: &str) {
        let before = &self.document[..self.document.rfind(needle).unwrap()];
        self.browser.click(&format!("[data-at='{}']", before.encode_utf16().count()));
    }

    fn lit(&self) -> String {
        self.browser.text("#source .lit")
    }

    fn covering(&self) -> String {
        self.browser.texts("#covering .bold").join(" ")
    }

    fn chosen_item(&self) -> String {
        self.browser.text("#view [aria-selected=true]")
    }

    /// The text after each step of unfolding a reference.
    fn unfold(&self, reference: &str) -> Vec<String> {
        self.click(reference);
        self.browser.click(".all");
        self.browser.texts(".steps pre")
    }
}

#[test]
fn a_reader_moves_between_source_derivation_view_and_diagnostics() {
    let Some(browser) = Browser::start() else { return };
    let page = Page::open(&browser, MENU, &["--valid"]);

    page.click("spicy");
    assert_eq!(page.covering(), "Name Attribute STag element content element document");
    assert_eq!((&*page.lit(), &*page.chosen_item()), ("spicy", "@spicy = “yes”"));
    browser.click("#covering a[href='#rule-AttValue']");
    assert!(browser.text("#cards .rule").starts_with("[10] AttValue ::="));

    browser.press("#derivation", LEFT);
    assert_eq!(page.lit(), r#"spicy="yes""#);
    browser.press("#view", DOWN);
    assert_eq!(page.lit(), "Red lentil soup");
    browser.press("#source", LEFT);
    assert_eq!(browser.text("#position"), "line 13, column 20, U+003E");
    browser.click("#view [aria-level='2'][aria-expanded] .name");
    assert_eq!(page.lit(), "<title>Lunch at &house;</title>");

    browser.click("#diagnostics summary");
    assert_eq!(browser.evaluate("document.querySelector('details').open"), false);
    browser.click("#diagnostics summary");
    assert!(browser.text("details[open]").contains("element-valid"));
    assert_eq!(page.lit(), browser.text("#source .error"));
    let children = browser.texts(".model:first-child .children button");
    assert_eq!(children, ["✓ title", "✓ dish", "✓ note", "✗ dish"]);

    browser.set_width(PHONE);
    assert!(!browser.scrolls_sideways());
    page.click("&house;");
    assert_eq!(browser.text(".unfolding h3"), "How &house; unfolds");
    browser.assert_quiet();
}

#[test]
fn the_keyboard_alone_reaches_every_pane() {
    let Some(browser) = Browser::start() else { return };
    let page = Page::open(&browser, "<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>", &[]);
    let tab_to = |selector: &str| {
        let has_focus = format!("document.activeElement.matches({selector:?})");
        let is_reached = (0..100).any(|_| {
            browser.type_in(TAB);
            browser.evaluate(&has_focus) == true
        });
        assert!(is_reached, "{selector}");
    };
    tab_to("#source");
    browser.type_in(&RIGHT.repeat(4));
    assert_eq!(page.lit(), "e");
    tab_to("#derivation");
    browser.type_in(LEFT);
    assert_eq!(page.lit(), "&e;");
    tab_to("#view");
    tab_to(".next");
    browser.type_in(ENTER);
    assert_eq!(browser.texts(".steps pre"), ["x", "x"]);
    tab_to("#cards .diagram a");
    browser.type_in(ENTER);
    assert!(browser.text("#cards .rule").starts_with("[5] Name ::="));
    browser.assert_quiet();
}

#[test]
fn a_content_model_shows_where_matching_failed() {
    let Some(browser) = Browser::start() else { return };
    let dtd = "<!DOCTYPE a [<!ELEMENT a (b, (c | d)+)><!ELEMENT b EMPTY><!ELEMENT c EMPTY>]>";
    for (element, verdict, expected) in [
        ("<a><b/></a>", "at the end: the content stops too soon. The model expects c or d", "c d"),
        ("<a> <c/></a>", "at c. The model expects b", "b"),
        ("<a><b/><c/>x</a>", "at text. The model expects c, d or the end", "c d"),
    ] {
        let document = format!("{dtd}{element}");
        Page::open(&browser, &document, &[]).click("<a>");
        assert_eq!(browser.text(".fit"), format!("Matching failed {verdict} there."));
        let marked = browser.texts("#cards .expected text").join(" ");
        assert_eq!(marked.split_whitespace().collect::<Vec<_>>().join(" "), expected);
    }

    // A name is marked only in the box where it is due.
    let choice = "c | d | e | f | g | h | i | j | k | b";
    let document = format!("<!DOCTYPE a [<!ELEMENT a (b, ({choice}), c?, b)>]><a><b/><b/></a>");
    Page::open(&browser, &document, &[]).click("<a>");
    let marks = "Array.from(document.querySelectorAll('#cards .model .nonterminal'), \
        (box) => box.matches('.reached') ? '+' : box.matches('.expected') ? '?' : '.').join('')";
    assert_eq!(browser.evaluate(marks), "..........+??");
    browser.assert_quiet();
}

#[test]
fn references_unfold_step_by_step() {
    let Some(browser) = Browser::start() else { return };
    let document = r#"<!DOCTYPE a [
        <!ENTITY % outer '&#37;inner;'>
        <!ENTITY % inner '&#60;!ENTITY late "found">'>
        %outer;
        <!ENTITY twice "<b>&#38;#38;#38; &amp;lt; <![CDATA[&late;]]></b>">
    ]><a>&late; &twice;</a>"#;
    let page = Page::open(&browser, document, &[]);
    assert_eq!(
        page.unfold("&twice;"),
        [
            "<b>&#38;#38;#38; &amp;lt; <![CDATA[&late;]]></b>",
            "<b>&#38;#38; &amp;lt; <![CDATA[&late;]]></b>",
            "<b>&#38;#38; &amp;lt; <![CDATA[&late;]]></b>",
            "<b>&#38; &amp;lt; <![CDATA[&late;]]></b>",
            "<b>&#38; &lt; <![CDATA[&late;]]></b>",
        ]
    );
    assert_eq!(page.chosen_item(), "bfrom &twice;");

    let (written, declaration) = (r#"&#60;!ENTITY late "found">"#, r#"<!ENTITY late "found">"#);
    let steps = ["&#37;inner;", "%inner;", "%inner;", written, declaration, declaration];
    assert_eq!(page.unfold("%outer;"), steps);
    assert_eq!(browser.text(".steps li:last-child"), "Read so, it declares &late;.");

    page.click("&late;");
    assert!(browser.text(".steps").contains("by the replacement text of %inner;"));
    browser.click(".next");
    assert_eq!(browser.texts(".steps pre"), ["found", "found"]);

    page.click("&#60;");
    assert!(browser.text(".steps").contains("is read again wherever the entity is used"));

    let recursive = "<!DOCTYPE a [<!ENTITY e 'x&e;'>]><a>&e;</a>";
    assert_eq!(Page::open(&browser, recursive, &[]).unfold("&e;"), ["x&e;", "x&e;"]);
    assert!(browser.text(".steps li:last-child").contains("inside its own"));
    browser.assert_quiet();
}

#[test]
fn a_broken_document_shows_all_but_the_applications_view() {
    let Some(browser) = Browser::start() else { return };
    let page = Page::open(&browser, "<a>\r\n<b x=1>😀 AT&T</b>\r<c y='z'/></a>", &[]);
    assert!(browser.text("#withheld").contains("not well-formed"));
    assert_eq!(browser.text("#source .fatal"), "1&T");
    page.click("z'");
    assert_eq!(page.covering(), "AttValue Attribute EmptyElemTag element content element document");
    assert_eq!(browser.text("#position"), "line 3, column 7, U+007A");
    page.click("&T");
    assert!(browser.text("details[open]").contains("bare-ampersand"));

    let page = Page::open(&browser, "<a><b>x</b>&</a>", &[]);
    page.click("x");
    assert_eq!(page.covering(), "CharData content element content element document");
    assert_eq!(
        browser.texts("#covering li:has(.unfinished) .bold"),
        ["content", "element", "document"]
    );

    Page::open(&browser, "", &[]);
    assert_eq!(browser.text("#position"), "line 1, column 1, the end");
    browser.assert_quiet();
}

#[test]
fn an_error_in_an_external_file_is_shown_in_that_file() {
    let Some(browser) = Browser::start() else { return };
    let files = [("doc.xml", "<!DOCTYPE a SYSTEM 'a.dtd'><a/>"), ("a.dtd", "<!ELEMENT a (b c)>")];
    browser.open(&Explored::new(&files, &["--valid"]).page);
    assert_eq!(browser.text("#files [aria-current]"), "a.dtd");
    assert!(browser.text("details[open] pre").contains("<!ELEMENT a (b c)>"));

    let document = "<!DOCTYPE a SYSTEM 'a.dtd' [<!ENTITY part SYSTEM 'part.ent'>]><a>&part;</a>";
    let dtd = "<!ELEMENT a (b+)><!ELEMENT b (c)><!ELEMENT c EMPTY>";
    let files =
        [("doc.xml", document), ("a.dtd", dtd), ("part.ent", "<b><c/></b>\n<b><c/><c/></b>")];
    browser.open(&Explored::new(&files, &["--valid"]).page);
    assert_eq!(browser.texts("#files button"), ["doc.xml", "a.dtd", "part.ent"]);
    assert_eq!(browser.text("#files [aria-current]"), "part.ent");
    assert_eq!(browser.text("#position"), "line 2, column 9, U+0063");
    assert_eq!(browser.texts(".model:first-child .children button"), ["✓ c", "✗ c"]);

    browser.click("#files button");
    Page { browser: &browser, document }.click("&part;");
    assert!(browser.text(".steps").contains("was read from part.ent"));
    browser.click(".steps .file");
    assert_eq!(browser.text("#files [aria-current]"), "part.ent");

    browser.open(&Explored::new(&files, &[]).page);
    Page { browser: &browser, document }.click("&part;");
    assert!(browser.text(".steps").contains("only if it is asked to"));
    browser.assert_quiet();
}

#[test]
fn a_value_is_normalized_step_by_step() {
    let Some(browser) = Browser::start() else { return };
    let document = "<!DOCTYPE a [<!ENTITY e 'x&#9;y'><!ATTLIST a tokens NMTOKENS #IMPLIED>]>\
        <a tokens=' p\r\n&e;&#32; ' text='1\n2&#10;'/>";
    let page = Page::open(&browser, document, &[]);
    page.click("tokens");
    assert_eq!(
        browser.texts(".normalizing pre"),
        ["·p#xD↵&e;&#32;·", "·p↵&e;&#32;·", "·p↵x⇥y&#32;·", "·p·x·y&#32;·", "·p·x·y··", "p·x·y"]
    );
    page.click("text");
    assert_eq!(browser.texts(".normalizing pre"), ["1↵2&#10;", "1·2&#10;", "1·2↵", "1·2↵"]);
    browser.assert_quiet();
}

#[test]
fn a_documents_text_stays_text() {
    let Some(browser) = Browser::start() else { return };
    let markup = "</script><!--<script><img src=x>";
    let document = format!(
        "<!DOCTYPE a [<!ENTITY e '<![CDATA[{markup}]]>'>]>\n\
         <a __proto__='\u{2028}\u{85}😀'>\n<![CDATA[{markup}]]>&e;</a>"
    );
    let name = "<img src=x>&amp;.xml";
    let mut utf16 = vec![0xFF, 0xFE];
    utf16.extend(document.encode_utf16().flat_map(u16::to_le_bytes));
    browser.open(&Explored::new(&[(name, utf16)], &[]).page);
    let page = Page { browser: &browser, document: &document };
    assert_eq!(browser.text("h1"), name);

    page.click("😀");
    assert_eq!(page.lit(), "'#x2028#x85😀'");
    browser.press("#source", RIGHT);
    assert_eq!(browser.text("#position"), "line 2, column 18, U+0027");
    page.click("</script>");
    assert_eq!(page.lit(), markup);
    assert_eq!(page.unfold("&e;")[0], format!("<![CDATA[{markup}]]>"));
    assert_eq!(browser.evaluate("document.querySelectorAll('img, script').length"), 2);

    Page::open(&browser, "<a b='</script><img src=x>\0'/>", &[]);
    assert_eq!(browser.evaluate("document.querySelectorAll('img, script').length"), 2);
    assert!(browser.text("#source").contains("<img src=x>#x0"));
    browser.assert_quiet();
}

#[test]
fn only_what_is_in_sight_of_a_large_or_deep_document_is_drawn() {
    let Some(browser) = Browser::start() else { return };
    let items = format!(
        "<a>{}<last/></a>",
        "<item n='1'>Some words to fill a line.</item>\n".repeat(22_000)
    );
    let lines = format!("<a>{}<last/></a>", "\n".repeat(500_000));
    let deep = format!("{}<last/>{}", "<a>".repeat(20_000), "</a>".repeat(20_000));
    for document in [items, lines, deep] {
        let page = Page::open(&browser, &document, &[]);
        browser.press("#view", END);
        assert_eq!((&*page.chosen_item(), &*page.lit()), ("last", "<last/>"));
        page.click("ast");
        assert!(page.covering().starts_with("Name EmptyElemTag element content element"));
        let elements = browser.evaluate("document.querySelectorAll('main *').length");
        assert!(elements.as_u64().unwrap() < 6_000, "{elements}");
    }
    browser.assert_quiet();
}

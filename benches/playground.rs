//! How much the playground downloads, and how soon it answers a key. `.ci/playground` runs this.

#![allow(dead_code, reason = "the tests use the rest of these modules")]

#[path = "../tests/pages/browser.rs"]
mod browser;
#[path = "../tests/common/mod.rs"]
mod common;
#[path = "../tests/playground/page.rs"]
mod page;
#[path = "../tests/playground/server.rs"]
mod server;

use page::{NEXT_ANSWER, Page};

const BYTES: usize = 10_000;
const KEYS: usize = 41;

const DTD: &str = "<!ELEMENT menu (dish*)> <!ELEMENT dish (#PCDATA | em)*> <!ELEMENT em (#PCDATA)>
<!ATTLIST dish spicy (yes | no) 'no'>";
const DISH: &str = "  <dish spicy='yes'>Fish &amp; <em>fresh</em> peas</dish>\n";

fn menu(first: &str, repeated: &str) -> String {
    let rest = repeated.repeat(BYTES.div_ceil(repeated.len()));
    format!("<!DOCTYPE menu SYSTEM 'menu.dtd'>\n<menu>\n{first}{rest}</menu>\n")
}

/// Milliseconds from a key going down until every pane is filled and laid out.
fn time_key(page: &Page) -> f64 {
    page.browser.evaluate(&format!(
        "void (window.timed = new Promise((resolve) => addEventListener('keydown', async (event) => {{
            await {NEXT_ANSWER};
            document.body.getBoundingClientRect();
            resolve(performance.now() - event.timeStamp);
        }}, {{ capture: true, once: true }})))"
    ));
    page.browser.type_in(" ");
    page.browser.evaluate("window.timed").as_f64().unwrap()
}

fn main() {
    let page = Page::with(&[]);
    println!("first load: {} bytes with gzip\n", page.server.compressed_bytes());
    println!("| 10 kB, validated | median | slowest of {KEYS} keys |\n| --- | --- | --- |");
    for (name, text, verdict) in [
        ("a valid menu", menu("", DISH), "valid"),
        ("the same with one mistake", menu("<dish>", DISH), "not well-formed"),
        ("only empty elements", menu("", "<dish/>"), "valid"),
        ("a mistake on every line", menu("", &DISH.replace("&amp;", "&")), "not well-formed"),
    ] {
        page.open(&[("text", &text), ("file.menu.dtd", DTD), ("valid", "1")]);
        page.go_to_end();
        let mut times: Vec<_> = (0..KEYS).map(|_| time_key(&page)).collect();
        times.sort_by(f64::total_cmp);
        assert_eq!(page.verdict(), verdict);
        println!("| {name} | {:.0} ms | {:.0} ms |", times[KEYS / 2], times[KEYS - 1]);
    }
}

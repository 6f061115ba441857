//! The playground, open in a browser.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::{
    browser::{Browser, END},
    server::Server,
};

/// A script's promise that is kept when the page next finishes its work.
pub(crate) const NEXT_ANSWER: &str = "new Promise((resolve) => {
    const main = document.querySelector('main');
    new MutationObserver((_, observer) => main.ariaBusy === 'false' && resolve(observer.disconnect()))
        .observe(main, { attributeFilter: ['aria-busy'] });
})";

pub(crate) struct Page {
    pub browser: Browser,
    pub server: Server,
}

impl Page {
    /// Opens the link that has these keys.
    pub(crate) fn with(keys: &[(&str, &str)]) -> Self {
        let browser = Browser::start().expect("the playground's tests need Chromium");
        let page = Self { browser, server: Server::start() };
        page.open(keys);
        page
    }

    pub(crate) fn open(&self, keys: &[(&str, &str)]) {
        let encoded = |text| utf8_percent_encode(text, NON_ALPHANUMERIC);
        let pairs = keys.iter().map(|(key, value)| format!("&{}={}", encoded(key), encoded(value)));
        self.visit(&format!("#v=1{}", pairs.collect::<String>()));
    }

    /// Loads the page afresh, with `link` after its address.
    pub(crate) fn visit(&self, link: &str) {
        self.browser.visit("data:,");
        self.browser.visit(&format!("{}playground/index.html{link}", self.server.address));
        self.wait();
    }

    /// Waits until the last change has its answer.
    pub(crate) fn wait(&self) {
        let is_idle = "document.querySelector('main').ariaBusy === 'false'";
        self.browser.evaluate(&format!("{is_idle} || {NEXT_ANSWER}"));
    }

    pub(crate) fn click(&self, selector: &str) {
        self.browser.click(selector);
        self.wait();
    }

    /// Puts the cursor at the end of the open file.
    pub(crate) fn go_to_end(&self) {
        self.browser.click(".cm-content");
        self.browser.control(END);
    }

    pub(crate) fn type_in(&self, keys: &str) {
        self.browser.type_in(keys);
        self.wait();
    }

    /// Replaces the open file's text.
    pub(crate) fn write(&self, text: &str) {
        self.browser.click(".cm-content");
        self.browser.control("a");
        self.browser.insert(text);
        self.wait();
    }

    pub(crate) fn source(&self) -> String {
        self.browser.texts(".cm-line").join("\n")
    }

    pub(crate) fn verdict(&self) -> String {
        self.browser.text("#verdicts [aria-pressed=true] .badge")
    }

    /// Those of the draft, the Fourth Edition, the Fifth Edition and XML 1.1.
    pub(crate) fn verdicts(&self) -> Vec<String> {
        self.browser.texts("#verdicts .badge")
    }

    pub(crate) fn count(&self, selector: &str) -> u64 {
        let script = format!("document.querySelectorAll({selector:?}).length");
        self.browser.evaluate(&script).as_u64().unwrap()
    }

    /// Holds that nothing went wrong in the page, and that it loaded nothing from elsewhere.
    pub(crate) fn assert_quiet(&self) {
        self.browser.assert_quiet_within(&self.server.address);
    }
}

//! Headless Chromium, driven over WebDriver.

// The pages' tests and the playground's each use a part of this module.
#![allow(dead_code)]

use std::{
    env, fs,
    io::{self, BufRead, BufReader},
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use pretty_assertions::assert_eq;
use serde_json::{Value, json};
use ureq::Agent;

use crate::common;

pub(crate) const PHONE: u32 = 375;

pub(crate) const BACKSPACE: &str = "\u{E003}";
pub(crate) const TAB: &str = "\u{E004}";
pub(crate) const ENTER: &str = "\u{E007}";
pub(crate) const END: &str = "\u{E010}";
pub(crate) const LEFT: &str = "\u{E012}";
pub(crate) const RIGHT: &str = "\u{E014}";
pub(crate) const DOWN: &str = "\u{E015}";

/// How long anything may take on a slow and busy machine.
const PATIENCE: Duration = Duration::from_secs(120);

const FLAGS: &[&str] = &[
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--disable-dev-shm-usage",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-ipc-flooding-protection",
    "--window-size=1400,1000",
];

/// A chromedriver process, which ends with this value.
struct Driver(Child);

pub(crate) struct Browser {
    agent: Agent,
    /// The address of the session's commands.
    session: String,
    _driver: Driver,
}

impl Browser {
    /// `None`, after saying so, on a machine without Chromium or its driver.
    pub(crate) fn start() -> Option<Self> {
        let chromium = on_path(&["chromium", "chromium-browser", "google-chrome"])?;
        let mut command = Command::new(on_path(&["chromedriver"])?);
        let mut driver = Driver(command.arg("--port=0").stdout(Stdio::piped()).spawn().unwrap());
        let mut output = BufReader::new(driver.0.stdout.take().unwrap());
        let port = (&mut output).lines().find_map(|line| {
            let line = line.unwrap();
            line.split_once("successfully on port ")?.1.trim_end_matches('.').parse::<u16>().ok()
        });
        thread::spawn(move || io::copy(&mut output, &mut io::sink()));

        let config = Agent::config_builder().proxy(None).http_status_as_error(false);
        let agent = config.timeout_global(Some(PATIENCE * 2)).build().into();
        let session = format!("http://127.0.0.1:{}/session", port.expect("chromedriver starts"));
        let mut browser = Self { agent, session, _driver: driver };
        // Chromium will not start as root with its sandbox.
        let flags = [FLAGS, if is_root() { &["--no-sandbox"] } else { &[] }].concat();
        let capabilities = json!({
            "goog:chromeOptions": { "binary": chromium, "args": flags },
            "goog:loggingPrefs": { "browser": "ALL", "performance": "ALL" },
            "timeouts": { "implicit": PATIENCE.as_secs() * 1000, "script": PATIENCE.as_secs() * 1000 },
        });
        let started = browser.post("", json!({ "capabilities": { "alwaysMatch": capabilities } }));
        browser.session += &format!("/{}", started["sessionId"].as_str().unwrap());
        // What the browser's own first page did is none of ours.
        browser.post("/url", json!({ "url": "about:blank" }));
        browser.log("performance");
        Some(browser)
    }

    fn post(&self, command: &str, body: Value) -> Value {
        self.try_post(command, &body).unwrap_or_else(|error| panic!("{command} {body}: {error}"))
    }

    /// The error is WebDriver's message.
    fn try_post(&self, command: &str, body: &Value) -> Result<Value, String> {
        let request = self.agent.post(format!("{}{command}", self.session));
        let mut response = request.content_type("application/json").send(body.to_string()).unwrap();
        let mut answer: Value = serde_json::from_reader(response.body_mut().as_reader()).unwrap();
        let value = answer["value"].take();
        if response.status().is_success() { Ok(value) } else { Err(value["message"].to_string()) }
    }

    /// Waits until the page has drawn itself, and so has dealt with scrolling and resizing.
    fn settle(&self) {
        let script = "requestAnimationFrame(() => requestAnimationFrame(arguments[0]))";
        self.post("/execute/async", json!({ "script": script, "args": [] }));
    }

    /// Does something that leads to another page, and waits until that has loaded.
    pub(crate) fn navigate(&self, action: impl FnOnce(&Self)) {
        self.evaluate("window.isLeft = true");
        action(self);
        let script = "return !window.isLeft && document.readyState === 'complete'";
        let (question, start) = (json!({ "script": script, "args": [] }), Instant::now());
        while self.try_post("/execute/sync", &question) != Ok(Value::Bool(true)) {
            assert!(start.elapsed() < PATIENCE, "no other page was loaded");
        }
    }

    pub(crate) fn follow(&self, link: &str) {
        self.navigate(|browser| browser.click(link));
    }

    pub(crate) fn open(&self, page: &Path) {
        let segments = page.iter().skip(1).map(|segment| segment.to_str().unwrap());
        let path: String =
            segments.map(|it| format!("/{}", utf8_percent_encode(it, NON_ALPHANUMERIC))).collect();
        self.visit(&format!("file://{path}"));
    }

    pub(crate) fn visit(&self, address: &str) {
        self.post("/url", json!({ "url": address }));
    }

    /// Waits for an element, and gives the start of its commands.
    fn find(&self, selector: &str) -> String {
        let found = self.post("/element", json!({ "using": "css selector", "value": selector }));
        let id = found.as_object().and_then(|it| it.values().next()?.as_str());
        format!("/element/{}", id.unwrap())
    }

    pub(crate) fn click(&self, selector: &str) {
        // Rows are drawn afresh when their pane scrolls, so one may be gone once it is found.
        let start = Instant::now();
        while let Err(error) = self.try_post(&format!("{}/click", self.find(selector)), &json!({}))
        {
            assert!(error.contains("stale") && start.elapsed() < PATIENCE, "{selector}: {error}");
        }
    }

    /// Presses keys wherever the focus is.
    pub(crate) fn type_in(&self, keys: &str) {
        let stroke = |key| ["keyDown", "keyUp"].map(|kind| json!({ "type": kind, "value": key }));
        let strokes: Vec<_> = keys.chars().flat_map(stroke).collect();
        let keyboard = json!({ "type": "key", "id": "keyboard", "actions": strokes });
        self.post("/actions", json!({ "actions": [keyboard] }));
    }

    /// Presses a key with Ctrl held down.
    pub(crate) fn control(&self, key: &str) {
        let strokes =
            [("keyDown", "\u{E009}"), ("keyDown", key), ("keyUp", key), ("keyUp", "\u{E009}")];
        let strokes = strokes.map(|(kind, key)| json!({ "type": kind, "value": key }));
        let keyboard = json!({ "type": "key", "id": "keyboard", "actions": strokes });
        self.post("/actions", json!({ "actions": [keyboard] }));
    }

    /// Enters a whole text at once, wherever the focus is.
    pub(crate) fn insert(&self, text: &str) {
        let command = json!({ "cmd": "Input.insertText", "params": { "text": text } });
        self.post("/goog/cdp/execute", command);
    }

    pub(crate) fn press(&self, selector: &str, keys: &str) {
        self.post(&format!("{}/value", self.find(selector)), json!({ "text": keys }));
    }

    /// If the expression is a promise, this waits for its value.
    pub(crate) fn evaluate(&self, expression: &str) -> Value {
        self.post("/execute/sync", json!({ "script": format!("return {expression}"), "args": [] }))
    }

    /// The text of each element that matches, once there is one.
    pub(crate) fn texts(&self, selector: &str) -> Vec<String> {
        self.find(selector);
        let all = format!("document.querySelectorAll({})", Value::from(selector));
        serde_json::from_value(self.evaluate(&format!("Array.from({all}, (it) => it.textContent)")))
            .unwrap()
    }

    pub(crate) fn text(&self, selector: &str) -> String {
        self.texts(selector).concat()
    }

    pub(crate) fn set_width(&self, pixels: u32) {
        let params =
            json!({ "width": pixels, "height": 740, "deviceScaleFactor": 1, "mobile": false });
        let command = json!({ "cmd": "Emulation.setDeviceMetricsOverride", "params": params });
        self.post("/goog/cdp/execute", command);
        self.settle();
    }

    pub(crate) fn scrolls_sideways(&self) -> bool {
        self.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth")
            == true
    }

    fn log(&self, kind: &str) -> Vec<String> {
        let entries = self.post("/se/log", json!({ "type": kind }));
        let message = |entry: &Value| entry["message"].as_str().unwrap().to_owned();
        entries.as_array().unwrap().iter().map(message).collect()
    }

    /// Holds that the pages so far wrote nothing to the console, and asked only for local files.
    pub(crate) fn assert_quiet(&self) {
        self.assert_quiet_within("file:///");
    }

    /// The same, for pages that may ask only for addresses with this start.
    pub(crate) fn assert_quiet_within(&self, origin: &str) {
        assert_eq!(self.log("browser"), [""; 0]);
        let requested = |entry: String| {
            let event = serde_json::from_str::<Value>(&entry).unwrap()["message"].take();
            let url = event["params"]["request"]["url"].as_str().map(str::to_owned);
            url.filter(|_| event["method"] == "Network.requestWillBeSent")
        };
        let requests: Vec<_> = self.log("performance").into_iter().filter_map(requested).collect();
        assert!(!requests.is_empty(), "the page itself is a request");
        for url in requests {
            assert!(url.starts_with(origin) || url.starts_with("data:"), "{url}");
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // This closes Chromium. If it fails, the test has failed already.
        let _ = self.agent.delete(&self.session).call();
    }
}

impl Drop for Driver {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn on_path(names: &[&str]) -> Option<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let mut places =
        names.iter().flat_map(|name| env::split_paths(&path).map(move |it| it.join(name)));
    let found = places.find(|place| place.is_file());
    common::require(found.unwrap_or_else(|| Path::new("$PATH").join(names[0])), names[0])
}

fn is_root() -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().any(|line| line.starts_with("Uid:\t0\t"))
}

//! The line protocol, what peers implement, and files of peers.

#![cfg(unix)]

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::{SMALL, common, each, installed, report};

/// The report on the small suite for a driver that runs `body` for each case.
fn with_driver(implements: &str, body: &str, options: &[&str]) -> Value {
    let script = format!(
        "printf 'xmlgram-peer 1\\tmock\\t7.1\\t{implements}\\tlater\\n'
         while read -r file edition namespaces; do case $file in */a.xml) echo valid;; {body} esac; done"
    );
    let folder = common::folder(&[("driver", script)]);
    let driver = format!("sh '{}/driver'", folder.path().display());
    report(SMALL, &[&["--driver", &driver, "--jobs", "1"], options].concat()).0
}

#[test]
fn a_driver_gives_verdicts_messages_and_content() {
    let body = r#"*/defaults.xml) printf 'valid\t\tc14n\t<lamp state="on"></lamp>\n';;
        */empty.xml) printf 'not-wf\t%s:\\nno good\n' "$file";; *) echo not-wf;;"#;
    let report = with_driver("", body, &["--id", "defaults,empty,comment"]);
    let peer = &report["processors"][1];
    assert_eq!((&peer["name"], &peer["version"]), (&json!("mock"), &json!("7.1")));
    assert_eq!(peer["verdicts"], json!({ "passed": 2, "of": 3 }));
    assert_eq!(peer["outputs"], json!({ "passed": 0, "of": 1 }));
    assert_eq!(each(&peer["failures"], "/symptom"), json!(["rejects", "content"]));
    assert_eq!(
        peer["failures"][0]["cases"],
        json!([{ "id": "empty", "message": "empty.xml: no good" }])
    );
}

#[test]
fn a_driver_that_dies_hangs_or_babbles_fails_only_that_case() {
    let body = "*/defaults.xml) echo oops >&2; exit;; */empty.xml) sleep 30;; */comment.xml) echo hello;; *) echo valid;;";
    let report = with_driver("", body, &["--peer-timeout", "2"]);
    assert_eq!(
        each(&report["cases"], "/peers/0/answer"),
        json!(["crash", "timeout", "unknown", "valid", "valid"])
    );
    assert!(report["processors"][1]["failures"].to_string().contains("oops"));
}

#[test]
fn a_peer_is_scored_on_what_it_implements() {
    let body = r#"*) printf 'valid\t%s\n' "$edition";;"#;
    let passed = |implements| each(&with_driver(implements, body, &[])["cases"], "/peers/0/passed");
    assert_eq!(passed("5"), json!([true, false, false, null, true]));
    assert_eq!(passed("4,no-validation"), json!([true, true, false, false, null]));
    assert_eq!(passed("no-dtd")[0], json!(null));
}

#[test]
fn namespaces_count_only_where_they_change_the_verdict() {
    let index = "<TESTCASES><TEST ID='a' TYPE='not-wf' URI='colon.xml'/><TEST ID='b' TYPE='invalid' URI='plain.xml'/>
        <TEST ID='c' TYPE='invalid' URI='colon.xml' NAMESPACE='no'/></TESTCASES>";
    let folder =
        common::folder(&[("index.xml", index), ("colon.xml", "<p:r/>"), ("plain.xml", "<r/>")]);
    let answers = |implements| {
        let options = ["--peer", "true {}", "--peer-implements", implements];
        each(&report(folder.path().join("index.xml"), &options).0["cases"], "/peers/0/answer")
    };
    assert_eq!(answers("no-namespaces"), json!(["skipped", "valid", "valid"]));
    assert_eq!(answers("only-namespaces"), json!(["valid", "valid", "skipped"]));
}

#[test]
fn a_peer_that_does_not_start_or_accepts_nothing_is_refused() {
    for (options, message) in [
        (["--peer", "false {}"], "rejects `<a/>`"),
        (["--peer", "sh -c 'echo no module >&2; exit 1' {}"], "it says: no module"),
        (["--driver", "sh -c 'echo no module >&2'"], "ends at once; no module"),
        (["--driver", "echo hello"], "does not start with `xmlgram-peer 1`"),
        (["--driver", "./no-such-program"], "cannot run"),
        (["--peers", "Cargo.toml"], "[[peer]]"),
    ] {
        let run = common::xmlgram(&[&["conform", SMALL][..], &options].concat());
        assert!(run.code == 2 && run.stderr.contains(message), "{run:?}");
    }
}

#[test]
fn a_file_names_peers_that_run_in_its_folder() {
    let peers = r#"[[peer]]
        command = "sh lint {}"
        version = "echo lint 3"
        messages = { "bad comment" = "not-wf" }
        content = { form = "suite", command = "sh -c 'printf %s \"<lamp state=\\\"off\\\"></lamp>\"' {}" }
        [[peer]]
        command = "sh lint {}""#;
    let lint = "if grep -q -e '<!--' \"$1\"; then echo bad comment >&2; fi";
    let folder = common::folder(&[("peers.toml", peers), ("lint", lint)]);
    let file = folder.path().join("peers.toml");
    let (report, _) =
        report(SMALL, &["--peers", file.to_str().unwrap(), "--id", "defaults,comment"]);
    assert_eq!(each(&report["processors"], "/name"), json!(["xmlgram", "sh", "sh-2"]));
    assert_eq!(each(&report["processors"], "/verdicts/passed"), json!([2, 2, 1]));
    assert_eq!(report["processors"][1]["version"], "lint 3");
    assert_eq!(report["processors"][1]["outputs"], json!({ "passed": 1, "of": 1 }));
}

#[cfg(target_os = "linux")]
#[test]
fn a_peer_sees_no_network_or_the_user_is_told() {
    let peer = "sh -c '! grep -v -e lo: -e \"|\" /proc/net/dev' {}";
    let run = common::xmlgram(&["conform", SMALL, "--peer", peer]);
    assert!(run.code == 0 || run.stderr.contains("peers can reach the network"), "{run:?}");
}

#[test]
fn the_driver_for_expat_gives_our_verdicts_and_content() {
    let Some(python) = installed("python3", "python3") else { return };
    let (report, _) =
        report(SMALL, &["--driver", &format!("{python} xmlconf/peers/python.py expat")]);
    let expat = &report["processors"][1];
    assert_eq!((&expat["name"], &expat["failures"]), (&json!("Expat"), &json!([])));
    assert_eq!((&expat["verdicts"]["of"], &expat["outputs"]["of"]), (&json!(4), &json!(2)));
}

//! `conform --peer`, with xmlgram itself as the peer.

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::{SMALL, common, each, report};

fn itself(options: &str) -> String {
    format!("'{}' check {options} {{}}", env!("CARGO_BIN_EXE_xmlgram"))
}

#[test]
fn peers_are_scored_side_by_side_and_do_not_affect_the_exit_code() {
    let (plain, with_flag) =
        (itself("--valid"), itself("--valid {4:--edition=4} {no-namespaces:--bad}"));
    let codes = "0=valid,1=not-wf,3=invalid";
    let (report, code) = report(
        SMALL,
        &[
            "--peer",
            &plain,
            "--peer-name",
            "plain",
            "--peer",
            &with_flag,
            "--peer-name",
            "flag",
            "--peer-codes",
            codes,
        ],
    );
    assert_eq!(each(&report["processors"], "/name"), json!(["xmlgram", "plain", "flag"]));
    assert_eq!(each(&report["processors"], "/verdicts/passed"), json!([5, 4, 5]));
    assert_eq!(
        report["cases"][3]["peers"][0],
        json!({ "answer": "valid", "exit": 0, "passed": false })
    );
    assert_eq!(code, 0);
}

#[test]
fn each_peer_has_its_own_codes() {
    let (validating, not_validating) = (itself("--valid"), itself(""));
    let options = [
        ["--peer", &validating, "--peer-codes", "0=valid,*=rejected"],
        ["--peer", &not_validating, "--peer-codes", "0=well-formed,1=not-wf"],
        ["--peer", &validating, "--peer-codes", "0=valid,3=not-wf"],
        ["--id", "empty,comment", "--jobs", "1"],
    ];
    let (report, _) = report(SMALL, options.as_flattened());
    assert_eq!(each(&report["cases"][0]["peers"], "/passed"), json!([true, true, false]));
    let answers = each(&report["cases"][1]["peers"], "/answer");
    assert_eq!(answers, json!(["rejected", "not-well-formed", "unknown"]));
    let text = common::xmlgram(&["conform", SMALL, "--peer", &validating]).stdout;
    assert!(text.contains("do not tell all three verdicts apart"), "{text}");
}

#[cfg(unix)]
#[test]
fn a_peer_that_hangs_or_crashes_fails_the_case() {
    let answer = |options: &[&str]| {
        report(SMALL, &[&["--id", "comment"], options].concat()).0["cases"][0]["peers"][0].clone()
    };
    let failed = |answer| json!({ "answer": answer, "exit": null, "passed": false });
    assert_eq!(answer(&["--peer", "tail -f {}", "--peer-timeout", "0.1"]), failed("timeout"));
    assert_eq!(answer(&["--peer", "sh -c 'kill -KILL $$' {}"]), failed("crash"));
}

#[cfg(unix)]
#[test]
fn what_a_hung_peer_has_started_is_stopped_with_it() {
    // The peer's child holds a named pipe open, and would write to it if it lived on.
    let folder = common::folder(&[("peer", "{ sleep 20; echo alive; } > \"$0.pipe\" & wait")]);
    let (script, pipe) = (folder.path().join("peer"), folder.path().join("peer.pipe"));
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let heard = std::thread::spawn(|| std::fs::read_to_string(pipe).unwrap());
    let peer = format!("sh '{}' {{}}", script.display());
    let (report, _) = report(SMALL, &["--id", "comment", "--peer", &peer, "--peer-timeout", "1"]);
    assert_eq!(report["cases"][0]["peers"][0]["answer"], "timeout");
    // Lets the reader go on even if the peer was stopped before it opened the pipe.
    drop(std::fs::File::options().read(true).write(true).open(folder.path().join("peer.pipe")));
    assert_eq!(heard.join().unwrap(), "");
}

#[test]
fn a_file_name_is_one_argument_whatever_is_in_it() {
    let index = "<TEST ID='a' TYPE='valid' URI='-a b;$c.xml'/>";
    let folder = common::folder(&[("index.xml", index), ("-a b;$c.xml", "<r/>")]);
    let (report, _) = report(folder.path().join("index.xml"), &["--peer", &itself("")]);
    assert_eq!(report["cases"][0]["peers"][0]["exit"], 0);
}

#[test]
fn a_wrong_peer_option_is_wrong_usage() {
    for (options, message) in [
        (&["--peer", "lint"][..], "write {}"),
        (&["--peer", "lint '{}"], "not closed"),
        (&["--peer", "lint {6:-x} {}"], "`6` is not"),
        (&["--peer", "./no-such-program {}"], "cannot run"),
        (&["--peer", "lint {}", "--peer-codes", "0=fine"], "`fine` is not"),
        (&["--peer", "lint {}", "--peer-codes", "0=valid,0=invalid"], "two meanings"),
        (&["--peer", "lint {}", "--peer-codes", "0=valid", "--peer-codes", "0=valid"], "once"),
        (&["--peer", "lint {}", "--peer-timeout", "0"], "more than 0"),
        (&["--peer-codes", "0=valid"], "--peer"),
    ] {
        let run = common::xmlgram(&[&["conform", SMALL], options].concat());
        assert!(run.code == 2 && run.stderr.contains(message), "{run:?}");
    }
}

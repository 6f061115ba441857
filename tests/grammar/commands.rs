//! `trace`, `explain`, `grammar` and `generate`, as a user runs them. docs/grammar.md shows, and
//! so tests, their usual output.

use std::fs;

use pretty_assertions::assert_eq;
use serde_json::{Value, json};
use xmlgram::{
    ebnf::Recognizer,
    spec::{Edition, Rule},
};

use crate::common::{Run, folder, xmlgram, xmlgram_in};

/// Runs a command whose arguments hold no spaces.
fn run(command: &str) -> Run {
    xmlgram(&command.split(' ').collect::<Vec<_>>())
}

fn json_of(command: &str) -> Value {
    let value: Value =
        serde_json::from_str(&run(&format!("{command} --format json")).stdout).unwrap();
    assert_eq!(value["version"], 1);
    value
}

#[test]
fn a_double_hyphen_is_explained_by_the_drafts_own_number() {
    let run = xmlgram(&[
        "trace",
        "--edition",
        "1997",
        "--production",
        "Comment",
        "--text",
        "<!-- a -- b -->",
    ]);
    assert_eq!(run.code, 1);
    for part in [
        "1:8: expected `-->`, found `-- `",
        "[16] Comment ::=",
        "followed by something other than a hyphen",
    ] {
        assert!(run.stdout.replace('\n', " ").contains(part), "{}", run.stdout);
    }
}

#[test]
fn a_failure_cites_the_rule_that_excludes_what_was_found() {
    for (text, cited) in [
        ("<a>]]></a>", "CharData"),
        ("<a/><?xml?>", "PITarget"),
        ("<a>\u{1b}</a>", "Char"),
        ("<?xml\tversion='1.1'?><a>\u{1b}</a>", "RestrictedChar"),
        ("<a\tb='<'/>", "AttValue"),
    ] {
        assert_eq!(json_of(&format!("trace --text {text}"))["failure"]["cited"]["name"], cited);
    }
}

#[test]
fn productions_go_by_their_names_and_numbers_in_the_edition() {
    for (args, specification, number) in [
        ("extSubset --edition 1997", "xml", "31"),
        ("extpe --edition 1997", "xml", "80"),
        ("Default --edition 1997", "xml", "60"),
        ("extSubset", "xml", "30"),
        ("[28A]", "xml", "28a"),
        ("STag", "xml", "40"),
        ("ns:stag", "namespaces", "12"),
        ("ns:7", "namespaces", "7"),
        ("QName", "namespaces", "7"),
    ] {
        let found = &json_of(&format!("trace --text x --production {args}"))["production"];
        assert_eq!([&found["specification"], &found["number"]], [specification, number], "{args}");
    }
}

#[test]
fn an_unknown_name_gets_advice() {
    for (command, advice) in [
        ("explain atribute", "did you mean `Attribute`"),
        ("explain element-type-mach", "did you mean `element-type-match`"),
        ("explain DefaultDecl --edition 1997", "there it is called `Default`"),
        ("generate SkipLit", "try --edition 1997"),
        ("trace --text x --production 999", "`xmlgram grammar` lists them"),
        ("grammar --edition 1997 --namespaces", "does not apply"),
    ] {
        let run = run(command);
        assert!(run.code == 2 && run.stderr.contains(advice), "{run:?}");
    }
}

#[test]
fn a_file_is_decoded_and_traced_as_what_it_says_it_is() {
    let utf16 = "\u{FEFF}<?xml version='1.1'?><é/>".encode_utf16().flat_map(u16::to_be_bytes);
    let files = [
        ("a.xml", utf16.collect()),
        ("a.DTD", b"<!ELEMENT a ANY>".to_vec()),
        ("bad.xml", b"<a>\xFF</a>".to_vec()),
    ];
    let folder = folder(&files);
    let trace = |args: &[&str], input: &[u8]| {
        xmlgram_in(folder.path(), &[&["trace"], args].concat(), input)
    };
    for (args, input, verdict) in [
        (&["a.xml"][..], &b""[..], "matches [1] document (XML 1.1)"),
        (&["a.DTD"], b"", "matches [30] extSubset"),
        (&["a.DTD", "--edition", "1997"], b"", "matches [80] ExtPE"),
        (
            &["-", "--as", "extParsedEnt"],
            b"<?xml encoding='latin1'?>\xE9",
            "matches [78] extParsedEnt",
        ),
        (&["-", "--production", "Name"], b"a", "matches [5] Name"),
        (&["-"], b"<a></b>", "matches [1] document (XML 1.0 Fifth Edition)"),
    ] {
        let run = trace(args, input);
        assert!(run.code == 0 && run.stdout.contains(verdict), "{run:?}");
    }
    for (args, code, said) in [
        (&["bad.xml"][..], 1, "illegal-bytes"),
        (&["none.xml"], 4, "unreadable"),
        (&["a.xml", "--max-size", "9"], 4, "size-limit"),
    ] {
        let run = trace(args, b"");
        assert!(run.code == code && run.stderr.contains(said), "{run:?}");
    }
}

#[test]
fn broken_constraints_and_limits_do_not_hide_illegal_bytes_from_a_trace() {
    let doubling: String =
        (1..40).map(|n| format!("<!ENTITY e{n} '&e{0};&e{0};'>", n - 1)).collect();
    let many_errors = format!("<r>{}", "<a></b>".repeat(300));
    let past_a_limit = format!("<!DOCTYPE r [<!ENTITY e0 'x'>{doubling}]><r>&e39;");
    for start in [many_errors, past_a_limit] {
        let trace = |end: &[u8]| {
            let input = [start.as_bytes(), end].concat();
            xmlgram_in(".".as_ref(), &["trace", "-", "--depth", "0"], &input)
        };
        assert_eq!(trace(b"</r>").code, 0);
        let run = trace(b"\xE9</r>");
        assert!(run.code == 1 && run.stderr.contains("illegal-bytes"), "{run:?}");
    }
}

#[test]
fn depth_and_backtracking_choose_the_steps() {
    let steps = |options: &str| {
        let trace = json_of(&format!("trace --production Reference --text &#9;{options}"));
        let step = |step: &Value| json!([step["name"], step["outcome"]]);
        Value::from_iter(trace["steps"].as_array().unwrap().iter().map(step))
    };
    assert_eq!(steps(""), json!([["Reference", "matched"], ["CharRef", "matched"]]));
    assert_eq!(steps(" --depth 0"), json!([["Reference", "matched"]]));
    assert_eq!(steps(" --backtracking --depth 1")[1], json!(["EntityRef", "failed"]));
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let text = "<a>\u{9b}\u{7f}\u{202e}\r<b\u{1b}[31m";
    for command in [
        format!("trace --text {text}"),
        format!("explain {text}"),
        "generate Char --edition 1.1 --count 300".into(),
    ] {
        for run in ["text", "json"].map(|format| run(&format!("{command} --format {format}"))) {
            let is_raw = |c: char| c != '\n' && c.is_control() || c == '\u{202e}';
            assert!(!run.stdout.contains(is_raw) && !run.stderr.contains(is_raw), "{run:?}");
        }
    }
}

#[test]
fn deep_nesting_takes_no_stack_and_linear_output() {
    const DEPTH: usize = 10_000;
    let here = folder::<&str>(&[]);
    for (production, text, code) in [
        ("element", "<a>".repeat(DEPTH), 1),
        ("cp", "(".repeat(DEPTH) + "a" + &")".repeat(DEPTH), 0),
        ("extSubset", "<![INCLUDE[".repeat(DEPTH) + &"]]>".repeat(DEPTH), 0),
    ] {
        let run =
            xmlgram_in(here.path(), &["trace", "-", "--production", production], text.as_bytes());
        assert_eq!(run.code, code, "{production}: {}", run.stderr);
        assert!(run.stdout.len() < DEPTH * 1_000, "{production}");
    }
}

#[test]
fn explain_takes_names_titles_and_codes() {
    for (what, key, name) in [
        ("Enumeration", "production", "Enumeration"),
        ("enumeration", "code", "enumeration"),
        ("WFC: Entity Declared", "code", "entity-declared"),
        ("VC: Entity Declared", "code", "entity-declared-vc"),
        ("unique att spec", "code", "unique-att-spec"),
        ("skiplit", "production", "SkipLit"),
    ] {
        assert_eq!(json_of(&format!("explain {what}"))[key]["name"], name);
    }
    let attribute = &json_of("explain 41")["production"];
    assert_eq!(attribute["link"], "https://www.w3.org/TR/2008/REC-xml-20081126/#sec-starttags");
    assert_eq!(attribute["function"]["name"], "xmlgram::productions::attribute");
    assert_eq!(
        json_of("explain")["codes"].as_array().unwrap().len(),
        xmlgram::spec::Code::ALL.len()
    );
}

#[test]
fn explain_takes_sections_and_requirements() {
    for (what, specification, number) in [
        ("3.3.3", "xml", "3.3.3"),
        ("§2.11", "xml", "2.11"),
        ("section 3", "xml", "3"),
        ("appendix D", "xml", "D"),
        ("end-of-line handling", "xml", "2.11"),
        ("ns:6.3", "namespaces", "6.3"),
        ("2.13", "xml", "2.13"),
    ] {
        let section = &json_of(&format!("explain {what}"))["section"];
        assert_eq!([&section["specification"], &section["number"]], [specification, number]);
    }
    assert_eq!(json_of("explain 3")["production"]["name"], "S");
    for section in ["2.11", "3.3.3", "4.4.5", "4.4.8", "4.5", "5.1"] {
        let first = &json_of(&format!("explain {section}"))["section"]["requirements"][0];
        assert!(first["functions"][0]["name"].is_string() && first["tests"][0]["file"].is_string());
    }
    let tags = &json_of("explain 3.1")["section"];
    assert_eq!(tags["productions"][0]["name"], "STag");
    assert!(tags["codes"].as_array().unwrap().iter().any(|it| it["name"] == "unique-att-spec"));
    // The draft has no "Included in Literal", so the sections after it have other numbers.
    assert_eq!(json_of("explain 4.4.7 --edition 1997")["section"]["title"], "Included as PE");
    assert_eq!(json_of("explain normalize-line-ends")["requirement"]["section"], "2.11");
    assert_eq!(run("explain 3.9.9").code, 2);
}

#[test]
fn the_requirements_are_listed_for_each_edition() {
    let ids = |options: &str| -> Vec<String> {
        let listed = json_of(&format!("grammar --requirements{options}"));
        let listed = listed["requirements"].as_array().unwrap().iter();
        listed.map(|it| it["id"].as_str().unwrap().to_owned()).collect()
    };
    for (options, present, absent) in [
        ("", "expand-within-literals", "language-codes"),
        (" --edition 1997", "language-codes", "expand-within-literals"),
        (" --edition 1.1", "be-fully-normalized", "version-is-1-0"),
        (" --namespaces", "nsc-no-prefix-undeclaring", "normalize-line-ends"),
    ] {
        let ids = ids(options);
        assert!(
            ids.iter().any(|id| id == present) && ids.iter().all(|id| id != absent),
            "{options}"
        );
    }
    assert!(run("grammar --requirements").stdout.contains("normalize-line-ends (MUST, provided)"));
    assert_eq!(run("grammar --requirements --diff 4").code, 2);
}

#[test]
fn links_into_namespaces_have_their_anchors() {
    let link = |what, key: &str| json_of(what)[key]["link"].as_str().unwrap().to_owned();
    assert!(link("explain QName", "production").ends_with("/REC-xml-names-20091208/#ns-qualnames"));
    assert!(link("explain attributes-unique", "code").ends_with("#uniqAttrs"));
}

#[test]
fn a_trace_says_why_a_value_cannot_hold_a_less_than_sign() {
    let run = run("trace --production AttValue --text \"a<b\"");
    assert!(run.code == 1 && run.stdout.contains("may not hold `<`"), "{run:?}");
    assert!(json_of("trace --production AttValue --text <")["failure"]["reason"].is_null());
}

#[test]
fn every_man_page_names_the_whole_program_in_its_header() {
    let version = env!("CARGO_PKG_VERSION");
    let header = format!(".TH xmlgram-check 1 \\& \"xmlgram {version}\" \"xmlgram Manual\"");
    let folder = folder::<&str>(&[]);
    xmlgram_in(folder.path(), &["man", "-o", "."], b"");
    for page in [
        run("man check").stdout,
        fs::read_to_string(folder.path().join("xmlgram-check.1")).unwrap(),
    ] {
        assert_eq!(page.lines().find(|line| line.starts_with(".TH")), Some(&*header));
    }
}

#[test]
fn the_printed_grammar_loses_nothing_by_its_line_breaks() {
    let printed = run("grammar --edition 1997").stdout.replace("\n    | ", " | ");
    for production in Edition::Draft1997.productions() {
        assert!(printed.lines().any(|line| line == production.to_string()), "{production}");
    }
    let diff = json_of("grammar --edition 4 --diff 5");
    assert_eq!(
        [&diff["added"][0]["name"], &diff["removed"]],
        [&json!("NameStartChar"), &json!([])]
    );
}

#[test]
fn generated_strings_are_the_same_in_every_format() {
    let command = "generate STag --count 50 --seed 3";
    let strings: Vec<String> = serde_json::from_value(json_of(command)["strings"].take()).unwrap();
    assert!(strings.iter().any(|it| it.contains('\n')));
    assert!(
        strings.iter().all(|it| Recognizer::new(Edition::Fifth, Rule::STag).unwrap().matches(it))
    );
    assert_eq!(
        Vec::from_iter(run(&format!("{command} --format nul")).stdout.split_terminator('\0')),
        strings
    );
    assert_eq!(run(command).stdout.lines().count(), 50);
}

#[test]
fn a_generated_suite_has_every_label_and_conform_reads_it() {
    for args in [
        "content",
        "extSubset --edition 1997",
        "ns:STag --edition 1.1",
        "TextDecl --near-miss --edition 4",
    ] {
        let here = folder::<&str>(&[]);
        let command = format!("generate {args} --count 60 --out suite");
        let made = xmlgram_in(here.path(), &command.split(' ').collect::<Vec<_>>(), b"");
        assert_eq!(made.code, 0, "{made:?}");
        let index = fs::read_to_string(here.path().join("suite/index.xml")).unwrap();
        assert_eq!(index.matches("<TEST ").count(), 60);
        if args == "content" {
            assert!(
                ["valid", "invalid", "not-wf"]
                    .iter()
                    .all(|it| index.contains(&format!("TYPE=\"{it}\"")))
            );
        }
        let scored = xmlgram_in(here.path(), &["conform", "suite/index.xml"], b"");
        let count = 60 - index.matches("TYPE=\"error\"").count();
        let all_right = format!("all verdicts  {count}/{count}");
        assert!(scored.code == 0 && scored.stdout.contains(&all_right), "{scored:?}");
    }
}

#[test]
fn a_suite_for_a_production_has_no_duplicates_and_scores_nothing_contested() {
    let here = folder::<&str>(&[]);
    let generate = |name| xmlgram_in(here.path(), &["generate", name, "--out", "."], b"");
    assert!(generate("CDStart").stdout.contains("1 valid, 0 invalid, 0 not-wf"));
    let undeclared = generate("PEReference");
    assert!(undeclared.stdout.contains("0 invalid, 0 not-wf, 10 error"), "{undeclared:?}");
    assert!(undeclared.stderr.contains("is replaced"));
}

#[test]
fn generate_keeps_an_index_that_it_did_not_write() {
    let here = folder(&[("index.xml", "<mine/>")]);
    assert_eq!(xmlgram_in(here.path(), &["generate", "Name", "--out", "."], b"").code, 2);
    assert_eq!(fs::read_to_string(here.path().join("index.xml")).unwrap(), "<mine/>");
}

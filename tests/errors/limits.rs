//! Each limit stops a document and can be raised; large honest documents pass.

use pretty_assertions::assert_eq;
use xmlgram::{Processor, Verdict};

use crate::{
    common::{codes, validating},
    run,
};

#[path = "../../benches/peers/costly.rs"]
mod costly;

use costly::{COSTLY, each};

fn document(declarations: &str, root: &str) -> String {
    format!("<!DOCTYPE r [{declarations}]>{root}")
}

/// Entities `e0` to `e{levels}`, each of which has the one before `times` over.
fn nested(levels: usize, times: usize) -> String {
    let level = |n| format!("<!ENTITY e{} '{}'>", n + 1, format!("&e{n};").repeat(times));
    format!("<!ENTITY e0 'text'>{}", each(levels, level))
}

#[test]
fn each_limit_gives_exit_4_and_names_its_option() {
    let groups = format!("<!ELEMENT r {}r{}>", "(".repeat(9), ")".repeat(9));
    let defaults = format!("<!ATTLIST r a CDATA '{}'>", "x".repeat(500));
    let limits = [
        ("--max-amplification 1 --max-expansion", 100, document(&nested(3, 5), "<r>&e3;</r>")),
        (
            "--max-expansion 0 --max-amplification",
            2,
            document(&defaults, &format!("<r>{}</r>", "<r/>".repeat(20))),
        ),
        ("--max-entity-depth", 5, document(&nested(9, 1), "<r>&e9;</r>")),
        ("--max-group-depth", 5, document(&groups, "<r/>")),
        ("--max-depth", 5, "<r>".repeat(9) + &"</r>".repeat(9)),
        ("--max-size", 100, format!("<r a='{}'/>", "x".repeat(5_000))),
    ];
    for (options, limit, text) in limits {
        let files = [("a.xml", text)];
        let stopped = run(&files, &format!("check a.xml {options} {limit}"));
        assert_eq!(stopped.code, 4, "{options}");
        assert!(stopped.stderr.contains(options.rsplit(' ').next().unwrap()), "{}", stopped.stderr);
        assert_eq!(
            run(&files, &format!("check a.xml {options} {}", limit * 100)).code,
            0,
            "{options}"
        );
    }
}

#[test]
fn a_runaway_is_refused_at_its_outermost_reference() {
    let general = nested(12, 10);
    let parameter =
        general.replace("ENTITY ", "ENTITY % ").replace('&', "&#37;").replace("text", "");
    let padding = format!("<!--{}-->", " ".repeat(1 << 20));
    for text in [
        document(&general, &format!("{padding}<r>\n&e12;</r>")),
        document(&general.replace("text", ""), "<r>\n&e12;</r>"),
        document(&general, "<r a='\n&e12;'/>"),
        document(&format!("{general}<!ATTLIST r a CDATA '\n&e12;'>"), "<r/>"),
        document(&format!("{parameter}\n%e12;"), "<r/>"),
    ] {
        let report = Processor::new().check(&text);
        assert_eq!(codes(&report), ["expansion-limit"]);
        assert_eq!(report.diagnostics()[0].location().line(), 2);
    }
}

#[test]
fn references_that_are_each_affordable_are_refused_before_they_are_included() {
    // The first few are included; the recursion after twenty would be a fatal error.
    let many = |mark: char| {
        let some = format!("{mark}e;").repeat(20);
        format!("{some}{mark}loop;{}", some.repeat(50))
    };
    let text = "x".repeat(200_000);
    let general = format!("<!ENTITY loop '&loop;'><!ENTITY e '{text}'>");
    let external = "<!ENTITY loop '&loop;'><!ENTITY e SYSTEM 'e.ent'>";
    let parameter = format!("<!ENTITY % loop '&#37;loop;'><!ENTITY % e '<!--{text}-->'>");
    let content = format!("<r>{}</r>", many('&'));
    for xml in [
        document(&general, &content),
        document(external, &content),
        document(&general, &content.replace("&e;", "<r a='&e;'/><!--&loop;-->")),
        document(&general, &format!("<r a='{}'/>", many('&'))),
        document(&(parameter + &many('%')), "<r/>"),
    ] {
        let files = [("a.xml", &xml), ("e.ent", &text)];
        for command in ["check", "canon"] {
            let ran = run(&files, &format!("{command} --external a.xml"));
            assert_eq!(ran.code, 4, "{}", ran.stderr);
            assert!(ran.stderr.contains("expansion-limit"), "{}", ran.stderr);
        }
    }
}

#[test]
fn references_ahead_count_only_if_they_will_be_included() {
    let (few, many) = ("&e;".repeat(20), "&e;".repeat(500));
    let declarations = format!("<!ENTITY e '{}'><!ENTITY f SYSTEM 'f.ent'>", "x".repeat(100_000));
    for rest in [
        format!("<!--{many}--><![CDATA[{many}]]><?pi {many}?>"),
        format!("&f;{}", "&e;".repeat(200)),
    ] {
        let xml = document(&declarations, &format!("<r>{few}{rest}</r>"));
        let ran = run(&[("a.xml", xml), ("f.ent", "y".repeat(200_000))], "check --external a.xml");
        assert_eq!(ran.code, 0, "{}", ran.stderr);
    }
}

#[test]
fn a_runaway_that_is_never_included_is_harmless() {
    let declarations = nested(12, 10) + "<!ENTITY shown '<![CDATA[&e12;]]>'>";
    assert!(Processor::new().check(document(&declarations, "<r>&shown;</r>")).verdict().is_ok());
}

#[test]
fn any_document_may_expand_to_8_mib_and_a_larger_one_a_hundredfold() {
    let verdict = |size: usize, times| {
        let entity = format!("<!ENTITY e '{}'>", "x".repeat(size));
        Processor::new()
            .check(document(&entity, &format!("<r>{}</r>", "&e;".repeat(times))))
            .verdict()
    };
    assert_eq!([verdict(8 << 10, 1_024), verdict(200_000, 100)], [Verdict::WellFormed; 2]);
    assert_eq!([verdict(8 << 10, 1_025), verdict(200_000, 101)], [Verdict::Unchecked; 2]);
}

#[test]
fn large_documents_of_every_shape_are_valid() {
    const N: usize = 20_000;
    let empty = each(500, |n| format!("<!ELEMENT e{n} EMPTY>"));
    let children = format!("<r>{}</r>", each(N, |n| format!("<e{}/>", n % 500)));
    let ids = "<!ELEMENT r (r*)><!ATTLIST r id ID #IMPLIED to IDREF #IMPLIED>";
    for text in [
        document("<!ELEMENT r (r?)>", &("<r>".repeat(100_000) + &"</r>".repeat(100_000))),
        document(
            &format!(
                "<!ELEMENT r EMPTY><!ATTLIST r{}>",
                each(N, |n| format!(" a{n} CDATA #REQUIRED"))
            ),
            &format!("<r{}/>", each(N, |n| format!(" a{n}=''"))),
        ),
        document("<!ELEMENT r ANY><!ENTITY e 'text'>", &format!("<r>{}</r>", "&e;".repeat(N))),
        document(
            ids,
            &format!("<r>{}</r>", each(N, |n| format!("<r id='i{n}' to='i{}'/>", N - 1 - n))),
        ),
        document(
            &format!("<!ELEMENT r (r{})*>{empty}", each(500, |n| format!("|e{n}"))),
            &children,
        ),
        document(
            &format!("<!ELEMENT r (r{})*>{empty}", each(500, |n| format!("|e{n}+"))),
            &children,
        ),
        document("<!ELEMENT r ANY>", &format!("<r>{}</r>", "some text\n".repeat(200_000))),
    ] {
        assert_eq!(validating().check(&text).verdict(), Verdict::Valid, "{}", &text[..60]);
    }
}

#[test]
fn a_model_whose_dfa_would_be_exponential_is_matched_exactly() {
    let model = format!(
        "<!ELEMENT r ((a|b)*, a{})><!ELEMENT a EMPTY><!ELEMENT b EMPTY>",
        ", (a|b)".repeat(40)
    );
    let verdict = |last: usize| {
        let root = format!("<r>{}<a/>{}</r>", "<a/><b/><b/>".repeat(300), "<b/>".repeat(last));
        validating().check(document(&model, &root)).verdict()
    };
    assert_eq!([39, 40, 41].map(verdict), [Verdict::Invalid, Verdict::Valid, Verdict::Invalid]);
}

#[test]
fn many_errors_on_one_line_are_all_counted() {
    let report = Processor::new().check(format!("<r>{}</r>", "a & ".repeat(5_000)));
    assert_eq!((report.diagnostics().len(), report.omitted()), (100, 4_900));
}

#[test]
fn a_limit_inside_a_parameter_entity_ends_the_subset() {
    let declarations = "<!ENTITY % a ''><!ENTITY % b '&#37;a;'>%b;%b;<!ELEMENT r ANY>";
    let ran = run(&[("a.xml", document(declarations, "<r/>"))], "check a.xml --max-entity-depth 1");
    assert_eq!(ran.code, 4, "{}", ran.stderr);
}

#[test]
fn a_tokenized_default_is_judged_once_for_each_definition() {
    let declarations = "<!ELEMENT r (r|s)*><!ELEMENT s EMPTY><!ATTLIST r to IDREF 'x'>\
                        <!ATTLIST s to IDREF 'x' file ENTITY 'y'>";
    let report = validating().check(document(declarations, "<r><r/><s/><s/><r to='x'/></r>"));
    assert_eq!(codes(&report), ["entity-name", "idref", "idref", "idref"]);
}

#[test]
fn each_costly_input_gets_its_verdict() {
    for (what, count, args, [_, code], text) in COSTLY {
        let ran = run(&[(args.rsplit(' ').next().unwrap(), text(count / 500))], args);
        assert_eq!(ran.code, code, "{what}: {}", ran.stderr);
    }
}

#[test]
fn parameter_entities_may_add_only_ten_times_the_input() {
    let code = |times| {
        let dtd =
            format!("<!ENTITY % p '{}'>{}", "x".repeat(10_000), "<!ENTITY e '%p;'>".repeat(times));
        run(&[("a.dtd", dtd)], "check a.dtd --max-expansion 0").code
    };
    assert_eq!([10, 11].map(code), [0, 4]);
}

#[test]
fn a_model_with_too_many_places_for_a_child_is_not_validated_against() {
    let model = format!("<!ELEMENT r ((r|s)*, r{})?><!ELEMENT s EMPTY>", ", (r|s)".repeat(200));
    let files = [("a.xml", document(&model, "<r/>"))];
    let ran = ["--valid", "--valid --max-group-depth 9000", "--external"]
        .map(|options| run(&files, &format!("check a.xml {options}")));
    assert_eq!(ran.each_ref().map(|it| it.code), [4, 0, 0]);
    assert!(ran[0].stderr.contains("--max-group-depth"), "{}", ran[0].stderr);
}

#[test]
fn a_long_deterministic_model_is_matched_and_a_long_ambiguous_one_is_named() {
    let check = |model: String, children| {
        let declarations = format!("<!ELEMENT r ({model})><!ELEMENT s EMPTY>");
        codes(
            &validating()
                .check(document(&declarations, &format!("<r>{}</r>", "<s/>".repeat(children)))),
        )
    };
    let exactly = "s,".repeat(59_999) + "s";
    assert_eq!(check(exactly.clone(), 60_000), [""; 0]);
    assert_eq!(check(exactly, 59_999), ["element-valid"]);
    assert_eq!(
        check(each(3_000, |n| format!("e{n}?,")) + "s?,s", 1),
        ["deterministic-content-model"]
    );
}

#[test]
fn a_place_is_found_through_any_number_of_entity_values() {
    for levels in [3, 5_000] {
        let chain = each(levels, |n| format!("<!ENTITY % e{} '%e{n};'>", n + 1));
        let dtd = format!("\n<!ENTITY % e0 '<!ELEMENT r wrong>'>\n{chain}%e{levels};");
        let ran = run(&[("a.dtd", dtd)], "check a.dtd --format short");
        let place = if levels == 3 { "a.dtd:2:28:" } else { "a.dtd:" };
        assert_eq!((ran.code, (ran.stdout + &ran.stderr).contains(place)), (1, true));
    }
}

#[test]
fn dangling_references_are_all_counted_however_many_wait() {
    let declarations = "<!ELEMENT r EMPTY><!ATTLIST r to IDREFS #IMPLIED>";
    let names = each(15_000, |n| format!("i{n} i{n} "));
    let report = validating().check(document(declarations, &format!("<r to='{names}'/>")));
    assert_eq!(report.diagnostics().len(), 100);
    // The second reference to each name that is shown has the same place, and is left out.
    assert_eq!(report.omitted(), 30_000 - 100 - 99);
}

#[test]
fn a_reference_to_a_parameter_entity_counts_as_twenty() {
    let mut limits = xmlgram::Limits::default();
    (limits.amplification, limits.expansion) = (1, 1_000);
    let verdict = |count: usize| {
        let text = format!("<!DOCTYPE r [<!ENTITY % p ''>{}]><r/>", "%p;".repeat(count));
        xmlgram::Processor::new().limits(limits).check(text.as_str()).verdict()
    };
    assert_eq!((verdict(50), verdict(51)), (Verdict::WellFormed, Verdict::Unchecked));
}

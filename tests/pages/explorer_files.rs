//! What `explore` writes, and when it will not.

use pretty_assertions::assert_eq;

use crate::{Explored, common, links};

/// The index of each content model that has no diagram in the page's data.
fn undrawn_models(explored: &Explored) -> Vec<usize> {
    let html = explored.html();
    let json = html.split_once("application/json\">").unwrap().1.split_once("</script>").unwrap().0;
    let data: serde_json::Value = serde_json::from_str(json).unwrap();
    let models = data["view"]["models"].as_array().unwrap();
    (0..models.len()).filter(|&index| models[index]["diagram"].is_null()).collect()
}

#[test]
fn the_page_is_written_whatever_the_verdict_and_the_exit_code_tells_that() {
    for (document, options, code, verdict) in [
        ("<a/>", &[][..], 0, "well-formed"),
        ("<!DOCTYPE a [<!ELEMENT a EMPTY>]><a/>", &["--valid"], 0, "valid"),
        ("<!DOCTYPE a [<!ELEMENT a (b)>]><a/>", &["--valid"], 3, "invalid"),
        ("<a></b>", &[], 1, "not well-formed"),
        ("", &[], 1, "not well-formed"),
        ("<!DOCTYPE a SYSTEM 'absent.dtd'><a/>", &["--valid"], 4, "unchecked"),
        ("<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>", &["--edition", "1997"], 0, "well-formed"),
        ("<!ENTITY % m 'ANY'><!ELEMENT a %m;>", &["--as", "extSubset"], 0, "well-formed"),
        ("text <b/>", &["--as", "extParsedEnt"], 0, "well-formed"),
    ] {
        let explored = Explored::text(document, options);
        assert_eq!(explored.run.code, code, "{document}: {:?}", explored.run);
        assert!(explored.html().contains(&format!("\">{verdict}</span>")), "{document}");
        assert!(links::assert_sound(&explored.page) > 100);
    }
}

#[test]
fn standard_input_is_explored() {
    let folder = common::folder::<&str>(&[]);
    let run = common::xmlgram_in(folder.path(), &["explore", "-", "-o", "page.html"], b"<piped/>");
    assert_eq!(run.code, 0);
    assert!(std::fs::read_to_string(folder.path().join("page.html")).unwrap().contains("piped/>"));
}

#[test]
fn what_is_too_large_is_refused_with_advice() {
    let long = format!("<a>{}</a>", "x".repeat(5 << 20));
    let entity = format!("<!DOCTYPE a [<!ENTITY e '{}'>]>", "x".repeat(200_000));
    // The first is within the processor's own limit on expansion, and the second is not.
    let [grows, explodes] =
        [60, 6000].map(|times| format!("{entity}<a>{}</a>", "&e;".repeat(times)));
    for document in [long, grows, explodes] {
        let Explored { run, page, _folder } = Explored::text(&document, &[]);
        assert_eq!(run.code, 4);
        assert!(
            run.stderr.contains("too large to explore") && run.stderr.contains("xmlgram check")
        );
        assert!(!page.exists());
    }
}

#[test]
fn a_content_model_of_any_depth_costs_no_stack() {
    let model = format!("{}a?{}", "(".repeat(20_000), ")".repeat(20_000));
    let document = format!("<!DOCTYPE a [<!ELEMENT a {model}>]><a/>");
    let explored = Explored::text(&document, &["--valid", "--max-group-depth", "20000"]);
    assert_eq!(explored.run.code, 0);
    assert_eq!(undrawn_models(&explored), [0]);
}

#[test]
fn only_so_many_boxes_of_content_models_are_drawn() {
    let declare = |(index, names): (usize, usize)| {
        format!("<!ELEMENT e{index} ({})>", vec!["b"; names].join(","))
    };
    // The first is too large by itself, and the last finds the page full.
    let dtd: String = [2_001].into_iter().chain([2_000; 26]).enumerate().map(declare).collect();
    let content: String = (0..27).map(|index| format!("<e{index}/>")).collect();
    let explored = Explored::text(&format!("<!DOCTYPE a [{dtd}]><a>{content}</a>"), &[]);
    assert_eq!(undrawn_models(&explored), [0, 26]);
}

#[test]
fn files_that_will_not_do_are_named() {
    let folder = common::folder(&[("doc.xml", "<a/>")]);
    for (file, page, code, complaint) in [
        ("absent.xml", "page.html", 4, "cannot read absent.xml"),
        ("doc.xml", "absent/page.html", 4, "cannot write absent/page.html"),
        ("doc.xml", "./doc.xml", 2, "overwrite the document"),
    ] {
        let run = common::xmlgram_in(folder.path(), &["explore", file, "-o", page], b"");
        assert_eq!(run.code, code);
        assert!(run.stderr.contains(complaint), "{run:?}");
    }
}

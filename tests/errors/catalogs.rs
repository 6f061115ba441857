//! OASIS XML Catalogs 1.1. Section numbers are that standard's.

use std::{path::Path, process::Command};

use pretty_assertions::assert_eq;
use xmlgram::{LocalFiles, Request, Resolver, catalog::Catalogs};

use crate::{
    common::{folder, require},
    run,
};

const PUBLIC: &str = "-//Example//DTD A//EN";
const SYSTEM: &str = "http://dtd.example/v1/a.dtd";

const TO_A: &str = "<system systemId='http://dtd.example/v1/a.dtd' uri='a'/>";
const TO_B: &str = "<system systemId='http://dtd.example/v1/a.dtd' uri='b'/>";
const PUBLIC_TO_A: &str = "<public publicId='-//Example//DTD A//EN' uri='a'/>";
const PUBLIC_TO_B: &str = "<public publicId='-//Example//DTD A//EN' uri='b'/>";

fn catalog(entries: &str) -> String {
    format!("<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entries}</catalog>")
}

/// What catalog `0` maps the identifiers to, where the others are called `1`, `2` and so on.
fn look_up(catalogs: &[&str], public: Option<&str>, system: &str) -> Option<String> {
    let names = ["0", "1", "2"].into_iter();
    let mut files: Vec<_> = names.zip(catalogs.iter().map(|entries| catalog(entries))).collect();
    files.extend(["a", "b", "sub/a", "sub/a.dtd", "sub/in/a"].map(|name| (name, String::new())));
    let folder = folder(&files);
    let resolver = Catalogs::new(LocalFiles::new()).with(folder.path().join("0"));
    let found =
        resolver.locate(Request::new(public, system, Path::new("elsewhere/doc.xml"))).ok()?;
    Some(found.strip_prefix(folder.path()).unwrap().to_string_lossy().into_owned())
}

#[track_caller]
fn assert_maps(catalogs: &[&str], expected: Option<&str>) {
    assert_eq!(look_up(catalogs, Some(PUBLIC), SYSTEM).as_deref(), expected);
}

#[test]
fn kinds_of_entry_are_tried_in_the_order_of_section_7_1_2() {
    let weakest_first = [
        ("<nextCatalog catalog='2'/>", "b"),
        ("<delegatePublic publicIdStartString='-//Example' catalog='1'/>", "a"),
        (PUBLIC_TO_B, "b"),
        ("<delegateSystem systemIdStartString='http://dtd.example/' catalog='1'/>", "a"),
        ("<systemSuffix systemIdSuffix='/a.dtd' uri='b'/>", "b"),
        (
            "<rewriteSystem systemIdStartString='http://dtd.example/v1' rewritePrefix='sub'/>",
            "sub/a.dtd",
        ),
        (TO_A, "a"),
    ];
    let mut entries = String::new();
    for (entry, expected) in weakest_first {
        entries += entry;
        assert_maps(&[&entries, &[TO_A, PUBLIC_TO_A].concat(), TO_B], Some(expected));
    }
}

#[test]
fn the_first_whole_match_and_the_longest_partial_match_win() {
    assert_maps(&[&[TO_A, TO_B].concat()], Some("a"));
    let rewrites = "<rewriteSystem systemIdStartString='http://dtd.example/' rewritePrefix='no/'/>
        <rewriteSystem systemIdStartString='http://dtd.example/v1/' rewritePrefix='sub/'/>";
    assert_maps(&[rewrites], Some("sub/a.dtd"));
    let suffixes = "<systemSuffix systemIdSuffix='.dtd' uri='a'/><systemSuffix systemIdSuffix='a.dtd' uri='b'/>";
    assert_maps(&[suffixes], Some("b"));
    let delegates = "<delegateSystem systemIdStartString='http:' catalog='1'/>
        <delegateSystem systemIdStartString='http://dtd' catalog='2'/>";
    assert_maps(&[delegates, TO_A, TO_B], Some("b"));
    assert_maps(&[delegates, TO_A, ""], Some("a"));
}

#[test]
fn delegation_drops_the_other_identifier_and_never_returns() {
    let by_system =
        "<delegateSystem systemIdStartString='http:' catalog='1'/><nextCatalog catalog='2'/>";
    assert_maps(&[by_system, PUBLIC_TO_A, TO_B], None);
    let by_public = "<delegatePublic publicIdStartString='-//' catalog='1'/>";
    assert_maps(
        &[by_public, &format!("{TO_A}<group prefer='system'>{PUBLIC_TO_B}</group>")],
        Some("b"),
    );
}

#[test]
fn prefer_system_sets_public_entries_aside_within_its_group() {
    let group = format!("<group prefer='system'>{PUBLIC_TO_A}</group>");
    assert_maps(&[&group], None);
    assert_maps(&[&(group + PUBLIC_TO_B)], Some("b"));
}

#[test]
fn xml_base_nests() {
    assert_maps(&[&format!("<group xml:base='sub/'>{TO_A}</group>")], Some("sub/a"));
    assert_maps(&[&format!("<group xml:base='sub/file'>{TO_A}</group>")], Some("sub/a"));
    assert_maps(&[&format!("<group xml:base='sub/'/>{TO_A}")], Some("a"));
    assert_maps(&[&format!("<group xml:base='http://far.example/'>{TO_A}</group>")], None);
    let own = TO_A.replace("uri=", "xml:base='in/' uri=");
    assert_maps(&[&format!("<group xml:base='sub/'>{own}</group>")], Some("sub/in/a"));
}

#[test]
fn identifiers_are_normalized_and_urns_unwrapped() {
    assert_maps(&["<public publicId=' -//Example//DTD\n  A//EN ' uri='a'/>"], Some("a"));
    let escaped = "<system systemId='http://dtd.example/caf%C3%A9%20a' uri='a'/>";
    assert_eq!(look_up(&[escaped], None, "http://dtd.example/café a").as_deref(), Some("a"));
    let urn = "urn:publicid:-:Example:DTD+A:EN";
    assert_eq!(look_up(&[PUBLIC_TO_A], None, urn).as_deref(), Some("a"));
    assert_eq!(look_up(&[PUBLIC_TO_A], Some(urn), SYSTEM).as_deref(), Some("a"));
    assert_eq!(look_up(&[PUBLIC_TO_A], Some("-//Other//EN"), urn), None);
}

#[test]
fn foreign_elements_are_ignored_with_all_that_is_in_them() {
    assert_maps(&[&format!("<x:old xmlns:x='urn:x'>{TO_A}</x:old>{TO_B}")], Some("b"));
}

#[test]
fn missing_and_broken_catalogs_are_passed_over_and_cycles_end() {
    let next =
        "<nextCatalog catalog='absent'/><nextCatalog catalog='1'/><nextCatalog catalog='2'/>";
    assert_maps(&[next, &format!("{TO_A}<unclosed>"), TO_B], Some("b"));
    assert_maps(&[next, "<nextCatalog catalog='sub/../0'/>", TO_B], Some("b"));
    assert_maps(&["<delegateSystem systemIdStartString='http:' catalog='0'/>"], None);
}

#[test]
fn the_option_comes_before_the_environment() {
    let files = [
        ("doc.xml", format!("<!DOCTYPE a SYSTEM '{SYSTEM}'><a>&e;</a>")),
        ("a.cat", catalog(TO_A)),
        ("b.cat", catalog(TO_B)),
        ("a", "<!ENTITY e 'A'>".to_owned()),
        ("b", "<!ENTITY e 'B'>".to_owned()),
    ];
    let folder = folder(&files);
    for (options, expected) in [(&[][..], "<a>B</a>"), (&["--catalog", "a.cat"], "<a>A</a>")] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_xmlgram"));
        command.args(["canon", "--external", "doc.xml"]).args(options).current_dir(&folder);
        let output = command.env("XML_CATALOG_FILES", "absent.cat file:b.cat").output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout), expected);
    }
}

#[test]
fn a_dtd_that_is_not_found_gives_one_error_that_says_what_was_tried() {
    let document = format!("<!DOCTYPE a PUBLIC '{PUBLIC}' '{SYSTEM}'><a><b>&e;</b></a>");
    let files = [("doc.xml", document), ("stale.cat", catalog(TO_A))];
    for (catalog, tried) in [("absent.cat", PUBLIC), ("stale.cat", "`stale.cat` maps it to `a`")] {
        let ran = run(&files, &format!("check --valid --format short --catalog {catalog} doc.xml"));
        assert_eq!((ran.code, ran.stdout.lines().count()), (4, 1));
        assert!(
            [SYSTEM, catalog, tried].iter().all(|it| ran.stdout.contains(it)),
            "{}",
            ran.stdout
        );
        assert_eq!(ran.stderr.contains("is ignored"), catalog == "absent.cat");
    }
}

#[test]
fn well_known_documents_validate_offline_with_no_option() {
    let packages = ["/etc/xml/docbook-xml.xml", "/etc/xml/w3c-sgml-lib.xml"];
    if packages.iter().any(|path| require(path, "Debian's DTDs and catalogs").is_none()) {
        return;
    }
    let page = "<head><title>&eacute;</title></head><body/>";
    let documents = [
        (
            "article",
            "-//OASIS//DTD DocBook XML V4.5",
            "oasis-open.org/docbook/xml/4.5/docbookx",
            "<para>&mdash;</para>",
        ),
        ("html", "-//W3C//DTD XHTML 1.0 Strict", "w3.org/TR/xhtml1/DTD/xhtml1-strict", page),
        ("html", "-//W3C//DTD XHTML 1.1", "w3.org/TR/xhtml11/DTD/xhtml11", page),
        ("svg", "-//W3C//DTD SVG 1.1", "w3.org/Graphics/SVG/1.1/DTD/svg11", "<circle r='1'/>"),
        ("math", "-//W3C//DTD MathML 2.0", "w3.org/Math/DTD/mathml2/mathml2", "<mi>&alpha;</mi>"),
    ];
    for (root, public, system, content) in documents {
        let doctype = format!("<!DOCTYPE {root} PUBLIC '{public}//EN' 'http://www.{system}.dtd'>");
        let ran = run(
            &[("a.xml", format!("{doctype}<{root}>{content}</{root}>"))],
            "check --valid a.xml",
        );
        assert_eq!(ran.stderr, "a.xml: valid\n");
    }
}

#[test]
fn a_rewrite_prefix_that_ends_in_a_dot_is_a_folder() {
    for (start, prefix) in [("/", "."), ("", "."), ("/", "sub/.."), ("", "")] {
        let catalog = format!(
            "<catalog><rewriteSystem systemIdStartString='http://dtd.example{start}' \
             rewritePrefix='{prefix}'/></catalog>"
        );
        let document = "<!DOCTYPE a SYSTEM 'http://dtd.example/a.dtd'><a/>";
        let files = [("d/c", &*catalog), ("d/a.dtd", "<!ELEMENT a ANY>"), ("a.xml", document)];
        let ran = crate::run(&files, "check --valid --catalog d/c a.xml");
        assert_eq!(ran.code, 0, "{}", ran.stderr);
    }
}

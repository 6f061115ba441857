//! OASIS XML Catalogs 1.1. Section numbers are that standard's.

use std::{path::Path, process::Command};

use pretty_assertions::assert_eq;
use xmlgram::{
    LocalFiles, Request, Resolver,
    catalog::{Catalogs, Prefer},
};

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

/// The canonical form of `doc.xml`, with `variable` as `XML_CATALOG_FILES`.
fn canon(folder: &Path, variable: &str, options: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xmlgram"));
    command.args(["canon", "--external", "doc.xml"]).args(options).current_dir(folder);
    String::from_utf8(command.env("XML_CATALOG_FILES", variable).output().unwrap().stdout).unwrap()
}

fn request() -> Request<'static> {
    Request::new(Some(PUBLIC), SYSTEM, Path::new("doc.xml"))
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
        assert_eq!(canon(folder.path(), "absent.cat file:b.cat", options), expected);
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

#[test]
fn a_file_that_exists_wins_over_every_catalog_but_a_named_one() {
    let with_system_id = |id: &str| {
        folder(&[
            ("doc.xml", format!("<!DOCTYPE a PUBLIC '{PUBLIC}' '{id}'><a>&e;</a>")),
            ("cat", catalog(PUBLIC_TO_A)),
            ("a", "<!ENTITY e 'mapped'>".to_owned()),
            ("sub/beside", "<!ENTITY e 'beside'>".to_owned()),
        ])
    };
    let folder = with_system_id("sub/beside");
    assert_eq!(canon(folder.path(), "cat", &[]), "<a>beside</a>");
    assert_eq!(canon(folder.path(), "", &["--catalog", "cat"]), "<a>mapped</a>");
    for no_file in ["absent", "sub", ""] {
        assert_eq!(canon(with_system_id(no_file).path(), "cat", &[]), "<a>mapped</a>");
    }
}

#[test]
fn the_environment_may_name_a_catalog_by_any_spelling_of_its_uri() {
    let folder = folder(&[
        ("doc.xml", format!("<!DOCTYPE a SYSTEM '{SYSTEM}'><a>&e;</a>")),
        ("my dtds/cat", catalog(TO_A)),
        ("my dtds/a", "<!ENTITY e 'A'>".to_owned()),
    ]);
    let root = folder.path().display();
    for start in ["", "FILE:", "file:./", &format!("{root}/"), &format!("File://LOCALHOST{root}/")]
    {
        assert_eq!(
            canon(folder.path(), &format!("{start}my%20dtds/cat"), &[]),
            "<a>A</a>",
            "{start}"
        );
    }
}

#[test]
fn the_application_sets_prefer_where_the_catalog_does_not() {
    let stated = format!("<group prefer='public'>{PUBLIC_TO_B}</group>");
    let entries = catalog(&format!("{PUBLIC_TO_A}{stated}"));
    let folder = folder(&[("cat", &*entries), ("a", ""), ("b", "")]);
    let catalogs = Catalogs::new(LocalFiles::new()).with(folder.path().join("cat"));
    for (prefer, expected) in [(Prefer::Public, "a"), (Prefer::System, "b")] {
        assert!(catalogs.clone().prefer(prefer).locate(request()).unwrap().ends_with(expected));
    }
}

#[test]
fn only_a_catalog_or_a_group_holds_entries_and_says_prefer() {
    assert_maps(&[&PUBLIC_TO_A.replace("uri=", "prefer='system' uri=")], Some("a"));
    assert_maps(&[&format!("<unknown>{TO_A}</unknown>{TO_B}")], Some("b"));
}

#[test]
fn a_catalog_never_sees_a_fragment() {
    let suffix = "<systemSuffix systemIdSuffix='a.dtd' uri='a'/>";
    for entry in [TO_A, suffix, &TO_A.replace("'a'", "' a#top '")] {
        assert_eq!(look_up(&[entry], None, &format!("{SYSTEM}#v1")).as_deref(), Some("a"));
    }
}

#[test]
fn a_base_loses_its_fragment_and_query_and_an_empty_reference_is_the_base() {
    let cases = [
        ("sub/#x", "a", "sub/a"),
        ("sub/?x/y", "a", "sub/a"),
        ("sub/file#x/", "a", "sub/a"),
        ("#x", "a", "a"),
        ("sub/in/%2E%2E", "a", "sub/a"),
        ("sub/a.dtd", "", "sub/a.dtd"),
        ("sub/a.dtd", "#x", "sub/a.dtd"),
    ];
    for (base, uri, expected) in cases {
        let entry = format!("<system xml:base='{base}' systemId='{SYSTEM}' uri='{uri}'/>");
        assert_maps(&[&entry], Some(expected));
    }
}

#[test]
fn an_unwrapped_urn_is_normalized_and_one_in_a_catalog_matches_nothing() {
    let urn = "urn:publicid:+-:Example:DTD++A:EN+";
    assert_eq!(look_up(&[PUBLIC_TO_A], None, urn).as_deref(), Some("a"));
    assert_eq!(look_up(&[PUBLIC_TO_A], Some(urn), SYSTEM).as_deref(), Some("a"));
    assert_maps(&["<public publicId='urn:publicid:-:Example:DTD+A:EN' uri='a'/>"], None);
}

#[test]
fn a_relative_identifier_that_finds_nothing_is_tried_in_its_absolute_form() {
    let entry = "<systemSuffix systemIdSuffix='/elsewhere/my%20x.dtd' uri='a'/>";
    assert_eq!(look_up(&[entry], None, "my x.dtd").as_deref(), Some("a"));
    assert_eq!(look_up(&[entry], None, "../my x.dtd"), None);
}

#[test]
fn the_error_names_every_catalog_that_was_passed_over() {
    let next = "<nextCatalog catalog='http://far.example/one'/>
        <nextCatalog xml:base='http://far.example/in/x' catalog='two'/>
        <nextCatalog catalog='absent'/><nextCatalog catalog='broken'/><nextCatalog catalog='cat'/>";
    for last in ["", TO_A] {
        let folder =
            folder(&[("cat", catalog(next)), ("broken", "<".into()), ("last", catalog(last))]);
        let list =
            [folder.path().join("cat"), "http://far.example/0".into(), folder.path().join("last")];
        let catalogs = list.iter().fold(Catalogs::new(LocalFiles::new()), Catalogs::with);
        let error = catalogs.locate(request()).unwrap_err().to_string();
        for remote in ["0", "one", "in/two"] {
            let words = format!("`http://far.example/{remote}` is ignored: it is not a local file");
            assert!(error.contains(&words), "{error}");
        }
        for words in ["absent` is ignored", "broken` is ignored", "cat` is ignored: it leads back"]
        {
            assert!(error.contains(words), "{error}");
        }
    }
}

#[test]
fn the_resolver_says_which_catalog_mapped_a_file() {
    let folder = folder(&[("0", catalog("<nextCatalog catalog='1'/>")), ("1", catalog(TO_A))]);
    let catalogs = Catalogs::new(LocalFiles::new()).with(folder.path().join("0"));
    let root = folder.path().display();
    let expected = format!("the catalog `{root}/1`, reached from `{root}/0`, maps it to `a`");
    assert_eq!(catalogs.how_located(request()), Some(expected));
    assert_eq!(catalogs.how_located(Request::new(None, "1", &folder.path().join("doc"))), None);
}

#[cfg(target_os = "linux")]
#[test]
fn an_escape_that_is_not_utf_8_is_a_byte_of_the_name() {
    use std::{ffi::OsStr, os::unix::ffi::OsStrExt};
    let folder = folder(&[("caf\u{FFFD}", "")]);
    let (base, named) =
        (folder.path().join("doc"), folder.path().join(OsStr::from_bytes(b"caf\xE9")));
    let locate = || LocalFiles::new().locate(Request::new(None, "caf%E9", &base)).ok();
    assert_eq!(locate(), None);
    std::fs::write(&named, "").unwrap();
    assert_eq!(locate(), Some(named));
}

#[test]
fn a_huge_file_is_not_read_as_a_catalog() {
    let folder = folder(&[("huge", catalog(TO_A))]);
    let path = folder.path().join("huge");
    std::fs::File::options().write(true).open(&path).unwrap().set_len((256 << 20) + 1).unwrap();
    let catalogs = Catalogs::new(LocalFiles::new()).with(&path);
    assert_eq!(
        catalogs.unusable().collect::<Vec<_>>(),
        [(&*path, "it is larger than 256 MiB".into())]
    );
}

//! Each edit, and each refusal.

use pretty_assertions::assert_eq;
use xmlgram::{
    edit::{EditError, Edits, New, Position},
    infoset::{Element, Node},
};

pub(crate) type Outcome = Result<(), EditError>;

pub(crate) fn edited(
    text: &str,
    edit: impl FnOnce(&mut Edits<'_>, Element<'_>) -> Outcome,
) -> Result<String, EditError> {
    let document = xmlgram::parse(text).unwrap();
    let mut edits = Edits::new(&document);
    edit(&mut edits, document.root())?;
    Ok(edits.apply()?.to_string())
}

fn appended(text: &str, new: New<'_>) -> Result<String, EditError> {
    edited(text, |edits, root| edits.insert(Position::LastIn(root), new))
}

pub(crate) fn child(parent: Element<'_>, index: usize) -> Node<'_> {
    parent.children().nth(index).unwrap()
}

#[test]
fn attributes_keep_their_quotes_and_their_layout() {
    let result = edited("<a x = \"1\"\n   y='2'\n   z='3' />", |edits, a| {
        edits.set_attribute(a, "x", "\"'\t\n\r<&")?;
        edits.remove_attribute(a, "y")?;
        edits.set_attribute(a, "w", "\"'")
    });
    assert_eq!(
        result.unwrap(),
        "<a x = \"&quot;'&#x9;&#xA;&#xD;&lt;&amp;\"\n   z='3' w='\"&apos;' />"
    );
}

#[test]
fn a_default_can_be_overridden_but_not_removed() {
    let text = "<!DOCTYPE a [<!ATTLIST a x NMTOKENS 'd'>]><a/>";
    assert!(
        edited(text, |edits, a| edits.set_attribute(a, "x", "p q"))
            .unwrap()
            .ends_with("<a x=\"p q\"/>")
    );
    let removed = edited(text, |edits, a| edits.remove_attribute(a, "x"));
    assert_eq!(removed, Err(EditError::NoSuchAttribute("x".into())));
    let spaced = edited(text, |edits, a| edits.set_attribute(a, "x", "p  q"));
    assert!(matches!(spaced, Err(EditError::Unwritable(_))));
}

#[test]
fn what_would_not_be_read_back_is_refused() {
    let text = "<!DOCTYPE a [<!ATTLIST a x NMTOKENS #IMPLIED>]><a/>";
    let tabbed = |edition| {
        let document = xmlgram::Processor::new().edition(edition).parse(text).unwrap();
        Edits::new(&document).set_attribute(document.root(), "x", "p\tq")
    };
    assert_eq!(tabbed(xmlgram::Edition::Fifth), Ok(()));
    assert!(matches!(tabbed(xmlgram::Edition::Draft1997), Err(EditError::Unwritable(_))));
    let mark = New::Markup("\u{FEFF}");
    let marked = edited("<a/>", |edits, a| edits.insert(Position::before(a), mark));
    assert!(matches!(marked, Err(EditError::Unwritable(_))));
}

#[test]
fn edits_of_one_empty_element_combine() {
    let result = edited("<a x='1'/>", |edits, a| {
        edits.insert(Position::LastIn(a), New::Text("3"))?;
        edits.insert(Position::FirstIn(a), New::Text("1"))?;
        edits.insert(Position::FirstIn(a), New::Text("2"))?;
        edits.rename(a, "b")?;
        edits.remove_attribute(a, "x")?;
        edits.add_attribute(a, "y", "")
    });
    assert_eq!(result.unwrap(), "<b y=''>123</b>");
}

#[test]
fn new_content_is_escaped_for_its_place() {
    let cases = [
        (New::Text("]]>\r<&"), "]]&gt;&#xD;&lt;&amp;"),
        (New::CdSect("a]]>b\rc"), "<![CDATA[a]]]]><![CDATA[>b]]>&#xD;<![CDATA[c]]>"),
        (New::Comment("<&->"), "<!--<&->-->"),
        (New::Pi { target: "p", data: "" }, "<?p?>"),
        (New::Markup("<b>&#65;</b>"), "<b>&#65;</b>"),
    ];
    for (new, written) in cases {
        assert_eq!(appended("<a/>", new).unwrap(), format!("<a>{written}</a>"));
    }
    let in_1_1 = appended("<?xml version='1.1'?><a/>", New::Text("\u{1}\u{85}\u{2028}\u{7F}"));
    assert!(in_1_1.unwrap().ends_with("<a>&#x1;&#x85;&#x2028;&#x7F;</a>"));
    assert_eq!(appended("<a>\r\n</a>", New::Text("x\n")).unwrap(), "<a>\r\nx\r\n</a>");
}

#[test]
fn what_cannot_be_written_is_refused() {
    let unwritable = [
        New::Comment("a--b"),
        New::Comment("a-"),
        New::Comment("\r"),
        New::Pi { target: "XmL", data: "" },
        New::Pi { target: "p", data: "?>" },
        New::Pi { target: "p", data: " x" },
        New::Markup("</a><a>"),
    ];
    for new in unwritable {
        assert!(matches!(appended("<a/>", new), Err(EditError::Unwritable(_))), "{new:?}");
    }
    assert_eq!(appended("<a/>", New::Text("\u{1}")), Err(EditError::IllegalCharacter('\u{1}')));
    let renamed = edited("<a/>", |edits, a| edits.rename(a, "b c=''"));
    assert_eq!(renamed, Err(EditError::NotAName("b c=''".into())));
    let added = edited("<a x=''/>", |edits, a| edits.add_attribute(a, "x", ""));
    assert_eq!(added, Err(EditError::AttributeExists("x".into())));
    let outside = edited("<a/>", |edits, a| edits.insert(Position::after(a), New::Text("x")));
    assert!(matches!(outside, Err(EditError::Unwritable(_))));
}

#[test]
fn a_result_that_is_not_well_formed_is_refused() {
    let outcomes = [
        edited("<a/>", |edits, a| edits.rename(a, "p:a")),
        edited("<a/>", |edits, a| edits.remove(a)),
        edited("<p:a xmlns:p='u'/>", |edits, a| edits.remove_attribute(a, "xmlns:p")),
        appended("<a/>", New::Markup("&undeclared;")),
        appended("<a/>", New::Markup("<b></c>")),
    ];
    for outcome in outcomes {
        assert!(matches!(outcome, Err(EditError::NotWellFormed(_))), "{outcome:?}");
    }
}

#[test]
fn neighbours_do_not_join_into_something_else() {
    for (text, result) in [
        ("<a>]]<b/>></a>", "<a>]]<![CDATA[]]>></a>"),
        ("<a>\r<b/>\n</a>", "<a>\r\n\n</a>"),
        ("<a>]<b/>></a>", "<a>]></a>"),
    ] {
        assert_eq!(edited(text, |edits, a| edits.remove(child(a, 1))).unwrap(), result);
    }
}

#[test]
fn overlapping_edits_are_refused_in_either_order_and_leave_no_trace() {
    type Edit = fn(&mut Edits<'_>, Element<'_>) -> Outcome;
    let pairs: [(Edit, Edit); 7] = [
        (|e, b| e.remove(b), |e, b| e.rename(b, "c")),
        (|e, b| e.remove(b), |e, b| e.insert(Position::LastIn(b), New::Text("t"))),
        (|e, b| e.rename(b, "c"), |e, b| e.rename(b, "d")),
        (|e, b| e.set_attribute(b, "x", "1"), |e, b| e.remove_attribute(b, "x")),
        (|e, b| e.set_attribute(b, "y", "1"), |e, b| e.add_attribute(b, "y", "2")),
        (|e, b| e.set_text(b, "1"), |e, b| e.set_text(b, "2")),
        (|e, b| e.set_text(b.parent().unwrap(), ""), |e, b| e.add_attribute(b, "y", "")),
    ];
    for text in ["<a><b x=''/></a>", "<a><b x=''></b></a>"] {
        for (first, second) in pairs.into_iter().flat_map(|(p, q)| [(p, q), (q, p)]) {
            let both = edited(text, |edits, a| {
                first(edits, a.child("b").unwrap())?;
                let refused = second(edits, a.child("b").unwrap());
                assert!(matches!(refused, Err(EditError::Overlap(_))), "{refused:?}");
                Ok(())
            });
            assert_eq!(both, edited(text, |edits, a| first(edits, a.child("b").unwrap())));
        }
    }
}

#[test]
fn only_what_the_document_itself_has_can_be_edited() {
    let with = |content: &str| {
        format!(
            "<!DOCTYPE a [<!ENTITY t 't'><!ENTITY e '<b/>'><!ENTITY m 'm<b/>'>]><a>{content}</a>"
        )
    };
    let replaced = |content, index| {
        edited(&with(content), |edits, a| edits.replace(child(a, index), New::Text("X")))
    };
    assert_eq!(replaced("&t;1&amp;<![CDATA[2]]>&t;<c/>", 0), Ok(with("X<c/>")));
    assert_eq!(replaced("&e;1&e;", 1), Ok(with("&e;X&e;")));
    assert_eq!(replaced("&e;", 0), Err(EditError::FromEntity("e".into())));
    assert_eq!(replaced("&t;", 0), Ok(with("X")));
    assert_eq!(replaced("1&m;", 0), Err(EditError::FromEntity("m".into())));

    let twin = xmlgram::parse("<a/>").unwrap();
    assert_eq!(
        edited("<a/>", |edits, _| edits.rename(twin.root(), "b")),
        Err(EditError::OtherDocument)
    );
}

#[test]
fn a_removed_attribute_can_be_added_again_once() {
    for (name, result) in [("y", "<a x='2' y='new'/>"), ("x", "<a y='1' x='new'/>")] {
        let moved = edited("<a y='1' x='2'/>", |edits, a| {
            edits.remove_attribute(a, name)?;
            edits.add_attribute(a, name, "new")?;
            assert!(matches!(edits.add_attribute(a, name, "again"), Err(EditError::Overlap(_))));
            Ok(())
        });
        assert_eq!(moved.unwrap(), result);
    }
}

#[test]
fn a_value_is_held_against_the_name_that_its_element_will_have() {
    let with = |root: &str| format!("<!DOCTYPE a [<!ATTLIST tokens t NMTOKENS #IMPLIED>]>{root}");
    for root in ["<a/>", "<a t=''/>"] {
        let renamed_first = edited(&with(root), |edits, a| {
            edits.rename(a, "tokens")?;
            edits.set_attribute(a, "t", " x  y")
        });
        let renamed_last = edited(&with(root), |edits, a| {
            edits.set_attribute(a, "t", " x  y")?;
            edits.rename(a, "tokens")
        });
        assert!(matches!(renamed_first, Err(EditError::Unwritable(_))));
        assert_eq!(renamed_first, renamed_last);
    }
    let freed = edited(&with("<tokens t=''/>"), |edits, a| {
        edits.rename(a, "a")?;
        edits.set_attribute(a, "t", " x  y")
    });
    assert_eq!(freed, Ok(with("<a t=' x  y'/>")));
}

#[test]
fn new_line_ends_keep_element_content_valid_and_are_all_read_back() {
    let validating = xmlgram::Processor::new().validate(true);
    for (first, last) in [("\r", "\r"), ("\n", "\r"), ("\r\n", "\r"), ("\r", "\n")] {
        let text = format!("<!DOCTYPE a [<!ELEMENT a (a*)>]>{first}<a>{last}</a>");
        let indented = edited(&text, |edits, a| {
            edits.insert(Position::FirstIn(a), New::Text("\n"))?;
            edits.insert(Position::LastIn(a), New::Text("\n"))
        });
        let document = validating.parse(indented.unwrap()).unwrap();
        assert_eq!(document.root().text(), "\n\n\n");
    }
    assert_eq!(appended("<a>\r</a>", New::Text("x\n")).unwrap(), "<a>\rx\r</a>");
}

#[test]
fn a_new_value_does_not_silently_drop_a_skipped_entity() {
    let with = |value: &str| {
        let entities = "<!ENTITY known 'k'><!ENTITY outer '&known;&unread;'>";
        format!("<!DOCTYPE a SYSTEM 'a.dtd' [{entities}]><a x='{value}'/>")
    };
    let set = |value| edited(&with(value), |edits, a| edits.set_attribute(a, "x", "new"));
    for value in ["1 &unread; 2", "&outer;"] {
        assert_eq!(set(value), Err(EditError::SkippedEntity("unread".into())));
    }
    assert_eq!(set("&known;&amp;unread;&#38;unread;"), Ok(with("new")));
    let on_purpose = edited(&with("&unread;"), |edits, a| {
        edits.remove_attribute(a, "x")?;
        edits.add_attribute(a, "x", "new")
    });
    assert_eq!(on_purpose, Ok(with("new")));
}

#[test]
fn text_that_is_one_whole_reference_can_be_replaced() {
    let with = |content: &str| format!("<!DOCTYPE a [<!ENTITY v '1.0'>]><a>{content}</a>");
    for content in ["&v; x", "x &v;", "&v;"] {
        let replace =
            |edits: &mut Edits<'_>, a: Element<'_>| edits.replace(child(a, 0), New::Text("z"));
        assert_eq!(edited(&with(content), replace), Ok(with("z")));
    }
}

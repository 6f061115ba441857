//! Edits of names, namespaces and nesting, and text that keeps its references.

use pretty_assertions::assert_eq;
use proptest::prelude::*;
use xmlgram::{
    Processor,
    edit::{EditError, Edits, New, Position},
    write::OwnedElement,
};

use crate::{
    edits::{child, edited},
    support::{holds, soup},
};

#[test]
fn an_attribute_is_renamed_in_place_and_can_also_get_a_value() {
    let text = "<a x = '&#49;' y='2'/>";
    assert_eq!(
        edited(text, |e, a| e.rename_attribute(a, "x", "z")).unwrap(),
        "<a z = '&#49;' y='2'/>"
    );
    let both = edited(text, |e, a| {
        e.rename_attribute(a, "x", "z")?;
        e.set_attribute(a, "x", "3")?;
        e.rename_attribute(a, "y", "x")
    });
    assert_eq!(both.unwrap(), "<a z = '3' x='2'/>");
    assert_eq!(
        edited(text, |e, a| e.rename_attribute(a, "x", "y")),
        Err(EditError::AttributeExists("y".into()))
    );
    assert_eq!(
        edited(text, |e, a| e.rename_attribute(a, "w", "z")),
        Err(EditError::NoSuchAttribute("w".into()))
    );
}

#[test]
fn names_by_namespace_take_a_prefix_in_scope_or_declare_one() {
    let text = "<r xmlns='urn:d' xmlns:p='urn:p'><a p:x='1' y='2'><b/></a></r>";
    let result = edited(text, |e, r| {
        let a = r.child("a").unwrap();
        e.set_attribute_ns(a, ("urn:p", "x"), "one")?;
        e.set_attribute_ns(a, ("urn:d", "z"), "")?;
        e.rename_attribute(a, "y", ("urn:q", "p:y"))?;
        e.rename_ns(a, ("urn:q", "c"))?;
        e.rename_ns(a.child("b").unwrap(), ("urn:d", "d"))
    });
    assert_eq!(
        result.unwrap(),
        "<r xmlns='urn:d' xmlns:p='urn:p'><ns2:c p:x='one' ns2:y='2' xmlns:ns1='urn:d' ns1:z='' \
         xmlns:ns2='urn:q'><d/></ns2:c></r>"
    );
    assert!(matches!(
        edited(text, |e, r| e.rename_ns(r, ("", "r"))),
        Err(EditError::Unwritable(_))
    ));
}

#[test]
fn an_owned_element_keeps_its_namespaces_where_it_is_put() {
    let other = xmlgram::parse("<o xmlns:p='urn:o'><p:a><b/></p:a></o>").unwrap();
    let copy = OwnedElement::from(other.root().child("p:a").unwrap());
    let built = OwnedElement::new(("urn:p", "c")).with_child(OwnedElement::new(("urn:d", "d")));
    let result = edited("<r xmlns='urn:d' xmlns:p='urn:p'/>", |e, r| {
        [&copy, &built].into_iter().try_for_each(|it| e.insert(Position::LastIn(r), New::Owned(it)))
    });
    assert!(
        result
            .unwrap()
            .ends_with(r#"><p:a xmlns:p="urn:o"><b xmlns=""/></p:a><p:c><d/></p:c></r>"#)
    );
}

#[test]
fn wrappers_nest_by_their_extent_and_may_not_cross() {
    let result = edited("<r><a/><b/><c/></r>", |e, r| {
        let [a, b, c] = [0, 1, 2].map(|index| child(r, index));
        e.wrap(a, a, "one", &[])?;
        e.wrap(a, b, "two", &[])?;
        e.wrap(a, b, "inner", &[])?;
        assert!(matches!(e.wrap(b, c, "x", &[]), Err(EditError::Overlap(_))));
        assert!(matches!(e.wrap(c, a, "x", &[]), Err(EditError::Unwritable(_))));
        e.wrap(c, c, ("urn:n", "n"), &[])?;
        e.insert(Position::After(b), New::Text("t"))?;
        e.replace(a, New::Text("A"))?;
        e.wrap(r, r, "top", &[])
    });
    assert_eq!(
        result.unwrap(),
        "<top><r><two><inner><one>A</one><b/></inner></two>t<ns1:n xmlns:ns1=\"urn:n\"><c/></ns1:n></r></top>"
    );
}

#[test]
fn unwrapping_keeps_the_namespaces_of_the_content() {
    let text = "<r xmlns:q='urn:q'>]]<w xmlns='urn:w' xmlns:q='urn:q'>><a/><b xmlns=''/></w></r>";
    let result = edited(text, |e, r| {
        let w = r.child("w").unwrap();
        e.unwrap(w)?;
        let late = e.insert(Position::LastIn(w), New::Markup("<c/>"));
        assert!(matches!(late, Err(EditError::Overlap(_))));
        Ok(())
    });
    assert_eq!(
        result.unwrap(),
        "<r xmlns:q='urn:q'>]]<![CDATA[]]>><a xmlns=\"urn:w\"/><b xmlns=''/></r>"
    );
}

#[test]
fn bad_markup_is_refused_by_the_call_that_gives_it() {
    let document =
        xmlgram::parse("<!DOCTYPE a [<!ENTITY ok 'x'><!ENTITY open '<b>'>]><a/>").unwrap();
    let (mut edits, end) = (Edits::new(&document), Position::LastIn(document.root()));
    let twice = New::Element { name: "b", attributes: &[("x", ""), ("x", "")], content: &[] };
    let markup = ["<b></c>", "&no;", "&open;", "&#0;", "<b x='' x=''/>", "<b x='&no;'/>"];
    for new in markup.map(New::Markup).into_iter().chain([twice]) {
        assert!(matches!(edits.insert(end, new), Err(EditError::NotWellFormed(_))), "{new:?}");
    }
    assert!(edits.insert(Position::after(document.root()), New::Markup("&ok;")).is_err());
    edits.insert(end, New::Markup("<p:b>&ok;</p:b>")).unwrap();
    edits.add_attribute(document.root(), "xmlns:p", "urn:p").unwrap();
    assert!(edits.apply().unwrap().text().ends_with("<a xmlns:p=\"urn:p\"><p:b>&ok;</p:b></a>"));
}

const ENTITIES: &str =
    "<!DOCTYPE a [<!ENTITY p 'Pan&t;'><!ENTITY t 'try'><!ENTITY s 'a&#9;b'><!ENTITY none ''>]>";

#[test]
fn new_text_keeps_the_references_of_what_stays() {
    for (old, new, written) in [
        ("&p; 1.0 &#169; me", "Pantry 2.0 © me", "&p; 2.0 &#169; me"),
        ("Old &p;&#xA0;&amp; co", "New Pantry\u{A0}& sons", "New &p;&#xA0;&amp; sons"),
        ("a &#38; &p; b", "x Pantry & y", "x &p; &amp; y"),
        ("x &t; y", "entry", "entry"),
        ("&p;", "Pan", "Pan"),
        ("a > b\r\nc", "a > b\nd", "a > b\r\nd"),
        ("<![CDATA[<1>]]> 2", "<1> 3", "<![CDATA[<1>]]> 3"),
        ("]]x>", "]]>", "]]<![CDATA[]]>>"),
    ] {
        let with = |content| format!("{ENTITIES}<a>{content}</a>");
        assert_eq!(edited(&with(old), |e, a| e.set_text(a, new)), Ok(with(written)));
    }
    let with = |value| format!("{ENTITIES}<a x='{value}'/>");
    assert_eq!(
        edited(&with("&s;\n &p;-1"), |e, a| e.set_attribute(a, "x", "a b  Pantry-2")),
        Ok(with("&s;\n &p;-2"))
    );
}

#[test]
fn text_that_keeps_references_is_read_back_as_it_was_given() {
    #[rustfmt::skip]
    const WRITTEN: &[&str] = &[
        "x", " ", "]", "é", "\r", "\n", "\t", "\u{85}", "\u{2028}", "&p;", "&s;", "&none;", "&gt;", "&#13;", "&#10;", "x>",
    ];
    const GIVEN: &[&str] =
        &["x", " ", "]", ">", "\n", "\r", "\t", "'", "Pantry", "a\tb", "a b", "\u{85}"];
    let change = (any::<prop::sample::Index>(), 0..4_usize, soup(GIVEN, 2));
    holds(500, (soup(WRITTEN, 8), any::<bool>(), change), |(old, is_1_1, (at, removed, added))| {
        let version = if is_1_1 { "1.1" } else { "1.0" };
        let text =
            format!("<?xml version='{version}'?>{ENTITIES}<a x='{old}'>{old}<![CDATA[]\r]]></a>");
        let document = xmlgram::parse(&text).unwrap();
        let changed = |old: &str| {
            let at = at.index(old.chars().count() + 1);
            old.chars()
                .take(at)
                .chain(added.chars())
                .chain(old.chars().skip(at + removed))
                .collect::<String>()
        };
        let (a, mut edits) = (document.root(), Edits::new(&document));
        let (content, value) = (changed(&a.text()), changed(a.attribute("x").unwrap()));
        edits.set_text(a, &content).unwrap();
        edits.set_attribute(a, "x", &value).unwrap();
        let new = edits.apply().unwrap().to_string();
        assert!(
            removed > 0
                || !added.is_empty()
                || value.is_empty()
                || new.matches("&p;").count() == text.matches("&p;").count()
        );
        let read = Processor::new().parse(&new).unwrap();
        assert_eq!(
            (&*read.root().text(), read.root().attribute("x").unwrap()),
            (&*content, &*value),
            "{new:?}"
        );
    });
}

#[test]
fn an_element_from_a_stream_is_edited_with_the_dtd_and_the_namespaces_around_it() {
    let mut reader = Processor::new()
        .reader("<!DOCTYPE r [<!ENTITY e 'x'>]><r xmlns:p='urn:p'><p:a>&e;</p:a></r>");
    while reader.depth() < 2 {
        reader.next_event().unwrap();
    }
    let record = reader.read_element().unwrap().unwrap();
    let mut edits = Edits::new(&record);
    edits.set_attribute_ns(record.root(), ("urn:p", "k"), "v").unwrap();
    assert_eq!(edits.apply().unwrap().text(), "<p:a p:k=\"v\">&e;</p:a>");
    edits.rename(record.root(), "q:a").unwrap();
    assert!(matches!(edits.apply(), Err(EditError::NotWellFormed(_))));
}

#[test]
fn an_empty_tag_that_gets_content_ends_with_its_new_name_however_it_got_that() {
    let document = xmlgram::parse("<a/>").unwrap();
    let [mut by_mention, mut by_span] = [(); 2].map(|()| Edits::new(&document));
    by_mention.rename_mention(document.mention_at(1).unwrap(), "b").unwrap();
    by_span.replace_span(1..2, New::Markup("b")).unwrap();
    for mut edits in [by_mention, by_span] {
        edits.set_text(document.root(), "x").unwrap();
        assert_eq!(edits.apply().unwrap().text(), "<b>x</b>");
    }
}

#[test]
fn a_prefix_that_the_tag_unbinds_is_not_declared_again() {
    let text = "<?xml version='1.1'?><a xmlns:p=''/>";
    assert_eq!(
        edited(text, |e, a| e.set_attribute_ns(a, ("urn:x", "p:x"), "1")).unwrap(),
        "<?xml version='1.1'?><a xmlns:p='' xmlns:ns1='urn:x' ns1:x='1'/>"
    );
}

#[test]
fn an_element_from_a_stream_of_xml_1_1_can_be_edited() {
    let text = "<?xml version='1.1'?><r xmlns:p='urn:p'><p:a\u{85}x='&#1;'/></r>";
    let mut reader = Processor::new().reader(text);
    while reader.depth() < 2 {
        reader.next_event().unwrap();
    }
    let record = reader.read_element().unwrap().unwrap();
    let mut edits = Edits::new(&record);
    edits.set_text(record.root(), "\u{2}").unwrap();
    assert_eq!(edits.apply().unwrap().text(), "<p:a\u{85}x='&#1;'>&#x2;</p:a>");
    edits.rename(record.root(), "q:a").unwrap();
    assert!(matches!(edits.apply(), Err(EditError::NotWellFormed(_))));
}

#[test]
fn a_wrapper_that_preserves_space_gets_no_indentation() {
    let wrapped = edited("<r>\n  <a/>\n</r>", |e, r| {
        e.follow_layout(true);
        e.wrap(child(r, 1), child(r, 1), "pre", &[("xml:space", "preserve")])
    });
    assert_eq!(wrapped.unwrap(), "<r>\n  <pre xml:space=\"preserve\"><a/></pre>\n</r>");
}

#[test]
fn a_wrapper_does_not_capture_a_prefix_that_is_declared_around_it_later() {
    let text = edited("<r><a/></r>", |e, r| {
        let a = r.child("a").unwrap();
        e.wrap(a, a, ("urn:one", "w"), &[])?;
        e.rename_ns(r, ("urn:two", "r"))?;
        e.rename_ns(a, ("urn:two", "a"))
    })
    .unwrap();
    let document = xmlgram::parse(&text).unwrap();
    let namespaces: Vec<_> = document.root().elements().map(|it| it.name().namespace()).collect();
    assert_eq!(namespaces, ["urn:two", "urn:one", "urn:two"].map(Some));
}

#[test]
fn an_element_from_an_internal_entity_keeps_its_carriage_returns() {
    let edited = |value: &str| {
        let text = format!("<!DOCTYPE r [<!ENTITY e \"{value}\">]><r>&e;</r>");
        let mut reader = Processor::new().reader(text.as_str());
        while reader.depth() < 2 {
            reader.next_event().unwrap();
        }
        let record = reader.read_element().unwrap().unwrap();
        let mut edits = Edits::new(&record);
        edits.set_text(record.root().child("b").unwrap(), "new\n").unwrap();
        edits.apply().map(|it| it.text().to_owned())
    };
    assert_eq!(
        edited("<a x='&#13;&#10;'>1&#13;<b>&#13;</b>&#13;<![CDATA[2&#13;]]></a>").unwrap(),
        "<a x=' \n'>1&#xD;<b>new\n</b>&#xD;<![CDATA[2]]>&#xD;<![CDATA[]]></a>"
    );
    assert!(matches!(edited("<a><b/><!--&#13;--></a>"), Err(EditError::Unwritable(_))));
}

//! Edits that follow the layout.

use pretty_assertions::assert_eq;
use proptest::{prelude::*, sample::Index};
use xmlgram::{
    edit::{EditError, Edits, New, Position},
    infoset::Element,
};

use crate::{
    edits::{Outcome, edited},
    support::holds,
};

/// Checks an edit under each kind of line end. In both texts, `|` stands for one.
fn check(old: &str, new: &str, edit: impl Fn(&mut Edits<'_>, Element<'_>) -> Outcome) {
    for line_end in ["\n", "\r\n", "\r"] {
        let result = edited(&old.replace('|', line_end), |edits, root| {
            edits.follow_layout(true);
            edit(edits, root)
        });
        assert_eq!(result.unwrap(), new.replace('|', line_end));
    }
}

fn named<'d>(root: Element<'d>, name: &str) -> Element<'d> {
    root.elements().find(|it| it.name() == name).unwrap()
}

const NEW: New<'_> = New::Markup("<n><m>t<i/></m></n>");

#[test]
fn new_markup_gets_the_lines_of_its_neighbours() {
    let old = "<r>|   <a/> <!-- on a -->||   <b/>|</r>";
    let lines = "   <n>|      <m>t<i/></m>|   </n>|";
    let first = format!("<r>|{lines}   <a/> <!-- on a -->||   <b/>|</r>");
    check(old, &first, |e, r| e.insert(Position::FirstIn(r), NEW));
    check(old, &first, |e, r| e.insert(Position::before(named(r, "a")), NEW));
    check(old, &format!("<r>|   <a/> <!-- on a -->|{lines}|   <b/>|</r>"), |e, r| {
        e.insert(Position::after(named(r, "a")), NEW)
    });
    check(old, &format!("<r>|   <a/> <!-- on a -->||   <b/>|{lines}</r>"), |e, r| {
        e.insert(Position::LastIn(r), NEW)
    });
    check(old, &format!("<r>|   <a/> <!-- on a -->||{lines}</r>"), |e, r| {
        e.replace(named(r, "b"), NEW)
    });
    check("<r>|</r>|", "<!--c-->|<r>|</r>|", |e, r| {
        e.insert(Position::before(r), New::Comment("c"))
    });
}

#[test]
fn an_empty_element_opens_up() {
    for empty in ["<a/>", "<a></a>", "<a>|\t</a>"] {
        check(&format!("<r>|\t{empty}|</r>"), "<r>|\t<a>|\t\t<x/>|\t\t<y/>|\t</a>|</r>", |e, r| {
            e.insert(Position::LastIn(named(r, "a")), New::Markup("<y/>"))?;
            e.insert(Position::FirstIn(named(r, "a")), New::Markup("<x/>"))
        });
    }
}

#[test]
fn no_white_space_is_added_among_text() {
    for (old, new) in [
        ("<r>|  text|  <a/>|</r>", "<r>|  text|  <a/>|<x/></r>"),
        ("<r xml:space='preserve'>|  <a/>|</r>", "<r xml:space='preserve'>|  <a/>|<x/></r>"),
        (
            "<!DOCTYPE r [<!ELEMENT r (#PCDATA)>]>|<r/>",
            "<!DOCTYPE r [<!ELEMENT r (#PCDATA)>]>|<r><x/></r>",
        ),
        ("<r><a/></r>|", "<r><a/><x/></r>|"),
    ] {
        check(old, new, |e, r| e.insert(Position::LastIn(r), New::Markup("<x/>")));
    }
    check("<r>|  <a/>|</r>", "<r>|  <a>t</a>|</r>", |e, r| {
        e.insert(Position::LastIn(named(r, "a")), New::Text("t"))
    });
}

#[test]
fn a_removal_leaves_no_blank_line() {
    for (old, new) in [
        ("<r>|  <x/> |  <a/>|</r>", "<r>|  <a/>|</r>"),
        ("<r>|  <x/> <x/>|  <x>|  </x>|</r>", "<r>|</r>"),
        ("<r>|  <a/>||  <x/>||  <a/>|</r>", "<r>|  <a/>||  <a/>|</r>"),
        ("<r>|  <x/> <a/> <x/>|</r>", "<r>|  <a/>|</r>"),
        ("<r>one <x/> two|<x/>|three</r>", "<r>one  two|three</r>"),
        ("<r xml:space='preserve'>|<x/>|</r>", "<r xml:space='preserve'>||</r>"),
    ] {
        check(old, new, |e, r| r.children_named("x").try_for_each(|x| e.remove(x)));
    }
}

#[test]
fn wrapping_indents_and_unwrapping_undoes_it() {
    let flat = "<r>|  <a>|    <p>one|two</p>|  </a>|  <b/>|</r>";
    let wrapped = "<r>|  <w>|    <a>|      <p>one|two</p>|    </a>|    <b/>|  </w>|</r>";
    check(flat, wrapped, |e, r| e.wrap(named(r, "a"), named(r, "b"), "w", &[]));
    check(wrapped, flat, |e, r| e.unwrap(named(r, "w")));
}

#[test]
fn attributes_and_declarations_get_lines_where_the_others_have_them() {
    check("<r a='1'|   b='2'/>", "<r a='1'|   b='2'|   c='3'/>", |e, r| {
        e.set_attribute(r, "c", "3")
    });
    let old = "<!DOCTYPE r [|  <!ENTITY a ''>|  <!ENTITY b ''>|]><r/>";
    for line_end in ["\n", "\r\n"] {
        let text = old.replace('|', line_end);
        let (a, end) = (text.find("<!ENTITY").unwrap(), text.find(']').unwrap());
        let result = edited(&text, |e, _| {
            e.follow_layout(true);
            e.replace_span(a..a + "<!ENTITY a ''>".len(), New::Markup(""))?;
            e.replace_span(end..end, New::Markup("<!ENTITY c ''>"))
        });
        assert_eq!(result.unwrap(), text.replace("Y b", "Y c").replace("Y a", "Y b"));
    }
}

#[test]
fn following_the_layout_changes_only_white_space() {
    let text = "<r>\n  <a>\n    <b/> <c/> <!--c-->\n\n    <d></d>\n\n    <e>t <f/> u</e>\n  </a><g>\n  </g>\n  <h><i/></h>\n</r>\n";
    let document = xmlgram::parse(text).unwrap();
    let elements: Vec<_> = document.root().elements().skip(1).collect();
    holds(1000, prop::collection::vec((0..8_u8, any::<Index>()), 1..5), |choices| {
        let result = |follow| {
            let mut edits = Edits::new(&document);
            edits.follow_layout(follow);
            for (kind, index) in &choices {
                let it = *index.get(&elements);
                match kind {
                    0 => edits.insert(Position::before(it), NEW),
                    1 => edits.insert(Position::after(it), NEW),
                    2 => edits.insert(Position::FirstIn(it), NEW),
                    3 => edits.insert(Position::LastIn(it), NEW),
                    4 => edits.remove(it),
                    5 => edits.replace(it, NEW),
                    6 => edits.wrap(it, it, "w", &[]),
                    _ => edits.unwrap(it),
                }?;
            }
            // A new line goes after a comment that ends the old one.
            Ok::<_, EditError>(
                edits.apply().unwrap().text().replace([' ', '\n'], "").replace("<!--c-->", ""),
            )
        };
        assert_eq!(result(true).ok(), result(false).ok());
    });
}

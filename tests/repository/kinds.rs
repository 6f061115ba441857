//! What a `.ent` file is read as.

use pretty_assertions::assert_eq;

use crate::{run, utf16};

fn goal(content: impl AsRef<[u8]>) -> String {
    let files = [("a.ENT", content)];
    let [check, tree, trace, explore] =
        ["check a.ENT", "tree a.ENT", "trace a.ENT", "explore a.ENT -o a.html"]
            .map(|args| run(&files, args));
    assert_eq!([check.code, tree.code, trace.code, explore.code], [0; 4], "{check:?}");
    let is_named = |name: &&str| {
        [&tree, &trace].iter().all(|ran| ran.stdout.lines().next().unwrap().contains(name))
    };
    ["extSubset", "extParsedEnt"].into_iter().find(is_named).unwrap().to_owned()
}

#[test]
fn declarations_make_a_dtd() {
    let late =
        format!("<?xml encoding='UTF-8'?>\n<!--{}--><?p?> <!ENTITY a 'b'>", " x".repeat(999));
    for text in ["<!ENTITY a 'b'>", "<![IGNORE[ x ]]>", "%more;", &late] {
        assert_eq!(goal(text), "extSubset", "{text}");
    }
    assert_eq!(goal(utf16("<!-- é --><!ELEMENT a EMPTY>")), "extSubset");
}

#[test]
fn anything_else_is_an_entity() {
    for text in ["<a/><b/>", "text", "<!-- <!ENTITY --><![CDATA[<]]>", "% of all; or", "%", ""] {
        assert_eq!(goal(text), "extParsedEnt", "{text}");
    }
}

#[test]
fn the_user_may_say_otherwise() {
    assert_eq!(run(&[("a.ent", "<a/><b/>")], "check --as document a.ent").code, 1);
}

//! The invariants of every tree, and a seeded runner for properties.

use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed, TestRunner},
};
use xmlgram::{
    Edition,
    syntax::{Node, WalkEvent},
};

/// Runs a property on the same cases each time. `PROPTEST_CASES` asks for more.
pub(crate) fn holds<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |more| more.parse().unwrap());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1997),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        property(value);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// The leaves tile the text, and each child lies inside its parent.
///
/// What lies between a node's fields becomes tokens, so a tree would tile even if it had lost a
/// field. Each such token must therefore be a terminal of the grammar.
pub(crate) fn assert_tiles(root: Node<'_>, text: &str) {
    let (mut at, mut open) = (0, Vec::<Node<'_>>::new());
    let mut walk = root.walk().peekable();
    while let Some(event) = walk.next() {
        let WalkEvent::Enter(child) = event else {
            assert_eq!(open.pop().unwrap().span().end(), at);
            continue;
        };
        let (node, parent) = (child.node, open.last().unwrap_or(&root));
        assert_eq!(node.span().start(), at, "{node:?}");
        assert!(node.span().end() <= parent.span().end(), "{node:?} in {parent:?}");
        if matches!(walk.peek(), Some(WalkEvent::Leave(_))) {
            at = node.span().end();
            assert_eq!(node.text(), &text[node.span().range()]);
        }
        if let (Node::Token(token), None) = (node, child.field) {
            let is_free = matches!(parent, Node::UnexpandedDecl(_));
            assert!(is_free || is_terminal(token.text()), "{token:?} in {parent:?}");
        }
        open.push(node);
    }
    assert_eq!(at, text.len());
}

fn is_terminal(token: &str) -> bool {
    static GRAMMAR: std::sync::LazyLock<String> = std::sync::LazyLock::new(|| {
        Edition::Fifth.productions().iter().map(|production| production.expression()).collect()
    });
    GRAMMAR.contains(&format!("'{token}'")) || GRAMMAR.contains(&format!("\"{token}\""))
}

/// Some of these pieces in a row.
pub(crate) fn soup(pieces: &'static [&str], most: usize) -> impl Strategy<Value = String> + Clone {
    prop::collection::vec(prop::sample::select(pieces), 0..=most).prop_map(|chosen| chosen.concat())
}

/// Well-formed documents with every kind of markup, and with text that edits could join badly.
pub(crate) fn documents() -> impl Strategy<Value = String> {
    const ITEMS: &[&str] = &[
        "x",
        "é",
        "語",
        "𝄞",
        " ",
        "\n",
        "\r",
        "\r\n",
        "\t",
        "]",
        "]]<b/>",
        "<b/>>",
        "<b/>]>",
        "\u{2028}",
        "&amp;",
        "&#13;",
        "&#x10000;",
        "&word;",
        "<![CDATA[<&]]]>",
        "<!-- - -->",
        "<?p  d ?>",
        "<?p?>",
    ];
    const ATTRIBUTES: &[&str] =
        &["", " k='v'", "\n k = \"&lt;'\t\"  l='&word;' ", " p:k='' t='a b' u=' a  b'"];
    const DECLARATIONS: &[&str] = &[
        " ",
        "<!ELEMENT a (#PCDATA | b)*>",
        "<!ELEMENT b ((a, c?) | (c+))*>",
        "<!ELEMENT c EMPTY>",
        "<!ATTLIST a t NMTOKENS #IMPLIED d CDATA #FIXED 'x' e (y | z) 'y'>",
        "<!ATTLIST b n NOTATION (gif) #REQUIRED>",
        "<!NOTATION gif PUBLIC 'gif'>",
        "<!ENTITY picture SYSTEM 'p.gif' NDATA gif>",
        "<!ENTITY % part '<!-- &#65; -->'>%part;",
    ];
    let attributes = prop::sample::select(ATTRIBUTES);
    let content = soup(ITEMS, 5).prop_recursive(3, 12, 3, move |inner| {
        let element =
            (attributes.clone(), inner.clone(), inner).prop_map(|(attributes, inside, after)| {
                format!("<a{attributes}>{inside}</a ><c{attributes}/>{after}")
            });
        prop::collection::vec(element, 1..3).prop_map(|elements| elements.concat())
    });
    let opener = prop::sample::select(
        &["", "<?xml version='1.0' standalone=\"no\" ?>\r\n", "<?xml version=\"1.1\"?>"][..],
    );
    (opener, soup(DECLARATIONS, 5), content).prop_map(|(opener, declarations, content)| {
        format!(
            "{opener}<!--first--><!DOCTYPE r [<!ENTITY word 'w&#38;#60;'>{declarations}]>\n\
             <r xmlns:p='urn:p'>{content}</r><?last?>\n"
        )
    })
}

//! Writes a Markdown reference for a DTD. A comment just before an element type's declaration
//! becomes its description.
//!
//! ```sh
//! cargo run --example document_dtd -- examples/inputs/recipe.dtd
//! ```

use std::{
    collections::HashMap,
    env,
    error::Error,
    io::{self, Write},
};

use xmlgram::{
    ExternalSubset, LocalFiles, Processor, Source,
    dtd::AttributeDefault,
    syntax::{MarkupDecl, Node},
};

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args().nth(1).ok_or("usage: document_dtd FILE")?;
    let processor = Processor::new().resolver(LocalFiles::new());
    Ok(document(&processor.parse_ext_subset(Source::file(path))?, &mut io::stdout().lock())?)
}

fn document(subset: &ExternalSubset<'_>, out: &mut impl Write) -> io::Result<()> {
    let descriptions = descriptions(subset);
    for element in subset.dtd().element_types() {
        let Some(model) = element.content_spec() else { continue };
        writeln!(out, "## {}", element.name())?;
        if let Some(description) = descriptions.get(element.name()) {
            writeln!(out, "{description}")?;
        }
        let words: Vec<_> = model.to_string().split_whitespace().map(str::to_owned).collect();
        writeln!(out, "- content: `{}`", words.join(" "))?;
        if let Some(first) = element.after([]).filter(|first| !first.text && !first.end) {
            writeln!(out, "- starts with: {}", first.elements.join(" or "))?;
        }
        for attribute in element.attributes() {
            let default = match attribute.default() {
                AttributeDefault::Required => "required".to_owned(),
                AttributeDefault::Implied => "optional".to_owned(),
                AttributeDefault::Fixed(value) => format!("always `{value}`"),
                AttributeDefault::Value(value) => format!("`{value}` by default"),
            };
            writeln!(out, "- `{}`: {}, {default}", attribute.name(), attribute.attribute_type())?;
        }
    }
    Ok(())
}

/// Comments are in the tree as it is written; what a declaration declares is in its expanded form.
fn descriptions<'s>(subset: &'s ExternalSubset<'_>) -> HashMap<&'s str, &'s str> {
    let (mut descriptions, mut comment) = (HashMap::new(), None);
    for node in Node::from(subset.syntax()).descendants() {
        if let Node::Comment(written) = node {
            comment = Some(written.data().text().trim());
        } else if let Some(declaration) = subset.declaration(node)
            && let (Some(text), MarkupDecl::Element(typed)) = (comment.take(), declaration.syntax())
        {
            descriptions.insert(typed.name.text(), text);
        }
    }
    descriptions
}

#[test]
fn documents_the_recipe_dtd() {
    let subset = Processor::new().parse_ext_subset(include_str!("inputs/recipe.dtd")).unwrap();
    let mut out = Vec::new();
    document(&subset, &mut out).unwrap();
    pretty_assertions::assert_eq!(
        String::from_utf8(out).unwrap(),
        "## recipe
One dish.
- content: `(title, note?, step+)`
- starts with: title
- `id`: ID, optional
- `course`: (starter | main | dessert), `main` by default
## title
- content: `(#PCDATA)`
## note
- content: `( #PCDATA | em )*`
## step
One thing to do.
- content: `( #PCDATA | em )*`
- `minutes`: NMTOKEN, required
## em
- content: `(#PCDATA)`
"
    );
}

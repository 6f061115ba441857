//! Inputs of modest size that a careless processor takes minutes or gigabytes over. The tests read
//! this list too.

/// What is counted, how many, the command, the exit codes for that many and for a tenth or less,
/// and the text for a count.
pub(crate) type Costly = (&'static str, usize, &'static str, [i32; 2], fn(usize) -> String);

pub(crate) const COSTLY: [Costly; 15] = [
    ("references in one attribute value", 9_000_000, "check a.xml", [0, 0], |n| {
        format!("<r a='{}'/>", "&lt;".repeat(n))
    }),
    ("entities that each include 16,000 character references", 5_000, "check a.dtd", [4, 0], |n| {
        let entities = each(n, |i| format!("<!ENTITY e{i} '%p;'>"));
        format!("{}<!ENTITY % p '{}'>{entities}", comment(180 * n), "&#65;".repeat(16_000))
    }),
    ("references to 2,000 elements, in a tree", 13_000, "canon a.xml", [0, 0], |n| {
        let entity = format!("<!ENTITY e '{}'>", "<r/>x".repeat(2_000));
        document(&entity, &(comment(100 * n) + &"&e;".repeat(n)))
    }),
    ("declarations of a model with 511 optional names", 4_000, "check a.xml", [0, 0], |n| {
        let model = each(511, |i| format!("{}?,", letter(0x100 + i)));
        document(&format!("<!ENTITY % d '<!ELEMENT r ({model}z,z)>'>{}", "%d;".repeat(n)), "")
    }),
    ("tags with 8 attributes in a namespace of 1 MB", 16_000, "check a.xml", [0, 0], |n| {
        let tag = format!("<r{}/>", each(8, |i| format!(" p:a{i}=''")));
        format!("<r xmlns:p='u:{}'>{}</r>", "x".repeat(1_000_000), tag.repeat(n))
    }),
    ("elements in a namespace of 1 MB, in a tree", 250_000, "canon a.xml", [0, 0], |n| {
        format!("<r xmlns='u:{}'>{}</r>", "x".repeat(1_000_000), "<r/>".repeat(n))
    }),
    ("tags that lack 5,000 required attributes", 20_000, "check --valid a.xml", [3, 3], |n| {
        let required = each(5_000, |i| format!(" a{} CDATA #REQUIRED", han(i)));
        let declarations = format!("<!ELEMENT r (e*)><!ELEMENT e EMPTY><!ATTLIST e{required}>");
        document(&declarations, &"<e other=''/>".repeat(n))
    }),
    ("start-tags in a DTD", 50_000, "check a.dtd", [1, 1], |n| {
        "<r>".repeat(n) + &" ".repeat(10 * n)
    }),
    (
        "children against a choice of 5,000 names with `+`",
        1_000_000,
        "check --valid a.xml",
        [0, 0],
        |n| {
            let choice = each(5_000, |i| format!("|{}+", han(i)));
            let types = each(5_000, |i| format!("<!ELEMENT {} EMPTY>", han(i)));
            let children = each(n, |i| format!("<{}/>", han(i % 5_000)));
            document(&format!("<!ELEMENT r (r{choice})*>{types}"), &children)
        },
    ),
    ("bytes of element type declarations", 10_000_000, "check a.xml", [0, 0], |n| {
        subset(n, |i| format!("<!ELEMENT e{i} (a,(b|c)*,e{i}?)>"))
    }),
    ("bytes of attribute-list declarations", 10_000_000, "check a.xml", [0, 0], |n| {
        subset(n, |i| format!("<!ATTLIST e{i} a (x|y{i}) 'x'>"))
    }),
    ("bytes of entity declarations", 10_000_000, "check a.xml", [0, 0], |n| {
        subset(n, |i| format!("<!ENTITY e{i} 'x'>"))
    }),
    ("bytes of notation declarations", 10_000_000, "check a.xml", [0, 0], |n| {
        subset(n, |i| format!("<!NOTATION n{i} SYSTEM 'x'>"))
    }),
    ("bytes of comments in a subset", 10_000_000, "check a.xml", [0, 0], |n| {
        subset(n, |_| comment(1))
    }),
    ("bytes of instructions in a subset", 10_000_000, "check a.xml", [0, 0], |n| {
        subset(n, |i| format!("<?p {i}?>"))
    }),
];

pub(crate) fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

fn letter(code: usize) -> char {
    char::from_u32(code as u32).expect("it is below the surrogates")
}

fn han(index: usize) -> char {
    letter(0x4E00 + index)
}

fn comment(length: usize) -> String {
    format!("<!--{}-->", " ".repeat(length))
}

fn document(declarations: &str, content: &str) -> String {
    format!("<!DOCTYPE r [{declarations}]><r>{content}</r>")
}

/// A document with an item on each line of its internal subset.
fn subset(bytes: usize, item: fn(usize) -> String) -> String {
    let (mut text, mut items) = (String::new(), (0..).map(item));
    while text.len() < bytes {
        text.extend(items.next().map(|item| item + "\n"));
    }
    document(&text, "")
}

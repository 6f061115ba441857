//! What `fmt` changes in a text, and what it leaves.

use pretty_assertions::assert_eq;

use crate::common;

/// The text after `fmt` with these options. Formatting it again must change nothing.
fn formatted_with(options: &[&str], text: &str) -> String {
    let folder = common::folder(&[(".editorconfig", "root = true")]);
    let format = |text: &str| {
        let run =
            common::xmlgram_in(folder.path(), &[&["fmt", "-"], options].concat(), text.as_bytes());
        assert_eq!((run.code, run.stderr.as_str()), (0, ""), "{text}");
        run.stdout
    };
    let once = format(text);
    assert_eq!(format(&once), once);
    once
}

fn formatted(text: &str) -> String {
    formatted_with(&[], text)
}

fn stays(text: &str) {
    assert_eq!(formatted(text), text);
}

#[test]
fn children_get_a_line_each() {
    assert_eq!(formatted("<a>\n  <b/> </a>"), "<a>\n  <b/>\n</a>");
    assert_eq!(
        formatted("<?xml version='1.0'?> <a><b><c>x</c></b> <!--n--><?p  d?><e></e></a> <!--z-->"),
        "<?xml version='1.0'?> <a>\n  <b>\n    <c>x</c>\n  </b>\n  <!--n-->\n  <?p  d?>\n  <e></e>\n</a> <!--z-->"
    );
}

#[test]
fn the_example_in_the_manual_is_true() {
    let blocks = include_str!("../../docs/formatting.md").split("```xml\n").skip(1);
    let texts: Vec<_> = blocks.map(|block| block.split("```").next().unwrap()).collect();
    assert_eq!(formatted(texts[0]), texts[1]);
}

#[test]
fn tags_lose_their_spare_white_space_and_nothing_else() {
    assert_eq!(
        formatted("<a\n z = '&#65;  b'\ty=\"'\"  >x</a\n>"),
        "<a z='&#65;  b' y=\"'\">x</a>"
    );
    assert_eq!(formatted("<a   />"), "<a/>");
    assert_eq!(formatted("<a><b /><b /><b/></a>"), "<a>\n  <b />\n  <b />\n  <b />\n</a>");
    assert_eq!(formatted("<a><b /><b/><b/></a>"), "<a>\n  <b/>\n  <b/>\n  <b/>\n</a>");
}

#[test]
fn a_long_tag_breaks_between_attributes() {
    let text = "<a><b x='é' y='2'/><c only='one long attribute'/></a>";
    let lines = |width| formatted_with(&["--width", width], text).lines().count();
    assert_eq!([lines("18"), lines("0")], [4, 4]);
    assert_eq!(
        formatted_with(&["--width", "17"], text),
        "<a>\n  <b\n    x='é'\n    y='2'/>\n  <c only='one long attribute'/>\n</a>"
    );
}

#[test]
fn whatever_may_be_text_stays() {
    for inner in [
        "<m>one <b  x = '1'><c/><c/></b>\n</m>",
        "<m>  two\n  </m>",
        "<m> \n </m>",
        "<m><![CDATA[ ]]><c/></m>",
        "<m>&#32;<c/></m>",
        "<m><c/>\u{A0}<c/></m>",
        "<m><c/>\u{85}<c/></m>",
        "<m><!-- yours --></m>",
        "<m xml:space=\"preserve\"><c/> <d xml:space='default'><c/></d></m>",
        "<p><b>a</b> <i>b</i></p>",
    ] {
        assert_eq!(formatted(&format!("<r>{inner}</r>")), format!("<r>\n  {inner}\n</r>"));
    }
    stays("<!DOCTYPE a [ <!ENTITY   e '<b/>'> ]><a>&e;<b/></a>");
}

#[test]
fn one_blank_line_between_siblings_is_kept() {
    assert_eq!(
        formatted("<a>\n\n<b/>\n \n\n<c/>\n<d/>\n\n</a>"),
        "<a>\n  <b/>\n\n  <c/>\n  <d/>\n</a>"
    );
}

#[test]
fn a_comment_at_the_end_of_a_line_stays_there() {
    assert_eq!(
        formatted("<a><!--1-->\n   <b/>   <!--2-->\n<!--3--><c/></a>"),
        "<a> <!--1-->\n   <b/> <!--2-->\n   <!--3-->\n   <c/>\n</a>"
    );
}

#[test]
fn a_comment_turns_formatting_off_for_one_element() {
    assert_eq!(
        formatted("<a><!-- xmlgram-fmt: off --><b  x='1'><c/></b><b  x='1'><c/></b></a>"),
        "<a>\n  <!-- xmlgram-fmt: off -->\n  <b  x='1'><c/></b>\n  <b x='1'>\n    <c/>\n  </b>\n</a>"
    );
    stays("<!-- prettier-ignore --><a ><b/></a>");
}

#[test]
fn the_dtd_decides_what_is_element_content() {
    let dtd = "<!DOCTYPE r [<!ELEMENT r (p, m, any, k)><!ELEMENT p (b*)><!ELEMENT m (#PCDATA | b)*>\
               <!ELEMENT any ANY><!ELEMENT k (b)><!ATTLIST k xml:space (preserve) 'preserve'>]>";
    assert_eq!(
        formatted(&format!("{dtd}<r><p><b/></p><m><b/></m><any><b/></any><k><b/></k></r>")),
        format!(
            "{dtd}<r>\n  <p>\n    <b/>\n  </p>\n  <m><b/></m>\n  <any><b/></any>\n  <k><b/></k>\n</r>"
        )
    );
}

#[test]
fn a_standalone_document_gains_no_white_space_that_needs_an_external_declaration() {
    let start = "<?xml version='1.0' standalone='yes'?><!DOCTYPE a";
    stays(&format!("{start} SYSTEM 'unread.dtd'><a><b/></a>"));
    stays(&format!("{start} [<!ENTITY % e '<!ELEMENT a (b)>'>%e;]><a><b/></a>"));
    assert!(formatted(&format!("{start} [<!ELEMENT a (b)>]><a><b/></a>")).ends_with("\n</a>"));
    assert!(formatted(&format!("{start} SYSTEM 'unread.dtd'><a> <b/></a>")).ends_with("\n</a>"));
}

#[test]
fn vocabularies_are_known_by_namespace_or_by_root() {
    stays("<div><b>a</b><i>b</i></div>");
    stays("<h:label xmlns:h='http://www.w3.org/1999/xhtml'><h:x/></h:label>");
    stays("<text xmlns='http://www.w3.org/2000/svg'><tspan/><tspan/></text>");
    let lines = |text| formatted(text).lines().count();
    assert_eq!(lines("<html><ul><li><a/><a/></li></ul></html>"), 5);
    assert_eq!(lines("<resources><string><b>a</b></string></resources>"), 3);
    assert_eq!(lines("<w:p xmlns:w='http://schemas.openxmlformats.org/w'><w:r/></w:p>"), 3);
    // A binding ends with its element.
    assert_eq!(lines("<r><g xmlns='http://www.w3.org/2000/svg'><x/></g><text><x/></text></r>"), 8);
}

#[test]
fn a_type_that_is_mixed_elsewhere_in_the_file_is_text() {
    stays("<r>\n  <param><t>int</t> <n>a</n></param>\n  <param>const <t>int</t></param>\n</r>");
}

#[test]
fn the_user_can_name_text_elements() {
    let text = "<x:line xmlns:x='urn:x'><w>a</w> <w>b</w></x:line>";
    assert_eq!(formatted(text).lines().count(), 4);
    assert_eq!(formatted_with(&["--text-elements", "verse,line"], text), text);
}

#[test]
fn indentation_and_line_ends_are_the_files_own() {
    assert_eq!(formatted("<a>\r\n\t<b><c/></b></a>"), "<a>\r\n\t<b>\r\n\t\t<c/>\r\n\t</b>\r\n</a>");
    assert_eq!(formatted("<a>\r    <b/>\n\r<c/></a>"), "<a>\r    <b/>\n\n    <c/>\r</a>");
    assert_eq!(
        formatted("<?xml version='1.1'?>\u{85}<a>\u{85} <b/><c\u{2028}/></a>"),
        "<?xml version='1.1'?>\u{85}<a>\u{85} <b/>\u{85} <c/>\u{85}</a>"
    );
    assert_eq!(formatted_with(&["--indent", "tab"], "<a>\n <b/></a>"), "<a>\n\t<b/>\n</a>");
}

#[test]
fn the_elements_of_an_entity_are_formatted_unless_it_has_text() {
    let as_entity = |text| formatted_with(&["--as", "extParsedEnt"], text);
    assert_eq!(as_entity("<a><b/></a> <c />"), "<a>\n  <b/>\n</a> <c/>");
    assert_eq!(as_entity("x <a><b/></a>"), "x <a><b/></a>");
}

#[test]
fn depth_costs_neither_stack_nor_its_square() {
    let text = "<a>".repeat(20_000) + &"</a>".repeat(20_000);
    assert_eq!(formatted(&text).lines().map(str::len).max(), Some(128 + "<a></a>".len()));
    let run = common::xmlgram_in(".".as_ref(), &["fmt", "--indent=16", "-"], text.as_bytes());
    assert!(run.code == 4 && run.stdout.is_empty() && run.stderr.contains("times as long"));
}

#[test]
fn a_namespace_is_known_when_the_dtd_gives_it() {
    let (svg, words) = ("http://www.w3.org/2000/svg", "<tspan>a</tspan><tspan>b</tspan>");
    let entities = format!("<!ENTITY ns '{svg}'><!ENTITY outer '&ns;'>");
    stays(&format!("<!DOCTYPE text [{entities}]><text xmlns='&outer;'>{words}</text>"));
    stays(&format!("<text xmlns='http://www.w3.org/2000/&#x73;v&#103;'>{words}</text>"));
    let by_default = format!("<!DOCTYPE text [<!ATTLIST text xmlns CDATA '{svg}'>]>");
    stays(&format!("{by_default}<text>{words}</text>"));
    let overridden = format!("{by_default}<text xmlns='urn:x'>{words}</text>");
    assert_eq!(formatted(&overridden).lines().count(), 4);
}

#[test]
fn text_stays_in_xslt_in_mallard_and_in_a_piece_of_docbook() {
    stays("<x:text xmlns:x='http://www.w3.org/1999/XSL/Transform'><!--a line end-->\n</x:text>");
    stays("<title xmlns='http://projectmallard.org/1.0/'><gui>a</gui><key>b</key></title>");
    stays(
        "<varlistentry>\n  <term><option>-n</option><replaceable>1</replaceable></term>\n</varlistentry>",
    );
}

#[test]
fn white_space_is_free_in_the_comment_that_turns_formatting_off() {
    stays("<!--xmlgram-fmt:off--><a ><b/></a>");
}

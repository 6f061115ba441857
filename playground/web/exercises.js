// The exercises. Links name them by `id`, so an id never changes.
//
// `text`, `files` and `options` are the start, and `solution` is a text for `file`, or for the document.
// A goal is its words and a test. The test is given:
//   verdict, text  the document's verdict and text
//   root           its root in the application's view, if it has one
//   read(text)     the verdict and root of another document beside the same files
//   keeps(name)    whether a file is still as it was at the start

const WELL_FORMED = ["The document is well-formed.", ({ verdict }) => verdict === "well-formed"];
const VALID = ["The document is valid.", ({ verdict }) => verdict === "valid"];

const unchanged = (name) => [`\`${name}\` is unchanged.`, ({ keeps }) => keeps(name)];
const names = (element) => element?.children.map(({ name }) => name).join(" ");

/** A test that each of these documents, with `menu.dtd` as its DTD, gets the verdict. */
function all(verdict, ...bodies) {
  return async ({ read }) => {
    for (const body of bodies) if ((await read(`<!DOCTYPE menu SYSTEM "menu.dtd">${body}`)).verdict !== verdict) return false;
    return true;
  };
}

const PARTS = "<!ELEMENT title (#PCDATA)>\n<!ELEMENT dish (#PCDATA)>\n<!ELEMENT drink (#PCDATA)>\n<!ELEMENT note (#PCDATA)>\n";
const DISHES = "<!ELEMENT menu (dish*)>\n<!ELEMENT dish (#PCDATA)>\n";

export const EXERCISES = [
  {
    id: "first-tag",
    title: "A first tag",
    section: "§3.1",
    task: "A document is one element: a start-tag, some content and an end-tag. Make these words the content of an element named `greeting`.",
    text: "Hello\n",
    goals: [
      WELL_FORMED,
      ["Its root element is `greeting`.", ({ root }) => root?.name === "greeting"],
      ["The application is given `Hello`.", ({ root }) => root?.text.trim() === "Hello"],
    ],
    hint: "A start-tag is a name between `<` and `>`. An end-tag starts with `</`.",
    solution: "<greeting>Hello</greeting>\n",
  },
  {
    id: "nesting",
    title: "Nesting",
    section: "§3",
    task: "Elements may hold one another, but may not overlap. Mend the tags so that `em` is inside `dish`.",
    text: "<menu>\n  <dish>Fish with <em>fresh peas</dish></em>\n  <dish>Leek soup\n</menu>\n",
    goals: [
      WELL_FORMED,
      ["The menu has two dishes, side by side.", ({ root }) => names(root) === "dish dish"],
      ["The first dish holds the `em`.", ({ root }) => names(root?.children[0]) === "em"],
    ],
    hint: "The element that was opened last must be closed first. Every start-tag needs its end-tag.",
    solution: "<menu>\n  <dish>Fish with <em>fresh peas</em></dish>\n  <dish>Leek soup</dish>\n</menu>\n",
  },
  {
    id: "attributes",
    title: "Attributes",
    section: "§3.1",
    task: "HTML would accept this tag. XML asks more of an attribute.",
    text: "<dish price=9 spicy>Red lentil soup</dish>\n",
    goals: [
      WELL_FORMED,
      ["`price` is `9`.", ({ root }) => root?.attributes.get("price") === "9"],
      ["`spicy` is `yes`.", ({ root }) => root?.attributes.get("spicy") === "yes"],
    ],
    hint: "Every attribute has a value, and every value has quotes.",
    solution: '<dish price="9" spicy="yes">Red lentil soup</dish>\n',
  },
  {
    id: "escaping",
    title: "Escaping",
    section: "§2.4",
    task: "In content, `<` and `&` always start markup. Write this test so that the application is given it unchanged.",
    text: "<test>a < b && b > c</test>\n",
    goals: [WELL_FORMED, ["The application is given `a < b && b > c`.", ({ root }) => root?.text === "a < b && b > c"]],
    hint: "Use `&lt;` and `&amp;`, or put the text between `<![CDATA[` and `]]>`.",
    solution: "<test>a &lt; b &amp;&amp; b > c</test>\n",
  },
  {
    id: "encodings",
    title: "Encodings",
    section: "§4.3.3",
    task: "This file is stored as ISO-8859-1, but a processor assumes UTF-8 unless it is told. Tell it. Then add a euro sign, U+20AC, which that encoding lacks.",
    text: "<price>Café: 3 </price>\n",
    options: { stored: "ISO-8859-1" },
    goals: [WELL_FORMED, ["The application is given `Café: 3 €`.", ({ root }) => root?.text === "Café: 3 €"]],
    hint: "The XML declaration names the encoding. A character reference, such as `&#x41;` for `A`, works in any encoding.",
    solution: '<?xml version="1.0" encoding="ISO-8859-1"?>\n<price>Café: 3 &#x20AC;</price>\n',
  },
  {
    id: "entities",
    title: "Entities",
    section: "§4.2",
    task: "An entity is a named piece of text. Declare `house`, between the square brackets.",
    text: "<!DOCTYPE title [\n\n]>\n<title>Lunch at &house;</title>\n",
    goals: [
      WELL_FORMED,
      ["The title is still written `Lunch at &house;`.", ({ text }) => text.includes("<title>Lunch at &house;</title>")],
      ["The application is given `Lunch at Brace & Bracket`.", ({ root }) => root?.text === "Lunch at Brace & Bracket"],
    ],
    hint: 'A declaration looks like `<!ENTITY name "text">`. An ampersand must be escaped there too.',
    solution: '<!DOCTYPE title [\n  <!ENTITY house "Brace &amp; Bracket">\n]>\n<title>Lunch at &house;</title>\n',
  },
  {
    id: "validity",
    title: "A valid document",
    section: "§3.2",
    task: "The DTD in the second tab says what a menu may hold. This document is well-formed, but does not keep to it.",
    text: '<!DOCTYPE menu SYSTEM "menu.dtd">\n<menu>\n  <note>Bread is free.</note>\n  <dish>Leek soup</dish>\n</menu>\n',
    files: { "menu.dtd": `<!ELEMENT menu (title, dish+, note?)>\n${PARTS}` },
    options: { valid: "1" },
    goals: [VALID, ["It still has its dish and its note.", ({ root }) => ["dish", "note"].every((name) => names(root)?.split(" ").includes(name))], unchanged("menu.dtd")],
    hint: "Put the cursor in `<menu>` to see its content model drawn. A comma means “and then”, `+` once or more, and `?` at most once.",
    solution: '<!DOCTYPE menu SYSTEM "menu.dtd">\n<menu>\n  <title>Lunch</title>\n  <dish>Leek soup</dish>\n  <note>Bread is free.</note>\n</menu>\n',
  },
  {
    id: "content-models",
    title: "A content model",
    section: "§3.2.1",
    task: "Replace `ANY`. A menu has one title, then at least one dish or drink, in any order, and last perhaps one note.",
    text: '<!DOCTYPE menu SYSTEM "menu.dtd">\n<menu>\n  <title>Lunch</title>\n  <drink>Tea</drink>\n  <dish>Leek soup</dish>\n</menu>\n',
    files: { "menu.dtd": `<!ELEMENT menu ANY>\n${PARTS}` },
    file: "menu.dtd",
    options: { valid: "1" },
    goals: [
      ["Dishes and drinks may come in any order.", all("valid", "<menu><title/><drink/></menu>", "<menu><title/><dish/></menu>", "<menu><title/><dish/><drink/><drink/><dish/><dish/><note/></menu>")],
      ["There must be one title, at the start.", all("invalid", "<menu><dish/></menu>", "<menu><dish/><title/></menu>", "<menu><title/><title/><dish/></menu>", "<menu><title/><dish/><title/><dish/></menu>")],
      ["There must be a dish or a drink.", all("invalid", "<menu><title/></menu>", "<menu><title/><note/></menu>")],
      ["There may be only one note, at the end.", all("invalid", "<menu><title/><dish/><note/><note/></menu>", "<menu><title/><dish/><note/><dish/></menu>", "<menu><title/><note/><dish/></menu>")],
    ],
    hint: "`(a | b)` is a choice, and a `+` after it repeats the choice.",
    solution: `<!ELEMENT menu (title, (dish | drink)+, note?)>\n${PARTS}`,
  },
  {
    id: "attribute-lists",
    title: "Types and defaults",
    section: "§3.3",
    task: "Declare two attributes of `dish`: `id`, which names it, and `spicy`.",
    text: '<!DOCTYPE menu SYSTEM "menu.dtd">\n<menu>\n  <dish id="soup" spicy="yes">Red lentil soup</dish>\n  <dish id="fish">Fish with peas</dish>\n</menu>\n',
    files: { "menu.dtd": `${DISHES}\n` },
    file: "menu.dtd",
    options: { valid: "1" },
    goals: [
      VALID,
      ["Every dish must have an `id`, and no two the same.", async (attempt) => (await all("valid", '<menu><dish id="a"/><dish id="b"/></menu>')(attempt)) && all("invalid", "<menu><dish/></menu>", '<menu><dish id="a"/><dish id="a"/></menu>')(attempt)],
      ["`spicy` may be only `yes` or `no`.", async (attempt) => (await all("valid", '<menu><dish id="a" spicy="yes"/><dish id="b" spicy="no"/></menu>')(attempt)) && all("invalid", '<menu><dish id="a" spicy="very"/></menu>')(attempt)],
      ["A dish that does not say is not spicy.", async ({ read }) => (await read('<!DOCTYPE menu SYSTEM "menu.dtd"><menu><dish/></menu>')).root?.children[0].attributes.get("spicy") === "no"],
    ],
    hint: "Write `<!ATTLIST dish name type default>`. A type may be `ID`, or a list such as `(a | b)`. A default may be `#REQUIRED`, or a value in quotes.",
    solution: `${DISHES}<!ATTLIST dish\n  id ID #REQUIRED\n  spicy (yes | no) "no">\n`,
  },
  {
    id: "normalization",
    title: "White space in a value",
    section: "§3.3.3",
    task: "The address is written on two lines, but the application is given one. Put the cursor in the value to see why, and then get the line feed through.",
    text: '<house address="1 Angle Street\nTagton"/>\n',
    goals: [WELL_FORMED, ["`address` has a line feed between `1 Angle Street` and `Tagton`.", ({ root }) => root?.attributes.get("address") === "1 Angle Street\nTagton"]],
    hint: "White space that is written as itself becomes a space. White space that is written as a character reference stays. A line feed is character 10.",
    solution: '<house address="1 Angle Street&#10;Tagton"/>\n',
  },
  {
    id: "namespaces",
    title: "Namespaces",
    section: "Namespaces in XML, §6",
    task: "A namespace says whose vocabulary a name is from. Add declarations, and rename nothing.",
    text: "<menu>\n  <dish>Leek soup</dish>\n  <shop:price>4</shop:price>\n  <note>Ask for bread.</note>\n</menu>\n",
    goals: [
      ["It is well-formed, with the same names.", ({ root }) => root?.name === "menu" && names(root) === "dish shop:price note"],
      ["`menu` and `dish` are in `urn:example:menu`.", ({ root }) => [root, root?.children[0]].every((element) => element?.namespace === "urn:example:menu")],
      ["`shop:price` is in `urn:example:shop`.", ({ root }) => root?.children[1]?.namespace === "urn:example:shop"],
      ["`note` is in no namespace.", ({ root }) => root?.children[2]?.namespace === ""],
    ],
    hint: '`xmlns:shop="…"` binds a prefix. `xmlns="…"` holds for every element without a prefix, until `xmlns=""` undoes it.',
    solution: '<menu xmlns="urn:example:menu" xmlns:shop="urn:example:shop">\n  <dish>Leek soup</dish>\n  <shop:price>4</shop:price>\n  <note xmlns="">Ask for bread.</note>\n</menu>\n',
  },
  {
    id: "parameter-entities",
    title: "Parameter entities",
    section: "§4.2",
    task: "The DTD belongs to someone else, but it names its courses in a parameter entity. Allow `dessert` from inside the document.",
    text: '<!DOCTYPE menu SYSTEM "menu.dtd" [\n\n]>\n<menu>\n  <dish>Leek soup</dish>\n  <dessert>Plum tart</dessert>\n</menu>\n',
    files: { "menu.dtd": '<!ENTITY % course "dish">\n<!ELEMENT menu (%course;)+>\n<!ELEMENT dish (#PCDATA)>\n' },
    options: { valid: "1" },
    goals: [
      VALID,
      ["It still has a dish and a dessert, and still names `menu.dtd`.", ({ root, text }) => names(root) === "dish dessert" && /<!DOCTYPE\s+menu\s+SYSTEM\s+["']menu\.dtd/.test(text)],
      unchanged("menu.dtd"),
    ],
    hint: "The declarations between the square brackets are read first, and an entity’s first declaration wins. `dessert` needs a declaration too.",
    solution: '<!DOCTYPE menu SYSTEM "menu.dtd" [\n  <!ENTITY % course "dish | dessert">\n  <!ELEMENT dessert (#PCDATA)>\n]>\n<menu>\n  <dish>Leek soup</dish>\n  <dessert>Plum tart</dessert>\n</menu>\n',
  },
  {
    id: "read-twice",
    title: "Read twice",
    section: "Appendix D",
    task: "An entity’s value is read twice: where it is declared, and where it is used. So this `&#60;` is a bare `<` by the second reading. Mend it, with character references only. Put the cursor in `&rule;` to watch.",
    text: '<!DOCTYPE note [\n  <!ENTITY rule "age &#60; 12">\n]>\n<note>Half price if &rule;</note>\n',
    goals: [
      ["The application is given `Half price if age < 12`.", ({ root }) => root?.text === "Half price if age < 12"],
      ["The note is still written `Half price if &rule;`.", ({ text }) => text.includes("<note>Half price if &rule;</note>")],
      ["There is no `&lt;` and no CDATA section.", ({ text }) => !/lt;|CDATA/.test(text)],
    ],
    hint: "The second reading must find `&#60;`. What gives those five characters at the first reading? `&` is character 38.",
    solution: '<!DOCTYPE note [\n  <!ENTITY rule "age &#38;#60; 12">\n]>\n<note>Half price if &rule;</note>\n',
  },
];

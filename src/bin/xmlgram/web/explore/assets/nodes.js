// What the nodes of the two trees mean, and how each is labelled.

const tag = (...words) => make("span", "tag", ...words);

const COLOURS = ["", "markup", "name", "value", "remark", "reference"];
/** The productions that give their text a colour. Those inside paint over those outside. */
const COLOUR_OF = new Map(
  Object.entries({
    markup: "XMLDecl TextDecl doctypedecl markupdecl conditionalSect STag ETag EmptyElemTag CDStart CDEnd",
    name: "Name Nmtoken",
    value: "AttValue EntityValue SystemLiteral PubidLiteral VersionNum EncName",
    remark: "Comment PI",
    reference: "CharRef EntityRef PEReference",
  }).flatMap(([colour, rules]) => rules.split(" ").map((rule) => [rule, colour])),
);
/** In all but the smallest derivations, only these start open. */
const OPEN_RULES = new Set("document prolog doctypedecl intSubset extSubset extSubsetDecl extParsedEnt element content".split(" "));

/** A file's text, and how the grammar derives it. */
class Derivation {
  constructor({ outline, ...rest }) {
    Object.assign(this, rest, { outline: new Outline(outline) });
  }

  /** `{ rule, name, broken }`. Text that nothing matches has a `remark` and no `rule`. */
  kind(node) {
    return this.kinds[this.outline.kinds[node]];
  }

  /** The innermost step over a character. At the end of the text, it is the last. */
  stepAt(at) {
    const step = this.outline.covering(at, at + 1);
    return step === NONE ? this.outline.size - 1 : step;
  }

  /** A step's production; for text that nothing matches, the one that broke off before it. */
  ruleToExplain(node) {
    if (this.kind(node).rule) return this.kind(node).rule;
    const before = Array.from(this.outline.lineage(node - 1), (step) => this.kind(step));
    return before.find(({ rule, broken }) => rule && broken)?.rule;
  }

  textOf(node) {
    return this.text.slice(...this.outline.span(node));
  }

  /** For each character, an index into `COLOURS`. */
  colours() {
    const colours = new Uint8Array(this.text.length);
    for (let node = 0; node < this.outline.size; node++) {
      const colour = this.colour(node);
      if (colour) colours.fill(COLOURS.indexOf(colour), ...this.outline.span(node));
    }
    return colours;
  }

  colour(node) {
    const colour = COLOUR_OF.get(this.kind(node).rule);
    const parent = this.outline.parents[node];
    return colour === "name" && parent !== NONE && this.isReference(parent) ? undefined : colour;
  }

  isReference(node) {
    const { rule, broken } = this.kind(node);
    return COLOUR_OF.get(rule) === "reference" && !broken;
  }

  startsOpen(node) {
    const { rule, broken } = this.kind(node);
    return this.outline.size < 25 || broken || OPEN_RULES.has(rule);
  }

  label(node) {
    const { rule, name, broken } = this.kind(node);
    const title = make("span", broken ? "red" : "name", name);
    return [title, rule && broken ? tag("unfinished") : "", " ", make("span", "faint", glimpse(this.textOf(node)))];
  }
}

class View {
  constructor({ outline, ...rest }) {
    Object.assign(this, rest, { outline: new Outline(outline) });
  }

  get root() {
    return this.outline.kinds.indexOf(this.kinds.indexOf("element"));
  }

  /** The item for a span of a file, which is the document if its index is 0. */
  itemAt(file, start, end) {
    if (file > 0) return this.itemInExternalEntity(file, start, end);
    const innermost = this.outline.covering(start, end);
    // All that comes from an entity has the reference as its text. Take the outermost.
    return [...this.outline.lineage(innermost)].find((item) => this.items[item].entity) ?? innermost;
  }

  /** The smallest that covers the span, from the first time that the entity is included. */
  itemInExternalEntity(file, start, end) {
    let [found, length] = [NONE, Infinity];
    this.items.forEach(({ external }, item) => {
      if (external?.[0] !== file || start < external[1] || external[2] < end) return;
      if (external[2] - external[1] < length) [found, length] = [item, external[2] - external[1]];
    });
    return found;
  }

  /** Where an item is written: `[file, start, end]`. A default is written nowhere in its tag. */
  placeOf(item) {
    const [start, end] = this.outline.span(item);
    return this.items[item].external ?? (start < end ? [0, start, end] : this.placeOf(this.outline.parents[item]));
  }

  startsOpen() {
    return true;
  }

  /** An element's children, without its attributes. */
  content(element) {
    return [...this.outline.children(element)].filter((node) => !["attribute", "default"].includes(this.kind(node)));
  }

  /** The child at which an element's content stops matching its model, if there is one. */
  culprit(element) {
    const misfit = this.items[element]?.misfit;
    return misfit && this.content(element)[misfit.child];
  }

  kind(node) {
    return this.kinds[this.outline.kinds[node]];
  }

  /** Whether a content model has a say about it. */
  counts(node) {
    return ["element", "text"].includes(this.kind(node));
  }

  label(node) {
    const { name, text, namespace, entity, misfit } = this.items[node];
    const kind = this.kind(node);
    const named = (colour) => make("span", colour, glimpse(name));
    const quoted = (colour) => make("span", colour, "“", glimpse(text), "”");
    const parts = {
      element: () => [named(misfit && !misfit.unknown ? "red" : "name bold")],
      attribute: () => ["@", named("name"), " = ", quoted("value")],
      default: () => ["@", named("name"), " = ", quoted("value"), tag("default")],
      text: () => [quoted("data")],
      space: () => [quoted("faint"), tag("in element content")],
      comment: () => [quoted("remark"), tag("comment")],
      instruction: () => [named("name"), " ", quoted("remark"), tag("processing instruction")],
      skipped: () => [named("reference"), tag("entity not read")],
    }[kind]();
    return [...parts, entity ? tag("from ", glimpse(`&${entity};`)) : "", namespace === undefined ? "" : tag(glimpse(namespace || "no namespace"))];
  }

  /** The whole of a value that its row has no room for. */
  valueCard(node) {
    const { text } = this.items[node];
    if (!text || text.length <= 30) return null;
    const value = make("pre", "wraps", visible(head(text, 20_000)));
    return make("article", "card", make("h3", "", "What the application is given"), value);
  }
}

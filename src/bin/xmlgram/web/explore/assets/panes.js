// What the nodes of the two trees mean, and how each is labelled.

/** A copy of one of the cards that the page holds ready. */
function copyOf(id) {
  const copy = byId(id).cloneNode(true);
  copy.removeAttribute("id");
  return copy;
}

const tag = (...words) => make("span", "tag", ...words);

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

class Derivation {
  constructor({ outline, kinds }, text) {
    Object.assign(this, { outline: new Outline(outline), kinds, text });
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
    return [...parts, entity ? tag("from ", glimpse(`&${entity};`)) : "", namespace ? tag(glimpse(namespace)) : ""];
  }

  /** The whole of a value that its row has no room for. */
  valueCard(node) {
    const { text } = this.items[node];
    if (!text || text.length <= 30) return null;
    const value = make("pre", "wraps", visible(head(text, 20_000)));
    return make("article", "card", make("h3", "", "What the application is given"), value);
  }
}

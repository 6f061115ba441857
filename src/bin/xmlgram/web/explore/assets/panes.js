// Ties the panes together: whatever is chosen in one is shown in all.

/** A copy of one of the productions' cards, which the page holds ready. */
function copyOf(id) {
  const copy = byId(id).cloneNode(true);
  copy.removeAttribute("id");
  return copy;
}

/**
 * The derivation, the application's view, the cards and the diagnostics. A page extends `openFile`
 * and `show` to bring in its own source pane.
 *
 * A `step` is a node of the open file's derivation, and an `item` one of the view. A `place` is
 * `[file, start, end]`, where `file` is an index and the document's is 0.
 */
class Panes {
  constructor(DiagnosticsPane = Diagnostics) {
    this.derivationTree = new Tree(byId("derivation"), (step) => this.chooseStep(step));
    this.viewTree = new Tree(byId("view"), (item) => this.chooseItem(item));
    this.diagnostics = new DiagnosticsPane(byId("diagnostics"), (place) => this.choosePlace(place));
    document.addEventListener("click", (event) => this.followSymbol(event));
  }

  /** Takes what analysis/mod.rs has worked out. A file must be opened next. */
  load(data) {
    Object.assign(this, { data, file: NONE, view: data.view && new View(data.view) });
    byId("withheld").textContent = data.withheld;
    byId("withheld").hidden = Boolean(this.view);
    byId("view").hidden = !this.view;
    this.viewTree.load(this.view);
    this.diagnostics.load(data);
  }

  openFile(file) {
    this.file = file;
    this.derivation = new Derivation(this.data.files[file]);
    this.derivationTree.load(this.derivation);
  }

  chooseCharacter(at) {
    const step = this.derivation.stepAt(at);
    this.show({ at, step, lit: this.derivation.outline.span(step), item: this.itemAt(at, at + 1) });
    this.diagnostics.openAt(this.file, at);
  }

  choosePlace([file, start, end]) {
    if (file !== this.file) this.openFile(file);
    this.show({ at: start, lit: [start, end], step: this.derivation.stepAt(start), item: this.itemAt(start, start + 1) });
  }

  chooseStep(step, innermost = step) {
    const lit = this.derivation.outline.span(step);
    const at = innermost === step ? lit[0] : this.cursor;
    this.show({ at, lit, step, innermost, item: this.itemAt(...lit) });
  }

  chooseItem(item) {
    const [file, ...lit] = this.view.placeOf(item);
    if (file !== this.file) this.openFile(file);
    const step = this.derivation.outline.covering(...lit);
    this.show({ at: lit[0], lit, step: step === NONE ? 0 : step, item });
  }

  itemAt(start, end) {
    return this.view?.itemAt(this.file, start, end) ?? NONE;
  }

  /** Shows a choice: the character it is `at`, the span that is `lit`, its `step` and its `item`. */
  show({ at, step, item }) {
    this.cursor = at;
    this.derivationTree.select(step);
    this.viewTree.select(item);

    const [model, failed] = this.modelCard(item);
    const rule = this.derivation.ruleToExplain(step);
    const production = rule && copyOf(`rule-${rule}`);
    const normalizing = item !== NONE && normalizingCard(item, this.view, this.data);
    const value = item !== NONE && !normalizing && this.view.valueCard(item);
    const isElement = item !== NONE && this.view.kind(item) === "element";
    const rest = failed || isElement ? [model, value, production] : [production, value, model];
    byId("cards").replaceChildren(...[this.unfoldingCard(step), normalizing, ...rest].filter(Boolean));
    byId("cards").scrollTop = 0;
  }

  unfoldingCard(step) {
    const { derivation } = this;
    // `Reference` and `DeclSep` stand for the one reference that they hold.
    const isWrapper = ["Reference", "DeclSep"].includes(derivation.kind(step).rule) && derivation.outline.hasChildren(step);
    const lineage = [...derivation.outline.lineage(isWrapper ? step + 1 : step)];
    const reference = lineage.find((node) => derivation.isReference(node));
    if (reference === undefined) return null;
    const within = lineage.map((node) => derivation.kind(node).rule).find((rule) => rule === "EntityValue" || rule === "AttValue");
    return unfoldingCard(derivation.textOf(reference), this, within);
  }

  /** The card of the element that `item` is or is in, and whether its content failed to match. */
  modelCard(item) {
    if (item === NONE) return [];
    const { outline, items } = this.view;
    const parent = outline.parents[item];
    // A child that does not fit is explained by its parent's model, not by its own.
    const blamed = this.view.culprit(parent) === item;
    const element = blamed || this.view.kind(item) !== "element" ? parent : item;
    const elements = blamed ? [element, item] : [element];
    const cards = elements.filter((node) => items[node]?.model !== undefined).map((node) => modelCard(node, this.view, (child) => this.chooseItem(child)));
    const all = new DocumentFragment();
    all.append(...cards);
    return cards.length ? [all, Boolean(items[element].misfit)] : [];
  }

  /** A symbol in a rule or a diagram opens its production's card. */
  followSymbol(event) {
    const link = event.target.closest("a");
    const address = link?.getAttribute("href") ?? link?.getAttribute("xlink:href");
    if (!address?.startsWith("#rule-")) return;
    event.preventDefault();
    const card = copyOf(address.slice(1));
    byId("cards").replaceChildren(card);
    card.tabIndex = -1;
    card.focus();
  }
}

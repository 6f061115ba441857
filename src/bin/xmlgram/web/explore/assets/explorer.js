// Ties the panes together: whatever is chosen in one is shown in all.

/** How many of the productions around a character are listed. */
const MOST_COVERING = 40;

class Explorer {
  constructor(data) {
    this.meanings = data.references;
    this.source = new Source(byId("source"), data, (at) => this.chooseCharacter(at));

    const derivation = (this.derivation = new Derivation(data.derivation, data.text));
    this.derivationTree = new Tree(byId("derivation"), derivation.outline, {
      label: (node) => derivation.label(node),
      startsOpen: (node) => derivation.startsOpen(node),
      onChoose: (node) => this.chooseStep(node),
    });
    for (let node = 0; node < derivation.outline.size; node++) {
      const colour = derivation.colour(node);
      if (colour) this.source.paint(colour, ...derivation.outline.span(node));
    }

    if (data.view) {
      this.view = new View(data.view);
      this.viewTree = new Tree(byId("view"), this.view.outline, {
        label: (node) => this.view.label(node),
        startsOpen: () => true,
        onChoose: (node) => this.chooseItem(node),
      });
    }

    this.diagnostics = [...document.querySelectorAll("#diagnostics details")].map((details, index) => ({ details, mark: data.marks[index] }));
    for (const { details, mark } of this.diagnostics.filter(({ mark }) => mark)) {
      this.source.flag(mark);
      details.firstElementChild.addEventListener("click", () => details.open || this.chooseMark(mark));
    }
    for (const button of document.querySelectorAll("[data-span]")) {
      const [start, end] = button.dataset.span.split(" ").map(Number);
      button.addEventListener("click", () => this.chooseMark({ start, end }));
    }
    document.addEventListener("click", (event) => this.followSymbol(event));

    const first = this.diagnostics.find(({ mark }) => mark);
    if (first) {
      this.chooseCharacter(first.mark.start);
    } else {
      this.chooseCharacter(this.view?.outline.starts[this.view.root] ?? 0);
      byId("cards").prepend(make("div", "card faint", "Click any character, or a node of either tree. The arrow keys work too."));
    }
  }

  chooseCharacter(at) {
    const step = this.derivation.stepAt(at);
    this.show({ at, step, lit: this.derivation.outline.span(step), item: this.itemAt(at, at + 1) });
    const here = this.diagnostics.filter(({ mark }) => mark && mark.start <= at && at < mark.end);
    if (here.length === 0) return;
    for (const diagnostic of this.diagnostics) diagnostic.details.open = here.includes(diagnostic);
    byId("diagnostics").scrollTop = here[0].details.offsetTop;
  }

  chooseMark({ start, end }) {
    this.show({ at: start, lit: [start, end], step: this.derivation.stepAt(start), item: this.itemAt(start, start + 1) });
  }

  chooseStep(step, innermost = step) {
    const lit = this.derivation.outline.span(step);
    const at = innermost === step ? lit[0] : this.source.cursor;
    this.show({ at, lit, step, innermost, item: this.itemAt(...lit) });
  }

  chooseItem(item) {
    const lit = this.view.outline.span(item);
    // A default is written nowhere in the tag, so its element is lit instead.
    const written = lit[0] < lit[1] ? lit : this.view.outline.span(this.view.outline.parents[item]);
    this.show({ at: written[0], lit: written, step: this.derivation.outline.covering(...written), item });
  }

  itemAt(start, end) {
    if (!this.view) return NONE;
    const { outline, items } = this.view;
    const innermost = outline.covering(start, end);
    // All that comes from an entity has the reference as its text. Take the outermost.
    return [...outline.lineage(innermost)].find((item) => items[item].entity) ?? innermost;
  }

  /** `step` is a node of the derivation and `item` one of the view. */
  show({ at, lit, step, innermost = step, item }) {
    this.source.show(at, lit);
    byId("position").textContent = this.source.describeCursor();
    this.derivationTree.select(step);
    this.viewTree?.select(item);
    this.listCovering(innermost, step);

    const [model, failed] = this.modelCard(item);
    const rule = this.derivation.ruleToExplain(step);
    const production = rule && copyOf(`rule-${rule}`);
    const value = item === NONE ? null : this.view.valueCard(item);
    const isElement = item !== NONE && this.view.kind(item) === "element";
    const rest = failed || isElement ? [model, value, production] : [production, value, model];
    const cards = [this.unfoldingCard(step), ...rest].filter(Boolean);
    byId("cards").replaceChildren(...cards);
    byId("cards").scrollTop = 0;
  }

  listCovering(innermost, current) {
    const lineage = [...this.derivation.outline.lineage(innermost)];
    const entries = lineage.slice(0, MOST_COVERING).map((step) => {
      const { rule, remark, broken } = this.derivation.kind(step);
      const shown = rule ? byId(`rule-${rule}`).firstElementChild.cloneNode(true) : remark;
      if (rule && broken) shown.append(" ", make("span", "tag unfinished", "unfinished"));
      const entry = make("li", "", shown);
      if (step === current) entry.setAttribute("aria-current", "true");
      entry.addEventListener("click", ({ target }) => target.closest("a") || this.chooseStep(step, innermost));
      return entry;
    });
    if (lineage.length > MOST_COVERING) entries.push(make("li", "faint", `and ${lineage.length - MOST_COVERING} more around those`));
    byId("covering").replaceChildren(...entries);
    if (innermost === current) byId("covering").scrollTop = 0;
  }

  unfoldingCard(step) {
    const { derivation } = this;
    // `Reference` and `DeclSep` stand for the one reference that they hold.
    const isWrapper = ["Reference", "DeclSep"].includes(derivation.kind(step).rule) && derivation.outline.hasChildren(step);
    const lineage = [...derivation.outline.lineage(isWrapper ? step + 1 : step)];
    const reference = lineage.find((node) => derivation.isReference(node));
    if (reference === undefined) return null;
    const within = lineage.map((node) => derivation.kind(node).rule).find((rule) => rule === "EntityValue" || rule === "AttValue");
    return unfoldingCard(derivation.textOf(reference), this.meanings, within);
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
    if (!link) return;
    event.preventDefault();
    const card = copyOf((link.getAttribute("href") ?? link.getAttribute("xlink:href")).slice(1));
    byId("cards").replaceChildren(card);
    card.tabIndex = -1;
    card.focus();
  }
}

new Explorer(JSON.parse(byId("data").textContent));

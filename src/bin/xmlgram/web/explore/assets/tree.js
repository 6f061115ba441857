// A tree of any size and depth, whose nodes each stand for a span of the source.

const NONE = -1;

/** Nodes in document order, unpacked from the numbers that outline.rs wrote. */
class Outline {
  constructor(numbers) {
    this.size = numbers.length / 4;
    for (const column of ["kinds", "depths", "starts", "ends", "parents", "afters"]) {
      this[column] = new Int32Array(this.size);
    }
    // For each node, the first that comes after all of its descendants.
    this.afters.fill(this.size);
    const open = [];
    for (let node = 0, depth = 0, start = 0; node < this.size; node++) {
      this.kinds[node] = numbers[node * 4];
      this.depths[node] = depth += numbers[node * 4 + 1];
      this.starts[node] = start += numbers[node * 4 + 2];
      this.ends[node] = start + numbers[node * 4 + 3];
      while (open.length > depth) this.afters[open.pop()] = node;
      this.parents[node] = open.at(-1) ?? NONE;
      open.push(node);
    }
  }

  span(node) {
    return [this.starts[node], this.ends[node]];
  }

  hasChildren(node) {
    return this.afters[node] > node + 1;
  }

  *children(node) {
    for (let child = node + 1; child < this.afters[node]; child = this.afters[child]) yield child;
  }

  /** The node and those around it, innermost first. */
  *lineage(node) {
    for (; node !== NONE; node = this.parents[node]) yield node;
  }

  /** The innermost node that covers a span. Of siblings that all do, the first counts. */
  covering(start, end) {
    let found = NONE;
    for (let node = 0, stop = this.size; node < stop; ) {
      if (this.starts[node] <= start && end <= this.ends[node]) [found, stop] = [node, this.afters[node++]];
      else node = this.afters[node];
    }
    return found;
  }
}

class Tree {
  /** `onChoose(node)` hears of the reader's choice. */
  constructor(box, onChoose) {
    this.box = box;
    this.rows = new Rows(box, (first, end) => this.draw(this.shown.subarray(first, end)));
    this.load(null);
    this.listen(onChoose);
  }

  /** `nodes` has an `outline`, and says of each node what its `label` is and whether it `startsOpen`. */
  load(nodes) {
    Object.assign(this, { nodes, outline: nodes?.outline ?? new Outline([]), selected: NONE });
    this.open = new Uint8Array(this.outline.size).map((_, node) => nodes.startsOpen(node));
    this.layOut();
  }

  listen(onChoose) {
    const choose = (node) => node !== NONE && node !== undefined && onChoose(node);
    const byRows = (count) => () => {
      const row = lastAtMost(this.shown, this.selected) + count();
      choose(this.shown[Math.max(0, Math.min(row, this.shown.length - 1))]);
    };
    const isOpen = () => this.outline.hasChildren(this.selected) && this.open[this.selected];
    onKeys(this.box, {
      ArrowUp: byRows(() => -1),
      ArrowDown: byRows(() => (this.selected === NONE ? 0 : 1)),
      PageUp: byRows(() => -this.rows.page),
      PageDown: byRows(() => this.rows.page),
      Home: byRows(() => -Infinity),
      End: byRows(() => Infinity),
      ArrowLeft: () => (isOpen() ? this.toggle(this.selected) : choose(this.outline.parents[this.selected])),
      ArrowRight: () => (isOpen() ? choose(this.selected + 1) : this.toggle(this.selected)),
      Enter: () => this.toggle(this.selected),
    });
    this.box.addEventListener("click", ({ target }) => {
      const row = target.closest(".row");
      if (!row) return;
      if (target.matches(".twist")) this.toggle(Number(row.dataset.node));
      choose(Number(row.dataset.node));
    });
  }

  toggle(node) {
    if (node === NONE) return;
    this.open[node] ^= 1;
    this.layOut();
  }

  /** Lists the nodes that are not inside a closed one. */
  layOut() {
    const { size, afters } = this.outline;
    const shown = new Int32Array(size);
    let count = 0;
    for (let node = 0; node < size; node = this.open[node] ? node + 1 : afters[node]) shown[count++] = node;
    this.shown = shown.subarray(0, count);
    this.rows.resize(count);
  }

  select(node) {
    this.selected = node;
    if (node === NONE) {
      this.box.removeAttribute("aria-activedescendant");
      return this.rows.redraw();
    }
    const closed = [...this.outline.lineage(this.outline.parents[node])].filter((outer) => !this.open[outer]);
    closed.forEach((outer) => (this.open[outer] = 1));
    if (closed.length) this.layOut();
    this.rows.reveal(lastAtMost(this.shown, node));
    this.box.setAttribute("aria-activedescendant", `${this.box.id}-${node}`);
  }

  draw(nodes) {
    const { depths } = this.outline;
    // Far down in the tree, the indentation that all these rows share is left out.
    const shared = Math.min(...Array.from(nodes, (node) => depths[node])) & ~7;
    return Array.from(nodes, (node) => {
      const row = make("div", "row", make("span", "twist"), ...this.nodes.label(node));
      row.id = `${this.box.id}-${node}`;
      row.dataset.node = node;
      row.style.setProperty("--indent", `${(depths[node] - shared) * 1.5 + 0.5}ch`);
      row.setAttribute("role", "treeitem");
      row.setAttribute("aria-level", depths[node] + 1);
      row.setAttribute("aria-selected", node === this.selected);
      if (this.outline.hasChildren(node)) row.setAttribute("aria-expanded", Boolean(this.open[node]));
      return row;
    });
  }
}

// The source pane: the text in rows, coloured, with its diagnostics and a cursor.

class Source {
  /** `onChoose(offset)` hears of each character that the reader chooses. */
  constructor(box, onChoose) {
    this.box = box;
    this.rows = new Rows(box, (first, end) => Array.from({ length: end - first }, (_, n) => this.row(first + n)));
    addEventListener("resize", () => this.wrap());
    this.listen(onChoose);
  }

  /** Shows a file. `marks` are its diagnostics: `{ severity, start, end }`. */
  load(file, marks) {
    Object.assign(this, { text: file.text, colours: file.colours(), cursor: 0, lit: [0, 0], width: 0 });
    // One place more than the text has, for a diagnostic at its end.
    this.severities = new Uint8Array(file.text.length + 1);
    marks.forEach((mark) => this.flag(mark));
    this.lineStarts = [0];
    for (const end of file.text.matchAll(lineEnd(file))) this.lineStarts.push(end.index + end[0].length);
    this.gutter = String(this.lineStarts.length).length + 1;
    this.box.style.setProperty("--gutter", `${this.gutter}ch`);
    this.wrap();
  }

  listen(onChoose) {
    const choose = (at) => onChoose(this.settle(at));
    const byRows = (count) => () => {
      const from = lastAtMost(this.rowStarts, this.cursor);
      const to = Math.max(0, Math.min(from + count(), this.rowStarts.length - 1));
      choose(Math.min(this.rowStarts[to] + this.cursor - this.rowStarts[from], this.rowEnd(to) - 1));
    };
    onKeys(this.box, {
      ArrowLeft: () => choose(this.cursor - 1),
      ArrowRight: () => choose(this.cursor + 1 + splitsPair(this.text, this.cursor + 1)),
      ArrowUp: byRows(() => -1),
      ArrowDown: byRows(() => 1),
      PageUp: byRows(() => -this.rows.page),
      PageDown: byRows(() => this.rows.page),
      Home: () => choose(0),
      End: () => choose(this.text.length),
    });
    this.box.addEventListener("click", ({ target }) => {
      const place = target.closest("[data-at]") ?? target.closest(".row")?.lastElementChild;
      // Redrawing would undo a selection that was dragged out for copying.
      if (place && getSelection().isCollapsed) choose(Number(place.dataset.at));
    });
  }

  /** The start of the character nearest to `at`. */
  settle(at) {
    const inside = Math.max(0, Math.min(at, this.text.length - 1));
    return inside - splitsPair(this.text, inside);
  }

  /** Cuts the lines into rows as wide as the pane, after a space where there is one near. */
  wrap() {
    const probe = this.box.appendChild(make("span", "", "0".repeat(10)));
    const fitting = (this.box.offsetWidth - 16) / (probe.getBoundingClientRect().width / 10);
    probe.remove();
    const width = Math.max(20, Math.floor(fitting) - this.gutter - 3);
    if (width === this.width) return;
    this.width = width;
    this.rowStarts = [];
    this.lineStarts.forEach((start, line) => {
      const end = this.lineStarts[line + 1] ?? this.text.length;
      this.rowStarts.push(start);
      while (end - start > width + 2) {
        const space = this.text.slice(start, start + width).lastIndexOf(" ");
        start += space > width / 2 ? space + 1 : width + splitsPair(this.text, start + width);
        this.rowStarts.push(start);
      }
    });
    this.rows.resize(this.rowStarts.length);
  }

  rowEnd(row) {
    return this.rowStarts[row + 1] ?? this.text.length + 1;
  }

  row(index) {
    const [start, end] = [this.rowStarts[index], this.rowEnd(index)];
    const row = make("div", this.severities.subarray(start, end).some(Boolean) ? "row flagged" : "row");
    const line = lastAtMost(this.lineStarts, start);
    row.dataset.line = this.lineStarts[line] === start ? line + 1 : "";
    for (let at = start; at < end; at += 1 + splitsPair(this.text, at + 1)) {
      const character = this.characterAt(at) ?? " ";
      const shown = "\r\n".includes(character) ? " " : UNSEEN.test(character) ? unseen(character) : character;
      const lit = at >= this.lit[0] && at < this.lit[1];
      const classes = [COLOURS[this.colours[at]], SEVERITIES[this.severities[at]], lit && "lit", at === this.cursor && "cursor"];
      row.appendChild(make("span", classes.filter(Boolean).join(" "), shown)).dataset.at = at;
    }
    return row;
  }

  characterAt(at) {
    return at < this.text.length ? String.fromCodePoint(this.text.codePointAt(at)) : null;
  }

  flag({ severity, start, end }) {
    const rank = SEVERITIES.indexOf(severity);
    for (let at = start; at < end; at++) this.severities[at] = Math.max(this.severities[at], rank);
  }

  /** Puts the cursor on a character, and lights up a span of text. */
  show(cursor, lit) {
    this.cursor = cursor;
    this.lit = lit;
    this.rows.reveal(lastAtMost(this.rowStarts, cursor));
  }

  /** Where the cursor is, and on what. */
  describeCursor() {
    const line = lastAtMost(this.lineStarts, this.cursor);
    let column = 1;
    for (let at = this.lineStarts[line]; at < this.cursor; at++) column += !splitsPair(this.text, at);
    const character = this.characterAt(this.cursor);
    return `line ${line + 1}, column ${column}, ${character ? `U+${hex(character).padStart(4, "0")}` : "the end"}`;
  }
}

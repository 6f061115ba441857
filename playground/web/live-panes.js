// The explorer's panes (panes.js), with an editor for their source, the typed tree, and fixes to apply.

import { Alignment } from "./alignment.js";

/** Only these nodes of the typed tree start open. */
const OPEN_NODES = new Set(["recovered", "error", ...OPEN_RULES]);

class TypedTree {
  constructor({ outline, kinds }, text) {
    Object.assign(this, { outline: new Outline(outline), kinds, text });
  }

  startsOpen(node) {
    return this.outline.size < 25 || OPEN_NODES.has(this.kinds[this.outline.kinds[node]][1]);
  }

  label(node) {
    const [field, name] = this.kinds[this.outline.kinds[node]];
    const colour = { token: "faint", error: "red" }[name] ?? "name";
    const text = glimpse(this.text.slice(...this.outline.span(node)));
    return [field ? make("span", "data", `${field}: `) : "", make("span", colour, name), " ", make("span", "faint", text)];
  }
}

class LiveDiagnostics extends Diagnostics {
  load(data) {
    this.edition = data.edition;
    super.load(data);
  }

  drawCode(name) {
    return Object.assign(make("a", "", code(name)), { href: `../${this.edition}/code-${name}.html` });
  }

  drawFix(fix) {
    const words = super.drawFix(fix);
    if (this.panes.canApply(fix)) words.append(" ", button("apply", () => this.panes.apply(fix), "Apply"));
    return words;
  }
}

export class LivePanes extends Panes {
  /** `onOpen(name)` must open that file in the editor. */
  constructor(editor, onOpen) {
    super(LiveDiagnostics);
    Object.assign(this, { editor, onOpen, isCurrent: false });
    this.diagnostics.panes = this;
    this.typedTree = new Tree(byId("typed"), (node) => this.chooseNode(node));
  }

  /** `data` is the answer about `files`. It holds until `isCurrent` is cleared. */
  load(data, files) {
    const texts = new Map(files.map(({ name, text }) => [name, text]));
    this.alignments = data.files.map(({ name, text }) => new Alignment(texts.get(name), text));
    super.load(data);
    this.isCurrent = true;
  }

  indexOf(name) {
    return this.data.files.findIndex((file) => file.name === name);
  }

  get alignment() {
    return this.alignments[this.file];
  }

  openFile(file) {
    super.openFile(file);
    const tree = this.data.trees?.[file];
    byId("typed").hidden = !tree;
    byId("untyped").hidden = Boolean(tree);
    this.typedTree.load(tree && new TypedTree(tree, this.derivation.text));
    if (!this.isCurrent) return;
    this.onOpen(this.derivation.name);

    const [colours, { alignment }] = [this.derivation.colours(), this];
    this.editor.paint(alignment.isSame ? colours : Uint8Array.from({ length: alignment.typed.length }, (_, at) => colours[alignment.toDecoded(at)]));
    const here = this.diagnostics.entries.filter(({ mark }) => mark?.file === file);
    this.editor.mark(here.map((entry) => this.underline(entry)));
  }

  underline({ mark, diagnostic: { message, help, fix } }) {
    const canFix = fix && this.canApply(fix);
    return {
      from: this.alignment.toTyped(mark.start),
      to: this.alignment.toTyped(mark.end),
      severity: mark.severity === "warning" ? "warning" : "error",
      message,
      renderMessage: () => make("span", "", ...prose(message), ...(help ? [make("br"), make("span", "faint", ...prose(help))] : [])),
      actions: canFix ? [{ name: `Fix: ${fix.message.replaceAll("`", "")}`, apply: () => this.apply(fix) }] : [],
    };
  }

  /** Shows what is at the editor's cursor: the character after it, or at a line's end the one before. */
  followCursor() {
    if (!this.isCurrent) return;
    const [at, { text }] = [this.alignment.toDecoded(this.editor.cursor), this.derivation];
    const isAtEnd = (text[at] ?? "\n") === "\n" && (text[at - 1] ?? "\n") !== "\n";
    this.isFollowing = true;
    this.chooseCharacter(isAtEnd ? at - 1 : at);
    this.isFollowing = false;
  }

  chooseNode(node) {
    const lit = this.typedTree.outline.span(node);
    const step = this.derivation.outline.covering(...lit);
    this.show({ at: lit[0], lit, step: step === NONE ? 0 : step, item: this.itemAt(...lit), node });
  }

  show(choice) {
    super.show(choice);
    const { at, lit, node } = choice;
    this.typedTree.select(node ?? this.typedTree.outline.covering(...(this.isFollowing ? [at, at + 1] : lit)));
    if (!this.isCurrent) return;
    const [from, to] = lit.map((end) => this.alignment.toTyped(end));
    // To light up what is being typed would only distract.
    this.editor.light(from, this.isFollowing ? from : to);
    if (!this.isFollowing) this.editor.moveTo(from);
  }

  canApply({ edits }) {
    return edits.every(({ place: [file, ...ends] }) => ends.every((end) => this.alignments[file].isExact(end)));
  }

  apply({ edits }) {
    if (!this.isCurrent) return;
    this.choosePlace(edits[0].place);
    const change = ({ place: [, start, end], text }) => ({ from: this.alignment.toTyped(start), to: this.alignment.toTyped(end), insert: text });
    this.editor.change(edits.map(change));
  }

  /** Applies the fix of the diagnostic nearest to the cursor, if the open file has one. */
  applyNearest() {
    if (!this.isCurrent) return;
    const distance = ({ mark }) => Math.max(0, mark.start - this.cursor, this.cursor - mark.end);
    const fixable = this.diagnostics.entries.filter(({ mark, diagnostic: { fix } }) => mark?.file === this.file && fix && this.canApply(fix));
    const [nearest] = fixable.sort((a, b) => distance(a) - distance(b));
    if (nearest) this.apply(nearest.diagnostic.fix);
  }
}

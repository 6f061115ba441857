// The source pane: CodeMirror, coloured by the derivation and marked with the diagnostics.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { diagnosticCount, lintGutter, nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";

/** Decorations that are set from outside, and that move with the text until they are set again. */
function layer() {
  const set = StateEffect.define();
  const field = StateField.define({
    create: () => Decoration.none,
    update: (marks, change) => change.effects.find((effect) => effect.is(set))?.value ?? marks.map(change.changes),
    provide: (self) => EditorView.decorations.from(self),
  });
  return { field, of: (ranges) => set.of(Decoration.set(ranges, true)) };
}

const [colourLayer, litLayer] = [layer(), layer()];
const COLOUR_MARKS = COLOURS.map((name) => Decoration.mark({ class: name }));
const LIT_MARK = Decoration.mark({ class: "lit" });

export class Editor {
  /** `onEdit(text)` hears of each change, `onMove(at)` of the cursor, and `onFix()` of the key for a fix. */
  constructor(box, { onEdit, onMove, onFix }) {
    const listen = (update) => {
      if (update.docChanged) {
        this.colours = null;
        onEdit(update.state.doc.toString());
      } else if (update.selectionSet && !this.isMovedByPanes) {
        queueMicrotask(() => onMove(this.cursor));
      } else if (update.viewportChanged) {
        queueMicrotask(() => this.paint(this.colours));
      }
    };
    this.extensions = [
      // A carriage return stays a character of its own, since XML has rules about it.
      EditorState.lineSeparator.of("\n"),
      EditorView.clipboardInputFilter.of((text) => text.replaceAll("\r\n", "\n")),
      EditorState.tabSize.of(2),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Source" }),
      EditorView.updateListener.of(listen),
      keymap.of([{ key: "Mod-.", run: onFix }, { key: "F8", run: nextDiagnostic }, ...defaultKeymap, ...historyKeymap]),
      highlightSpecialChars({ render: (point) => unseen(String.fromCodePoint(point)) }),
      placeholder("Type here"),
      history(),
      lineNumbers(),
      lintGutter(),
      colourLayer.field,
      litLayer.field,
    ];
    this.view = new EditorView({ parent: box });
    /** Each file keeps its cursor and its history while another is open. */
    this.states = new WeakMap();
  }

  get cursor() {
    return this.view.state.selection.main.head;
  }

  open(file) {
    if (file === this.file) return;
    if (this.file) this.states.set(this.file, this.view.state);
    Object.assign(this, { file, colours: null });
    this.view.setState(this.states.get(file) ?? EditorState.create({ doc: file.text, extensions: this.extensions }));
  }

  /** `colours` has an index into `COLOURS` for each character. Only what is in sight is painted. */
  paint(colours) {
    if (!(this.colours = colours)) return;
    const ranges = [];
    for (const { from, to } of this.view.visibleRanges) {
      for (let start = from, end; start < to; start = end) {
        for (end = start + 1; end < to && colours[end] === colours[start]; ) end++;
        if (colours[start]) ranges.push(COLOUR_MARKS[colours[start]].range(start, end));
      }
    }
    this.view.dispatch({ effects: colourLayer.of(ranges) });
  }

  /** Underlines CodeMirror's `Diagnostic`s, in place of the earlier ones. */
  mark(diagnostics) {
    if (diagnostics.length + diagnosticCount(this.view.state) === 0) return;
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  light(from, to) {
    if (from === to && this.view.state.field(litLayer.field).size === 0) return;
    this.view.dispatch({ effects: litLayer.of(from < to ? [LIT_MARK.range(from, to)] : []) });
  }

  moveTo(anchor) {
    this.isMovedByPanes = true;
    this.view.dispatch({ selection: { anchor } });
    this.isMovedByPanes = false;
    // CodeMirror's own scrolling would also move a phone's page away from the pane in use.
    const [{ top, bottom }, scroller] = [this.view.lineBlockAt(anchor), this.view.scrollDOM];
    if (top < scroller.scrollTop || bottom > scroller.scrollTop + scroller.clientHeight) scroller.scrollTop = top - scroller.clientHeight / 3;
  }

  /** Makes changes, each `{ from, to, insert }`, as one step that can be undone. */
  change(changes) {
    this.view.dispatch({ changes, userEvent: "fix" });
    this.view.focus();
  }
}

// The explorer: the panes, with a source that is only read and the productions that cover its cursor.

/** How many of the productions around a character are listed. */
const MOST_COVERING = 40;

class Explorer extends Panes {
  constructor(data) {
    super();
    this.source = new Source(byId("source"), (at) => this.chooseCharacter(at));
    byId("files").hidden = data.files.length < 2;
    this.load(data);

    const first = this.diagnostics.entries.find(({ mark }) => mark)?.mark;
    this.openFile(first?.file ?? 0);
    this.chooseCharacter(first?.start ?? this.view?.outline.starts[this.view.root] ?? 0);
    if (!first) byId("cards").prepend(make("div", "card faint", "Click any character, or a node of either tree. The arrow keys work too."));
  }

  openFile(file) {
    super.openFile(file);
    const tabs = this.data.files.map(({ name }, index) => ({ name, severity: this.diagnostics.worstIn(index) }));
    drawTabs(byId("files"), tabs, file, (chosen) => {
      this.openFile(chosen);
      this.chooseCharacter(this.diagnostics.marksIn(chosen)[0]?.start ?? 0);
    });
    this.source.load(this.derivation, this.diagnostics.marksIn(file));
  }

  show(choice) {
    super.show(choice);
    this.source.show(choice.at, choice.lit);
    byId("position").textContent = this.source.describeCursor();
    this.listCovering(choice.innermost ?? choice.step, choice.step);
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
}

new Explorer(JSON.parse(byId("data").textContent));

// The list of diagnostics, and the tabs that say which files have some.

const SEVERITIES = ["", "warning", "error", "fatal"];
/** How many characters are quoted on each side of a place. */
const AROUND = 60;

class Diagnostics {
  /** `onChoose(place)` hears of a place being chosen. */
  constructor(box, onChoose) {
    Object.assign(this, { box, onChoose, entries: [] });
  }

  load({ diagnostics, omitted, files }) {
    this.files = files;
    this.entries = diagnostics.map((diagnostic) => {
      // One about a file that is not shown is marked at a related place.
      const place = diagnostic.notes.find(({ place }) => place)?.place;
      // A mark is at least one character wide, so that it can be seen.
      const mark = place && { file: place[0], start: place[1], end: Math.max(place[2], place[1] + 1), severity: diagnostic.severity };
      const summary = this.drawSummary(diagnostic);
      const entry = { diagnostic, details: make("details", "diagnostic", summary), mark };
      entry.details.dataset.code = diagnostic.code;
      summary.addEventListener("click", () => {
        this.fill(entry);
        if (mark && !entry.details.open) this.onChoose([mark.file, mark.start, mark.end]);
      });
      return entry;
    });
    const all = new DocumentFragment();
    this.entries.forEach(({ details }) => all.append(details));
    this.box.replaceChildren(all);
    byId("count").textContent = `${diagnostics.length || ""}${omitted ? `, and ${omitted} more` : ""}`;
  }

  marksIn(file) {
    return this.entries.map(({ mark }) => mark).filter((mark) => mark?.file === file);
  }

  /** The greatest severity in a file; empty if it has no diagnostic. */
  worstIn(file) {
    return SEVERITIES[this.marksIn(file).reduce((worst, { severity }) => Math.max(worst, SEVERITIES.indexOf(severity)), 0)];
  }

  /** Opens those that are marked on a character, if there are any, and closes the rest. */
  openAt(file, at) {
    const here = this.entries.filter(({ mark }) => mark?.file === file && mark.start <= at && at < mark.end);
    if (here.length === 0) return;
    for (const entry of this.entries) entry.details.open = false;
    here.forEach((entry) => this.open(entry));
    this.box.scrollTop = here[0].details.offsetTop;
  }

  open(entry) {
    this.fill(entry);
    entry.details.open = true;
  }

  /** There may be a hundred, so all but the first line of one is drawn only when it is opened. */
  fill({ details, diagnostic }) {
    if (details.childElementCount === 1) details.append(...this.drawBody(diagnostic));
  }

  drawSummary({ severity, message, notes }) {
    return make("summary", "", make("span", `badge ${severity}`, severity), " ", make("span", "faint", visible(notes[0].where)), " ", ...prose(message));
  }

  drawBody(diagnostic) {
    const { severity, notes, help, fix, title, section, explanation } = diagnostic;
    const cited = make("span", "faint", section ? `(§${section}, ` : "(", this.drawCode(diagnostic.code), ")");
    return [
      fix ? this.drawFix(fix) : "",
      ...notes.flatMap((note, index) => this.drawNote(note, index === 0 ? severity : "")),
      help ? make("p", "", make("strong", "", "Help:"), " ", ...prose(help)) : "",
      make("p", "explanation", make("strong", "", title ?? ""), " ", cited, make("br"), ...prose(explanation ?? "")),
    ];
  }

  drawCode(name) {
    return code(name);
  }

  drawFix({ message, safe }) {
    return make("p", "fix", make("strong", "", safe ? "Fix:" : "Fix, by a guess:"), " ", ...prose(message));
  }

  /** A place with its words, and the text there. Only the diagnostic's own place has a `severity`. */
  drawNote({ message, place, where, line }, severity) {
    const opener = place ? button("", () => this.onChoose(place), visible(where)) : make("span", "faint", visible(where));
    const words = message ? make("p", "", opener, " ", ...prose(message)) : "";
    if (!place) return [words, line ? make("pre", "wraps", visible(line)) : ""];
    const [file, start, end] = [this.files[place[0]], place[1], place[2]];
    const before = file.text.slice(Math.max(0, start - AROUND - 1), start).split(lineEnd(file)).at(-1);
    const after = file.text.slice(end, end + AROUND + 1).split(lineEnd(file))[0];
    const marked = make("mark", severity, visible(head(file.text.slice(start, end), 3 * AROUND).replaceAll("\r\n", "\n")));
    return [words, make("pre", "wraps", visible(tail(before, AROUND).trimStart()), marked, visible(head(after, AROUND)))];
  }
}

/** Fills `box` with a button for each `{ name, severity }`. `onChoose(index)` hears of a click. */
function drawTabs(box, files, current, onChoose) {
  const hadFocus = box.contains(document.activeElement);
  const tabs = files.map(({ name, severity }, index) => {
    const tab = button("", () => onChoose(index), visible(tail(name.split(/[/\\]/).at(-1), 40)));
    tab.title = severity ? `${name}: it has a diagnostic` : name;
    if (severity) tab.dataset.severity = severity;
    if (index === current) tab.setAttribute("aria-current", "true");
    return tab;
  });
  box.replaceChildren(...tabs);
  const [tab, frame] = [tabs[current].getBoundingClientRect(), box.getBoundingClientRect()];
  box.scrollLeft += Math.min(0, tab.left - frame.left) + Math.max(0, tab.right - frame.right);
  if (hadFocus) tabs[current].focus();
}

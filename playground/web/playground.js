// The playground: holds the state, and asks about it after each change.

import { Coach, exerciseNamed, startOf } from "./coach.js";
import { isEdition, listenToControls, showOptions, showStarts, showVerdicts } from "./controls.js";
import { Editor } from "./editor.js";
import { Engine } from "./engine.js";
import { FileBar } from "./files.js";
import { DOCUMENT, fromLink, toLink } from "./link.js";
import { LivePanes } from "./live-panes.js";
import { rulesOf, useRules } from "./rules.js";

const WELCOME = {
  text: `<?xml version="1.0"?>
<!DOCTYPE menu SYSTEM "menu.dtd" [
  <!ENTITY house "Caf&#233; Brace &amp; Bracket">
]>
<!-- Change anything! -->
<menu>
  <title>Lunch at &house;</title>
  <dish spicy="yes">Red lentil soup</dish>
  <dish>Fish with <em>fresh</em> peas</dish>
</menu>
`,
  files: {
    "menu.dtd": `<!ELEMENT menu (title, dish+, note?)>
<!ELEMENT title (#PCDATA)>
<!ELEMENT dish (#PCDATA | em)*>
<!ELEMENT em (#PCDATA)>
<!ELEMENT note (#PCDATA)>
<!ATTLIST dish spicy (yes | no) "no">
`,
  },
  options: { valid: "1" },
};

/** How many milliseconds after the last change the address is brought up to date. */
const LINK_DELAY = 400;
/** How many milliseconds the panes may be out of date before they fade. */
const FADE_DELAY = 400;

const main = document.querySelector("main");

let fadeTimer;

/** The panes fade only if the answer is slow to come. To restyle them at every key would delay it. */
function setBusy(isBusy) {
  main.setAttribute("aria-busy", isBusy);
  clearTimeout(fadeTimer);
  if (isBusy) fadeTimer = setTimeout(() => main.classList.add("slow"), FADE_DELAY);
  else main.classList.toggle("slow", false);
}

function notify(words) {
  byId("notice").replaceChildren(...prose(words ?? ""));
  byId("notice").hidden = !words;
}

class Playground {
  constructor() {
    this.engine = new Engine();
    this.editor = new Editor(byId("editor"), {
      onEdit: (text) => this.change(() => (this.editor.file.text = text)),
      onMove: () => this.panes.followCursor(),
      onFix: () => (this.panes.applyNearest(), true),
    });
    this.panes = new LivePanes(this.editor, (name) => this.showTab(name));
    this.fileBar = new FileBar({ open: (name) => this.openTab(name), add: (name) => this.addFile(name), remove: () => this.removeFile() });
    this.coach = new Coach(this.engine, (exercise) => this.chooseExercise(exercise));
    listenToControls((changes) => this.setOptions(changes));
    byId("share").addEventListener("click", () => this.share());
    // By the time of the event, a link that was being saved may have replaced the address.
    addEventListener("hashchange", ({ newURL }) => this.followLink(new URL(newURL).hash));
    this.followLink(location.hash);
  }

  async followLink(hash) {
    clearTimeout(this.linkTimer);
    setBusy(true);
    const link = await fromLink(hash).catch(() => ({ isDamaged: true }));
    const start = startOf(exerciseNamed(link.exercise) ?? WELCOME);
    this.start(link.files ? link : { ...start, options: { ...start.options, ...link.options } });
    if (link.isDamaged) this.warning = "The link is damaged, perhaps cut short. This is the usual first page.";
    if (link.isNewer) this.warning = "The link was made by a later release. Some of it may have been left out.";
  }

  start({ files, options, tab, exercise }) {
    this.coach.open(exerciseNamed(exercise));
    this.change(() => (this.state = { files, options, tab, exercise: this.coach.exercise?.id }));
    this.setOptions({});
  }

  /** Each exercise is a page of its own, so that the browser's Back leads to the work before it. */
  async chooseExercise(exercise) {
    setBusy(true);
    await this.saveLink();
    history.pushState(null, "");
    this.start(exercise ? startOf(exercise) : { ...this.state, exercise: undefined });
    this.saveLink();
  }

  setOptions(changes) {
    const options = Object.fromEntries(Object.entries({ ...this.state.options, ...changes }).filter(([, value]) => value));
    this.change(() => (this.state.options = options));
    showOptions(options);
    this.showTab(options.production ? DOCUMENT : this.state.tab);
  }

  addFile(name) {
    if (!this.state.files.some((file) => file.name === name)) this.state.files.push({ name, text: "" });
    this.state.tab = name;
    this.setOptions(this.state.options.valid || this.state.exercise ? {} : { external: "1" });
    this.editor.view.focus();
  }

  async removeFile() {
    // Back brings the file again.
    await this.saveLink();
    history.pushState(null, "");
    this.change(() => (this.state.files = this.state.files.filter(({ name }) => name !== this.state.tab)));
    this.showTab(DOCUMENT);
    this.saveLink();
  }

  showTab(name) {
    this.state.tab = name;
    this.editor.open(this.state.files.find((file) => file.name === name));
    this.fileBar.show(this.state, this.panes);
  }

  openTab(name) {
    this.showTab(name);
    this.saveLinkSoon();
    if (!this.panes.isCurrent) return;
    this.panes.openFile(this.panes.indexOf(name));
    this.panes.followCursor();
  }

  /** Changes the state, and has it checked. If a check is under way, only the latest state follows. */
  change(makeChange) {
    makeChange();
    Object.assign(this, { isChanged: true, warning: null });
    this.panes.isCurrent = false;
    setBusy(true);
    if (this.isChecking) return this.engine.hurry();
    this.isChecking = true;
    queueMicrotask(() => this.checkUntilCurrent());
  }

  async checkUntilCurrent() {
    try {
      while (this.isChanged) await this.check();
    } catch (error) {
      const advice = location.protocol === "file:" ? "A browser runs it only from a web server: try `python3 -m http.server` in the site’s folder." : error.message;
      notify(`The playground could not be started. ${advice}`);
    }
    this.isChecking = false;
    setBusy(false);
  }

  async check() {
    this.isChanged = false;
    const state = structuredClone(this.state);
    const chosen = isEdition(state.options.edition) ? state.options.edition : undefined;
    // With none chosen the Fifth Edition is the likeliest, so its cards are fetched meanwhile.
    const [data] = await Promise.all([this.engine.ask(state), rulesOf(chosen ?? "5")]);
    const edition = chosen ?? data.edition ?? "5";
    const [cards, rules] = await Promise.all([rulesOf(edition), rulesOf(data.edition ?? edition)]);
    if (this.isChanged) return;

    showStarts(state.options, cards);
    showVerdicts(edition, data.verdicts);
    notify(data.refusal ?? this.warning);
    main.classList.toggle("refused", Boolean(data.refusal));
    if (data.refusal) {
      this.editor.mark([]);
    } else {
      useRules(rules);
      this.showAnswer(data, state.files);
    }
    // A link that could not be read in full is left as it is, until something is changed.
    if (!this.warning) this.saveLinkSoon();
    await this.coach.test(state, data);
  }

  showAnswer(data, files) {
    this.panes.load(data, files);
    this.panes.openFile(this.panes.indexOf(this.state.tab));
    this.panes.followCursor();
    const { entries } = this.panes.diagnostics;
    if (entries.length && !entries.some(({ details }) => details.open)) this.panes.diagnostics.open(entries[0]);
  }

  saveLinkSoon() {
    clearTimeout(this.linkTimer);
    this.linkTimer = setTimeout(() => this.saveLink(), LINK_DELAY);
  }

  async saveLink() {
    clearTimeout(this.linkTimer);
    const before = location.hash;
    const link = await toLink(this.state);
    // Another link may have been opened while this one was compressed.
    if (location.hash === before) history.replaceState(null, "", link);
  }

  async share() {
    await this.saveLink();
    try {
      await navigator.clipboard.writeText(location.href);
      byId("share").textContent = "Copied";
      setTimeout(() => (byId("share").textContent = "Copy link"), 2000);
    } catch {
      notify("The browser would not copy it. The link is in the address bar.");
    }
  }
}

new Playground();

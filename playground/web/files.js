// The tabs over the editor, and the remark about the open file.

import { DOCUMENT } from "./link.js";

/** How many missing files are offered at a time. */
const MOST_OFFERED = 3;

export class FileBar {
  /** `actions` can `open`, `add` and `remove` a file by its name. */
  constructor(actions) {
    this.actions = actions;
    const [form, input] = [byId("naming"), byId("name")];
    byId("add").addEventListener("click", () => {
      form.hidden = !form.hidden;
      input.focus();
    });
    byId("remove").addEventListener("click", () => actions.remove());
    onKeys(form, { Escape: () => (form.hidden = true) });
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (input.value.trim()) actions.add(input.value.trim());
      form.hidden = true;
      form.reset();
    });
  }

  /** What `panes` knows is used only if it is about this very state. */
  show({ files, tab, options }, panes) {
    const shown = options.production ? files.slice(0, 1) : files;
    const severity = (name) => panes.isCurrent && panes.diagnostics.worstIn(panes.indexOf(name));
    const current = shown.findIndex(({ name }) => name === tab);
    drawTabs(byId("files"), shown.map(({ name }) => ({ name, severity: severity(name) })), current, (index) => this.actions.open(shown[index].name));
    byId("add").hidden = Boolean(options.production);
    byId("remove").hidden = tab === DOCUMENT;

    const remark = panes.isCurrent ? this.remark(panes, tab, options) : [];
    byId("remark").replaceChildren(...remark);
    byId("remark").hidden = remark.length === 0;
  }

  remark(panes, tab, options) {
    const [index, { read, missing = [] }] = [panes.indexOf(tab), panes.data];
    if (index >= read) {
      return [options.valid || options.external ? "This file is not read: the check met nothing that refers to it." : "This file is not read. Tick “Read other files” or “Validate”."];
    }
    if (!panes.alignments[index].isSame) {
      return ["The processor decodes other characters than you typed. “More options” says how the document is stored."];
    }
    const offers = missing.slice(0, MOST_OFFERED).flatMap((name) => [" ", button("", () => this.actions.add(name), "Add ", code(head(name, 60)))]);
    return offers.length ? ["A file is missing.", ...offers] : [];
  }
}

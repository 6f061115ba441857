// The options, the starting production, and the four editions with their verdicts.

const KINDS = { document: "a document", extSubset: "a DTD file", extParsedEnt: "an external entity" };
const VERDICT_WORDS = { "not-well-formed": "not well-formed", "no-match": "no match" };

const editionButtons = () => [...byId("verdicts").children];
const inputs = () => [...byId("options").querySelectorAll("[name]")];

export const isEdition = (id) => editionButtons().some(({ value }) => value === id);

/** `onChange(changes)` hears of new values by their keys. An empty one means the default. */
export function listenToControls(onChange) {
  for (const input of inputs()) {
    input.addEventListener("change", () => onChange({ [input.name]: input.type === "checkbox" ? (input.checked ? "1" : "") : input.value }));
  }
  for (const choice of editionButtons()) choice.addEventListener("click", () => onChange({ edition: choice.value }));
  byId("start").addEventListener("change", ({ target }) => {
    const [key, value] = target.value.split("=");
    // The list is that of the edition shown, which may have come from the document's version.
    const edition = key === "production" && { edition: byId("verdicts").querySelector("[aria-pressed=true]").value };
    onChange({ as: "", production: "", ...edition, ...(target.value !== "as=document" && { [key]: value }) });
  });
  document.addEventListener("click", ({ target }) => target.closest("#more") || (byId("more").open = false));
  onKeys(byId("more"), { Escape: () => (byId("more").open = false) });
}

export function showOptions(options) {
  for (const input of inputs()) {
    // To validate is to read the DTD.
    const isImplied = input.name === "external" && options.valid === "1";
    if (input.type === "checkbox") input.checked = options[input.name] === "1" || isImplied;
    else input.value = options[input.name] ?? "";
    input.disabled = isImplied || Boolean(options.production);
  }
  byId("options").classList.toggle("unused", Boolean(options.production));
  byId("more").classList.toggle("changed", inputs().some((input) => byId("more").contains(input) && options[input.name]));
}

let listed;

/** Offers the productions that have these `cards`. */
export function showStarts(options, cards) {
  const select = byId("start");
  if (listed !== cards) {
    const group = (label, choices) => Object.assign(make("optgroup", "", ...choices), { label });
    const production = (card) => {
      const slug = card.id.replace("rule-", "");
      const origin = slug.startsWith("ns-") ? " (Namespaces)" : "";
      return new Option(`${card.querySelector(".bold").textContent} ${card.querySelector(".number").textContent}${origin}`, `production=${slug}`);
    };
    const kinds = Object.entries(KINDS).map(([kind, words]) => new Option(words, `as=${kind}`));
    const productions = Array.from(cards.children, production).sort((a, b) => a.text.localeCompare(b.text, "en"));
    select.replaceChildren(group("Check it as", kinds), group("Match only the grammar of", productions));
    listed = cards;
  }
  select.value = options.production ? `production=${options.production}` : `as=${options.as ?? "document"}`;
}

/** `shown` is the edition that the panes are about. */
export function showVerdicts(shown, verdicts = []) {
  for (const choice of editionButtons()) {
    choice.setAttribute("aria-pressed", choice.value === shown);
    const { verdict, reason } = verdicts.find(({ edition }) => edition === choice.value) ?? {};
    const badge = verdict ? make("span", `badge ${verdict}`, VERDICT_WORDS[verdict] ?? verdict) : "";
    choice.replaceChildren(choice.firstChild, badge, make("span", "reason", ...prose(reason ?? "")));
    choice.title = reason?.replaceAll("`", "") ?? "";
  }
}

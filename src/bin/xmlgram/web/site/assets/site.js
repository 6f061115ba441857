// Search, over the ENTRIES of the edition's search.js, and the pages' small comforts.

const MOST_RESULTS = 20;

/** How well an entry answers a query: lower is better, and -1 is not at all. */
function rank({ key, name, title, text }, query) {
  const wanted = query.toLowerCase();
  const everything = `${key} ${name} ${title} ${text}`.toLowerCase();
  return [
    name === query || key === wanted.replace(/^\[(.*)\]$/, "$1"),
    name.toLowerCase() === wanted || title.toLowerCase() === wanted,
    name.toLowerCase().startsWith(wanted),
    name.toLowerCase().includes(wanted),
    title.toLowerCase().includes(wanted),
    wanted.split(/\s+/).every((word) => everything.includes(word)),
  ].indexOf(true);
}

function search(query, folder) {
  const ranked = ENTRIES.map((entry) => [rank(entry, query), entry]).filter(([place]) => place >= 0);
  const best = ranked.sort(([a], [b]) => a - b).slice(0, MOST_RESULTS);
  return best.map(([, { file, key, name, title }]) => {
    const link = make("a", "", make("span", "badge", key), make("code", "", name), make("span", "faint", title));
    link.href = folder + file;
    return link;
  });
}

function offerSearch(input, results) {
  const update = () => {
    const query = input.value.trim();
    const found = query ? search(query, input.dataset.folder) : [];
    results.replaceChildren(...(found.length ? found : [make("p", "faint", "Nothing in this edition matches.")]));
    results.hidden = !query;
  };
  input.addEventListener("input", update);
  input.addEventListener("focus", update);

  input.parentElement.addEventListener("keydown", (event) => {
    const stops = [input, ...results.querySelectorAll("a")];
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (move) {
      event.preventDefault();
      stops[stops.indexOf(event.target) + move]?.focus();
    } else if (event.key === "Enter" && event.target === input) {
      stops[1]?.click();
    } else if (event.key === "Escape") {
      input.focus();
      results.hidden = true;
    }
  });
  for (const type of ["click", "focusin"]) {
    document.addEventListener(type, ({ target }) => {
      if (!input.parentElement.contains(target)) results.hidden = true;
    });
  }
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === input) return;
    event.preventDefault();
    input.focus();
  });
}

/** The contents are folded away on a narrow screen, and otherwise scrolled to this page. */
function fitContents(contents) {
  const narrow = matchMedia("(max-width: 800px)");
  const fit = () => (contents.open = !narrow.matches);
  narrow.addEventListener("change", fit);
  fit();
  const current = contents.querySelector("[aria-current]");
  if (current) contents.scrollTop = current.offsetTop - contents.clientHeight / 2;
}

/** A link to a requirement's code or tests shows their source. */
function unfoldTarget() {
  for (const fold of document.querySelectorAll("dd:target details")) fold.open = true;
}

/** Pointing at a note lights up its sentences, and the other way round. */
function pairNotesWithSentences(main) {
  const light = ({ target }) => {
    for (const element of main.querySelectorAll(".lit")) element.classList.remove("lit");
    for (const id of target.closest("[data-of]")?.dataset.of.split(" ") ?? []) {
      for (const element of main.querySelectorAll(`[data-of~="${id}"]`)) element.classList.add("lit");
    }
  };
  for (const type of ["pointerover", "focusin"]) main.addEventListener(type, light);
}

for (const type of ["load", "hashchange"]) addEventListener(type, unfoldTarget);

document.addEventListener("DOMContentLoaded", () => {
  pairNotesWithSentences(byId("main"));
  offerSearch(byId("search"), byId("results"));
  fitContents(byId("contents"));
});

// An element's content beside the diagram of its content model. The processor has matched the
// two already (models.rs).

/** How many children are shown before and after the place where matching stopped. */
const CHILDREN_SHOWN = 12;

/** The card for an element of the view. `onChoose(node)` hears of a child being chosen. */
function modelCard(element, view, onChoose) {
  const { model, misfit } = view.items[element];
  const card = declarationCard(view.models[model]);
  const culprit = view.culprit(element);
  const children = view.content(element).filter((child) => child === culprit || view.counts(child));
  const stop = culprit ? children.indexOf(culprit) : children.length;
  const name = (child) => view.items[child].name ?? view.kind(child);

  const first = misfit ? Math.max(0, stop - CHILDREN_SHOWN) : 0;
  const end = Math.min(children.length, first + 2 * CHILDREN_SHOWN);
  const buttons = children.slice(first, end).map((child, index) => {
    const [style, sign] = first + index < stop ? ["fits", "✓ "] : child === culprit && !misfit.unknown ? ["misfit", "✗ "] : ["faint", ""];
    return button(style, () => onChoose(child), sign, visible(name(child)));
  });
  const more = (count) => (count > 0 ? make("span", "faint", `${count} more`) : "");
  const strip = make("p", "children", more(first), ...buttons, more(children.length - end));

  const verdict = make("p", "fit");
  if (!misfit) {
    verdict.append("Its content matches.");
  } else if (misfit.unknown) {
    verdict.append("An entity was not read, so the content cannot be judged from there on.");
  } else {
    const where = culprit ? ["at ", code(name(culprit))] : ["at the end: the content stops too soon"];
    const next = view.expectations[misfit.expected];
    verdict.append(make("span", "red", "Matching failed "), ...where, ". ", ...expectation(next));
    const expected = new Set(next.elements).add(next.text && "#PCDATA");
    card.querySelectorAll(".nonterminal, .terminal").forEach((box, index) => {
      // Where the very box is not known, every box with an expected name is marked.
      box.classList.toggle("expected", next.place?.next.includes(index) ?? expected.has(box.textContent.trim()));
      box.classList.toggle("reached", next.place?.last === index);
    });
    card.querySelector("[data-end]")?.classList.toggle("expected", next.end);
  }
  card.querySelector("h3").after(strip, verdict);
  return card;
}

function declarationCard({ name, declaration, diagram }) {
  const drawing = diagram ? make("div", "diagram") : make("p", "faint", "It is too large or too deep to be drawn.");
  // The only text in a diagram is names, which cannot hold markup and are escaped as well.
  if (diagram) drawing.innerHTML = diagram;
  return make("article", "card model", make("h3", "", "The content model of ", code(name)), drawing, make("pre", "wraps", visible(declaration)));
}

function expectation({ elements, text, end }) {
  const choices = elements.slice(0, CHILDREN_SHOWN).map((name) => make("mark", "", code(name)));
  if (elements.length > CHILDREN_SHOWN) choices.push(`${elements.length - CHILDREN_SHOWN} other elements`);
  if (text) choices.push("text");
  if (end) choices.push(make("mark", "", "the end"));
  const joined = choices.flatMap((choice, index) => [index === choices.length - 1 ? " or " : ", ", choice]);
  return ["The model expects ", ...joined.slice(1), " there."];
}

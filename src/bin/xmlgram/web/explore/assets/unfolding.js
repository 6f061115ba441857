// Unfolds a reference step by step. The processor has found every reference in every text
// already (references.rs), so this only puts pieces together.
//
// A text is a list of pieces: strings, and `{ reference }`.

/** How many steps "All steps" shows at a time, and how much text around each change. */
const MOST_STEPS = 40;
const CONTEXT = 160;

const isReference = (piece) => typeof piece !== "string";
const written = (pieces) => pieces.map((piece) => piece.reference ?? piece).join("");

/** Pieces as they are written, with the references among them coloured. */
function coloured(pieces) {
  const fragment = new DocumentFragment();
  let room = 12 * CONTEXT;
  for (const piece of pieces) {
    const text = written([piece]);
    fragment.append(make("span", isReference(piece) ? "reference" : "", visible(head(text, room))));
    if ((room -= text.length) < 0) break;
  }
  return fragment;
}

function step(words, ...text) {
  return make("li", "", make("p", "", ...words), text.length ? make("pre", "wraps", ...text) : "");
}

/** The steps from an entity's declaration to its replacement text (§4.5). */
function* declarationSteps(reference, { literal, replacement, place, within }) {
  const origin = within ? [", by the replacement text of ", code(within)] : [];
  yield step([code(reference), ` is declared at ${place}`, ...origin, ". Its literal value is:"], coloured(literal));
  if (written(literal) === written(replacement)) return;
  const words =
    "When the declaration is read, references to characters and parameter entities are replaced, once. " +
    "Those to general entities are left for later. That gives the replacement text:";
  yield step([words], coloured(replacement));
}

/** What takes a reference's place, and the words for that. `inValue` means in an entity's value. */
function outcome(reference, meaning, inValue) {
  const name = code(reference);
  switch (meaning.kind) {
    case "character": {
      const fate = inValue
        ? "It goes into the replacement text at once, and so is read again wherever the entity is used"
        : "It is data, and is not read again";
      return [[meaning.text], [name, ` is the character U+${hex(meaning.text).padStart(4, "0")}. ${fate}:`]];
    }
    case "predefined":
      return [[meaning.text], [name, " is predefined. Its character is data, and is not read again:"]];
    case "internal": {
      const as = inValue ? "as part of the value" : reference.startsWith("%") ? "as part of the DTD" : "as if it were written there";
      return [meaning.replacement, ["The replacement text takes the place of ", name, `, and is read ${as}:`]];
    }
    case "external":
      return [null, [name, " is an external entity. Its text is in ", code(meaning.systemId), ", which a processor reads only if it is asked to."]];
    case "unparsed":
      return [null, [name, " is an unparsed entity, which no reference may name."]];
    case "recursive":
      return [null, [name, " stands inside its own replacement text, which is forbidden: it would unfold without end."]];
    case "illegal":
      return [null, [name, " names no character."]];
    default:
      return [null, ["No declaration of ", name, " is at hand, so it is left as it is."]];
  }
}

/** The step for an external entity that was read. Its own references unfold in its own file. */
function fileStep(reference, file, panes) {
  const { name, text } = panes.data.files[file];
  const opener = button("file", () => panes.choosePlace([file, 0, 0]), visible(name));
  const words = [code(reference), " is an external entity, and was read from ", opener, ". That text takes its place, except for a text declaration:"];
  return step(words, visible(head(text, 4 * CONTEXT)));
}

/** Whether `reference` is among those whose replacement brought a piece here. */
function isInside(from, reference) {
  while (from && from.reference !== reference) from = from.from;
  return Boolean(from);
}

/** Replaces the leftmost reference until none is left. Each step is worked out when asked for. */
function* unfoldingSteps(reference, panes, inValue) {
  const explained = new Set();
  let [done, pending] = ["", [{ reference }]];
  for (let next; (next = pending.findIndex(isReference)) !== -1; ) {
    done += written(pending.slice(0, next));
    const { reference: current, from } = pending[next];
    const meaning = isInside(from, current) ? { kind: "recursive" } : panes.data.references[current];
    pending = pending.slice(next + 1);
    if (meaning.kind === "internal" && !explained.has(current)) yield* declarationSteps(current, meaning);
    explained.add(current);
    const [pieces, words] = outcome(current, meaning, inValue);
    if (pieces) {
      yield step(words, visible(tail(done, CONTEXT)), make("mark", "", coloured(pieces)), coloured(pending));
      const source = { reference: current, from };
      pending = pieces.map((piece) => (isReference(piece) ? { ...piece, from: source } : piece)).concat(pending);
    } else {
      yield meaning.kind === "external" && meaning.file !== null ? fileStep(current, meaning.file, panes) : step(words);
      done += current;
    }
    if (meaning.declares?.length && !inValue) {
      const names = meaning.declares.slice(0, MOST_STEPS).flatMap((name) => [", ", code(name)]);
      yield step(["Read so, it declares ", ...names.slice(1), meaning.declares.length > MOST_STEPS ? " and more." : "."]);
    }
  }
}

/** The card for a reference. `within` is the kind of literal that it stands in, if any. */
function unfoldingCard(reference, panes, within) {
  const isBypassed = within === "EntityValue" && !/^(%|&#)/.test(reference);
  const steps = unfoldingSteps(reference, panes, within === "EntityValue" && !isBypassed);
  const list = make("ol", "steps");
  const [next, all] = [make("button", "next", "Next step"), make("button", "all", "All steps")];
  const controls = make("p", "", next, all);
  const card = make("article", "card unfolding", make("h3", "", "How ", code(reference), " unfolds"));
  if (isBypassed) {
    card.append(make("p", "faint", "In an entity’s value it is left as it is. It unfolds when that entity is used."));
  } else if (within === "AttValue") {
    card.append(make("p", "faint", "In an attribute’s value, white space is normalized as well (§3.3.3)."));
  }
  card.append(list, controls);

  let coming = steps.next();
  const advance = (count) => {
    for (; count > 0 && !coming.done; count--, coming = steps.next()) list.append(coming.value);
    if (!coming.done) return;
    const hadFocus = controls.contains(document.activeElement);
    controls.replaceChildren(make("span", "faint", "Nothing is left to replace."));
    controls.tabIndex = -1;
    if (hadFocus) controls.focus({ preventScroll: true });
  };
  for (const [control, count] of [[next, 1], [all, MOST_STEPS]]) {
    control.addEventListener("click", () => {
      const before = list.lastElementChild;
      advance(count);
      // As much as fits comes into sight, but reading goes on at the first new step.
      for (const part of [controls, before.nextElementSibling]) part.scrollIntoView({ block: "nearest" });
    });
  }
  advance(1);
  return card;
}

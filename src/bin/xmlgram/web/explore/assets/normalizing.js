// How an attribute's value is normalized, step by step (§3.3.3). The value at the end is always the
// processor's own.

/** With more pieces than this, only the value as it is written and the result are shown. */
const MOST_PIECES = 5000;

/** Pieces in which white space can be seen. */
function spelledOut(pieces) {
  const shown = (text) => text.replaceAll(" ", "·").replaceAll("\t", "⇥").replaceAll("\n", "↵");
  return coloured(pieces.map((piece) => (isReference(piece) ? piece : shown(piece))));
}

const isCharacter = ({ kind }) => kind === "character" || kind === "predefined";

/** The pieces with each entity replaced, however deep. `null` if there are too many. */
function withEntities(pieces, meanings) {
  const [done, pending] = [[], pieces.toReversed()];
  for (let count = 0; pending.length > 0; count++) {
    const piece = pending.pop();
    const meaning = isReference(piece) && meanings[piece.reference];
    const inner = meaning.replacement ?? [];
    if (count + inner.length > MOST_PIECES) return null;
    if (!meaning || isCharacter(meaning)) done.push(piece);
    else pending.push(...inner.toReversed());
  }
  return done;
}

/** Each step's words, and what it does to the pieces. `isInFile` is false in replacement text. */
function normalizingSteps({ edition, files, references }, isInFile) {
  const replacing = (pattern, by) => (pieces) => pieces.map((piece) => (isReference(piece) ? piece : piece.replace(pattern, by)));
  const spaces =
    edition === "1997"
      ? ["Each line end becomes a space. The draft leaves tabs alone:", replacing(/\r\n?|\n/g, " ")]
      : ["Each tab, line feed and carriage return becomes a space:", replacing(/[\t\n\r]/g, " ")];
  return [
    ["Each line end becomes a line feed (§2.11):", isInFile ? replacing(lineEnd(files[0]), "\n") : (pieces) => pieces],
    ["Each entity’s replacement text takes the place of its reference:", (pieces) => withEntities(pieces, references)],
    spaces,
    ["A reference to a character gives that very character, even white space:", (pieces) => pieces.map((piece) => (isReference(piece) ? references[piece.reference].text : piece))],
  ];
}

/** The card for an attribute of the view; `null` if it is given as it is written. */
function normalizingCard(item, view, data) {
  const { name, text, literal, external } = view.items[item];
  if (literal === undefined) return null;
  let { pieces, type } = view.literals[literal];
  const isDefault = view.kind(item) === "default";
  const isInFile = isDefault || external || ![...view.outline.lineage(item)].some((outer) => view.items[outer].entity);

  const list = make("ol", "steps", step([isDefault ? "The DTD gives this default:" : "It is written so:"], spelledOut(pieces)));
  for (const [words, change] of normalizingSteps(data, isInFile)) {
    const before = written(pieces);
    if (!(pieces = change(pieces))) break;
    if (written(pieces) !== before) list.append(step([words], spelledOut(pieces)));
  }
  const isTokens = type && type !== "CDATA";
  const last = isTokens
    ? `Its type is ${type}, so spaces at both ends are dropped, and a run of spaces becomes one.`
    : `${type ? "Its type is CDATA" : "It is not declared, and so counts as CDATA"}: all spaces stay.`;
  list.append(step([last, " The application is given:"], spelledOut([text])));
  return make("article", "card normalizing", make("h3", "", "How the value of ", code(name), " is normalized"), list);
}

// Shows a document's characters, whatever they are. All offsets count UTF-16 code units.

const UNSEEN = /((?![\t\n])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Noncharacter_Code_Point}])/u;

const hex = (character) => character.codePointAt(0).toString(16).toUpperCase();
const unseen = (character) => make("span", "unseen", `#x${hex(character)}`);
const code = (text) => make("code", "", visible(text));

function button(className, onClick, ...children) {
  const element = make("button", className, ...children);
  element.type = "button";
  element.addEventListener("click", onClick);
  return element;
}

/** Plain words, in which code stands in backticks. */
const prose = (text) => text.split("`").map((piece, index) => (index % 2 ? code(piece) : visible(piece)));

/** What ends a line in a file. XML 1.1 has two more ways than XML 1.0. */
const lineEnd = ({ unicodeLineEnds }) => (unicodeLineEnds ? /\r[\n\x85]?|[\n\x85\u2028]/g : /\r\n?|\n/g);

/** Whether `at` is between the two halves of one character. */
const splitsPair = (text, at) => (text.charCodeAt(at) & 0xfc00) === 0xdc00;

/** The text, with a code point standing in for each character that would not be seen. */
function visible(text) {
  const fragment = new DocumentFragment();
  text.split(UNSEEN).forEach((piece, index) => fragment.append(index % 2 ? unseen(piece) : piece));
  return fragment;
}

function head(text, most) {
  return text.length <= most ? text : `${text.slice(0, most - splitsPair(text, most))}…`;
}

function tail(text, most) {
  const from = text.length - most;
  return from <= 0 ? text : `…${text.slice(from + splitsPair(text, from))}`;
}

/** The start of a text on one line. Spaces are dots if there is nothing else to see. */
function glimpse(text) {
  const start = head(text, 60);
  return visible((start.trim() ? start : start.replaceAll(" ", "·")).replace(/\r?\n/g, "↵").replaceAll("\t", "⇥"));
}

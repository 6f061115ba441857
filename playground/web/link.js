// The whole state, written after the `#` of an address. Old links must go on working, so a key never
// changes its meaning. docs/playground.md lists them.
//
// A state is `{ files: [{ name, text }], options, tab, exercise }`. The document is the first file.

const VERSION = 1;
export const DOCUMENT = "example.xml";

const OPTIONS = `edition as production valid external no-namespaces pedantic check-normalization stored bom
  max-depth max-entity-depth max-group-depth max-expansion max-amplification max-size`.split(/\s+/);
/** A longer link is compressed. */
const LONGEST_PLAIN = 1000;
/** The most bytes that a compressed link may unpack to. */
const LARGEST_UNPACKED = 4 << 20;

export async function toLink({ files, options, tab, exercise }) {
  const pairs = new URLSearchParams(options);
  if (exercise) pairs.set("exercise", exercise);
  if (tab !== DOCUMENT) pairs.set("tab", tab);
  files.forEach(({ name, text }, index) => pairs.set(index === 0 ? "text" : `file.${name}`, text));
  const plain = pairs.toString();
  return `#v=${VERSION}&${plain.length > LONGEST_PLAIN ? `z=${await packed(plain)}` : plain}`;
}

/** The state in a link. It has no `files` if the link has no text. Throws if the link is damaged. */
export async function fromLink(hash) {
  let pairs = new URLSearchParams(hash.slice(1));
  const isNewer = Number(pairs.get("v")) > VERSION;
  if (pairs.has("z")) pairs = new URLSearchParams(await unpacked(pairs.get("z")));

  const texts = new Map([[DOCUMENT, pairs.get("text")]]);
  for (const [key, text] of pairs) {
    const name = key.match(/^file\.(.+)$/s)?.[1];
    if (name && !texts.has(name)) texts.set(name, text);
  }
  return {
    files: pairs.has("text") ? Array.from(texts, ([name, text]) => ({ name, text })) : undefined,
    options: Object.fromEntries(OPTIONS.filter((key) => pairs.get(key)).map((key) => [key, pairs.get(key)])),
    tab: texts.has(pairs.get("tab")) ? pairs.get("tab") : DOCUMENT,
    exercise: pairs.get("exercise"),
    isNewer,
  };
}

async function packed(text) {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function unpacked(base64) {
  const bytes = Uint8Array.from(atob(base64.replaceAll("-", "+").replaceAll("_", "/")), (byte) => byte.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks = [];
  for (let next, size = 0; !(next = await reader.read()).done; chunks.push(next.value)) {
    if ((size += next.value.length) > LARGEST_UNPACKED) throw new RangeError("the link is too long");
  }
  return new Blob(chunks).text();
}

// A driver for Node's saxes, by the protocol in docs/suites.md.
// Usage: node saxes.js, with saxes on NODE_PATH or in installed/

const fs = require("node:fs");
const readline = require("node:readline");

module.paths.push(`${__dirname}/installed/node_modules`);
const { SaxesParser } = require("saxes");

const ESCAPES = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };
const MARKUP = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function say(...fields) {
  const escaped = fields.map((field) => field.replace(/[\\\t\n\r]/g, (c) => ESCAPES[c]));
  process.stdout.write(`${escaped.join("\t")}\n`);
}

function content(path, xmlns) {
  const parser = new SaxesParser({ xmlns });
  let written = "";
  let depth = 0;
  const data = (text) => {
    const special = parser.xmlDecl.version === "1.1" ? /[&<>"\0-\x1f\x7f-\x9f\u2028]/g : /[&<>"\0-\x1f]/g;
    return text.replace(special, (c) => MARKUP[c] ?? `&#${c.charCodeAt(0)};`);
  };
  parser.on("opentag", ({ name, attributes }) => {
    const names = Object.keys(attributes).sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
    const pairs = names.map((key) => ` ${key}="${data(xmlns ? attributes[key].value : attributes[key])}"`);
    written += `<${name}${pairs.join("")}>`;
    depth += 1;
  });
  parser.on("closetag", ({ name }) => {
    written += `</${name}>`;
    depth -= 1;
  });
  parser.on("text", (text) => (written += depth > 0 ? data(text) : ""));
  parser.on("cdata", (text) => (written += data(text)));
  parser.on("processinginstruction", ({ target, body }) => (written += `<?${target} ${body}?>`));
  parser.write(new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(fs.readFileSync(path))).close();
  return written;
}

say("xmlgram-peer 1", "saxes", require("saxes/package.json").version, "5,1.1,no-validation,no-dtd,only-utf-8");
readline.createInterface({ input: process.stdin }).on("line", (request) => {
  const [field, , namespaces] = request.split("\t");
  const path = field.replace(/\\./g, (escape) => Object.keys(ESCAPES).find((c) => ESCAPES[c] === escape));
  try {
    say("well-formed", "", "suite", content(path, namespaces === "namespaces"));
  } catch (error) {
    say("not-wf", error.message);
  }
});

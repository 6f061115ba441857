// Asks the worker, and replaces it if it fails or takes too long.

/** How many milliseconds an answer may take, and how many once it is no longer wanted. */
const PATIENCE = 10_000;
const PATIENCE_IF_STALE = 500;

const TOO_SLOW = `The check was stopped after ${PATIENCE / 1000} seconds. \`xmlgram check\` has no such limit.`;
const FAILED = "The browser could not finish the check: the text may nest too deep for it. Try `xmlgram check`.";

export async function fetched(name) {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`${name}: ${response.status}`);
  return response;
}

export class Engine {
  // Not every host gives the media type that streaming compilation insists on.
  module = fetched("xmlgram.wasm").then(async (response) => WebAssembly.compile(await response.arrayBuffer()));

  /** What the library says of some files, or `{ refusal }`. Ask one thing at a time. */
  async ask({ files, options }) {
    const module = await this.module;
    if (!this.worker) {
      this.worker = new Worker("worker.js");
      this.worker.postMessage(module);
    }
    const pairs = files.map(({ name, text }) => [name.toWellFormed(), text.toWellFormed()]);
    return new Promise((resolve, reject) => {
      const settle = (answer) => {
        clearTimeout(this.timer);
        this.stop = null;
        resolve(answer);
      };
      this.stop = (refusal) => {
        this.worker.terminate();
        this.worker = null;
        settle({ refusal });
      };
      this.asked = performance.now();
      this.allow(PATIENCE);
      this.worker.onmessage = ({ data }) => (data ? settle(JSON.parse(data)) : this.stop(FAILED));
      this.worker.onerror = () => reject(new Error("worker.js"));
      this.worker.postMessage(JSON.stringify({ files: pairs, options }));
    });
  }

  /** Says that the answer under way is no longer wanted. */
  hurry() {
    if (this.stop) this.allow(PATIENCE_IF_STALE);
  }

  allow(milliseconds) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.stop(TOO_SLOW), this.asked + milliseconds - performance.now());
  }
}

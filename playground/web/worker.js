// Runs the library away from the page, so that a costly text cannot freeze it.

/** A browser compiles each function at its first call. This spares the reader's first mistake that wait. */
const REHEARSAL = JSON.stringify({ files: [["", "<a b=c>&<d></a>"]], options: {} });

let library;
let isRehearsed = false;

/** Has src/lib.rs answer a request. */
function ask({ memory, reserve, answer, length }, json) {
  const request = new TextEncoder().encode(json);
  // Addresses are unsigned. Any call may make the memory grow, which replaces its buffer.
  const room = reserve(request.length) >>> 0;
  new Uint8Array(memory.buffer, room, request.length).set(request);
  const address = answer() >>> 0;
  return new TextDecoder().decode(new Uint8Array(memory.buffer, address, length()));
}

/** The first message is the compiled module, and each later one a request. */
onmessage = async ({ data }) => {
  if (!library) return void (library = WebAssembly.instantiate(data));
  try {
    const { exports } = await library;
    postMessage(ask(exports, data));
    if (!isRehearsed) ask(exports, REHEARSAL);
    isRehearsed = true;
  } catch {
    postMessage(null);
  }
};

// The processor reads bytes. If they are not in the encoding that the document declares, it decodes
// other characters than were typed, and its offsets are not quite the editor's.

export class Alignment {
  constructor(typed, decoded) {
    Object.assign(this, { typed, decoded, head: 0, tail: 0, isSame: typed.toWellFormed() === decoded });
    if (this.isSame) return void (this.head = typed.length);
    const most = Math.min(typed.length, decoded.length);
    while (this.head < most && typed[this.head] === decoded[this.head]) this.head++;
    while (this.head + this.tail < most && typed.at(-1 - this.tail) === decoded.at(-1 - this.tail)) this.tail++;
  }

  /** Whether an offset in the decoded text is in the start or the end that both texts share. */
  isExact(at) {
    return at <= this.head || at >= this.decoded.length - this.tail;
  }

  toTyped(at) {
    return this.convert(at, this.decoded.length, this.typed.length);
  }

  toDecoded(at) {
    return this.convert(at, this.typed.length, this.decoded.length);
  }

  convert(at, from, to) {
    return at >= from - this.tail ? Math.min(to, to - (from - at)) : Math.min(at, to - this.tail);
  }
}

// A list of any length, of which only the rows in sight are in the page.

const ROW_HEIGHT = 20;
/** Browsers cap an element's height. A longer list scrolls in proportion. */
const TALLEST = 8_000_000;

class Rows {
  /** `draw(first, end)` gives the elements of those rows. */
  constructor(box, draw) {
    this.box = box;
    this.draw = draw;
    this.count = 0;
    this.window = make("div", "window");
    this.extent = make("div", "extent", this.window);
    box.append(this.extent);
    box.addEventListener("scroll", () => this.scrolled());
    addEventListener("resize", () => this.redraw());
    /** How far down the list the box is, in pixels, and the scroll position that stands for it. */
    this.top = 0;
    this.scrollTop = 0;
  }

  resize(count) {
    this.count = count;
    this.extent.style.height = `${Math.min(count * ROW_HEIGHT, TALLEST)}px`;
    this.moveTo(this.top);
  }

  get page() {
    return Math.max(1, Math.floor(this.box.clientHeight / ROW_HEIGHT) - 1);
  }

  /** How many pixels of the list one pixel of scrolling passes. */
  get scale() {
    const [whole, seen] = [this.count * ROW_HEIGHT, this.box.clientHeight];
    return whole > TALLEST ? (whole - seen) / (TALLEST - seen) : 1;
  }

  scrolled() {
    if (this.box.scrollTop === this.scrollTop) return;
    this.scrollTop = this.box.scrollTop;
    this.top = this.scrollTop * this.scale;
    this.redraw();
  }

  moveTo(top) {
    this.top = Math.max(0, Math.min(top, this.count * ROW_HEIGHT - this.box.clientHeight));
    this.box.scrollTop = this.top / this.scale;
    this.scrollTop = this.box.scrollTop;
    this.redraw();
  }

  /** Brings a row into sight: by the least move if it is near, or else to the middle. */
  reveal(row) {
    const above = this.top - row * ROW_HEIGHT;
    const below = ROW_HEIGHT - above - this.box.clientHeight;
    if (Math.max(above, below) > ROW_HEIGHT) this.moveTo((row - (this.page >> 1)) * ROW_HEIGHT);
    else this.moveTo(this.top - Math.max(above, 0) + Math.max(below, 0));
  }

  /** One choice moves several lists, some twice. Each is drawn once, after all have been measured. */
  redraw() {
    if (!this.wanted) queueMicrotask(() => this.drawWanted());
    this.wanted = this.page + 12;
  }

  drawWanted() {
    const first = Math.max(0, Math.floor(this.top / ROW_HEIGHT) - 4);
    const end = Math.min(this.count, first + this.wanted);
    this.wanted = 0;
    this.window.style.top = `${this.scrollTop + first * ROW_HEIGHT - this.top}px`;
    this.window.replaceChildren(...this.draw(first, end));
  }
}

/** The last index of an ascending list whose value is at most `value`. */
function lastAtMost(list, value) {
  let [low, high] = [0, list.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (list[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Lets each key of `actions` do its work while `element` has the focus. */
function onKeys(element, actions) {
  element.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey || !actions[event.key]) return;
    event.preventDefault();
    actions[event.key]();
  });
}

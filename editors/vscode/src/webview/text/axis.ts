/** Browsers lay out nothing much longer than this many pixels. */
const longestExtent = 8_000_000;

/** A run of rows or columns. */
export interface Span {
  start: number;
  count: number;
}

/**
 * One direction of scrolling over cells of which only a span is drawn.
 *
 * Cells differ in size, so no cell has a known pixel. Instead, at a `fraction` of the way down,
 * the cell at that fraction of the array is put at that fraction of the viewport. Both ends are
 * then exact, and a span that is the whole array scrolls as any page does.
 */
export class Axis {
  readonly #limit: number;
  #total = 0;
  #drawn: Span = { start: 0, count: 0 };
  #pixels = 0;
  viewport = 0;
  fraction = 0;

  /** `limit` is the most cells that the server puts in one window. */
  constructor(limit: number) {
    this.#limit = limit;
  }

  drew(span: Span, pixels: number, total: number): void {
    this.#drawn = span;
    this.#pixels = pixels;
    this.#total = total;
  }

  get #cellSize(): number {
    return Math.max(1, this.#pixels) / Math.max(1, this.#drawn.count);
  }

  /** The length to give the scroll bar. */
  get extent(): number {
    return Math.min(longestExtent, this.#drawn.count ? this.#total * this.#cellSize : this.#pixels);
  }

  /** Pixels of array for each pixel of scroll bar. */
  get compression(): number {
    return Math.max(1, (this.#total * this.#cellSize) / longestExtent);
  }

  /** Where the drawn span starts in the viewport. */
  get offset(): number {
    return (
      this.fraction * this.viewport -
      (this.fraction * this.#total - this.#drawn.start) * this.#cellSize
    );
  }

  /** The cells in view, with `screens` more on each side. */
  #around(screens: number): Span {
    const screen = this.viewport / this.#cellSize;
    const first = this.fraction * (this.#total - screen);
    const start = Math.max(0, Math.floor(first - screens * screen));
    return {
      start,
      count: Math.min(this.#total, Math.ceil(first + (screens + 1) * screen)) - start,
    };
  }

  get visible(): Span {
    return this.#around(0);
  }

  /** Brings a cell to the middle, unless it is well in view. */
  reveal(index: number): void {
    const { start, count } = this.visible;
    const screen = this.viewport / this.#cellSize;
    if ((start < index && index < start + count - 1) || this.#total <= screen) return;
    this.fraction = Math.max(0, Math.min(1, (index + 0.5 - screen / 2) / (this.#total - screen)));
  }

  /** The span to ask for. It is the one drawn until the view nears its edge. */
  get wanted(): Span {
    const room = Math.max(
      0,
      Math.min(2, (this.#limit / Math.max(1, this.visible.count) - 1) / 2.2),
    );
    const needed = this.#around(room / 2);
    const drawn = this.#drawn;
    if (drawn.start <= needed.start && needed.start + needed.count <= drawn.start + drawn.count)
      return drawn;
    const { start, count } = this.#around(room);
    return { start, count: Math.min(this.#limit, count) };
  }
}

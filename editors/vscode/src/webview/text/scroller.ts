import type { ArrayPage, CellPlace, CellWindow } from "../../protocol";
import { Axis, type Span } from "./axis";
import { element } from "../dom";

/** Scrolls over a whole array while one window of it is in the page. */
export class Scroller {
  readonly rows = new Axis(500);
  readonly columns = new Axis(200);
  readonly #scroller = element("scroller", HTMLElement);
  readonly #extent = element("extent", HTMLElement);
  readonly #viewport = element("viewport", HTMLElement);
  readonly #display = element("display", HTMLElement);

  constructor(moved: () => void) {
    const update = () => {
      this.#read();
      this.#place();
      moved();
    };
    this.#scroller.addEventListener("scroll", update);
    new ResizeObserver(update).observe(this.#scroller);
    // On a compressed scroll bar, one notch of the wheel or one key would skip too many rows.
    this.#scroller.addEventListener("wheel", (event) => {
      if (!event.shiftKey && Math.abs(event.deltaY) > Math.abs(event.deltaX))
        this.#step(event, event.deltaY);
    });
    this.#scroller.addEventListener("keydown", (event) => {
      const page = this.rows.viewport * 0.85;
      const pixels = { ArrowUp: -40, ArrowDown: 40, PageUp: -page, PageDown: page }[event.key];
      if (pixels) this.#step(event, pixels);
    });
  }

  /** The window to request. It has at least one cell, since an empty array may have grown. */
  get wanted(): CellWindow {
    const wanted = windowOf(this.rows.wanted, this.columns.wanted);
    return { ...wanted, rows: Math.max(1, wanted.rows), columns: Math.max(1, wanted.columns) };
  }

  get visible(): CellWindow {
    return windowOf(this.rows.visible, this.columns.visible);
  }

  reveal({ row, column }: CellPlace): void {
    this.rows.reveal(row);
    this.columns.reveal(column);
    this.#write();
    this.#place();
  }

  /** Updates the measures. Call it once the window's text is in the DOM. */
  drew({ window, rows, columns }: ArrayPage): void {
    const { width, height } = this.#display.getBoundingClientRect();
    this.rows.drew({ start: window.row, count: window.rows }, height, rows);
    this.columns.drew({ start: window.column, count: window.columns }, width, columns);
    // Resizing the scroll bar under a user who is dragging it would fight them, so an estimate
    // that is nearly right stays.
    const { offsetWidth, offsetHeight } = this.#extent;
    const stale = (size: number, { extent }: Axis, whole: boolean) =>
      Math.abs(size - extent) > (whole ? 1 : extent / 10);
    if (
      stale(offsetHeight, this.rows, window.rows === rows) ||
      stale(offsetWidth, this.columns, window.columns === columns)
    ) {
      this.#extent.style.height = `${Math.ceil(this.rows.extent)}px`;
      this.#extent.style.width = `${Math.ceil(this.columns.extent)}px`;
      this.#write();
    }
    this.#read();
    this.#place();
  }

  rewind(): void {
    this.#scroller.scrollTo(0, 0);
    this.#read();
  }

  #step(event: Event, pixels: number): void {
    if (this.rows.compression === 1) return;
    event.preventDefault();
    this.#scroller.scrollBy(
      0,
      Math.sign(pixels) * Math.max(1, Math.abs(pixels) / this.rows.compression),
    );
  }

  #write(): void {
    const { scrollWidth, scrollHeight, clientWidth, clientHeight } = this.#scroller;
    this.#scroller.scrollTo(
      this.columns.fraction * (scrollWidth - clientWidth),
      this.rows.fraction * (scrollHeight - clientHeight),
    );
  }

  #read(): void {
    const { scrollTop, scrollLeft, scrollHeight, scrollWidth, clientHeight, clientWidth } =
      this.#scroller;
    this.rows.viewport = clientHeight;
    this.rows.fraction = Math.min(1, scrollTop / Math.max(1, scrollHeight - clientHeight));
    this.columns.viewport = clientWidth;
    this.columns.fraction = Math.min(1, scrollLeft / Math.max(1, scrollWidth - clientWidth));
  }

  #place(): void {
    const { rows, columns } = this;
    this.#viewport.style.width = `min(100%, ${columns.viewport}px)`;
    this.#viewport.style.height = `min(100%, ${rows.viewport}px)`;
    this.#display.style.translate = `${Math.round(columns.offset)}px ${Math.round(rows.offset)}px`;
  }
}

function windowOf(rows: Span, columns: Span): CellWindow {
  return { row: rows.start, rows: rows.count, column: columns.start, columns: columns.count };
}

import type { CellPlace, CellWindow } from "../../protocol";
import { element } from "../dom";
import { clamp } from "./selection";

/** Browsers lay out nothing much longer than this many pixels. */
const longestTravel = 8_000_000;
/** Pixels of scroll bar, or of wheel, for one column. */
const columnStep = 60;

/** The sizes of the table's parts, in pixels. */
export interface Measures {
  headingHeight: number;
  rowHeight: number;
  labelWidth: number;
  columnWidth(column: number): number;
}

/** Which cells are in view. As in a spreadsheet, it scrolls by whole rows and columns. */
export class Viewport {
  readonly #scroller = element("grid-scroller", HTMLElement);
  readonly #measures: Measures;
  #size = { rows: 0, columns: 0 };
  /** The first cell in view. Scrolling can leave its row and column fractional. */
  first: CellPlace = { row: 0, column: 0 };
  /** Where `sync` left the scroll bars, to tell its own scrolling from the user's. */
  #synced = { top: 0, left: 0 };

  constructor(measures: Measures, moved: () => void) {
    this.#measures = measures;
    const scroller = this.#scroller;
    new ResizeObserver(moved).observe(scroller);
    scroller.addEventListener("scroll", () => {
      const { scrollTop: top, scrollLeft: left } = scroller;
      const [last, travel] = [this.#last, this.#travel];
      if (top !== this.#synced.top) this.first.row = (last.row * top) / Math.max(1, travel.top);
      if (left !== this.#synced.left)
        this.first.column = (last.column * left) / Math.max(1, travel.left);
      this.#synced = { top, left };
      moved();
    });
    // The wheel is handled here: on a compressed scroll bar, one notch would skip too many rows.
    scroller.addEventListener("wheel", (event) => {
      if (event.ctrlKey) return;
      event.preventDefault();
      const { deltaX, deltaY, shiftKey } = event;
      this.first.row += shiftKey ? 0 : deltaY / measures.rowHeight;
      this.first.column += (shiftKey ? deltaX || deltaY : deltaX) / columnStep;
      moved();
    });
  }

  /** The cells that are wholly in view, and at least one. */
  get visible(): CellWindow {
    const [row, column] = [Math.round(this.first.row), Math.round(this.first.column)];
    const rows = Math.min(this.#rowsFitting, this.#size.rows - row);
    return { row, column, rows, columns: this.#columnsFitting(column, 1) };
  }

  /** `visible` with a margin of so many rows and columns, as far as the array goes. */
  around(rows: number, columns: number): CellWindow {
    const visible = this.visible;
    const [row, column] = [Math.max(0, visible.row - rows), Math.max(0, visible.column - columns)];
    return {
      row,
      column,
      rows: Math.min(this.#size.rows, visible.row + visible.rows + rows) - row,
      columns: Math.min(this.#size.columns, visible.column + visible.columns + columns) - column,
    };
  }

  /** Scrolls a cell into view: to the middle if its row is far away, else to the nearest edge. */
  reveal({ row, column }: CellPlace): void {
    const { row: top, rows } = this.visible;
    if (row < top - rows || row >= top + 2 * rows) this.first.row = row - Math.floor(rows / 2);
    else if (row >= 0) this.first.row = clamp(top, row - rows + 1, row);
    const leftmost = column - this.#columnsFitting(column, -1) + 1;
    this.first.column = clamp(Math.round(this.first.column), leftmost, column);
    this.sync();
  }

  /** Fits the first cell and the scroll bars to an array of `size`. */
  sync(size = this.#size): void {
    this.#size = { rows: size.rows, columns: size.columns };
    const [scroller, last, travel] = [this.#scroller, this.#last, this.#travel];
    if (scroller.clientHeight === 0) return;
    const { row, column } = this.first;
    this.first = { row: clamp(row, 0, last.row), column: clamp(column, 0, last.column) };
    const { style } = element("grid-extent", HTMLElement);
    style.height = `calc(100% + ${travel.top}px)`;
    style.width = `calc(100% + ${travel.left}px)`;
    const frame = element("grid-frame", HTMLElement).style;
    frame.height = `${scroller.clientHeight}px`;
    frame.width = `${scroller.clientWidth}px`;
    scroller.scrollTo(
      (this.first.column / Math.max(1, last.column)) * travel.left,
      (this.first.row / Math.max(1, last.row)) * travel.top,
    );
    this.#synced = { top: scroller.scrollTop, left: scroller.scrollLeft };
  }

  get #rowsFitting(): number {
    const { headingHeight, rowHeight } = this.#measures;
    return Math.max(1, Math.floor((this.#scroller.clientHeight - headingHeight) / rowHeight));
  }

  /** How many columns fit, from this one on in a `direction`. */
  #columnsFitting(from: number, direction: 1 | -1): number {
    let room = this.#scroller.clientWidth - this.#measures.labelWidth;
    let count = 0;
    for (let column = from; column >= 0 && column < this.#size.columns; column += direction) {
      room -= this.#measures.columnWidth(column);
      if (room < 0) break;
      count++;
    }
    return Math.max(1, count);
  }

  /** The first cell in view when the grid is scrolled to its end. */
  get #last(): CellPlace {
    const { rows, columns } = this.#size;
    return {
      row: Math.max(0, rows - this.#rowsFitting),
      column: Math.max(0, columns - this.#columnsFitting(columns - 1, -1)),
    };
  }

  /** How far each scroll bar moves. */
  get #travel(): { top: number; left: number } {
    const { row, column } = this.#last;
    return {
      top: Math.min(longestTravel, row * this.#measures.rowHeight),
      left: Math.min(longestTravel, column * columnStep),
    };
  }
}

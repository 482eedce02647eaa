import type {
  CellPlace,
  CellWindow,
  ColumnSummary,
  Grid,
  GridCell,
  Presentation,
  Sort,
  TextFormat,
} from "../../protocol";
import { Query, send } from "../host";
import { inView, showNotice, showRefusal, showStatus, spell } from "../status";
import type { Subject } from "../subject";
import type { View } from "../view";
import { bindInput, type GridActions } from "./input";
import { Search } from "./search";
import { contains, headingRow, Selection } from "./selection";
import { cellAt, labelOf, Table } from "./table";
import { Viewport } from "./viewport";

const firstWindow: CellWindow = { row: 0, column: 0, rows: 80, columns: 30 };
/** Rows and columns beyond the view that are loaded too, so that scrolling finds them ready. */
const margin = { rows: 40, columns: 8 };
/** Column summaries are requested from a multiple of this, for twice this many columns. */
const summaryStep = 100;

/** The array as a grid with fixed headings. Only the cells near the view are ever in the page. */
export class GridView implements View, GridActions {
  readonly #subject: Subject;
  readonly #hasRows: (hasRows: boolean) => void;
  readonly #table = new Table();
  readonly #viewport = new Viewport(this.#table, () => this.#update());
  readonly #search = new Search({
    presentation: () => this.#presentation,
    active: () => this.active,
    found: (cell) => (cell ? this.select(cell) : this.#update()),
    focus: () => this.focus(),
  });
  readonly #cells = new Query("aplan/grid", {
    work: "Sorting",
    view: this.#table.element,
    answered: (grid, isLatest) => {
      if (this.#subject.show(grid)) this.#loaded(grid, isLatest);
    },
    failed: (reason) => {
      if (!this.#sort) {
        showNotice(reason);
        return;
      }
      this.#sortBy(undefined);
      showRefusal(reason);
    },
  });
  readonly #columns = new Query("aplan/columns", {
    work: "Summing up",
    answered: (answer) => {
      if (this.#isTooLarge) showRefusal();
      this.#isTooLarge = false;
      this.#summedUp(answer?.columns ?? []);
    },
    failed: (reason) => {
      this.#isTooLarge = true;
      this.#summedUp([]);
      showRefusal(reason);
    },
  });
  #grid: Grid | undefined;
  #summaries = new Map<string, ColumnSummary>();
  #selection = new Selection();
  #sort: Sort | undefined;
  #window = firstWindow;
  #follows = false;
  #isInFront = false;
  /** Whether the last summaries were refused. An edit may make the array small enough. */
  #isTooLarge = false;

  /** `hasRows` is told whether the value can be a grid at all. */
  constructor(subject: Subject, hasRows: (hasRows: boolean) => void) {
    this.#subject = subject;
    this.#hasRows = hasRows;
    bindInput(this.#table.element, this);
  }

  refresh(follows: boolean): void {
    this.#isInFront = true;
    this.#follows ||= follows;
    this.#cells.outdate();
    this.#columns.outdate();
    this.#load();
  }

  leave(): void {
    this.#isInFront = false;
    this.#cells.abandon();
    this.#columns.abandon();
    this.#search.forget();
  }

  reset(): void {
    this.leave();
    this.#grid = this.#sort = undefined;
    this.#summaries = new Map();
    this.#selection = new Selection();
    this.#window = firstWindow;
    this.#follows = false;
    this.#viewport.first = { row: 0, column: 0 };
    this.#table.reset();
  }

  focus(): void {
    this.#table.element.focus();
  }

  goTo(index: string): void {
    this.#search.goTo(index);
  }

  get size(): { rows: number; columns: number } {
    return this.#grid ?? { rows: 1, columns: 1 };
  }

  get active(): CellPlace {
    return this.#selection.active;
  }

  get rowsInView(): number {
    return this.#viewport.visible.rows;
  }

  select(place: CellPlace, extend = false): void {
    this.#selection.select(place, extend);
    this.#viewport.reveal(this.active);
    this.#update();
  }

  selectRows(first: number, last: number): void {
    this.#selection.span({ row: last, column: this.size.columns - 1 }, { row: first, column: 0 });
    this.#update();
  }

  enter(): void {
    if (!this.#grid) return;
    const cell = cellAt(this.#grid, this.active);
    const column = labelOf(this.#grid, this.active.column);
    if (cell && isOpenedByEnter(cell)) {
      this.#open(cell);
    } else if (cell) {
      this.#reveal(cell, true);
    } else if (this.active.row === headingRow && column !== undefined) {
      const sort = this.#sort?.column === column ? this.#sort : undefined;
      this.#sortBy(sort?.descending ? undefined : { column, descending: !!sort });
    }
  }

  open(): void {
    const cell = this.#grid && cellAt(this.#grid, this.active);
    if (cell?.path && cell.kind !== "missing") this.#open(cell);
    else this.enter();
  }

  point(): void {
    if (!this.#grid) return;
    const cell = cellAt(this.#grid, this.active);
    const odd = this.#summaries.get(labelOf(this.#grid, this.active.column) ?? "")?.odd;
    if (cell) this.#reveal(cell, false);
    else if (odd && this.active.row === headingRow) this.goTo(odd.first);
  }

  back(): void {
    this.#subject.back();
  }

  copy(format: TextFormat): void {
    const selection = this.#selection.area(this.size.rows);
    const start = selection.column - (this.#grid?.window.column ?? 0);
    const known = start < 0 ? [] : this.#grid?.labels.slice(start, start + selection.columns);
    const labels = known?.length === selection.columns ? known : undefined;
    // The selection counts rows in the order on show, which a sort under way has not changed yet.
    this.#cells.ifCurrent((origin, { sort }) => {
      const choices = { ...this.#subject.presentation, sort, format, selection, labels };
      send({ kind: "copy", choices, origin });
    });
  }

  focusBox(box: "find" | "index"): void {
    this.#search[box].focus();
    this.#search[box].select();
  }

  get #presentation(): Presentation {
    return { ...this.#subject.presentation, sort: this.#sort };
  }

  #open({ path }: GridCell): void {
    if (path) this.#cells.ifCurrent(() => this.#subject.open(path, this.#bookmark()));
  }

  #reveal(cell: GridCell, takesFocus: boolean): void {
    this.#cells.ifCurrent((origin) => this.#subject.reveal(cell, origin, takesFocus));
  }

  /** Returns a function that restores the current sort, selection and scroll position. */
  #bookmark(): () => void {
    const [sort, selection, window] = [this.#sort, this.#selection, this.#window];
    const first = { ...this.#viewport.first };
    return () => {
      [this.#sort, this.#selection, this.#window] = [sort, selection, window];
      this.#viewport.first = first;
    };
  }

  #sortBy(sort: Sort | undefined): void {
    showRefusal();
    this.#sort = sort;
    this.#viewport.first.row = 0;
    this.#cells.abandon();
    this.#search.forget();
    this.#update();
  }

  #loaded(grid: Grid, isLatest: boolean): void {
    if (this.#grid && grid.version !== this.#grid.version) this.#search.forget();
    if (grid.version !== this.#grid?.version || grid.precision !== this.#grid.precision)
      this.#table.reset();
    this.#grid = grid.form && grid;
    this.#hasRows(!!grid.form);
    if (!grid.form) return;
    this.#selection.clamp(grid.rows, grid.columns);
    this.#table.measure(grid, this.#summaries);
    this.#update();
    if (this.#follows && grid.cursor) this.select(grid.cursor);
    if (isLatest) this.#follows = false;
  }

  #summedUp(columns: ColumnSummary[]): void {
    const grid = this.#grid;
    if (!grid) return;
    const wasInView = contains(this.#viewport.visible, this.active);
    this.#summaries = new Map(columns.map((column) => [column.label, column]));
    // Reading all the records may have found columns that the first ones lack.
    if (grid.form === "records") this.#cells.outdate();
    this.#table.measure(grid, this.#summaries);
    this.#update();
    // Taller headings and wider columns must not push the active cell out of view.
    if (wasInView) this.#viewport.reveal(this.active);
    this.#update();
  }

  #update(): void {
    const grid = this.#grid;
    if (!grid || !this.#isInFront) return;
    const drawing = { grid, summaries: this.#summaries, selection: this.#selection };
    const draw = () => {
      this.#viewport.sync(grid);
      const { row, column } = this.#viewport.visible;
      const near = this.#viewport.around(1, 1);
      const rows = near.row + near.rows - row;
      const area = { row, column, rows, columns: near.column + near.columns - column };
      this.#table.draw({ ...drawing, area, sort: this.#sort });
    };
    const { headingHeight } = this.#table;
    draw();
    if (this.#table.headingHeight !== headingHeight) draw();

    const needed = this.#viewport.around(margin.rows / 4, margin.columns / 4);
    const last = { row: needed.row + needed.rows - 1, column: needed.column + needed.columns - 1 };
    if (!contains(this.#window, needed) || !contains(this.#window, last))
      this.#window = this.#viewport.around(margin.rows, margin.columns);
    this.#showStatus(grid);
    this.#load();
  }

  #load(): void {
    const find = this.#search.find.value;
    this.#cells.want({ ...this.#presentation, window: this.#window, find });
    if (!this.#grid) return;
    const column = Math.floor(this.#viewport.visible.column / summaryStep) * summaryStep;
    const window = { column, columns: 2 * summaryStep };
    this.#columns.want({ ...this.#subject.presentation, window });
  }

  #showStatus(grid: Grid): void {
    const { rows, columns } = this.#selection.area(grid.rows);
    const cell = cellAt(grid, this.active);
    const isRounded = grid.body.some(({ cells }) => cells.some(({ exact }) => exact));
    showStatus(
      isRounded && `Rounded to ${grid.precision} ${grid.precision === 1 ? "digit" : "digits"}`,
      cell?.kind === "number" && cell.exact && `This cell is ${cell.exact}`,
      ...inView(this.#viewport.visible, grid),
      rows * columns > 1 && `${spell(rows)}×${spell(columns)} selected`,
      this.active.row === headingRow && "Enter sorts",
      cell && isOpenedByEnter(cell)
        ? "Enter opens the cell"
        : cell?.source && "Enter goes to the source",
    );
  }
}

/** A string is opened only if it has no source to go to. A gap's path is that of its record. */
function isOpenedByEnter({ kind, path, source }: GridCell): boolean {
  return !!path && kind !== "missing" && (kind !== "text" || !source);
}

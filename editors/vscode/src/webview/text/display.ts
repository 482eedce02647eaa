import type { ArrayPage, Cell, CellPlace } from "../../protocol";
import { element } from "../dom";

/** The lines of one window, as text nodes, with an element for each cell that leads somewhere. */
export class Display {
  readonly #display = element("display", HTMLElement);
  readonly #cells = new Map<EventTarget | null, Cell>();
  #drawn = "";

  constructor(reveal: (cell: Cell) => void, open: (cell: Cell) => void) {
    const act = (event: Event, action: (cell: Cell) => void) => {
      const cell = this.#cells.get(event.target);
      if (cell) action(cell);
    };
    this.#display.addEventListener("click", (event) => {
      if (event.detail > 1) act(event, open);
      // A drag that selects text ends with a click too.
      else if (getSelection()?.isCollapsed !== false) act(event, reveal);
    });
    this.#display.addEventListener("mousedown", (event) => {
      if (event.detail > 1) act(event, () => event.preventDefault());
    });
    this.#display.addEventListener("keydown", (event) => {
      if (event.key === "Enter") act(event, open);
    });
  }

  draw(page: ArrayPage): void {
    this.#write(page);
    this.#mark(page.cursor);
  }

  #write({ lines, cells }: ArrayPage): void {
    // Drawing the same again would lose the selection and the focus.
    const drawn = JSON.stringify([lines, cells]);
    if (drawn === this.#drawn) return;
    this.#drawn = drawn;
    this.#cells.clear();

    const cellsByLine = lines.map((): Cell[] => []);
    for (const cell of cells) if (cell.source ?? cell.path) cellsByLine[cell.line]?.push(cell);
    const paths = new Set<string>();
    const content = document.createDocumentFragment();
    lines.forEach((line, index) => {
      let done = 0;
      for (const cell of cellsByLine[index]?.sort((a, b) => a.start - b.start) ?? []) {
        if (cell.start < done) continue;
        const span = document.createElement("span");
        span.className = "cell";
        span.textContent = line.slice(cell.start, cell.end);
        // A tall cell is one stop for the Tab key.
        if (cell.path && !paths.has(String(cell.path))) span.tabIndex = 0;
        paths.add(String(cell.path));
        this.#cells.set(span, cell);
        content.append(line.slice(done, cell.start), span);
        done = cell.end;
      }
      content.append(`${line.slice(done)}\n`);
    });
    this.#display.replaceChildren(content);
  }

  /** Marks the cell whose source holds the editor's cursor. */
  #mark(cursor: CellPlace | undefined): void {
    for (const [span, { row, column }] of this.#cells) {
      const isCurrent = row === cursor?.row && column === cursor.column;
      if (span instanceof Element) span.classList.toggle("current", isCurrent);
    }
  }
}

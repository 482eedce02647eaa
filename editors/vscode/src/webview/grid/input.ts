// What the mouse and the keys do in the grid.
import type { CellPlace, TextFormat } from "../../protocol";
import { claim, onClick } from "../dom";
import { destination, headingRow } from "./selection";
import { labelColumn, placeOf } from "./table";

export interface GridActions {
  readonly size: { rows: number; columns: number };
  readonly active: CellPlace;
  readonly rowsInView: number;
  select(place: CellPlace, extend?: boolean): void;
  selectRows(first: number, last: number): void;
  /** Opens a nested cell, or else goes to the cell's source. On a heading, sorts by it. */
  enter(): void;
  /** As `enter`, but opens a string too, to show all of it. */
  open(): void;
  /** Shows the active cell's source. On a heading, goes to the column's first odd cell. */
  point(): void;
  back(): void;
  copy(format: TextFormat): void;
  focusBox(box: "find" | "index"): void;
}

export function bindInput(table: HTMLElement, grid: GridActions): void {
  // The cells are drawn anew between press and release, so no `click` would follow.
  table.addEventListener("mousedown", (event) => {
    const place = placeOf(event);
    if (!place || event.button !== 0) return;
    event.preventDefault();
    table.focus();
    const isOnOddCount = event.target instanceof Element && event.target.matches("small.odd");
    if (place.column === labelColumn) {
      const from = event.shiftKey ? grid.active.row : place.row;
      if (place.row === headingRow) grid.selectRows(0, grid.size.rows - 1);
      else grid.selectRows(Math.max(0, from), place.row);
      return;
    }
    grid.select(place, event.shiftKey);
    if (place.row === headingRow ? !isOnOddCount : event.detail === 2) grid.open();
    else if (!event.shiftKey) grid.point();
  });
  table.addEventListener("mousemove", (event) => {
    const place = event.buttons === 1 ? placeOf(event) : undefined;
    if (!place || place.column === labelColumn || grid.active.row === headingRow) return;
    if (place.row !== grid.active.row || place.column !== grid.active.column)
      grid.select(place, true);
  });
  table.addEventListener("keydown", (event) => {
    const action = keyAction(event, grid);
    if (!action) return;
    claim(event);
    action();
  });
  onClick("copy-cells", () => grid.copy("notation"));
  onClick("copy-sheet", () => grid.copy("spreadsheet"));
}

function keyAction(event: KeyboardEvent, grid: GridActions): (() => void) | undefined {
  if (event.altKey) return undefined;
  const place = destination(event, grid.active, grid.size, grid.rowsInView);
  if (place) return () => grid.select(place, event.shiftKey);
  const modifiers = `${event.ctrlKey || event.metaKey ? "Ctrl+" : ""}${event.shiftKey ? "Shift+" : ""}`;
  const actions: Record<string, () => void> = {
    enter: () => grid.enter(),
    " ": () => grid.point(),
    backspace: () => grid.back(),
    "Ctrl+a": () => grid.selectRows(0, grid.size.rows - 1),
    "Ctrl+c": () => grid.copy("notation"),
    "Ctrl+f": () => grid.focusBox("find"),
    "Ctrl+g": () => grid.focusBox("index"),
  };
  return actions[modifiers + event.key.toLowerCase()];
}

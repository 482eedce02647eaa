import type { Position } from "vscode-languageclient";
import type { FromPage, ToPage } from "../panel/messages";
import type { ArrayView, CellWindow, Path, Presentation } from "../protocol";
import type { Axis } from "./axis";
import { Display } from "./display";
import { element } from "./dom";
import { Scroller } from "./scroller";
import "./style.css";

const firstWindow: CellWindow = { row: 0, column: 0, rows: 100, columns: 40 };

const host = acquireVsCodeApi();
const send = (message: FromPage) => host.postMessage(message);

const back = element("back", HTMLButtonElement);
const notice = element("notice", HTMLElement);
const style = element("style", HTMLSelectElement);
const precision = element("precision", HTMLInputElement);

/** The user's choices. They outlast the array they were made on. */
const chosen: Omit<Presentation, "path"> = {};
/** The paths opened so far, innermost last. */
let trail: Path[] = [];
let view: ArrayView | undefined;
let cursor: Position | undefined;
/** Whether the page shows another array than the one wanted, so that its measures do not apply. */
let replacing = true;
/** The last request, while nothing has outdated its answer. */
let asked: string | undefined;
let waiting = false;

const presentation = (): Presentation => ({ ...chosen, path: trail.at(-1) });

const scroller = new Scroller(() => {
  showStatus();
  load();
});
const display = new Display(
  ({ source }) => {
    if (source) send({ kind: "reveal", source });
  },
  ({ path }) => {
    if (path) go([...trail, path]);
  },
);

/** Keeps one request in flight, so that fast scrolling builds no queue. */
function load(): void {
  if (waiting) return;
  const message: FromPage = {
    kind: "load",
    presentation: presentation(),
    window: replacing ? firstWindow : atLeastOneCell(scroller.wanted),
  };
  const key = JSON.stringify(message);
  if (key === asked) return;
  asked = key;
  waiting = true;
  send(message);
}

/** An array that was empty may not be so now. */
function atLeastOneCell(window: CellWindow): CellWindow {
  return { ...window, rows: Math.max(1, window.rows), columns: Math.max(1, window.columns) };
}

function go(to: Path[]): void {
  trail = to;
  replacing = true;
  asked = undefined;
  load();
}

function show(loaded: ArrayView): void {
  view = loaded;
  notice.hidden = true;
  back.hidden = trail.length === 0;
  element("title", HTMLElement).textContent = view.title;
  element("summary", HTMLElement).textContent = view.summary;
  element("notes", HTMLElement).textContent = view.notes?.join("\n") ?? "";
  style.value = chosen.style ?? view.style;
  if (document.activeElement !== precision)
    precision.valueAsNumber = chosen.precision ?? view.precision;
  display.draw(view);
  display.mark(cursor);
  if (replacing) scroller.rewind();
  replacing = false;
  scroller.drew(view);
  showStatus();
}

function showNotice(text: string): void {
  notice.textContent = text;
  notice.hidden = false;
  view = undefined;
  replacing = true;
}

function showStatus(): void {
  if (!view) return;
  const part = (name: string, { visible: { start, count } }: Axis, total: number) =>
    count < total &&
    `${name} ${(start + 1).toLocaleString()}–${(start + count).toLocaleString()} of ${total.toLocaleString()}`;
  const parts = [
    part("Rows", scroller.rows, view.rows),
    part("Columns", scroller.columns, view.columns),
    view.cells.some((cell) => cell.source) && "Click a cell for its source",
    view.cells.some((cell) => cell.path) && "Double-click to open one",
  ];
  element("status", HTMLElement).textContent = parts.filter(Boolean).join(" · ");
}

function receive(message: ToPage): void {
  if (message.kind === "changed") {
    cursor = message.cursor;
    asked = undefined;
    if (message.another) go([]);
    return;
  }
  waiting = false;
  // The answer is for an array that the user has left.
  if (replacing && asked === undefined) return;
  if (message.kind === "loaded" && message.view) show(message.view);
  // An edit may have removed what was opened.
  else if (trail.length > 0) go(trail.slice(0, -1));
  else
    showNotice(
      message.kind === "failed"
        ? message.reason
        : "Put the cursor on an array, or on a name that holds one.",
    );
}

window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  receive(data);
  load();
});
back.addEventListener("click", () => go(trail.slice(0, -1)));
style.addEventListener("change", () => {
  chosen.style = style.value;
  load();
});
precision.addEventListener("input", () => {
  if (precision.validity.valid) chosen.precision = precision.valueAsNumber;
  load();
});
for (const format of ["display", "notation"] as const) {
  element(`copy-${format}`, HTMLButtonElement).addEventListener("click", () =>
    send({ kind: "copy", presentation: presentation(), format }),
  );
}
send({ kind: "ready" });

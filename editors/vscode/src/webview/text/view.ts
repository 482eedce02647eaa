import type { ArrayPage, CellWindow } from "../../protocol";
import { claim, element, onClick } from "../dom";
import { Query } from "../host";
import { inView, showNotice, showStatus } from "../status";
import type { Subject } from "../subject";
import type { View } from "../view";
import { Display } from "./display";
import { Scroller } from "./scroller";

const firstWindow: CellWindow = { row: 0, column: 0, rows: 100, columns: 40 };

/** The array as Dyalog prints it, a window at a time. */
export class TextView implements View {
  readonly #subject: Subject;
  readonly #display: Display;
  readonly #frame = element("scroller", HTMLElement);
  readonly #scroller = new Scroller(() => {
    if (!this.#query.isWanted) return;
    this.#showStatus();
    this.#load();
  });
  readonly #query = new Query("aplan/array", {
    view: element("display", HTMLElement),
    answered: (page, isLatest) => {
      if (this.#subject.show(page)) this.#draw(page, isLatest);
    },
    failed: showNotice,
  });
  /** The window on show. While there is none, the scroller's measures are of another array. */
  #page: ArrayPage | undefined;
  #follows = false;

  constructor(subject: Subject) {
    this.#subject = subject;
    this.#display = new Display(
      (cell) => this.#query.ifCurrent((origin) => subject.reveal(cell, origin, true)),
      ({ path }) => {
        if (!path) return;
        // The cell that has the focus is about to be replaced.
        this.focus();
        this.#query.ifCurrent(() => subject.open(path));
      },
    );
    this.#frame.addEventListener("keydown", (event) => {
      if (event.key !== "Backspace") return;
      claim(event);
      subject.back();
    });
    for (const format of ["display", "notation"] as const)
      onClick(`copy-${format}`, () => subject.copy(format));
  }

  focus(): void {
    this.#frame.focus();
  }

  refresh(follows: boolean): void {
    this.#follows ||= follows;
    this.#query.outdate();
    this.#load();
  }

  leave(): void {
    this.#query.abandon();
  }

  reset(): void {
    this.#page = undefined;
    this.leave();
  }

  #load(): void {
    const window = this.#page ? this.#scroller.wanted : firstWindow;
    this.#query.want({ ...this.#subject.presentation, window });
  }

  #draw(page: ArrayPage, isLatest: boolean): void {
    this.#display.draw(page);
    if (!this.#page) this.#scroller.rewind();
    this.#page = page;
    this.#scroller.drew(page);
    if (this.#follows && page.cursor) this.#scroller.reveal(page.cursor);
    if (isLatest) this.#follows = false;
    this.#showStatus();
    this.#load();
  }

  #showStatus(): void {
    const page = this.#page;
    if (!page) return;
    showStatus(
      ...inView(this.#scroller.visible, page),
      page.cells.some((cell) => cell.source) && "Click a cell for its source",
      page.cells.some((cell) => cell.path) && "Double-click to open one",
    );
  }
}

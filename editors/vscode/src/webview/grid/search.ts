import type { Choices } from "../../panel/messages";
import type { CellPlace, Presentation } from "../../protocol";
import { claim, element } from "../dom";
import { Query } from "../host";
import { showRefusal, spell } from "../status";

interface Searched {
  presentation(): Presentation;
  active(): CellPlace;
  /** Called with the result of each search: the cell, or `undefined` if there is none. */
  found(cell: CellPlace | undefined): void;
  focus(): void;
}

/** The two boxes that lead to a cell: by its text, and by its index. */
export class Search {
  readonly find = element("find", HTMLInputElement);
  readonly index = element("index", HTMLInputElement);
  readonly #count = element("matches", HTMLElement);
  readonly #grid: Searched;
  #isForText = false;
  readonly #query = new Query("aplan/find", {
    work: "Searching",
    answered: (found) => {
      if (found && this.#isForText) {
        const { ordinal, count } = found;
        this.#count.textContent = count ? `${spell(ordinal)} of ${spell(count)}` : "No match";
      }
      this.#grid.found(found?.cell);
      if (!this.#isForText) this.#grid.focus();
    },
    failed: showRefusal,
  });

  constructor(grid: Searched) {
    this.#grid = grid;
    this.find.addEventListener("input", () => this.#seek(0));
    for (const box of [this.find, this.index]) {
      box.addEventListener("keydown", (event) => {
        if (event.key === "Escape") grid.focus();
        else if (event.key !== "Enter" || event.isComposing) return;
        else if (box === this.index) this.goTo(box.value);
        else this.#seek(event.shiftKey ? -1 : 1);
        claim(event);
      });
    }
  }

  goTo(index: string): void {
    this.#ask({ index });
  }

  /** Clears the count of matches and cancels a text search, once the cells have changed. */
  forget(): void {
    if (this.#isForText) this.#query.abandon();
    this.#count.textContent = "";
  }

  /** Goes to the previous or next match. A `step` of 0 keeps the active cell if it matches. */
  #seek(step: -1 | 0 | 1): void {
    const { row, column } = this.#grid.active();
    const from = { row: Math.max(0, row), column: column + Math.max(0, step) };
    if (this.find.value) {
      this.#ask({ text: this.find.value, from, backwards: step < 0 });
      return;
    }
    this.forget();
    this.#grid.found(undefined);
  }

  #ask(search: Choices<"aplan/find">): void {
    showRefusal();
    this.#isForText = search.index === undefined;
    this.#query.abandon();
    this.#query.want({ ...this.#grid.presentation(), ...search });
  }
}

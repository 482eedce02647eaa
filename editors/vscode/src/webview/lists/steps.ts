import { element } from "../dom";
import { Query } from "../host";
import { showNotes, showNotice, showStatus } from "../status";
import type { Subject } from "../subject";
import type { View } from "../view";
import { drawList, entry } from "./outcome";

/** Each application in the statement at the cursor, in the order of evaluation. */
export class StepsView implements View {
  readonly #subject: Subject;
  readonly #list = element("steps", HTMLElement);
  readonly #query: Query<"aplan/steps"> = new Query("aplan/steps", {
    view: this.#list,
    answered: (answer) => {
      showNotice(answer ? undefined : "Put the cursor on a statement that computes a value.");
      showNotes(answer?.notes);
      showStatus("From right to left, as APL evaluates");
      drawList(this.#list, answer?.steps ?? [], (step) => entry(this.#query, step, step.function));
    },
    failed: showNotice,
  });

  constructor(subject: Subject) {
    this.#subject = subject;
  }

  refresh(): void {
    this.#query.outdate();
    this.#query.want({ style: this.#subject.presentation.style });
  }

  leave(): void {
    this.#query.abandon();
  }
}

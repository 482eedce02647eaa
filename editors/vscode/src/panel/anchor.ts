import { Position, type TextDocument } from "vscode";
import { moved, type Replacement } from "../offsets";

/**
 * A place in a document that stays with its line through edits. VS Code moves a line by deleting it
 * and inserting it elsewhere, as a cut and a paste do. So an anchor whose line is deleted is lost
 * until an edit brings that line back, or another that assigns the same name.
 */
export class Anchor {
  readonly document: TextDocument;
  /** `undefined` while it is lost. */
  #offset: number | undefined;
  /** The line as it last was, and the anchor's place in it. */
  #line = { number: 0, text: "", column: 0 };

  constructor(document: TextDocument, position: Position) {
    this.document = document;
    this.#put(position);
  }

  get position(): Position | undefined {
    return this.#offset === undefined ? undefined : this.document.positionAt(this.#offset);
  }

  edited(changes: Replacement[]): void {
    const offset = this.#offset === undefined ? undefined : this.#carried(this.#offset, changes);
    const carried = offset === undefined ? undefined : this.document.positionAt(offset);
    const isOnText = carried && !this.document.lineAt(carried).isEmptyOrWhitespace;
    this.#put(isOnText ? carried : this.#search(changes));
  }

  #put(position: Position | undefined): void {
    this.#offset = position && this.document.offsetAt(position);
    if (!position) return;
    const { text } = this.document.lineAt(position);
    this.#line = { number: position.line, text, column: position.character };
  }

  /** Where `offset` is after the changes, or `undefined` if one of them deletes its whole line. */
  #carried(offset: number, changes: Replacement[]): number | undefined {
    const { text, column } = this.#line;
    const start = offset - column + marginOf(text);
    const end = offset - column + text.trimEnd().length;
    if (changes.some((change) => change.start <= start && change.end >= end)) return undefined;
    const around = changes.find((change) => change.start < offset && offset < change.end);
    // A line break at the anchor starts another line, which the anchor must not join.
    const lineBreak = changes.find(
      (change) => change.end === offset && offset > start && change.text.includes("\n"),
    );
    const stopper = around ?? lineBreak;
    return stopper ? moved(stopper.start, changes, stopper) : moved(offset, changes);
  }

  /** Looks for the anchor's line among those that the changes wrote. The nearest one wins. */
  #search(changes: Replacement[]): Position | undefined {
    const { number, text, column } = this.#line;
    const written = changes
      .filter((change) => change.text.trim() !== "")
      .flatMap((change) => {
        const start = moved(change.start, changes, change);
        const first = this.document.positionAt(start + marginOf(change.text)).line;
        const last = this.document.positionAt(start + change.text.trimEnd().length).line;
        return Array.from({ length: last - first + 1 }, (_, n) => this.document.lineAt(first + n));
      })
      .sort((a, b) => Math.abs(a.lineNumber - number) - Math.abs(b.lineNumber - number));
    const code = text.trim();
    const assignment = code.slice(0, code.indexOf("←") + 1);
    const found =
      written.find((line) => line.text.trim() === code) ??
      written.find((line) => assignment !== "" && line.text.trimStart().startsWith(assignment));
    if (!found) return undefined;
    const isAtEnd = column >= text.trimEnd().length;
    const shifted = Math.max(0, column - marginOf(text) + marginOf(found.text));
    return this.document.validatePosition(
      new Position(found.lineNumber, isAtEnd ? found.text.length : shifted),
    );
  }
}

function marginOf(text: string): number {
  return text.length - text.trimStart().length;
}

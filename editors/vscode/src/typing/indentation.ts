// The lines that wait to be indented after Enter or a closer.
//
// VS Code's own formatting on type does not suit a busy or remote extension host. It drops the
// answer if another key comes first, and it asks while `[ may still stand in the text for ←, so
// that the server would see an open bracket.
import type { FormattingOptions, Position, TextDocument } from "vscode";
import { type Replacement, same, type Span, untouched } from "../offsets";
import { place, positionOf, type Server } from "../server";

/** A typed key that asks for indentation. The span of Enter is the line feed. */
interface Trigger extends Span {
  key: string;
  options: FormattingOptions;
  /** The blanks that start the line to indent. */
  margin: string;
  /** Whether the user has changed those blanks. The line then only moves with the one above. */
  isPlaced?: boolean;
}

export class Indentation {
  readonly #server: Server;
  readonly #document: TextDocument;
  #triggers: Trigger[] = [];
  /** What `next` last gave for the first trigger. */
  #offered: Replacement[] = [];

  constructor(server: Server, document: TextDocument) {
    this.#server = server;
    this.#document = document;
  }

  /** `position` is the cursor's, just after the key. */
  add(key: string, position: Position, options: FormattingOptions): void {
    const end = this.#document.offsetAt(key === "\n" ? position.with({ character: 0 }) : position);
    this.#triggers.push({ start: end - 1, end, key, options, margin: this.#marginAt(end) });
  }

  /** The first line is done once the edits that were offered for it are made. */
  follow(changes: Replacement[]): void {
    const areOurs = changes.every((change) => this.#offered.some((edit) => same(edit, change)));
    const areBlanks = changes.every(({ text }) => text.trim() === "");
    this.#offered = [];
    this.#triggers = untouched(this.#triggers.slice(areOurs ? 1 : 0), changes).map((trigger) => {
      const margin = this.#marginAt(trigger.end);
      const isPlaced =
        trigger.isPlaced === true || (!areOurs && areBlanks && margin !== trigger.margin);
      return { ...trigger, margin, isPlaced };
    });
  }

  clear(): void {
    this.#triggers = [];
  }

  /** The edits for the first line that needs any. None if the text changes meanwhile. */
  async next(): Promise<Replacement[]> {
    const document = this.#document;
    const { version } = document;
    for (const trigger of this.#triggers) {
      const { key: ch, options, end } = trigger;
      const params = { ...place(document, document.positionAt(end)), ch, options };
      // Without a server, the line keeps the indentation that VS Code gave it.
      const edits = trigger.isPlaced
        ? null
        : await this.#server.request("textDocument/onTypeFormatting", params).catch(() => null);
      if (document.version !== version) break;
      if (edits?.length) {
        const own = edits.map(({ range, newText }) => ({
          start: document.offsetAt(positionOf(range.start)),
          end: document.offsetAt(positionOf(range.end)),
          text: newText,
        }));
        return (this.#offered = [...own, ...this.#shifts(trigger, own)]);
      }
      this.#triggers = this.#triggers.filter((other) => other !== trigger);
    }
    return [];
  }

  /** The same change of margin for the waiting lines below, which took theirs from this line. */
  #shifts({ end, margin }: Trigger, edits: Replacement[]): Replacement[] {
    const document = this.#document;
    let { line } = document.positionAt(end);
    const lineStart = document.offsetAt(document.lineAt(line).range.start);
    const edit = edits.find(({ start }) => start >= lineStart);
    const shifts: Replacement[] = [];
    for (const below of this.#triggers.slice(1).filter(({ key }) => key === "\n")) {
      const isNext = document.positionAt(below.end).line === ++line;
      if (!edit || !isNext || !below.margin.startsWith(margin)) break;
      const distance = below.end - lineStart;
      shifts.push({ start: edit.start + distance, end: edit.end + distance, text: edit.text });
    }
    return shifts;
  }

  #marginAt(offset: number): string {
    const line = this.#document.lineAt(this.#document.positionAt(offset));
    return line.text.slice(0, line.firstNonWhitespaceCharacterIndex);
  }
}

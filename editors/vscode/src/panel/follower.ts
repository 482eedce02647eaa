import {
  type Position,
  type TextDocument,
  type TextDocumentChangeEvent,
  type TextEditor,
  window,
} from "vscode";
import type * as lsp from "vscode-languageclient";
import { place, type Server } from "../server";

interface Anchor {
  document: TextDocument;
  offset: number;
}

/** Decides which array the panel shows: the one at the cursor, or else the last, or a pinned one. */
export class Follower {
  readonly #server: Server;
  /** The APL editor that was last active. */
  editor: TextEditor | undefined;
  #isPinned = false;
  /** A place in the array on show. It moves with edits. */
  #anchor: Anchor | undefined;
  /** Where the cursor was last seen. */
  #seen: Anchor | undefined;
  /** Where the panel itself last put the cursor. That move does not change the array on show. */
  #led: Anchor | undefined;

  constructor(server: Server) {
    this.#server = server;
  }

  get document(): TextDocument | undefined {
    return this.#anchor?.document;
  }

  /** The array on show, with the cursor if that is in the same document. */
  get array(): (lsp.TextDocumentPositionParams & { cursor?: lsp.Position }) | undefined {
    const { editor } = this;
    const anchor = this.#anchor;
    const cursor = editor?.document === anchor?.document ? editor?.selection.start : undefined;
    return anchor && { ...placeOf(anchor), cursor: cursor && placeOf(anchor, cursor).position };
  }

  pin(isPinned: boolean): void {
    this.#isPinned = isPinned;
    this.#led = undefined;
  }

  lead(document: TextDocument, position: Position): void {
    this.#led = { document, offset: document.offsetAt(position) };
  }

  edited({ document, contentChanges }: TextDocumentChangeEvent): void {
    const anchor = this.#anchor;
    if (anchor?.document !== document) return;
    for (const { rangeOffset, rangeLength, text } of contentChanges) {
      if (rangeOffset + rangeLength <= anchor.offset) anchor.offset += text.length - rangeLength;
      else anchor.offset = Math.min(anchor.offset, rangeOffset);
    }
  }

  async follow(): Promise<{ isAnotherArray: boolean; moved: boolean }> {
    if (window.activeTextEditor?.document.languageId === "apl")
      this.editor = window.activeTextEditor;
    if (this.editor?.document.isClosed) this.editor = undefined;
    if (this.#anchor?.document.isClosed) this.#anchor = undefined;
    const { document, selection } = this.editor ?? {};
    const here = document && selection && { document, offset: document.offsetAt(selection.start) };
    const moved = !isSame(here, this.#led) && !isSame(here, this.#seen);
    if (moved) this.#led = undefined;
    this.#seen = here && { ...here };
    if (this.#anchor && (this.#isPinned || this.#led)) return { isAnotherArray: false, moved };

    const version = document?.version;
    const shown = await this.#identify(this.#anchor);
    const found = isSame(here, this.#anchor) ? shown : await this.#identify(here);
    // An edit during the requests makes `here` stale. That edit has scheduled another call.
    if (!found || document?.version !== version) return { isAnotherArray: false, moved };
    this.#anchor = here;
    return { isAnotherArray: found !== shown, moved };
  }

  /** A key for the array at `anchor`. Errors are ignored: the page's own request reports them. */
  async #identify(anchor: Anchor | undefined): Promise<string | undefined> {
    if (anchor?.document.languageId !== "apl") return undefined;
    const params = { ...placeOf(anchor), window: { row: 0, column: 0, rows: 1, columns: 1 } };
    const page = await this.#server.request("aplan/array", params).catch(() => null);
    return page ? JSON.stringify([params.textDocument, page.title, page.range.start]) : undefined;
  }
}

function isSame(a: Anchor | undefined, b: Anchor | undefined): boolean {
  return a?.document === b?.document && a?.offset === b?.offset;
}

function placeOf({ document, offset }: Anchor, position = document.positionAt(offset)) {
  return place(document, position);
}

import {
  commands,
  Disposable,
  Range,
  type TextDocument,
  type TextDocumentChangeEvent,
  type TextEditor,
  Uri,
  window,
  workspace,
} from "vscode";
import type { KeyboardSettings } from "../protocol";
import type { Server } from "../server";
import { keyboardOf } from "./keyboard";
import { Translation } from "./translation";

/**
 * Turns the prefix and a key into a glyph. It edits after the keys, because only one extension can
 * own the `type` command, and Vim emulators need it.
 */
export class GlyphInput implements Disposable {
  readonly #subscriptions: Disposable;
  readonly #translations = new WeakMap<TextDocument, Translation>();
  /** What aplan.toml sets, by URI. */
  readonly #overrides = new Map<string, KeyboardSettings>();
  readonly #underWay = new WeakMap<TextDocument, Promise<void>>();

  constructor(server: Server) {
    this.#subscriptions = Disposable.from(
      server.onDidAnnounceKeyboard(({ uri, keyboard }) =>
        this.#overrides.set(normal(uri), keyboard),
      ),
      workspace.onDidCloseTextDocument(({ uri }) => this.#overrides.delete(uri.toString())),
      workspace.onDidChangeTextDocument((event) => this.#changed(event)),
      workspace.onWillSaveTextDocument((event) => {
        const replacing = this.#underWay.get(event.document);
        if (replacing) event.waitUntil(replacing);
      }),
    );
  }

  dispose(): void {
    this.#subscriptions.dispose();
  }

  #changed({ document, contentChanges, reason }: TextDocumentChangeEvent): void {
    if (document.languageId !== "apl" || contentChanges.length === 0) return;
    const editor = window.activeTextEditor;
    const keyboard = keyboardOf({
      ...workspace.getConfiguration("aplan").get<KeyboardSettings>("keyboard"),
      ...this.#overrides.get(document.uri.toString()),
    });
    const isUndoOrRedo = reason !== undefined;
    if (!keyboard || isUndoOrRedo || editor?.document !== document) {
      this.#translations.delete(document);
      return;
    }
    const translation = this.#translations.get(document) ?? new Translation();
    this.#translations.set(document, translation);
    const changes = contentChanges.map(({ rangeOffset, rangeLength, text }) => ({
      start: rangeOffset,
      end: rangeOffset + rangeLength,
      text,
    }));
    translation.follow(changes, keyboard, (offset) => {
      const { line, character } = document.positionAt(offset);
      return document.lineAt(line).text.slice(0, character);
    });
    if (translation.due.length === 0 || this.#underWay.has(document)) return;
    const replacing = this.#replace(editor).finally(() => this.#underWay.delete(document));
    this.#underWay.set(document, replacing);
  }

  /** VS Code refuses an edit that a key has overtaken, so this tries again after each such key. */
  async #replace(editor: TextEditor): Promise<void> {
    const { document } = editor;
    for (let tried; tried !== document.version;) {
      tried = document.version;
      const due = this.#translations.get(document)?.due ?? [];
      if (due.length === 0) return;
      const isMade = await editor.edit(
        (edit) => {
          for (const { start, end, text } of due)
            edit.replace(new Range(document.positionAt(start), document.positionAt(end)), text);
        },
        { undoStopBefore: false, undoStopAfter: false },
      );
      if (isMade) offerSystemNames(editor);
    }
  }
}

/** Opens completion after `⎕`. VS Code does so for a typed one, but not for an inserted one. */
function offerSystemNames({ document, selection: { active } }: TextEditor): void {
  const isWanted = workspace.getConfiguration("editor", document).get("suggestOnTriggerCharacters");
  const before = document.lineAt(active.line).text.slice(0, active.character);
  if (isWanted && /⎕[a-z]*$/i.test(before))
    void commands.executeCommand("editor.action.triggerSuggest", { auto: true });
}

/** Normalises a URI, since the server and VS Code escape different characters. */
function normal(uri: string): string {
  return Uri.parse(uri).toString();
}

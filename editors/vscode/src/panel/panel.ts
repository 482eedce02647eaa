import {
  CancellationTokenSource,
  Disposable,
  Range,
  type TextDocument,
  type TextEditor,
  TextEditorRevealType,
  Uri,
  ViewColumn,
  type WebviewPanel,
  window,
  workspace,
} from "vscode";
import type * as lsp from "vscode-languageclient";
import { copy } from "../clipboard";
import { messageOf, showingErrors } from "../messages";
import { Refresher } from "../refresher";
import { isOvertaken, place, type Server } from "../server";
import { Follower } from "./follower";
import type { Choices, EditorState, FromPage, Method, Tab, ToPage } from "./messages";
import { page } from "./page";

/** Relays messages between the webview and the editor and server, which it cannot reach itself. */
export class PreviewPanel {
  static #open: PreviewPanel | undefined;
  readonly #server: Server;
  readonly #panel: WebviewPanel;
  readonly #follower: Follower;
  readonly #refresher = new Refresher(() => this.#follow());
  readonly #requests = new Map<number, CancellationTokenSource>();
  /** The tab that a command asked for, in case the page is not listening yet. */
  #tab: Tab | undefined;

  static show(server: Server, extension: Uri, tab?: Tab): void {
    if (this.#open) this.#open.#panel.reveal(undefined, true);
    else this.#open = new PreviewPanel(server, Uri.joinPath(extension, "dist"));
    this.#open.#tab = tab;
    if (tab) this.#open.#send({ kind: "show", tab });
  }

  private constructor(server: Server, assets: Uri) {
    this.#server = server;
    this.#follower = new Follower(server);
    this.#follower.editor = window.activeTextEditor;
    this.#panel = window.createWebviewPanel(
      "aplan.preview",
      "Array Preview",
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      {
        enableScripts: true,
        enableForms: false,
        localResourceRoots: [assets],
        retainContextWhenHidden: true,
      },
    );
    const { webview } = this.#panel;
    const { schedule } = this.#refresher;
    const subscriptions = Disposable.from(
      this.#refresher,
      server.onDidChange(schedule),
      this.#panel.onDidChangeViewState(schedule),
      window.onDidChangeActiveTextEditor(schedule),
      window.onDidChangeTextEditorSelection(schedule),
      window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
        if (textEditor === this.#follower.editor)
          this.#send({ kind: "scrolled", editor: stateOf(textEditor) });
      }),
      workspace.onDidCloseTextDocument(schedule),
      workspace.onDidChangeTextDocument((event) => {
        this.#follower.edited(event);
        if (event.document.languageId === "apl") schedule();
      }),
      webview.onDidReceiveMessage((message: FromPage) =>
        showingErrors(() => this.#receive(message)),
      ),
    );
    this.#panel.onDidDispose(() => {
      PreviewPanel.#open = undefined;
      subscriptions.dispose();
      for (const request of this.#requests.values()) request.cancel();
    });
    webview.html = page(webview, assets);
  }

  async #follow(): Promise<void> {
    if (PreviewPanel.#open !== this || !this.#panel.visible) return;
    const change = await this.#follower.follow();
    const { editor } = this.#follower;
    this.#send({ kind: "changed", ...change, editor: editor && stateOf(editor) });
  }

  async #receive(message: FromPage): Promise<void> {
    const follower = this.#follower;
    const { array, editor } = follower;
    switch (message.kind) {
      case "ready":
        if (this.#tab) this.#send({ kind: "show", tab: this.#tab });
        this.#refresher.schedule();
        return;
      case "ask":
        return this.#answer(message.id, message.method, message.choices);
      case "cancel":
        return this.#requests.get(message.id)?.cancel();
      case "copy":
        return array && copy(this.#server, { ...message.choices, ...array });
      case "pin":
        follower.pin(message.isPinned);
        this.#refresher.schedule();
        return;
      case "reveal": {
        const document = message.isOfArray ? follower.document : editor?.document;
        const selection = rangeOf(message.source);
        if (document) follower.lead(document, selection.start);
        return select(document, selection, message.takesFocus);
      }
      case "scroll":
        return editor?.revealRange(
          new Range(message.line, 0, message.line, 0),
          TextEditorRevealType.AtTop,
        );
      case "inspect": {
        const { end } = rangeOf(message.source);
        follower.pin(false);
        return select(editor?.document, new Range(end, end), false);
      }
    }
  }

  async #answer(id: number, method: Method, choices: Choices<Method>): Promise<void> {
    const { array, editor } = this.#follower;
    const isOfEditor = method === "aplan/steps" || method === "aplan/results";
    const where = isOfEditor ? editor && place(editor.document, editor.selection.active) : array;
    const request = new CancellationTokenSource();
    this.#requests.set(id, request);
    try {
      const result =
        where &&
        (await this.#server.request(
          method,
          { ...choices, ...where },
          {
            token: request.token,
            onProgress: (percentage) => this.#send({ kind: "progress", id, percentage }),
          },
        ));
      this.#send({ kind: "answered", id, result: result ?? null });
    } catch (error) {
      this.#send(
        isOvertaken(error)
          ? { kind: "overtaken", id }
          : { kind: "failed", id, reason: messageOf(error) },
      );
    } finally {
      this.#requests.delete(id);
      request.dispose();
    }
  }

  #send(message: ToPage): void {
    if (PreviewPanel.#open === this) void this.#panel.webview.postMessage(message);
  }
}

function stateOf({ document, selection, visibleRanges }: TextEditor): EditorState {
  return {
    uri: document.uri.toString(),
    cursorLine: selection.active.line,
    topLine: visibleRanges[0]?.start.line ?? 0,
    lineCount: document.lineCount,
  };
}

function rangeOf({ start, end }: lsp.Range): Range {
  return new Range(start.line, start.character, end.line, end.character);
}

async function select(
  document: TextDocument | undefined,
  selection: Range,
  takesFocus: boolean,
): Promise<void> {
  if (!document) return;
  const editor = window.visibleTextEditors.find((each) => each.document === document);
  await window.showTextDocument(document, {
    selection,
    viewColumn: editor?.viewColumn ?? ViewColumn.One,
    preserveFocus: !takesFocus,
  });
}

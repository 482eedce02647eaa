// What a user does and sees in one window.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Locator, Page } from "playwright-core";
import { type Panel, panelOf } from "./panel.mts";

export const patienceMs = Number(process.env.APLAN_PATIENCE_MS ?? 120_000);
/** How long one try of a repeatable gesture waits before the gesture is made again. */
export const retry = { timeout: 5000 };

/** Repeats `attempt` until it throws nothing. */
export async function eventually(attempt: () => unknown): Promise<void> {
  const deadline = Date.now() + patienceMs;
  for (;;) {
    try {
      await attempt();
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(100);
    }
  }
}

export function becomes<T>(read: () => Promise<T>, expected: T): Promise<void> {
  return eventually(async () => assert.deepEqual(await read(), expected));
}

export class Editor {
  readonly page: Page;
  readonly code: Locator;
  readonly panel: Panel;
  readonly folder: string;
  /** The path of the file that the test under way has open. */
  file = "";
  #settings = "{}";
  #configurations = 0;

  constructor(page: Page, folder: string) {
    this.page = page;
    this.code = page.locator(".editor-instance .monaco-editor").first();
    this.panel = panelOf(page);
    this.folder = folder;
  }

  /** Replaces the workspace's settings, and waits until they are in force. */
  async configure(settings: Record<string, unknown>): Promise<void> {
    const wanted = JSON.stringify(settings);
    if (wanted === this.#settings) return;
    this.#settings = wanted;
    // The browser's title tells when the file has been read. A young window may not watch it yet.
    const title = `project ${++this.#configurations}`;
    await eventually(async () => {
      writeSettings(join(this.folder, ".vscode"), { ...settings, "window.title": title });
      await this.page.waitForFunction((text) => document.title.includes(text), title, retry);
    });
  }

  /**
   * The workbench starts some of its parts only when idle, which is late on a busy machine. Until
   * then Format Document, for one, silently does nothing.
   */
  async loaded(): Promise<void> {
    await this.page.waitForFunction(
      () => performance.getEntriesByName("code/didCreateWorkbenchContributions/3").length > 0,
    );
  }

  /** Gives the code the keyboard, with the cursor at its start. */
  async focus(): Promise<void> {
    await this.code.click();
    await this.press("Control+Home");
  }

  /** Waits for the server's first answer. The file must hold a literal that gets a hint. */
  async served(): Promise<void> {
    await this.hints.first().waitFor();
  }

  /** Restarts the server through a script. Gives the process ID of each that it has started. */
  async watchServers(): Promise<() => number[]> {
    const path = join(this.folder, "server");
    const script = `#!/bin/sh\n[ "$1" = lsp ] && echo $$ >>"$0.pids"\nexec "$APLAN_BINARY" "$@"\n`;
    writeFileSync(path, script, { mode: 0o755 });
    await this.configure({ "aplan.server.path": path });
    const started = () => readFileSync(`${path}.pids`, "utf8").trim().split("\n").map(Number);
    await eventually(started);
    return started;
  }

  get hints(): Locator {
    return this.code.locator('.view-line span[class*="dyn-rule"]', { hasText: /\S/ });
  }

  /** The status bar's account of the cursor. */
  readonly cursor = (): Promise<string> =>
    this.page
      .locator('[id="status.editor.selection"]')
      .innerText()
      .then((text) => text.trim());

  /** The text that is selected on one line. The status bar is silent while the panel has the focus. */
  readonly selected = (): Promise<string> =>
    this.code.evaluate((code) => {
      const box = code.querySelector(".selected-text")?.getBoundingClientRect();
      if (!box) return "";
      const [start, end] = [box.left, box.right].map((x) =>
        document.caretPositionFromPoint(x, box.top + box.height / 2),
      );
      const range = document.createRange();
      if (start) range.setStart(start.offsetNode, start.offset);
      if (end) range.setEnd(end.offsetNode, end.offset);
      return range.toString();
    });

  readonly clipboard = (): Promise<string> =>
    this.page.evaluate(() => navigator.clipboard.readText());

  async setClipboard(text: string): Promise<void> {
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async type(text: string, msPerKey = 0): Promise<void> {
    await this.page.keyboard.type(text, { delay: msPerKey });
  }

  async goTo(line: number, column: number): Promise<void> {
    const repeat = (key: string, times: number) => Array<string>(times).fill(key);
    await this.press(
      "Control+Home",
      ...repeat("ArrowDown", line - 1),
      ...repeat("ArrowRight", column - 1),
    );
    await becomes(this.cursor, `Ln ${line}, Col ${column}`);
  }

  /** Picks a command from the palette, which lists only those that are ready. */
  async run(command: string): Promise<void> {
    const palette = this.page.locator(".quick-input-widget");
    const entry = palette.locator(".label-name").getByText(command, { exact: true }).first();
    await eventually(async () => {
      if (await palette.isVisible()) await this.press("Escape");
      await this.press("F1");
      await palette.locator("input").fill(`>${command}`, retry);
      await entry.waitFor(retry);
    });
    await entry.click();
  }

  async shows(line: RegExp): Promise<void> {
    await this.code.locator(".view-line", { hasText: line }).waitFor();
  }

  /** Waits until saving gives this file. */
  async holds(text: string | RegExp): Promise<void> {
    await eventually(async () => {
      await this.press("Control+s");
      this.#assertFile(text);
    });
  }

  /** Waits until the file is this, without saving again. */
  async hasSaved(text: string | RegExp): Promise<void> {
    await eventually(() => this.#assertFile(text));
  }

  #assertFile(text: string | RegExp): void {
    const saved = readFileSync(this.file, "utf8");
    if (typeof text === "string") assert.equal(saved, text);
    else assert.match(saved, text);
  }

  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent("load"), this.run("Developer: Reload Window")]);
    await this.loaded();
  }

  /** Waits until the completion menu has this entry in focus. */
  async suggests(label: string): Promise<void> {
    await this.menu.locator(".monaco-list-row.focused .label-name", { hasText: label }).waitFor();
  }

  get menu(): Locator {
    return this.page.locator(".suggest-widget.visible");
  }

  /** Opens the hover at the cursor, and gives its display. */
  async hover(): Promise<Locator> {
    const display = this.page
      .locator(".monaco-hover:not(.hidden) .monaco-tokenized-source")
      .first();
    await eventually(async () => {
      await this.press("Escape", "Control+k", "Control+i");
      await display.waitFor(retry);
    });
    return display;
  }

  /** The rows drawn beside the code, top to bottom, and how many columns they start in. */
  readonly inlinePreview = (): Promise<{ rows: string[]; columns: number }> =>
    this.code.locator(".view-line span").evaluateAll((spans) => {
      const drawn = spans
        .map((span) => ({ span, style: getComputedStyle(span, "::after") }))
        .filter(({ style }) => style.position === "absolute")
        .map(({ span, style }) => ({
          top:
            (span.closest(".view-line")?.getBoundingClientRect().top ?? 0) + parseFloat(style.top),
          left: style.left,
          text: style.content.slice(1, -1),
        }))
        .sort((a, b) => a.top - b.top);
      return {
        rows: drawn.map(({ text }) => text),
        columns: new Set(drawn.map(({ left }) => left)).size,
      };
    });

  async openPanel(command = "aplan: Open Preview Panel"): Promise<void> {
    await this.run(command);
    await this.panel.locator("#summary:not(:empty), li").first().waitFor({ state: "attached" });
  }

  async openTextView(): Promise<void> {
    await this.openPanel();
    await this.panel.show("Text");
    await this.panel.locator("#display:not(:empty)").waitFor();
  }

  notification(text: string): Locator {
    return this.page.locator(".notification-toast", { hasText: text });
  }
}

/** Drawn text as plain lines. */
export function linesOf(text: string | null): string[] {
  return (text ?? "")
    .replaceAll("\u00a0", " ")
    .replaceAll("\u2060", "")
    .trimEnd()
    .split("\n")
    .map((line) => line.trimEnd());
}

export function writeSettings(folder: string, settings: Record<string, unknown>): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "settings.json"), JSON.stringify(settings));
}

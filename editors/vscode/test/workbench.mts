// The real workbench in a real browser. A window takes several seconds to load, so the tests share
// one, which is tidied before each. A test that fails leaves the next a new window.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { type Browser, chromium } from "playwright-core";
import { type CodeServer, startCodeServer } from "./code-server.mts";
import { Editor, patienceMs, writeSettings } from "./editor.mts";
import { delayHost, interceptHostSocket } from "./lag.mts";

const quiet = {
  "chat.disableAIFeatures": true,
  "editor.cursorBlinking": "solid",
  "editor.fontFamily": "DejaVu Sans Mono",
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "files.autoSave": "off",
  "files.restoreUndoStack": false,
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "window.autoDetectColorScheme": true,
  "workbench.editor.restoreViewState": false,
  "workbench.enableExperiments": false,
  "workbench.reduceMotion": "on",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

const viewport = { width: 1280, height: 720 };

/** The tests take these files in turn, since a test's last save may land after the next has begun. */
const fileCount = 10;
const fileName = (digit: number) => `example${digit}.apl`;
let testCount = 0;

export interface Setup {
  text: string;
  /** The workspace's own settings. */
  settings?: Record<string, unknown>;
  /** The text of its aplan.toml. */
  project?: string;
  /** Other files, by their names. */
  files?: Record<string, string>;
  colorScheme?: "light" | "dark";
  /** Such a test gets a window of its own. */
  isUntrusted?: boolean;
}

const home = mkdtempSync(join(tmpdir(), "aplan-vscode-"));
let server: CodeServer | undefined;
let browser: Browser | undefined;
/** The window that the last test left for the next. */
let spare: Editor | undefined;

/** The first test starts these. A `before` hook would leave them running if no test is chosen. */
let started: Promise<void> | undefined;

async function start(): Promise<void> {
  server = await startCodeServer(home);
  browser = await chromium.launch({
    executablePath: execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"],
    ignoreDefaultArgs: ["--hide-scrollbars"],
  });
}

after(async () => {
  await browser?.close();
  await server?.stop();
  rmSync(home, { recursive: true, force: true, maxRetries: 10 });
});

export function check(name: string, setup: Setup, steps: (editor: Editor) => Promise<void>): void {
  void test(name, async () => {
    await (started ??= start());
    if (spare && setup.isUntrusted) await close(spare);
    const editor = spare ?? (await newWindow(setup));
    try {
      await prepare(editor, setup);
      await steps(editor);
      await tidy(editor);
    } catch (error) {
      const path = `dist/screenshots/failed ${name.replace(/\W+/g, " ")}.png`;
      await editor.page.screenshot({ path }).finally(() => close(editor));
      throw error;
    }
    if (setup.isUntrusted) await close(editor);
    else spare = editor;
  });
}

async function newWindow({ isUntrusted = false }: Setup): Promise<Editor> {
  if (!server || !browser) throw new Error("the workbench has not started");
  const { host, userFolder } = server;
  const context = await browser.newContext({
    colorScheme: "dark",
    locale: "en-US",
    permissions: ["clipboard-read", "clipboard-write"],
    viewport,
  });
  context.setDefaultTimeout(patienceMs);
  await context.addInitScript(interceptHostSocket);
  const page = await context.newPage();
  page.on("dialog", (dialog) => void dialog.accept());
  const editor = new Editor(page, join(mkdtempSync(join(home, "window-")), "project"));
  writeSettings(userFolder, { ...quiet, "security.workspace.trust.enabled": isUntrusted });
  // Without the host in this URI, diagnostics never reach the editor.
  const bindings = keyBindings(`vscode-remote://${host}${editor.folder}`);
  writeFileSync(join(userFolder, "keybindings.json"), JSON.stringify(bindings));
  mkdirSync(join(editor.folder, ".vscode"), { recursive: true });
  await page.goto(`http://${host}/?${new URLSearchParams({ folder: editor.folder }).toString()}`);
  await editor.loaded();
  return editor;
}

/** F6 and a digit open a file with a new server, F9 reads it again, and F7 closes what is open. */
function keyBindings(folder: string): unknown[] {
  const opening = Array.from({ length: fileCount }, (_, digit) => {
    const open = { command: "vscode.open", args: `${folder}/${fileName(digit)}` };
    return {
      key: `f6 ${digit}`,
      command: "runCommands",
      args: { commands: ["aplan.restartServer", open] },
    };
  });
  const rereading = ["workbench.action.files.revert", "workbench.action.keepEditor"];
  const closing = [
    "refactorPreview.discard",
    "workbench.action.closePanel",
    "notifications.clearAll",
    "workbench.action.revertAndCloseActiveEditor",
  ];
  return [
    ...opening,
    { key: "f9", command: "runCommands", args: { commands: rereading } },
    { key: "f7", command: "runCommands", args: { commands: closing } },
  ];
}

async function prepare(editor: Editor, setup: Setup): Promise<void> {
  const { text, settings = {}, project, files = {}, colorScheme = "dark" } = setup;
  const { folder, page } = editor;
  await page.emulateMedia({ colorScheme });
  await page.setViewportSize(viewport);
  for (const name of readdirSync(folder)) if (name !== ".vscode") rmSync(join(folder, name));
  const digit = testCount++ % fileCount;
  editor.file = join(folder, fileName(digit));
  writeFileSync(editor.file, text);
  if (project) writeFileSync(join(folder, "aplan.toml"), project);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  await editor.configure(settings);
  await editor.press("F6", String(digit));
  await page.locator('[id="status.editor.mode"]', { hasText: "APL" }).waitFor();
  // The window may still hold an earlier test's text. The tab is no longer italic once it is read.
  await editor.press("F9");
  await page.locator(".tab .monaco-icon-label:not(.italic)").waitFor();
  await editor.focus();
}

async function tidy({ page }: Editor): Promise<void> {
  await delayHost(page, 0);
  const tabs = page.locator(".editor-group-container .tab");
  for (let count = await tabs.count(); count > 0; count = await tabs.count()) {
    // A webview would pass the key on late, or not at all.
    await page.locator(".statusbar").focus();
    await page.keyboard.press("F7");
    await tabs.nth(count - 1).waitFor({ state: "detached" });
  }
}

async function close({ page }: Editor): Promise<void> {
  spare = undefined;
  // A window that is left, not just closed, lets its extension host go.
  await page.goto("about:blank").catch(() => undefined);
  await page.context().close();
}

// The real workbench in a real browser, with the packaged extension installed.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { type Browser, chromium } from "playwright-core";
import { Editor, eventually, patienceMs, writeSettings } from "./editor.mts";

const quiet = {
  "chat.disableAIFeatures": true,
  "editor.fontFamily": "DejaVu Sans Mono",
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "files.autoSave": "off",
  "git.enabled": false,
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "window.autoDetectColorScheme": true,
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

export interface Setup {
  text: string;
  /** The workspace's own settings. */
  settings?: Record<string, unknown>;
  /** The text of its aplan.toml. */
  project?: string;
  /** Other files, by their names. */
  files?: Record<string, string>;
  colorScheme?: "light" | "dark";
}

type Check = (name: string, setup: Setup, steps: (editor: Editor) => Promise<void>) => void;

/** Serves a workbench to the calling file's tests. Each `check` gets a new window and folder. */
export function workbench({ trusted = true } = {}): Check {
  const home = mkdtempSync(join(tmpdir(), "aplan-vscode-"));
  let server: ChildProcess | undefined;
  let browser: Browser | undefined;
  let host = "";

  before(async () => {
    const env = {
      ...process.env,
      XDG_CONFIG_HOME: home,
      XDG_DATA_HOME: home,
      XDG_CACHE_HOME: home,
      EXTENSIONS_GALLERY: "{}",
    };
    const codeServer = [
      process.env.CODE_SERVER ?? "CODE_SERVER-is-not-set",
      ...["--user-data-dir", join(home, "user"), "--extensions-dir", join(home, "extensions")],
      ...["--disable-telemetry", "--disable-update-check"],
    ];
    execFileSync(process.execPath, [...codeServer, "--install-extension", "dist/test.vsix"], {
      env,
      stdio: "pipe",
    });
    const serving = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy"];
    if (trusted) serving.push("--disable-workspace-trust");
    // A group of its own, so that its extension hosts and their servers end with it.
    server = spawn(process.execPath, [...codeServer, ...serving], { env, detached: true });
    let log = "";
    for (const stream of [server.stdout, server.stderr])
      stream?.on("data", (chunk: Buffer) => (log += chunk.toString()));
    await eventually(() => {
      host = /listening on http:\/\/(127\.0\.0\.1:\d+)/.exec(log)?.[1] ?? "";
      if (!host) throw new Error(`code-server has not started:\n${log}`);
    });
    browser = await chromium.launch({
      executablePath: execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
      args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"],
      ignoreDefaultArgs: ["--hide-scrollbars"],
    });
  });

  after(async () => {
    await browser?.close();
    if (server?.pid && server.exitCode === null) {
      process.kill(-server.pid, "SIGKILL");
      await once(server, "exit");
    }
    rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  });

  const inNewWindow = async (
    ...[
      name,
      { text, settings = {}, project, files = {}, colorScheme = "dark" },
      steps,
    ]: Parameters<Check>
  ) => {
    if (!browser) throw new Error("the browser has not started");
    const folder = join(mkdtempSync(join(home, "case-")), "project");
    const context = await browser.newContext({
      colorScheme,
      locale: "en-US",
      permissions: ["clipboard-read", "clipboard-write"],
      viewport: { width: 1280, height: 720 },
    });
    context.setDefaultTimeout(patienceMs);
    const page = await context.newPage();
    const editor = new Editor(page, folder);
    // An earlier test may have changed the user's settings.
    writeSettings(join(home, "user/User"), quiet);
    writeSettings(join(folder, ".vscode"), settings);
    writeFileSync(editor.file, text);
    if (project) writeFileSync(join(folder, "aplan.toml"), project);
    for (const [file, content] of Object.entries(files)) writeFileSync(join(folder, file), content);
    // Without the host in this URI, diagnostics never reach the editor.
    const payload = JSON.stringify([["openFile", `vscode-remote://${host}${editor.file}`]]);
    try {
      await page.goto(`http://${host}/?${new URLSearchParams({ folder, payload }).toString()}`);
      await editor.opened();
      await steps(editor);
    } catch (error) {
      await page.screenshot({ path: `dist/screenshots/failed ${name.replace(/\W+/g, " ")}.png` });
      throw error;
    } finally {
      // A window that is left, not just closed, lets its extension host go.
      page.on("dialog", (dialog) => void dialog.accept());
      await page.goto("about:blank").catch(() => undefined);
      await context.close();
    }
  };

  return (name, ...rest) => {
    test(name, async (context) => {
      try {
        await inNewWindow(name, ...rest);
      } catch (error) {
        // A workbench in a browser has races of its own. A fault that lasts fails again.
        context.diagnostic(`the first try failed: ${String(error)}`);
        await inNewWindow(name, ...rest);
      }
    });
  };
}

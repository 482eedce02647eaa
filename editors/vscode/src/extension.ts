import { commands, type ExtensionContext } from "vscode";
import { copyAtCursor, paste } from "./clipboard";
import { GlyphInput } from "./glyphs/input";
import { InlinePreviews, toggleInlinePreviews } from "./inline/previews";
import { showingErrors } from "./messages";
import { PreviewPanel } from "./panel/panel";
import { openSample } from "./sample";
import { Server } from "./server";

let running: Server | undefined;

export function activate(context: ExtensionContext): void {
  const server = (running = new Server(context));
  const actions: Record<string, () => unknown> = {
    openPanel: () => PreviewPanel.show(server, context.extensionUri),
    openSteps: () => PreviewPanel.show(server, context.extensionUri, "steps"),
    openResults: () => PreviewPanel.show(server, context.extensionUri, "results"),
    openSample: () => openSample(context.extensionUri),
    toggleInlinePreviews,
    "copy.display": () => copyAtCursor(server, "display"),
    "copy.notation": () => copyAtCursor(server, "notation"),
    "copy.json": () => copyAtCursor(server, "json"),
    "copy.csv": () => copyAtCursor(server, "csv"),
    "paste.json": () => paste(server, "json"),
    "paste.csv": () => paste(server, "csv"),
    restartServer: () => server.restart(),
    showLog: () => server.log.show(true),
  };
  context.subscriptions.push(
    new GlyphInput(server),
    new InlinePreviews(server),
    ...Object.entries(actions).map(([name, action]) =>
      commands.registerCommand(`aplan.${name}`, () => showingErrors(action)),
    ),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

// How many columns of an editor are in view. The API does not say, so it is worked out from the
// width of the editor's group and from the settings.
import { commands, Disposable, type TextEditor, window, workspace } from "vscode";

/** The answer of the command `vscode.getEditorLayout`. Orientations alternate with depth. */
interface Layout {
  orientation?: number;
  size?: number;
  groups?: Layout[];
}

const sideBySide = 0;
/** The assumed width in pixels of a group in a vertical stack, whose width VS Code omits. */
const usualWidth = 900;
/** A character's width as a fraction of the font size. Few monospaced fonts are wider. */
const characterWidth = 0.61;
/** Pixels: the margins for breakpoints and folding, and the gap beside the minimap. */
const margins = 36;
const pollMs = 700;

let hasTurned = false;

/** The width of each group in pixels, in the order of their view columns. */
async function groupWidths(): Promise<number[]> {
  const read = () => commands.executeCommand<Layout>("vscode.getEditorLayout");
  let layout = await read();
  // VS Code reports only the height of a lone group. Made horizontal, the layout looks the same and
  // reports the width.
  if (!hasTurned && layout.orientation !== sideBySide && window.tabGroups.all.length === 1) {
    hasTurned = true;
    await commands.executeCommand("vscode.setEditorLayout", {
      orientation: sideBySide,
      groups: [{}],
    });
    layout = await read();
  }
  const widths = ({ groups }: Layout, isRow: boolean, width: number): number[] =>
    groups?.flatMap((group) => widths(group, !isRow, isRow ? (group.size ?? width) : width)) ?? [
      width,
    ];
  return widths(layout, layout.orientation === sideBySide, usualWidth);
}

/** The columns between the line numbers and the minimap. */
export async function visibleColumns({ document, viewColumn }: TextEditor): Promise<number> {
  const settings = workspace.getConfiguration("editor", document);
  const character = characterWidth * settings.get("fontSize", 14);
  const lineNumbers = Math.max(5, String(document.lineCount).length) * character;
  const scrollbar = settings.get("scrollbar.verticalScrollbarSize", 14);
  const group = (await groupWidths())[(viewColumn ?? 1) - 1] ?? usualWidth;
  const width = group - lineNumbers - scrollbar - margins;
  const scale = settings.get<boolean>("minimap.enabled") ? settings.get("minimap.scale", 1) : 0;
  const minimap = scale * Math.min(settings.get("minimap.maxColumn", 120), width / character);
  return Math.floor((width - minimap) / character);
}

/** Polls the editors' widths while APL is in view, since VS Code has no event for a resize. */
export function onDidResize(listener: () => void): Disposable {
  let last = "";
  const look = async () => {
    if (!window.visibleTextEditors.some(({ document }) => document.languageId === "apl")) return;
    const widths = String(await groupWidths());
    if (widths !== last) listener();
    last = widths;
  };
  const timer = setInterval(() => void look(), pollMs);
  return new Disposable(() => clearInterval(timer));
}

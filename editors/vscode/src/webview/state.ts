// The page's end of its link to VS Code, which also keeps the page's state across a reload.
import type { PageState } from "../panel/messages";

export const vscode = acquireVsCodeApi<PageState>();

export const restored: Readonly<PageState> = vscode.getState() ?? {};

export function remember(state: PageState): void {
  vscode.setState({ ...vscode.getState(), ...state });
}

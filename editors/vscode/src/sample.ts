import { Uri, ViewColumn, window, workspace } from "vscode";

/** Opens the bundled sample as a new document, so that typing in it changes no file. */
export async function openSample(extension: Uri): Promise<void> {
  const bytes = await workspace.fs.readFile(Uri.joinPath(extension, "media", "sample.apl"));
  const content = new TextDecoder().decode(bytes);
  const document = await workspace.openTextDocument({ language: "apl", content });
  await window.showTextDocument(document, ViewColumn.Beside);
}

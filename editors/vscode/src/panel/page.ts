import { randomUUID } from "node:crypto";
import { Uri, type Webview } from "vscode";
import { contributes } from "../../package.json";

/** The panel's fixed markup. Text from files reaches it only by message, as text nodes. */
export function page(webview: Webview, assets: Uri): string {
  const asset = (name: string) => webview.asWebviewUri(Uri.joinPath(assets, name)).toString();
  const { "aplan.style": style, "aplan.precision": precision } =
    contributes.configuration.properties;
  const nonce = randomUUID();
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
  <link rel="stylesheet" href="${asset("webview.css")}">
  <title>Array preview</title>
</head>
<body>
  <p id="notice" role="status" hidden></p>
  <header>
    <button id="back" title="Back to the enclosing array" hidden>← Back</button>
    <strong id="title"></strong>
    <span id="summary"></span>
  </header>
  <p id="notes"></p>
  <nav>
    <label>Style <select id="style">${style.enum.map((name) => `<option>${name}</option>`).join("")}</select></label>
    <label>Precision <input id="precision" type="number" min="${precision.minimum}" max="${precision.maximum}" required></label>
    <span>
      <button id="copy-display">Copy display</button>
      <button id="copy-notation">Copy notation</button>
    </span>
  </nav>
  <main id="scroller" tabindex="0" aria-label="Array"><div id="extent"><div id="viewport"><pre id="display"></pre></div></div></main>
  <footer id="status"></footer>
  <script nonce="${nonce}" src="${asset("webview.js")}"></script>
</body>
</html>`;
}

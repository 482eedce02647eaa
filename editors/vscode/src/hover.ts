import stringWidth from "string-width";
import { type Hover, MarkdownString } from "vscode";

/** A display this narrow fits any hover, so it keeps real spaces for whoever copies it. */
const alwaysFits = 40;

const codeBlock = /^(`{3,})(\w*)\n(.*?)^\1$/gms;

/** Keeps the displays in a hover from wrapping, and from being coloured as APL source. */
export function protectDisplays(hover: Hover): void {
  for (const content of hover.contents) {
    if (!(content instanceof MarkdownString)) continue;
    content.value = content.value.replace(
      codeBlock,
      (block, fence: string, language: string, display: string) => {
        if (language === "apl") return block;
        const fits = display.split("\n").every((line) => stringWidth(line) <= alwaysFits);
        return `${fence}plaintext\n${fits ? display : unbreakable(display)}${fence}`;
      },
    );
  }
}

/** Stops lines from wrapping at spaces, after punctuation and between wide characters. */
function unbreakable(display: string): string {
  return display
    .replaceAll(" ", "\u00a0")
    .replace(
      /[-?!|/…–—\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}]/gu,
      "\u2060$&\u2060",
    );
}

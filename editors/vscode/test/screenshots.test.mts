// Writes a picture of each view in each theme to dist/screenshots. Those in media/ are copies.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { eventually } from "./editor.mts";
import { check } from "./workbench.mts";

const text = readFileSync("media/sample.apl", "utf8");

for (const colorScheme of ["dark", "light"] as const) {
  check(`the ${colorScheme} theme reaches each view`, { text, colorScheme }, async (editor) => {
    const { panel, page } = editor;
    const picture = async (line: number, tab: string, shown: string, name = tab) => {
      await editor.code.click();
      await editor.goTo(line, line === 4 ? 25 : 1);
      await panel.show(tab);
      await panel.locator(`body.vscode-${colorScheme} ${shown}`).first().waitFor();
      if (tab === "Plot") await panel.locator("#plot .u-over").hover();
      await eventually(async () =>
        assert.ok((await editor.inlinePreview()).rows.includes("│1│WS FULL│")),
      );
      await page.screenshot({ path: `dist/screenshots/${name.toLowerCase()}-${colorScheme}.png` });
    };
    await editor.served();
    await page.setViewportSize({ width: 1200, height: 600 });
    await editor.press("Control+b");
    await editor.goTo(4, 1);
    await editor.openPanel();
    await picture(4, "Grid", "td.odd");
    await picture(10, "Text", ".cell:has-text('WS FULL')");
    await picture(16, "Steps", "#steps li");
    await picture(17, "Results", "#results li.failed");
    await picture(22, "Plot", ".key", "line");
    await picture(23, "Plot", ".scale", "heat-map");
    await editor.focus();
    await editor.press("Control+b");
  });
}

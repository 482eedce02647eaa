import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { becomes, eventually, retry } from "./editor.mts";
import { workbench } from "./workbench.mts";

const check = workbench();

const files = {
  "Trim.aplf": "r←Trim y\n⍝ Drops the blanks\nr←y~' '",
  "Report.aplf": "Report title\nTrim titel",
};

check("the problems of closed files are listed", { text: "", files }, async (editor) => {
  await editor.run("View: Toggle Problems");
  const problems = editor.page.locator(".markers-panel");
  await problems.getByText("Report.aplf").waitFor();
  await problems.getByText("did you mean `title`?").waitFor();
});

check(
  "a function has a hover, and its rename moves its file",
  { text: "Trim 1", files },
  async (editor) => {
    assert.match(await (await editor.hover()).innerText(), /r←Trim\sy\s*⍝\sDrops/);
    await eventually(async () => {
      await editor.press("Escape", "F2");
      await editor.page.locator(".rename-box input").waitFor(retry);
    });
    await editor.page.locator(".rename-box input").fill("Strip");
    await editor.press("Enter");
    await editor.holds("Strip 1");
    await becomes(
      () => Promise.resolve(existsSync(join(dirname(editor.file), "Strip.aplf"))),
      true,
    );
  },
);

check(
  "a doubtful rename is shown for confirmation",
  { text: "Trim 1\n⍎'Trim 2'", files },
  async (editor) => {
    await editor.hover();
    await eventually(async () => {
      await editor.press("Escape", "F2");
      await editor.page.locator(".rename-box input").waitFor(retry);
    });
    await editor.page.locator(".rename-box input").fill("Strip");
    await editor.press("Enter");
    await editor.page.getByText("Trim.aplf → Strip.aplf").waitFor();
    await editor.holds("Trim 1\n⍎'Trim 2'");
  },
);

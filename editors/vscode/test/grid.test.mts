import assert from "node:assert/strict";
import { becomes, eventually, linesOf } from "./editor.mts";
import { markup, people } from "./samples.mts";
import { check } from "./workbench.mts";

check(
  "the grid sums up, sorts, finds and copies records, and a cell leads to its source",
  { text: people },
  async (editor) => {
    const { panel } = editor;
    await editor.openPanel();
    await becomes(panel.rows, [
      "1|'Cleo'|41|10 1",
      "2|'Ada'|¯7.5|—",
      "3|'=Bob'|'n/a'|3 1 4",
      "4|'Cleo'|9|3 1",
    ]);
    const age = panel.getByRole("columnheader", { name: /^age/ });
    await becomes(
      async () => linesOf(await age.innerText()),
      ["age", "number", "¯7.5 … 41", "mean 14.17", "1 text"],
    );
    assert.deepEqual(await panel.locator("td.odd").allInnerTexts(), ["'n/a'"]);
    assert.equal(await panel.getByRole("gridcell", { name: "missing" }).count(), 1);
    assert.equal(await panel.getByRole("grid").getAttribute("aria-rowcount"), "5");

    await age.locator("b").click();
    await becomes(panel.labels, ["2", "4", "1", "3"]);
    assert.equal(await age.getAttribute("aria-sort"), "ascending");
    await age.getByText("1 text").click();
    await becomes(panel.active, "'n/a'");
    await panel.getByRole("gridcell", { name: "¯7.5" }).click();
    await becomes(editor.selected, "¯7.5");

    await editor.press("Home", "Shift+ArrowRight", "Shift+ArrowDown", "Control+c");
    await eventually(async () =>
      assert.match(await editor.clipboard(), /^\(\s*\(\s*name:'Ada'\s+age:¯7.5\s*\)\s*\(.*age:9/s),
    );
    await editor.press("Control+a");
    await panel.getByText("Copy for a spreadsheet").click();
    await becomes(async () => linesOf(await editor.clipboard()).at(-1), "'=Bob\tn/a\t3 1 4");

    await panel.getByLabel("Find").fill("cleo");
    await panel.getByText("1 of 2").waitFor();
    await becomes(() => panel.locator("td.match").count(), 2);
    await editor.press("Enter");
    await panel.getByText("2 of 2").waitFor();
    await editor.code.click();
    await editor.holds(people);
  },
);

check(
  "the keys move in the grid and open a cell, the trail leads back, and a pin holds",
  { text: "cfg←(\n debug:0\n db:(port:5432 ⋄ grid:[1 2 ⋄ 3 4])\n)\nv←5 6\n+/v" },
  async (editor) => {
    const { panel } = editor;
    await editor.openPanel();
    await panel.getByRole("gridcell", { name: "0", exact: true }).click();
    await editor.press("ArrowDown", "Enter");
    await becomes(panel.title, "cfg.db");
    await becomes(panel.labels, ["port", "grid"]);
    await editor.press("ArrowDown", "Enter");
    await becomes(panel.rows, ["1|1|2", "2|3|4"]);
    assert.deepEqual(await panel.locator("#trail button").allInnerTexts(), ["cfg", "cfg.db"]);
    await editor.press("Backspace");
    await becomes(panel.active, "[1 2 ⋄ 3 4]");
    await panel.getByRole("button", { name: "cfg", exact: true }).click();
    await becomes(panel.labels, ["debug", "db"]);

    await panel.getByText("Pin").click();
    await editor.code.click();
    await editor.goTo(2, 8);
    await editor.type("1");
    await editor.press("Control+End");
    await editor.type("×2");
    await editor.hints.getByText("22").waitFor();
    await becomes(async () => (await panel.rows())[0], "debug|10");
    await panel.getByText("Pin").click();
    await becomes(panel.title, "+/v×2");
    await becomes(panel.lines, ["22"]);
  },
);

check(
  "the grid follows the cursor into view under fixed headings, and goes to an index",
  { text: `⎕IO←0\nm←[\n${Array.from({ length: 900 }, (_, n) => ` ${n} ¯${n}\n`).join("")}]\n` },
  async (editor) => {
    const { panel } = editor;
    await editor.goTo(2, 1);
    await editor.openPanel();
    await becomes(async () => (await panel.rows())[1], "1|1|¯1");
    await editor.code.click();
    await editor.press("Control+g");
    await editor.type("403:7\n");
    await becomes(panel.active, "¯400");
    assert.ok(await panel.isInView(panel.getByRole("rowheader", { name: "400" })));
    assert.ok(await panel.isInView(panel.getByRole("columnheader", { name: /^1 number/ })));
    await panel.show("Text");
    await eventually(async () => assert.ok(await panel.isInView(panel.locator(".cell.current"))));
    assert.equal((await panel.locator(".cell.current").innerText()).trim(), "¯400");

    await panel.show("Grid");
    await becomes(panel.active, "¯400");
    await panel.getByLabel("Go to index").fill("900");
    await editor.press("Enter");
    await panel.getByText("900 is not an index from 0 to 899").waitFor();
    await panel.getByLabel("Go to index").fill("777;1");
    await editor.press("Enter");
    await becomes(panel.active, "¯777");
  },
);

check(
  "the grid scrolls and sorts a million rows with its progress, and refuses six",
  { text: "m←1000000 2⍴⍳2000000\n⍳6000000" },
  async (editor) => {
    const { panel } = editor;
    await editor.openPanel();
    await panel.getByText("mean 1000000").waitFor();
    await panel.locator("#grid-scroller").evaluate((view) => view.scrollTo(0, view.scrollHeight));
    await becomes(async () => (await panel.rows()).at(-1), "1000000|1999999|2000000");
    assert.ok((await panel.labels()).length < 40);
    const heading = panel.getByRole("columnheader", { name: /^2 number/ }).locator("b");
    // The progress may come and go between two looks, so the page itself notes what it showed.
    await panel.locator("#progress").evaluate((progress: HTMLElement) => {
      const note = () => {
        if (!progress.hidden && progress.textContent.includes("Sorting"))
          progress.dataset.seen = "";
      };
      const changes = { attributeFilter: ["hidden"], childList: true, subtree: true };
      new MutationObserver(note).observe(progress, changes);
    });
    await heading.click();
    await becomes(async () => (await panel.rows())[0], "1|1|2");
    await heading.click();
    await becomes(async () => (await panel.rows())[0], "1000000|1999999|2000000");
    await panel.getByLabel("Go to index").fill("100,000");
    await editor.press("Enter");
    await becomes(panel.active, "199999");
    // On a busy machine a sort may end before its first report is sent, so it is repeated.
    await eventually(async () => {
      if ((await panel.locator("#progress[data-seen]").count()) > 0) return;
      await heading.click();
      assert.fail("no sort has shown its progress");
    });

    await editor.code.click();
    await editor.press("Control+End");
    await panel.getByText("6000000 rows are too many to sum up: the limit is 5 million").waitFor();
    await becomes(async () => (await panel.rows())[0], "1|1");
  },
);

check(
  "plots give the value under the pointer, and a click leads to its cell",
  { text: "m←(⍳4)∘.×⍳5\nv←9@70000⊢100000⍴0 1" },
  async (editor) => {
    const { panel } = editor;
    const value = () => panel.locator("#plot-value").innerText();
    const picture = panel.locator("#plot .u-over");
    const at = async (across: number, down: number) => {
      let [width, height] = [0, 0];
      // The picture has no box while it is being drawn again.
      await eventually(async () => {
        ({ width = 0, height = 0 } = (await picture.boundingBox()) ?? {});
        assert.ok(width > 0);
      });
      return { position: { x: across * width, y: down * height } };
    };
    await editor.openPanel();
    await panel.show("Plot");
    await picture.hover(await at(0.7, 0.6));
    await becomes(value, "[3;4] 12");
    const corners = await panel.locator("#plot canvas").evaluate((canvas: HTMLCanvasElement) => {
      const green = (share: number) =>
        canvas.getContext("2d")?.getImageData(share * canvas.width, share * canvas.height, 1, 1)
          .data[1] ?? 0;
      return [green(0.2), green(0.9)];
    });
    assert.deepEqual(corners, [24, 232]);

    await panel.getByLabel("Picture").selectOption("line");
    await panel.getByLabel("5", { exact: true }).check();
    await panel.locator("#plot-caption", { hasText: "5: 5 … 20" }).waitFor();
    await picture.hover(await at(0.97, 0.5));
    await becomes(value, "[4] 2: 8 · 5: 20");
    await picture.click(await at(0.97, 0.1));
    await becomes(panel.active, "20");

    await panel.show("Plot");
    await panel.locator("#plot-caption", { hasText: "5: 5 … 20" }).waitFor();
    await picture.click(await at(0.97, 0.7));
    await becomes(panel.active, "8");

    await panel.show("Plot");
    await editor.code.click();
    await editor.press("Control+End");
    await panel.locator("#plot-caption", { hasText: "0 … 9" }).waitFor();
    await panel.getByText("Thinned, with its extremes kept").waitFor();
  },
);

check(
  "a long number is found, read and plotted with all its digits",
  { text: "t←1700000001456 1700000001999 4006381333931" },
  async (editor) => {
    const { panel } = editor;
    await editor.openPanel();
    await becomes(panel.rows, ["1|1.700000001E12", "2|1.700000002E12", "3|4.006381334E12"]);
    await panel.getByLabel("Find").fill("4006381333931");
    await panel.getByText("Rounded to 10 digits · This cell is 4006381333931").waitFor();
    await panel.show("Plot");
    await panel.locator("#plot-caption", { hasText: "1700000001456 … 4006381333931" }).waitFor();
    await panel.locator("#plot .u-over").hover({ position: { x: 2, y: 50 } });
    await panel.locator("#plot-value", { hasText: "[1] 1700000001456" }).waitFor();
  },
);

check(
  "Enter goes to the source of a string or a gap, and the Copy commands take the panel's array",
  { text: people },
  async (editor) => {
    const { panel } = editor;
    const enterOn = async (name: string) => {
      await panel.getByRole("gridcell", { name, exact: true }).click();
      await editor.press("Enter");
      await editor.code.and(editor.page.locator(".focused")).waitFor();
    };
    await editor.openPanel();
    await panel.getByText("1 text").waitFor();
    await enterOn("'Ada'");
    await becomes(editor.cursor, "Ln 3, Col 13 (5 selected)");
    await enterOn("missing");
    await becomes(editor.cursor, "Ln 3, Col 25 (23 selected)");

    // VS Code polls a webview for its focus, and misses a click that comes soon after it was left.
    await editor.run("View: Focus Next Editor Group");
    await panel.getByRole("gridcell", { name: "'Ada'" }).dblclick();
    await becomes(panel.lines, ["Ada"]);
    await editor.press("Backspace");
    await becomes(panel.title, "people");
    await editor.press("End", "ArrowDown", "Enter");
    await becomes(panel.rows, ["1|3", "2|1", "3|4"]);
    await editor.run("aplan: Copy Array as JSON");
    await becomes(async () => JSON.parse(await editor.clipboard()) as unknown, [3, 1, 4]);
  },
);

check(
  "markup stays text in the grid, the plot, the steps and the results",
  { text: `r←⌽((a:'${markup}' ⋄ n:1) ⋄ (a:'b' ⋄ n:5))\n'${markup}'⎕SIGNAL 11` },
  async (editor) => {
    const { panel } = editor;
    await editor.openPanel();
    await becomes(async () => (await panel.rows())[1], `2|'${markup}'|1`);
    await panel.show("Plot");
    await panel.locator("#plot-caption", { hasText: "n: 1 … 5" }).waitFor();
    await panel.show("Steps");
    await panel.locator("#steps pre", { hasText: markup }).waitFor();
    await panel.show("Results");
    await panel.locator("#results .source", { hasText: `'${markup}'⎕SIGNAL` }).waitFor();
    await panel.locator("#results pre", { hasText: markup }).waitFor();
    assert.equal(await panel.locator("section :is(script, img)").count(), 0);
  },
);

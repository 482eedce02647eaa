import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { becomes, eventually } from "./editor.mts";
import { codes, codesBox } from "./samples.mts";
import { check } from "./workbench.mts";

const missing = { text: codes, settings: { "aplan.server.path": "/no/such/aplan" } };

check("a missing server says what to do, and the setting mends it", missing, async (editor) => {
  await editor
    .notification('Cannot start the server "/no/such/aplan". Set aplan.server.path')
    .waitFor();
  await editor.configure({});
  await editor.served();
});

check("a crashed server comes back twice, then waits for the command", missing, async (editor) => {
  const started = await editor.watchServers();
  await editor.served();

  await editor.goTo(2, 7);
  for (const life of [1, 2, 3]) {
    // Only a running server could preview this edit.
    await editor.type(String(life));
    await eventually(async () =>
      assert.match((await editor.inlinePreview()).rows[1] ?? "", new RegExp(`${life} `)),
    );
    assert.equal(started().length, life);
    process.kill(started()[life - 1] ?? NaN, "SIGKILL");
  }
  await editor.notification("The server keeps stopping").waitFor();
  await becomes(editor.inlinePreview, { rows: [], columns: 0 });
  await editor.run("aplan: Restart Server");
  await becomes(editor.inlinePreview, { rows: codesBox.with(1, "│0│OK123  │"), columns: 1 });
});

// This workbench is installed without the native module that writes logs, so the test reads the
// level that the client reports to the server.
check("the trace setting turns the client's tracing on", missing, async (editor) => {
  const path = join(editor.folder, "server");
  const script = `#!/bin/sh\n[ "$1" = lsp ] || exit 0\ntee "$0.input" | "$APLAN_BINARY" "$@"\n`;
  writeFileSync(path, script, { mode: 0o755 });
  const traffic = () => readFileSync(`${path}.input`, "utf8");
  await editor.configure({ "aplan.server.path": path });
  await editor.served();
  assert.match(traffic(), /"trace":"off"/);
  await editor.configure({ "aplan.server.path": path, "aplan.trace.server": "verbose" });
  await eventually(() => assert.match(traffic(), /"\$\/setTrace","params":\{"value":"verbose"/));
});

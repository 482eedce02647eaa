import { codes } from "./samples.mts";
import { check } from "./workbench.mts";

check(
  "an untrusted workspace gets the bundled server, whatever it names",
  { text: codes, isUntrusted: true, settings: { "aplan.server.path": "/no/such/aplan" } },
  async (editor) => {
    await editor.page.locator(".statusbar", { hasText: "Restricted Mode" }).waitFor();
    await editor.served();
  },
);

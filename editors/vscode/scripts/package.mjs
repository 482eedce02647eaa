// Packs the built extension and a server into a .vsix. Arguments go to `vsce package`, and its
// `--target` is this platform by default. The server is $APLAN_BINARY, or else a fresh release build.
import { execFileSync } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const root = resolve("../..");
const host = `${process.platform}-${process.arch}`;
const { values } = parseArgs({
  options: { target: { type: "string", short: "t" } },
  strict: false,
});
const platform = typeof values.target === "string" ? values.target : host;
const name = platform.startsWith("win32") ? "aplan.exe" : "aplan";

function buildServer() {
  if (platform !== host) throw new Error(`Set APLAN_BINARY to a server built for ${platform}.`);
  const target = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");
  execFileSync(
    "cargo",
    ["build", "--release", "--locked", "--package", "aplan", "--target-dir", target],
    { cwd: root, stdio: "inherit" },
  );
  return join(target, "release", name);
}

rmSync("dist/server", { recursive: true, force: true });
cpSync(process.env.APLAN_BINARY ?? buildServer(), join("dist/server", name), { dereference: true });
cpSync(join(root, "LICENSE"), "LICENSE");

const vsce = fileURLToPath(import.meta.resolve("@vscode/vsce/vsce"));
// A marketplace shows the README's pictures only from an address, which a GitHub workflow knows.
const {
  GITHUB_SERVER_URL: server,
  GITHUB_REPOSITORY: repository,
  GITHUB_SHA: commit,
} = process.env;
const pictures =
  server && repository && commit
    ? ["--baseImagesUrl", `${server}/${repository}/raw/${commit}/editors/vscode`]
    : ["--no-rewrite-relative-links"];
const options = [
  ...pictures,
  ...(values.target ? [] : ["--target", host]),
  "--no-dependencies",
  "--allow-missing-repository",
];
execFileSync(process.execPath, [vsce, "package", ...options, ...process.argv.slice(2)], {
  stdio: "inherit",
});

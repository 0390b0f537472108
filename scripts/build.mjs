// Builds dist/ from nothing, so that a removed source file leaves no output behind.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";

const require = createRequire(import.meta.url);

rmSync("dist", { recursive: true, force: true });
// By path, because the older compiler that the tests use also has a `tsc` command.
const { status } = spawnSync(process.execPath, [require.resolve("typescript/lib/tsc.js"), "-p", "."], {
  stdio: "inherit",
});
if (status !== 0) process.exit(status ?? 1);

// The published paths of the entries are at the top of dist/.
for (const name of readdirSync("dist/entries"))
  writeFileSync(`dist/${name}`, readFileSync(`dist/entries/${name}`, "utf8").replaceAll('"../', '"./'));
rmSync("dist/entries", { recursive: true });

// Every user's build loads the main entry, and one file loads several times faster than a hundred.
const bundled = { bundle: true, minifyWhitespace: true, platform: "node", packages: "external", logLevel: "warning" };
await build({ ...bundled, entryPoints: ["src/entries/index.ts"], outfile: "dist/index.js" });

// So does what a text host loads for its first guard. Its errors must be of the class that its callers know.
const keptApart = (filter, path) => ({
  name: path,
  setup: (it) => it.onResolve({ filter }, () => ({ path, external: true })),
});
await build({
  ...bundled,
  entryPoints: ["src/hosts/transpile/engine.ts"],
  outfile: "dist/hosts/transpile/engine.js",
  plugins: [keptApart(/\/user-error$/, "../failures/user-error")],
});

// So does the command. It leaves the text host where it is, because that knows the package's own files by its place.
await build({
  ...bundled,
  entryPoints: ["src/hosts/cli/commands.ts"],
  outfile: "dist/hosts/cli/commands.js",
  plugins: [
    keptApart(/\/user-error$/, "../failures/user-error"),
    keptApart(/\/transpile\/transform$/, "../transpile/transform"),
  ],
});

// Every lint loads this one. The footer never runs: Node reads from it which names an ES module may import.
await build({
  ...bundled,
  entryPoints: ["src/entries/eslint.ts"],
  outfile: "dist/eslint.js",
  footer: { js: "0 && (module.exports = { meta, rules, configs });" },
});

// The schema is the very description that validates the options.
const { ENTRY_SHAPE, MARKS_SHAPE } = require("../dist/plugin-entry.js");
function writeSchema(path, title, shape) {
  const schema = { $schema: "http://json-schema.org/draft-07/schema#", title, ...shape };
  writeFileSync(path, `${JSON.stringify(schema, undefined, 2)}\n`);
}
// A schema cannot know which packages ship marks, and so may be named as presets.
const { presets } = ENTRY_SHAPE.properties;
const anyPreset = { ...presets, items: { anyOf: [presets.items, { type: "string" }] } };
writeSchema("dist/schema.json", "The loose-ends entry in a tsconfig", {
  ...ENTRY_SHAPE,
  properties: { ...ENTRY_SHAPE.properties, presets: anyPreset, $schema: { type: "string" } },
});
writeSchema("dist/marks.schema.json", "The marks that a package ships for loose-ends", MARKS_SHAPE);

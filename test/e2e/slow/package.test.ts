import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { USES_MARKERS } from "../support/fixture";
import { npm } from "../support/install";
import { COUNT, createProject, ROOT, tsconfig } from "../support/project";

test.each([
  ["publint/src/cli.js", "--strict"],
  ["@arethetypeswrong/cli/dist/index.js", "--quiet"],
])("%s accepts the tarball", async (tool, flag) => {
  expect(await createProject({}).node(join(ROOT, "node_modules", tool), inject("tarball"), flag)).toMatchObject({
    status: 0,
  });
});

test("without the plugin, the call form fails loudly", async () => {
  const project = createProject({ "src/main.ts": USES_MARKERS, "tsconfig.json": tsconfig({ plugins: [] }) });
  await project.tspc();
  expect(await project.node("out/main.js")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/loose-ends: scopeExit\(\) ran.*tspc/),
  });
});

test("marks cross package borders", async () => {
  const library = createProject({
    "package.json": { name: "counter", version: "1.0.0", type: "module", exports: "./out/index.js", files: ["out"] },
    "tsconfig.json": tsconfig({ declaration: true, removeComments: true }),
    "src/index.ts": COUNT,
  });
  await library.tspc();
  npm(library.folder, "pack");
  const user = createProject({ "src/main.ts": `import { count } from "counter";\ncount();` });
  npm(user.folder, "install", library.path("counter-1.0.0.tgz"));
  expect(await user.tspc()).toMatchObject({
    reports: ["src/main.ts(2,1) discarded-result"],
    output: expect.stringContaining("it is the answer"),
  });
});

test("loose-ends/transform lowers a text, and throws for a refused guard", async () => {
  const project = createProject({
    "try.mjs": `import { transform } from "loose-ends/transform";
      const { code, map } = transform("{ /** @scopeExit */ console.log(2); console.log( 1 ); }", "a.js", { guardErrors: "replace" });
      eval(code);
      console.log(code.includes("log( 1 )"), map.sources[0], transform("// no guard", "b.ts"));
      transform("process.exit(); { scopeExit: a(); process.exit(); }", "c.js", { onWarning: (it) => console.log(it.split(": ")[1]) });
      try { transform("if (a) /** @scopeExit */ b();", "d.ts"); } catch (error) { console.log(error.message.split(" ")[0]); }`,
  });
  expect((await project.node("try.mjs")).output).toBe("1\n2\ntrue a.js undefined\nwarning\nd.ts:1:26:\n");
});

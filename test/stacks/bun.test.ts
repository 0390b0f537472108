import { expect, test } from "vitest";
import { FIXTURE, fixtureFiles, TRACE } from "../e2e/support/fixture";
import { createStack, ORDER } from "./support/stack";

const PRELOAD = 'preload = ["loose-ends/bun"]\n';

test("bun runs TypeScript and both kinds of JavaScript, and stops at a refused guard", async () => {
  const project = createStack({
    ...fixtureFiles(),
    "bunfig.toml": PRELOAD,
    "src/a.cjs": `${ORDER}\nmodule.exports = order();`,
    "src/b.mjs": `import a from "./a.cjs";\n${ORDER}\nconsole.log(a, order());`,
  });
  expect((await project.bun("src/main.ts")).output).toContain(TRACE);
  expect((await project.bun("src/b.mjs")).output).toBe("body,exit body,exit\n");
  project.write({ "src/fixture.ts": FIXTURE.replace("void 0;", "return;") });
  expect(await project.bun("src/main.ts")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/fixture\.ts:19:.*\[guard-jump\]/),
  });
});

test("bun test", async () => {
  const project = createStack({
    "bunfig.toml": `[test]\n${PRELOAD}`,
    "a.test.ts": `${ORDER}\ntest("order", () => expect(order()).toBe("body,exit"));`,
  });
  expect(await project.bun("test")).toMatchObject({ status: 0, stderr: expect.stringContaining("1 pass") });
});

test("Bun.build, with a loader map", async () => {
  const project = createStack({
    ...fixtureFiles(),
    "src/entry.ts": `import "./main"; import "./other.job";`,
    "src/other.job": `${ORDER}\nconsole.log(order() as string);`,
    "build.ts": `import looseEnds from "loose-ends/bun";
      await Bun.build({ entrypoints: ["src/entry.ts"], outdir: "out", loader: { ".job": "ts" }, plugins: [looseEnds] });`,
  });
  expect(await project.bun("build.ts")).toMatchObject({ status: 0 });
  expect((await project.node("out/entry.js")).output).toMatch(new RegExp(`^${TRACE}.*\nbody,exit\n$`));
});

test("Bun.build shares a file with a later plugin, and fails if an earlier one takes it", async () => {
  const project = createStack({
    "a.ts": `${ORDER}\nconsole.log(order() as string);`,
    "b.js": `${ORDER}\nconst React = { createElement: String };\nconsole.log(order(), <b />);`,
    "tsconfig.json": { compilerOptions: { jsx: "react" } },
    "build.ts": `import looseEnds from "loose-ends/bun";
      const other = { name: "other", setup: (build) => build.onLoad({ filter: /a\\.ts$/ }, async ({ path }) =>
        ({ contents: (await Bun.file(path).text()).replaceAll("body", "changed") })) };
      await Bun.build({ entrypoints: ["a.ts", "b.js"], outdir: "out", plugins: process.argv[2] ? [other, looseEnds] : [looseEnds, other] });`,
  });
  expect(await project.bun("build.ts")).toMatchObject({ status: 0 });
  expect((await project.node("out/a.js")).output).toBe("changed,exit\n");
  expect((await project.node("out/b.js")).output).toBe("body,exit b\n");
  expect(await project.bun("build.ts", "first")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/a\.ts: another plugin loaded/),
  });
  project.write({ "a.ts": "if (1) /** @scopeExit */ f();" });
  expect(await project.bun("build.ts")).toMatchObject({ status: 1, stderr: expect.stringMatching(/a\.ts:1:26: /) });
});

import { symlinkSync, mkdirSync } from "node:fs";
import { expect, test } from "vitest";
import { createStack, ORDER, tool } from "./support/stack";

test("tsup lowers guards, and says so when its swc plugin takes the file first", async () => {
  const project = createStack({
    "src/main.ts": `${ORDER}\nconsole.log(order());`,
    "tsup.config.js": `import looseEnds from "loose-ends/esbuild"; export default { entry: ["src/main.ts"], format: ["esm", "cjs"], esbuildPlugins: [looseEnds()] };`,
  });
  const tsup = () => project.node(tool("tsup/dist/cli-default.js"));
  expect(await tsup()).toMatchObject({ status: 0 });
  for (const name of ["dist/main.js", "dist/main.cjs"]) expect((await project.node(name)).output).toBe("body,exit\n");
  project.write({
    "tsconfig.json": { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } },
  });
  expect(await tsup()).toMatchObject({ status: 1, output: expect.stringMatching(/main\.ts: .*emitDecoratorMetadata/) });
});

test.each(["vite", "vite-7"])("%s pre-bundles a linked package with its guards", async (vite) => {
  const project = createStack({
    "packages/order/package.json": { name: "order", type: "module", exports: "./index.ts" },
    "packages/order/index.ts": `${ORDER}\nconsole.log(order());`,
    "vite.config.js": `import looseEnds from "loose-ends/vite"; export default { cacheDir: "cache", plugins: [looseEnds()], optimizeDeps: { include: ["order"] } };`,
  });
  mkdirSync(project.path("node_modules"));
  symlinkSync(project.path("packages/order"), project.path("node_modules/order"), "junction");
  await project.node(tool(`${vite}/bin/vite.js`), "optimize");
  expect((await project.node("cache/deps/order.js")).output).toBe("body,exit\n");
});

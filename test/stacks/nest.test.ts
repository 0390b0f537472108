import { expect, test } from "vitest";
import { fixtureFiles, LINE, TRACE } from "../e2e/support/fixture";
import { tsconfig } from "../e2e/support/project";
import { createStack, ORDER, tool } from "./support/stack";

const cli = (plugins: string[]) => ({ "nest-cli.json": { sourceRoot: "src", compilerOptions: { plugins } } });
const SIMPLE = {
  "src/main.ts": `declare const console: { log(text: string): void };\nexport ${ORDER}\nconsole.log(order());`,
};

function createNest(files: object) {
  const project = createStack({ "package.json": {}, ...cli(["loose-ends/nest"]), ...files });
  return {
    ...project,
    build: (...flags: string[]) => project.node(tool("@nestjs/cli/bin/nest.js"), "build", ...flags),
  };
}

test("the tsc builder types guards where they run, and maps back to the user's line", async () => {
  const project = createNest(fixtureFiles());
  expect(await project.build()).toMatchObject({ status: 0 });
  expect((await project.node("--enable-source-maps", "out/main.js")).output).toBe(`${TRACE} ${LINE}\n`);
});

test("the webpack builder", async () => {
  const project = createNest(SIMPLE);
  expect(await project.build("--builder", "webpack")).toMatchObject({ status: 0 });
  expect((await project.node("dist/main.js")).output).toBe("body,exit\n");
});

test("an incremental build does not keep what was compiled without the plugin", async () => {
  const project = createNest({
    ...SIMPLE,
    ...cli([]),
    "tsconfig.json": tsconfig({ incremental: true, removeComments: true }),
  });
  await project.build();
  project.write(cli(["loose-ends/nest"]));
  expect(await project.build()).toMatchObject({ status: 1, output: expect.stringContaining("build again") });
  for (let again = 0; again < 2; again++) expect(await project.build()).toMatchObject({ status: 0 });
  expect((await project.node("out/main.js")).output).toBe("body,exit\n");
});

test.each([["swc", "--type-check"], ["rspack"]])("the %s builder is refused", async (...flags) => {
  expect(await createNest(SIMPLE).build("--builder", ...flags)).toMatchObject({
    status: 1,
    output: expect.stringContaining("run no plugin on the code"),
  });
});

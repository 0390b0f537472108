import { expect, test } from "vitest";
import { createProject, tsconfig } from "../support/project";

// Only bodies change, so no declaration does.
const base = (body: string) => `import { stop } from "./stop.js";
  export class Base { tick = (): void => {}; dispose(): void { ${body} } }`;
const stop = (body: string) => `export function stop(tick: () => void): void { ${body} }`;
const MAIN = `import { Base } from "./base.js";\nexport class View extends Base { open(): void { addEventListener("blur", this.tick); } }`;
const LEAK = ["src/main.ts(2,49) warning outlives-owner"];

test("--incremental checks again a class whose base class or helper changed", async () => {
  const project = createProject({
    "tsconfig.json": tsconfig({ incremental: true, declaration: true, lib: ["esnext", "dom"] }),
    "src/base.ts": base("stop(this.tick);"),
    "src/stop.ts": stop(`removeEventListener("blur", tick);`),
    "src/main.ts": MAIN,
  });
  expect((await project.tspc()).reports).toEqual([]);
  for (const [files, reports] of [
    [{ "src/base.ts": base("") }, LEAK],
    [{ "src/base.ts": base("stop(this.tick);") }, []],
    [{ "src/stop.ts": stop("") }, LEAK],
  ] as const) {
    project.write(files);
    expect((await project.tspc()).reports).toEqual(reports);
  }
});

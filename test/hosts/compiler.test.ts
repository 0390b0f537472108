import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installedVersion, locateCompiler } from "../../src/hosts/installed/compiler";
import { createFolder } from "../support/folder";

test.each(["utf8", "utf16le"] as const)("the project's compiler is found beside a package.json in %s", (encoding) => {
  const folder = createFolder({
    "node_modules/typescript/package.json": { version: "6.0.1", main: "lib/main.js" },
    "node_modules/typescript/lib/main.js": "",
    "node_modules/closed/package.json": { version: "2.0.0", exports: {} },
  });
  writeFileSync(join(folder, "package.json"), Buffer.from("\ufeff{}", encoding));
  const versions = ["typescript", "closed", "missing"].map((name) => installedVersion(join(folder, "src"), name));
  expect(versions).toEqual(["6.0.1", "2.0.0", undefined]);
  expect(locateCompiler(folder)).toBe(join(folder, "node_modules/typescript/lib/main.js"));
});

import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { check, ROOT } from "../../support/compiler";

export const isOlder = process.env.TEST_PACKAGES!.endsWith("older");

/**
 * Checks, with no options, functions on the real types of `installed`. Each line is the body of one, and says at its end what
 * is reported in it. Only some packages have an older major, and the others are passed over there.
 */
export function preset(installed: string, prelude: string, bodies: string, classes = "") {
  const functions = bodies
    .trim()
    .split("\n")
    .map((line, index) => line.replace(/^(.*?)( \/\/ !.*)?$/, `export async function f${index}() { $1 }$2`));
  const source = [
    prelude,
    "declare function work(): Promise<void>; declare const flag: boolean;",
    ...functions,
    classes,
  ].join("\n");
  test.runIf(!isOlder || existsSync(join(ROOT, process.env.TEST_PACKAGES!, "node_modules", installed)))(
    installed,
    () => void check(source, { compilerOptions: { lib: ["esnext", "dom"], types: ["node"] } }),
  );
}

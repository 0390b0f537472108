// Which spellings of guards a project's source has.
import { relative, sep } from "node:path";
import { guardsOf } from "../../../guards/find";
import { mayHoldGuards } from "../../../syntax/tag-names";
import type { TypeScript } from "../../../syntax/typescript";
import { COMPONENT, keepOnly, scriptBlocksOf } from "../../source/components";
import { glob } from "./libraries";

export interface GuardUse {
  /** A file with a tag or a label, which runs where it stands when it is not compiled. */
  silent?: string;
  /** A file with the call form or `scoped`, which throw when they are not compiled. */
  loud?: string;
}

/** Output may keep the tags of its source. A folder of such a name that lies deeper may well be source. */
const BUILT = ["dist", "build", "out", "coverage", "vendor"];

export function findGuardUse(ts: TypeScript, folders: string[]): GuardUse {
  const ignore = ["**/node_modules/**", "**/*.min.js", ...BUILT.map((name) => `${name}/**`)];
  const use: GuardUse = {};
  for (const cwd of folders) {
    const members = folders
      .filter((other) => other.startsWith(cwd + sep))
      .map((other) => `${glob().convertPathToPattern(relative(cwd, other))}/**`);
    const options = { cwd, ignore: [...ignore, ...members], absolute: true, followSymbolicLinks: false };
    for (const path of glob().globSync("**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,vue,svelte}", options).sort()) {
      const text = ts.sys.readFile(path) ?? "";
      if (!mayHoldGuards(text)) continue;
      const code = COMPONENT.test(path) ? keepOnly(text, scriptBlocksOf(text, path)) : text;
      const file = ts.createSourceFile(COMPONENT.test(path) ? `${path}.ts` : path, code, ts.ScriptTarget.Latest, true);
      for (const { arrow, scoped } of guardsOf(ts, file, {}).written)
        use[(arrow ?? scoped) ? "loud" : "silent"] ??= path;
      if (use.silent !== undefined) return use;
    }
  }
  return use;
}

// Tells whether JavaScript that an earlier build left was compiled without the plugin.
import type ts from "typescript";
import { guardsOf } from "../../guards/find";
import { mayHoldGuards } from "../../syntax/tag-names";
import type { TypeScript } from "../../syntax/typescript";
import { walk } from "../../syntax/walk";

function countTries(ts: TypeScript, file: ts.SourceFile): number {
  let count = 0;
  walk(ts, file, (node) => {
    if (ts.isTryStatement(node)) count++;
    return true;
  });
  return count;
}

/** The file, if it holds a guard. */
export function readGuarded(ts: TypeScript, fileName: string, options: ts.CompilerOptions): ts.SourceFile | undefined {
  const text = ts.sys.readFile(fileName) ?? "";
  const file = mayHoldGuards(text) ? ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true) : undefined;
  return file && guardsOf(ts, file, options).written.length > 0 ? file : undefined;
}

/** Every guard adds a `try`, which stays where its comment may not. Output that is missing or out of date says nothing. */
export function hasUnloweredOutput(ts: TypeScript, project: ts.ParsedCommandLine, file: ts.SourceFile): boolean {
  const { sys } = ts;
  const output = ts
    .getOutputFileNames(project, file.fileName, !sys.useCaseSensitiveFileNames)
    .find((name) => /\.[cm]?jsx?$/.test(name));
  const [written, changed] = [output, file.fileName].map((name) =>
    name === undefined ? undefined : sys.getModifiedTime?.(name),
  );
  if (output === undefined || !written || !changed || written < changed) return false;
  return (
    countTries(ts, ts.createSourceFile(output, sys.readFile(output) ?? "", ts.ScriptTarget.Latest)) <=
    countTries(ts, file)
  );
}

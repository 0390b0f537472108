// The module that `check` makes of a Vue or Svelte component ends in a trailer, which stands for the rest of that file.
import type ts from "typescript";
import { perFile } from "./memo";
import type { Span, TypeScript } from "./typescript";

const TRAILER = /\n\/\/ instance (\d+) (\d+)\n;void \(\(\) => \[.*\]\);\nexport \{\};\n$/;

/** `instance` is the script that runs once for each instance. What the template `names`, it may use at any later time. */
export function trailerOf(instance: Span | undefined, names: readonly string[]): string {
  return `\n// instance ${instance?.start ?? 0} ${instance?.end ?? 0}\n;void (() => [${names.join(", ")}]);\nexport {};\n`;
}

const trailerIn = perFile((_, { fileName, text }): { start: number; instance: Span } | false => {
  const found = /\.(?:vue|svelte)\.[jt]sx?$/.test(fileName) && TRAILER.exec(text);
  return !!found && { start: found.index, instance: { start: Number(found[1]), end: Number(found[2]) } };
});

/** Whether `node` is in the script that runs for each instance; nothing where the file does not say. */
export function isInInstanceScript(ts: TypeScript, node: ts.Node): boolean | undefined {
  const trailer = trailerIn(ts, node.getSourceFile());
  if (!trailer) return undefined;
  const { start, end } = trailer.instance;
  return ts.isSourceFile(node) ? end > start : node.end > start && node.end <= end;
}

export function standsForTemplate(ts: TypeScript, node: ts.Node): boolean {
  const trailer = trailerIn(ts, node.getSourceFile());
  return trailer && node.pos > trailer.start;
}

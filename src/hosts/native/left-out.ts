import { dirname, resolve } from "node:path";
import type ts from "typescript";
import { asNativeNode, asNode } from "../../syntax/native";
import type { Programs } from "./programs";

/** The files that the sources lead to and that are not in the program. To the compiler, an import of one is only unresolved. */
export function leftOutOf(
  { native, plain, sources, metadata }: Programs,
  unresolved: ts.StringLiteralLike[],
): string[] {
  const { ts, api } = native;
  const files = [...sources.values()];
  // An import that takes names is either among `unresolved` or was read.
  const takesNames = ({ parent }: ts.Node): boolean => ts.isImportDeclaration(parent) && !!parent.importClause;
  const others = files
    .flatMap(({ fileName }) => plain.getSourceFile(fileName)?.imports ?? [])
    .filter((it) => !takesNames(asNode(it)));
  // Each is a string literal, which the types of `imports` do not say.
  const specifiers = [...unresolved.map(asNativeNode), ...others] as Parameters<
    typeof plain.getResolvedModuleFromModuleSpecifier
  >[0][];
  const imported =
    specifiers.length > 0
      ? api.batch(...specifiers.map((it) => plain.getResolvedModuleFromModuleSpecifier.gen(it)))
      : [];
  const referenced = files.flatMap(({ fileName, referencedFiles }) =>
    referencedFiles.map((it) => resolve(dirname(fileName), it.fileName)),
  );
  return [...imported.flatMap((it) => it?.resolvedFileName ?? []), ...referenced].filter((name) => !metadata.has(name));
}

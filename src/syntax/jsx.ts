import type ts from "typescript";

/** The names that JSX may compile to a call of. A bundler's settings are out of sight, so the usual ones always count. */
export function jsxNamesOf(
  file: ts.SourceFile,
  { jsxFactory, jsxFragmentFactory, reactNamespace }: ts.CompilerOptions,
): string[] {
  const pragmas = [...file.text.matchAll(/@jsx(?:frag)?\s+(\S+)/gi)].map(([, name]) => name);
  return ["React", "h", "Fragment", jsxFactory, jsxFragmentFactory, reactNamespace, ...pragmas].flatMap(
    (name) => name?.split(/[.*]/, 1) ?? [],
  );
}

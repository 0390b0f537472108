import type ts from "typescript";
import { analyzeSyntax } from "../../analyze";
import { lowerFile } from "../../guards/output/tree";
import { describe, printable, type Finding } from "../../reports/finding";
import { failureIn } from "../../rules/internal-error";
import { mayHoldGuards } from "../../syntax/tag-names";
import { configPathOf, holdBack } from "../config/baseline";
import { UserError } from "../failures/user-error";
import type { Settings } from "./settings";

export type Warn = (message: string) => void;

export const warnOnStderr: Warn = (message) => void process.stderr.write(`${message}\n`);

function lineFor(file: ts.SourceMapSource, finding: Finding): string {
  const { line, character } = file.getLineAndCharacterOfPosition(finding.start);
  return `${printable(file.fileName)}:${line + 1}:${character + 1}: ${finding.severity}: ${describe(finding)}`;
}

/** Hands on the warnings among `findings`, and throws for the errors. */
export function raise(file: ts.SourceMapSource, findings: Finding[], warn: Warn): void {
  const errors = findings.filter(({ severity }) => severity === "error");
  for (const finding of findings) if (finding.severity === "warning") warn(lineFor(file, finding));
  if (errors.length > 0) throw new UserError(errors.map((finding) => lineFor(file, finding)).join("\n"));
}

/** Runs `lower`, and turns a failure of ours into an error that names the file. */
export function namingFailure<Output>(file: ts.SourceFile, lower: () => Output): Output {
  try {
    return lower();
  } catch (error) {
    throw new UserError(lineFor(file, failureIn(file, error)));
  }
}

/** Lowers guards for a host that shows no diagnostics of a transformer, and so must be stopped by a throw. */
export function createCheckedTransformer(
  ts: Settings["ts"],
  optionsFor: (fileName: string) => Settings["options"],
): ts.TransformerFactory<ts.SourceFile> {
  return (context) => (root) => {
    const file = ts.getOriginalNode(root, ts.isSourceFile);
    if (!mayHoldGuards(file.text)) return root;
    const options = optionsFor(file.fileName);
    const compilerOptions = context.getCompilerOptions();
    const { findings } = analyzeSyntax(ts, file, compilerOptions, options);
    raise(file, holdBack(file, configPathOf(compilerOptions), findings), warnOnStderr);
    return namingFailure(file, () => lowerFile(ts, context, root, options));
  };
}

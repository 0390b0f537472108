// The compiler recurses on the source, and its stack overflow does not say where.
import type ts from "typescript";
import { firstUnbound, wrapBuilderDiagnostics } from "../../syntax/internals";
import type { TypeScript } from "../../syntax/typescript";
import { UserError } from "./user-error";

/** Runs some work of the compiler. `where` is asked for the file at fault once the stack has overflowed. */
export function namingOverflow<Result>(where: () => string | undefined, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const fileName = error instanceof RangeError && error.message.includes("call stack") ? where() : undefined;
    if (fileName === undefined) throw error;
    throw new UserError(
      `TypeScript ran out of stack on ${fileName}. An expression, a type or a chain of imports there is too deep for it: split that up, or leave the file out of the project.`,
    );
  }
}

/** For a program whose host reads through `ts.sys`. The parser was on the source that was read last. */
export function createNamingOverflow({ sys }: TypeScript, create: () => ts.Program): ts.Program {
  const { readFile } = sys;
  let latest: string | undefined;
  sys.readFile = (name, ...rest) => {
    if (!name.endsWith("/package.json")) latest = name;
    return readFile(name, ...rest);
  };
  try {
    return namingOverflow(() => latest, create);
  } finally {
    sys.readFile = readFile;
  }
}

/** Runs `work`, which may create the checker, and so bind the files of `program`. */
export function bindNamingOverflow<Result>(ts: TypeScript, program: ts.Program, work: () => Result): Result {
  return namingOverflow(() => firstUnbound(ts, program)?.fileName, work);
}

/** Makes the binding, the type check and the emit of `program` name the file on which they overflow. */
export function nameOverflowsIn(ts: TypeScript, program: ts.Program): void {
  const getTypeChecker = program.getTypeChecker.bind(program);
  program.getTypeChecker = () => bindNamingOverflow(ts, program, getTypeChecker);
  const getGlobalDiagnostics = program.getGlobalDiagnostics.bind(program);
  program.getGlobalDiagnostics = (token) => bindNamingOverflow(ts, program, () => getGlobalDiagnostics(token));

  const inFile = <Result>({ fileName }: ts.SourceFile, work: () => Result): Result =>
    namingOverflow(() => fileName, work);
  const diagnose = program.getSemanticDiagnostics.bind(program);
  program.getSemanticDiagnostics = (file, ...rest) =>
    file
      ? inFile(file, () => diagnose(file, ...rest))
      : ts.sortAndDeduplicateDiagnostics(
          program.getSourceFiles().flatMap((each) => inFile(each, () => diagnose(each, ...rest))),
        );
  wrapBuilderDiagnostics(program, (inner) => (file, token) => inFile(file, () => inner(file, token)));

  const emit = program.emit.bind(program);
  program.emit = (target, writeFile, token, emitOnly, transformers = {}, ...rest) => {
    let current = target;
    const follow: ts.TransformerFactory<ts.SourceFile> = () => (file) => (current = file);
    const before = [follow, ...(transformers.before ?? [])];
    return namingOverflow(
      () => current?.fileName,
      () => emit(target, writeFile, token, emitOnly, { ...transformers, before }, ...rest),
    );
  };
}

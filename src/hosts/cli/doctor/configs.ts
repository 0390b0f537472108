// Reads a config file of any format as a value. Nothing is ever run.
import { dirname, extname, resolve } from "node:path";
import { parse, printParseErrorCode, type ParseError } from "jsonc-parser";
import type ts from "typescript";
import { syntaxErrorsOf } from "../../../syntax/internals";
import type { TypeScript } from "../../../syntax/typescript";
import { messageOf, UserError } from "../../failures/user-error";
import { shortPath } from "../locate";
import { defaultOf, nodesIn, valueOf, type Reader } from "./evaluate";
import { toml, yaml } from "./libraries";
import { at, fromData, NOTHING, UNKNOWN, type Value } from "./value";

const SCRIPT = /\.[cm]?[jt]s$/;

/** `name` with each extension that a config in JavaScript or TypeScript may have. */
export function scriptNames(name: string): string[] {
  return ["js", "mjs", "ts", "cjs", "mts", "cts"].map((extension) => `${name}.${extension}`);
}

function parseJson(text: string): unknown {
  const errors: ParseError[] = [];
  const data: unknown = parse(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (first)
    throw new Error(`${printParseErrorCode(first.error)} on line ${text.slice(0, first.offset).split("\n").length}`);
  return data;
}

function read<Result>(ts: TypeScript, path: string, parseText: (text: string) => Result): Result {
  try {
    const text = ts.sys.readFile(path);
    if (text === undefined) throw new Error("there is no such file");
    return parseText(text);
  } catch (error) {
    throw new UserError(`Cannot read ${shortPath(path)}: ${messageOf(error).replace(/[.:]?(?:\n[^]*)?$/, "")}.`);
  }
}

export function readData(ts: TypeScript, path: string): unknown {
  return read(ts, path, (text): unknown => {
    if (extname(path) === ".toml") return toml().parse(text);
    return /\.ya?ml$/.test(path) ? yaml().parse(text, { logLevel: "error" }) : parseJson(text);
  });
}

function parseScript(ts: TypeScript, path: string): ts.SourceFile {
  return read(ts, path, (text) => {
    const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
    const [error] = syntaxErrorsOf(file);
    if (error) throw new Error(ts.flattenDiagnosticMessageText(error.messageText, " "));
    return file;
  });
}

function exportsOf(reader: Reader, file: ts.SourceFile): Value {
  const { ts } = reader;
  const properties = new Map<string, Value>();
  let whole: Value | undefined;
  for (const statement of file.statements) {
    const modifiers =
      (ts.canHaveModifiers(statement) ? ts.getModifiers(statement) : [])?.map((it) => it.getText()) ?? [];
    if (ts.isExportAssignment(statement)) properties.set("default", valueOf(reader, statement.expression));
    else if (ts.isExportDeclaration(statement)) {
      const { moduleSpecifier: from, exportClause: names } = statement;
      const module = from && ts.isStringLiteral(from) ? reader.importModule(from.text, file.fileName) : undefined;
      if (!names) whole = module;
      for (const { name, propertyName = name } of names && ts.isNamedExports(names) ? names.elements : []) {
        const passedOn =
          module && (propertyName.text === "default" ? defaultOf(module) : at(module, propertyName.text));
        properties.set(name.text, passedOn ?? valueOf(reader, propertyName));
      }
    } else if (ts.isFunctionDeclaration(statement) && modifiers.includes("export"))
      properties.set(
        modifiers.includes("default") ? "default" : (statement.name?.text ?? ""),
        valueOf(reader, statement),
      );
    else if (ts.isVariableStatement(statement) && modifiers.includes("export"))
      for (const it of statement.declarationList.declarations) properties.set(it.name.getText(), valueOf(reader, it));
    else if (ts.isExpressionStatement(statement) && ts.isBinaryExpression(statement.expression)) {
      const { left, right } = statement.expression;
      const [, key] = /^(?:module\.)?exports\.(\w+)$/.exec(left.getText()) ?? [];
      if (key !== undefined) properties.set(key, valueOf(reader, right));
      else if (left.getText() === "module.exports") whole = valueOf(reader, right);
    }
  }
  if (properties.size === 0) return whole ?? UNKNOWN;
  return { kind: "object", properties, rest: whole ?? NOTHING };
}

/** A module of the project's own is read too, be it in another workspace. An installed package is only named. */
function createReader(ts: TypeScript): Reader {
  const modules = new Map<string, Value>();
  const options = {
    ...{ module: ts.ModuleKind.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler },
    ...{ allowJs: true, resolveJsonModule: true },
  };
  const reader: Reader = {
    ts,
    values: new Map(),
    importModule(specifier, from) {
      const isRelative = specifier.startsWith(".");
      const isOurs = specifier.startsWith("loose-ends/");
      const path = isOurs
        ? undefined
        : ts.resolveModuleName(specifier, from, options, ts.sys).resolvedModule?.resolvedFileName;
      if (path === undefined || /\.d\.[cm]?ts$/.test(path) || (!isRelative && path.includes("/node_modules/")))
        return isRelative ? UNKNOWN : { kind: "import", module: specifier, path: [] };
      const known = modules.get(path);
      if (known) return known;
      modules.set(path, UNKNOWN);
      const value = SCRIPT.test(path) ? exportsOf(reader, parseScript(ts, path)) : fromData(readData(ts, path));
      modules.set(path, value);
      return value;
    },
  };
  return reader;
}

export function readConfig(ts: TypeScript, path: string): Value {
  return SCRIPT.test(path)
    ? defaultOf(exportsOf(createReader(ts), parseScript(ts, path)))
    : fromData(readData(ts, path));
}

/** The file that a config at `from` names, by a path or through a package. */
export function resolveConfig(ts: TypeScript, name: string, from: string): string | undefined {
  const options = { moduleResolution: ts.ModuleResolutionKind.Bundler, allowJs: true, resolveJsonModule: true };
  const path = resolve(dirname(from), name);
  return ts.sys.fileExists(path)
    ? path
    : ts.resolveModuleName(name, from, options, ts.sys).resolvedModule?.resolvedFileName;
}

/** The first argument of each call that a build script makes of one of `functions`, which are `module`'s or a global's. */
export function optionsPassedIn(ts: TypeScript, path: string, module: string, functions: string[]): Value[] {
  const reader = createReader(ts);
  return nodesIn(ts, parseScript(ts, path), true)
    .filter(ts.isCallExpression)
    .flatMap(({ expression, arguments: [first] }) => {
      const callee = valueOf(reader, expression);
      const isCalled =
        callee.kind === "import"
          ? callee.module === module && !callee.args && functions.includes(callee.path.join("."))
          : functions.some((name) => expression.getText().toLowerCase() === `${module}.${name}`.toLowerCase());
      return isCalled && first ? [valueOf(reader, first)] : [];
    });
}

import type ts from "typescript";
import { isDeclarationStatement, isTypeOnly, kindOfVariable } from "../syntax/declarations";
import { hasModifier, isAsync } from "../syntax/expressions";
import { usesCommonJs } from "../syntax/internals";
import { jumpsOutOf } from "../syntax/jumps";
import { scopesOf, valueReferencesIn, type Binding } from "../syntax/scopes";
import { isJavaScript, locationOf, spanOf, type TypeScript } from "../syntax/typescript";
import { contains, findOwn, ownerOf, someBelow } from "../syntax/walk";
import { isGuardBlock, misplaced, type Guard, type Output, type Refusal } from "./guard";

function exportsValue(ts: TypeScript, statement: ts.Statement): boolean {
  const isLocalValue = (name: ts.Node): boolean => {
    const declaration = ts.isIdentifier(name) ? scopesOf(ts, name.getSourceFile()).bindingOf(name)?.name : undefined;
    return !!declaration && !ts.findAncestor(declaration, ts.isImportDeclaration);
  };
  if (ts.isExportAssignment(statement))
    return !ts.isIdentifier(statement.expression) || isLocalValue(statement.expression);
  if (!ts.isExportDeclaration(statement))
    return hasModifier(ts, statement, ts.SyntaxKind.ExportKeyword) && !isTypeOnly(ts, statement);
  const { exportClause, moduleSpecifier, isTypeOnly: onlyTypes } = statement;
  if (onlyTypes || moduleSpecifier || !exportClause || !ts.isNamedExports(exportClause)) return false;
  return exportClause.elements.some(
    (element) => !element.isTypeOnly && isLocalValue(element.propertyName ?? element.name),
  );
}

function isScript(ts: TypeScript, file: ts.SourceFile): boolean {
  return (
    !ts.isExternalModule(file) && !(isJavaScript(file) && usesCommonJs(file)) && !/\.[cm][jt]s$/.test(file.fileName)
  );
}

function refusePlace(ts: TypeScript, { statement, body }: Guard): Refusal | undefined {
  const refuse = (message: string, remedy: string): Refusal => misplaced(statement, statement, message, remedy);
  const block = statement.parent;
  if (ts.isEmptyStatement(body))
    return refuse(
      "This guard is empty: the `;` after its label ends it.",
      "Put braces around the code that it should run.",
    );
  if (ts.isCaseOrDefaultClause(block))
    return refuse(
      "A guard cannot stand directly in a 'case', which is no block of its own.",
      "Put braces around the statements of the case.",
    );
  if (!isGuardBlock(ts, block))
    return refuse(
      "A guard cannot be the whole body of another statement or a function: it would run at once.",
      "Put it in the block that it should guard, and move any condition inside it.",
    );
  if (ts.isBlock(block)) return undefined;
  if (ts.isSourceFile(block) && isScript(ts, block))
    return refuse(
      "A guard cannot stand at the top of a script: the globals after it would stop being global.",
      "Add `export {}` to make the file a module, or put the guard and its work in braces.",
    );
  const exported = block.statements.find((later) => later.pos >= statement.end && exportsValue(ts, later));
  if (!exported) return undefined;
  return {
    ...refuse(
      "A value is exported after this guard, and an export cannot move into a 'try'.",
      "Move the export above the guard, or put the guard and its work in braces.",
    ),
    related: [{ ...locationOf(exported), message: "The export is here." }],
  };
}

function refuseArrow(ts: TypeScript, { statement, arrow }: Guard, output: Output): Refusal | undefined {
  if (!arrow) return undefined;
  const owner = ownerOf(ts, statement);
  if (isAsync(ts, arrow) && !(ts.isSourceFile(owner) ? output.topLevelAwait : isAsync(ts, owner))) {
    const remedy = ts.isFunctionLike(owner)
      ? "Make the enclosing function async."
      : "Move it and its work into an async function.";
    return misplaced(statement, statement, "An async guard is awaited, and 'await' is not allowed here.", remedy);
  }
  if (
    !output.blockScopes &&
    someBelow(
      ts,
      arrow,
      (node) => ts.isParameter(node) || ts.isVariableDeclaration(node) || isDeclarationStatement(ts, node),
    )
  )
    return misplaced(
      statement,
      statement,
      "A guard that declares names cannot be inlined for an ES5 target.",
      "Set 'target' to ES2015 or later.",
    );
  return undefined;
}

function isUnusableBeforeDeclaration(ts: TypeScript, { name }: Binding): boolean {
  if (ts.findAncestor(name, (node) => hasModifier(ts, node, ts.SyntaxKind.DeclareKeyword))) return false;
  return ts.isClassDeclaration(name.parent) || (kindOfVariable(ts, name) ?? "var") !== "var";
}

function refuseLaterNames(ts: TypeScript, { statement, body, arrow }: Guard): Refusal[] {
  const scopes = scopesOf(ts, statement.getSourceFile());
  const owner = ownerOf(ts, statement);
  const reported = new Set<Binding>();
  return valueReferencesIn(ts, body).flatMap((name) => {
    const binding = scopes.bindingOf(name);
    if (!binding || binding.name.pos < statement.end || reported.has(binding)) return [];
    // A name of an outer block is fine wherever it may be read at a later time.
    const isReadInTime = ownerOf(ts, binding.name) !== owner || ownerOf(ts, name) !== (arrow ?? owner);
    if ((binding.scope !== statement.parent && isReadInTime) || !isUnusableBeforeDeclaration(ts, binding)) return [];
    reported.add(binding);
    const message = `'${name.text}' is declared after this guard, so it may not exist when the guard runs.`;
    const related = [{ ...locationOf(binding.name), message: `'${name.text}' is declared here.` }];
    return [
      {
        ...misplaced(name, statement, message, `Declare '${name.text}' above the guard, or move the guard below it.`),
        related,
      },
    ];
  });
}

/** Why `guard` cannot stand where it does. */
export function refuseMisplaced(ts: TypeScript, guard: Guard, output: Output): Refusal[] {
  const refusal = refusePlace(ts, guard) ?? refuseArrow(ts, guard, output);
  return refusal ? [refusal] : refuseLaterNames(ts, guard);
}

/** The jumps that would leave `guard`, and so cancel the return or throw that made it run. */
export function refuseJumps(ts: TypeScript, guard: Guard, isNestedGuard: (node: ts.Node) => boolean): Refusal[] {
  const { statement, body, arrow, label, name } = guard;
  const isOwn = (node: ts.Node): boolean =>
    !ts.findAncestor(node, (outer) =>
      outer === statement || !contains(statement, outer) ? "quit" : isNestedGuard(outer),
    );
  const refuse = (at: ts.Node, message: string, remedy: string): Refusal => ({
    rule: "guard-jump",
    ...spanOf(at),
    statement,
    message,
    remedy,
  });
  const leave = label
    ? `Write \`break ${label.label.text}\``
    : `Write the guard as \`${name}: { … }\` and \`break ${name}\``;
  const jumps = ((arrow ?? guard.scoped) ? [] : jumpsOutOf(ts, statement)).filter(isOwn).map((jump) => {
    if (ts.isYieldExpression(jump))
      return refuse(
        jump,
        "A guard cannot 'yield': a generator that is being closed would never finish it.",
        "Yield before the block ends instead.",
      );
    const keyword = ts.isReturnStatement(jump) ? "return" : ts.isBreakStatement(jump) ? "break" : "continue";
    return refuse(
      jump,
      `This '${keyword}' leaves the guard, which would swallow an error on its way out.`,
      `${leave} to leave it early.`,
    );
  });
  const isSuperCall = (node: ts.Node): node is ts.CallExpression =>
    ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword;
  const superCalls = findOwn(ts, body, isSuperCall)
    .filter(isOwn)
    .map((call) =>
      refuse(
        call,
        "A guard cannot call 'super()': fields would be set up after the constructor's work.",
        "Call it outside the guard.",
      ),
    );
  return [...jumps, ...superCalls];
}

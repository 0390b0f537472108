// Declarations after a guard that code outside its `try` names.
import type ts from "typescript";
import { blockScopedNames, boundNames, isUsing, variableKindOf } from "../../syntax/declarations";
import { hasModifier } from "../../syntax/expressions";
import type { TypeScript } from "../../syntax/typescript";
import { someBelow } from "../../syntax/walk";
import type { Hoisting } from "../hoisting";
import { code, isAnonymous, join, mention, moved, source, type Code } from "./code";
import { lowerEarlyUses } from "./dead-zone";
import { rewrite, typed, type Lowering } from "./lowering";
import { carriedType, declareCarrier, declareInstanceType, firstValueOf } from "./type-carriers";

/** The assignments that do what the initialisers of `list` do. With `clears`, a name that has none becomes undefined. */
export function assignmentsOf(ts: TypeScript, list: ts.VariableDeclarationList, clears = false): Code[] {
  return list.declarations.flatMap(({ name, initializer }): Code[] => {
    if (!initializer && !clears) return [];
    const assignment = code`${{ is: "target", node: name }} = ${initializer ? source(initializer) : "void 0"}`;
    return [ts.isObjectBindingPattern(name) ? code`(${assignment})` : assignment];
  });
}

/** The type for a second declaration of `name`: the one that is written, if it can be read from further up. */
export function annotationFor(lowering: Lowering, name: ts.Identifier): Code {
  const type = lowering.ts.isVariableDeclaration(name.parent) ? name.parent.type : undefined;
  return typed(lowering, code`: ${type ? moved(type) : "any"}`);
}

/** Runs `publish` once the class exists. Where static fields compile to assignments, the code that they call sees it already. */
function publishEarly(lowering: Lowering, { members }: ts.ClassDeclaration, publish: Code): void {
  const { ts } = lowering;
  const isStatic = (member: ts.ClassElement): boolean =>
    ts.isClassStaticBlockDeclaration(member) ||
    (ts.isPropertyDeclaration(member) && hasModifier(ts, member, ts.SyntaxKind.StaticKeyword));
  const first = members.find((member) => isStatic(member) && someBelow(ts, member, ts.isCallLikeExpression));
  if (first) rewrite(lowering, first, (_, plain) => code`static { ${publish} } ${plain}`);
}

/**
 * A declaration that never changes stays as it is, and earlier code reads a copy under another name.
 *
 *     const a = f();             const a = f(); a2 = a;
 *     const a = f(), b = g();    const a = f(), b = (a2 = a, g()); a2 = a;
 */
function lowerMirrored(lowering: Lowering, statement: ts.Statement, mirrors: Map<ts.Identifier, string>): void {
  const { ts } = lowering;
  const copied = blockScopedNames(ts, statement).filter((name) => mirrors.has(name));
  const copy = (name: ts.Identifier): Code => code`${mirrors.get(name) ?? ""} = ${mention(name)}`;
  const publish = join(copied.map((name) => code`${copy(name)};`));
  for (const { pos, initializer } of ts.isVariableStatement(statement) ? statement.declarationList.declarations : []) {
    const ready = copied.filter(({ end }) => end <= pos).map(copy);
    if (ready.length > 0 && initializer && !isAnonymous(ts, initializer) && !ts.isLiteralExpression(initializer))
      rewrite(lowering, initializer, (_, plain) => code`(${join([...ready, plain], ", ")})`);
  }
  const carriers = copied.map((name) => declareCarrier(lowering, name));
  if (ts.isClassDeclaration(statement)) publishEarly(lowering, statement, publish);
  rewrite(lowering, statement, (_, plain) => join([...carriers, plain, publish]));
}

/**
 * A class stays a declaration, because decorators and other passes treat an expression differently.
 *
 *     class C {}    const publish = (value) => C = value; { class C {} publish(C); }
 */
function lowerSplitClass(lowering: Lowering, statement: ts.ClassDeclaration, name: ts.Identifier): void {
  const [setter, value] = [lowering.uniqueName("publish"), lowering.name("value")];
  const publish = `${setter}(${name.text});`;
  const declare = code`const ${setter} = (${value}${typed(lowering, ": unknown")}) => ${mention(name)} = ${value};`;
  publishEarly(lowering, statement, publish);
  rewrite(lowering, statement, (_, plain) => code`${declare} { ${plain} ${publish} }`);
}

/**
 * An enum or namespace fills the object that its name holds, so it is handed the outer one through a merge.
 *
 *     enum E { A = f() }    const shared = E || (E = {}); { enum E {} E = shared; enum E { A = f() } }
 */
function lowerSplitMerge(lowering: Lowering, statement: ts.Statement, name: ts.Identifier): void {
  const { ts, hasTypes } = lowering;
  const [shared, outer, inner] = [lowering.uniqueName("shared"), mention(name), name.text];
  const target = hasTypes ? `(${inner} as any)` : inner;
  // A constant enum runs no code and may leave none, so it is copied out afterwards.
  rewrite(lowering, statement, (_, plain) =>
    hasModifier(ts, statement, ts.SyntaxKind.ConstKeyword)
      ? code`let ${shared}${typed(lowering, ": any")}; { ${plain} ${shared} = ${inner}; } ${outer} = ${shared};`
      : code`const ${shared} = ${outer} || (${outer} = {}); { enum ${inner} {} ${target} = ${shared}; ${plain} }`,
  );
}

/**
 * What a declaration does, by way of the variables that carry its types. Nothing if it has none.
 *
 *     let a: T;             var aType!: T; a = void 0 as any;
 *     let { a } = f();      var { a: aType } = f(); a = aType;
 *     let a = () => {};     var aType = { a: () => {} }.a; a = aType;
 */
function assignByCarriers(lowering: Lowering, { name, type, initializer }: ts.VariableDeclaration): Code | undefined {
  const { ts } = lowering;
  const carried = boundNames(ts, name).flatMap((it) => {
    const carrier = firstValueOf(lowering, it);
    return carrier ? [{ variable: it, carrier }] : [];
  });
  const [first] = carried;
  if (!first) return undefined;
  const annotation = type ? code`: ${source(type)}` : "";
  if (ts.isIdentifier(name) && (type || !initializer))
    return code`var ${first.carrier}!${annotation}; ${mention(name)} = ${initializer ? source(initializer) : "void 0 as any"};`;
  if (!initializer) return undefined;
  for (const { variable, carrier } of carried) {
    const { parent } = variable;
    const isShorthand =
      ts.isBindingElement(parent) &&
      ts.isObjectBindingPattern(parent.parent) &&
      !parent.propertyName &&
      !parent.dotDotDotToken;
    rewrite(lowering, variable, (_, plain) => (isShorthand ? code`${plain}: ${carrier}` : carrier));
  }
  const value =
    ts.isIdentifier(name) && isAnonymous(ts, initializer)
      ? code`{ ${name.text}: ${source(initializer)} }.${name.text}`
      : source(initializer);
  const copies = carried.map(({ variable, carrier }) => code`${mention(variable)} = ${carrier};`);
  return join([code`var ${source(name)}${annotation} = ${value};`, ...copies]);
}

/**
 *     let a = f();      a = f();
 *     using r = f();    using held = r = f();
 */
function lowerSplit(lowering: Lowering, statement: ts.Statement): void {
  const { ts } = lowering;
  if (!ts.isVariableStatement(statement)) {
    for (const name of blockScopedNames(ts, statement))
      if (ts.isClassDeclaration(statement)) lowerSplitClass(lowering, statement, name);
      else lowerSplitMerge(lowering, statement, name);
    return;
  }
  const carrying = statement.declarationList.declarations.map((it) => assignByCarriers(lowering, it));
  rewrite(lowering, statement, ({ declarationList }) => {
    const assignments = assignmentsOf(ts, declarationList, true);
    if (!isUsing(ts, statement))
      // In a tree, only a single statement takes over the comments of the one that it replaces.
      return carrying.some((it) => it !== undefined)
        ? join(assignments.map((it, index) => carrying[index] ?? code`${it};`))
        : code`${join(assignments, ", ")};`;
    const held = assignments.map((value) => code`${lowering.uniqueName("held")} = ${value}`);
    return code`${variableKindOf(ts, statement.declarationList)} ${join(held, ", ")};`;
  });
}

/** Rewrites the declarations and their early uses, and gives the `let` that goes before the first `try`. */
export function lowerHoisting(lowering: Lowering, { split, mirrored, ahead }: Hoisting): Code {
  const mirrors = new Map<ts.Identifier, string>();
  const aliases: Code[] = [];
  const declared = ahead.map(({ name, isMirror, early, inTypes, exports = [] }) => {
    const mirror = isMirror ? lowering.uniqueName(name.text) : undefined;
    if (mirror) mirrors.set(name, mirror);
    const unset = lowerEarlyUses(lowering, name, mirror, early);
    for (const use of mirror ? inTypes : []) rewrite(lowering, use, () => mirror ?? "");
    for (const { propertyName, name: exported } of exports)
      rewrite(
        lowering,
        propertyName ?? exported,
        (_, plain) => code`${mirror ?? ""}${propertyName ? "" : code` as ${plain}`}`,
      );
    if (mirror && inTypes.length + exports.length > 0) aliases.push(declareInstanceType(lowering, name, mirror));
    const isCarried = mirror ?? firstValueOf(lowering, name);
    const type = isCarried ? typed(lowering, `: ${carriedType(lowering, name)}`) : annotationFor(lowering, name);
    return code`${mirror ?? mention(name)}${unset ? "" : typed(lowering, "!")}${type}${unset ? code` = ${unset}` : ""}`;
  });
  for (const statement of mirrored) lowerMirrored(lowering, statement, mirrors);
  for (const statement of split)
    if (!lowering.guards.byStatement.get(statement)?.handle) lowerSplit(lowering, statement);
  return declared.length > 0 ? join([code`let ${join(declared, ", ")};`, ...aliases]) : "";
}

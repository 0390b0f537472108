// The compiler finds a `super()` inside a `try`, and sets parameter properties after it. Not every other tool does.
import type ts from "typescript";
import { unwrap } from "../../syntax/expressions";
import type { TypeScript } from "../../syntax/typescript";
import type { Guard, GuardBlock } from "../guard";
import { code, join, moved } from "./code";
import { rewrite, type Lowering } from "./lowering";

interface Constructing {
  constructor: ts.ConstructorDeclaration;
  properties: ts.ParameterDeclaration[];
  superCall: ts.Statement;
}

/** The constructor with parameter properties whose `super()` follows `guard`, the first of its body. */
export function constructingAfter(ts: TypeScript, block: GuardBlock, guard: Guard): Constructing | undefined {
  if (!ts.isBlock(block) || !ts.isConstructorDeclaration(block.parent)) return undefined;
  const constructor = block.parent;
  const properties = constructor.parameters.filter((it) => ts.isParameterPropertyDeclaration(it, constructor));
  const superCall = block.statements.find((statement) => {
    const call = ts.isExpressionStatement(statement) ? unwrap(ts, statement.expression) : statement;
    return ts.isCallExpression(call) && call.expression.kind === ts.SyntaxKind.SuperKeyword;
  });
  return superCall && superCall.pos >= guard.statement.end && properties.length > 0
    ? { constructor, properties, superCall }
    : undefined;
}

/**
 *     constructor(readonly a: T) { guard; super(); }    readonly a: T; constructor(a: T) { guard; super(); this.a = a; }
 */
export function lowerParameterProperties(lowering: Lowering, block: GuardBlock, guard: Guard): void {
  const { ts } = lowering;
  const found = constructingAfter(ts, block, guard);
  const [first] = found?.constructor.parent.members ?? [];
  if (!found || !first) return;
  const fields = found.properties.map(({ modifiers, name, questionToken, type }) => {
    const keywords = modifiers?.filter(ts.isModifier) ?? [];
    for (const keyword of keywords) rewrite(lowering, keyword, () => "");
    const words = [...keywords, name].map((it) => it.getText()).join(" ");
    return code`${words}${questionToken ? "?" : ""}${type ? code`: ${moved(type)}` : ""};`;
  });
  rewrite(lowering, first, (_, plain) => join([...fields, plain]));
  const assignments = found.properties.map(({ name }) => `this.${name.getText()} = ${name.getText()};`);
  rewrite(lowering, found.superCall, (_, plain) => join([plain, ...assignments]));
}

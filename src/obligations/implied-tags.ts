// What the bodies of a file show, as tags, for those who will have only its declarations.
import type ts from "typescript";
import { oncePerMarkIndex, type ProgramContext } from "../context";
import { mayHaveMarkedTypes } from "../prefilter/starts";
import { FROM_BODY, RETURNS_THIS, type ImpliedTag } from "../specs/implied";
import { filesByHint } from "../specs/origins";
import { owedValueOf, verdictOn, type Marked } from "../specs/owed-values";
import { isNamedByTag } from "../specs/parameters";
import type { Protocol } from "../specs/protocols";
import { finishersBeside, taggedDeclaration } from "../specs/tag-targets";
import { bodyAt, type Body } from "../summaries/bodies";
import { noteRead } from "../summaries/engine";
import { joinHandlings, mayEnd, type Handling } from "../summaries/handling";
import { hasModifier, isGenerator, isInlineFunction, isReference, nameOf, unwrap } from "../syntax/expressions";
import { isProperty, parameterAt } from "../syntax/holders";
import { firstDefined } from "../syntax/memo";
import { readsArguments } from "../syntax/scopes";
import { findTag, namesAndReason, tagsOf } from "../syntax/tags";
import type { TypeScript } from "../syntax/typescript";
import { walk } from "../syntax/walk";
import { declarationOf, resultOf } from "../types/calls";
import { perProgram } from "../types/checking";
import { implementsOverloads, methodNamesOf, signaturesOf } from "../types/declared";
import { hasMember } from "../types/members";
import { constraintOf, innerTypesOf, settledChoicesOf, typeAt } from "../types/shapes";
import { findInherited } from "../types/symbols";
import { valuesGivenBy } from "./starts/calls";
import { originOfResult } from "./starts/origins";
import { handlingOf } from "./tracking/follow";

type Words = Omit<ImpliedTag, "target">;

/** One signature as callers see it. Its `body` is nothing where a wrapper hides that. */
interface Callable {
  target: ts.Node;
  declared: ts.SignatureDeclaration;
  result: ts.Type;
  body: Body | undefined;
}

/** Whether `node` may be a function that the declarations show. One that a function returns in an object is. */
function mayBeDeclared(ts: TypeScript, node: ts.Node): boolean {
  if (ts.isFunctionDeclaration(node)) return !ts.findAncestor(node, ts.isBlock);
  if (ts.isShorthandPropertyAssignment(node) || ts.isExportAssignment(node)) return true;
  const isMethod = ts.isMethodDeclaration(node) || ts.isConstructorDeclaration(node);
  const isHolder = ts.isVariableDeclaration(node)
    ? !ts.findAncestor(node, ts.isBlock)
    : isProperty(ts, node) && !ts.isParameter(node);
  const value = isHolder && ts.hasOnlyExpressionInitializer(node) && node.initializer && unwrap(ts, node.initializer);
  const mayBeFunction =
    !!value && (isInlineFunction(ts, value) || isReference(ts, value) || ts.isCallExpression(value));
  return (isMethod || mayBeFunction) && !hasModifier(ts, node, ts.SyntaxKind.PrivateKeyword);
}

function callablesAt(context: ProgramContext, target: ts.Node): Callable[] {
  return (implementsOverloads(context, target) ? [] : signaturesOf(context, target)).flatMap((signature) => {
    const declared = declarationOf(signature);
    if (!declared || context.ts.isJSDocSignature(declared)) return [];
    const found = [bodyAt(context, declared), bodyAt(context, target)];
    const body = found.find((it) => typeof it === "object");
    return found.some(Boolean) ? { target, declared, result: resultOf(signature), body } : [];
  });
}

const taggedIn = oncePerMarkIndex((context: ProgramContext) => {
  const { ts, program } = context;
  return (filesByHint(context).get("mustConsume") ?? [])
    .flatMap((file) => tagsOf(ts, program.getSourceFile(file.fileName) ?? file).all)
    .flatMap(({ name, target }) => (name === "mustConsume" && target ? taggedDeclaration(ts, target) : []));
});

/** What a value that is taken as `type` may owe: by that type's mark, or by any tag whose finishers fit it. */
const marksFor = perProgram((context: ProgramContext, type: ts.Type): Marked[] => {
  const choices = settledChoicesOf(context, constraintOf(context, type));
  const byTags = taggedIn(context).flatMap((declaration) => {
    const verdict = verdictOn(context, declaration);
    if (typeof verdict !== "object") return [];
    const isGiven = signaturesOf(context, declaration).some((it) =>
      settledChoicesOf(context, resultOf(it)).some((given) => choices.includes(given)),
    );
    const fits = isGiven || verdict.protocol.methods.some((name) => choices.some((it) => hasMember(it, name)));
    return fits ? verdict : [];
  });
  return [...choices.flatMap((it) => owedValueOf(context, it) ?? []), ...byTags];
});

function protocolsFor(context: ProgramContext, type: ts.Type): Protocol[] {
  const marks = marksFor(context, type) ?? [];
  // The file need not import the one with the mark, so the compiler would not see that it depends on that.
  for (const { mark } of marks)
    if (context.program.getSourceFile(mark.place.fileName)?.isDeclarationFile === false) noteRead(mark.place.fileName);
  return [...new Set(marks.map(({ protocol }) => protocol))];
}

function consumedBy(context: ProgramContext, { declared, body }: Callable): string[] {
  const { ts } = context;
  const parameters = declared.parameters.filter((it) => nameOf(ts, it) !== "this");
  return parameters.flatMap((parameter, index) => {
    if (!ts.isIdentifier(parameter.name) || isNamedByTag(context, parameter, "consumes")) return [];
    const type = typeAt(context, parameter);
    const types = parameter.dotDotDotToken ? innerTypesOf(context, type).map(({ inner }) => inner) : [type];
    const taker = body && parameterAt(ts, body.owner, index);
    const mayTake = (protocol: Protocol): boolean =>
      !body ||
      readsArguments(ts, body.owner) ||
      (!!taker && mayEnd(handlingOf(body.context, taker, { protocol, path: [] })));
    return types.flatMap((it) => protocolsFor(context, it)).some(mayTake) ? parameter.name.text : [];
  });
}

/** What a method does with its own object, unless it is a finisher by its name. */
function handlingOfSelf(context: ProgramContext, { target, body }: Callable): Handling | undefined {
  const { ts } = context;
  if (!body || !ts.isClassLike(target.parent) || ts.isConstructorDeclaration(target)) return undefined;
  if (hasModifier(ts, target, ts.SyntaxKind.StaticKeyword)) return undefined;
  return joinHandlings(
    protocolsFor(context, typeAt(context, target.parent)).map((protocol) => {
      const handling = handlingOf(body.context, body.owner, { protocol, path: [] });
      return protocol.methods.includes(nameOf(ts, target) ?? "") ? { ...handling, releases: "never" } : handling;
    }),
  );
}

function tagOfResult(context: ProgramContext, callable: Callable): Words | undefined {
  const { ts } = context;
  const { target, declared, result, body } = callable;
  const on = (it: ts.Node): ReturnType<typeof verdictOn> => verdictOn(context, it);
  if (ts.isConstructorDeclaration(target) || (on(target) ?? findInherited(context, declared, on))) return undefined;
  if (protocolsFor(context, result).length === 0) return undefined;
  if (handlingOfSelf(context, callable)?.returnsAt?.length === 0) return { name: "mayDiscard", text: RETURNS_THIS };
  const origin = body && originOfResult(body.context, body.owner, valuesGivenBy);
  if (owedValueOf(context, result))
    return !origin || origin.is === "shared" ? { name: "mayDiscard", text: FROM_BODY } : undefined;
  if (!body || isGenerator(body.owner)) return undefined;
  // An option or a preset can say more than a tag, and what is left out would make false reports.
  const protocol = origin?.owed.find((it) => it.mark.by === "@mustConsume" && it.path.length === 0)?.protocol;
  const names = protocol && [...new Set([...protocol.methods, ...protocol.functions])];
  const known = names && [...(methodNamesOf(context, target) ?? []), ...finishersBeside(ts, target)];
  return names?.every((name) => known?.includes(name))
    ? { name: "mustConsume", text: [...names, FROM_BODY].join(" ") }
    : undefined;
}

export function impliedTagsIn(context: ProgramContext, file: ts.SourceFile): ImpliedTag[] {
  const { ts } = context;
  if (!mayHaveMarkedTypes(context)) return [];
  const tags: ImpliedTag[] = [];
  const add = ({ kind, pos, end }: ts.Node, words: Words): unknown =>
    tags.push({ target: { kind, pos, end }, ...words });
  const finishers = new Map<ts.Node, Set<string>>();

  /** Whether the method could be added to the finishers that its class names. */
  function addFinisher({ parent }: ts.Node, name: string | undefined): boolean {
    const tag = findTag(ts, parent, "mustConsume");
    const names = finishers.get(parent) ?? new Set(tag && namesAndReason(tag).names);
    if (names.size === 0 || !name || !/^[\w$]+$/.test(name)) return false;
    finishers.set(parent, names.add(name));
    return true;
  }

  walk(ts, file, (node) => {
    const callables = mayBeDeclared(ts, node) ? callablesAt(context, node) : [];
    const consumed = new Set(callables.flatMap((it) => consumedBy(context, it)));
    const releases = firstDefined(callables, (it) => handlingOfSelf(context, it))?.releases ?? "never";
    // A finisher makes every later use an error, so only a method that always finishes is named as one.
    if (releases === "maybe" || (releases === "always" && !addFinisher(node, nameOf(ts, node)))) consumed.add("this");
    if (consumed.size > 0) add(node, { name: "consumes", text: [...consumed, FROM_BODY].join(" ") });
    const ofResult = firstDefined(callables, (it) => tagOfResult(context, it));
    if (ofResult) add(node, ofResult);
    return !ts.isTypeNode(node);
  });
  for (const [owner, names] of finishers) {
    const tag = findTag(ts, owner, "mustConsume");
    const reason = tag && namesAndReason(tag).reason;
    add(owner, { name: "mustConsume", text: [...names, ...(reason ? ["-", reason] : [])].join(" ") });
  }
  return tags;
}

// The questions that this folder asks of a checker, put to the native one.
import type ts from "typescript";
import type * as Ast from "typescript-7/ast";
import type * as Sync from "typescript-7/sync";
import { lazy } from "../../syntax/memo";
import { asNativeNode, asNode, type NativeModules } from "../../syntax/native";
import { optional, RemoteSignature, RemoteSymbol, RemoteType, type Remote } from "./objects";
import { createPrefetch } from "./prefetch";

/** The checker may see another text than the rules do, where a file has guards. */
export interface Twins {
  checked(node: ts.Node): Ast.Node;
  written(node: Ast.Node): ts.Node;
}

/** A question with the answers that it has had. */
export interface Question<Key, Answer> {
  (key: Key): Answer;
  answers: Map<Key, Answer>;
}

function question<Key, Answer>(ask: (key: Key) => Answer): Question<Key, Answer> {
  const answers = new Map<Key, Answer>();
  const answer = (key: Key): Answer => {
    if (!answers.has(key)) answers.set(key, ask(key));
    // It was set just now, if it was not before.
    return answers.get(key) as Answer;
  };
  return Object.assign(answer, { answers });
}

function createRemote({ sync }: NativeModules, project: Sync.Project, twins: Twins): Remote {
  const remote: Remote = {
    sync,
    checker: project.checker,
    nodeOf: question((handle: Sync.NodeHandle) => optional(handle.resolve(project), twins.written)),
    type: question((type: Sync.Type) => new RemoteType(remote, type)),
    symbol: question((symbol: Sync.Symbol) => new RemoteSymbol(remote, symbol)),
    signature: question((signature: Sync.Signature) => new RemoteSignature(remote, signature)),
  };
  return remote;
}

/** The questions that are worth asking for many nodes at once. */
export interface Batched {
  getResolvedSignature: Question<ts.Node, RemoteSignature>;
  getSymbolAtLocation: Question<ts.Node, RemoteSymbol | undefined>;
  getAliasedSymbol: Question<RemoteSymbol, RemoteSymbol>;
  getTypeOfSymbol: Question<RemoteSymbol, RemoteType>;
}

export function createNativeChecker(
  modules: NativeModules,
  api: Sync.API,
  project: Sync.Project,
  twins: Twins,
): ts.TypeChecker {
  const remote = createRemote(modules, project, twins);
  const { checker, type, symbol, signature } = remote;
  const { checked } = twins;
  const { Instantiable, UnionOrIntersection } = modules.sync.TypeFlags;
  const batched: Batched = {
    getResolvedSignature: question((call) => signature(checker.getResolvedSignature(checked(call)))),
    getSymbolAtLocation: question((node) => optional(checker.getSymbolAtLocation(checked(node)), symbol)),
    getAliasedSymbol: question(({ native }) => symbol(checker.getAliasedSymbol(native))),
    getTypeOfSymbol: question(({ native }) => type(checker.getTypeOfSymbol(native))),
  };
  const getAwaitedType = question(({ native }: RemoteType) => optional(checker.getAwaitedType(native), type));
  const others = {
    getTypeAtLocation: question((node: ts.Node) => type(checker.getTypeAtLocation(checked(node)))),
    getContextualType: question((node: ts.Node) =>
      optional(checker.getContextualType(asNativeNode(asNode(checked(node)))), type),
    ),
    getShorthandAssignmentValueSymbol: question((node: ts.Node) =>
      optional(checker.getShorthandAssignmentValueSymbol(checked(node)), symbol),
    ),
    getSignatureFromDeclaration: question((node: ts.Node) =>
      signature(checker.getSignatureFromDeclaration(checked(node))),
    ),
    isImplementationOfOverload: (node: ts.Node) => checker.isImplementationOfOverload(checked(node)),
    isOptionalParameter: (node: ts.Node) => checker.isOptionalParameter(asNativeNode(asNode(checked(node)))),
    getTypePredicateOfSignature: question((of: RemoteSignature) => {
      const predicate = checker.getTypePredicateOfSignature(of.native);
      return predicate && { ...predicate, type: optional(predicate.type, type) };
    }),
    getTypeArguments: question(({ native }: RemoteType) =>
      native.isTypeReference() ? checker.getTypeArguments(native).map(type) : [],
    ),
    getBaseConstraintOfType: question(({ native, flags }: RemoteType) =>
      flags & (Instantiable | UnionOrIntersection)
        ? optional(checker.getBaseConstraintOfType(native), type)
        : undefined,
    ),
    getAwaitedType,
    /** The first parameter of the first callback of `then`. */
    getPromisedTypeOfPromise: question((promise: RemoteType) => {
      const firstParameterOf = (callee: RemoteSymbol | undefined): RemoteSymbol | undefined =>
        callee && batched.getTypeOfSymbol(callee).getNonNullableType().getCallSignatures()[0]?.parameters[0];
      const { native } = promise;
      if (promise.symbol?.name === "Promise" && native.isTypeReference())
        return optional(checker.getTypeArguments(native)[0], type);
      return optional(firstParameterOf(firstParameterOf(promise.getProperty("then"))), batched.getTypeOfSymbol);
    }),
    isArrayType: question(({ native }: RemoteType) => native.isTypeReference() && checker.isArrayType(native)),
    isTupleType: ({ native }: RemoteType) => native.isTupleType(),
    isTypeAssignableTo: (given: RemoteType, wanted: RemoteType) =>
      checker.isTypeAssignableTo(given.native, wanted.native),
    typeToString: question(({ native }: RemoteType) => checker.typeToString(native)),
    getStringType: lazy(() => type(checker.getStringType())),
    getNumberType: lazy(() => type(checker.getNumberType())),
    getBooleanType: lazy(() => type(checker.getBooleanType())),
    prefetch: createPrefetch({ api, remote, batched, twins }),
  };
  // These are all that this folder asks. The tests of the rules run on them.
  return { ...batched, ...others } as unknown as ts.TypeChecker;
}

// The questions that this folder asks of a checker, put to the native one.
import type ts from "typescript";
import type * as Ast from "typescript-7/ast";
import type * as Sync from "typescript-7/sync";
import { lazy } from "../../syntax/memo";
import type { NativeModules } from "../../syntax/native";
import { optional, RemoteSignature, RemoteSymbol, RemoteType, type Remote } from "./objects";
import { createAsker, type Asker, type Asking } from "./questions";

/** The checker may see another text than the rules do, where a file has guards. */
export interface Twins {
  checked(node: ts.Node): Ast.Node;
  written(node: Ast.Node): ts.Node;
}

function once<Key, Made>(make: (key: Key) => Made): (key: Key) => Made {
  const made = new Map<Key, Made>();
  return (key) => {
    const known = made.get(key) ?? make(key);
    made.set(key, known);
    return known;
  };
}

function* then<Raw, Answer>(asking: Asking<Raw>, convert: (raw: Raw) => Answer): Asking<Answer> {
  return convert(yield* asking);
}

function maybe<Raw, Answer>(
  asking: Asking<Raw | undefined>,
  convert: (raw: Raw) => Answer,
): Asking<Answer | undefined> {
  return then(asking, (raw) => optional(raw, convert));
}

function each<Raw, Answer>(asking: Asking<readonly Raw[]>, convert: (raw: Raw) => Answer): Asking<Answer[]> {
  return then(asking, (list) => list.map(convert));
}

function createRemote({ sync }: NativeModules, { question }: Asker, project: Sync.Project, twins: Twins): Remote {
  const type = once((native: Sync.Type) => new RemoteType(remote, native));
  const symbol = once((native: Sync.Symbol) => new RemoteSymbol(remote, native));
  const signature = once((native: Sync.Signature) => new RemoteSignature(remote, native));
  const remote: Remote = {
    ...{ sync, type, symbol, signature },
    nodeOf: once((handle: Sync.NodeHandle) => optional(handle.resolve(project), twins.written)),
    parametersOf: question((it) => each(it.getParameters.gen(), symbol)),
    thisOf: question((it) => maybe(it.getThisParameter.gen(), symbol)),
    resultOf: question((it) => then(it.getReturnType.gen(), type)),
    membersOf: question((it) => each(it.getTypes.gen(), type)),
    originOf: question((it) => maybe(it.getOrigin.gen(), type)),
    targetOf: question((it) => then(it.getTarget.gen(), type)),
    symbolOf: question((it) => maybe(it.getSymbol.gen(), symbol)),
    aliasOf: question((it) => maybe(it.getAliasSymbol.gen(), symbol)),
    aliasArgumentsOf: question((it) => each(it.getAliasTypeArguments.gen(), type)),
    propertyNamed: once((name: string) =>
      question((it: Sync.Type) => maybe(project.checker.getPropertyOfType.gen(it, name), symbol)),
    ),
    propertiesOf: question((it) => each(it.getProperties.gen(), symbol)),
    callsOf: question((it) => each(project.checker.getSignaturesOfType.gen(it, sync.SignatureKind.Call), signature)),
    constructorsOf: question((it) =>
      each(project.checker.getSignaturesOfType.gen(it, sync.SignatureKind.Construct), signature),
    ),
    nonNullOf: question((it) => then(project.checker.getNonNullableType.gen(it), type)),
    elementOf: question((it) => maybe(it.getNumberIndexType.gen(), type)),
  };
  return remote;
}

export function createNativeChecker(
  modules: NativeModules,
  api: Sync.API,
  project: Sync.Project,
  twins: Twins,
): ts.TypeChecker {
  const asker = createAsker(api);
  const { type, symbol, signature } = createRemote(modules, asker, project, twins);
  const [{ question }, { checker }, { checked }] = [asker, project, twins];
  const { Instantiable, UnionOrIntersection } = modules.sync.TypeFlags;
  // The caller has made sure of the node's kind.
  const checkedAs = (node: ts.Node): Ast.Expression & Ast.ParameterDeclaration => checked(node) as never;

  const getTypeOfSymbol = question(
    ({ native }: RemoteSymbol) => then(checker.getTypeOfSymbol.gen(native), type),
    (symbols) => checker.getTypeOfSymbol(symbols.map(({ native }) => native)).map(type),
  );
  const argumentsOf = question((it: Sync.TypeReference) => each(checker.getTypeArguments.gen(it), type));
  const getTypeArguments = ({ native }: RemoteType): RemoteType[] =>
    native.isTypeReference() ? argumentsOf(native) : [];
  const constraintOf = question(({ native }: RemoteType) => maybe(checker.getBaseConstraintOfType.gen(native), type));
  const isArray = question(({ native }: RemoteType) => checker.isArrayType.gen(native));
  const firstParameterOf = (callee: RemoteSymbol | undefined): RemoteSymbol | undefined =>
    callee && getTypeOfSymbol(callee).getNonNullableType().getCallSignatures()[0]?.parameters[0];

  const questions = {
    getTypeOfSymbol,
    getTypeArguments,
    getSymbolAtLocation: question(
      (node: ts.Node) => maybe(checker.getSymbolAtLocation.gen(checked(node)), symbol),
      (nodes) => checker.getSymbolAtLocation(nodes.map(checked)).map((it) => optional(it, symbol)),
    ),
    getTypeAtLocation: question(
      (node: ts.Node) => then(checker.getTypeAtLocation.gen(checked(node)), type),
      (nodes) => checker.getTypeAtLocation(nodes.map(checked)).map(type),
    ),
    getResolvedSignature: question((call: ts.Node) => then(checker.getResolvedSignature.gen(checked(call)), signature)),
    getDeclaredTypeOfSymbol: question(({ native }: RemoteSymbol) =>
      then(checker.getDeclaredTypeOfSymbol.gen(native), type),
    ),
    getAliasedSymbol: question(({ native }: RemoteSymbol) => then(checker.getAliasedSymbol.gen(native), symbol)),
    getContextualType: question((node: ts.Node) => maybe(checker.getContextualType.gen(checkedAs(node)), type)),
    getShorthandAssignmentValueSymbol: question((node: ts.Node) =>
      maybe(checker.getShorthandAssignmentValueSymbol.gen(checked(node)), symbol),
    ),
    getSignatureFromDeclaration: question((node: ts.Node) =>
      then(checker.getSignatureFromDeclaration.gen(checked(node)), signature),
    ),
    isImplementationOfOverload: (node: ts.Node) => checker.isImplementationOfOverload(checked(node)),
    isOptionalParameter: (node: ts.Node) => checker.isOptionalParameter(checkedAs(node)),
    getTypePredicateOfSignature: question(({ native }: RemoteSignature) =>
      maybe(checker.getTypePredicateOfSignature.gen(native), (it) => ({ ...it, type: optional(it.type, type) })),
    ),
    getBaseConstraintOfType: (it: RemoteType) =>
      it.flags & (Instantiable | UnionOrIntersection) ? constraintOf(it) : undefined,
    getAwaitedType: question(({ native }: RemoteType) => maybe(checker.getAwaitedType.gen(native), type)),
    /** The first parameter of the first callback of `then`. */
    getPromisedTypeOfPromise: (promise: RemoteType) =>
      promise.symbol?.name === "Promise"
        ? getTypeArguments(promise)[0]
        : optional(firstParameterOf(firstParameterOf(promise.getProperty("then"))), getTypeOfSymbol),
    isArrayType: (it: RemoteType) => it.native.isTypeReference() && isArray(it.target ?? it),
    isTupleType: ({ native }: RemoteType) => native.isTupleType(),
    isTypeAssignableTo: (given: RemoteType, wanted: RemoteType) =>
      checker.isTypeAssignableTo(given.native, wanted.native),
    typeToString: question(({ native }: RemoteType) => checker.typeToString.gen(native)),
    getStringType: lazy(() => type(checker.getStringType())),
    getNumberType: lazy(() => type(checker.getNumberType())),
    getBooleanType: lazy(() => type(checker.getBooleanType())),
    rehearse: asker.rehearse,
  };
  // These are all that this folder asks. The tests of the rules run on them.
  return questions as unknown as ts.TypeChecker;
}

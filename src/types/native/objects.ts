// The types, symbols and signatures of TypeScript 7, with the members that those of 6 have. Each answer costs a round trip, so each is kept.
import type ts from "typescript";
import type * as Sync from "typescript-7/sync";
import type { NativeModules } from "../../syntax/native";

/** What the objects of one checker share. */
export interface Remote {
  sync: NativeModules["sync"];
  checker: Sync.Checker;
  /** The node of the source that a handle stands for. */
  nodeOf(handle: Sync.NodeHandle): ts.Node | undefined;
  type(type: Sync.Type): RemoteType;
  symbol(symbol: Sync.Symbol): RemoteSymbol;
  signature(signature: Sync.Signature): RemoteSignature;
}

class Remembering {
  readonly answers = new Map<string, unknown>();

  protected once<Answer>(question: string, ask: () => Answer): Answer {
    if (!this.answers.has(question)) this.answers.set(question, ask());
    // What is filed under a question came from its `ask`.
    return this.answers.get(question) as Answer;
  }
}

export class RemoteSymbol {
  readonly name: string;
  readonly flags: number;
  readonly checkFlags: number;
  private resolved: ts.Node[] | undefined;

  constructor(
    private readonly remote: Remote,
    readonly native: Sync.Symbol,
  ) {
    ({ name: this.name, flags: this.flags, checkFlags: this.checkFlags } = native);
  }

  get declarations(): ts.Node[] {
    return (this.resolved ??= this.native.declarations.flatMap((handle) => this.remote.nodeOf(handle) ?? []));
  }

  get valueDeclaration(): ts.Node | undefined {
    const { valueDeclaration } = this.native;
    return valueDeclaration && this.remote.nodeOf(valueDeclaration);
  }
}

export class RemoteSignature extends Remembering {
  constructor(
    private readonly remote: Remote,
    readonly native: Sync.Signature,
  ) {
    super();
  }

  get declaration(): ts.Node | undefined {
    return this.once("declaration", () => this.native.declaration && this.remote.nodeOf(this.native.declaration));
  }

  get parameters(): RemoteSymbol[] {
    return this.once("parameters", () => this.native.getParameters().map(this.remote.symbol));
  }

  get thisParameter(): RemoteSymbol | undefined {
    return this.once("this", () => optional(this.native.getThisParameter(), this.remote.symbol));
  }

  /** Only whether there are any is asked. */
  get typeParameters(): readonly unknown[] | undefined {
    return this.native.typeParameters?.length ? this.native.typeParameters : undefined;
  }

  getReturnType(): RemoteType {
    return this.remote.type(this.native.getReturnType());
  }
}

export function optional<Given, Made>(given: Given | undefined, make: (given: Given) => Made): Made | undefined {
  return given === undefined ? undefined : make(given);
}

export class RemoteType extends Remembering {
  readonly flags: number;

  constructor(
    private readonly remote: Remote,
    readonly native: Sync.Type,
  ) {
    super();
    this.flags = native.flags;
  }

  /** Whether it has no members at all, so that none need be asked for. */
  get isEmpty(): boolean {
    const { Any, Unknown, Void, Undefined, Null, Never } = this.remote.sync.TypeFlags;
    return !!(this.flags & (Any | Unknown | Void | Undefined | Null | Never));
  }

  get isPrimitive(): boolean {
    const { StringLike, NumberLike, BooleanLike, BigIntLike, ESSymbolLike } = this.remote.sync.TypeFlags;
    return this.isEmpty || !!(this.flags & (StringLike | NumberLike | BooleanLike | BigIntLike | ESSymbolLike));
  }

  isUnion(): boolean {
    return this.native.isUnionType();
  }

  isIntersection(): boolean {
    return this.native.isIntersectionType();
  }

  isUnionOrIntersection(): boolean {
    return this.isUnion() || this.isIntersection();
  }

  isTypeParameter(): boolean {
    return this.native.isTypeParameter();
  }

  isStringLiteral(): boolean {
    return this.native.isStringLiteralType();
  }

  isNumberLiteral(): boolean {
    return this.native.isNumberLiteralType();
  }

  isClassOrInterface(): boolean {
    return this.native.isClassOrInterface();
  }

  get value(): unknown {
    return this.native.isLiteralType() ? this.native.value : undefined;
  }

  get isThisType(): boolean {
    return this.native.isTypeParameter() && !!this.native.isThisType;
  }

  get types(): RemoteType[] {
    const { native, remote } = this;
    return this.once("types", () =>
      native.isUnionType() || native.isIntersectionType() ? native.getTypes().map(remote.type) : [],
    );
  }

  get origin(): RemoteType | undefined {
    const { native, remote } = this;
    return this.once("origin", () => (native.isUnionType() ? optional(native.getOrigin(), remote.type) : undefined));
  }

  get target(): RemoteType | undefined {
    return this.native.isTypeReference() ? this.remote.type(this.native.getTarget()) : undefined;
  }

  get labeledElementDeclarations(): (ts.Node | undefined)[] | undefined {
    const labels = this.native.isTupleTypeTarget() ? this.native.labeledElementDeclarations : undefined;
    return labels?.map((handle) => handle && this.remote.nodeOf(handle));
  }

  get symbol(): RemoteSymbol | undefined {
    return optional(this.native.getSymbol(), this.remote.symbol);
  }

  getSymbol(): RemoteSymbol | undefined {
    return this.symbol;
  }

  get aliasSymbol(): RemoteSymbol | undefined {
    return optional(this.native.getAliasSymbol(), this.remote.symbol);
  }

  get aliasTypeArguments(): RemoteType[] {
    return this.once("alias arguments", () => this.native.getAliasTypeArguments().map(this.remote.type));
  }

  getProperty(name: string): RemoteSymbol | undefined {
    return this.isEmpty
      ? undefined
      : this.once(`.${name}`, () => optional(this.native.getProperty(name), this.remote.symbol));
  }

  getProperties(): RemoteSymbol[] {
    return this.once("properties", () => this.native.getProperties().map(this.remote.symbol));
  }

  getApparentProperties(): RemoteSymbol[] {
    return this.native.getApparentProperties().map(this.remote.symbol);
  }

  getCallSignatures(): RemoteSignature[] {
    return this.isPrimitive ? [] : this.once("calls", () => this.native.getCallSignatures().map(this.remote.signature));
  }

  getConstructSignatures(): RemoteSignature[] {
    return this.isPrimitive
      ? []
      : this.once("news", () => this.native.getConstructSignatures().map(this.remote.signature));
  }

  getNonNullableType(): RemoteType {
    return this.native.isObjectType()
      ? this
      : this.once("non-null", () => this.remote.type(this.native.getNonNullableType()));
  }

  getNumberIndexType(): RemoteType | undefined {
    return this.once("element", () => optional(this.native.getNumberIndexType(), this.remote.type));
  }
}

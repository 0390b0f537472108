// The types, symbols and signatures of TypeScript 7, with the members that those of 6 have.
import type ts from "typescript";
import type * as Sync from "typescript-7/sync";
import type { NativeModules } from "../../syntax/native";

type About<Key, Answer> = (key: Key) => Answer;

/** What the objects of one checker share: one of ours for each of the API's, and the questions that they ask. */
export interface Remote {
  sync: NativeModules["sync"];
  /** The node of the source that a handle stands for. */
  nodeOf: About<Sync.NodeHandle, ts.Node | undefined>;
  type: About<Sync.Type, RemoteType>;
  symbol: About<Sync.Symbol, RemoteSymbol>;
  signature: About<Sync.Signature, RemoteSignature>;
  parametersOf: About<Sync.Signature, RemoteSymbol[]>;
  thisOf: About<Sync.Signature, RemoteSymbol | undefined>;
  resultOf: About<Sync.Signature, RemoteType>;
  membersOf: About<Sync.UnionOrIntersectionType, RemoteType[]>;
  originOf: About<Sync.UnionType, RemoteType | undefined>;
  targetOf: About<Sync.TypeReference, RemoteType>;
  symbolOf: About<Sync.Type, RemoteSymbol | undefined>;
  aliasOf: About<Sync.Type, RemoteSymbol | undefined>;
  aliasArgumentsOf: About<Sync.Type, RemoteType[]>;
  propertyNamed: About<string, About<Sync.Type, RemoteSymbol | undefined>>;
  propertiesOf: About<Sync.Type, RemoteSymbol[]>;
  callsOf: About<Sync.Type, RemoteSignature[]>;
  constructorsOf: About<Sync.Type, RemoteSignature[]>;
  nonNullOf: About<Sync.Type, RemoteType>;
  elementOf: About<Sync.Type, RemoteType | undefined>;
}

export function optional<Given, Made>(given: Given | undefined, make: (given: Given) => Made): Made | undefined {
  return given === undefined ? undefined : make(given);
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
    return optional(this.native.valueDeclaration, this.remote.nodeOf);
  }
}

export class RemoteSignature {
  constructor(
    private readonly remote: Remote,
    readonly native: Sync.Signature,
  ) {}

  get declaration(): ts.Node | undefined {
    return optional(this.native.declaration, this.remote.nodeOf);
  }

  get parameters(): RemoteSymbol[] {
    return this.remote.parametersOf(this.native);
  }

  get thisParameter(): RemoteSymbol | undefined {
    return this.remote.thisOf(this.native);
  }

  /** Only whether there are any is asked. */
  get typeParameters(): readonly unknown[] | undefined {
    return this.native.typeParameters?.length ? this.native.typeParameters : undefined;
  }

  getReturnType(): RemoteType {
    return this.remote.resultOf(this.native);
  }
}

export class RemoteType {
  readonly flags: number;

  constructor(
    private readonly remote: Remote,
    readonly native: Sync.Type,
  ) {
    this.flags = native.flags;
  }

  /** Whether it has no members at all, so that none need be asked for. */
  private get isEmpty(): boolean {
    const { Any, Unknown, Void, Undefined, Null, Never } = this.remote.sync.TypeFlags;
    return !!(this.flags & (Any | Unknown | Void | Undefined | Null | Never));
  }

  private get isPrimitive(): boolean {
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

  get objectFlags(): number {
    return this.native.isObjectType() ? this.native.objectFlags : 0;
  }

  get value(): unknown {
    return this.native.isLiteralType() ? this.native.value : undefined;
  }

  get isThisType(): boolean {
    return this.native.isTypeParameter() && !!this.native.isThisType;
  }

  get types(): RemoteType[] {
    const { native } = this;
    return native.isUnionType() || native.isIntersectionType() ? this.remote.membersOf(native) : [];
  }

  get origin(): RemoteType | undefined {
    return this.native.isUnionType() ? this.remote.originOf(this.native) : undefined;
  }

  get target(): RemoteType | undefined {
    return this.native.isTypeReference() ? this.remote.targetOf(this.native) : undefined;
  }

  get labeledElementDeclarations(): (ts.Node | undefined)[] | undefined {
    const labels = this.native.isTupleTypeTarget() ? this.native.labeledElementDeclarations : undefined;
    return labels?.map((handle) => optional(handle, this.remote.nodeOf));
  }

  get symbol(): RemoteSymbol | undefined {
    return this.remote.symbolOf(this.native);
  }

  getSymbol(): RemoteSymbol | undefined {
    return this.symbol;
  }

  get aliasSymbol(): RemoteSymbol | undefined {
    return this.remote.aliasOf(this.native);
  }

  get aliasTypeArguments(): RemoteType[] {
    return this.remote.aliasArgumentsOf(this.native);
  }

  getProperty(name: string): RemoteSymbol | undefined {
    return this.isEmpty ? undefined : this.remote.propertyNamed(name)(this.native);
  }

  getProperties(): RemoteSymbol[] {
    return this.remote.propertiesOf(this.native);
  }

  getApparentProperties(): RemoteSymbol[] {
    return this.native.getApparentProperties().map(this.remote.symbol);
  }

  getCallSignatures(): RemoteSignature[] {
    return this.isPrimitive ? [] : this.remote.callsOf(this.native);
  }

  getConstructSignatures(): RemoteSignature[] {
    return this.isPrimitive ? [] : this.remote.constructorsOf(this.native);
  }

  getNonNullableType(): RemoteType {
    return this.native.isObjectType() ? this : this.remote.nonNullOf(this.native);
  }

  getNumberIndexType(): RemoteType | undefined {
    return this.remote.elementOf(this.native);
  }
}

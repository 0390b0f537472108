// Asks for many nodes what the rules are about to ask for each. The answers are kept, so this only saves round trips.
import type ts from "typescript";
import type * as Sync from "typescript-7/sync";
import type { Checking } from "../checking";
import type { Batched, Twins } from "./checker";
import { optional, RemoteSymbol, RemoteType, type Remote } from "./objects";

interface Fetching {
  api: Sync.API;
  remote: Remote;
  batched: Batched;
  twins: Twins;
}

/** The API runs many of these in step, with one round trip for each step of them all. */
type Asking =
  ReturnType<Sync.Signature["getReturnType"]["gen"]> extends Generator<infer Request, unknown, infer Response>
    ? Generator<Request, void, Response>
    : never;

function fetchSymbols({ api, remote, batched, twins }: Fetching, names: readonly ts.Node[]): RemoteSymbol[] {
  const { getSymbolAtLocation, getAliasedSymbol } = batched;
  const unknown = names.filter((name) => !getSymbolAtLocation.answers.has(name));
  const found = unknown.length > 0 ? remote.checker.getSymbolAtLocation(unknown.map(twins.checked)) : [];
  for (const [index, name] of unknown.entries())
    getSymbolAtLocation.answers.set(name, optional(found[index], remote.symbol));

  const symbols = [...new Set(names.flatMap((name) => getSymbolAtLocation(name) ?? []))];
  const isAlias = ({ flags }: RemoteSymbol): boolean => !!(flags & remote.sync.SymbolFlags.Alias);
  function* resolve(alias: RemoteSymbol): Asking {
    getAliasedSymbol.answers.set(alias, remote.symbol(yield* remote.checker.getAliasedSymbol.gen(alias.native)));
  }
  api.batch(...symbols.filter((it) => isAlias(it) && !getAliasedSymbol.answers.has(it)).map(resolve));
  return symbols.map((it) => (isAlias(it) ? getAliasedSymbol(it) : it));
}

function fetchTypes({ remote, batched: { getTypeOfSymbol } }: Fetching, symbols: RemoteSymbol[]): RemoteType[] {
  const unknown = [...new Set(symbols)].filter((it) => !getTypeOfSymbol.answers.has(it));
  const found = unknown.length > 0 ? remote.checker.getTypeOfSymbol(unknown.map(({ native }) => native)) : [];
  for (const [index, symbol] of unknown.entries())
    optional(found[index], (type) => getTypeOfSymbol.answers.set(symbol, remote.type(type)));
  return found.map(remote.type);
}

function fetchCalls(
  { api, remote, batched: { getResolvedSignature }, twins }: Fetching,
  calls: readonly ts.Node[],
): void {
  function* resolve(call: ts.Node): Asking {
    const signature = yield* remote.checker.getResolvedSignature.gen(twins.checked(call));
    getResolvedSignature.answers.set(call, remote.signature(signature));
    yield* signature.getReturnType.gen();
  }
  api.batch(...calls.filter((call) => !getResolvedSignature.answers.has(call)).map(resolve));
}

/** A call takes its requests as arguments, of which there may not be too many. */
const MAX_AT_ONCE = 5000;

export function createPrefetch(fetching: Fetching): Checking["prefetch"] {
  return (list) => {
    const { calls = [], names = [], functions = [] } = list();
    fetchCalls(fetching, calls.slice(0, MAX_AT_ONCE));
    fetchSymbols(fetching, [...names, ...functions].slice(0, MAX_AT_ONCE));
    fetchTypes(fetching, fetchSymbols(fetching, functions.slice(0, MAX_AT_ONCE)));
  };
}

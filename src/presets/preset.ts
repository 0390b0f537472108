import type { ConsumeSpecifier, EventSpecifier, LifetimeMarking, Marking, Specifier } from "../options/specifier";

/** What is known of one package, in the format of the options. */
export interface Preset extends LifetimeMarking {
  /** It turns itself on when the program uses one of these. `lib.dom` is TypeScript's own file of that name, and `name*` a generated package. */
  packages: readonly string[];
  /**
   * What its `mustUse` entries name, which spares questions. With `functions`, a call of any other name needs no look.
   * With `classes`, no variable, property or type alias does.
   */
  marksOnly?: "functions" | "classes";
  /** Errors when the preset is named, and else inferred. Nothing is added here once a preset is released. */
  certain?: Marking;
  /** Always inferred. */
  likely?: Marking;
  /** Too broad to turn itself on. Errors when the preset is named. */
  whenNamed?: Marking;
}

/** `members("A B", "x y")` gives `A.x`, `A.y`, `B.x` and `B.y`. */
export function members(types: string, names: string): string[] {
  return words(types).flatMap((type) => words(names).map((name) => `${type}.${name}`));
}

export function words(list: string): string[] {
  return list.trim().split(/\s+/);
}

export function from(name: string): Pick<Specifier, "from" | "package"> {
  return { from: "package", package: name };
}

/** What an event emitter is still told once it is closed. */
export const LISTENER_METHODS = words(
  `on once off addListener prependListener prependOnceListener removeListener removeAllListeners listeners rawListeners
   listenerCount eventNames emit getMaxListeners setMaxListeners`,
);

/** Each way to listen to these events, for `handsOn`. */
export function listeningTo(events: string): string[] {
  return words("on once addListener prependListener prependOnceListener").flatMap((method) =>
    words(events).map((event) => `${method}:${event}`),
  );
}

/** The calls of `methods` that end a transaction by its SQL. */
export function endingInSql(methods: string): EventSpecifier[] {
  const when = { argument: 0, startsWith: ["COMMIT", "ROLLBACK"] };
  return [when, { ...when, property: "sql" }].map((it) => ({ calls: words(methods), when: it, effect: "releases" }));
}

/** A pool, or a client that has one. Most are meant to last, so only a function that closes it on some path is held to that. */
export const POOL = { owed: "if-finished", afterwards: ["*"], reason: "an open pool holds its connections" } as const;

/** How the values of libraries are read: they may be meant to last, and their overloads may manage them. */
export const LENIENT = { mayLiveOn: true, onlyWorkThrows: true, onlyIfFinishable: true } as const;

/** The `mustConsume` entries of a library. */
export function resources(...entries: ConsumeSpecifier[]): ConsumeSpecifier[] {
  return entries.map((entry) => ({ ...LENIENT, ...entry }));
}

/** What `using` calls. */
export const DISPOSE = words("Symbol.dispose Symbol.asyncDispose");

/** A transaction that is begun in SQL text, by one of the methods `names`. */
export function transactionInSql(types: string, names: string): Omit<ConsumeSpecifier, "from"> {
  return {
    name: members(types, names),
    when: { argument: 0, startsWith: ["BEGIN", "START TRANSACTION"] },
    onReceiver: true,
    events: [
      ...endingInSql(names),
      {
        calls: words(names),
        when: { argument: 0, property: "text", startsWith: words("COMMIT ROLLBACK") },
        effect: "releases",
      },
      // A connection that is closed, or released with an error, takes its transaction with it.
      { calls: ["release"], when: { argument: 0 }, effect: "lets-out" },
    ],
    handsOn: words("commit rollback end destroy close reset changeUser"),
    reason: "a pooled connection goes back with its transaction still open",
  };
}

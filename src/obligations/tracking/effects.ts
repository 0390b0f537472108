// What one mention does to a value that must be finished.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import type { Flow } from "../../flow/graph";
import type { Event, Protocol } from "../../specs/protocols";
import type { Access, Invocation } from "../../syntax/expressions";
import type { Path, Place } from "../../syntax/places";

/** What following a value is given. */
export interface Tracked {
  context: ProgramContext;
  flow: Flow;
  protocol: Protocol;
}

/** A call that only borrows the value. With no `argument`, the value is its receiver. */
interface Loan {
  call: Invocation;
  argument?: ts.Node | undefined;
}

interface Reading {
  /** Whether the value is followed further than a mark promises. What is found beyond this point is only inferred. */
  isGuess?: boolean | undefined;
  /** The `new` of an object that has taken the value, and whose tear-down finishes it. */
  owner?: ts.NewExpression | undefined;
}

export type Effect = Reading &
  (
    | { is: "borrowed"; loan?: Loan; endsFailure?: true }
    /** Put in a place of the function's own when `write` is done. */
    | { is: "moved"; to: Place; write: ts.Node }
    /** `call` is there if the value is surely finished once that has returned. */
    | { is: "released"; call?: Invocation | undefined }
    | { is: "returned"; path: Path }
    /** Put in a property or an outer variable, with the value at `path` in that. */
    | { is: "stored"; into: ts.Node; path: Path }
    /** Gone where it cannot be followed. `through` is a call or a closure that may as well have only borrowed it. */
    | { is: "escaped"; through?: ts.Node | undefined }
  );

/** An expression that has the value at `path`. */
export interface Carrier extends Reading {
  is: "carried";
  node: ts.Node;
  path: Path;
  /** Whether it is only a part of the value, which has a finisher of the same name. */
  isPart?: boolean | undefined;
}

/** A use whose effect depends on what some other code does. */
export type Inquiry = Reading & { path: Path } & (
    | (Loan & { is: "lent"; withoutBody: Effect })
    /** A member is read and not called, and may have code that reaches the value. */
    | { is: "read"; access: Access; otherwise: Effect | Carrier }
    /** Each element goes to a loop's variable, or to a parameter of a callback. */
    | { is: "iterated"; by: ts.Node; parameter: number; otherwise: Effect | Carrier }
  );

/** What the next piece of syntax around a carrier comes to. */
export type Outcome = Effect | Carrier | Inquiry;

export const BORROWED: Effect = { is: "borrowed" };
export const ESCAPED: Effect = { is: "escaped" };

export function carried(node: ts.Node, path: Path, isGuess?: boolean): Carrier {
  return { is: "carried", node, path, isGuess };
}

/** Whether nothing is owed for the value after this. */
export function ends({ is }: Effect): boolean {
  return is !== "borrowed" && is !== "moved";
}

/** What an event of the protocol does at `call`; nothing if the call is as any other. */
export function outcomeOfEvent(event: Event | undefined, call: Invocation, argument?: ts.Node): Outcome | undefined {
  switch (event?.effect) {
    case "releases":
      return { is: "released", call };
    case "releases-on-failure":
      return { is: "borrowed", endsFailure: true };
    case "lets-out":
      return ESCAPED;
    case "borrows":
      return { is: "borrowed", loan: { call, argument }, isGuess: event.likely };
    case "carries":
      return carried(call, []);
    default:
      return undefined;
  }
}

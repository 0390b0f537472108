// Values that a class opens into a private field. Nothing outside the class can finish those.
import type ts from "typescript";
import type { ProgramContext } from "../../context";
import { flowAround } from "../../flow/graph";
import { fieldAt, tearDownsOf, type Field } from "../../summaries/classes";
import { mayEnd } from "../../summaries/handling";
import type { Start } from "../starts/start";
import { handlingOf } from "../tracking/follow";
import { isLeftToParent } from "../tracking/parents";
import { onlyStoreOf } from "../tracking/stores";

export interface FieldLeak {
  field: Field;
  tearDown: string;
  /** `forgotten` is finished by no member, and `overwritten` may replace a value that is still open. */
  is: "forgotten" | "overwritten";
  /** Whether it rests on following the value further than a mark promises. */
  isGuess: boolean;
}

export function fieldLeakOf(context: ProgramContext, { node, value }: Start): FieldLeak | undefined {
  const { ts } = context;
  const { protocol } = value;
  const hasTearDowns = (it: ts.Node): boolean => ts.isClassLike(it) && !!tearDownsOf(context, it)?.length;
  if (protocol.until !== undefined || !ts.findAncestor(node, hasTearDowns)) return undefined;
  const tracked = { context, flow: flowAround(context, node), protocol };
  const store = ts.isParameter(node) ? undefined : onlyStoreOf(tracked, node, value);
  const field = store && fieldAt(context, store.into);
  const tearDown = field?.isPrivate ? tearDownsOf(context, field.owner)?.[0]?.name : undefined;
  if (!store || !field || tearDown === undefined || isLeftToParent(tracked, node, field.owner)) return undefined;
  const given = { protocol, path: [field.name, ...store.path] };
  const handling = handlingOf(context, field.owner, given);
  return mayEnd(handling) ? undefined : { field, tearDown, is: "forgotten", isGuess: !!handling.isGuess };
}

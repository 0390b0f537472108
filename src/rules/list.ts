import { badOption } from "./bad-option";
import { badTag } from "./bad-tag";
import { discardedInCallback } from "./discarded-in-callback";
import { discardedResult } from "./discarded-result";
import { finishedTooEarly } from "./finished-too-early";
import { guardAtEnd } from "./guard-at-end";
import { guardJump } from "./guard-jump";
import { guardMisplaced } from "./guard-misplaced";
import { guardOutlived } from "./guard-outlived";
import { guardSkipped } from "./guard-skipped";
import { guardUnawaited } from "./guard-unawaited";
import { internalError } from "./internal-error";
import { lostMark } from "./lost-mark";
import { outlivesOwner } from "./outlives-owner";
import type { Rule } from "./rule";
import { skippedUndo } from "./skipped-undo";
import { unconsumed } from "./unconsumed";
import { unconsumedField } from "./unconsumed-field";
import { unconsumedOnThrow } from "./unconsumed-on-throw";
import { unmatchedRemoval } from "./unmatched-removal";
import { unreadCollection } from "./unread-collection";
import { unreadResult } from "./unread-result";
import { unreadWrite } from "./unread-write";
import { unseenCode } from "./unseen-code";
import { usedAfterFinish } from "./used-after-finish";

const LIST = [
  discardedResult,
  discardedInCallback,
  lostMark,
  unconsumed,
  unconsumedOnThrow,
  unreadResult,
  unreadCollection,
  unconsumedField,
  usedAfterFinish,
  finishedTooEarly,
  unreadWrite,
  outlivesOwner,
  unmatchedRemoval,
  skippedUndo,
  guardMisplaced,
  guardJump,
  guardAtEnd,
  guardOutlived,
  guardUnawaited,
  guardSkipped,
  badTag,
  badOption,
  internalError,
  unseenCode,
];

export type RuleName = (typeof LIST)[number]["name"];
export const RULES: readonly Rule[] = LIST;
export const RULE_NAMES: readonly string[] = RULES.map(({ name }) => name);

export function ruleNamed(name: string): Rule | undefined {
  return RULES.find((rule) => rule.name === name);
}

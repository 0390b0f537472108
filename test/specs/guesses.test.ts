import { expect, test } from "vitest";
import * as guesses from "../../src/specs/guesses";

test.each([
  ["asksQuestion", "isOpen has_stopped inTransaction", "issue hash insert"],
  ["namesState", "closed getStatus rolledBack IS_OPEN", "scroll statement enclosed"],
  ["makes", "open createPool", "opener news"],
  ["looksUp", "get findOne useStore", "user getter"],
  ["keepsArgument", "emit push", "settle"],
  ["tearsDown", "dispose ngOnDestroy Symbol.dispose", "closeDialog"],
  ["setsUp", "start initPool ngOnInit", "restart moveTo"],
  ["undoes", "dispose closeAll", "ending closet"],
  ["cleansUp", "close rmSync", "closest"],
  ["givesUp", "rollback abortTransaction", "commit scroll"],
  ["closesPlainly", "close end", "commit"],
  ["onlyReleases", "release rollback", "commit send"],
  ["pauses", "sleep setTimeout", "waitFor"],
  ["releases", "release unlockAll", "released lock"],
  ["setsState", "setBusy", "set settle"],
  ["namesStaleness", "isCancelled latestId", "cancellation isReady"],
  ["holdsScripts", "scripts bin", "src"],
  ["logs", "console Logger", "login"],
] as const)("%s", (name, yes, no) => {
  expect(`${yes} ${no}`.split(" ").filter(guesses[name])).toEqual(yes.split(" "));
});

import { expect, test } from "vitest";
import { readSettings } from "../../src/hosts/config/read-settings";

const problemsOf = (entry: unknown) =>
  readSettings(entry).problems.map(({ message, remedy }) => `${message} ${remedy}`);

test.each([
  [{ chek: "project" }, /no option 'chek'\. Did you mean "check"\? Use .*"presets"/],
  [{ check: "all" }, /'check' cannot be "all"\. Give "marked", "project" or "everything"/],
  [{ presets: ["rxj"] }, /'presets\[0\]' cannot be "rxj"\. Did you mean "rxjs"\?/],
  [{ presets: "rxjs" }, /Give an array in which each item is "javascript"/],
  [{ rules: { "lost-marks": "error" } }, /no option 'rules\.lost-marks'\. Did you mean "lost-mark"\?/],
  [{ rules: { "lost-mark": "warn" } }, /Give "error", "warning" or "off"/],
  [{ rules: { "guard-jump": "off" } }, /'rules\.guard-jump' cannot be "off"\. Give "error"/],
  [{ rules: { constructor: "off" } }, /no option 'rules\.constructor'/],
  [{ rules: null }, /'rules' cannot be null/],
  [{ mustUse: ["Amount"] }, /'mustUse\[0\]' cannot be "Amount"/],
  [{ mustUse: [{ from: "npm" }] }, /Give "file", "lib" or "package"/],
  [{ mustUse: [{ from: "package" }] }, /'mustUse\[0\]\.package' is missing/],
  [{ mayDiscard: [{ from: "lib", name: [1] }] }, /'mayDiscard\[0\]\.name\[0\]' cannot be 1/],
  [{ after: true }, /no option 'after'/],
])("%j is refused", (entry, message) => {
  expect(problemsOf(entry)).toEqual([expect.stringMatching(message)]);
});

test("a wrong option keeps its default, and the others hold", () => {
  expect(readSettings({ check: 1, guardErrors: "replace" }).options).toMatchObject({
    check: "marked",
    guardErrors: "replace",
  });
});

import { expect, test } from "vitest";
import { LIBRARY, USER } from "../support/implied";
import { build, check, createProgram, emitOf } from "../support/compiler";

test("beside a library's source", () => void check({ "library.ts": LIBRARY, "main.ts": USER }));

test.each([false, true])("the same findings beside its declarations (removeComments: %s)", (removeComments) => {
  const outputs = build({ "library.ts": LIBRARY }, { compilerOptions: { declaration: true, removeComments } });
  check({ "library.d.ts": outputs["library.d.ts"], "main.ts": USER });
});

test("the author's comment stays next to its declaration, where editors read it", () => {
  const outputs = build({ "library.ts": LIBRARY }, { compilerOptions: { declaration: true } });
  expect(outputs["library.d.ts"]).toContain(
    "/** @consumes link - inferred from its body */\n/** Never throws. */\nexport declare function closeQuietly",
  );
});

test("a library with no marks gets no tags", () => {
  const unmarked = LIBRARY.replaceAll(/@mustConsume|@mustUse/g, "");
  const setup = { compilerOptions: { declaration: true } };
  expect(build(unmarked, setup)).toEqual(emitOf(createProgram(unmarked, setup)));
});

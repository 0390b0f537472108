import fc from "fast-check";
import { expect, test } from "vitest";
import { findingsOf } from "../support/compiler";
import { runs, TIMEOUT } from "../support/property";
import { execute, transpile } from "../support/run";

const MAX_INPUTS = 8;

/** `?` becomes a new input, and `LEAVE` the nearest jump. Nothing in a body can throw but a written `throw`. */
const { body } = fc.letrec<{ body: string; statement: string }>((tie) => {
  const shape = (count: number, print: (...parts: string[]) => string) =>
    fc.array(tie("body"), { minLength: count, maxLength: count }).map((parts) => print(...parts));
  return {
    body: fc
      .array(tie("statement"), { maxLength: 3, depthIdentifier: "depth" })
      .map((statements) => statements.join(" ")),
    statement: fc.oneof(
      { maxDepth: 3, depthIdentifier: "depth" },
      {
        weight: 5,
        arbitrary: fc.constantFrom(
          "it.close();",
          "it.close();",
          "? && it.close();",
          "? || it.close();",
          "return;",
          "throw 0;",
          "if (?) return;",
          "if (?) LEAVE;",
        ),
      },
      shape(2, (one, other) => `if (?) { ${one} } else { ${other} }`),
      shape(1, (inner) => `if (? && !?) { ${inner} }`),
      shape(2, (one, other) => `switch (+?) { case 0: ${one} default: ${other} }`),
      shape(1, (inner) => `do { ${inner.replaceAll("LEAVE", "continue")} } while (false);`),
      shape(1, (inner) => `for (;;) { ${inner.replaceAll("LEAVE", "break")} break; }`),
      shape(2, (one, other) => `try { ${one} } catch { ${other} }`),
      shape(2, (one, other) => `try { ${one} } finally { ${other} }`),
      fc
        .tuple(fc.constantFrom("Exit", "Success", "Failure"), tie("body"))
        .map(([kind, rest]) => `{ /** @scope${kind} */ { it.close(); } ${rest} void 0; }`),
    ),
  };
});

function toFunction(template: string, index: number) {
  let inputs = 0;
  const code = template.replaceAll("LEAVE", "return").replace(/\?/g, () => `input[${inputs++}]`);
  return { inputs, source: `function f${index}(input: boolean[]) { const it = new It(); ${code} }` };
}

test(
  "unconsumed is reported exactly when some run leaves the value open",
  () =>
    fc.assert(
      // Many functions share one program, because creating a checker is the slow part.
      fc.asyncProperty(fc.array(body, { minLength: 1, maxLength: 20, size: "max" }), async (templates) => {
        const functions = templates.map(toFunction).filter(({ inputs }) => inputs <= MAX_INPUTS);
        const source = [
          `let isOpen = false; /** @mustConsume close */ class It { constructor() { isOpen = true; } close() { isOpen = false; } }`,
          ...functions.map((it) => it.source),
          `const leaks = (run: (input: boolean[]) => void, count: number) => Array.from({ length: 2 ** count }).some((_, bits) => {
            try { run(Array.from({ length: count }, (_, bit) => !!(bits & (1 << bit)))); } catch {}
            return isOpen;
          });`,
          ...functions.map(({ source, inputs }) => `log(leaks(${/f\d+/.exec(source)![0]}, ${inputs}));`),
        ].join("\n");
        const lines = findingsOf(source).map(
          ({ rule, start }) => `${rule} ${source.slice(0, start).split("\n").length - 2}`,
        );
        const leaking = (await execute(transpile(source)))
          .split(" ")
          .flatMap((leaks, index) => (leaks === "true" ? [`unconsumed ${index}`] : []));
        expect(lines, source).toEqual(leaking);
      }),
      runs(40),
    ),
  TIMEOUT,
);

import fc from "fast-check";
import type TS from "typescript";
import { expect, test } from "vitest";
import { ts } from "../support/compiler";
import { runs, TIMEOUT } from "../support/property";
import { execute, outputsOf, transpile } from "../support/run";
import { interpret, print, prune, type Step } from "./interpreter";

const KINDS = ["scopeExit", "scopeSuccess", "scopeFailure"] as const;

const { steps } = fc.letrec<{ steps: Step[]; step: Step }>((tie) => ({
  steps: fc.array(tie("step"), { maxLength: 5, depthIdentifier: "depth" }),
  step: fc.oneof(
    { maxDepth: 4, depthIdentifier: "depth" },
    {
      weight: 6,
      arbitrary: fc.record({
        is: fc.constantFrom(
          "log",
          "log",
          "await",
          "yield",
          "throw",
          "reject",
          "break",
          "continue",
          "declare",
          "using",
          "dismiss",
        ),
      }),
    },
    { weight: 1, arbitrary: fc.record({ is: fc.constant("return"), fails: fc.boolean() }) },
    {
      weight: 2,
      arbitrary: fc.record({
        is: fc.constant("scoped"),
        methods: fc.subarray([...KINDS]),
        throwing: fc.subarray([...KINDS]),
      }),
    },
    { weight: 3, arbitrary: fc.record({ is: fc.constantFrom("block", "loop", "maybe"), body: tie("steps") }) },
    {
      weight: 2,
      arbitrary: fc.record({
        is: fc.constant("try"),
        body: tie("steps"),
        handler: fc.option(tie("steps"), { freq: 2 }),
        last: fc.option(tie("steps"), { freq: 2 }),
      }),
    },
    {
      weight: 6,
      arbitrary: fc.record({
        is: fc.constant("guard"),
        kind: fc.constantFrom(...KINDS),
        form: fc.constantFrom("tag", "label", "call"),
        body: tie("steps"),
      }),
    },
  ),
}));

/** The targets on both sides of each transform that guards meet: generators, async functions, `?.`, fields, `using`. */
const outputs = fc.record({
  target: fc.constantFrom("es5", "es5", "es2015", "es2017", "es2018", "es2020", "es2022"),
  module: fc.constantFrom("commonjs", "amd", "umd", "system", "esnext"),
  downlevelIteration: fc.constant(true),
});

function run(code: string, module: string) {
  return execute(module === "esnext" ? transpile(code, {}, "main.js") : code);
}

/** For ES5, a call form that declares a name is refused, and so is written as a tag. */
function forEs5(body: Step[]): Step[] {
  const declaring = /"(?:scopeFailure|declare|using|scoped|loop|try|call)"/;
  const declares = (step: Step) => declaring.test(JSON.stringify({ ...step, form: 0 }));
  return JSON.parse(JSON.stringify(body), (_, step) =>
    step?.form === "call" && declares(step) ? { ...step, form: "tag" } : step,
  );
}

const programs = fc.record({
  body: fc.tuple(steps, steps).map((parts) => prune(parts.flat())),
  failsWhen: fc.boolean(),
  hasSemicolons: fc.boolean(),
  keepsBoth: fc.boolean(),
  choices: fc.array(fc.boolean(), { minLength: 8 }),
  closesAt: fc.nat(3),
});

test(
  "both outputs do what the model of guards does",
  () =>
    fc.assert(
      fc.asyncProperty(programs, outputs, async (drawn, compilerOptions) => {
        const program = compilerOptions.target === "es5" ? { ...drawn, body: forEs5(drawn.body) } : drawn;
        const source = `import { failsWhen, scoped, scopeExit, scopeFailure, scopeSuccess } from "loose-ends/markers";
          const choices = ${JSON.stringify(program.choices)}, choose = () => choices.shift();
          const show = (e) => e.name === "SuppressedError" ? "(" + show(e.error) + "<" + show(e.suppressed) + ")" : e;
          ${print(program)}
          export const done = (async () => {
            const it = run();
            let step = await it.next();
            for (let n = 0; !step.done; n++) { log(step.value); step = await (n === ${program.closesAt} ? it.return() : it.next()); }
            log("gave " + step.value);
          })().catch((e) => log("threw " + show(e)));
          scopeExit(() => {}); void 0;`;
        const written = program.hasSemicolons ? source : source.replace(/;$/gm, "");
        const options = { guardErrors: program.keepsBoth ? "keep-both" : "replace" };
        const codes = outputsOf(written, { options, compilerOptions });
        expect(codes).toHaveLength(2);
        for (const code of codes)
          expect(await run(code, compilerOptions.module), written).toBe(interpret(program).join(" "));
      }),
      runs(300),
    ),
  TIMEOUT,
);

const ORDINARY = `
namespace Space { const hidden = 5; log(hidden); }
const shadowed = "outer", order: unknown[] = [];
function mark(value: any, _?: unknown) { order.push(value.name); return value; }
function outer(this: unknown, given: number, twin?: unknown) {
  "use strict";
  const early = () => [late, Shape.name, Level.High, pick, rest.c, named.name, shadowed, held.open];
  log(hoisted(), typeof twin, arguments.length, this);
  enum Level { Low }
  let late = given;
  
  function twin() {}
  @mark class Shape { static count = late; constructor(public size = 1) { log(this.size); log(Shape.count); } }
  enum Level { High = 1 }
  const { a: [pick] = [3], ...rest } = { c: 4 } as any, named = () => {};
  const shadowed = "inner";
  using held = { open: true, [Symbol.dispose]() { log("disposed"); this.open = false; } };
  function hoisted() { log("hoisted"); return typeof helper; function helper() { return late; } }
  class Square extends Shape { field = "f"; constructor(public side: number) { log("before"); super(side); log(this.field, this.side); } }
  log(early(), new Square(2).size);
  const getters = [];
  turns: for (let i = 0; i < 3; i++) {
    getters.push(() => [i, twice]);
    const twice = i * 2;
    switch (i) { case 0: { log("zero"); continue turns; } case 1: { log("one"); } default: { late++; break; } }
    try { log("try"); throw i; } catch (error) { const seen = error; log(seen); } finally { log("finally"); late++; }
  }
  log(getters.map((get) => get()));
  return early;
}
function* count() { log("start"); const got = yield 1; log(got); return 2; }
log(outer.call("self", 1)(), order, [...count()], shadowed);
function clash() { log(1); var both; function both() {} log(typeof both); }
log(last(), clash());
function last() { return typeof Space; }`;

/** In any block, also one written by hand, ES5 output renames a function and breaks a decorated class that names itself. */
const ORDINARY_FOR_ES5 = ORDINARY.replace(/@mark|(?<=named)\.name|(?<=Shape)\.name/g, (found) =>
  (found === "@mark" ? "" : "&&1").padEnd(found.length),
);

function places() {
  const found: number[] = [];
  const visit = (node: TS.Node) => {
    if (ts.isBlock(node) || ts.isModuleBlock(node) || ts.isSourceFile(node))
      found.push(...node.statements.filter((it) => !it.getText().startsWith('"use')).map((it) => it.getStart()));
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("main.ts", ORDINARY, ts.ScriptTarget.Latest, true));
  return found;
}

test(
  "empty guards change nothing, wherever they stand",
  async () => {
    const guards = fc.constantFrom("/** @scopeExit */ {} ", "scopeSuccess: {} ", "// @scopeFailure\n{} ");
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.constantFrom(...places()), guards), { minLength: 1 }),
        outputs,
        async (insertions, compilerOptions) => {
          const ordinary = compilerOptions.target === "es5" ? ORDINARY_FOR_ES5 : ORDINARY;
          const expected = await run(transpile(ordinary, { compilerOptions }), compilerOptions.module);
          expect(expected).toContain("disposed");
          const source = insertions
            .sort(([a], [b]) => b - a)
            .reduce((text, [at, guard]) => `${text.slice(0, at)}\n${guard}${text.slice(at)}`, ordinary);
          for (const code of outputsOf(source, { compilerOptions }))
            expect(await run(code, compilerOptions.module), source).toBe(expected);
        },
      ),
      runs(150),
    );
  },
  TIMEOUT,
);

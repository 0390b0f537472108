import { alternate, createFolder, measure, printRatio, tsconfig, TSPC } from "./support.mjs";

const BY_HAND = (work) => `try { ${work} } catch (error) { failures++; throw error; } finally { open--; }`;
const GUARDED = (work) => `/** @scopeExit */ { open--; } /** @scopeFailure */ { failures++; } ${work}`;
const sync = (body) => `function run(n: number) { open++; ${body} }`;
const async = (body) => `async function run(n: number) { open++; ${body} }`;
const loop = (body) =>
  `function run(n: number) { let sum = 0; for (let i = 0; i < 100; i++) { open++; ${body} } return sum; }`;

/** Each case: how often `run` is called, then its variants. */
const CASES = {
  sync: [5e7, { byHand: sync(BY_HAND("return work(n);")), guards: sync(GUARDED("return work(n);")) }],
  async: [1e6, { byHand: async(BY_HAND("return await work(n);")), guards: async(GUARDED("return await work(n);")) }],
  "hot loop": [5e5, { byHand: loop(BY_HAND("sum += work(n + i);")), guards: loop(GUARDED("sum += work(n + i);")) }],
  scoped: [
    5e7,
    {
      byHand: sync(
        "const tx = begin(); try { const result = work(n); tx.scopeSuccess(); return result; } catch (error) { tx.scopeFailure(); throw error; } finally { tx.scopeExit(); }",
      ),
      guards: sync("const tx = scoped(begin()); return work(n);"),
    },
  ],
  "scoped async": [
    5e5,
    {
      byHand: async(
        "const tx = await begin(); try { const result = work(n); await tx.scopeSuccess(); return result; } catch (error) { await tx.scopeFailure(); throw error; } finally { await tx.scopeExit(); }",
      ),
      guards: async("const tx = await scoped(begin()); return work(n);"),
    },
  ],
  "scoped async, both errors kept": [
    5e5,
    {
      byHand: async(`const tx = await begin(); let failed = false, thrown: unknown;
        try { const result = work(n); await tx.scopeSuccess(); return result; }
        catch (error) { failed = true; thrown = error; try { await tx.scopeFailure(); } catch (later) { thrown = new AggregateError([later, error]); } throw thrown; }
        finally { try { await tx.scopeExit(); } catch (later) { throw failed ? new AggregateError([later, thrown]) : later; } }`),
      guards: async("const tx = await scoped(begin()); return work(n);"),
    },
  ],
  dismiss: [
    5e7,
    {
      byHand: sync(
        "let armed = true; try { const result = work(n); if (result & 1) { armed = false; open--; } return result; } finally { if (armed) open--; }",
      ),
      guards: sync(
        "const undo = scopeExit(() => open--); const result = work(n); if (result & 1) { undo.dismiss(); open--; } return result;",
      ),
    },
  ],
};
const PEERS = {
  "golike-defer":
    "const run = defer(($defer: any, n: number) => { open++; $defer(() => open--); $defer.onFailure(() => failures++); return work(n); });",
  using: sync(
    "using _ = { [Symbol.dispose]() { open--; } }; try { return work(n); } catch (error) { failures++; throw error; }",
  ),
};

/** Prints the nanoseconds for a call in the fastest of several batches, which is the one least disturbed. */
function program(run, calls) {
  const awaits = run.startsWith("async") ? "await " : "";
  return `import { scoped, scopeExit } from "loose-ends/markers";
    // @ts-ignore it has no types
    import { defer } from "golike-defer";
    let open = 0, failures = 0, total = 0, best = Infinity;
    function work(n: number) { if (n < 0) throw new Error("negative"); return (n * 3) & 255; }
    class Tx { done = 0; scopeSuccess() { this.done++; } scopeFailure() { failures++; } scopeExit() { open--; } }
    const shared = new Tx(), begin = () => shared;
    ${run}
    ${awaits && "async "}function batch() { let sum = 0; for (let n = 0; n < ${calls}; n++) sum = (sum + ${awaits}run(n)) | 0; return sum; }
    for (let round = 0; round < 9; round++) { const started = performance.now(); total += ${awaits}batch(); best = Math.min(best, performance.now() - started); }
    console.log(JSON.stringify({ time: (best * 1e6) / ${calls}, open, failures, total }));`;
}

export default async function ({ rounds }) {
  const programs = Object.entries(CASES).flatMap(([name, [calls, variants]]) =>
    Object.entries(variants).map(([variant, run]) => [`${name} ${variant}`, program(run, calls)]),
  );
  programs.push(...Object.entries(PEERS).map(([name, run]) => [name, program(run, 5e5)]));
  const folder = createFolder("runtime", {
    "tsconfig.json": tsconfig({}),
    ...Object.fromEntries(programs.map(([name, text]) => [`src/${name}.ts`, text])),
  });
  measure(folder, [TSPC], /^$/);
  const run = (name) => () => JSON.parse(measure(folder, [`out/${name}.js`], /"open":0,"failures":0/).stdout);
  const results = await alternate(rounds, Object.fromEntries(programs.map(([name]) => [name, run(name)])));
  for (const name of Object.keys(CASES))
    printRatio(`guards, ${name}, to by hand`, results[`${name} guards`], results[`${name} byHand`], "time", "ns");
  for (const name of Object.keys(PEERS))
    printRatio(`${name}, sync, to by hand`, results[name], results["sync byHand"], "time", "ns");
}

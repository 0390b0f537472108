// A model of what guards mean, and a printer for the same programs. It shares no code with the plugin.
type Kind = "scopeExit" | "scopeSuccess" | "scopeFailure";
export type Step =
  | { is: "log" | "await" | "yield" | "throw" | "reject" | "break" | "continue" | "declare" | "using" | "dismiss" }
  | { is: "return"; fails: boolean }
  | { is: "block" | "loop" | "maybe"; body: Step[] }
  | { is: "try"; body: Step[]; handler: Step[] | null; last: Step[] | null }
  | { is: "scoped"; methods: Kind[]; throwing: Kind[] }
  | { is: "guard"; kind: Kind; form: "tag" | "label" | "call"; body: Step[] };

export interface Program {
  body: Step[];
  failsWhen: boolean;
  keepsBoth: boolean;
  /** The outcome of each `maybe`, in the order in which they are reached. */
  choices: boolean[];
  /** The caller closes the generator at this yield. */
  closesAt: number;
}

/** Drops the steps that would not compile where they stand. */
export function prune(steps: Step[], place = { inLoop: false, inGuard: false }): Step[] {
  return steps.flatMap((step): Step[] => {
    if ((step.is === "break" || step.is === "continue") && !place.inLoop) return [];
    if ((step.is === "return" || step.is === "yield") && place.inGuard) return [];
    if (step.is === "guard") return [{ ...step, body: prune(step.body, { inLoop: false, inGuard: true }) }];
    if (step.is === "try")
      return [
        {
          ...step,
          body: prune(step.body, place),
          handler: step.handler && prune(step.handler, place),
          last: step.last || !step.handler ? prune(step.last ?? [], place) : null,
        },
      ];
    return [
      "body" in step
        ? { ...step, body: prune(step.body, { ...place, inLoop: place.inLoop || step.is === "loop" }) }
        : { ...step },
    ];
  });
}

function numberer() {
  const ids = new Map<Step, number>();
  const visit = (steps: Step[]) => {
    for (const step of steps) {
      ids.set(step, ids.size);
      if ("body" in step) visit(step.body);
      if (step.is === "try") visit([...(step.handler ?? []), ...(step.last ?? [])]);
    }
    return ids;
  };
  return visit;
}

const isHandled = (step: Step) => step.is === "guard" && step.form === "call";

export function print({ body, failsWhen }: Program): string {
  const ids = numberer()(body);
  const block = (steps: Step[]): string => {
    // Called first and last, these reach every later declaration through hoisting.
    const peeks = steps.filter(({ is }) => is === "declare").map((step) => `log(typeof f${ids.get(step)});`);
    return `{\n${[...peeks, ...steps.map((step, index) => statement(step, steps.slice(0, index)))].join("\n")}\n}`;
  };
  const statement = (step: Step, earlier: Step[]): string => {
    const id = ids.get(step);
    const handled = earlier.findLast(isHandled);
    switch (step.is) {
      case "log":
        return `log(${id});`;
      case "await":
        return "await 0;";
      case "yield":
        return `yield ${id};`;
      case "throw":
        return `throw "e${id}";`;
      case "reject":
        return `await Promise.reject("e${id}");`;
      case "break":
      case "continue":
        return `${step.is};`;
      case "return":
        return `return ${step.fails ? -1 : 1};`;
      case "declare":
        return `const [v${id}] = [${id}]; class C${id} {} function f${id}() { return C${id}.name + v${id}; } log(f${id}());`;
      case "using":
        return `using u${id} = { [Symbol.dispose]() { log("u${id}"); } };`;
      case "dismiss":
        return handled ? `h${ids.get(handled)}.dismiss();` : "";
      case "scoped": {
        const method = (kind: Kind) =>
          `async ${kind}(e) { log("${kind}${id}" + (e ? show(e) : "")); ${step.throwing.includes(kind) ? `throw "${kind}${id}";` : ""} }`;
        return `const s${id} = await scoped(${step.methods.length > 0 ? `{ ${step.methods.map(method).join(", ")} }` : "null"});`;
      }
      case "block":
        return block(step.body);
      case "loop":
        return `for (let i = 0; i < 2; i++) ${block(step.body)}`;
      case "maybe":
        return `if (choose()) ${block(step.body)}`;
      case "try":
        return `try ${block(step.body)} ${step.handler ? `catch (e) { log(show(e)); ${block(step.handler)} }` : ""} ${step.last ? `finally ${block(step.last)}` : ""}`;
      case "guard":
        if (step.form === "tag") return `/** @${step.kind} */ ${block(step.body)}`;
        if (step.form === "label") return `${step.kind}: ${block(step.body)}`;
        return `const h${id} = ${step.kind}(async (${step.kind === "scopeFailure" ? "e) => { log(show(e));" : ") => {"} ${block(step.body)} });`;
    }
  };
  return `async function* run() { ${failsWhen ? "failsWhen((n) => n < 0);" : ""} ${block(body).slice(1)}`;
}

type Ending =
  { by: "end" | "break" | "continue" | "close" } | { by: "throw"; error: string } | { by: "return"; value: number };

export function interpret({ body, failsWhen, keepsBoth, choices, closesAt }: Program): string[] {
  const ids = numberer()(body);
  const trace: string[] = [];
  let chosen = 0;
  let yields = 0;

  function runBlock(steps: Step[]): Ending {
    for (const step of steps) if (step.is === "declare") trace.push("function");
    const armed: { step: Step; dismissed: boolean; method?: Kind }[] = [];
    let ending: Ending = { by: "end" };
    for (const step of steps) {
      const handled = armed.findLast((it) => isHandled(it.step));
      if (step.is === "guard" || step.is === "using") armed.push({ step, dismissed: false });
      else if (step.is === "scoped")
        for (const kind of ["scopeExit", "scopeFailure", "scopeSuccess"] as const) {
          if (step.methods.includes(kind)) armed.push({ step, dismissed: false, method: kind });
        }
      else if (step.is === "dismiss" && handled) handled.dismissed = true;
      else if ((ending = runStep(step)).by !== "end") break;
    }
    for (const { step, dismissed, method } of armed.reverse()) {
      if (step.is === "using") trace.push(`u${ids.get(step)}`);
      if ((step.is !== "guard" && step.is !== "scoped") || dismissed) continue;
      const failure: string | undefined =
        ending.by === "throw"
          ? ending.error
          : failsWhen && ending.by === "return" && ending.value < 0
            ? "-1"
            : undefined;
      const kind = step.is === "guard" ? step.kind : method;
      if (kind === (failure === undefined ? "scopeFailure" : "scopeSuccess")) continue;
      if (step.is === "scoped") trace.push(`${kind}${ids.get(step)}${kind === "scopeFailure" ? failure : ""}`);
      else if (kind === "scopeFailure" && step.form === "call") trace.push(failure!);
      const own: Ending =
        step.is === "guard"
          ? runBlock(step.body)
          : step.throwing.includes(kind)
            ? { by: "throw", error: `${kind}${ids.get(step)}` }
            : { by: "end" };
      if (own.by === "throw")
        ending =
          ending.by === "throw" && keepsBoth && own.error !== ending.error
            ? { by: "throw", error: `(${own.error}<${ending.error})` }
            : own;
    }
    return ending;
  }

  function runStep(step: Step): Ending {
    const id = ids.get(step);
    if (step.is === "log" || step.is === "yield") trace.push(String(id));
    if (step.is === "declare") trace.push(`C${id}${id}`);
    switch (step.is) {
      case "yield":
        return { by: yields++ === closesAt ? "close" : "end" };
      case "throw":
      case "reject":
        return { by: "throw", error: `e${id}` };
      case "break":
      case "continue":
        return { by: step.is };
      case "return":
        return { by: "return", value: step.fails ? -1 : 1 };
      case "block":
        return runBlock(step.body);
      case "maybe":
        return choices[chosen++] ? runBlock(step.body) : { by: "end" };
      case "loop":
        for (let turn = 0; turn < 2; turn++) {
          const ending = runBlock(step.body);
          if (ending.by === "break") break;
          if (ending.by !== "end" && ending.by !== "continue") return ending;
        }
        return { by: "end" };
      case "try": {
        let ending = runBlock(step.body);
        if (ending.by === "throw" && step.handler) {
          trace.push(ending.error);
          ending = runBlock(step.handler);
        }
        const last = runBlock(step.last ?? []);
        return last.by === "end" ? ending : last;
      }
      default:
        return { by: "end" };
    }
  }

  const ending = runBlock(body);
  return [
    ...trace,
    ending.by === "throw" ? `threw ${ending.error}` : `gave ${ending.by === "return" ? ending.value : undefined}`,
  ];
}

// The functions that a file may get at its end. Each is called only on the way to a throw.
import { code, type Code } from "./code";
import { typed, type Helper, type Lowering } from "./lowering";

const DECLARATIONS: Record<Helper, (name: string, any: Code) => Code> = {
  __suppressError: (name, any) => code`function ${name}(error${any}, suppressed${any})${any} {
  const { Object, Error, SuppressedError }${any} = globalThis;
  if (Object.is(error, suppressed) || ("cause" in Object(error) && Object.is(error.cause, suppressed))) return error;
  const message = "A scope guard threw while another error was on its way out.";
  return typeof SuppressedError === "function"
    ? new SuppressedError(error, suppressed, message)
    : Object.assign(new Error(message), { name: "SuppressedError", error, suppressed });
}`,
  __deadZone: (name, any) => code`function ${name}(name${any})${any} {
  throw new globalThis.ReferenceError("Cannot access '" + name + "' before initialization");
}`,
};

/** The name of a helper. Asking for it adds the helper to the file. */
export function helper(lowering: Lowering, which: Helper): string {
  const name = lowering.name(which);
  lowering.helpers.set(which, name);
  return name;
}

/** A declaration is hoisted, so at the end it disturbs no directive, header comment or line number. */
export function declareHelpers(lowering: Lowering): Code[] {
  return [...lowering.helpers].map(([which, name]) => DECLARATIONS[which](name, typed(lowering, ": any")));
}

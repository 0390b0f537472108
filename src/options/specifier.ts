/** Names declarations by where they come from, as typescript-eslint's specifiers do. */
export interface Specifier {
  from: "file" | "lib" | "package";
  path?: string;
  package?: string;
  /** `name`, `Type.member` or `Type.*`. Without it, every function and method of the source. */
  name?: string | readonly string[];
  reason?: string;
}

interface ConsumeSpecifier extends Specifier {
  /** The methods that finish the value. Without them, it must be bound with `using`. */
  by?: readonly string[];
}

/** A kind of call in which a marked function is used for its effects. Only presets have these. */
export type Exception = "has-callback" | "callback-has-effects" | "on-draft";

export interface Marking {
  mustUse?: readonly (Specifier & { unless?: Exception })[];
  mayDiscard?: readonly Specifier[];
  mustConsume?: readonly ConsumeSpecifier[];
}

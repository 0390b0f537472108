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

/** A kind of call in which a marked function is used for its effects. */
export type Exception = "has-replacer" | "callback-has-effects";

export interface UseSpecifier extends Specifier {
  unless?: Exception;
  /** Methods whose result, and whatever is chained to it, the mark does not reach. */
  unlessFrom?: readonly string[];
  /** Methods whose callback is given a value that the mark does not reach. */
  unlessInside?: readonly string[];
  /** Whether it throws on bad input, so that it may be called only to see that. */
  validates?: boolean;
  /** Whether the result is a new version of the receiver, so that a fix may assign it back. */
  replaces?: boolean;
}

export interface Marking {
  mustUse?: readonly UseSpecifier[];
  mayDiscard?: readonly Specifier[];
  mustConsume?: readonly ConsumeSpecifier[];
}

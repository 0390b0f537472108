/** Names declarations by where they come from, as typescript-eslint's specifiers do. */
export interface Specifier {
  from: "file" | "lib" | "package";
  path?: string;
  package?: string;
  /** `name`, `Type.member`, `Type.*`, `Type.prefix*` or `new Type`. Without it, every function and method of the source. */
  name?: string | readonly string[];
  reason?: string;
}

type Names = readonly string[];

export const EXCEPTIONS = ["has-replacer", "has-callback", "callback-has-effects"] as const;

export interface UseSpecifier extends Specifier {
  /** A kind of call in which the function is used for its effects. */
  unless?: (typeof EXCEPTIONS)[number];
  /** Methods whose result, and whatever is chained to it, the mark does not reach. */
  unlessFrom?: Names;
  /** Methods whose callback is given a value that the mark does not reach. */
  unlessInside?: Names;
  /** Whether it throws on bad input, so that it may be called only to see that. */
  validates?: boolean;
  /** Whether the result is a new version of the receiver, so that a fix may assign it back. */
  replaces?: boolean;
  /** Whether the value does nothing until it is run, so that `void` cannot be meant. */
  lazy?: boolean;
  /** Whether it is a builder whose methods change it in place. */
  inPlace?: boolean;
  /** Whether other packages give values of this type that are at work already. */
  mayBeRunning?: boolean;
  /** Functions that run a generator, which must yield the value and not return it. */
  yieldedIn?: Names;
  /** The property of a function's result that must be used, in place of the result. */
  property?: string;
  /** For a property: it is missed only where nothing but these is read. */
  besides?: Names;
}

export const OWED = ["always", "if-finished", "unless-shared", "with-tear-down"] as const;

/** How a duty starts and ends. */
export interface ConsumeKeys {
  /** The methods that finish the value. Without them or `byFunction`, a function is called, and anything else is bound with `using`. */
  by?: Names;
  /** The functions, or methods of other objects, that finish the value when it is their argument. */
  byFunction?: Names;
  /** Methods that finish it well enough after a throw, but not otherwise. */
  byOnFailure?: Names;
  /** Methods of the object that gave the value, which finish it in its place. */
  byReceiver?: Names;
  /** Methods that close the object that gave the value, and all that it gave. */
  byParent?: Names;
  /** A property of what its methods give: once that is true, the value is finished. */
  until?: string;
  /** Methods after which something else answers for it. `on:message` is `on` with that first argument. */
  handsOn?: Names;
  /** Keys of an options object under which it is only lent. */
  lentAs?: Names;
  /** Methods whose failure leaves nothing to finish, beside `connect` and `initialize`. */
  opens?: Names;
  /** Methods that may be called once it is finished, or `*`. */
  afterwards?: Names;
  /** Finishers that wait for the work that is under way. */
  waits?: Names;
  /** The element of the result that is the value. */
  element?: number;
  /** The parameter of the function's callback that is given the value. */
  parameter?: number;
  /** The parameter of that callback that finishes the value when it is called. */
  byParameter?: number;
  /** With an argument in this place, the call starts no duty. */
  unlessArgument?: number;
  owed?: (typeof OWED)[number];
}

export type ConsumeSpecifier = Specifier & ConsumeKeys;

export interface Marking {
  mustUse?: readonly UseSpecifier[];
  mayDiscard?: readonly Specifier[];
  mustConsume?: readonly ConsumeSpecifier[];
}

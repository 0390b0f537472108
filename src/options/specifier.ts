/** Names declarations by where they come from, as typescript-eslint's specifiers do. */
export interface Specifier {
  from: "file" | "lib" | "package" | "any";
  path?: string;
  package?: string;
  /** For the marks that a package ships, which speak of it alone: its folder. */
  folder?: string;
  /** `name`, `Type.member`, `Type.*`, `Type.prefix*` or `new Type`. Without it, every function and method of the source. */
  name?: string | readonly string[];
  reason?: string;
}

type Names = readonly string[];

export const EXCEPTIONS = ["has-replacer", "has-callback", "callback-has-effects", "only-tried"] as const;

export interface UseSpecifier extends Specifier {
  /** A kind of call in which the function is used for its effects. */
  unless?: (typeof EXCEPTIONS)[number];
  /** Methods whose result, and whatever is chained to it, the mark does not reach. */
  unlessFrom?: Names;
  /** Methods whose callback is given a value that the mark does not reach. */
  unlessInside?: Names;
  /** Types on which the method works at once, although they inherit its declaration. */
  unlessOn?: Names;
  /** Options or plug-ins with which the library behaves otherwise. */
  unlessSetUp?: Names;
  /** Methods whose callback deals with what the value holds, so that a chain may end there. */
  handledBy?: Names;
  /** Methods that may follow those, because they add nothing to deal with. */
  handledThrough?: Names;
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

export const EVENT_PLACES = ["value", "argument", "giver", "parent"] as const;
export const EVENT_EFFECTS = ["releases", "releases-on-failure", "lets-out", "borrows", "carries", "opens"] as const;

/** A test of one argument of a call. With neither `equals` nor `startsWith`, it holds where that is given at all. */
export interface Condition {
  argument: number;
  /** Tests this property of the argument. */
  property?: string;
  equals?: string | boolean;
  /** Its first word is one of these, in any case. */
  startsWith?: Names;
}

/** What a call does to a value that must be finished. */
export interface EventSpecifier {
  /** `close`, `manager.release` or `browser().close`; `()` for a call of the value itself, and `*` for any name. */
  calls: Names;
  /** Where the value stands in the call. By default it is the receiver. */
  on?: (typeof EVENT_PLACES)[number];
  /** For an argument: the keys under which the value stands in an object. */
  under?: Names;
  when?: Condition;
  unless?: Condition;
  effect: (typeof EVENT_EFFECTS)[number];
  /** For `borrows`: whether a leak past this call is only inferred. */
  likely?: boolean;
}

/** How an obligation starts and ends. The keys from `by` to `opens` are short ways to say `events`. */
export interface ConsumeKeys {
  events?: readonly EventSpecifier[];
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
  /** With an argument in this place, the call starts nothing. */
  unlessArgument?: number;
  /** Whether it lies on the receiver, though the method has a result. */
  onReceiver?: boolean;
  /** Conditions on the arguments of the call that starts it. */
  when?: Condition;
  unless?: Condition;
  owed?: (typeof OWED)[number];
  /** Methods that set it to work. Until one is called, or the value is lent, there is nothing to finish. */
  onlyAfter?: Names;
  /** Whether it is often meant to last: the top of a module may keep it, and so may a callback that runs later. */
  mayLiveOn?: boolean;
  /** Whether only calls that do work are taken to throw into a `catch`, and no log, built-in or method of the value. */
  onlyWorkThrows?: boolean;
  /** Whether to pass over an overload whose result has none of the finishers. */
  onlyIfFinishable?: boolean;
}

export type ConsumeSpecifier = Specifier & ConsumeKeys;

export interface Marking {
  mustUse?: readonly UseSpecifier[];
  mayDiscard?: readonly Specifier[];
  mustConsume?: readonly ConsumeSpecifier[];
}

/** A framework's hook, decorator or base class. With none of these keys, it only shows that its caller is a component. */
export interface LifetimeSpecifier extends Specifier {
  /** The argument that sets something up. */
  setUp?: number;
  /** Whether the function that the set-up returns is its tear-down. */
  returnsTearDown?: boolean;
  /** The parameter of the set-up that takes its tear-down. */
  tearDownParameter?: number;
  /** The argument that runs when the caller's life ends. */
  tearDown?: number;
  /** For a decorator, a base class, or a function that takes an object of methods: those that end its life. */
  tearDownMethods?: Names;
}

/** Something that goes on until it is stopped. It is a listener if it has `removedBy`, and else its result stops it. */
export interface StopSpecifier
  extends Specifier, Pick<ConsumeKeys, "by" | "byFunction" | "handsOn" | "onlyAfter" | "events"> {
  /** What a report calls it. */
  kind?: string;
  /** Methods of the same target that remove it, given the same event and handler. */
  removedBy?: Names;
  /** Methods of the same target that remove all its listeners. */
  clearedBy?: Names;
  /** The argument that is the handler. One before it is the event, and one after it has `capture`, `once` and `signal`. */
  handler?: number;
  /** Whether it fires only once. If it is no listener, it is reported only where its callback always starts it again. */
  once?: boolean;
  /** For a timeout: the argument that is its delay. */
  delay?: number;
  /** Whether it subscribes to its receiver, and so goes on only if that is an endless stream. */
  subscribes?: boolean;
}

export const STREAM_ROLES = [
  "endless",
  "repeats",
  "listens",
  "subject",
  "combines",
  "passes",
  "flattens",
  "until",
] as const;

/** What a function, a type or a property has to do with whether a stream ever ends. */
export interface StreamSpecifier extends Specifier {
  is: (typeof STREAM_ROLES)[number];
}

export interface LifetimeMarking {
  lifetimes?: readonly LifetimeSpecifier[];
  mustStop?: readonly StopSpecifier[];
  streams?: readonly StreamSpecifier[];
}

// Every guess from a name. A name is read by its whole words, so `scroll` says nothing of a rollback.
import { words } from "../presets/preset";

/** `isOpen`, `is_open` and `IS_OPEN` all give `is` and `open`. */
export function wordsIn(name: string): string[] {
  return (name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+/gu) ?? []).map((word) => word.toLowerCase());
}

type Guess = (name: string | undefined) => boolean;

function among(list: string, wordsToTry: (name: string) => string[]): Guess {
  const known = new Set(words(list));
  return (name) => name !== undefined && wordsToTry(name).some((word) => known.has(word));
}

const exactly = (list: string): Guess => among(list, (name) => [name]);
const firstWord = (list: string): Guess => among(list, (name) => wordsIn(name).slice(0, 1));
const anyWord = (list: string): Guess => among(list, wordsIn);

/** `isOpen`, `hasStopped`. */
export const asksQuestion = firstWord("is has was can in did should needs");

/** `closed`, `getStatus`. */
export const namesState = anyWord(
  `open opened unopened close closed closing unclosed done active inactive alive state status finish finished unfinished
   complete completed incomplete release released unreleased commit committed uncommitted rollback rolled ended destroy
   destroyed dispose disposed pending acquired connected disconnected transaction transactions`,
);

/** Of a package's methods, only one that is named so is taken to make what it gives. */
export const makes = firstWord("open create make new acquire connect launch start begin lock spawn");

/** A function that takes something from outside the program, and not only memory. */
export const takesHold = firstWord("open connect acquire launch spawn lock");

/** A function that gives what something else holds. */
export const looksUp = firstWord("get find current use peek");

/** A function whose first job is to keep its argument, as a collection's or an emitter's is. */
export const keepsArgument = exactly("emit next send push add set resolve");

/** The methods that finish a disposable value as well as its dispose method does. */
export const CLOSERS = words("dispose close stop destroy release end cancel abort commit rollback");

/** A method that ends the life of its object. */
export const TEAR_DOWNS = words(
  `Symbol.dispose Symbol.asyncDispose dispose close stop destroy shutdown shutDown teardown tearDown
   onModuleDestroy onApplicationShutdown beforeApplicationShutdown ngOnDestroy componentWillUnmount
   disconnectedCallback onunload`,
);
export const tearsDown = exactly(TEAR_DOWNS.join(" "));

/** A method that sets its object up, and is taken to run once. */
export function setsUp(name: string | undefined): boolean {
  return isSetUp(name) || isSetUpHook(name);
}
const isSetUp = firstWord(
  "start begin init initialize initialise open connect setup activate create load launch run listen",
);
const isSetUpHook = exactly(
  `setUp onModuleInit onApplicationBootstrap ngOnInit ngAfterViewInit ngAfterContentInit componentDidMount
   componentWillMount connectedCallback onload`,
);

/** A call that undoes something that was begun. */
export const undoes = firstWord(
  "close dispose destroy release disconnect unsubscribe terminate quit kill abort cancel stop end",
);

/** A clean-up, whose own failure is not worth a report. */
export const cleansUp = firstWord("close end quit release dispose destroy disconnect rollback abort cancel unlink rm");

/** The finisher to call when the work is given up. */
export const givesUp = anyWord("rollback roll abort cancel destroy discard revert reject fail failed failure");

/** The finisher that is right whether or not the work was done. */
export const closesPlainly = exactly("close release dispose end");

/** A finisher that only lets go. One such as `commit` or `send` would make half-done work count. */
export const onlyReleases = exactly(
  "close release dispose destroy free unlock stop disconnect unsubscribe terminate abort cancel rollback",
);

/** A function that only lets time pass. */
export const pauses = exactly("sleep delay wait pause setTimeout setImmediate tick nextTick nextFrame");

/** A call that runs an animation, which ends and does not fail. */
export const animates = firstWord("animate transition fade slide");

/** A message or a question to the user. Dismissing it is an answer, and no failure. */
export const prompts = exactly(
  `showInformationMessage showWarningMessage showErrorMessage showQuickPick showInputBox showMessageBox showOpenDialog
   showSaveDialog`,
);

/** A logger, or one of its methods. */
export const logs = among("log logger console debug info warn error trace", (name) => [name.toLowerCase()]);

/** `close`, `stop` and `shutdown` have many meanings, so a method of that name must show that it is a tear-down. */
export const mayOnlyPause = exactly("close stop shutdown shutDown");

/** A call that takes away a listener or a timer. */
export const removes = firstWord("remove off clear unlisten unregister unobserve unwatch");

/** A function that gives back the function which undoes it. */
export function subscribes(name: string | undefined): boolean {
  const [first, ...others] = wordsIn(name ?? "");
  return first === "add"
    ? others.at(-1) === "listener"
    : ["on", "subscribe", "listen", "watch", "observe", "register"].includes(first ?? "");
}

/** A function that is called from a component, and may run what it is given when that ends. */
export function namesHook(name: string | undefined): boolean {
  const [first, second] = wordsIn(name ?? "");
  return second !== undefined && (first === "use" || first === "on" || first === "try");
}

/** A component that is mounted once, and lasts as long as the page. */
export const isShell = exactly("App AppComponent MyApp Root RootLayout RootComponent Application AppRoot AppShell");

/** A function that makes a new function of the one that it is given. */
export const wrapsFunction = exactly("debounce throttle useCallback useDebounceFn useThrottleFn");

/** A function that runs the function it is given, and cannot remove it as a listener. */
export const onlyRuns = exactly("requestAnimationFrame queueMicrotask nextTick then watch debounce throttle");

/** A member that leads from an element to what is around it. */
export const leadsOutwards = exactly("ownerDocument defaultView parentElement parentNode offsetParent closest");

/** A member through which a framework gives a component what others own. */
export const holdsGiven = exactly("props context $store $root $parent $bus $eventBus $nuxt $socket $router");

/** A function through which a framework gives a component what others own. */
export const fetchesGiven = exactly("inject getContext defineProps $props");

/** A method that asks or tells its object something, and does not end it. */
export const onlyTalks = firstWord("emit send post publish dispatch get is has log");

/** A hook that runs when a component changes, and not when it ends. */
export const runsOnUpdate = exactly("componentDidUpdate componentWillReceiveProps UNSAFE_componentWillReceiveProps");

/** `removeListeners`, `stopSocketHandlers`. */
export function removesListeners(name: string | undefined): boolean {
  const isOfListeners = ["listeners", "handlers"].includes(wordsIn(name ?? "").at(-1) ?? "");
  return isOfListeners && firstWord("remove stop detach unbind unregister")(name);
}

/** A method of the document that finds an element anywhere on the page. */
export const searchesPage = exactly("querySelector getElementById");

/** An event that comes once in the life of a page or a process. */
export const comesOnce = exactly("load DOMContentLoaded unload exit");

/** A registration on a cancellation token, which fires once, and ends with the work that it is for. */
export const waitsForCancellation = exactly("onCancellationRequested");

/** A hook that is given what runs when a component ends. */
export const endsComponent = exactly(
  "onUnmounted onBeforeUnmount onScopeDispose onDestroy onCleanup unmounted beforeUnmount beforeDestroy",
);

/** `toDisposable`, `destroyed$`, `addCleanup`: a callback that is given to it runs when its owner ends. */
export const speaksOfTheEnd = anyWord(
  "dispose disposed disposable disposables destroy destroyed cleanup teardown defer",
);

/** A method that makes its argument end with its own object. */
export const adopts = anyWord("register own adopt disposable");

/** An event that the closing of its source may fire. */
export const namesAnEnd = anyWord(
  `close closed closing end ended exit exited finish finished stop stopped abort aborted disconnect disconnected destroy
   destroyed dispose disposed remove removed shutdown terminate terminated cancel error state status`,
);

/** The methods by which a function shows that what it made must be finished. */
export const UNDOERS = words(
  "close release dispose destroy disconnect cleanup cleanUp end quit terminate shutdown free unlock",
);

/** The methods of such a value whose failure leaves nothing to finish. */
export const OPENS = words("open create start init listen begin acquire authenticate");

/** A function that was given back to undo something. */
export const releases = firstWord("release unlock unsubscribe unlisten dispose cleanup");

/** A setter of a component's state. */
export function setsState(name: string | undefined): boolean {
  const [first, second] = wordsIn(name ?? "");
  return first === "set" && second !== undefined;
}

export const writesFile = exactly("writeFile writeFileSync copyFile copyFileSync outputFile outputFileSync");
export const removesFile = exactly("unlink unlinkSync rm rmSync remove removeSync");

/** A condition that says the work is no longer wanted, so that whatever replaced it now owns the state. */
export const namesStaleness = anyWord(
  "stale cancel canceled cancelled abort aborted disposed destroyed mounted unmounted ignore superseded outdated latest generation stopped",
);

/** A folder of programs that run once and end. */
export const holdsScripts = exactly("script scripts bin example examples benchmark benchmarks");

/** A folder of tests or of what sets them up, such as `integration-tests`. */
export const supportsTests = anyWord("test tests testing mocks fixtures");

import { test } from "vitest";
import { trailerOf } from "../../src/syntax/component-modules";
import { check } from "../support/compiler";
import { checkLifetimes, lifetimeSetUp, STRICT, withFrameworks } from "./support";

const REACT = `import { Component, useCallback, useEffect, useRef } from "react";\n`;

test("a removal of another function, or one that cannot run at the end", () =>
  checkLifetimes(`${REACT}export function useIt(isOpen: boolean) {
      useEffect(() => { const run = () => tick(); addEventListener("keyup", run); return () => removeEventListener("keyup", run); });
      useEffect(() => { const run = () => tick(); addEventListener("keyup", run); }); // ! outlives-owner?
      const hide = () => tick();
      useEffect(() => { if (isOpen) addEventListener("click", hide); else removeEventListener("click", hide); }); // ! outlives-owner?
      useEffect(() => { const run = () => tick(); const start = async () => { addEventListener("blur", run); return () => removeEventListener("blur", run); }; void start(); }); // ! outlives-owner?
      useEffect(() => { const run = () => tick(); const start = () => { addEventListener("focus", run); return () => removeEventListener("focus", run); }; return start(); });
      useEffect(() => { const run = () => removeEventListener("drop", run); addEventListener("drop", run); });
    }`));

test("a handler that is wrapped on the spot", () =>
  checkLifetimes(`${REACT}declare function debounce(run: () => void): () => void;
    export function useIt() {
      useEffect(() => { addEventListener("resize", debounce(tick)); return () => removeEventListener("resize", tick); }); // ! outlives-owner?
      useEffect(() => { const run = debounce(tick); addEventListener("scroll", run); return () => removeEventListener("scroll", run); });
    }`));

test("targets that outlive a component", () =>
  checkLifetimes(`${REACT}declare function getFeed(): Emitter; declare function createFeed(): Emitter;
    export function useIt(query: MediaQueryList) {
      const box = useRef<HTMLElement>();
      useEffect(() => { getFeed().on("data", () => tick()); }); // ! outlives-owner?
      useEffect(() => { box.current?.parentElement?.addEventListener("scroll", () => tick()); }, []); // ! outlives-owner?
      useEffect(() => { query.addListener(() => tick()); }); // ! outlives-owner?
      useEffect(() => { createFeed().on("data", () => tick()); box.current?.addEventListener("scroll", () => tick()); }, []);
    }
    export class View extends Component { declare context: Emitter; componentDidMount() { this.context.on("data", () => tick()); } } // ! outlives-owner?`));

test("a listener on an owner's own element, where its like is removed or each run adds one more", () =>
  checkLifetimes(`${REACT}export function useIt(save: () => void, page: number) {
      const box = useRef<HTMLElement>();
      useEffect(() => { const it = box.current!; it.addEventListener("play", tick);
        it.addEventListener("pause", () => tick()); // ! outlives-owner?
        return () => it.removeEventListener("play", tick); }, []);
      useEffect(() => { box.current?.addEventListener("click", () => save()); }, [save]); // ! outlives-owner?
      useEffect(() => { box.current?.addEventListener("focus", () => tick()); }, [page]);
    }`));

test("an interval that only another action stops", () =>
  checkLifetimes(`${REACT}export function Recorder(isOn: boolean) {
      const left = useRef<number>(), held = useRef<number>(), toggled = useRef<number>();
      const start = () => { left.current = setInterval(tick); }; // ! outlives-owner?
      const stop = () => clearInterval(left.current);
      const release = () => clearInterval(held.current);
      const hold = () => { held.current = setInterval(tick); addEventListener("mouseup", release, { once: true }); };
      useEffect(() => { if (isOn) toggled.current = setInterval(tick); else clearInterval(toggled.current); }); // ! outlives-owner?
      return [start, stop, hold];
    }`));

test("an animation loop", () =>
  checkLifetimes(`${REACT}export function useIt() {
      useEffect(() => { const draw = () => { tick(); requestAnimationFrame(draw); }; draw(); }); // ! outlives-owner?
      useEffect(() => { let id = 0; const draw = () => { id = requestAnimationFrame(draw); }; draw(); return () => cancelAnimationFrame(id); });
      useEffect(() => { let isOver = false; const draw = () => { if (isOver) return; requestAnimationFrame(draw); }; draw(); return () => { isOver = true; }; });
      useEffect(() => { requestAnimationFrame(tick); });
    }`));

test("an emitter or a store without types", () =>
  checkLifetimes(`${REACT}declare const feed: any, Events: any;
    export function useIt() {
      useEffect(() => { feed.on(Events.Ready, () => tick()); }); // ! outlives-owner?
      useEffect(() => { feed.subscribe(() => tick()); }); // ! outlives-owner?
    }
    export function useFine() {
      useEffect(() => { feed.on(Events.Ready, tick); return () => feed.off(Events.Ready, tick); });
      useEffect(() => feed.subscribe(() => tick()));
    }`));

test("a class component that removes a listener only when it is updated", () =>
  checkLifetimes(`${REACT}export class Badge extends Component { declare props: { feed: Emitter }; hear = () => tick();
      componentDidMount() { this.props.feed.on("data", this.hear); } // ! outlives-owner?
      componentDidUpdate(old: { feed: Emitter }) { old.feed.off("data", this.hear); } }
    export class Fine extends Badge { see = () => tick(); componentDidMount() { this.props.feed.on("data", this.see); }
      componentWillUnmount() { this.props.feed.off("data", this.see); } }`));

test("a clean-up that only tells its target something", () =>
  checkLifetimes(`${REACT}export function useIt(feed: Emitter & { emit(name: string): void }, line: Emitter & { disconnect(): void }) {
      useEffect(() => { feed.on("data", () => tick()); return () => feed.emit("leave"); }); // ! outlives-owner?
      useEffect(() => { line.on("data", () => tick()); return () => line.disconnect(); });
    }`));

test("an application's root that removes its other listeners", () =>
  checkLifetimes(`${REACT}export class App extends Component {
      componentDidMount() { window.addEventListener("blur", tick); document.addEventListener("copy", () => tick());
        window.addEventListener("drop", () => tick()); } // ! outlives-owner?
      componentWillUnmount() { window.removeEventListener("blur", tick); } }`));

test("an element that an effect is given, or finds on the page", () =>
  checkLifetimes(`${REACT}export function useIt(frame: HTMLElement) {
      useEffect(() => { frame.addEventListener("drop", () => tick()); }, [frame]); // ! outlives-owner?
      useEffect(() => { document.querySelector("main")?.addEventListener("scroll", () => tick()); }, []); // ! outlives-owner?
      useEffect(() => { const made = document.createElement("a"); made.addEventListener("click", () => tick()); }, []);
    }`));

test("an element that a component renders, and then finds on the page", () => {
  const view = `${REACT}declare function Box(props: object): null;
    export function Chart({ id }: { id: string }) {
      useEffect(() => { document.getElementById("plot")?.addEventListener("click", () => tick()); }, []);
      useEffect(() => { document.getElementById(id)?.addEventListener("click", () => tick()); }, []);
      useEffect(() => { document.querySelector("#plot .axis")?.addEventListener("click", () => tick()); }, []);
      useEffect(() => { document.getElementById("page")?.addEventListener("click", () => tick()); }, []); // ! outlives-owner?
      return <Box id="plot" title="page"><Box id={id} className="left axis" /></Box>;
    }`;
  const script = `import { onMounted } from "vue";
    onMounted(() => { const plot = document.getElementById("plot"); plot?.addEventListener("click", () => tick()); });
    onMounted(() => { document.body.addEventListener("click", () => tick()); }); // ! outlives-owner?`;
  const chart = script + trailerOf({ start: 0, end: script.length }, []);
  check(Object.assign({ "view.tsx": view, "chart.vue.ts": chart }, withFrameworks("")), lifetimeSetUp());
});

test("a tear-down reaches a setter, and not all that was given to a prop", () =>
  checkLifetimes(`${REACT}export class Avatar extends Component { declare props: { feed: Emitter; log(text: string, then: () => void): void };
      hear = () => tick(); see = () => tick(); old?: Emitter;
      set user(next: Emitter | undefined) { this.old?.off("data", this.hear); next?.on("data", this.hear); this.old = next; }
      follow() { this.props.feed.off("seen", this.see);
        this.props.feed.on("seen", this.see); } // ! outlives-owner?
      componentDidMount() { this.props.log("shown", () => this.follow()); }
      componentWillUnmount() { this.user = undefined; this.props.log("gone", tick); } }`));

test("a method that is to remove listeners, and adds one", () =>
  checkLifetimes(`export class Tile { hear = () => tick(); constructor(private feed: Emitter) {}
      addListeners() { this.feed.on("data", this.hear); }
      removeListeners() { this.feed.on("data", this.hear); } // ! unmatched-removal?
      stopEditing() { this.feed.on("data", this.hear); } }`));

test.each([
  [undefined, ""],
  [STRICT, "// ! outlives-owner?"],
])("the script of a component that has no tear-down: %j", (options, minor) => {
  const script = `import { onMounted } from "vue"; import { bus } from "./main"; onMounted(tick);
    window.addEventListener("resize", () => tick()); // ! outlives-owner?
    bus.on("open", () => tick()); ${minor}`;
  const files = withFrameworks("export declare const bus: Emitter;");
  check(Object.assign({ "dialog.vue.ts": script }, files), lifetimeSetUp(options));
});

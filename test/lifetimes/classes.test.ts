import { test } from "vitest";
import { checkLifetimes } from "./support";

const ANGULAR = `import { Component, inject } from "@angular/core"; import { map, of, Subject, Subscription, switchMap, takeUntil, timer, fromEvent, type Observable } from "rxjs";
  class Prices { changes = new Subject<number>(); later$: Observable<string>; private closed = new Subject<void>(); closed$ = this.closed.asObservable();
    constructor() { this.later$ = this.changes.pipe(map(String)); }
    all() { return this.changes.asObservable(); }
    once() { const answer = new Subject<number>(); return answer.asObservable(); }
    either(cached: boolean) { return cached ? of(1) : this.changes; }
    answer = new Subject<number>(); ask() { this.answer = new Subject(); return this.answer; }
    finish() { this.closed.complete(); } }\n`;

test("a stream is followed through methods, fields and operators", () =>
  checkLifetimes(`${ANGULAR}@Component({}) export class List { private prices = inject(Prices); own$?: Observable<number>; short$?: Observable<number>;
      ngOnInit() { this.own$ = this.prices.all(); this.short$ = this.prices.all();
        this.prices.all().subscribe(tick); // ! outlives-owner?
        this.prices.later$.subscribe(tick); // ! outlives-owner?
        this.own$.subscribe(tick); // ! outlives-owner?
        inject(Prices).changes.subscribe(tick); // ! outlives-owner?
        of(1).pipe(switchMap(() => this.prices.all())).subscribe(tick); // ! outlives-owner?
        timer(0, 5).subscribe(tick); } // ! outlives-owner?
      fine() { this.prices.once().subscribe(tick); this.prices.ask().subscribe(tick); this.prices.either(true).subscribe(tick); this.prices.closed$.subscribe(tick);
        this.short$ = of(1); this.short$.subscribe(tick); timer(5).subscribe(tick); of(1).pipe(switchMap(() => of(2))).subscribe(tick); }
      ngOnDestroy() { this.prices.changes.next(0); } }`));

test("a takeUntil ends nothing that comes after it", () =>
  checkLifetimes(`${ANGULAR}@Component({}) export class List { private prices = inject(Prices); private gone = new Subject<void>();
      ngOnInit() { of(1).pipe(takeUntil(this.gone), switchMap(() => this.prices.all())).subscribe(tick); // ! outlives-owner?
        of(1).pipe(switchMap(() => this.prices.all()), takeUntil(this.gone)).subscribe(tick); }
      ngOnDestroy() { this.gone.next(); } }`));

test("a list of subscriptions that the tear-down does not empty", () =>
  checkLifetimes(`${ANGULAR}@Component({}) export class List { private prices = inject(Prices); left: Subscription[] = []; group = new Subscription(); emptied: Subscription[] = []; added = new Subscription();
      ngOnInit() { this.left.push(this.prices.changes.subscribe(tick)); // ! outlives-owner?
        this.group.add(this.prices.changes.subscribe(tick)); // ! outlives-owner?
        this.emptied.push(this.prices.changes.subscribe(tick)); this.added.add(this.prices.changes.subscribe(tick)); }
      ngOnDestroy() { this.emptied.forEach((it) => it.unsubscribe()); this.added.unsubscribe(); } }`));

test("a tear-down that is overridden and not called", () =>
  checkLifetimes(`${ANGULAR}class Base { protected gone = new Subject<void>(); protected prices = inject(Prices); ngOnDestroy() { this.gone.next(); } }
    @Component({}) export class Skips extends Base { ngOnDestroy() { tick(); }
      ngOnInit() { this.prices.changes.pipe(takeUntil(this.gone)).subscribe(tick); } } // ! outlives-owner?
    @Component({}) export class Calls extends Base { ngOnDestroy() { super.ngOnDestroy(); } ngOnInit() { this.prices.changes.pipe(takeUntil(this.gone)).subscribe(tick); } }
    @Component({}) export class Inherits extends Base { ngOnInit() { this.prices.changes.pipe(takeUntil(this.gone)).subscribe(tick); } }`));

test("a class that registers what it must dispose", () =>
  checkLifetimes(`interface Undo { dispose(): void } declare const bus: { onChange(run: () => void, self?: unknown, disposables?: Undo[]): Undo };
    declare function toDisposable(run: () => void): Undo; declare class Slot { value?: Undo; dispose(): void }
    class Store { private isDone = false; protected all: Undo[] = [];
      protected keep<T extends Undo>(it: T): T { if (this.isDone) it.dispose(); else this.all.push(it); return it; }
      dispose() { this.isDone = true; this.all.forEach((it) => it.dispose()); } }
    export class View extends Store { slot = this.keep(new Slot()); a = 0; b = 0; left?: Undo;
      open() { this.keep(bus.onChange(tick)); this.slot.value = bus.onChange(tick); bus.onChange(tick, this, this.all);
        this.a = setInterval(tick); this.keep({ dispose: () => clearInterval(this.a) });
        this.b = setInterval(tick); this.keep(toDisposable(() => clearInterval(this.b)));
        this.left = bus.onChange(tick); // ! outlives-owner?
        bus.onChange(tick, this); } } // ! outlives-owner?`));

test("a registration on what is given for one piece of work", () =>
  checkLifetimes(`interface Undo { dispose(): void } interface Job { onStep(run: () => void): Undo; onCancellationRequested(run: () => void): Undo }
    export class Runner { kept?: Undo; dispose() { tick(); }
      async debug(job: Job) { job.onStep(tick); }
      run(job: Job) { job.onCancellationRequested(tick); }
      async follow(job: Job) { this.kept = job.onStep(tick); } // ! outlives-owner?
      async start(job: Job) { job.onStep(tick); } // ! outlives-owner?
      attach(job: Job) { job.onStep(tick); } } // ! outlives-owner?`));

test("a handle that the next one overwrites", () =>
  checkLifetimes(`${ANGULAR}@Component({}) export class List { private prices = inject(Prices); one?: Subscription;
      ngOnInit() { this.one = this.prices.changes.subscribe(tick); // ! outlives-owner?
        this.one = this.prices.changes.subscribe(tick); this.one.unsubscribe(); this.one = this.prices.changes.subscribe(tick); }
      ngOnDestroy() { this.one?.unsubscribe(); } }`));

test("what a component is injected with", () =>
  checkLifetimes(`${ANGULAR}declare class Renderer { listen(target: unknown, event: string, run: () => void): () => void }
    @Component({}) export class Menu { chart?: Emitter; drawn(chart: Emitter) { this.chart = chart; this.chart.on("click", () => tick()); chart.on("zoom", () => tick()); }
      private wide = matchMedia("(width > 9px)");
      constructor(private page: Document, private feed: Emitter, private renderer: Renderer, private host: { nativeElement: any }) {}
      ngOnInit() { this.page.addEventListener("click", () => tick()); // ! outlives-owner?
        fromEvent(this.page, "keyup").subscribe(tick); // ! outlives-owner?
        this.wide.addEventListener("change", () => tick()); // ! outlives-owner?
        this.feed.on("data", () => tick()); // ! outlives-owner?
        this.renderer.listen("window", "resize", tick); // ! outlives-owner?
        this.renderer.listen(this.host.nativeElement, "click", tick); this.host.nativeElement.addEventListener("click", () => tick()); } }`));

test("what a class was given is its own if it makes it by default, or registers it", () =>
  checkLifetimes(`declare class Parser { onText(run: () => void): { dispose(): void }; dispose(): void }
    export class Input { protected register(it: Parser) { return it; } dispose() {}
      constructor(private given: Parser, private taken: Parser, private made = new Parser()) {
        this.register(this.taken); this.taken.onText(tick); this.made.onText(tick);
        this.given.onText(tick); } } // ! outlives-owner?`));

test("a subscription that its own callback ends", () =>
  checkLifetimes(`${ANGULAR}@Component({}) export class Handle { up?: Subscription; move?: Subscription;
      grab() { this.up = fromEvent(document, "mouseup").subscribe(() => this.drop());
        this.move = fromEvent(document, "mousemove").subscribe(tick); } // ! outlives-owner?
      drop() { this.up?.unsubscribe(); } }`));

test("a tear-down that touches an emitter runs only the handlers of its end", () =>
  checkLifetimes(`export class Link { a = 0; b = 0; private feed = new WebSocket("/");
      open() { this.feed.addEventListener("close", () => clearInterval(this.a)); this.feed.addEventListener("message", () => clearInterval(this.b));
        this.a = setInterval(tick);
        this.b = setInterval(tick); } // ! outlives-owner?
      dispose() { this.feed.close(); } }`));

test("a handler that the tear-down removes does not run in it", () =>
  checkLifetimes(`export class Drag { beat = 0; private up = () => clearInterval(this.beat);
      constructor(private box: HTMLElement) {}
      grab() { this.box.addEventListener("mouseup", this.up); this.beat = setInterval(tick); } // ! outlives-owner?
      dispose() { this.box.removeEventListener("mouseup", this.up); } }`));

test("each link of a chain of listeners is on the first target", () =>
  checkLifetimes(`declare const bus: Emitter;
    export class Half { run = () => {}; constructor() { bus.on("a", this.run).on("b", this.run); } dispose() { bus.off("a", this.run); } } // ! outlives-owner?
    export class Whole { run = () => {}; constructor() { bus.on("a", this.run).on("b", this.run); } dispose() { bus.off("a", this.run).off("b", this.run); } }`));

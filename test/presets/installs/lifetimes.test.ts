import { preset } from "./support";

const TICK = "declare function tick(): void;";

preset(
  "@types/react",
  `import React, { Component, useEffect, useLayoutEffect, useRef } from "react"; ${TICK}`,
  `useEffect(() => { window.addEventListener("resize", () => tick()); }, []); // ! outlives-owner?
   React.useEffect(() => { setInterval(tick); }, []); // ! outlives-owner?
   useLayoutEffect(() => { const id = setInterval(tick); return () => clearInterval(id); }, []);
   const id = useRef(0); useEffect(() => { id.current = window.setInterval(tick); }, []); // ! outlives-owner?
   const id = useRef(0); useEffect(() => { id.current = window.setInterval(tick); return () => clearInterval(id.current); }, []);`,
  `export class Leaks extends Component { componentDidMount() { window.addEventListener("blur", this.draw); } draw = () => {}; } // ! outlives-owner?
   export class Fine extends Component { id = setInterval(tick); componentWillUnmount() { clearInterval(this.id); } }`,
);

preset(
  "vue",
  `import { defineComponent, onMounted, onUnmounted, ref, watch, watchEffect } from "vue"; ${TICK}`,
  `onMounted(() => { setInterval(tick); }); // ! outlives-owner?
   const id = setInterval(tick); onUnmounted(() => clearInterval(id));
   watch(ref(1), () => { setInterval(tick); }); // ! outlives-owner?
   watchEffect((onCleanup) => { const id = setInterval(tick); onCleanup(() => clearInterval(id)); });
   return defineComponent({ mounted() { window.addEventListener("blur", () => tick()); } }); // ! outlives-owner?`,
);

preset(
  "svelte",
  `import { onDestroy, onMount } from "svelte"; import { writable } from "svelte/store"; const count = writable(0); ${TICK}`,
  `onMount(() => { setInterval(tick); }); // ! outlives-owner?
   onMount(() => { count.subscribe(tick); }); // ! outlives-owner?
   onDestroy(count.subscribe(tick));
   $effect(() => { setInterval(tick); }); // ! outlives-owner?
   $effect.pre(() => { setInterval(tick); }); // ! outlives-owner?
   $effect(() => { const id = setInterval(tick); return () => clearInterval(id); });`,
);

preset(
  "@angular/router",
  `import { Component, DestroyRef, inject } from "@angular/core"; import { takeUntilDestroyed } from "@angular/core/rxjs-interop";
   import { ActivatedRoute, Router } from "@angular/router"; ${TICK}`,
  "",
  `@Component({}) export class Leaks { router = inject(Router); ngOnInit() { this.router.events.subscribe(tick); } } // ! outlives-owner?
   @Component({}) export class Fine { router = inject(Router); route = inject(ActivatedRoute); end = inject(DestroyRef);
     ngOnInit() { this.router.events.pipe(takeUntilDestroyed(this.end)).subscribe(tick); this.route.params.subscribe(tick);
       const id = setInterval(tick); this.end.onDestroy(() => clearInterval(id)); } }`,
);

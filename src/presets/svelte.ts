import { from, words, type Preset } from "./preset";

export const svelte: Preset = {
  packages: ["svelte"],
  lifetimes: [
    { ...from("svelte"), name: words("onMount $effect $effect.pre"), setUp: 0, returnsTearDown: true },
    { ...from("svelte"), name: "onDestroy", tearDown: 0 },
  ],
};

import type { LifetimeSpecifier } from "../options/specifier";
import { from, words, type Preset } from "./preset";

const PACKAGES = words("vue @vue/runtime-core @vue/reactivity");

export const vue: Preset = {
  packages: PACKAGES,
  lifetimes: PACKAGES.flatMap((name): LifetimeSpecifier[] => [
    { ...from(name), name: words("onMounted onBeforeMount onActivated"), setUp: 0 },
    {
      ...from(name),
      name: words("onUnmounted onBeforeUnmount onDeactivated onScopeDispose onWatcherCleanup"),
      tearDown: 0,
    },
    { ...from(name), name: words("watchEffect watchPostEffect watchSyncEffect"), setUp: 0, tearDownParameter: 0 },
    { ...from(name), name: "watch", setUp: 1, tearDownParameter: 2 },
    {
      ...from(name),
      name: "defineComponent",
      tearDownMethods: words("beforeUnmount unmounted beforeDestroy destroyed deactivated"),
    },
  ]),
  mustStop: [{ from: "any", name: "*.$on", removedBy: ["$off"], handler: 1 }],
};

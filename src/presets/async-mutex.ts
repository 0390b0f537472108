// Calling a releaser twice does nothing.
import { from, members, resources, type Preset } from "./preset";

const LOCK = {
  ...from("async-mutex"),
  byReceiver: ["release"],
  afterwards: ["*"],
  reason: "a lock that is not released blocks all who wait for it",
};

export const asyncMutex: Preset = {
  packages: ["async-mutex"],
  certain: {
    mustConsume: resources(
      { ...LOCK, name: members("Mutex MutexInterface", "acquire") },
      { ...LOCK, name: members("Semaphore SemaphoreInterface", "acquire"), element: 1 },
    ),
  },
};

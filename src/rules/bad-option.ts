import { defineRule } from "./rule";

/** Hosts report it themselves. */
export const badOption = defineRule({
  name: "bad-option",
  code: 91302,
  severity: "error",
  fixed: true,
  summary: "The plugin entry has a wrong option.",
});

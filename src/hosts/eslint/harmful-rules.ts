/** ESLint's own rules whose fixes change what a guard means, and whether its `recommended` config has each. */
export const HARMFUL_RULES = [
  // Deletes a guard's label.
  { name: "no-unused-labels", isRecommended: true },
  // Deletes the braces of an `else`, so that a guard in them waits for the end of the block around it.
  { name: "no-else-return", isRecommended: false },
];

type Paths = Record<string, string[]>;

/** Compiler options with more `paths`, less those for a package that the project maps by itself. */
export function withPaths<Options extends { paths?: Paths | undefined }>(options: Options, added: Paths = {}): Options {
  const own = Object.keys(options.paths ?? {}).filter((it) => it !== "*");
  const isMapped = (key: string): boolean =>
    own.some((it) =>
      it.includes("*") ? key.startsWith(it.slice(0, it.indexOf("*"))) : key === it || key.startsWith(`${it}/`),
    );
  const kept = Object.entries(added).filter(([key]) => !isMapped(key));
  if (kept.length === 0) return options;
  // The compiler may take the extension in a path for one that the import wrote, and crashes when it reports that.
  return { ...options, allowImportingTsExtensions: true, paths: { ...options.paths, ...Object.fromEntries(kept) } };
}

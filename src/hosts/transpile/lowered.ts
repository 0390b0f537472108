// What `loose-ends/transform` gives. Its users need no compiler's types to read this.

export interface Lowered {
  code: string;
  map: SourceMap;
}

export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

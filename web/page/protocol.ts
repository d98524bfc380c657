// What the page and its workers say to each other.

export interface StoredFile {
  name: string;
  bytes: Uint8Array;
}

/** One call into the module: an export, its words, and the files that they name. */
export interface Call {
  entry: "run" | "inspect" | "sum";
  words: string[];
  files: StoredFile[];
}

export interface Request extends Call {
  module: WebAssembly.Module;
}

export type Report =
  | { kind: "progress"; share: number }
  | { kind: "message"; line: string }
  | { kind: "done"; succeeded: boolean; output: string };

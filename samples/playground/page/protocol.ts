/** What the page and its workers say to each other. */

import type { Diagnostic } from "@codemirror/lint";

export type Pane = "curry" | "rust" | "cps" | "trees" | "prolog" | "rewrite";

/** A node of a definitional tree. Nodes are listed depth first. */
export interface TreeNode {
  parent: number | null;
  literal: string;
  /** At a branch, the variable of the literal that is inspected. */
  branch: string | null;
  clauses: number[];
}

export interface Tree {
  predicate: string;
  nodes: TreeNode[];
}

export interface Translation {
  text: string | null;
  trees: Tree[];
  messages: string;
  marks: Diagnostic[];
}

export type Job = { name: string; text: string } & ({ pane: Pane } | { goal: string });

export interface Request {
  module: WebAssembly.Module;
  job: Job;
}

/** Any number of outputs come before one of the others. */
export type Reply = { output: string } | { result: string } | { crash: string };

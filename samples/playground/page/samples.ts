/** The languages of the page, and a sample for each paper. */

import reverse from "#samples/equational/reverse.eq";
import treesum from "#samples/goals/treesum.pl";
import exchange from "#samples/guarded/exchange.nghc";
import sieve from "#samples/guarded/sieve.ghc";
import lists from "#samples/paper/lists.pl";
import ancestor from "#samples/rewrite/ancestor.rw";
import scores from "#samples/tutorial/scores.pl";
import type { Pane } from "./protocol";

/** What the link holds. `language` is a file's extension. */
export interface State {
  language: string;
  pane: Pane;
  goal: string;
  program: string;
}

export const PANES: Record<Pane, string> = {
  curry: "Curry",
  rust: "Plain Rust",
  cps: "CPS Prolog",
  trees: "Trees",
  prolog: "Prolog",
  rewrite: "Rewrite rules",
};

const HORN: Pane[] = ["curry", "rust", "cps", "trees"];

export const LANGUAGES = new Map<string, { title: string; panes: Pane[] }>([
  ["pl", { title: "Prolog", panes: HORN }],
  ["eq", { title: "Equations", panes: ["prolog", ...HORN] }],
  ["rw", { title: "Rewrite program", panes: ["rewrite"] }],
  ["ghc", { title: "Flat GHC", panes: ["prolog"] }],
  ["nghc", { title: "Nested GHC", panes: ["prolog"] }],
]);

export const FIRST: State = { language: "pl", pane: "curry", goal: "first_over(1, [1, 2, 3], X)", program: scores };

export const SAMPLES = new Map<string, State>([
  ["Scores", FIRST],
  ["Hanus: lists", { language: "pl", pane: "curry", goal: "app(X, Y, [1, 2])", program: lists }],
  ["Pettorossi and Proietti: tree sum", { language: "pl", pane: "cps", goal: "treesum(t(l(s(0)), l(s(0))), N)", program: treesum }],
  ["Togashi and Noguchi: reversal", { language: "eq", pane: "prolog", goal: "rev(cons(a, cons(b, nil)), R)", program: reverse }],
  ["Bonacina and Hsiang: ancestors", { language: "rw", pane: "rewrite", goal: "ancestor(jb, Z)", program: ancestor }],
  ["Falaschi et al.: nested guards", { language: "nghc", pane: "prolog", goal: "q(X, Y)", program: exchange }],
  ["Sieve of Eratosthenes", { language: "ghc", pane: "prolog", goal: "primes(30, Primes)", program: sieve }],
]);

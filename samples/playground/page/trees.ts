/** Definitional trees as pictures. */

import type { Tree, TreeNode } from "./protocol";

const LETTER = 8.5;
const HEIGHT = 44;
const LEVEL = 74;
const GAP = 12;
const MAX_NODES = 300;

interface Box {
  node: TreeNode;
  note: string;
  width: number;
  children: Box[];
  /** The width of the children side by side. */
  below: number;
}

function svg(name: string, attributes: Record<string, string | number>, ...content: (Node | string)[]): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.append(...content);
  return element;
}

function noteOf({ branch, clauses }: TreeNode): string {
  if (branch !== null) return `case ${branch}`;
  if (clauses.length === 0) return "no clause";
  const listed = clauses.slice(0, 6).join(", ") + (clauses.length > 6 ? ", …" : "");
  return `${clauses.length === 1 ? "clause" : "clauses"} ${listed}`;
}

function span(box: Box): number {
  return Math.max(box.width + GAP, box.below);
}

function measure(nodes: TreeNode[]): Box | undefined {
  const boxes = nodes.map((node): Box => {
    const note = noteOf(node);
    return { node, note, width: LETTER * Math.max(node.literal.length, note.length) + 16, children: [], below: 0 };
  });
  for (const box of [...boxes].reverse()) {
    const parent = boxes[box.node.parent ?? -1];
    parent?.children.unshift(box);
    if (parent) parent.below += span(box);
  }
  return boxes[0];
}

/** Draws a subtree with the top of its root at `x` and `y`, and returns where it ends below. */
function draw(picture: SVGElement, box: Box, x: number, y: number): number {
  const { literal, branch } = box.node;
  const words = literal.split(/('(?:\\.|[^'])*'|\w+)/);
  const label = words.map((word) => (word === branch ? svg("tspan", { class: "inspected" }, word) : word));
  picture.append(
    svg(
      "g",
      { class: branch === null ? "leaf" : "branch" },
      svg("rect", { x: x - box.width / 2, y, width: box.width, height: HEIGHT, rx: 6 }),
      svg("text", { x, y: y + 19 }, ...label),
      svg("text", { x, y: y + 36, class: "note" }, box.note),
    ),
  );
  let left = x - box.below / 2;
  let bottom = y + HEIGHT;
  for (const child of box.children) {
    const middle = left + span(child) / 2;
    const bend = y + (HEIGHT + LEVEL) / 2;
    picture.append(svg("path", { d: ["M", x, y + HEIGHT, "V", bend, "H", middle, "V", y + LEVEL].join(" ") }));
    bottom = Math.max(bottom, draw(picture, child, middle, y + LEVEL));
    left += span(child);
  }
  return bottom;
}

/** A heading and a picture. */
export function drawTree({ predicate, nodes }: Tree): Element[] {
  const heading = document.createElement("h2");
  heading.textContent = nodes.length > MAX_NODES ? `${predicate} (the first ${String(MAX_NODES)} nodes)` : predicate;
  const root = measure(nodes.slice(0, MAX_NODES));
  if (!root) return [heading];
  const picture = svg("svg", { role: "img", "aria-label": `The definitional tree of ${predicate}`, width: span(root) });
  picture.setAttribute("height", String(draw(picture, root, span(root) / 2, 1) + 1));
  return [heading, picture];
}

/** The page: it keeps the editor, the panes, the goal and the link in step. */

import { setDiagnostics } from "@codemirror/lint";
import { codeView, sourceEditor } from "./editors";
import type { Pane, Translation } from "./protocol";
import { Runner } from "./runner";
import { FIRST, LANGUAGES, PANES, SAMPLES, type State } from "./samples";
import { drawTree } from "./trees";

/** How long typing must pause before the program is compiled, in milliseconds. */
const PAUSE = 200;

function element<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

const part = (id: string): HTMLElement => element(id, HTMLElement);
const samples = element("samples", HTMLSelectElement);
const language = element("language", HTMLSelectElement);
const goal = element("goal", HTMLInputElement);
const form = element("ask", HTMLFormElement);
const stop = element("stop", HTMLButtonElement);
const compiler = new Runner();
const interpreter = new Runner();
const showCode = codeView(part("code"));
const editor = sourceEditor(part("source"), changed, () => {
  form.requestSubmit();
});
let pane: Pane = FIRST.pane;
let timer: number | undefined;
/** Count the changes and the runs, so that a late result is not shown. */
let version = 0;
let runs = 0;

function source(): { name: string; text: string } {
  return { name: `program.${language.value}`, text: editor.state.doc.toString() };
}

function saveLink(): void {
  const state = { language: language.value, pane, goal: goal.value, program: source().text } satisfies State;
  history.replaceState(null, "", `#${new URLSearchParams(state).toString()}`);
  part("share").textContent = "Copy link";
}

function linkedState(): State {
  const link = new URLSearchParams(location.hash.slice(1));
  const program = link.get("program");
  if (program === null) return FIRST;
  // `show` replaces a language or a pane that it does not know.
  return { language: link.get("language") ?? "", pane: link.get("pane") as Pane, goal: link.get("goal") ?? "", program };
}

function changed(): void {
  version += 1;
  part("pane").ariaBusy = "true";
  clearTimeout(timer);
  timer = window.setTimeout(() => void translate(), PAUSE);
}

function crashed(error: unknown): string {
  return `Hornpipe could not go on: ${error instanceof Error ? error.message : String(error)}`;
}

async function translate(): Promise<void> {
  saveLink();
  const asked = version;
  const translation = await compiler.start({ ...source(), pane }).then(
    (json) => (json === undefined ? undefined : (JSON.parse(json) as Translation)),
    (error: unknown): Translation => ({ text: null, trees: [], marks: [], messages: crashed(error) }),
  );
  if (!translation || asked !== version) return;
  const { text, trees, marks, messages } = translation;
  editor.dispatch(setDiagnostics(editor.state, marks));
  part("code").hidden = text === null || pane === "trees";
  part("trees").hidden = text === null || pane !== "trees";
  showCode(pane, pane === "trees" ? "" : (text ?? ""));
  part("trees").replaceChildren(...trees.flatMap(drawTree));
  part("messages").textContent = messages;
  part("pane").ariaBusy = "false";
}

function choosePane(wanted: Pane): void {
  const panes = LANGUAGES.get(language.value)?.panes ?? [];
  pane = panes.includes(wanted) ? wanted : (panes[0] ?? FIRST.pane);
  for (const tab of part("tabs").querySelectorAll("button")) {
    tab.hidden = !panes.some((own) => own === tab.value);
    tab.ariaSelected = String(tab.value === pane);
  }
  changed();
}

function show(state: State): void {
  runs += 1;
  interpreter.stop();
  stop.disabled = true;
  part("answers").textContent = "";
  language.value = LANGUAGES.has(state.language) ? state.language : FIRST.language;
  goal.value = state.goal;
  editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: state.program } });
  choosePane(state.pane);
}

async function run(): Promise<void> {
  const answers = part("answers");
  const own = (runs += 1);
  const append = (text: string): void => {
    if (own === runs) answers.append(text);
  };
  answers.textContent = "";
  stop.disabled = false;
  const ending = await interpreter.start({ ...source(), goal: goal.value }, append).catch(crashed);
  if (own !== runs) return;
  append(ending ?? "Stopped.");
  answers.scrollTop = answers.scrollHeight;
  stop.disabled = true;
}

for (const [name, title] of Object.entries(PANES)) {
  const tab = Object.assign(document.createElement("button"), { value: name, role: "tab", textContent: title });
  tab.addEventListener("click", () => {
    choosePane(name as Pane);
  });
  part("tabs").append(tab);
}
for (const [extension, { title }] of LANGUAGES) language.add(new Option(title, extension));
for (const title of SAMPLES.keys()) samples.add(new Option(title));

samples.addEventListener("change", () => {
  const sample = SAMPLES.get(samples.value);
  samples.value = "";
  if (sample) show(sample);
});
language.addEventListener("change", () => {
  choosePane(pane);
});
goal.addEventListener("change", saveLink);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  void run();
});
stop.addEventListener("click", () => {
  interpreter.stop();
});
part("share").addEventListener("click", () => {
  saveLink();
  void Promise.resolve()
    .then(() => navigator.clipboard.writeText(location.href))
    .then(() => "Copied", () => "Copy the address bar")
    .then((label) => (part("share").textContent = label));
});
addEventListener("hashchange", () => {
  show(linkedState());
});
show(linkedState());

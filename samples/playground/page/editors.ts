/** The editor of the program, and the view of what it becomes. */

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { haskell } from "@codemirror/legacy-modes/mode/haskell";
import { rust } from "@codemirror/legacy-modes/mode/rust";
import { simpleMode } from "@codemirror/legacy-modes/mode/simple-mode";
import { lintGutter, lintKeymap } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Pane } from "./protocol";

const prolog = simpleMode({
  start: [
    { regex: /%.*/, token: "comment" },
    { regex: /\/\*/, token: "comment", next: "comment" },
    { regex: /0'(?:\\.|''|.)|\d\w*(?:\.\d+)?/, token: "number" },
    { regex: /(['"`])(?:\\.|(?!\1).)*\1?/, token: "string" },
    { regex: /[A-Z_]\w*/, token: "typeName" },
    { regex: /[a-z]\w*/, token: null },
    { regex: /:-|-->|->|\\\+|[!;|]/, token: "keyword" },
  ],
  comment: [
    { regex: /.*?\*\//, token: "comment", next: "start" },
    { regex: /.*/, token: "comment" },
  ],
});

const colours = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.comment, color: "var(--faint)" },
    { tag: tags.keyword, color: "var(--keyword)" },
    { tag: [tags.number, tags.string], color: "var(--literal)" },
    { tag: tags.typeName, color: "var(--variable)" },
  ]),
);

const PROLOG = StreamLanguage.define(prolog);
const LANGUAGES: Partial<Record<Pane, StreamLanguage<unknown>>> = {
  curry: StreamLanguage.define(haskell),
  rust: StreamLanguage.define(rust),
};

export function sourceEditor(parent: HTMLElement, onChange: () => void, onRun: () => void): EditorView {
  const run = (): boolean => {
    onRun();
    return true;
  };
  return new EditorView({
    parent,
    extensions: [
      [PROLOG, colours, lineNumbers(), lintGutter(), history(), bracketMatching(), EditorView.lineWrapping],
      keymap.of([{ key: "Mod-Enter", run }, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) onChange();
      }),
    ],
  });
}

/** A function that shows a pane's text. It keeps its place while the pane stays the same. */
export function codeView(parent: HTMLElement): (pane: Pane, text: string) => void {
  const view = new EditorView({ parent });
  let shown: Pane | undefined;
  return (pane, text) => {
    const top = pane === shown ? view.scrollDOM.scrollTop : 0;
    const label = EditorView.contentAttributes.of({ "aria-label": "Translation" });
    const extensions = [LANGUAGES[pane] ?? PROLOG, colours, lineNumbers(), EditorState.readOnly.of(true), label];
    view.setState(EditorState.create({ doc: text, extensions }));
    view.scrollDOM.scrollTop = top;
    shown = pane;
  };
}

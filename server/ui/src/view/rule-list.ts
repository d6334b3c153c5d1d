// The rules, as lines in the command line's words, and any mistake in them.
import { watcher } from "../frame";
import type { App } from "../model/app";
import type { Line, Mistake } from "../model/rules";
import { byId, el, offer, sentence, setText } from "./dom";

const KINDS: [kind: Line["kind"], title: string, example: string][] = [
  ["rules", "Rule", "count <= 3 per team"],
  ["locks", "Lock", "a name, or team=Summit"],
  ["exclusions", "Exclude", "a name, or status=injured"],
];

export function ruleList(app: App): () => void {
  const host = byId("rule-lines");
  const inputs = new Map<Line, HTMLInputElement>();
  const rebuild = (): void => {
    inputs.clear();
    host.replaceChildren(...app.draft.lines.map(lineEditor));
  };

  const lineEditor = (line: Line, i: number): HTMLElement => {
    const exampleOf = (): string => KINDS.find(([kind]) => kind === line.kind)?.[2] ?? "";
    const text = el("input", { value: line.text, placeholder: exampleOf(), ariaLabel: `Rule ${i + 1}`, autocomplete: "off", spellcheck: false });
    const select = el("select", { ariaLabel: `Kind of rule ${i + 1}` }, ...KINDS.map(([kind, title]) => new Option(title, kind, false, kind === line.kind)));
    text.oninput = select.onchange = () => {
      Object.assign(line, { kind: select.value, text: text.value });
      text.placeholder = exampleOf();
      app.edited();
    };
    const remove = (): void => {
      app.draft.lines.splice(i, 1);
      rebuild();
      byId("add-rule").focus();
      app.edited(0);
    };
    inputs.set(line, text);
    return el("div", {}, select, text, el("button", { className: "remove", ariaLabel: `Remove rule ${i + 1}`, onclick: remove }, "×"));
  };

  byId("add-rule").onclick = () => {
    app.draft.lines.push({ kind: "rules", text: "" });
    rebuild();
    [...inputs.values()].at(-1)?.focus();
  };

  const newDraft = watcher();
  const newMistake = watcher();
  return () => {
    const { draft, mistake, run } = app;
    if (newDraft(draft)) rebuild();
    for (const [line, input] of inputs) input.ariaInvalid = String(line === mistake?.line);
    if (newMistake(mistake)) showMistake(mistake);
    const lostColumns = mistake !== undefined && draft.file === undefined && draft.source.file !== undefined;
    byId("rule-hint").hidden = !lostColumns;
    offer(byId("undo-edits"), lostColumns ? { label: "Undo the edits", perform: () => app.load(draft.unedited()) } : undefined);
    const notes = mistake ? [] : run.ruled.notes.filter((note) => !draft.source.about.includes(sentence(note)));
    setText(byId("rule-notes"), notes.map(sentence).join(" "));
  };
}

function showMistake(mistake?: Mistake): void {
  const box = byId("rule-fault");
  box.hidden = !mistake;
  if (!mistake) return;
  const { fault: { message, before, word = "" }, line } = mistake;
  box.replaceChildren(sentence(message));
  if (line && before !== undefined) box.prepend(el("code", {}, before, el("mark", {}, word || " "), line.text.slice(before.length + word.length)));
}

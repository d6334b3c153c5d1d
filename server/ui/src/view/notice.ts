// The one message about what keeps the page from answering, with the way forward.
import { setToken, type Failure } from "../api";
import type { App } from "../model/app";
import type { BadCell, Place } from "../model/draft";
import { counted } from "../numbers";
import { byId, offer, setText, type Action } from "./dom";
import { labelOf } from "./editor";

/** Work outside the App that can fail, and be tried again. */
export interface Retriable {
  failure?: Failure;
  retry: () => void;
}

export function notice(app: App, upload: Retriable, focus: (place: Place) => void): () => void {
  const box = byId("notice");
  const tokenForm = byId("token-form");
  const token = byId<HTMLInputElement>("token");
  const retry = (): void => {
    app.retry();
    upload.retry();
  };
  tokenForm.onsubmit = (event) => {
    event.preventDefault();
    setToken(token.value.trim());
    token.value = "";
    retry();
  };

  return () => {
    const { badCells } = app.draft;
    const bad = badCells.at(0);
    const failure = upload.failure ?? (bad ? undefined : app.failure);
    let action: Action | undefined;
    if (failure?.remedy === "retry") action = { label: "Try again", perform: retry };
    else if (!failure && bad) action = { label: "Go to it", perform: () => focus(bad) };

    box.hidden = !failure && !bad;
    tokenForm.hidden = failure?.remedy !== "token";
    setText(byId("notice-text"), failure?.message ?? (bad ? describe(bad, badCells.length - 1) : ""));
    offer(byId("notice-action"), action);
    document.body.classList.toggle("stale", app.stale);
  };
}

function describe({ area, column, row, reason }: BadCell, others: number): string {
  const place = area === "form" ? column : `${labelOf(column, row)} of the ${area}`;
  return `${place}: ${reason}.${others > 0 ? ` There ${others === 1 ? "is" : "are"} ${counted(others, "more cell")} to mend.` : ""}`;
}

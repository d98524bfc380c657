// Starts the two views, and switches between them.

import { byId } from "./dom";
import { SolveView } from "./solve";
import { WatchView } from "./watch";

new SolveView();
const watch = new WatchView();

const VIEWS = ["solve", "watch"];
for (const chosen of VIEWS) {
  byId(`to-${chosen}`, HTMLButtonElement).onclick = () => {
    for (const view of VIEWS) {
      byId(view, HTMLElement).hidden = view !== chosen;
      byId(`to-${view}`, HTMLButtonElement).ariaPressed = String(view === chosen);
    }
    if (chosen === "watch") {
      watch.open();
    }
  };
}

// A file that is dropped anywhere must not replace the page.
for (const name of ["dragover", "drop"] as const) {
  addEventListener(name, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
}

// Starts the page. After each change to the state, the work that follows from it is started, and the page is drawn.

import { render } from "preact";
import numbers from "../../examples/numbers.txt";
import { keepAnswerUpToDate } from "./asking";
import { keepReadingsUpToDate } from "./reading";
import { afterEachUpdate, state, update } from "./state";
import { Page } from "./views/page";
import { keepPictureUpToDate } from "./watching";

const root = document.body.appendChild(document.createElement("div"));

afterEachUpdate(() => {
  keepReadingsUpToDate();
  keepAnswerUpToDate();
  keepPictureUpToDate();
  render(<Page />, root);
});
update(() => (state.watch.numbers = numbers.replace(/#.*/g, "").trim().replace(/\s+/g, " ")));

// A file that is dropped anywhere must not replace the page.
for (const name of ["dragover", "drop"] as const) {
  addEventListener(name, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
}

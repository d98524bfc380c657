// The Watch view: the picture of `threesum explain`, one box at a time.

import numbers from "../../examples/numbers.txt";
import { forShell } from "./command";
import { byId, showMessages } from "./dom";
import { Engine } from "./engine";

interface Scene {
  pivots: number[];
  pivot: number;
  /** The boxes along the contour, and the one in focus, each as "row,column". */
  path: string[];
  box: string;
  matrix: string;
  details: string;
}

function picture(source: string): Element {
  return new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
}

export class WatchView {
  private readonly engine = new Engine();
  private readonly pivot = byId("pivot", HTMLSelectElement);
  private scene: Scene | undefined;

  constructor() {
    byId("drawn", HTMLInputElement).value = numbers.replace(/#.*/g, "").trim().replace(/\s+/g, " ");
    byId("scene", HTMLFormElement).onsubmit = (event) => event.preventDefault();
    byId("scene", HTMLFormElement).onchange = ({ target }) => {
      const keepsPivot = target === this.pivot || target === byId("box-size", HTMLSelectElement);
      void this.draw(keepsPivot ? this.pivot.value : "", "");
    };
    byId("back", HTMLButtonElement).onclick = () => this.step(-1);
    byId("forward", HTMLButtonElement).onclick = () => this.step(1);
  }

  open(): void {
    if (!this.scene) {
      void this.draw("", "");
    }
  }

  private step(direction: number): void {
    const path = this.scene?.path ?? [];
    const place = path.indexOf(this.scene?.box ?? "");
    void this.draw(this.pivot.value, path.at(place < 0 ? 0 : (place + direction) % path.length) ?? "");
  }

  private async draw(pivot: string, box: string): Promise<void> {
    const words = ["explain", "--box-size", byId("box-size", HTMLSelectElement).value];
    words.push("--target", byId("drawn-sum", HTMLInputElement).value.trim() || "0");
    words.push(...(pivot ? ["--pivot", pivot] : []), ...(box ? ["--box", box] : []), "numbers.txt");
    const files = [{ name: "numbers.txt", bytes: new TextEncoder().encode(byId("drawn", HTMLInputElement).value) }];
    const outcome = await this.engine.call({ entry: "run", words: [...words, "--json"], files });
    if (!outcome) {
      return;
    }
    showMessages(byId("watch-messages", HTMLElement), outcome.messages);
    byId("watch-command", HTMLElement).textContent = forShell({ words, files });
    byId("pictures", HTMLElement).hidden = !outcome.succeeded;
    if (outcome.succeeded) {
      this.show(JSON.parse(outcome.output) as Scene);
    }
  }

  private show(scene: Scene): void {
    this.scene = scene;
    this.pivot.replaceChildren(...scene.pivots.map((pivot) => new Option(String(pivot))));
    this.pivot.value = String(scene.pivot);
    const place = scene.path.indexOf(scene.box);
    const status = place < 0 ? "is off the contour, so it is not searched" : `is step ${place + 1} of ${scene.path.length}`;
    byId("step", HTMLElement).textContent = `Box ${scene.box} ${status}`;
    const matrix = byId("matrix", HTMLElement);
    const hadFocus = matrix.contains(document.activeElement);
    matrix.replaceChildren(picture(scene.matrix));
    byId("details", HTMLElement).replaceChildren(picture(scene.details));
    for (const handle of matrix.querySelectorAll<SVGElement>("[data-box]")) {
      const box = handle.dataset.box ?? "";
      handle.tabIndex = 0;
      handle.role = "button";
      handle.ariaLabel = `Box ${box}`;
      handle.onclick = () => void this.draw(this.pivot.value, box);
      handle.onkeydown = (event) => {
        if (event.key === "Enter" || event.key === " ") {
          event.preventDefault();
          void this.draw(this.pivot.value, box);
        }
      };
      if (hadFocus && box === scene.box) {
        handle.focus();
      }
    }
  }
}

// Keeps the picture of Watch up to date with its state.

import { Engine } from "./engine";
import { type Command, type Scene, type Watch, state, update } from "./state";

const MOST_NUMBERS = 48;
const INTEGER = /^-?\d{1,9}$/;

const engine = new Engine();
let requested = "";

function sceneKey({ numbers, sum, boxSize, pivot, step, stray }: Watch): string {
  return JSON.stringify([numbers, sum, boxSize, pivot, step, stray]);
}

export function isDrawn(watch: Watch): boolean {
  return watch.drawn?.key === sceneKey(watch);
}

async function draw(watch: Watch): Promise<Omit<NonNullable<Watch["drawn"]>, "key"> | undefined> {
  const numbers = watch.numbers.replaceAll("−", "-").split(/[\s,;]+/).filter(Boolean);
  const sum = watch.sum.replace("−", "-").trim() || "0";
  const files = [{ name: "numbers.txt", bytes: new TextEncoder().encode(`number\n${numbers.join("\n")}`) }];
  const command = (box?: string): Command => ({
    words: ["explain", "--box-size", watch.boxSize, "--target", sum, ...(watch.pivot ? ["--pivot", watch.pivot] : []), ...(box ? ["--box", box] : []), "numbers.txt"],
    files,
  });
  if (numbers.length === 0 || new Set(numbers).size > MOST_NUMBERS || ![...numbers, sum].every((word) => INTEGER.test(word))) {
    return { command: command(), messages: [`error: the picture takes 1 to ${MOST_NUMBERS} whole numbers and a whole sum, each of up to nine digits`] };
  }
  const explain = async (box?: string) => {
    const outcome = await engine.call({ entry: "run", words: [...command(box).words, "--json"], files });
    const scene = outcome?.succeeded ? (JSON.parse(outcome.output) as Scene) : undefined;
    return outcome && { command: command(box), scene, messages: scene ? [] : outcome.messages };
  };
  // The first picture tells which boxes the staircase crosses. It shows one with a hit, as the result does.
  const whole = await explain();
  const box = watch.stray || whole?.scene?.steps[Math.max(0, watch.step - 1)]?.box;
  return whole?.scene && box && box !== whole.scene.box ? explain(box) : whole;
}

export function keepPictureUpToDate(): void {
  const key = sceneKey(state.watch);
  if (state.view === "watch" && key !== requested) {
    requested = key;
    engine.stop();
    void draw({ ...state.watch }).then((drawn) => drawn && key === requested && update(() => (state.watch.drawn = { ...drawn, key })));
  }
}

// Watch: the search for one pivot, box by box, with what each step looks at and finds.

import { useEffect, useRef } from "preact/hooks";
import { forShell } from "../command";
import { type Scene, type Step, type Watch, state, update } from "../state";
import { isDrawn } from "../watching";
import { Field, Select, Switch, counted } from "./controls";
import { Messages } from "./messages";

const WORDS = [
  ["Pivot", "The number that is held fixed. The other two must then make the rest of the sum."],
  ["Box", "A square of g × g neighbouring cells in the table of all sums of two numbers."],
  ["Contour", "The orange staircase. Sums above it are too small, so the one that is sought can only lie along it."],
  ["Segment", "A few sums that follow each other when a box is sorted. A box is sorted one segment at a time."],
  ["Certificate", "A few comparisons that prove which sums make up a segment, and in which order. They compare differences between the numbers, which many boxes share. So all boxes are sorted at once, without adding anything."],
];

function change(fields: Partial<Watch>): void {
  update(() => Object.assign(state.watch, { step: 0, stray: "" }, fields));
}

function written(numbers: number[]): string {
  return numbers.map((number, place) => (place > 0 && number < 0 ? `(${number})` : String(number))).join(" + ");
}

function stepInWords({ box, least, most, hits }: Step, wanted: number): string {
  const found = hits.length > 0 ? `finds it: ${hits.map(written).join(" and ")}` : "does not find it";
  return `Box ${box} holds sums from ${least} to ${most}, so ${wanted} could be in it. Its order is known, so a few comparisons are enough. The search ${found}.`;
}

function resultInWords({ steps, pivot }: Scene, sum: number): string {
  const solutions = steps.flatMap((step) => step.hits).filter(([one, other]) => one <= other).map((two) => [...two, pivot]);
  const hasRepeat = solutions.some((three) => new Set(three).size < 3);
  if (solutions.length > 0) {
    const repeat = hasRepeat ? " The algorithm may use a number again, as here. Solve uses each row only once, so it may not find this." : "";
    return `${solutions.map((three) => `${written(three)} = ${sum}`).join(", and ")}.${repeat}`;
  }
  return state.watch.pivot ? `No two numbers make ${sum - pivot}. The algorithm would go on to the next pivot.` : `No three numbers make ${sum}, with this pivot or with any other.`;
}

function status(scene: Scene, step: number): string {
  const { stray, sum: typed } = state.watch;
  const sum = Number(typed.replace("−", "-"));
  const [wanted, current] = [sum - scene.pivot, scene.steps[step - 1]];
  if (stray) {
    return `Box ${stray} is off the contour: all its sums are too small, or all too large. So it is not searched.`;
  }
  if (step === 0) {
    return `Start: with the pivot ${scene.pivot}, two more numbers must make ${wanted}. A number may be used again. The contour crosses ${counted(scene.steps.length, "box", "boxes")}.`;
  }
  return current ? `Step ${step} of ${scene.steps.length}: ${stepInWords(current, wanted)}` : `Result: ${resultInWords(scene, sum)}`;
}

/** A picture that `explain` has drawn. Its boxes become buttons. */
function Picture({ id, source, scene }: { id: string; source: string; scene: Scene }) {
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = frame.current;
    const hadFocus = element?.contains(document.activeElement);
    element?.replaceChildren(new DOMParser().parseFromString(source, "image/svg+xml").documentElement);
    for (const handle of element?.querySelectorAll<SVGElement>("[data-box]") ?? []) {
      const box = handle.dataset.box ?? "";
      const step = scene.steps.findIndex((one) => one.box === box) + 1;
      const pick = () => change({ step, stray: step > 0 ? "" : box });
      Object.assign(handle, { tabIndex: 0, role: "button", ariaLabel: `Box ${box}`, onclick: pick });
      handle.onkeydown = (event) => {
        if (event.key === "Enter" || event.key === " ") {
          event.preventDefault();
          pick();
        }
      };
      if (element && box === scene.box) {
        const [inner, outer] = [handle.getBoundingClientRect(), element.getBoundingClientRect()];
        element.scrollBy(inner.x - outer.x - (outer.width - inner.width) / 2, inner.y - outer.y - (outer.height - inner.height) / 2);
        if (hadFocus) {
          handle.focus();
        }
      }
    }
  }, [source]);
  return <div class="card picture" id={id} ref={frame} />;
}

export function WatchView() {
  const { watch } = state;
  const scene = watch.drawn?.scene;
  const last = scene && isDrawn(watch) ? scene.steps.length + 1 : Infinity;
  const step = Math.min(watch.step, last);
  return (
    <main id="watch">
      <form class="card fields" autocomplete="off" onSubmit={(event) => event.preventDefault()}>
        <p class="wide">
          Gold and Sharir's algorithm seeks three numbers with a given sum. It fixes one, and looks for the rest in the table of all sums of two. That table
          is sorted along its rows and its columns, so only a staircase through it need be searched, and the algorithm takes that a whole box at a time.
        </p>
        <Field wide label="Whole numbers, up to 48" value={watch.numbers} onChange={(numbers) => change({ numbers, pivot: "" })} />
        <Field label="Sum to reach" hint="0" value={watch.sum} onChange={(sum) => change({ sum, pivot: "" })} />
        <Select label="Box size g" value={watch.boxSize} options={["2", "3", "4", "5"].map((size) => [size, size])} onChange={(boxSize) => change({ boxSize })} />
        <Select label="Pivot" value={watch.pivot} options={[["", "Automatic"], ...(scene?.pivots ?? []).map((pivot) => [String(pivot), String(pivot)] as const)]} onChange={(pivot) => change({ pivot })} />
        <div class="buttons wide">
          <button type="button" disabled={step === 0 && !watch.stray} onClick={() => change({ step: Math.max(0, step - 1) })}>Step back</button>
          <button type="button" class="main" onClick={() => change({ step: step === last ? 0 : step + 1 })}>{step === last ? "Start again" : "Step on"}</button>
          <div class="switches"><Switch label="Fit the pictures to the window" value={watch.fitsWindow} onChange={(isOn) => update(() => (watch.fitsWindow = isOn))} /></div>
        </div>
        <p class="wide" id="step" aria-live="polite">{scene && isDrawn(watch) && status(scene, step)}</p>
        <div class="wide"><Messages lines={watch.drawn?.messages ?? []} /></div>
      </form>
      {scene && (
        <div id="pictures" class={watch.fitsWindow ? "fitted" : undefined}>
          <Picture id="matrix" source={scene.matrix} scene={scene} />
          <Picture id="details" source={scene.details} scene={scene} />
        </div>
      )}
      <dl class="card">{WORDS.map(([word, meaning]) => <><dt>{word}</dt><dd>{meaning}</dd></>)}</dl>
      {watch.drawn && (
        <details class="card">
          <summary class="faint">The same on the command line</summary>
          <pre>{forShell(watch.drawn.command)}</pre>
        </details>
      )}
    </main>
  );
}

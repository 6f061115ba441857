// Shows an exercise, and tests its goals after each change.

import { EXERCISES } from "./exercises.js";
import { DOCUMENT } from "./link.js";

const STORAGE_KEY = "xmlgram-solved";

export const exerciseNamed = (id) => EXERCISES.find((exercise) => exercise.id === id);

/** The state in which an exercise starts. */
export function startOf({ id, text, files = {}, options = {}, file = DOCUMENT }) {
  const all = Object.entries({ [DOCUMENT]: text, ...files });
  return { files: all.map(([name, text]) => ({ name, text })), options: { ...options }, tab: file, exercise: id };
}

/** The root of the application's view, as `{ name, namespace, attributes, text, children }`. */
function rootOf(data) {
  if (!data.view) return undefined;
  const view = new View(data.view);
  const elements = [];
  view.items.forEach(({ name, namespace, text }, item) => {
    const [kind, parent] = [view.kind(item), elements[view.outline.parents[item]]];
    if (kind === "element") {
      elements[item] = { name, namespace: namespace ?? parent?.namespace ?? "", attributes: new Map(), text: "", children: [] };
      parent?.children.push(elements[item]);
    } else if (kind === "attribute" || kind === "default") {
      parent.attributes.set(name, text);
    } else if (kind === "text") {
      parent.text += text;
    }
  });
  return elements[view.root];
}

export class Coach {
  /** `onChoose(exercise)` hears of the choice of one, or of none. */
  constructor(engine, onChoose) {
    Object.assign(this, { engine, onChoose });
    this.solved = new Set(withStorage((storage) => storage.getItem(STORAGE_KEY))?.split(" "));
    byId("exercises").addEventListener("change", ({ target }) => onChoose(exerciseNamed(target.value)));
  }

  list() {
    const entry = ({ id, title }, index) => new Option(`${index + 1}. ${title}${this.solved.has(id) ? " ✓" : ""}`, id);
    byId("exercises").replaceChildren(new Option(this.exercise ? "No exercise" : "Exercises", ""), ...EXERCISES.map(entry));
    byId("exercises").value = this.exercise?.id ?? "";
  }

  open(exercise) {
    this.exercise = exercise;
    this.list();
    byId("exercise").hidden = !exercise;
    if (!exercise) return;
    const folded = (title, content) => make("details", "", make("summary", "", title), content);
    this.goals = exercise.goals.map(([words]) => make("li", "", ...prose(words)));
    this.outcome = make("p", "outcome");
    this.outcome.setAttribute("role", "status");
    byId("exercise").replaceChildren(
      make("h2", "", `${EXERCISES.indexOf(exercise) + 1}. ${exercise.title}`, make("small", "", exercise.section)),
      make("p", "", ...prose(exercise.task)),
      make("ul", "", ...this.goals),
      this.outcome,
      make("div", "aids", folded("A hint", make("p", "", ...prose(exercise.hint))), folded("A solution", make("pre", "wraps solution", exercise.solution))),
    );
  }

  /** Tests the goals on a state, of which `data` is the answer. */
  async test({ files, options }, data) {
    const { exercise } = this;
    if (!exercise) return;
    const start = startOf(exercise);
    const textOf = (among, name) => among.find((file) => file.name === name)?.text;
    const read = async (text) => {
      const answer = await this.engine.ask({ files: [{ name: DOCUMENT, text }, ...files.slice(1)], options });
      return { verdict: answer.verdict, root: rootOf(answer) };
    };
    const keeps = (name) => textOf(files, name) === textOf(start.files, name);
    const attempt = { verdict: data.verdict, root: rootOf(data), text: files[0].text, read, keeps };
    const results = [];
    for (const [, isMet] of exercise.goals) results.push(Boolean(await isMet(attempt)));
    if (exercise !== this.exercise) return;

    results.forEach((isMet, index) => this.goals[index].classList.toggle("met", isMet));
    const changed = Object.keys({ ...options, ...start.options }).filter((key) => key !== "edition" && options[key] !== start.options[key]);
    if (changed.length) this.outcome.replaceChildren("The exercise must be solved with its own options. ", button("", () => this.onChoose(exercise), "Start again"));
    else if (!results.every(Boolean)) this.outcome.replaceChildren();
    else if (!this.outcome.querySelector(".solved")) this.praise(exercise);
  }

  praise(exercise) {
    const next = EXERCISES[EXERCISES.indexOf(exercise) + 1];
    const onward = next ? button("onward", () => this.onChoose(next), `Next: ${next.title}`) : "That was the last one.";
    this.outcome.replaceChildren(make("span", "solved", "Solved."), " ", onward);
    this.solved.add(exercise.id);
    withStorage((storage) => storage.setItem(STORAGE_KEY, [...this.solved].join(" ")));
    this.list();
  }
}

// The questions that only the user can answer, above the answer that they bear on.

import { byId, el, fill } from "./dom.js";
import { catalog } from "./transport.js";

/** Answers are about one set of data, and must not be carried over to the next. */
export function forgetAnswers(settings) {
  for (const { setting } of catalog.questions) delete settings[setting];
}

/** Shows those that are open, and those already answered, so that an answer can be changed. */
export function showQuestions({ answer, settings }, changed) {
  const isOpen = ({ code }) => answer?.reasons?.includes(code);
  const ask = (question) => {
    const { setting, text, answers } = question;
    const choice = ([value, words]) => {
      const onchange = () => {
        settings[setting] = value;
        changed();
      };
      const id = `answer-${setting}-${value.replaceAll(/\W/g, "_")}`;
      const checked = [settings[setting]].flat().join(":") === value;
      return el("label", {}, el("input", { id, type: "radio", name: `answer-${setting}`, checked, onchange }), " ", words);
    };
    return el("fieldset", { class: isOpen(question) ? "open" : "answered" }, el("legend", {}, text), answers.map(choice));
  };
  const shown = catalog.questions.filter((question) => isOpen(question) || (answer && question.setting in settings));
  const lead = shown.some(isOpen) && el("p", {}, el("strong", {}, "Only you know this, and it can change the answer a lot."));
  fill(byId("questions"), lead, shown.map(ask));
}

// Keeps what is typed or chosen in a form[data-draft] in this browser tab, until the server has taken it.
import { answerTo } from "./sending.js";
import { pageUser } from "./session.js";

const shelf = document.getElementById("unsent");
const prefix = `draft ${pageUser} ${shelf.dataset.subject} `;
const forms = new Map([...document.querySelectorAll("form[data-draft]")].map((form) => [prefix + form.dataset.draft, form]));
const fieldsOf = (form) => [...form.querySelectorAll("textarea, select, input[type=text]")];
const boxesOf = (form) => [...form.querySelectorAll("input[type=checkbox], input[type=radio]")];
const choiceOf = ({ name, value }) => `${name}=${value}`;

const storedKeys = () => Object.keys(sessionStorage).filter((key) => key.startsWith(prefix));
const read = (key) => JSON.parse(sessionStorage.getItem(key));

function keep(form) {
  const key = prefix + form.dataset.draft, fields = fieldsOf(form);
  const text = fields.filter((field) => !field.matches("select") && field.value.trim()).map(({ value }) => value).join("\n");
  const values = Object.fromEntries(fields.map(({ name, value }) => [name, value]));
  const choices = boxesOf(form).filter((box) => box.checked).map(choiceOf);
  if (text || choices.length) sessionStorage.setItem(key, JSON.stringify({ tab: shelf.dataset.tab, values, choices, text }));
  else sessionStorage.removeItem(key);
}

function restore(form, { values, choices = [] }) {
  for (const field of fieldsOf(form)) field.value = values[field.name] ?? field.value;
  for (const box of boxesOf(form)) box.checked = choices.includes(choiceOf(box));
  fieldsOf(form)[0].closest("details")?.setAttribute("open", "");
  form.setAttribute("data-unsaved", "");
}

// Its form is gone: someone else has taken the step, say.
function showUnsent(key, { text }) {
  const panel = shelf.querySelector("template").content.firstElementChild.cloneNode(true);
  panel.querySelector("textarea").value = text;
  panel.querySelector("button").onclick = () => {
    sessionStorage.removeItem(key);
    panel.remove();
  };
  shelf.append(panel);
}

// A page's forms share one token, so only the draft that was sent last may bear it.
function markSent({ target: form, detail: token }) {
  for (const key of storedKeys()) sessionStorage.setItem(key, JSON.stringify({ ...read(key), token: forms.get(key) === form ? token : null }));
}

for (const key of storedKeys()) {
  const draft = read(key);
  if (answerTo(draft.token) === "done") sessionStorage.removeItem(key);
  else if (forms.has(key)) restore(forms.get(key), draft);
  else if (draft.text && draft.tab === shelf.dataset.tab) showUnsent(key, draft);
}

// After Back, the browser has filled the forms as this page was left, and the draft may be newer.
addEventListener("pageshow", () => forms.forEach((form, key) => read(key) && restore(form, read(key))));

// Leaving by a link or a form loses nothing, so only closing the tab still asks.
const allowLeaving = () => forms.forEach((form) => form.removeAttribute("data-unsaved"));
document.addEventListener("click", ({ target }) => target.closest("a[href]") && allowLeaving());
document.addEventListener("submit", allowLeaving);
document.addEventListener("sending", markSent);
for (const form of forms.values()) form.addEventListener("input", () => keep(form));

// Enter in the letter's number would send a decision, which cannot be taken back.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("form[data-draft] input")) event.preventDefault();
});

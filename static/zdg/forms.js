// What every page's forms do: added rows, the town's climate, a source's shape, and not losing what was typed.
import { showReading, showReadings } from "./thousands.js";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
// A draft is kept by drafts.js, and a password is not worth a question.
const STORING_FORM = "form[method=post]:not([data-draft], :has([type=password]))";

function addRow(rows) {
  const total = rows.querySelector('[name$="-TOTAL_FORMS"]');
  const list = rows.querySelector("[data-list]");
  list.insertAdjacentHTML("beforeend", rows.querySelector("template").innerHTML.replaceAll("__prefix__", total.value));
  total.value = Number(total.value) + 1;
  list.lastElementChild.querySelector("input[type=text]").focus();
}

// They were typed in the unit that is being replaced.
function clearAmounts(unitField) {
  for (const id of unitField.dataset.unitOf.split(" ")) document.getElementById(id).value = "";
}

function fillFrom(select) {
  for (const [id, text] of Object.entries(JSON.parse(select.selectedOptions[0].dataset.fill ?? "{}"))) {
    const target = document.getElementById(id);
    if (target?.dataset.unitOf && target.value && target.value !== text) clearAmounts(target);
    if (target) target["value" in target ? "value" : "textContent"] = text;
  }
}

function takeSuggestion(button) {
  const field = document.getElementById(button.dataset.suggests);
  field.value = button.value;
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

function markSuggestions() {
  for (const button of all("[data-suggests]")) {
    const isTaken = document.getElementById(button.dataset.suggests).value === button.value;
    button.setAttribute("aria-pressed", isTaken);
    button.classList.toggle("active", isTaken);
  }
}

function showShape(select) {
  const isPoint = select.value === "Point";
  const shown = { x: isPoint, y: isPoint, corners: !isPoint, width_m: select.value === "LineString" };
  for (const [name, isShown] of Object.entries(shown)) {
    const field = document.querySelector(`[data-field="${name}"]`);
    field.hidden = !isShown && !field.querySelector("[aria-invalid]");
  }
}

function showWhatApplies() {
  for (const input of all("[data-when]")) {
    const [name, values] = JSON.parse(input.dataset.when);
    const within = input.closest("[data-calculator]") ?? document, own = input.closest("[data-field]").dataset.field;
    const choice = within.querySelector(`[data-field="${name}"]`);
    const isIdle = choice.hidden || !values.includes(choice.querySelector("select").value);
    for (const field of all(`[data-field="${own}"], [data-field="${own}__reason"]`, within)) field.hidden = isIdle;
  }
  for (const input of all("[data-labels]")) {
    const [name, values, then, otherwise] = JSON.parse(input.dataset.labels);
    input.labels[0].textContent = values.includes(chosenBeside(input, name)) ? then : otherwise;
  }
  all("[data-fits]").forEach(offerWhatFits);
}

function chosenBeside(control, name) {
  return (control.closest("[data-calculator]") ?? document).querySelector(`[data-field="${name}"] select`).value;
}

// What is already chosen stays in sight, with the server's remark on it.
function offerWhatFits(control) {
  const [name, fitting] = JSON.parse(control.dataset.fits), chosen = chosenBeside(control, name);
  for (const option of control.options ?? [control]) {
    const isIdle = Boolean(chosen) && option.value in fitting && !fitting[option.value].includes(chosen);
    (control.options ? option : option.closest("div")).hidden = isIdle && !(option.selected || option.checked);
  }
}

function nameSubstance(input) {
  const code = input.value.trim().padStart(4, "0");
  const name = all("#substances option").find((option) => option.value === code)?.textContent.split(" · ")[0];
  input.closest(".release")?.querySelector("[data-substance-name]")?.replaceChildren(name ?? "");
}

function revealTarget() {
  const target = document.getElementById(location.hash.slice(1));
  target?.closest("details")?.setAttribute("open", "");
  target?.focus();
}

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-add-row]")) addRow(target.closest("[data-rows]"));
  if (target.matches("[data-suggests]")) takeSuggestion(target);
});

document.addEventListener("input", ({ target }) => {
  target.closest("form[data-guarded]")?.setAttribute("data-unsaved", "");
  if (target.form?.matches(STORING_FORM) && !target.dataset.cookie) target.form.setAttribute("data-typed", "");
  // It spoke of the old text.
  if (!target.closest("[data-try]")) target.closest(".field")?.querySelectorAll(".remark.is-error").forEach((remark) => remark.remove());
  if (target.matches("select:has([data-fill])")) fillFrom(target);
  if (target.matches("select")) showWhatApplies();
  // For this page alone, which the server then draws with the same choice.
  if (target.dataset.cookie) document.cookie = `${target.dataset.cookie}=${target.value}; samesite=lax`;
  if (target.id === "id_geometry") showShape(target);
  if (target.matches("[list=substances]")) nameSubstance(target);
  if (target.matches("[data-printed]")) showReading(target);
  markSuggestions();
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  const asks = form.dataset.confirm && !event.submitter?.matches("[data-unconfirmed]");
  if (asks && !confirm(form.dataset.confirm)) return event.preventDefault();
  // Sending one form discards what is typed in the others, so the browser asks first.
  for (const typed of all("form[data-typed]")) typed.setAttribute("data-unsaved", "");
  form.removeAttribute("data-unsaved");
});

addEventListener("beforeunload", (event) => {
  if (document.querySelector("[data-unsaved]")) event.preventDefault();
});

document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (detail.successful) document.getElementById("offline").hidden = true;
});
document.addEventListener("htmx:afterSettle", showReadings);
for (const failure of ["htmx:sendError", "htmx:responseError"]) {
  document.addEventListener(failure, () => (document.getElementById("offline").hidden = false));
}

export function refreshForms() {
  all("#id_geometry").forEach(showShape);
  all("[list=substances]").forEach(nameSubstance);
  showWhatApplies();
  markSuggestions();
  showReadings();
}

refreshForms();
addEventListener("hashchange", revealTarget);
revealTarget();

// An answer beside its field is saved by itself, and leaves the form round it as it is.
import { showOffline, signedFetch } from "./session.js";

const boxOf = (target) => target.closest?.("[data-doubt]");
const READING_MS = 1000;
let saving = Promise.resolve();

async function save(box) {
  const area = box.querySelector("textarea"), text = area.value;
  if (text === area.defaultValue && !("unsaved" in box.dataset)) return;
  const body = new URLSearchParams({ key: box.dataset.doubt, text });
  if (!("told" in box.dataset)) body.set("shown", area.defaultValue);
  const response = await signedFetch(box.dataset.address, { method: "POST", body, keepalive: true }).catch(() => null);
  const answer = await response?.json().catch(() => null);
  if (!answer) return showOffline();
  box.querySelector("[role=status]").textContent = answer.message;
  // Leaving the box and pressing its button are two saves, and the second must not pass for consent.
  if (answer.code === "answered") setTimeout(() => (box.dataset.told = ""), READING_MS);
  if (!response.ok) return;
  const typed = area.value;
  area.defaultValue = text;
  if (typed !== text) return;
  delete box.dataset.told;
  delete box.dataset.unsaved;
  box.classList.toggle("is-warning", !text.trim());
  box.classList.toggle("is-open", Boolean(text.trim()));
}

const saveInTurn = (box) => (saving = saving.then(() => save(box)));

// On the way down, so that the form takes none of this for a change of its own.
document.addEventListener("input", (event) => {
  const box = boxOf(event.target);
  if (!box) return;
  event.stopPropagation();
  box.dataset.unsaved = "";
  box.querySelector("[role=status]").textContent = "";
}, true);

document.addEventListener("change", ({ target }) => boxOf(target) && saveInTurn(boxOf(target)));
document.addEventListener("click", ({ target }) => target.matches("[data-doubt] button") && saveInTurn(boxOf(target)));

// The form's own Save waits for an answer that is on its way.
addEventListener("submit", async (event) => {
  const waiting = [...document.querySelectorAll("[data-doubt][data-unsaved]:not([data-waited])")];
  if (!waiting.length) return;
  event.preventDefault();
  event.stopPropagation();
  for (const box of waiting) box.dataset.waited = "";
  await Promise.all(waiting.map(saveInTurn));
  event.target.requestSubmit(event.submitter);
}, true);

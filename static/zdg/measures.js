// Ticking a plan's measures, and keeping nothing in sight that the fields have made untrue.
const form = document.getElementById("measures"), plans = document.getElementById("plans");
const bearsOnPlans = ({ name = "" }) => /^measures-/.test(name) && !/-(chosen|name|due|origin)$/.test(name);

form.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-ticks]")) return;
  const ticks = new Set(target.dataset.ticks.split(" "));
  for (const box of form.querySelectorAll('[name$="-chosen"]')) box.checked = ticks.has(box.name);
  form.dispatchEvent(new Event("input", { bubbles: true }));
});

form.addEventListener("input", ({ target }) => {
  document.getElementById("outcome").classList.add("is-waiting");
  if (!bearsOnPlans(target)) return;
  htmx.trigger("#find-plans", "htmx:abort");
  plans.replaceChildren();
  const summary = target.closest("details")?.querySelector("summary");
  if (summary) summary.textContent = summary.dataset.edited;
});

document.addEventListener("htmx:afterSwap", ({ target }) => target.classList.remove("is-waiting"));

// Keeps the steps true on a page that saves without loading again.
// It follows the page's own requests to the project, so no way of saving has to remember to tell it.

const PAUSE_MS = 300;
const list = document.querySelector(".steps");
const project = new URL(list.dataset.project, location).href;
const address = new URL(list.dataset.address, location).href;
let timer;
let asking = Promise.resolve();

function mayBringChange({ name, initiatorType, responseStatus = 200 }) {
  const isFromScript = ["fetch", "xmlhttprequest"].includes(initiatorType);
  return isFromScript && responseStatus === 200 && name.startsWith(project) && !name.startsWith(address);
}

// In place, so that a link keeps the focus.
function show({ revision, steps }) {
  list.dataset.revision = revision;
  list.querySelectorAll("a").forEach((link, index) => {
    link.className = `is-${steps[index].state}`;
    link.querySelector("small").textContent = steps[index].summary;
  });
}

async function refresh(query) {
  try {
    const response = await fetch(address + query, { redirect: "manual" });
    if (response.status === 200) show(await response.json());
  } catch {
    // The page itself tells of a lost connection, and its next save asks again.
  }
}

const refreshIfSaved = () => refresh(`?since=${list.dataset.revision}`);
// A job's end changes the steps, but not the project's revision.
const refreshAnyway = () => (asking = asking.then(() => refresh("")));

new PerformanceObserver((requests) => {
  if (!requests.getEntries().some(mayBringChange)) return;
  clearTimeout(timer);
  timer = setTimeout(() => (asking = asking.then(refreshIfSaved)), PAUSE_MS);
}).observe({ type: "resource" });

// After Back, or a change in another tab.
document.addEventListener("visibilitychange", () => document.hidden || refreshAnyway());
document.addEventListener("job-ended", refreshAnyway);

// Choosing a place on the isoline map. The map says which ground its edges stand for.

const ground = () => document.querySelector(".map").dataset.ground.split(" ").map(Number);
const toNumber = (text) => Number(String(text).replace(",", "."));

function explain(x, y) {
  const [west, south, east, north] = ground();
  const across = (toNumber(x) - west) / (east - west);
  const down = (north - toNumber(y)) / (north - south);
  const pin = document.querySelector(".pin");
  pin.hidden = !(across >= 0 && across <= 1 && down >= 0 && down <= 1);
  Object.assign(pin.style, { left: `${100 * across}%`, top: `${100 * down}%` });
  const query = new URLSearchParams({ criterion: document.getElementById("criterion").value, x, y });
  htmx.ajax("GET", `${document.getElementById("place-form").action}?${query}`, { source: "#place", target: "#place" });
}

function choose({ x, y }) {
  const fields = document.getElementById("place-form").elements;
  fields.x.value = Math.round(x);
  fields.y.value = Math.round(y);
  explain(x, y);
}

function chooseWorst() {
  const form = document.getElementById("place-form");
  if (form) choose(form.dataset);
}

document.addEventListener("click", ({ target, clientX, clientY }) => {
  if (target.matches("button[data-x]")) choose(target.dataset);
  if (target.matches(".map img")) {
    const [west, south, east, north] = ground();
    const box = target.getBoundingClientRect();
    const x = west + ((clientX - box.left) / box.width) * (east - west);
    const y = north - ((clientY - box.top) / box.height) * (north - south);
    choose({ x: Math.round(x), y: Math.round(y) });
  }
});

document.addEventListener("submit", (event) => {
  if (event.target.id !== "place-form") return;
  event.preventDefault();
  explain(event.target.elements.x.value, event.target.elements.y.value);
});

document.addEventListener("htmx:afterSettle", ({ target }) => target.id === "map" && chooseWorst());
chooseWorst();

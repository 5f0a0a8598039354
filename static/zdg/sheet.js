// The grid's own page: one sheet, the totals under it, and the cell that a finding links to.
import { Grid } from "./grid.js";

function showTotals({ totals }) {
  const body = document.getElementById("totals");
  body.replaceChildren();
  for (const texts of totals) {
    const row = body.insertRow();
    texts.forEach((text, i) => Object.assign(row.insertCell(), { textContent: text, className: i ? "number" : "" }));
  }
}

const grid = await Grid.start(document.querySelector(".grid"), `${Math.max(innerHeight - 300, 320)}px`, showTotals);

function revealTarget() {
  const [id, column] = location.hash.slice(1).split(":");
  if (column) grid.reveal(Number(id), column);
}

addEventListener("hashchange", revealTarget);
revealTarget();

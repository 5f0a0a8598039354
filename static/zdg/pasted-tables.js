// A table pasted from Word or Excel becomes rows between bars. As plain text it would lose its merged cells,
// and a cell of several paragraphs would break its row.

const SHIFTED = { SUB: ["0123456789", "₀₁₂₃₄₅₆₇₈₉"], SUP: ["0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"] };
const BLOCKS = /^(P|DIV|LI|H\d|TR)$/;
const SYMBOL_CODES = 0xf000;

// Word writes a sign of these fonts as the letter with its code. The dossier knows them by their private codes.
function inSignFont(text) {
  return text.replace(/[!-\xff]/g, (letter) => String.fromCharCode(SYMBOL_CODES + letter.charCodeAt(0)));
}

// Read from the attribute: the page's security policy leaves a pasted element's `style` empty.
function hasSignFont(element) {
  for (; element; element = element.parentElement) {
    const font = /(?<![\w-])font-family\s*:\s*([^;]+)/i.exec(element.getAttribute("style"))?.[1] ?? element.getAttribute("face");
    if (font) return /^["']?(symbol|wingdings)/i.test(font);
  }
  return false;
}

function textOf(node, hasTables) {
  if (node.nodeType === Node.TEXT_NODE) {
    const text = node.data.replace(/\s+/g, " ");
    return hasSignFont(node.parentElement) ? inSignFont(text) : text;
  }
  if (node.nodeType !== Node.ELEMENT_NODE || /^(STYLE|SCRIPT)$/.test(node.tagName)) return "";
  if (node.tagName === "BR") return "\n";
  if (node.tagName === "TABLE" && hasTables) return `\n\n${rowsOf(node)}\n\n`;
  const text = [...node.childNodes].map((child) => textOf(child, hasTables)).join("");
  if (node.tagName in SHIFTED) {
    const [plain, shifted] = SHIFTED[node.tagName];
    return [...text].map((sign) => shifted[plain.indexOf(sign)] ?? sign).join("");
  }
  if (node.tagName === "LI") return `\n- ${text.trim()}\n`;
  return BLOCKS.test(node.tagName) ? `\n${text.trim()}\n` : text;
}

function rowsOf(table) {
  const grid = [...table.rows].map(() => []);
  [...table.rows].forEach((row, y) => {
    let x = 0;
    for (const cell of row.cells) {
      while (grid[y][x] !== undefined) x++;
      for (const below of grid.slice(y + 1, y + cell.rowSpan)) {
        for (let i = 0; i < cell.colSpan; i++) below[x + i] = "^";
      }
      grid[y][x] = textOf(cell, false).trim().replaceAll("|", "\\|").replace(/\s*\n\s*/g, "<br>");
      for (let i = 1; i < cell.colSpan; i++) grid[y][x + i] = "<";
    }
  });
  return grid.map((cells) => `| ${Array.from(cells, (text) => text ?? "").join(" | ")} |`).join("\n");
}

document.addEventListener("paste", (event) => {
  const field = event.target;
  if (!field.matches?.("textarea[name$='_text']")) return;
  const pasted = new DOMParser().parseFromString(event.clipboardData.getData("text/html"), "text/html").body;
  const hasTable = pasted.querySelectorAll("td, th").length > 1;
  // As plain text, Symbol's µ would be an m.
  const hasGreek = [...pasted.querySelectorAll("*")].some((part) => hasSignFont(part) && /[a-z]/i.test(part.textContent));
  if (!hasTable && !hasGreek) return;
  event.preventDefault();
  const words = textOf(pasted, hasTable).replace(/ *\n */g, "\n").replace(/\n{3,}/g, "\n\n").trim();
  const text = hasTable ? `\n${words}\n\n` : words;
  // The command keeps the browser's undo, which setting the value would not.
  if (!document.execCommand("insertText", false, text)) {
    field.setRangeText(text, field.selectionStart, field.selectionEnd, "end");
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }
});

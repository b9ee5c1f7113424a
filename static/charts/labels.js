// The text in a bar. Plotly would shrink a long text until it cannot be read. Wrap and cut it instead.

const LINE_HEIGHT_PX = 13;
// Of the times, the work and the metres. The whole name is worth 8.
const WORTH = [3, 0.7, 0.1];
const ruler = (weight) => Object.assign(document.createElement("canvas").getContext("2d"), { font: `${weight} 10px system-ui, Arial, sans-serif` });
const RULERS = { normal: ruler("normal"), bold: ruler("bold") };

const fits = (text, widthPx, weight = "normal") => RULERS[weight].measureText(text).width <= widthPx;

export const literal = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function shortened(text, widthPx) {
  if (fits(text, widthPx, "bold")) return text;
  const letters = [...text];
  while (letters.length > 1 && !fits(letters.join("") + ".", widthPx, "bold")) letters.pop();
  return letters.length > 1 ? letters.join("").trimEnd() + "." : "";
}

function wrapped(name, widthPx, mostLines) {
  const lines = [];
  for (const word of name.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && (lines.length >= mostLines || fits(longer, widthPx, "bold"))) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  // A name of one long word is cut in two, if there is a line to spare.
  if (lines.length === 1 && mostLines > 1 && name.length > 7 && !fits(name, widthPx, "bold")) {
    const letters = [...name];
    const half = Math.ceil(letters.length / 2);
    lines.splice(0, 1, `${letters.slice(0, half).join("")}-`, letters.slice(half).join(""));
  }
  return lines.map((line) => shortened(line, widthPx)).filter(Boolean);
}

// The name counts most, and then each detail in its turn.
function bestText(name, details, widthPx, heightPx) {
  const room = Math.floor((heightPx + 2) / LINE_HEIGHT_PX);
  const letters = (text) => text.replace(/[-. ]/g, "").length;
  const forms = details.map((each) => each.map((form) => form.split("\n")).filter((lines) => lines.every((line) => fits(line, widthPx))));
  let best = { score: 0, read: 0, text: "" };
  for (let most = 1; most <= Math.min(room, 3); most++) {
    const names = wrapped(name, widthPx, most);
    const lines = names.map((line) => `<b>${literal(line)}</b>`);
    const read = letters(names.join(""));
    let score = read < Math.min(4, letters(name)) ? read / 100 : 4 + (4 * read) / letters(name);
    forms.forEach((each, rank) => {
      const form = names.length && each.find((one) => lines.length + one.length <= room);
      if (!form) return;
      lines.push(...form.map(literal));
      score += WORTH[rank];
    });
    if (score > best.score) best = { score, read, text: lines.join("<br>") };
  }
  return best;
}

/**
 * The text lies level in its bar, or stands upright if clearly more of the name can be read that way.
 * Paper cannot be pointed at, so there it also turns for the times, and grows where it has room.
 */
export function barLabel(name, details, widthPx, heightPx, onPaper) {
  const level = bestText(name, details, widthPx - 4, heightPx);
  const upright = bestText(name, details, heightPx - 4, widthPx);
  if (upright.read > 1.3 * level.read || (onPaper && upright.score > level.score + 1)) return { upright: upright.text };
  const grows = onPaper && bestText(name, details, (widthPx - 12) / 1.2, (heightPx - 6) / 1.2).text === level.text;
  return { level: level.text, size: grows ? 12 : undefined };
}

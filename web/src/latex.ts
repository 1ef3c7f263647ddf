// Fits the library's LaTeX to a page: short enough to typeset at once, and free to break across lines.

/** Brackets round more LaTeX than this may break inside. */
const LONGEST_UNBROKEN = 36;
/** A fraction with more LaTeX than this on one side would be wider than the page. */
const LONGEST_SIDE = 120;
const DEPTH: Partial<Record<string, number>> = { "{": 1, "(": 1, "}": -1, ")": -1 };

/** The places of the signs between terms, in a stretch of a sum that starts at its start, or else ends at its end. */
function signs(stretch: string, isStart: boolean): number[] {
  const found: [place: number, depth: number][] = [];
  let depth = 0;
  for (const { 0: token, index } of stretch.matchAll(/[{}()]| [-+] /g)) {
    if (token.length > 1) found.push([index, depth]);
    depth += DEPTH[token] ?? 0;
  }
  return found.filter(([, level]) => level === (isStart ? 0 : depth)).map(([place]) => place);
}

/** The first and last terms of a sum, in about `most` characters; nothing if single terms are too long for that. */
export function shortened(sum: string, most: number): string | undefined {
  if (sum.length <= most) return sum;
  // An open-ended count in a pattern can exhaust the stack on millions of digits.
  const elide = (digits: string): string =>
    digits.length > 40 ? `${digits.slice(0, 12)}{\\ldots}${digits.slice(-12)}` : digits;
  const text = sum.replace(/\d+/g, elide);
  if (text.length <= most) return text;
  const [head, tail] = [text.slice(0, most * 0.65), text.slice(-most * 0.3)];
  const [end, start] = [signs(head, true).at(-1), signs(tail, false).at(0)];
  if (end === undefined) return undefined;
  return `${head.slice(0, end + 3)}\\cdots${start === undefined ? "" : tail.slice(start)}`;
}

/** The place of the brace that closes the one at `start`. */
function closing(latex: string, start: number): number {
  let depth = 0;
  for (const { 0: brace, index } of latex.slice(start).matchAll(/[{}]/g)) {
    depth += DEPTH[brace] ?? 0;
    if (depth === 0) return start + index;
  }
  return latex.length;
}

/** TeX never breaks a fraction, so an answer that is one long fraction gets a slash in place of its bar. */
export function slashed(latex: string): string {
  const [head, sign = ""] = /^(-?)\\frac(?=\{)/.exec(latex) ?? [];
  if (head === undefined) return latex;
  const middle = closing(latex, head.length);
  if (closing(latex, middle + 1) !== latex.length - 1) return latex;
  const sides = [latex.slice(head.length + 1, middle), latex.slice(middle + 2, -1)];
  if (sides.every((side) => side.length <= LONGEST_SIDE)) return latex;
  return sign + sides.map((side) => `\\Bigl[${side}\\Bigr]`).join("\\Big/\\allowbreak");
}

/** TeX never breaks between `\left` and `\right`, so long factors get brackets of a fixed size. */
export function breakable(latex: string): string {
  const open: string[] = [];
  let text = "";
  for (const piece of latex.split(/(\\left\(|\\right\))/)) {
    if (piece === "\\left(") {
      open.push(text);
      text = "";
    } else if (piece === "\\right)") {
      const size = text.includes("\\frac") ? "\\bigg" : "\\big";
      const group = text.length > LONGEST_UNBROKEN ? `${size}l(${text}${size}r)` : `\\left(${text}\\right)`;
      const before = open.pop() ?? "";
      // A break may come between two factors, but not between a function and its argument.
      text = before + (/(\\right\)|r\))(\^\{\d+\})? $/.test(before.slice(-40)) ? "\\allowbreak" : "") + group;
    } else {
      text += piece;
    }
  }
  return text;
}

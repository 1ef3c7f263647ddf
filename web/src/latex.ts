// Fits the library's LaTeX to a page: short enough to typeset at once, and free to break across lines.

/** Brackets round more LaTeX than this may break inside. */
const LONGEST_UNBROKEN = 36;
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

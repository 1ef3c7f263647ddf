// Words for people.

/** The library's advice names the command's flags, and the page has fields in their place. */
const FLAGS: readonly [RegExp, string][] = [
  [/(, or|: for one polynomial a line,|; for several,) use --lines/g, ""],
  [/use --lines for one polynomial a line, /g, "give one polynomial, and use "],
  [/--vars/g, "the option “Variables”"],
  [/--over I/g, "the number field I"],
  [/--over/g, "a number field"],
  [/--absolute/g, "the complex numbers"],
  [/--tolerance/g, "the tolerance"],
  [/--method (\w+)/g, "the method “$1”"],
];

export function reworded(message: string): string {
  return FLAGS.reduce((text, [flag, words]) => text.replace(flag, words), clipped(message, 1000));
}

/** The start and the end of a text that is longer than `most`. */
export function clipped(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most * 0.7)} … ${text.slice(-most * 0.2)}`;
}

export function counted(count: number, noun: string): string {
  return `${count === 0 ? "No" : count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

// What passes between the page and its worker. All of it is small enough to show, but for the texts to copy or save.

import type { Progress, Span } from "rootfactor";

/** The form's fields that apply, by name. A link holds the same. */
export type Task = Readonly<Partial<Record<string, string>>>;

/** Mathematics, with the text to show if it cannot be typeset. */
export interface Formula {
  plain: string;
  latex?: string | undefined;
}

export interface Table {
  title: string;
  columns: string[];
  rows: Formula[][];
  /** The rows that there are, of which `rows` may be only the first. */
  total: number;
  /** Whether it is part of the answer, and so is shown at once even below a formula. */
  isOpen?: boolean;
}

export type PictureKind = "curve" | "roots";

export interface Picture {
  svg: string;
  /** What the first entries of its legend begin with, to be typeset there. */
  legend: Formula[];
}

export interface Answer {
  summary: string;
  /** None if it is too long, or is only a table. */
  formula?: Formula | undefined;
  /** What the names in the formula or in the table stand for. */
  conditions: Formula[];
  remarks: string[];
  table?: Table | undefined;
  /** The whole answer, by the name of its format. */
  texts: Record<string, string>;
  picture?: PictureKind | undefined;
  /** Whether its job and domain have certificates. The library may still refuse this input. */
  offersCertificate?: boolean | undefined;
}

export interface Step {
  kind: string;
  /** Those with no LaTeX are words. */
  parts: Formula[];
}

export interface Explanation {
  steps: Step[];
  /** Says what is missing from the steps, if anything is. */
  remark: string;
  /** The lines that the paper's method logs, if that was chosen. */
  values: string[];
}

/** The things that the worker makes from a task. */
export interface Parts {
  answer: Answer;
  curve: Picture | undefined;
  roots: Picture | undefined;
  steps: Explanation;
  certificate: string;
}

export interface Request {
  part: keyof Parts;
  task: Task;
}

export interface Failure {
  message: string;
  span?: Span | undefined;
}

export type Report = { progress: Progress } | { done: Parts[keyof Parts] } | { failure: Failure };

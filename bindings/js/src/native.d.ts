// What crosses to and from the Rust in ../rust. The build makes native.js.

export type Job = "factor" | "absolute" | "inexact" | "roots" | "residues" | "minpoly" | "gcd" | "cancel" | "apart";

export interface Host {
  explain(line: string): void;
  progress(stage: string, done: number, total: number): void;
  panicked(message: string): void;
}

export interface Failure {
  kind: "input" | "limit" | "timeout" | "internal";
  message: string;
  span?: [number, number];
}

export interface Reply<Answer> {
  answer: Answer;
  definitions: Definition[];
  remarks: { kind: string; isHint: boolean; message: string }[];
  svg?: string;
  certificate?: string;
  steps: { kind: string; text: string; parts: { text: string; latex?: string }[] }[];
}

export type Texts = Record<"plain" | "python" | "mathematica" | "latex" | "sympy" | "form", string>;

export interface Polynomial {
  texts: Texts;
  variables: string;
  terms: string;
}

export interface Factors<Factor = object> {
  texts: Texts;
  variables: string[];
  constant: Polynomial;
  factors: (Factor & { polynomial: Polynomial; multiplicity: number })[];
  generator?: string;
  field?: Polynomial;
  modulus?: string;
  stats: { seconds: number; methods: ("paper" | "numeric" | "modular")[] };
}

export interface Root {
  re: string;
  im: string;
  radius: string;
  multiplicity: number;
  exact?: Polynomial;
  name?: string;
}

export interface Definition {
  polynomial: Polynomial;
  roots: Root[];
}

export interface Roots<Entry> {
  text: string;
  roots: Entry[];
  poles?: Entry[];
}

export type Discs = Roots<Root> & { kind: "roots" };
export type Elements = Roots<[Polynomial, number]> & { kind: "elements"; field?: Polynomial };
export type Residues = Roots<[string, number]> & { kind: "residues"; modulus: string };

export interface Quotients<Value> {
  texts: Texts;
  variables: string[];
  field?: Polynomial;
  modulus?: string;
  value: Value;
}

export interface Fraction {
  texts: Texts;
  numerator: Polynomial;
  denominator: Polynomial;
}

export interface PartialFractions {
  variable: string;
  polynomial: Fraction;
  fractions: { numerator: Fraction; factor: Polynomial; power: number }[];
  distance?: string;
  denominatorDistance?: string;
  relativeDistance?: string;
}

export interface Answers {
  factor: Factors;
  absolute: Factors<{ field: Polynomial }> & { generator: string };
  inexact: Factors & { distance: string; denominatorDistance?: string; relativeDistance?: string };
  roots: Discs | Elements | Residues;
  residues: Residues;
  minpoly: { texts: Texts; polynomial: Polynomial; degree: number; margin: number };
  gcd: Quotients<{ polynomial: Polynomial; cofactors: Polynomial[] }>;
  cancel: Quotients<{ numerator: Polynomial; denominator: Polynomial }>;
  apart: Quotients<PartialFractions>;
}

export type Outcome<J extends Job> = { Ok: Reply<Answers[J]> } | { Err: Failure };

export interface Instance {
  run<J extends Job>(text: string, request: { job: J }, host: Host): Outcome<J>;
  memory: WebAssembly.Memory;
}

export function instantiate(compiled: WebAssembly.Module): Instance;

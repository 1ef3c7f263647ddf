// The ways a call can fail. An argument of the wrong type is a TypeError.

/** Offsets in a string, as `slice` takes them. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The input or the value of an option is not valid. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** The part of the input at fault, if the input is a string and the fault has a place. */
  readonly span: Span | undefined;

  constructor(message: string, span?: Span) {
    super(message);
    this.span = span;
  }
}

/** The work would pass a limit, or memory ran out. The message says which. */
export class LimitError extends Error {
  override readonly name = "LimitError";
}

/** The time-out was reached. */
export class TimeoutError extends Error {
  override readonly name = "TimeoutError";
}

/** A fault in rootfactor: please report the input. */
export class InternalError extends Error {
  override readonly name = "InternalError";
}

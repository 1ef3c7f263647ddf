// The steps that explain an answer.

/** A sentence or two on how an answer was found, or why it is right. The wording is for people, and may change. */
export interface Step {
  /** What it is about: `input`, `search`, `check` or `proof`. Later versions may add kinds. */
  readonly kind: string;
  /** The texts of its parts, end to end. */
  readonly text: string;
  readonly parts: readonly StepPart[];
}

/** A run of words, or one formula. */
export interface StepPart {
  /** A long polynomial is shortened. */
  readonly text: string;
  /** Only a formula has it. */
  readonly latex?: string;
}

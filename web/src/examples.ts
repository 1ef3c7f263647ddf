// The examples to click, by their labels.

import type { Task } from "./messages.js";

export const EXAMPLES: Record<string, Task> = {
  "Two curves": { input: "x^3*y + x*y^3 - 2*x^2 - x*y - 2*y^2 + 2" },
  Chebyshev: { input: "32x^6 - 48x^4 + 18x^2 - 32y^6 + 48y^4 - 18y^2" },
  Cubes: { input: "a^3 + b^3 + c^3 - 3*a*b*c" },
  Fraction: { input: String.raw`\frac{1}{x} + \frac{1}{y} - \frac{4}{x + y}` },
  "Over ℝ": { input: "x^5 - 1", domain: "real" },
  "Over ℂ": { input: "x^4 + 2x^2 y^2 + y^4 - 4x^2 - 4y^2 + 2", domain: "complex-listed" },
  "With √2": { input: "x^4 + 1", domain: "field", field: "sqrt(2)" },
  "Modulo 2": { input: "x^15 + 1", domain: "prime", modulus: "2" },
  Noise: {
    input: "x^3 - 1.41421*x^2*y + 2*x*y^2 - 2.82843*y^3 + 0.5*x^2 + 1.00001*y^2 - 3*x + 4.24264*y - 1.5",
    domain: "inexact",
    tolerance: "1e-4",
  },
  "Common factor": { job: "gcd", input: "x^6 - y^6, x^4 + x^2 y^2 + y^4, x^5 + x^4 y + x^3 y^2 - x^2 - x y - y^2" },
  Telescope: { job: "cancel", input: "1/(n (n + k)) + 1/((n + k) (n + 2k)) + 1/((n + 2k) (n + 3k))" },
  Laplace: { job: "apart", input: "(s + 2)/(s (s + a)^2)", variable: "s" },
  "Zeros and poles": { job: "roots", input: "(s^2 - s - 1)/(s^3 + 2s^2 + 5s)", form: "exact", digits: "6" },
  "60 roots": { job: "roots", input: "x^60 - 4x^41 + 9x^17 - 2" },
  "3.14626…": { job: "minpoly", input: "3.14626436994197234232913506571557" },
};

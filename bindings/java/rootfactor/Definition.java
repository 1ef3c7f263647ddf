package rootfactor;

/**
 * What a name such as {@code r1} stands for: a number that has no form in radicals. A real factor may also have the
 * variables {@code re(r1)} and {@code abs(r1)}, for its real part and its modulus.
 *
 * @param polynomial in one variable, and irreducible over the rationals
 * @param root a disc in which the number is the only root of {@code polynomial}
 */
public record Definition(String name, Polynomial polynomial, Root root) {}

package rootfactor;

/**
 * An irreducible polynomial in x with a root that agrees with a number.
 *
 * @param margin the digits given less those that the coefficients need; infinite for an exact number, whose polynomial
 *     is proved
 * @param noise how many of the last digits, at most, were taken for noise
 */
public record MinimalPolynomial(Polynomial polynomial, double margin, int noise) {}

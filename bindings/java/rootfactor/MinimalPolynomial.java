package rootfactor;

import java.util.List;

/**
 * An irreducible polynomial in x with a root that agrees with a number. Over a larger field than the rationals it is
 * monic, and its further variables stand for numbers.
 *
 * @param margin the digits given less those that the coefficients need; infinite for an exact number, whose polynomial
 *     is proved
 * @param noise how many of the last digits, at most, were taken for noise
 * @param definitions what the names of those numbers stand for
 */
public record MinimalPolynomial(Polynomial polynomial, double margin, int noise, List<Definition> definitions) {
    public MinimalPolynomial {
        definitions = List.copyOf(definitions);
    }

    /** One with no named numbers. */
    public MinimalPolynomial(Polynomial polynomial, double margin, int noise) {
        this(polynomial, margin, noise, List.of());
    }
}

package rootfactor;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;

/**
 * A quotient of two polynomials that have no common factor. Over the rationals both have whole coefficients, and over
 * any other domain the denominator is monic.
 *
 * @param variables the unknowns; each polynomial has these, and then any variables that stand for numbers
 * @param modulus the prime, if the coefficients are residues
 */
public record LowestTerms(List<String> variables, Polynomial numerator, Polynomial denominator,
        Optional<BigInteger> modulus, String text) {
    public LowestTerms {
        variables = List.copyOf(variables);
    }

    @Override
    public String toString() {
        return text;
    }
}

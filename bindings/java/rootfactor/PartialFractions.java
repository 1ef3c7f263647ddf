package rootfactor;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;

/**
 * A polynomial plus proper fractions, each over a power of one factor.
 *
 * @param variables the variable of the expansion, and then the parameters
 * @param polynomial its denominator has only parameters
 * @param fractions in the order of their factors, and then by rising power
 * @param modulus the prime, if the coefficients are residues
 * @param definitions what the names of numbers in the fractions stand for
 * @param distance the relative distance of the numerator of the sum from the input's, rounded up; 0 without a tolerance
 * @param denominatorDistance the same for the denominator
 * @param cancelled sentences that say which zeros and poles agreed within the tolerance and were cancelled
 */
public record PartialFractions(List<String> variables, Fraction polynomial, List<Part> fractions,
        Optional<BigInteger> modulus, List<Definition> definitions, BigDecimal distance, BigDecimal denominatorDistance,
        List<String> cancelled, String text) {
    /** A numerator, whose own denominator has only parameters, over a factor to a power. */
    public record Part(Fraction numerator, Polynomial factor, long power) {}

    public PartialFractions {
        variables = List.copyOf(variables);
        fractions = List.copyOf(fractions);
        definitions = List.copyOf(definitions);
        cancelled = List.copyOf(cancelled);
    }

    @Override
    public String toString() {
        return text;
    }
}

package rootfactor;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/**
 * A constant times powers of distinct factors over a {@link Domain}.
 *
 * @param variables the unknowns; each polynomial has these, and then any variables that stand for numbers
 * @param constant a number of the domain
 * @param modulus the prime, if the coefficients are residues
 * @param distance the 2-norm of the input less the product, over that of the input, rounded up; 0 without a tolerance.
 *     For a fraction it is that of the numerator, whose product includes the factors that were cancelled.
 */
public record Product(List<String> variables, Polynomial constant, List<Power> factors, Optional<BigInteger> modulus,
        BigDecimal distance, String text) implements Iterable<Product.Power> {
    /**
     * A factor, and how often it occurs. Without a tolerance it is proved irreducible.
     *
     * @param multiplicity negative in a denominator
     * @param field the minimal polynomial of the generator, if the last variable is one
     * @param conjugates over {@link Domain#complexNumbers}, one for each root of {@code field}; elsewhere 1
     */
    public record Power(Polynomial polynomial, long multiplicity, Optional<Polynomial> field, int conjugates) {}

    public Product {
        variables = List.copyOf(variables);
        factors = List.copyOf(factors);
    }

    @Override
    public Iterator<Power> iterator() {
        return factors.iterator();
    }

    @Override
    public String toString() {
        return text;
    }
}

package rootfactor;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;

/**
 * A greatest common divisor. Each input is it times one of the cofactors.
 *
 * @param variables the unknowns; each polynomial has these, and then any variables that stand for numbers
 * @param polynomial over the rationals it leaves cofactors with coprime whole coefficients, and elsewhere it is monic
 * @param modulus the prime, if the coefficients are residues
 */
public record Gcd(List<String> variables, Polynomial polynomial, List<Polynomial> cofactors,
        Optional<BigInteger> modulus) {
    public Gcd {
        variables = List.copyOf(variables);
        cofactors = List.copyOf(cofactors);
    }

    @Override
    public String toString() {
        return polynomial.text();
    }
}

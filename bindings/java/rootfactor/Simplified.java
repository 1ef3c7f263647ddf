package rootfactor;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import rootfactor.Results.Found;
import rootfactor.Rootfactor.Format;

/** Copies the C library's result of a gcd, of lowest terms or of partial fractions. */
record Simplified(long result, Format format) {
    /** Makes the copy, and frees the result. */
    <T> Found<T> take(Function<Simplified, T> copy) {
        try {
            return new Found<>(copy.apply(this), Results.steps(Native.simplifiedSteps(result)), null);
        } finally {
            Native.freeSimplified(result);
        }
    }

    Gcd gcd() {
        Polynomial gcd = polynomial(Native.simplifiedGcd(result));
        var cofactors = Results.list(Native.simplifiedCount(result), i -> polynomial(Native.simplifiedCofactor(result, i)));
        return new Gcd(unknowns(gcd), gcd, cofactors, modulus());
    }

    LowestTerms lowestTerms() {
        Fraction own = fraction(Native.simplifiedFraction(result));
        return new LowestTerms(unknowns(own.numerator()), own.numerator(), own.denominator(), modulus(), own.text());
    }

    PartialFractions partialFractions() {
        long whole = Native.simplifiedFraction(result);
        Fraction polynomial = fraction(whole);
        var fractions = Results.list(Native.simplifiedCount(result), i -> {
            long[] part = Native.simplifiedPartialFraction(result, i);
            return new PartialFractions.Part(fraction(part[0]), polynomial(part[1]), Results.unsigned(part[2]));
        });
        var definitions = Results.definitions(Native.polynomialDefinitions(Native.fractionSides(whole)[0]), format);
        List<String> distances = Results.texts(Native.simplifiedDistances(result));
        return new PartialFractions(unknowns(polynomial.numerator()), polynomial, fractions, modulus(), definitions,
                Results.decimal(distances.get(0)), Results.decimal(distances.get(1)),
                Results.texts(Native.simplifiedCancelled(result)),
                Results.text(Native.simplifiedText(result, format.ordinal())));
    }

    private List<String> unknowns(Polynomial any) {
        return any.variables().subList(0, Native.simplifiedVariableCount(result));
    }

    private Optional<BigInteger> modulus() {
        return Results.modulus(Native.simplifiedModulus(result));
    }

    private Fraction fraction(long fraction) {
        long[] sides = Native.fractionSides(fraction);
        String text = Results.text(Native.fractionText(fraction, format.ordinal()));
        return new Fraction(polynomial(sides[0]), polynomial(sides[1]), text);
    }

    private Polynomial polynomial(long polynomial) {
        return Results.polynomial(polynomial, format);
    }
}

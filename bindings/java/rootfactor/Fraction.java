package rootfactor;

/** A quotient of two polynomials, as a part of {@link PartialFractions}. */
public record Fraction(Polynomial numerator, Polynomial denominator, String text) {
    @Override
    public String toString() {
        return text;
    }
}

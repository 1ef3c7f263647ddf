import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import rootfactor.Rootfactor;
import rootfactor.Rootfactor.Term;

/** Factors a polynomial given as text, and another given as terms. */
public class Example {
    public static void main(String[] arguments) {
        var rootfactor = new Rootfactor().withTimeout(Duration.ofMinutes(1));
        System.out.println(rootfactor.factor("x^3*y + x*y^3 - 2*x^2 - x*y - 2*y^2 + 2"));

        // x^2 - 10^40 y^2
        var terms = List.of(new Term(BigInteger.ONE, 2, 0), new Term(BigInteger.TEN.pow(40).negate(), 0, 2));
        for (var factor : rootfactor.factor(List.of("x", "y"), terms)) {
            System.out.println(factor + ", multiplicity " + factor.multiplicity());
        }
    }
}

package rootfactor;

import java.util.List;
import rootfactor.Rootfactor.Term;

/**
 * A polynomial with rational coefficients, in descending lexicographic order. Its last variables may stand for numbers:
 * generators, radicals, I or {@linkplain Definition named numbers}.
 */
public record Polynomial(List<String> variables, List<Term> terms, String text) {
    public Polynomial {
        variables = List.copyOf(variables);
        terms = List.copyOf(terms);
    }

    @Override
    public String toString() {
        return text;
    }
}

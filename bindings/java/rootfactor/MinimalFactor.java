package rootfactor;

import java.util.List;

/**
 * The minimal polynomial of a number over a {@link Domain}.
 *
 * @param minimal over a larger field than the rationals it is monic, and its further variables stand for numbers
 * @param definitions what the names of those numbers stand for
 */
public record MinimalFactor(MinimalPolynomial minimal, List<Definition> definitions) {
    public MinimalFactor {
        definitions = List.copyOf(definitions);
    }
}

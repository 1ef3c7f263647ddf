package rootfactor;

import java.math.BigDecimal;
import java.util.List;

/**
 * A {@link Product}, and what else is known about it.
 *
 * @param definitions what the names of numbers in the factors stand for
 * @param denominatorDistance with a tolerance, the distance for the denominator of a fraction; otherwise 0
 * @param cancelled sentences that say which factors of a fraction agreed within the tolerance and were cancelled
 */
public record DetailedProduct(Product product, List<Definition> definitions, BigDecimal denominatorDistance,
        List<String> cancelled) {
    public DetailedProduct {
        definitions = List.copyOf(definitions);
        cancelled = List.copyOf(cancelled);
    }
}

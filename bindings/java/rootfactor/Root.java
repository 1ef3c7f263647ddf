package rootfactor;

import java.math.BigDecimal;

/**
 * A disc that is proved to hold one root, and meets the disc of no other.
 *
 * @param im zero if and only if the root is real
 * @param radius below one unit of the centre's last place; zero if the centre is the root
 */
public record Root(BigDecimal re, BigDecimal im, BigDecimal radius, long multiplicity) {}

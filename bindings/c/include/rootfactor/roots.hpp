// From a polynomial in one variable to its roots, and from a number to its minimal polynomial.
#ifndef ROOTFACTOR_ROOTS_HPP
#define ROOTFACTOR_ROOTS_HPP

#include <complex>

#include "polynomial.hpp"

namespace rootfactor {

/// A disc that is proved to hold one root, and meets the disc of no other.
struct Root {
    Decimal re;
    Decimal im;      ///< Its text is "0" if and only if the root is real.
    Decimal radius;  ///< Below one unit of the centre's last place.
    std::uint64_t multiplicity;

    /// The centre, rounded to doubles.
    std::complex<double> value() const { return {re.value, im.value}; }
};

/// A root modulo a prime, from 0 up.
struct Residue {
    Integer value;
    std::uint64_t multiplicity;
};

/// What `minpoly` may try.
struct Bounds {
    std::size_t degree = 0;                        ///< With 0, a decimal is tried up to 48.
    std::optional<Integer> height = std::nullopt;  ///< The largest size of a coefficient.
};

struct MinimalPolynomial {
    Polynomial polynomial;  ///< In x.
    double margin;          ///< The digits given less those that the coefficients need; infinite if it is proved.
    std::size_t noise;      ///< How many of the last digits, at most, were taken for noise.
};

namespace detail {

template <class Function, class Input>
std::vector<Root> discs(Function find, Input input, std::size_t digits, bool only_real, const Options& options) {
    const auto found = own(rootfactor_roots_free, find, input, digits, only_real, Call::settings(options).get());
    std::vector<Root> roots;
    for (std::size_t i = 0, count = get<std::size_t>(rootfactor_roots_count, found.get()); i < count; ++i) {
        const auto root = get<rootfactor_root>(rootfactor_roots_root, found.get(), i);
        roots.push_back({decimal(root.re), decimal(root.im), decimal(root.radius), root.multiplicity});
    }
    return roots;
}

template <class Function, class Input>
std::vector<Residue> residues(Function find, Input input, const Integer& prime, const Options& options) {
    const auto view = Call::view(prime);
    const auto found = own(rootfactor_roots_free, find, input, &view, Call::settings(options).get());
    std::vector<Residue> roots;
    for (std::size_t i = 0, count = get<std::size_t>(rootfactor_roots_count, found.get()); i < count; ++i) {
        rootfactor_integer value{};
        const auto multiplicity = get<std::uint64_t>(rootfactor_roots_residue, found.get(), i, &value);
        roots.push_back({Call::copy(value), multiplicity});
    }
    return roots;
}

}  // namespace detail

/// The distinct complex roots, by real and then imaginary part, to at least `digits` significant digits.
/// Beside another name, `I` is the imaginary unit, unless the options list it.
inline std::vector<Root> roots(const std::string& text, std::size_t digits = 15, const Options& options = {}) {
    return detail::discs(rootfactor_find_roots_text, detail::c_string(text), digits, false, options);
}

inline std::vector<Root> roots(const std::vector<std::string>& variables, const std::vector<Term>& terms,
                               std::size_t digits = 15, const Options& options = {}) {
    return detail::Call::with_terms(variables, terms, [&](const rootfactor_terms* input) {
        return detail::discs(rootfactor_find_roots_terms, input, digits, false, options);
    });
}

/// The real ones among the `roots`.
inline std::vector<Root> real_roots(const std::string& text, std::size_t digits = 15, const Options& options = {}) {
    return detail::discs(rootfactor_find_roots_text, detail::c_string(text), digits, true, options);
}

inline std::vector<Root> real_roots(const std::vector<std::string>& variables, const std::vector<Term>& terms,
                                    std::size_t digits = 15, const Options& options = {}) {
    return detail::Call::with_terms(variables, terms, [&](const rootfactor_terms* input) {
        return detail::discs(rootfactor_find_roots_terms, input, digits, true, options);
    });
}

/// The distinct roots modulo a prime, in ascending order.
inline std::vector<Residue> roots_modulo(const std::string& text, const Integer& prime, const Options& options = {}) {
    return detail::residues(rootfactor_find_roots_modulo_text, detail::c_string(text), prime, options);
}

inline std::vector<Residue> roots_modulo(const std::vector<std::string>& variables, const std::vector<Term>& terms,
                                         const Integer& prime, const Options& options = {}) {
    return detail::Call::with_terms(variables, terms, [&](const rootfactor_terms* input) {
        return detail::residues(rootfactor_find_roots_modulo_terms, input, prime, options);
    });
}

/// The minimal polynomial of a decimal such as `1.41421356237`, or of an exact number such as `sqrt(2) + 2^(1/3)`.
/// If the digits support none within the bounds, the error's status is that of a limit.
inline MinimalPolynomial minpoly(const std::string& number, const Bounds& bounds = {}, const Options& options = {}) {
    const auto height = bounds.height ? detail::Call::view(*bounds.height) : rootfactor_integer{};
    rootfactor_polynomial* found = nullptr;
    double margin = 0;
    std::size_t noise = 0;
    detail::check(rootfactor_minpoly(detail::c_string(number), bounds.degree, bounds.height ? &height : nullptr,
                                     detail::Call::settings(options).get(), &found, &margin, &noise));
    return {Polynomial(std::shared_ptr<rootfactor_polynomial>(found, rootfactor_polynomial_free)), margin, noise};
}

}  // namespace rootfactor

#endif

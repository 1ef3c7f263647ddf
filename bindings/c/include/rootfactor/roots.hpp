// From an input in one variable to its roots and poles, and from a number to its minimal polynomial.
#ifndef ROOTFACTOR_ROOTS_HPP
#define ROOTFACTOR_ROOTS_HPP

#include "domains.hpp"

namespace rootfactor {

/// A root modulo a prime, from 0 up.
struct Residue {
    Integer value;
    std::uint64_t multiplicity;
};

/// The zeros and the poles of a polynomial or a fraction, in any domain.
struct Roots {
    struct Entry {
        std::optional<Root> disc;  ///< Among the real or complex numbers.
        /// A polynomial in numbers such as `sqrt(5)`, `I` or a generator. A real or complex root has one if it comes
        /// from `exact_roots_over` and has a form in radicals; any other root always has.
        std::optional<Polynomial> exact;
        std::optional<std::string> name;  ///< From `exact_roots_over`, if it has no such form.
        std::uint64_t multiplicity;
    };

    std::vector<Entry> zeros;
    std::vector<Entry> poles;
    std::vector<Definition> definitions;  ///< What the names stand for.
};

/// What `minpoly` may try.
struct Bounds {
    std::size_t degree = 0;                        ///< With 0, a decimal is tried up to 48.
    std::optional<Integer> height = std::nullopt;  ///< The largest size of a coefficient.
};

struct MinimalPolynomial {
    Polynomial polynomial;  ///< In x, and then any variables that stand for numbers.
    double margin;          ///< The digits given less those that the coefficients need; infinite if it is proved.
    std::size_t noise;      ///< How many of the last digits, at most, were taken for noise.
};

namespace detail {

/// For the functions whose result has no room for poles.
inline void refuse_poles(const rootfactor_roots* found) {
    const auto poles = get<const rootfactor_roots*>(rootfactor_roots_poles, found);
    if (poles && get<std::size_t>(rootfactor_roots_count, poles) > 0) {
        throw Error(ROOTFACTOR_STATUS_INVALID, "this fraction has poles: use roots_over, which gives them too");
    }
}

/// The zeros or the poles, as one `side` of the roots that their `owner` keeps alive.
inline std::vector<Roots::Entry> entries(const std::shared_ptr<const void>& owner, const rootfactor_roots* side) {
    std::vector<Roots::Entry> list(side ? get<std::size_t>(rootfactor_roots_count, side) : 0);
    for (std::size_t i = 0; i < list.size(); ++i) {
        const auto entry = get<rootfactor_entry>(rootfactor_roots_entry, side, i);
        if (entry.disc) list[i].disc = disc(*entry.disc);
        if (entry.exact) list[i].exact = part(owner, entry.exact);
        if (entry.name) list[i].name = entry.name;
        list[i].multiplicity = entry.multiplicity;
    }
    return list;
}

inline Roots both_sides(const std::shared_ptr<const rootfactor_roots>& found) {
    const auto poles = get<const rootfactor_roots*>(rootfactor_roots_poles, found.get());
    return {entries(found, found.get()), entries(found, poles), definitions(rootfactor_roots_definitions, found)};
}

template <class Function, class Input>
Roots zeros_and_poles(Function find, const Domain& domain, Input input, std::size_t digits, bool is_exact,
                      const Options& options) {
    const auto settings = Call::settings(options);
    return both_sides(own(rootfactor_roots_free, find, input, Over::handle(domain), digits, is_exact, settings.get()));
}

template <class Function, class Input>
std::vector<Root> discs(Function find, Input input, std::size_t digits, bool only_real, const Options& options) {
    const auto found = own(rootfactor_roots_free, find, input, digits, only_real, Call::settings(options).get());
    refuse_poles(found.get());
    std::vector<Root> roots;
    for (std::size_t i = 0, count = get<std::size_t>(rootfactor_roots_count, found.get()); i < count; ++i) {
        roots.push_back(disc(get<rootfactor_root>(rootfactor_roots_root, found.get(), i)));
    }
    return roots;
}

template <class Function, class Input>
std::vector<Residue> residues(Function find, Input input, const Integer& prime, const Options& options) {
    const auto view = Call::view(prime);
    const auto found = own(rootfactor_roots_free, find, input, &view, Call::settings(options).get());
    refuse_poles(found.get());
    std::vector<Residue> roots;
    for (std::size_t i = 0, count = get<std::size_t>(rootfactor_roots_count, found.get()); i < count; ++i) {
        rootfactor_integer value{};
        const auto multiplicity = get<std::uint64_t>(rootfactor_roots_residue, found.get(), i, &value);
        roots.push_back({Call::copy(value), multiplicity});
    }
    return roots;
}

struct Minimal {
    MinimalPolynomial answer;
    const rootfactor_polynomial* handle;  ///< The answer owns it.
};

inline Minimal minimal(const Domain& domain, const std::string& number, const Bounds& bounds,
                       const rootfactor_options* settings) {
    const auto height = bounds.height ? Call::view(*bounds.height) : rootfactor_integer{};
    rootfactor_polynomial* found = nullptr;
    double margin = 0;
    std::size_t noise = 0;
    check(rootfactor_minpoly_over(c_string(number), Over::handle(domain), bounds.degree,
                                  bounds.height ? &height : nullptr, settings, &found, &margin, &noise));
    const Polynomial polynomial(std::shared_ptr<rootfactor_polynomial>(found, rootfactor_polynomial_free));
    return {{polynomial, margin, noise}, found};
}

}  // namespace detail

/// The distinct complex roots, by real and then imaginary part, to at least `digits` significant digits.
/// Beside another name, `I` is the imaginary unit, unless the options list it. For poles, use `roots_over`.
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

/// The zeros and the poles that lie in a domain with no tolerance. Real and complex ones get `digits` digits.
inline Roots roots_over(const Domain& domain, const std::string& text, std::size_t digits = 15,
                        const Options& options = {}) {
    const auto input = detail::c_string(text);
    return detail::zeros_and_poles(rootfactor_find_roots_over_text, domain, input, digits, false, options);
}

inline Roots roots_over(const Domain& domain, const std::vector<std::string>& variables, const std::vector<Term>& terms,
                        std::size_t digits = 15, const Options& options = {}) {
    return detail::Call::with_terms(variables, terms, [&](const rootfactor_terms* input) {
        return detail::zeros_and_poles(rootfactor_find_roots_over_terms, domain, input, digits, false, options);
    });
}

/// The same, and each real or complex one also has a form in radicals or a name.
inline Roots exact_roots_over(const Domain& domain, const std::string& text, std::size_t digits = 15,
                              const Options& options = {}) {
    const auto input = detail::c_string(text);
    return detail::zeros_and_poles(rootfactor_find_roots_over_text, domain, input, digits, true, options);
}

inline Roots exact_roots_over(const Domain& domain, const std::vector<std::string>& variables,
                              const std::vector<Term>& terms, std::size_t digits = 15, const Options& options = {}) {
    return detail::Call::with_terms(variables, terms, [&](const rootfactor_terms* input) {
        return detail::zeros_and_poles(rootfactor_find_roots_over_terms, domain, input, digits, true, options);
    });
}

/// The `minpoly` over a number field, the reals or the complex numbers, where it is monic.
inline MinimalPolynomial minpoly_over(const Domain& domain, const std::string& number, const Bounds& bounds = {},
                                      const Options& options = {}) {
    return detail::minimal(domain, number, bounds, detail::Call::settings(options).get()).answer;
}

/// The minimal polynomial of a decimal such as `1.41421356237`, or of an exact number such as `sqrt(2) + 2^(1/3)`.
/// If the digits support none within the bounds, the error's status is that of a limit.
inline MinimalPolynomial minpoly(const std::string& number, const Bounds& bounds = {}, const Options& options = {}) {
    return minpoly_over(Domain::rationals(), number, bounds, options);
}

}  // namespace rootfactor

#endif

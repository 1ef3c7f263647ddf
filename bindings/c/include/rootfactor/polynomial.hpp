// The polynomials, decimals and discs of results, and terms from doubles. The headers beside this one include it.
#ifndef ROOTFACTOR_POLYNOMIAL_HPP
#define ROOTFACTOR_POLYNOMIAL_HPP

#include <cmath>
#include <complex>
#include <limits>

#include "../rootfactor.hpp"

namespace rootfactor {

/// An exact decimal number.
struct Decimal {
    std::string text;  ///< All its digits, as in "-1.4140" or "3e-4".
    double value;      ///< The nearest double, which is zero or infinite beyond the range of doubles.

    friend std::ostream& operator<<(std::ostream& stream, const Decimal& number) { return stream << number.text; }
};

/// A disc that is proved to hold one root, and meets the disc of no other.
struct Root {
    Decimal re;
    Decimal im;      ///< Its text is "0" if and only if the root is real.
    Decimal radius;  ///< Below one unit of the centre's last place.
    std::uint64_t multiplicity;

    /// The centre, rounded to doubles.
    std::complex<double> value() const { return {re.value, im.value}; }
};

struct Definition;

namespace detail {

inline Decimal decimal(const rootfactor_decimal& number) { return {number.text, number.value}; }

inline Root disc(const rootfactor_root& root) {
    return {decimal(root.re), decimal(root.im), decimal(root.radius), root.multiplicity};
}

/// Calls a C function whose last argument receives a value, and returns that.
template <class T, class Read, class... Arguments>
T get(Read read, Arguments... arguments) {
    T value{};
    check(read(arguments..., &value));
    return value;
}

/// `value` times 2 to the power `shift`, where `value` is below 2^56 in size.
inline Integer shifted(std::int64_t value, unsigned shift) {
    std::vector<std::uint8_t> bytes(shift / 8), high = Integer(value * (1 << shift % 8)).magnitude();
    bytes.insert(bytes.end(), high.begin(), high.end());
    return {value < 0, bytes};
}

}  // namespace detail

/// The term whose coefficient is exactly the binary fraction that a finite double holds.
inline Term exact_term(double coefficient, std::vector<std::uint32_t> exponents) {
    if (!std::isfinite(coefficient)) throw Error(ROOTFACTOR_STATUS_INVALID, "a coefficient is not finite");
    constexpr int bits = std::numeric_limits<double>::digits;
    int power = 0;
    const auto mantissa = std::int64_t(std::ldexp(std::frexp(coefficient, &power), bits));
    const unsigned up = power > bits ? unsigned(power - bits) : 0, down = power < bits ? unsigned(bits - power) : 0;
    return {detail::shifted(mantissa, up), std::move(exponents), detail::shifted(1, down)};
}

/// A polynomial with rational coefficients. Its last variables may stand for numbers: generators, radicals, `I` or
/// named numbers. It may outlive the result that it came from.
class Polynomial {
public:
    /// Shares a handle of the C library.
    explicit Polynomial(std::shared_ptr<const rootfactor_polynomial> handle) : handle_(std::move(handle)) {}

    std::vector<std::string> variables() const {
        const auto terms = view();
        return {terms.variables, terms.variables + terms.variable_count};
    }

    /// In descending lexicographic order.
    std::vector<Term> terms() const { return detail::Call::copy(view()); }

    /// The double nearest to each term's coefficient.
    std::vector<double> doubles() const {
        const auto first = detail::get<const double*>(rootfactor_polynomial_doubles, handle_.get());
        return {first, first + view().term_count};
    }

    /// The named numbers that its variables may mention.
    std::vector<Definition> definitions() const;

    std::string text(Format format = Format::Plain) const {
        return detail::own(rootfactor_text_free, rootfactor_polynomial_text, handle_.get(), int(format)).get();
    }

    friend std::ostream& operator<<(std::ostream& stream, const Polynomial& f) { return stream << f.text(); }

private:
    rootfactor_terms view() const { return detail::get<rootfactor_terms>(rootfactor_polynomial_terms, handle_.get()); }

    std::shared_ptr<const rootfactor_polynomial> handle_;
};

/// What a name such as `r1` stands for: the only root of an irreducible polynomial in a disc.
struct Definition {
    std::string name;
    Polynomial polynomial;
    Root root;
};

namespace detail {

/// A polynomial that keeps the whole result alive.
inline Polynomial part(const std::shared_ptr<const void>& owner, const rootfactor_polynomial* polynomial) {
    return Polynomial(std::shared_ptr<const rootfactor_polynomial>(owner, polynomial));
}

template <class Read, class Owner>
std::vector<Definition> definitions(Read read, const std::shared_ptr<const Owner>& owner) {
    const rootfactor_definition* first = nullptr;
    std::vector<Definition> list;
    for (std::size_t i = 0, count = get<std::size_t>(read, owner.get(), &first); i < count; ++i) {
        list.push_back({first[i].name, part(owner, first[i].polynomial), disc(first[i].root)});
    }
    return list;
}

}  // namespace detail

inline std::vector<Definition> Polynomial::definitions() const {
    return detail::definitions(rootfactor_polynomial_definitions, handle_);
}

}  // namespace rootfactor

#endif

// Greatest common divisors, lowest terms and partial fractions.
#ifndef ROOTFACTOR_SIMPLIFY_HPP
#define ROOTFACTOR_SIMPLIFY_HPP

#include "domains.hpp"

namespace rootfactor {

namespace detail {

using SimplifiedHandle = std::shared_ptr<const rootfactor_simplified>;

/// What the results of the three jobs share.
class Simplified {
public:
    /// The unknowns. Each polynomial has these variables, and then any that stand for numbers.
    const std::vector<std::string>& variables() const noexcept { return variables_; }

    /// The prime, if the coefficients are residues.
    std::optional<Integer> modulus() const {
        auto prime = Call::copy(read<rootfactor_integer>(rootfactor_simplified_modulus));
        return prime == 0 ? std::nullopt : std::optional(prime);
    }

    std::string text(Format format = Format::Plain) const {
        return own(rootfactor_text_free, rootfactor_simplified_text, handle_.get(), int(format)).get();
    }

    friend std::ostream& operator<<(std::ostream& stream, const Simplified& result) { return stream << result.text(); }

protected:
    /// `any` is one of its polynomials.
    Simplified(SimplifiedHandle handle, const Polynomial& any) : handle_(std::move(handle)), variables_(any.variables()) {
        variables_.resize(read<std::size_t>(rootfactor_simplified_variable_count));
    }

    template <class T, class Read, class... Arguments>
    T read(Read function, Arguments... arguments) const {
        return get<T>(function, handle_.get(), arguments...);
    }

    SimplifiedHandle handle_;

private:
    std::vector<std::string> variables_;
};

}  // namespace detail

/// A quotient of two polynomials. It may outlive the result that it came from.
class Fraction {
public:
    /// Shares a handle of the C library.
    explicit Fraction(std::shared_ptr<const rootfactor_fraction> handle) : handle_(std::move(handle)) {
        detail::check(rootfactor_fraction_sides(handle_.get(), &numerator_, &denominator_));
    }

    Polynomial numerator() const { return detail::part(handle_, numerator_); }
    Polynomial denominator() const { return detail::part(handle_, denominator_); }

    std::string text(Format format = Format::Plain) const {
        return detail::own(rootfactor_text_free, rootfactor_fraction_text, handle_.get(), int(format)).get();
    }

    friend std::ostream& operator<<(std::ostream& stream, const Fraction& f) { return stream << f.text(); }

private:
    std::shared_ptr<const rootfactor_fraction> handle_;
    const rootfactor_polynomial* numerator_ = nullptr;
    const rootfactor_polynomial* denominator_ = nullptr;
};

namespace detail {

inline Polynomial gcd_of(const SimplifiedHandle& result) {
    return part(result, get<const rootfactor_polynomial*>(rootfactor_simplified_gcd, result.get()));
}

inline Fraction fraction_of(const SimplifiedHandle& result) {
    return Fraction({result, get<const rootfactor_fraction*>(rootfactor_simplified_fraction, result.get())});
}

}  // namespace detail

/// Each input is the gcd times its cofactor.
class Gcd : public detail::Simplified {
public:
    /// Shares a handle of the C library.
    explicit Gcd(const detail::SimplifiedHandle& handle) : Simplified(handle, detail::gcd_of(handle)) {}

    /// Over the rationals it leaves cofactors with coprime whole coefficients. Over any other domain it is monic.
    Polynomial polynomial() const { return detail::gcd_of(handle_); }

    std::vector<Polynomial> cofactors() const {
        std::vector<Polynomial> list;
        for (std::size_t i = 0, count = read<std::size_t>(rootfactor_simplified_count); i < count; ++i) {
            list.push_back(detail::part(handle_, read<const rootfactor_polynomial*>(rootfactor_simplified_cofactor, i)));
        }
        return list;
    }
};

/// Both sides are multiplied out: with whole coefficients over the rationals, and else over a monic denominator.
class LowestTerms : public detail::Simplified {
public:
    /// Shares a handle of the C library.
    explicit LowestTerms(const detail::SimplifiedHandle& handle)
        : Simplified(handle, detail::fraction_of(handle).numerator()) {}

    Polynomial numerator() const { return detail::fraction_of(handle_).numerator(); }
    Polynomial denominator() const { return detail::fraction_of(handle_).denominator(); }
};

/// A numerator over a factor to a power.
struct PartialFraction {
    Fraction numerator;  ///< Its own denominator has only parameters.
    Polynomial factor;
    std::uint64_t power;
};

/// A polynomial plus proper fractions, in the first of its variables. The others are parameters.
class PartialFractions : public detail::Simplified {
public:
    /// Shares a handle of the C library.
    explicit PartialFractions(const detail::SimplifiedHandle& handle)
        : Simplified(handle, detail::fraction_of(handle).numerator()) {}

    /// Its denominator has only parameters.
    Fraction polynomial() const { return detail::fraction_of(handle_); }

    /// In the order of their factors, and then by rising power.
    std::vector<PartialFraction> fractions() const {
        std::vector<PartialFraction> list;
        for (std::size_t i = 0, count = read<std::size_t>(rootfactor_simplified_count); i < count; ++i) {
            const rootfactor_fraction* numerator = nullptr;
            const rootfactor_polynomial* factor = nullptr;
            const auto power = read<std::uint64_t>(rootfactor_simplified_partial_fraction, i, &numerator, &factor);
            list.push_back({Fraction({handle_, numerator}), detail::part(handle_, factor), power});
        }
        return list;
    }

    /// What the names of numbers in the fractions stand for.
    std::vector<Definition> definitions() const { return polynomial().numerator().definitions(); }

    /// The relative distance of the numerator of the sum from the input's, rounded up. It is 0 without a tolerance.
    Decimal distance() const { return detail::decimal(read<rootfactor_decimal>(rootfactor_simplified_distance)); }

    /// The same for the denominator.
    Decimal denominator_distance() const {
        return detail::decimal(read<rootfactor_decimal>(rootfactor_simplified_denominator_distance));
    }

    /// Sentences that say which zeros and poles agreed within the tolerance and were cancelled.
    std::vector<std::string> cancelled() const {
        const char* const* first = nullptr;
        const auto count = read<std::size_t>(rootfactor_simplified_cancelled, &first);
        return {first, first + count};
    }
};

namespace detail {

template <class Job, class... Input>
SimplifiedHandle simplified(Job job, const Domain& domain, const rootfactor_options* settings, Input... input) {
    return own(rootfactor_simplified_free, job, input..., Over::handle(domain), settings);
}

inline SimplifiedHandle find_gcd(const Domain& domain, const std::vector<std::string>& texts,
                                 const rootfactor_options* settings) {
    const auto input = c_strings(texts);
    return simplified(rootfactor_gcd_text, domain, settings, input.data(), input.size());
}

inline SimplifiedHandle find_gcd(const Domain& domain, const std::vector<std::string>& variables,
                                 const std::vector<std::vector<Term>>& polynomials, const rootfactor_options* settings) {
    std::vector<Call::Arrays> arrays;
    for (const auto& terms : polynomials) arrays.emplace_back(variables, terms);
    std::vector<rootfactor_terms> input;
    for (const auto& each : arrays) input.push_back(each.view());
    return simplified(rootfactor_gcd_terms, domain, settings, input.data(), input.size());
}

inline SimplifiedHandle find_lowest_terms(const Domain& domain, const std::string& text,
                                          const rootfactor_options* settings) {
    return simplified(rootfactor_cancel_text, domain, settings, c_string(text));
}

inline SimplifiedHandle find_partial_fractions(const Domain& domain, const std::string& text,
                                               const std::optional<std::string>& variable,
                                               const rootfactor_options* settings) {
    return simplified(rootfactor_apart_text, domain, settings, c_string(text), variable ? c_string(*variable) : nullptr);
}

}  // namespace detail

/// The greatest common divisor over a domain with no tolerance. One text may hold several polynomials, parted by commas.
inline Gcd gcd(const Domain& domain, const std::vector<std::string>& texts, const Options& options = {}) {
    return Gcd(detail::find_gcd(domain, texts, detail::Call::settings(options).get()));
}

/// The same for sums of terms. A variable that the domain names, its generator or `I`, is that number.
inline Gcd gcd(const Domain& domain, const std::vector<std::string>& variables,
               const std::vector<std::vector<Term>>& polynomials, const Options& options = {}) {
    return Gcd(detail::find_gcd(domain, variables, polynomials, detail::Call::settings(options).get()));
}

/// An expression as one fraction in lowest terms, over a domain with no tolerance.
inline LowestTerms cancel(const Domain& domain, const std::string& text, const Options& options = {}) {
    return LowestTerms(detail::find_lowest_terms(domain, text, detail::Call::settings(options).get()));
}

/// The partial fractions in one `variable`, which need not be named if the text has no other.
inline PartialFractions apart(const Domain& domain, const std::string& text,
                              const std::optional<std::string>& variable = std::nullopt, const Options& options = {}) {
    const auto settings = detail::Call::settings(options);
    return PartialFractions(detail::find_partial_fractions(domain, text, variable, settings.get()));
}

}  // namespace rootfactor

#endif

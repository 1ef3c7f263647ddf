// Factors of rational functions, over the real or complex numbers, number fields and prime fields, and within a
// tolerance.
#ifndef ROOTFACTOR_DOMAINS_HPP
#define ROOTFACTOR_DOMAINS_HPP

#include "polynomial.hpp"

namespace rootfactor {

namespace detail {
struct Over;
}

/// The numbers that a job works over.
class Domain {
public:
    /// The rationals, with any radicals that the text holds.
    static Domain rationals() { return Domain(nullptr); }

    /// Every factor is listed, with exact coefficients: radicals, or else named numbers.
    static Domain reals() { return make(rootfactor_domain_reals); }

    /// The same over the complex numbers, where `I` is the imaginary unit.
    static Domain complex_numbers_listed() { return make(rootfactor_domain_complex_numbers_listed); }

    /// For inputs with rational coefficients. Each factor stands for all its conjugates.
    static Domain complex_numbers() { return make(rootfactor_domain_complex_numbers); }

    /// From generators such as `I` or `sqrt(2), 2^(1/3)`, or from minimal polynomials such as `a^2 - 2, b^2 - 3`.
    static Domain number_field(const std::string& field) {
        return make(rootfactor_domain_number_field, detail::c_string(field));
    }

    static Domain prime_field(const Integer& prime) {
        const auto view = detail::Call::view(prime);
        return make(rootfactor_domain_prime_field, &view);
    }

    /// For polynomials with inexact coefficients. The factors have decimal ones, and their product's `distance` is at
    /// most `tolerance`.
    static Domain reals_within(double tolerance) { return make(rootfactor_domain_reals_within, tolerance); }

    /// The same with complex coefficients, in which `I` is the imaginary unit.
    static Domain complex_numbers_within(double tolerance) {
        return make(rootfactor_domain_complex_numbers_within, tolerance);
    }

    /// The same domain, whose tolerance holds for each coefficient, relative to its own size. The factors then do not
    /// depend on the units of the variables. It throws if there is no tolerance.
    Domain relative() const { return make(rootfactor_domain_relative, handle_.get()); }

private:
    friend struct detail::Over;

    explicit Domain(std::shared_ptr<const rootfactor_domain> handle) : handle_(std::move(handle)) {}

    template <class Create, class... Arguments>
    static Domain make(Create create, Arguments... arguments) {
        return Domain(detail::own(rootfactor_domain_free, create, arguments...));
    }

    std::shared_ptr<const rootfactor_domain> handle_;
};

/// A factor, and how often it occurs. Without a tolerance it is proved irreducible.
struct Power {
    Polynomial polynomial;
    std::int64_t multiplicity;        ///< Negative in a denominator.
    std::optional<Polynomial> field;  ///< The minimal polynomial of the generator, if the last variable is one.
    std::size_t conjugates;           ///< Over `complex_numbers`, one for each root of `field`; elsewhere 1.
};

/// A constant times powers of distinct factors, over which it iterates.
class Product {
public:
    /// The unknowns. Each polynomial has these variables, and then any that stand for numbers.
    std::vector<std::string> variables() const {
        auto names = constant().variables();
        names.resize(detail::get<std::size_t>(rootfactor_product_variable_count, handle_.get()));
        return names;
    }

    /// A number of the domain.
    Polynomial constant() const {
        return part(detail::get<const rootfactor_polynomial*>(rootfactor_product_constant, handle_.get()));
    }

    /// The prime, if the coefficients are residues.
    std::optional<Integer> modulus() const {
        auto prime = detail::Call::copy(detail::get<rootfactor_integer>(rootfactor_product_modulus, handle_.get()));
        return prime == 0 ? std::nullopt : std::optional(prime);
    }

    /// The 2-norm of the input less the product, over that of the input, rounded up. It is 0 without a tolerance.
    /// For a fraction it is that of the numerator, whose product includes the factors that were cancelled.
    Decimal distance() const {
        return detail::decimal(detail::get<rootfactor_decimal>(rootfactor_product_distance, handle_.get()));
    }

    /// The same for the denominator. It is 0 if there is none.
    Decimal denominator_distance() const {
        return detail::decimal(detail::get<rootfactor_decimal>(rootfactor_product_denominator_distance, handle_.get()));
    }

    /// Sentences that say which factors of a fraction agreed within the tolerance and were cancelled.
    std::vector<std::string> cancelled() const {
        const char* const* first = nullptr;
        const auto count = detail::get<std::size_t>(rootfactor_product_cancelled, handle_.get(), &first);
        return {first, first + count};
    }

    /// What the names of numbers in the factors stand for.
    std::vector<Definition> definitions() const { return constant().definitions(); }

    std::size_t size() const noexcept { return powers_.size(); }
    const Power& operator[](std::size_t index) const { return powers_.at(index); }
    auto begin() const noexcept { return powers_.begin(); }
    auto end() const noexcept { return powers_.end(); }

    std::string text(Format format = Format::Plain) const {
        return detail::own(rootfactor_text_free, rootfactor_product_text, handle_.get(), int(format)).get();
    }

    friend std::ostream& operator<<(std::ostream& stream, const Product& product) { return stream << product.text(); }

private:
    friend struct detail::Over;

    explicit Product(std::shared_ptr<const rootfactor_product> handle) : handle_(std::move(handle)) {
        const auto count = detail::get<std::size_t>(rootfactor_product_count, handle_.get());
        for (std::size_t i = 0; i < count; ++i) {
            const rootfactor_polynomial *polynomial = nullptr, *field = nullptr;
            const auto times = detail::get<std::int64_t>(rootfactor_product_factor, handle_.get(), i, &polynomial);
            const auto conjugates = detail::get<std::size_t>(rootfactor_product_field, handle_.get(), i, &field);
            powers_.push_back({part(polynomial), times, field ? std::optional(part(field)) : std::nullopt, conjugates});
        }
    }

    Polynomial part(const rootfactor_polynomial* polynomial) const { return detail::part(handle_, polynomial); }

    std::shared_ptr<const rootfactor_product> handle_;
    std::vector<Power> powers_;
};

struct detail::Over {
    static const rootfactor_domain* handle(const Domain& domain) { return domain.handle_.get(); }

    static Product product(std::shared_ptr<const rootfactor_product> found) { return Product(std::move(found)); }

    template <class Function, class Input>
    static Product run(Function function, const Domain& domain, Input input, const Options& options) {
        const auto settings = Call::settings(options);
        return Product(own(rootfactor_product_free, function, input, handle(domain), settings.get()));
    }
};

/// Factors UTF-8 text. Where the domain allows, it may be a rational function and may hold radicals.
inline Product factor_over(const Domain& domain, const std::string& text, const Options& options = {}) {
    return detail::Over::run(rootfactor_factor_over_text, domain, detail::c_string(text), options);
}

/// Factors the sum of `terms`. A variable that the domain names, its generator or `I`, is that number.
inline Product factor_over(const Domain& domain, const std::vector<std::string>& variables,
                           const std::vector<Term>& terms, const Options& options = {}) {
    return detail::Call::with_terms(variables, terms, [&](const rootfactor_terms* input) {
        return detail::Over::run(rootfactor_factor_over_terms, domain, input, options);
    });
}

}  // namespace rootfactor

#endif

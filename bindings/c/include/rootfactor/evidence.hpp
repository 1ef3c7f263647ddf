// Each job with the steps that explain its answer, and factors with a certificate that anyone can check.
#ifndef ROOTFACTOR_EVIDENCE_HPP
#define ROOTFACTOR_EVIDENCE_HPP

#include "roots.hpp"
#include "simplify.hpp"

namespace rootfactor {

/// A sentence or two on how an answer was found, or why it is right. The wording is for people, and may change.
struct Step {
    /// A run of words, or one formula.
    struct Part {
        std::string text;                  ///< A long polynomial is shortened.
        std::optional<std::string> latex;  ///< For a formula.
    };

    std::string kind;  ///< "input", "search", "check" or "proof". Later versions may add kinds.
    std::string text;  ///< The texts of its parts, end to end.
    std::vector<Part> parts;

    friend std::ostream& operator<<(std::ostream& stream, const Step& step) { return stream << step.text; }
};

template <class Answer>
struct Explained {
    Answer answer;
    std::vector<Step> steps;
};

struct Certified {
    Product answer;
    std::string certificate;  ///< One line of JSON, for verify/verify.py.
};

namespace detail {

/// The options as C has them, with one more wish turned on.
template <class Set>
auto asking(Set set, const Options& options) {
    auto settings = Call::settings(options);
    check(set(settings.get(), 1));
    return settings;
}

template <class Read, class Result>
std::vector<Step> steps(Read read, const Result* result) {
    const rootfactor_step* first = nullptr;
    std::vector<Step> list;
    for (std::size_t i = 0, count = get<std::size_t>(read, result, &first); i < count; ++i) {
        list.push_back({first[i].kind, first[i].text, {}});
        for (auto part = first[i].parts; part != first[i].parts + first[i].part_count; ++part) {
            list[i].parts.push_back({part->text, part->latex ? std::optional<std::string>(part->latex) : std::nullopt});
        }
    }
    return list;
}

template <class Function, class Input>
Certified certified(Function factor, const Domain& domain, Input input, const Options& options) {
    const auto settings = asking(rootfactor_options_set_certificate, options);
    const std::shared_ptr<const rootfactor_product> found =
        own(rootfactor_product_free, factor, input, Over::handle(domain), settings.get());
    return {Over::product(found), own(rootfactor_text_free, rootfactor_product_certificate, found.get()).get()};
}

template <class Function, class Input>
Explained<Product> explained_factors(Function factor, const Domain& domain, Input input, const Options& options) {
    const auto settings = asking(rootfactor_options_set_steps, options);
    const std::shared_ptr<const rootfactor_product> found =
        own(rootfactor_product_free, factor, input, Over::handle(domain), settings.get());
    return {Over::product(found), steps(rootfactor_product_steps, found.get())};
}

template <class Function, class Input>
Explained<Roots> explained_roots(Function find, const Domain& domain, Input input, std::size_t digits, bool is_exact,
                                 const Options& options) {
    const auto settings = asking(rootfactor_options_set_steps, options);
    const std::shared_ptr<const rootfactor_roots> found =
        own(rootfactor_roots_free, find, input, Over::handle(domain), digits, is_exact, settings.get());
    return {both_sides(found), steps(rootfactor_roots_steps, found.get())};
}

template <class Answer>
Explained<Answer> explained(const SimplifiedHandle& found) {
    return {Answer(found), steps(rootfactor_simplified_steps, found.get())};
}

}  // namespace detail

/// `factor_over` with a certificate, for a polynomial over the rationals, or in one variable modulo a prime. Any other
/// input is invalid. If no certificate is found, the error's status is that of a limit.
inline Certified certify(const Domain& domain, const std::string& text, const Options& options = {}) {
    return detail::certified(rootfactor_factor_over_text, domain, detail::c_string(text), options);
}

inline Certified certify(const Domain& domain, const std::vector<std::string>& variables,
                         const std::vector<Term>& terms, const Options& options = {}) {
    return detail::Call::with_terms(variables, terms, [&](const rootfactor_terms* input) {
        return detail::certified(rootfactor_factor_over_terms, domain, input, options);
    });
}

/// `factor_over` with its steps.
inline Explained<Product> explain_factors(const Domain& domain, const std::string& text, const Options& options = {}) {
    return detail::explained_factors(rootfactor_factor_over_text, domain, detail::c_string(text), options);
}

inline Explained<Product> explain_factors(const Domain& domain, const std::vector<std::string>& variables,
                                          const std::vector<Term>& terms, const Options& options = {}) {
    return detail::Call::with_terms(variables, terms, [&](const rootfactor_terms* input) {
        return detail::explained_factors(rootfactor_factor_over_terms, domain, input, options);
    });
}

/// `roots_over` with its steps, or `exact_roots_over` if `is_exact`.
inline Explained<Roots> explain_roots(const Domain& domain, const std::string& text, std::size_t digits = 15,
                                      bool is_exact = false, const Options& options = {}) {
    const auto input = detail::c_string(text);
    return detail::explained_roots(rootfactor_find_roots_over_text, domain, input, digits, is_exact, options);
}

inline Explained<Roots> explain_roots(const Domain& domain, const std::vector<std::string>& variables,
                                      const std::vector<Term>& terms, std::size_t digits = 15, bool is_exact = false,
                                      const Options& options = {}) {
    return detail::Call::with_terms(variables, terms, [&](const rootfactor_terms* input) {
        return detail::explained_roots(rootfactor_find_roots_over_terms, domain, input, digits, is_exact, options);
    });
}

/// `minpoly_over` with its steps.
inline Explained<MinimalPolynomial> explain_minpoly(const Domain& domain, const std::string& number,
                                                    const Bounds& bounds = {}, const Options& options = {}) {
    const auto settings = detail::asking(rootfactor_options_set_steps, options);
    const auto found = detail::minimal(domain, number, bounds, settings.get());
    return {found.answer, detail::steps(rootfactor_polynomial_steps, found.handle)};
}

/// `gcd` with its steps.
inline Explained<Gcd> explain_gcd(const Domain& domain, const std::vector<std::string>& texts,
                                  const Options& options = {}) {
    const auto settings = detail::asking(rootfactor_options_set_steps, options);
    return detail::explained<Gcd>(detail::find_gcd(domain, texts, settings.get()));
}

inline Explained<Gcd> explain_gcd(const Domain& domain, const std::vector<std::string>& variables,
                                  const std::vector<std::vector<Term>>& polynomials, const Options& options = {}) {
    const auto settings = detail::asking(rootfactor_options_set_steps, options);
    return detail::explained<Gcd>(detail::find_gcd(domain, variables, polynomials, settings.get()));
}

/// `cancel` with its steps.
inline Explained<LowestTerms> explain_cancel(const Domain& domain, const std::string& text, const Options& options = {}) {
    const auto settings = detail::asking(rootfactor_options_set_steps, options);
    return detail::explained<LowestTerms>(detail::find_lowest_terms(domain, text, settings.get()));
}

/// `apart` with its steps.
inline Explained<PartialFractions> explain_apart(const Domain& domain, const std::string& text,
                                                 const std::optional<std::string>& variable = std::nullopt,
                                                 const Options& options = {}) {
    const auto settings = detail::asking(rootfactor_options_set_steps, options);
    return detail::explained<PartialFractions>(detail::find_partial_fractions(domain, text, variable, settings.get()));
}

}  // namespace rootfactor

#endif

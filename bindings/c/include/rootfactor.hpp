// rootfactor for C++17: a header-only wrapper that owns what the C library returns and throws on failure.
// This header factors over the rationals. <rootfactor/domains.hpp> and <rootfactor/roots.hpp> add the other jobs,
// and <rootfactor/evidence.hpp> adds steps and certificates.
#ifndef ROOTFACTOR_HPP
#define ROOTFACTOR_HPP

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "rootfactor.h"

namespace rootfactor {

enum class Method {
    Auto = ROOTFACTOR_METHOD_AUTO,
    Paper = ROOTFACTOR_METHOD_PAPER,
    Numeric = ROOTFACTOR_METHOD_NUMERIC,
    Modular = ROOTFACTOR_METHOD_MODULAR,
};

enum class Format {
    Plain = ROOTFACTOR_FORMAT_PLAIN,
    Python = ROOTFACTOR_FORMAT_PYTHON,
    Mathematica = ROOTFACTOR_FORMAT_MATHEMATICA,
    Latex = ROOTFACTOR_FORMAT_LATEX,
    Sympy = ROOTFACTOR_FORMAT_SYMPY,
    Form = ROOTFACTOR_FORMAT_FORM,
};

/// Why there is no answer.
class Error : public std::runtime_error {
public:
    Error(rootfactor_status status, const std::string& message) : std::runtime_error(message), status_(status) {}
    rootfactor_status status() const noexcept { return status_; }

private:
    rootfactor_status status_;
};

namespace detail {

struct Call;

inline void check(rootfactor_status status) {
    if (status != ROOTFACTOR_STATUS_OK) throw Error(status, rootfactor_last_error());
}

/// Calls a C function whose last argument receives a new object, and takes ownership of that.
template <class T, class Create, class... Arguments>
std::unique_ptr<T, void (*)(T*)> own(void (*destroy)(T*), Create create, Arguments... arguments) {
    T* object = nullptr;
    check(create(arguments..., &object));
    return {object, destroy};
}

/// C would stop reading at a zero byte, and factor something else.
inline const char* c_string(const std::string& text) {
    if (text.find('\0') != std::string::npos) throw Error(ROOTFACTOR_STATUS_INVALID, "the text holds a zero byte");
    return text.c_str();
}

inline std::vector<const char*> c_strings(const std::vector<std::string>& texts) {
    std::vector<const char*> pointers;
    for (const auto& text : texts) pointers.push_back(c_string(text));
    return pointers;
}

}  // namespace detail

/// An integer of any size. It only carries the value; do arithmetic with your own big integers.
class Integer {
public:
    template <class T, std::enable_if_t<std::is_integral_v<T> && sizeof(T) <= 8, int> = 0>
    Integer(T value) {
        auto bits = static_cast<std::uint64_t>(value);
        if constexpr (std::is_signed_v<T>) negative_ = value < 0;
        for (bits = negative_ ? 0 - bits : bits; bits != 0; bits >>= 8) bytes_.push_back(static_cast<char>(bits));
    }

    /// From a sign and the bytes of the absolute value, the least significant first.
    Integer(bool negative, const std::vector<std::uint8_t>& magnitude) : bytes_(magnitude.begin(), magnitude.end()) {
        bytes_.erase(bytes_.find_last_not_of('\0') + 1);
        negative_ = negative && !bytes_.empty();
    }

    bool negative() const noexcept { return negative_; }

    /// The bytes of the absolute value, the least significant first; none for zero.
    std::vector<std::uint8_t> magnitude() const { return {bytes_.begin(), bytes_.end()}; }

    /// The value, if it fits.
    std::optional<std::int64_t> to_int64() const noexcept {
        if (bytes_.size() > 8) return std::nullopt;
        std::uint64_t bits = 0;
        for (auto byte = bytes_.rbegin(); byte != bytes_.rend(); ++byte) bits = bits << 8 | std::uint8_t(*byte);
        if (bits - negative_ > std::uint64_t(INT64_MAX)) return std::nullopt;
        return negative_ ? -std::int64_t(bits - 1) - 1 : std::int64_t(bits);
    }

    friend bool operator==(const Integer& a, const Integer& b) {
        return a.negative_ == b.negative_ && a.bytes_ == b.bytes_;
    }
    friend bool operator!=(const Integer& a, const Integer& b) { return !(a == b); }

private:
    friend struct detail::Call;
    friend class Factorization;

    static Integer copy(const rootfactor_integer& c) {
        return c.length == 0 ? Integer(c.value) : Integer(c.value < 0, {c.magnitude, c.magnitude + c.length});
    }

    rootfactor_integer view() const noexcept {
        if (auto small = to_int64()) return {*small, nullptr, 0};
        return {negative_ ? -1 : 1, reinterpret_cast<const std::uint8_t*>(bytes_.data()), bytes_.size()};
    }

    bool negative_ = false;
    std::string bytes_;  // A string keeps small values off the heap.
};

/// coefficient / denominator times a power of each variable.
struct Term {
    Integer coefficient;
    std::vector<std::uint32_t> exponents;
    Integer denominator = 1;
};

/// Stops calls from another thread. Copies share one flag.
class Cancel {
public:
    /// Makes every call that holds this handle, now or later, throw.
    void request() const { detail::check(rootfactor_cancel_request(handle_.get())); }

private:
    friend struct detail::Call;
    std::shared_ptr<rootfactor_cancel> handle_ = detail::own(rootfactor_cancel_free, rootfactor_cancel_new);
};

struct Options {
    Method method = Method::Auto;
    std::size_t threads = 0;  ///< 0 means one for each core.
    std::uint64_t seed = 0;
    std::optional<std::chrono::duration<double>> timeout;
    std::optional<Cancel> cancel;
    std::vector<std::string> variables;  ///< Those of text input, in order; with none, they are taken from the text.
};

/// An irreducible factor with integer coefficients. It may outlive its factorization.
class Factor {
public:
    std::uint64_t multiplicity() const noexcept { return multiplicity_; }

    std::vector<std::string> variables() const { return {terms_.variables, terms_.variables + terms_.variable_count}; }

    /// In descending lexicographic order.
    std::vector<Term> terms() const;

    /// The polynomial, without the multiplicity.
    std::string text(Format format = Format::Plain) const {
        return detail::own(rootfactor_text_free, rootfactor_answer_factor_text, answer_.get(), index_, int(format)).get();
    }

    friend std::ostream& operator<<(std::ostream& stream, const Factor& factor) { return stream << factor.text(); }

private:
    friend class Factorization;

    Factor(std::shared_ptr<const rootfactor_answer> answer, std::size_t index)
        : answer_(std::move(answer)), index_(index) {
        detail::check(rootfactor_answer_factor(answer_.get(), index, &terms_, &multiplicity_));
    }

    std::shared_ptr<const rootfactor_answer> answer_;
    std::size_t index_;
    rootfactor_terms terms_{};
    std::uint64_t multiplicity_ = 0;
};

/// A rational constant times powers of distinct factors, over which it iterates.
class Factorization {
public:
    /// The numerator and the positive denominator.
    std::pair<Integer, Integer> constant() const {
        rootfactor_integer numerator, denominator;
        detail::check(rootfactor_answer_constant(answer_.get(), &numerator, &denominator));
        return {Integer::copy(numerator), Integer::copy(denominator)};
    }

    std::size_t size() const noexcept { return factors_.size(); }
    const Factor& operator[](std::size_t index) const { return factors_.at(index); }
    auto begin() const noexcept { return factors_.begin(); }
    auto end() const noexcept { return factors_.end(); }

    std::string text(Format format = Format::Plain) const {
        return detail::own(rootfactor_text_free, rootfactor_answer_text, answer_.get(), int(format)).get();
    }

    friend std::ostream& operator<<(std::ostream& stream, const Factorization& f) { return stream << f.text(); }

private:
    friend struct detail::Call;

    explicit Factorization(std::shared_ptr<const rootfactor_answer> answer) : answer_(std::move(answer)) {
        std::size_t count = 0;
        detail::check(rootfactor_answer_count(answer_.get(), &count));
        for (std::size_t i = 0; i < count; ++i) factors_.push_back(Factor(answer_, i));
    }

    std::shared_ptr<const rootfactor_answer> answer_;
    std::vector<Factor> factors_;
};

/// Carries values to and from C.
struct detail::Call {
    static rootfactor_integer view(const Integer& integer) { return integer.view(); }

    static Integer copy(const rootfactor_integer& integer) { return Integer::copy(integer); }

    static std::vector<Term> copy(const rootfactor_terms& c) {
        std::vector<Term> terms;
        terms.reserve(c.term_count);
        for (std::size_t i = 0; i < c.term_count; ++i) {
            const std::uint32_t* exponents = c.exponents + i * c.variable_count;
            terms.push_back({copy(c.coefficients[i]), {exponents, exponents + c.variable_count},
                             c.denominators ? copy(c.denominators[i]) : Integer(1)});
        }
        return terms;
    }

    static auto settings(const Options& options) {
        auto c = own(rootfactor_options_free, rootfactor_options_new);
        const auto variables = c_strings(options.variables);
        check(rootfactor_options_set_method(c.get(), int(options.method)));
        check(rootfactor_options_set_threads(c.get(), options.threads));
        check(rootfactor_options_set_seed(c.get(), options.seed));
        check(rootfactor_options_set_variables(c.get(), variables.data(), variables.size()));
        if (options.timeout) check(rootfactor_options_set_timeout(c.get(), options.timeout->count()));
        if (options.cancel) check(rootfactor_options_set_cancel(c.get(), options.cancel->handle_.get()));
        return c;
    }

    /// Terms as C has them. It points into the variables and the terms that it is made from.
    struct Arrays {
        std::vector<const char*> names;
        std::vector<std::uint32_t> exponents;
        std::vector<rootfactor_integer> coefficients, denominators;

        Arrays(const std::vector<std::string>& variables, const std::vector<Term>& terms) : names(c_strings(variables)) {
            for (const Term& term : terms) {
                if (term.exponents.size() != variables.size()) {
                    throw Error(ROOTFACTOR_STATUS_INVALID, "a term needs one exponent for each variable");
                }
                exponents.insert(exponents.end(), term.exponents.begin(), term.exponents.end());
                coefficients.push_back(Call::view(term.coefficient));
                denominators.push_back(Call::view(term.denominator));
            }
        }

        rootfactor_terms view() const {
            return {names.data(),     names.size(),        coefficients.size(),
                    exponents.data(), coefficients.data(), denominators.data()};
        }
    };

    /// Returns what `job` makes of the terms as C has them.
    template <class Job>
    static auto with_terms(const std::vector<std::string>& variables, const std::vector<Term>& terms, Job job) {
        const Arrays arrays(variables, terms);
        const rootfactor_terms input = arrays.view();
        return job(&input);
    }

    template <class Function, class Input>
    static Factorization run(Function function, Input input, const Options& options) {
        return Factorization(own(rootfactor_answer_free, function, input, settings(options).get()));
    }
};

inline std::vector<Term> Factor::terms() const { return detail::Call::copy(terms_); }

/// Factors a polynomial given as UTF-8 text.
inline Factorization factor(const std::string& text, const Options& options = {}) {
    return detail::Call::run(rootfactor_factor_text, detail::c_string(text), options);
}

/// Factors the sum of `terms`, each with one exponent for each of `variables`.
inline Factorization factor(const std::vector<std::string>& variables, const std::vector<Term>& terms,
                            const Options& options = {}) {
    return detail::Call::with_terms(variables, terms, [&](const rootfactor_terms* input) {
        return detail::Call::run(rootfactor_factor_terms, input, options);
    });
}

}  // namespace rootfactor

#endif

// The C++ wrapper: integers, ownership, exceptions, and stopping a call from another thread.
#undef NDEBUG
#include <cassert>
#include <rootfactor.hpp>
#include <thread>

using namespace rootfactor;
using namespace std::chrono_literals;

// Far too much for the method of the paper. The last two terms make the reader expand the product.
static const char* const SLOW = "((x + 2*y + 1)^45 + x*y + 3)*((3*x - y + 2)^45 + x - 5) + x - x";

template <class Call>
static rootfactor_status status_of(Call call) {
    try {
        call();
    } catch (const Error& error) {
        assert(*error.what());
        return error.status();
    }
    return ROOTFACTOR_STATUS_OK;
}

static void integers_keep_their_value() {
    for (std::int64_t value : {INT64_MIN, std::int64_t(-256), std::int64_t(0), std::int64_t(255), INT64_MAX}) {
        assert(Integer(value).to_int64() == value);
        assert(factor({}, {{value, {}}}).constant().first == value);
    }
    assert(!Integer(UINT64_MAX).to_int64() && !Integer(UINT64_MAX).negative());
    assert(factor({}, {{UINT64_MAX, {}}}).text() == "18446744073709551615");
    assert(Integer(true, {0, 0}) == 0 && Integer(true, {0, 1, 0}) == -256);

    const Integer wide(true, std::vector<std::uint8_t>(40, 0xab));
    const auto answer = factor({"t"}, {{1, {1}, 6}, {wide, {0}, 6}});
    assert(answer.constant() == std::make_pair(Integer(1), Integer(6)));
    assert(answer.size() == 1 && answer[0].terms()[1].coefficient == wide);
}

static void a_factor_outlives_its_factorization() {
    const Factor kept = factor("2*a^4 + 4*a^2*b + 2*b^2")[0];
    assert(kept.text(Format::Python) == "a**2 + b" && kept.multiplicity() == 2);
    assert((kept.variables() == std::vector<std::string>{"a", "b"}));
    assert((kept.terms()[0].exponents == std::vector<std::uint32_t>{2, 0}));
}

static void failures_throw() {
    assert(status_of([] { factor("x +"); }) == ROOTFACTOR_STATUS_INVALID);
    assert(status_of([] { factor(std::string("x\0+1", 4)); }) == ROOTFACTOR_STATUS_INVALID);
    assert(status_of([] { factor({"x"}, {{1, {1, 2}}}); }) == ROOTFACTOR_STATUS_INVALID);

    Options options;
    options.method = Method::Paper;
    options.timeout = 50ms;
    assert(status_of([&] { factor(SLOW, options); }) == ROOTFACTOR_STATUS_TIMEOUT);

    options.timeout.reset();
    options.cancel = Cancel();
    std::thread stopper([cancel = *options.cancel] {
        std::this_thread::sleep_for(50ms);
        cancel.request();
    });
    assert(status_of([&] { factor(SLOW, options); }) == ROOTFACTOR_STATUS_CANCELLED);
    stopper.join();
}

int main() {
    integers_keep_their_value();
    a_factor_outlives_its_factorization();
    failures_throw();
}

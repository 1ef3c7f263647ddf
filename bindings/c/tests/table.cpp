// Every row of the table of jobs and domains, which comes on standard input.
#include <iostream>
#include <rootfactor/domains.hpp>
#include <rootfactor/roots.hpp>
#include <sstream>

using rootfactor::Domain;

struct Row {
    std::string job, domain, setting, input, expected;
};

static std::optional<Domain> domain_of(const Row& row) {
    if (row.domain == "rationals") return Domain::rationals();
    if (row.domain == "complex") return Domain::complex_numbers();
    if (row.domain == "number-field") return Domain::number_field(row.setting);
    if (row.domain == "prime-field") return Domain::prime_field(std::stoi(row.setting));
    if (row.domain == "reals-within") return Domain::reals_within(std::stod(row.setting));
    if (row.domain == "complex-within") return Domain::complex_numbers_within(std::stod(row.setting));
    return std::nullopt;
}

// A row that C++ has no way to ask for counts as refused.
static std::string answer(const Row& row) {
    std::ostringstream text;
    const auto next = [&]() -> std::ostream& { return text << (text.tellp() > 0 ? "; " : ""); };
    if (row.job == "factor" && domain_of(row)) {
        text << rootfactor::factor_over(*domain_of(row), row.input);
    } else if (row.job == "roots" && (row.domain == "reals" || row.domain == "complex")) {
        const auto roots = row.domain == "reals" ? rootfactor::real_roots(row.input, 4) : rootfactor::roots(row.input, 4);
        for (const auto& root : roots) next() << root.re << ' ' << root.im << ' ' << root.multiplicity;
    } else if (row.job == "roots" && row.domain == "prime-field") {
        for (const auto& root : rootfactor::roots_modulo(row.input, std::stoi(row.setting))) {
            next() << *root.value.to_int64() << ' ' << root.multiplicity;
        }
    } else if (row.job == "minpoly" && row.domain == "rationals") {
        text << rootfactor::minpoly(row.input).polynomial;
    } else {
        return "refused";
    }
    return text.str();
}

static std::string outcome(const Row& row) {
    try {
        return answer(row);
    } catch (const rootfactor::Error& error) {
        return error.status() == ROOTFACTOR_STATUS_INVALID ? "refused" : error.what();
    }
}

int main() {
    int rows = 0;
    for (std::string line; std::getline(std::cin, line);) {
        if (line[0] == '#') continue;
        std::istringstream columns(line);
        Row row;
        for (auto* column : {&row.job, &row.domain, &row.setting, &row.input, &row.expected}) {
            std::getline(columns, *column, '\t');
        }
        if (const auto found = outcome(row); found != row.expected) {
            std::cerr << line << ": found " << found << '\n';
            return 1;
        }
        rows++;
    }
    return rows > 0 ? 0 : 1;
}

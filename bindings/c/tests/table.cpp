// Every row of the table of jobs and domains, which comes on standard input.
#include <iostream>
#include <rootfactor/domains.hpp>
#include <rootfactor/roots.hpp>
#include <rootfactor/simplify.hpp>
#include <sstream>

using rootfactor::Domain;

struct Row {
    std::string job, domain, setting, input, expected;
};

static Domain domain_of(const Row& row) {
    if (row.domain == "rationals") return Domain::rationals();
    if (row.domain == "reals") return Domain::reals();
    if (row.domain == "complex-listed") return Domain::complex_numbers_listed();
    if (row.domain == "complex") return Domain::complex_numbers();
    if (row.domain == "number-field") return Domain::number_field(row.setting);
    if (row.domain == "prime-field") return Domain::prime_field(std::stoi(row.setting));
    if (row.domain == "reals-within") return Domain::reals_within(std::stod(row.setting));
    if (row.domain == "complex-within") return Domain::complex_numbers_within(std::stod(row.setting));
    throw std::logic_error("unknown domain " + row.domain);
}

static std::string listing(const rootfactor::Roots& found) {
    std::ostringstream text;
    for (const auto* side : {&found.zeros, &found.poles}) {
        for (const auto& root : *side) {
            if (text.tellp() > 0) text << "; ";
            if (root.exact) text << *root.exact;
            else if (root.name) text << *root.name;
            else text << root.disc->re << ' ' << root.disc->im;
            text << (side == &found.poles ? " -" : " ") << root.multiplicity;
        }
    }
    return text.str();
}

static std::string answer(const Row& row) {
    const auto domain = domain_of(row);
    if (row.job == "roots") return listing(rootfactor::roots_over(domain, row.input, 4));
    if (row.job == "exact-roots") return listing(rootfactor::exact_roots_over(domain, row.input, 4));
    if (row.job == "minpoly") return rootfactor::minpoly_over(domain, row.input).polynomial.text();
    if (row.job == "gcd") return rootfactor::gcd(domain, {row.input}).text();
    if (row.job == "cancel") return rootfactor::cancel(domain, row.input).text();
    if (row.job == "apart") return rootfactor::apart(domain, row.input).text();
    if (row.job != "factor") throw std::logic_error("unknown job " + row.job);
    const auto text = rootfactor::factor_over(domain, row.input).text();
    return text.substr(0, text.find('\n'));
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

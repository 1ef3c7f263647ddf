//! The table of jobs and domains has no hole, and the router answers it.

use super::job::Goal;
use crate::{Answer, Domain, Error, Input, Job, Options, Polynomial, Root};

const TABLE: &str = include_str!("../../tests/table.tsv");

fn rows() -> impl Iterator<Item = [&'static str; 5]> {
    let lines = TABLE.lines().filter(|line| !line.starts_with('#'));
    lines.map(|line| line.split('\t').collect::<Vec<_>>().try_into().unwrap())
}

/// Every job with its name in the table. Each arm leads to the next job, so a new one cannot compile without a place.
fn jobs(input: &Input<'static>) -> Vec<(&'static str, Job<'static>)> {
    let mut jobs = vec![("factor", Job::factor(input.clone()))];
    loop {
        let last = &jobs[jobs.len() - 1].1;
        jobs.push(match last.goal {
            Goal::Factor => ("roots", Job::roots(input.clone(), 4)),
            Goal::Roots { .. } if !last.is_exact => ("exact-roots", Job::roots(input.clone(), 4).exact()),
            Goal::Roots { .. } => ("minpoly", Job::minpoly(input.clone(), None, None)),
            Goal::Minpoly { .. } => ("gcd", Job::gcd([input.clone()])),
            Goal::Gcd => ("cancel", Job::cancel(input.clone())),
            Goal::Cancel => ("apart", Job::apart(input.clone(), None)),
            Goal::Apart { .. } => return jobs,
        });
    }
}

/// The same for the domains, each with this field, prime or tolerance.
fn domains(setting: &str) -> Vec<(&'static str, Domain)> {
    let tolerance = setting.parse().unwrap_or_default();
    let mut domains = vec![("rationals", Domain::Rationals)];
    loop {
        domains.push(match domains[domains.len() - 1].1 {
            Domain::Rationals => ("reals", Domain::Reals),
            Domain::Reals => ("complex", Domain::ComplexNumbers),
            Domain::ComplexNumbers => ("complex-listed", Domain::ComplexListed),
            Domain::ComplexListed => ("number-field", Domain::NumberField(setting.to_owned())),
            Domain::NumberField(_) => ("prime-field", Domain::PrimeField(setting.parse().unwrap_or_default())),
            Domain::PrimeField(_) => ("reals-within", Domain::RealsWithin(tolerance)),
            Domain::RealsWithin(_) => ("complex-within", Domain::ComplexWithin(tolerance)),
            Domain::ComplexWithin(_) => return domains,
        });
    }
}

/// Each root with its multiplicity times a `sign`, if roots are what the answer holds.
fn roots(answer: &Answer, sign: &str) -> Option<Vec<String>> {
    let value = |root: &Root| {
        let exact = root.exact.as_ref().map(Polynomial::to_string).or(root.name.clone());
        exact.unwrap_or_else(|| format!("{} {}", root.re, root.im))
    };
    let discs = answer.roots().map(|all| all.iter().map(|root| (value(root), root.multiplicity)).collect());
    let residues = answer.residues().map(|all| all.iter().map(|(root, times)| (root.to_string(), *times)).collect());
    let elements = answer.elements().map(|all| all.iter().map(|(root, times)| (root.to_string(), *times)).collect());
    let all: Vec<(String, u64)> = discs.or(residues).or(elements)?;
    Some(all.into_iter().map(|(value, times)| format!("{value} {sign}{times}")).collect())
}

fn spelled(answer: &Answer) -> String {
    let Some(zeros) = roots(answer, "") else { return answer.to_string().lines().next().unwrap().to_owned() };
    [zeros, answer.poles().and_then(|poles| roots(poles, "-")).unwrap_or_default()].concat().join("; ")
}

fn outcome(job: &str, domain: &str, setting: &str, input: &Input<'static>) -> String {
    let (_, job) = jobs(input).into_iter().find(|(name, _)| *name == job).unwrap();
    let (_, domain) = domains(setting).into_iter().find(|(name, _)| *name == domain).unwrap();
    match job.over(domain).run(&Options::new()) {
        Ok(answer) => spelled(&answer),
        Err(Error::Input { .. }) => "refused".to_owned(),
        Err(error) => panic!("{input:?}: {error}"),
    }
}

#[test]
fn every_job_has_a_row_for_every_domain() {
    for (job, _) in jobs(&"".into()) {
        for (domain, _) in domains("") {
            assert!(rows().any(|row| row[..2] == [job, domain]), "the table lacks {job} over {domain}");
        }
    }
}

#[test]
fn a_text_and_its_polynomial_get_the_table_s_answer() {
    for [job, domain, setting, text, expected] in
        rows().filter(|row| cfg!(feature = "inexact") || !row[1].ends_with("within"))
    {
        assert_eq!(outcome(job, domain, setting, &text.into()), expected, "{job} {domain} {text}");
        // A polynomial has no doubtful digits, and it lists x even where that does not occur.
        let is_same_input = job != "minpoly" && !text.contains("0*x");
        if let Some(polynomial) = text.parse::<Polynomial>().ok().filter(|_| is_same_input) {
            assert_eq!(outcome(job, domain, setting, &polynomial.into()), expected, "{job} {domain} {text}");
        }
    }
}

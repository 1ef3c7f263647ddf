//! The search over the rationals, told with the polynomials that the engines really had.
//!
//! An event is told only if its polynomial can be [placed](super::placing) in the input.

use dashu_int::{IBig, UBig};

use super::factors::by_method;
use super::math::{self, Math};
use super::placing::{MOST_BITS, MOST_DEGREE, Placed};
use super::shape::{self, Shape};
use super::{MOST_TOLD, Story, list, unless_stopped};
use crate::StepKind::Search;
use crate::cast::Narrow;
use crate::error::Result;
use crate::journal::{DensePowers, Event, Route, Terms, Tool};
use crate::poly::Poly;
use crate::{Answer, Method, Polynomial, Rational, integer};

/// With more variables or factors than these, nothing is compared.
const MOST_VARIABLES: usize = 8;
const MOST_FACTORS: usize = 32;

/// A polynomial in one variable, or in a power of it, as a product.
struct Splitting {
    f: Poly,
    whole: Math,
    product: Math,
    variable: Math,
    /// How many factors of the answer the product is made of; none if it has other parts.
    shown: usize,
}

/// What a replay has covered.
#[derive(Default)]
pub(super) struct Replayed {
    /// The tools that need no more words.
    pub told: Vec<Tool>,
    /// Whether its last step shows all the factors of the answer.
    pub is_complete: bool,
}

/// A replay under way.
struct Replay<'s, 'a> {
    story: &'s mut Story<'a>,
    answer: &'s Answer,
    /// While the engines work along a line of exponents: their polynomial, in the name that the steps have given it.
    line: Option<Polynomial>,
    /// The polynomials whose splitting has been told.
    split: Vec<Poly>,
    outcome: Replayed,
}

impl Story<'_> {
    /// Tells the events that can be placed.
    pub(super) fn replay(&mut self, answer: &Answer) -> Result<Replayed> {
        if answer.factors.len() > MOST_FACTORS || answer.constant.variables.len() > MOST_VARIABLES {
            return Ok(Replayed::default());
        }
        let events = self.journal.events_until(self.groundwork.mark);
        let limit = self.steps.len() + MOST_TOLD;
        let mut replay = Replay { story: self, answer, line: None, split: Vec::new(), outcome: Replayed::default() };
        let mut route = None;
        for (index, event) in events.iter().enumerate() {
            replay.story.context.check()?;
            if replay.story.steps.len() >= limit {
                break;
            }
            if matches!(event, Event::Line { .. } | Event::Fibre { .. } | Event::Image { .. }) {
                replay.line = None;
            }
            let methods = || credits(&events[index + 1..]);
            unless_stopped(match event {
                Event::Route(own) => {
                    route.get_or_insert(*own);
                    Ok(())
                }
                Event::Pieces { stride, pieces } => replay.split(*stride, pieces, route.take()),
                Event::Squarefree { stride, parts } => replay.repeated(*stride, parts),
                Event::Line { f: Some(f), step } => replay.along_line(f, step),
                Event::Fibre { f: Some(f), value, factors } => replay.fibre(f, value, factors, &methods()),
                Event::Image { f: Some(f), point, weights, factors } if !methods().is_empty() => {
                    replay.image(f, point, weights, factors)
                }
                _ => Ok(()),
            })?;
        }
        Ok(replay.outcome)
    }
}

impl Replay<'_, '_> {
    /// Adds a step that covers these `tools`, and shows so many of the answer's factors.
    fn say(&mut self, text: &str, tools: &[Tool], shown: usize) {
        self.story.say(Search, text);
        self.outcome.told.extend(tools);
        self.outcome.is_complete = shown == self.answer.factors.len();
    }

    /// Some `powers` in x to the `stride`, in the variable that x is known by. Their product is none of the `taken`.
    fn in_one_variable(&self, stride: usize, powers: &DensePowers, taken: &[Poly]) -> Result<Option<Splitting>> {
        let degree: u64 = powers.iter().map(|(g, power)| (g.len() as u64 - 1).saturating_mul(*power)).sum();
        let is_narrow = powers.iter().all(|(g, _)| integer::height(g) <= MOST_BITS);
        if powers.is_empty() || !is_narrow || degree.saturating_mul(stride as u64) > MOST_DEGREE {
            return Ok(None);
        }
        let powers: DensePowers = powers.iter().map(|(g, power)| (inflated(g, stride), *power)).collect();
        let whole = self.expanded(&powers)?;
        let (f, x, factors) = match &self.line {
            Some(line) if line.numerator.divide(&whole, self.story.context)?.is_some() => {
                (line.with_numerator(whole), Some(0), 0)
            }
            _ => {
                let Some(Placed { f, places, factors, .. }) = self.story.place(&whole, self.answer, taken)? else {
                    return Ok(None);
                };
                (f, places[0], factors.len())
            }
        };
        let splitting = |x: usize| {
            Some(Splitting {
                f: f.numerator.clone(),
                whole: Math::of(&f),
                product: shape::product(&f, x, &powers, &Rational::ONE)?,
                variable: shape::variable(&f, x).power(&stride),
                shown: if factors == powers.len() { factors } else { 0 },
            })
        };
        Ok(x.and_then(splitting))
    }

    fn expanded(&self, powers: &DensePowers) -> Result<Poly> {
        let powers: Vec<_> = powers.iter().map(|(g, power)| (Poly::from_dense(1, 0, g.clone()), *power)).collect();
        Poly::product_of_powers(1, &powers, self.story.context)
    }

    fn along_line(&mut self, f: &Terms, step: &[i64]) -> Result<()> {
        let own = from_terms(f);
        let Some(placed) =
            self.story.place(&own, self.answer, &[])?.filter(|placed| Shape::of(&placed.f).used.len() > 1)
        else {
            return Ok(());
        };
        let Some(moving) = step.iter().position(|&exponent| exponent > 0) else { return Ok(()) };
        let line = own.map_exponents(1, |old, new| new[0] = old[moving] / step[moving].narrow::<u32>());
        let line = Polynomial::new(shape::fresh_names(&placed.f, 1).into(), line, UBig::ONE);
        let exponents =
            placed.places.iter().zip(step).filter_map(|(place, &exponent)| Some(((*place)?, exponent.into())));
        let setting = shape::variable(&line, 0).equals(&shape::monomial(&placed.f, &exponents.collect::<Vec<_>>()));
        let (f, g) = (Math::of(&placed.f), Math::of(&line));
        self.say(
            &format!("Up to a single term as a factor, {f} is {g} at {setting}, so one variable is enough."),
            &[Tool::Line],
            0,
        );
        self.line = Some(line);
        Ok(())
    }

    fn repeated(&mut self, stride: usize, parts: &DensePowers) -> Result<()> {
        if parts.iter().any(|(_, power)| *power > 1)
            && let Some(Splitting { whole, product, shown, .. }) = self.in_one_variable(stride, parts, &[])?
        {
            let text = format!(
                "Greatest common divisors with the derivative show repeated factors: {}.",
                whole.equals(&product)
            );
            self.say(&text, &[Tool::Recombination], shown);
        }
        Ok(())
    }

    fn split(&mut self, stride: usize, pieces: &DensePowers, route: Option<Route>) -> Result<()> {
        let Some(route) = route.filter(|_| !matches!(pieces[..], [] | [(_, 1)])) else { return Ok(()) };
        let Some(Splitting { f, whole, product, variable, shown }) =
            self.in_one_variable(stride, pieces, &self.split)?
        else {
            return Ok(());
        };
        self.split.push(f);
        let seen = if stride > 1 { format!("As a polynomial in {variable}, {whole}") } else { whole.to_string() };
        let lengths: Vec<usize> = pieces.iter().map(|(piece, _)| piece.len()).collect();
        let text = match route {
            Route::RationalRoots => {
                format!("{seen} has rational roots, and dividing by their linear factors gives {product}.")
            }
            Route::QuadraticFormula => {
                format!(
                    "{seen} is a quadratic whose discriminant is a square, so the quadratic formula gives {product}."
                )
            }
            // Only the orders 1 and 2 have degree 1.
            Route::Cyclotomic if lengths == [2, 2] => {
                format!("{whole} is a difference of two squares, so it is {product}.")
            }
            Route::Cyclotomic => format!(
                "{seen} has roots that are roots of unity times one rational number. Grouping them by their \
                 orders gives {product}."
            ),
            Route::Trinomial => format!("{seen} is a trinomial, and taking out its roots of unity gives {product}."),
            Route::Symmetry => {
                format!("{seen} shares a factor with its reverse or its mirror image, which leads to {product}.")
            }
            Route::Modular { prime, count } => format!(
                "{seen} has {count} irreducible factors modulo the prime {prime}. Products of these, lifted to a power \
                 of the prime where needed, were tried by exact division, which gave {product}."
            ),
            Route::LargePrime => format!("{seen} was factored modulo a large prime, and lifting led to {product}."),
        };
        self.say(&text, &[Tool::RationalRoots, Tool::Recombination, Tool::RootsOfUnity], shown);
        Ok(())
    }

    fn fibre(&mut self, f: &Terms, value: &Rational, groups: &DensePowers, methods: &[Method]) -> Result<()> {
        if methods.is_empty() || groups.is_empty() {
            return Ok(());
        }
        let Some(placed) = self.story.place(&from_terms(f), self.answer, &[])? else { return Ok(()) };
        let [Some(x), Some(y)] = placed.places[..] else { return Ok(()) };
        let shape = Shape::of(&placed.f);
        let point = (0..shape.degrees.len()).map(|index| if index == y { value.clone() } else { Rational::ONE });
        let lead = shape.coefficient(x, shape.degrees[x], &[]).evaluate(point)?;
        let primitive = self.expanded(groups)?;
        let scale = lead / Rational::from(primitive.coefficients()[0].clone());
        let Some(product) = shape::product(&placed.f, x, groups, &scale) else { return Ok(()) };
        let fibre = shape::scaled(shape::dense(&placed.f, x, primitive.to_dense(0)?), &scale);
        let (y, fibre) = (shape::variable(&placed.f, y), Math::of(&fibre));
        let setting = y.equals(&Math::rational(value.clone()));
        self.story.say(
            Search,
            &format!(
                "Setting {setting} in {} leaves a fibre in one variable: {}.",
                shape.math(),
                fibre.equals(&product)
            ),
        );
        let how = list(methods.len(), &|index| by_method(methods[index]).to_owned());
        self.extension(&placed, groups, &format!("The variable {y} was brought back into these factors {how}"));
        Ok(())
    }

    fn image(&mut self, f: &Terms, point: &[i64], weights: &[i64], groups: &DensePowers) -> Result<()> {
        let Some(placed) = self.story.place(&from_terms(f), self.answer, &[])?.filter(|_| !groups.is_empty()) else {
            return Ok(());
        };
        let model = Polynomial::new(shape::fresh_names(&placed.f, 1).into(), Poly::zero(1), UBig::ONE);
        let Some(product) = shape::product(&model, 0, groups, &Rational::ONE) else { return Ok(()) };
        let t = shape::variable(&model, 0);
        let setting = |(own, place): (usize, &Option<usize>)| {
            let number = (point[own] != 1).then(|| Math::integer(&point[own].into()));
            let factors: Vec<Math> =
                number.into_iter().chain((weights[own] != 0).then(|| t.power(&weights[own]))).collect();
            Some(shape::variable(&placed.f, (*place)?).equals(&Math::times(&factors)))
        };
        let settings: Vec<Math> = placed.places.iter().enumerate().filter_map(setting).collect();
        let (settings, f) = (list(settings.len(), &|index| settings[index].to_string()), Math::of(&placed.f));
        let text = format!(
            "Setting {settings} in {f} leaves a fibre in one variable. Up to a constant and a power of {t}, that gives {product}."
        );
        self.story.say(Search, &text);
        self.extension(
            &placed,
            groups,
            "The variables were brought back into these factors by Hensel lifting and sparse interpolation",
        );
        Ok(())
    }

    /// What became of the `groups`, which are the factors of a fibre. The `clause` says how they were extended.
    fn extension(&mut self, placed: &Placed, groups: &DensePowers, clause: &str) {
        let count = groups.iter().map(|(_, power)| power).sum::<u64>();
        let shown = if count == placed.count { placed.factors.len() } else { 0 };
        let text = match count {
            _ if placed.factors.is_empty() => format!("{clause}."),
            _ if count == placed.count => {
                format!("{clause}. With exact division, that gave {}.", math::bases(&placed.factors))
            }
            _ => format!("{clause}. They outnumber the true factors, so some of them come from the same one."),
        };
        self.say(&text, &[Tool::Fibre, Tool::RationalRoots, Tool::Recombination, Tool::RootsOfUnity], shown);
    }
}

/// The methods that took a factor before the next fibre or image.
fn credits(later: &[Event]) -> Vec<Method> {
    let own = later.iter().take_while(|event| !matches!(event, Event::Fibre { .. } | Event::Image { .. }));
    let mut methods: Vec<Method> =
        own.filter_map(|event| if let Event::Credit(method) = event { Some(*method) } else { None }).collect();
    methods.dedup();
    methods
}

fn from_terms(terms: &Terms) -> Poly {
    let mut f = Poly::zero(terms.first().map_or(0, |(exponents, _)| exponents.len()));
    terms.iter().for_each(|(exponents, c)| f.push(exponents, c.clone()));
    f
}

fn inflated(f: &[IBig], stride: usize) -> Vec<IBig> {
    let coefficient =
        |exponent: usize| if exponent.is_multiple_of(stride) { f[exponent / stride].clone() } else { IBig::ZERO };
    (0..=(f.len() - 1) * stride).map(coefficient).collect()
}

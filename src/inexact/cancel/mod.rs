//! A fraction within a tolerance: both sides are factored, and the factors that agree are cancelled.
//!
//! A zero and a pole *agree* if one factor can stand for both while each side stays within the tolerance. All the other
//! factors may move to make room, but keep their multiplicities. So it is the data that decide, and not how far apart
//! the two are: noise moves an ill-conditioned pole by far more than the tolerance.

mod fit;
mod pairs;
mod quotient;
mod step;

use self::fit::{Aim, Fitter};
pub(super) use self::quotient::RoundedQuotient;
use self::quotient::{Quotient, Scale, Side};
use super::finish::digits::Draft;
use super::finish::measure::{Measure, Target};
use super::input::{Input, Request};
use crate::Answer;
use crate::context::Context;
use crate::error::{Error, Result};

/// A fraction whose numerator is not zero, and whose denominator is no number.
pub(super) struct FractionInput {
    /// The numerator and the denominator.
    pub sides: [Input; 2],
    /// If they have a common factor exactly: the greatest, and then the rest of each.
    pub common: Option<(Input, [Input; 2])>,
}

/// Makes a job's answer from the answer that lists the factors, those factors, and the measure of the numerator.
pub(super) type Finish<'a> = &'a dyn Fn(Answer, &RoundedQuotient, &Measure) -> Result<Answer>;

pub(super) fn factor(request: &Request, input: &FractionInput, finish: Finish, context: &Context) -> Result<Answer> {
    let [above, below] = &input.sides;
    let is_used = |place: &usize| above.used.contains(place) || below.used.contains(place);
    let used: Vec<usize> = (0..above.variables.len()).filter(is_used).collect();
    // The numerics take no polynomial in no variables.
    let widened = above.used.is_empty().then(|| above.constant_in(used[0]));
    let inputs = [widened.as_ref().unwrap_or(above), below];
    let measures = [strictest_measure(inputs[0], request, context)?, strictest_measure(below, request, context)?];
    let side =
        |k: usize| Result::Ok(Side { target: Target::new(&measures[k], context)?, places: inputs[k].places(&used) });
    let fitter = Fitter { sides: [side(0)?, side(1)?], is_real: request.is_real, context };
    let finder = Canceller { request, used: &used, fitter: &fitter };
    let rounded = finder.run(input)?;
    finish(super::answer::of_fraction(request, above, &used, &measures, &rounded, context)?, &rounded, &measures[0])
}

/// The measure that an answer for this polynomial alone would be within.
fn strictest_measure<'a>(input: &'a Input, request: &Request, context: &Context) -> Result<Measure<'a>> {
    let measure = input.measure(request.is_relative);
    Ok(if request.is_relative { None } else { measure.balanced(context)? }.unwrap_or(measure))
}

struct Canceller<'a> {
    request: &'a Request,
    /// The variables that occur in the fraction, which are those of every [`Quotient`].
    used: &'a [usize],
    fitter: &'a Fitter<'a>,
}

/// The factors of one polynomial in the variables of the fraction.
struct Factored {
    /// In decimals, and monic if that needs no rounding.
    as_printed: Draft,
    monic: Draft,
}

impl Canceller<'_> {
    fn run(&self, input: &FractionInput) -> Result<RoundedQuotient> {
        if let Some(start) = self.with_exact_factor(input)? {
            return self.finish(pairs::cancel(start, self.fitter)?);
        }
        let above = self.factored(&input.sides[0])?;
        let below = self.factored(&input.sides[1])?;
        let quotient = pairs::cancel(Quotient::new([above.monic, below.monic]), self.fitter)?;
        if !quotient.has_common_factor()
            && let Some(rounded) = Quotient::new([above.as_printed, below.as_printed]).keep(self.fitter)?
        {
            return Ok(rounded);
        }
        self.finish(quotient)
    }

    fn factored(&self, input: &Input) -> Result<Factored> {
        let context = self.fitter.context;
        let (draft, _) = super::search(self.request, input, context)?.into_parts();
        let monic = draft.clone().monic(&input.tolerance, &input.measure(self.request.is_relative), context)?;
        let as_printed = if monic.is_decimal() { monic.clone() } else { draft };
        let [as_printed, monic] =
            [as_printed, monic].map(|own| own.embedded(self.used.len(), &input.places(self.used)));
        Ok(Factored { as_printed, monic })
    }

    /// The start in which an exact common factor is cancelled, if there is one. A search on a whole side might join
    /// it to a near one, and lose it.
    fn with_exact_factor(&self, input: &FractionInput) -> Result<Option<Quotient>> {
        let Some((common, [above, below])) = &input.common else { return Ok(None) };
        let rests = Quotient::new([self.factored(above)?.monic, self.factored(below)?.monic]);
        let start = rests.with_common(self.factored(common)?.monic);
        Ok(self.fitter.fit(start, Scale::Free, Aim::Within)?.map(|fit| fit.quotient))
    }

    /// Brings the factors nearest, and rounds them. The denominator keeps its first coefficient if that can be had.
    fn finish(&self, quotient: Quotient) -> Result<RoundedQuotient> {
        let fitter = self.fitter;
        let held = quotient.with_given_scale(&fitter.sides[1]);
        for (start, scale) in held.map(|held| (held, Scale::Given)).into_iter().chain([(quotient, Scale::Free)]) {
            if let Some(fit) = fitter.fit(start, scale, Aim::Nearest)?
                && let Some(rounded) = fit.quotient.round(scale, fit.distance, fitter)?
            {
                return Ok(rounded);
            }
        }
        Err(Error::Limit("the factors are at the very edge of the tolerance: choose one a little larger".to_owned()))
    }
}

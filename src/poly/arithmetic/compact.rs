//! A polynomial that stays packed between the steps of a long calculation on short ones.
//!
//! Unpacking a [`Poly`] costs as much as a step of the [`short`] arithmetic does. So whatever fits that arithmetic is kept
//! in its form. All else is a `Poly`, as is each operand for the time of a step that another method does better.

use std::borrow::Cow;
use std::hint::select_unpredictable;

use dashu_base::Gcd;
use dashu_int::IBig;

use super::shape::Quotient;
use super::short::{self, Divisor, Fields, Term, Value};
use crate::context::Context;
use crate::error::Result;
use crate::integer;
use crate::poly::Poly;

/// Sums of products whose bound has at most so many bits are within [`Value::LARGEST`].
const BITS: u32 = 125;
/// The same for one word, in which they are quicker to find.
const WORD_BITS: u32 = 61;
/// The steps of cursors that take as long as unpacking a term and packing it again.
const STEPS_PER_CONVERSION: usize = 10;
/// A longer polynomial is left to the methods that watch the deadline and the memory.
const MOST_TERMS: usize = 1 << 18;

/// Equal polynomials have the same form, since one is packed whenever it fits.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Compact(Form);

/// What the exponents of a polynomial show at a glance.
#[derive(Clone, Copy)]
pub(crate) struct Outline {
    /// A bit for each variable that occurs. Variables that are 64 apart share one.
    pub variables: u64,
    /// The bits of the highest exponent.
    pub degree_bits: u32,
}

impl Outline {
    pub fn of_variable(index: usize) -> Self {
        Self { variables: 1 << (index % 64), degree_bits: 1 }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Packed(Packed),
    General(Poly),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Packed {
    fields: Fields,
    /// With the end marker. No key sets a guard, and no coefficient has more than [`BITS`] bits.
    terms: Vec<Term<i128>>,
    /// The bits of the widest coefficient.
    bits: u32,
    /// Every bit that is set in some key.
    keys: i64,
}

impl Packed {
    /// The polynomial of these `terms`, which have no end marker yet, unless they do not fit.
    fn new(fields: Fields, mut terms: Vec<Term<i128>>) -> Option<Self> {
        let (keys, sizes) = terms.iter().fold((0, 0), |(keys, sizes), term| (keys | term.key, sizes | term.size()));
        let bits = u128::BITS - sizes.leading_zeros();
        let fits = keys & fields.guards == 0 && bits <= BITS && terms.len() <= MOST_TERMS;
        terms.push(Term::end());
        fits.then_some(Self { fields, terms, bits, keys })
    }

    /// `f` in `arity` variables, of which its own are the first, if it fits.
    fn of(f: &Poly, arity: usize) -> Option<Self> {
        let fields = Fields::new(arity).filter(|_| f.len() <= MOST_TERMS)?;
        let mut terms = Vec::with_capacity(f.len() + 1);
        fields.pack(f, &mut terms).then_some(())?;
        terms.pop();
        terms.iter_mut().for_each(|term| term.key <<= fields.width * (arity - f.arity()));
        Self::new(fields, terms)
    }

    fn len(&self) -> usize {
        self.terms.len() - 1
    }

    fn terms(&self) -> &[Term<i128>] {
        &self.terms[..self.len()]
    }

    fn unpack(&self) -> Poly {
        let mut f = Poly::with_capacity(self.fields.arity, self.len());
        self.terms().iter().for_each(|term| self.fields.push(&mut f, term.key, term.value.into()));
        f
    }

    /// Whether cursors on this operand are the best way to a product or a dividend of so many `terms`.
    fn suits(&self, terms: usize) -> bool {
        self.len() <= STEPS_PER_CONVERSION || self.len().saturating_mul(terms) <= short::FEW_STEPS
    }

    /// The product with a polynomial that is at least as `long`.
    fn multiply(&self, long: &Self) -> Option<Self> {
        match self.bits + long.bits + self.len().next_power_of_two().ilog2() {
            bits if bits > BITS || !self.suits(2 * long.len()) => None,
            ..=WORD_BITS => self.multiply_in::<i64>(long),
            _ => self.multiply_in::<i128>(long),
        }
    }

    fn multiply_in<V: Value>(&self, long: &Self) -> Option<Self> {
        if let [only] = self.terms() {
            let mut terms = Vec::with_capacity(long.terms.len());
            terms.extend(long.terms().iter().map(|term| term.times(only)));
            return Self::new(self.fields, terms);
        }
        if let &[first, second] = self.terms() {
            return Self::merge::<V>([(first, long), (second, long)]);
        }
        let mut cursors: Vec<_> = short::cursors(&self.terms).collect();
        let mut terms = Vec::with_capacity((self.len() * long.len() + 1).min(3 * long.len() + 16));
        while let key @ 0.. = short::highest(&cursors, &long.terms, -1) {
            let value = short::collect(&mut cursors, &long.terms, key, V::from(0)).widened();
            if value != 0 {
                terms.push(Term { key, value });
            }
        }
        Self::new(self.fields, terms)
    }

    /// Multiplies by the monomial of this `key`, unless an exponent would set a guard.
    fn shift(&mut self, key: i64) -> bool {
        let keys = self.terms().iter().fold(0, |keys, term| keys | term.key.wrapping_add(key));
        let (fits, length) = (keys & self.fields.guards == 0, self.len());
        if fits {
            self.terms[..length].iter_mut().for_each(|term| term.key = term.key.wrapping_add(key));
            self.keys = keys;
        }
        fits
    }

    fn combination(parts: [(&IBig, &Self); 2]) -> Option<Self> {
        let [first, second] = parts.map(|(scale, f)| integer::bits(scale) + f.bits as usize);
        let bits = u32::try_from(first.max(second) + 1).ok().filter(|&bits| bits <= BITS)?;
        let parts = parts.map(|(scale, f)| (Term { key: 0, value: integer::double_word(scale) }, f));
        if bits <= WORD_BITS { Self::merge::<i64>(parts) } else { Self::merge::<i128>(parts) }
    }

    /// The sum of two polynomials, each times a term. Its coefficients must be within [`Value::LARGEST`].
    fn merge<V: Value>([(a, f), (b, g)]: [(Term<i128>, &Self); 2]) -> Option<Self> {
        let mut terms = Vec::with_capacity(f.len() + g.len() + 1);
        let (mut left, mut right) = (0usize, 0usize);
        loop {
            // The end marker stays negative when a key is added.
            let keys = [f.terms[left].key.wrapping_add(a.key), g.terms[right].key.wrapping_add(b.key)];
            let key @ 0.. = keys[0].max(keys[1]) else { return Self::new(f.fields, terms) };
            let [has_left, has_right] = keys.map(|own| own == key);
            let value = V::wrap(f.terms[left].value).kept_if(has_left).times(V::wrap(a.value));
            let value =
                value.plus_product(V::wrap(g.terms[right].value).kept_if(has_right), V::wrap(b.value)).widened();
            left = left.wrapping_add(has_left.into());
            right = right.wrapping_add(has_right.into());
            if value != 0 {
                terms.push(Term { key, value });
            }
        }
    }

    fn divide(&self, divisor: &Self, context: &Context) -> Result<Quotient<Self>> {
        if divisor.terms[0].key > self.terms[0].key {
            return Ok(Quotient::Inexact);
        }
        if !divisor.suits(self.len()) {
            return Ok(Quotient::Undecided);
        }
        let mut terms = Vec::new();
        let most = short::longest_quotient(self.len());
        let divisor = Divisor::new(&divisor.terms, self.fields.guards);
        Ok(match divisor.divide(&self.terms, &mut terms, most, &mut Vec::new(), context)? {
            Quotient::Exact(length) => {
                terms.truncate(length - 1);
                Self::new(self.fields, terms).map_or(Quotient::Undecided, Quotient::Exact)
            }
            Quotient::Inexact => Quotient::Inexact,
            Quotient::Undecided => Quotient::Undecided,
        })
    }

    /// The gcd of the coefficients, with the sign of the first.
    fn content(&self) -> i128 {
        let mut common = self.terms[self.len() - 1].size();
        for size in self.terms().iter().map(|term| term.size()) {
            if common == 1 {
                break;
            }
            common = match (u64::try_from(common), u64::try_from(size)) {
                (Ok(common), Ok(size)) => integer::gcd(common, size % common).into(),
                _ => common.gcd(size % common),
            };
        }
        common.cast_signed() * self.terms[0].value.signum()
    }

    /// The key of the highest monomial that divides every term.
    fn lowest_key(&self) -> i64 {
        let Fields { width, guards, .. } = self.fields;
        let mut lowest = self.terms[self.len() - 1].key;
        for term in self.terms().iter().rev() {
            if lowest == 0 {
                break;
            }
            // A guard survives the subtraction where the lowest so far is no lower than the term's own.
            let kept = ((lowest | guards) - term.key) & guards;
            let replaced = kept - (kept >> (width - 1));
            lowest = term.key & replaced | lowest & !replaced;
        }
        lowest
    }

    fn make_primitive(&mut self, monomial: i64, content: i128) {
        let length = self.len();
        let narrow = i64::try_from(content).ok().filter(|_| self.bits < i64::BITS);
        let mut sizes = 0;
        self.keys = 0;
        for term in &mut self.terms[..length] {
            term.key -= monomial;
            term.value = match narrow {
                Some(unit @ (1 | -1)) => select_unpredictable(unit < 0, term.value.negated(), term.value),
                Some(content) => (i64::wrap(term.value) / content).into(),
                None => term.value / content,
            };
            sizes |= term.size();
            self.keys |= term.key;
        }
        self.bits = u128::BITS - sizes.leading_zeros();
    }
}

impl Compact {
    /// `f` in `arity` variables, of which its own are the first.
    pub fn widened(f: &Poly, arity: usize) -> Self {
        Self(match Packed::of(f, arity) {
            Some(packed) => Form::Packed(packed),
            None if arity == f.arity() => Form::General(f.clone()),
            None => Form::General(f.clone().embed(arity, &Vec::from_iter(0..f.arity()))),
        })
    }

    pub fn one(arity: usize) -> Self {
        Self(match Fields::new(arity) {
            Some(fields) => {
                Form::Packed(Packed { fields, terms: vec![Term { key: 0, value: 1 }, Term::end()], bits: 1, keys: 0 })
            }
            None => Form::General(Poly::constant(arity, IBig::ONE)),
        })
    }

    /// The product of a nonzero polynomial and the `powers` of distinct variables.
    pub fn times_monomial(
        mut self,
        powers: impl Iterator<Item = (usize, u32)> + Clone,
        context: &Context,
    ) -> Result<Self> {
        if let Form::Packed(packed) = &mut self.0 {
            let Fields { arity, width, .. } = packed.fields;
            let key = powers.clone().try_fold(0, |key, (variable, exponent)| {
                (exponent >> (width - 1) == 0).then(|| key | i64::from(exponent) << (width * (arity - 1 - variable)))
            });
            if key.is_some_and(|key| packed.shift(key)) {
                return Ok(self);
            }
        }
        let f = self.into_poly();
        let mut exponents = vec![0; f.arity()];
        powers.for_each(|(variable, exponent)| exponents[variable] = exponent);
        Ok(f.multiply(&Poly::monomial(&exponents, IBig::ONE), context)?.into())
    }

    pub fn poly(&self) -> Cow<'_, Poly> {
        match &self.0 {
            Form::Packed(packed) => Cow::Owned(packed.unpack()),
            Form::General(f) => Cow::Borrowed(f),
        }
    }

    pub fn into_poly(self) -> Poly {
        match self.0 {
            Form::Packed(packed) => packed.unpack(),
            Form::General(f) => f,
        }
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        match &self.0 {
            Form::Packed(packed) => packed.len(),
            Form::General(f) => f.len(),
        }
    }

    pub fn bytes(&self) -> f64 {
        match &self.0 {
            Form::Packed(packed) => (packed.terms.capacity() * size_of::<Term<i128>>()) as f64,
            Form::General(f) => f.bytes(),
        }
    }

    pub fn is_constant(&self) -> bool {
        match &self.0 {
            Form::Packed(packed) => packed.keys == 0,
            Form::General(f) => f.is_constant(),
        }
    }

    /// Whether its total degree is at most 1.
    pub fn is_linear(&self) -> bool {
        match &self.0 {
            Form::Packed(Packed { fields, terms, keys, .. }) => {
                keys & !(fields.guards >> (fields.width - 1)) == 0 && terms.iter().all(|term| term.key.count_ones() < 2)
            }
            Form::General(f) => f.total_degree() <= 1,
        }
    }

    pub fn outline(&self) -> Outline {
        let mut outline = Outline { variables: 0, degree_bits: 0 };
        let include = |(variable, degree): (usize, u32)| {
            outline.variables |= u64::from(degree > 0) << (variable % 64);
            outline.degree_bits = outline.degree_bits.max(u32::BITS - degree.leading_zeros());
        };
        match &self.0 {
            Form::Packed(packed) => packed.fields.exponents(packed.keys).enumerate().for_each(include),
            Form::General(f) => f.degrees().into_iter().enumerate().for_each(include),
        }
        outline
    }

    /// The absolute value at a point that is the same for all polynomials of one arity, if two words are sure to hold it.
    /// The variables are 2, −4, 8, and so on.
    pub fn size_at_small_point(&self) -> Option<u128> {
        let Form::Packed(packed) = &self.0 else { return None };
        let room = BITS.checked_sub(packed.bits + packed.len().next_power_of_two().ilog2())?;
        let fields = packed.fields;
        // The union of the keys' bits bounds every term's exponents.
        let is_small = fields.sums(packed.keys)[1] >> fields.width == 0;
        let mut sum = 0i128;
        for term in packed.terms() {
            let [degree, shift] = if is_small { fields.small_sums(term.key) } else { fields.sums(term.key) };
            let value = term.value << u32::try_from(shift).ok().filter(|&shift| shift <= room)?;
            // degree + shift = Σ (1 + k)·eₖ, so its parity is that of the exponents with even k, whose variables are negative.
            sum = sum.wrapping_add(select_unpredictable((degree ^ shift) & 1 == 1, value.negated(), value));
        }
        Some(sum.unsigned_abs())
    }

    /// The product of two nonzero polynomials.
    pub fn multiply(&self, other: &Self, context: &Context) -> Result<Self> {
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if let (Form::Packed(short), Form::Packed(long)) = (&short.0, &long.0)
            && let Some(product) = short.multiply(long)
        {
            return Ok(Self(Form::Packed(product)));
        }
        Ok(self.poly().multiply(&other.poly(), context)?.into())
    }

    /// The sum of two polynomials, each times its own nonzero number.
    pub fn combination([(a, f), (b, g)]: [(&IBig, &Self); 2]) -> Self {
        if let (Form::Packed(f), Form::Packed(g)) = (&f.0, &g.0)
            && let Some(sum) = Packed::combination([(a, f), (b, g)])
        {
            return Self(Form::Packed(sum));
        }
        Poly::combination([(a, &f.poly()), (b, &g.poly())]).into()
    }

    /// The quotient of two nonzero polynomials, if the division is exact over the integers.
    pub fn divide(&self, divisor: &Self, context: &Context) -> Result<Option<Self>> {
        if let (Form::Packed(f), Form::Packed(g)) = (&self.0, &divisor.0) {
            match f.divide(g, context)? {
                Quotient::Exact(quotient) => return Ok(Some(Self(Form::Packed(quotient)))),
                Quotient::Inexact => return Ok(None),
                Quotient::Undecided => {}
            }
        }
        Ok(self.poly().divide(&divisor.poly(), context)?.map(Self::from))
    }

    /// Divides a nonzero polynomial by its content and by the highest monomial that it can, so that its first
    /// coefficient is positive. Gives the content, and tells `take` each variable of the monomial with its exponent.
    pub fn make_primitive(&mut self, take: &mut dyn FnMut(usize, u32)) -> IBig {
        let mut tell = |(variable, exponent): (usize, u32)| {
            if exponent > 0 {
                take(variable, exponent);
            }
        };
        match &mut self.0 {
            Form::Packed(packed) => {
                let (monomial, content) = (packed.lowest_key(), packed.content());
                if monomial != 0 || content != 1 {
                    packed.fields.exponents(monomial).enumerate().for_each(&mut tell);
                    packed.make_primitive(monomial, content);
                }
                content.into()
            }
            Form::General(f) => {
                let (monomial, content) = (f.valuations(), f.remove_content());
                if monomial.iter().any(|&exponent| exponent > 0) {
                    f.lower(&monomial);
                    monomial.into_iter().enumerate().for_each(tell);
                }
                *self = std::mem::replace(f, Poly::zero(0)).into();
                content
            }
        }
    }
}

impl From<Poly> for Compact {
    fn from(f: Poly) -> Self {
        Self(Packed::of(&f, f.arity()).map_or(Form::General(f), Form::Packed))
    }
}

impl Term<i128> {
    fn size(self) -> u128 {
        self.value.unsigned_abs()
    }

    fn times(self, other: &Self) -> Self {
        Self { key: self.key.wrapping_add(other.key), value: self.value.times(other.value) }
    }
}

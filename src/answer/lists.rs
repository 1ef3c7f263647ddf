//! Printing roots one to a line, and what the names of numbers stand for.

use super::model::{Answer, Definition, Value};
use crate::closed::latex_name;
use crate::{Decimal, Format, Root, integer};

impl Answer {
    /// The zeros and then the poles. If there are poles, each line says which it is.
    pub(super) fn root_lines(&self, format: Format) -> Vec<String> {
        let zeros = self.own_lines(format);
        let poles = self.poles().map(|poles| poles.own_lines(format)).unwrap_or_default();
        if poles.is_empty() {
            return zeros;
        }
        let zeros = zeros.iter().map(|line| format!("zero: {line}"));
        zeros.chain(poles.iter().map(|line| format!("pole: {line}"))).collect()
    }

    fn own_lines(&self, format: Format) -> Vec<String> {
        let counted = |text: String, multiplicity: u64| match multiplicity {
            1 => text,
            _ => format!("{text} (multiplicity {multiplicity})"),
        };
        match &self.value {
            Value::Roots(roots) => roots.iter().map(|root| root.to_text(format)).collect(),
            Value::Residues(residues) => {
                residues.iter().map(|(root, times)| counted(root.to_string(), *times)).collect()
            }
            Value::Elements { elements, .. } => {
                elements.iter().map(|(root, times)| counted(root.to_text(format), *times)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// What follows a formula with names in it. Most formats for programs have none, since each is spelled out.
    pub(super) fn where_clauses(&self, format: Format) -> String {
        let clause = |definition: &Definition| match format {
            Format::Plain => format!("\n{}", definition.with_digits()),
            // FORM cannot print a name long enough to spell the number out, so this is its comment.
            Format::Form => format!("\n* {}", definition.with_digits()),
            Format::Latex => definition.in_latex(),
            _ => String::new(),
        };
        self.definitions.iter().map(clause).collect()
    }
}

impl Definition {
    /// `where r^5 - r - 1 = 0: r1 = 1.167303978 +/- 3e-10`
    fn with_digits(&self) -> String {
        let values: Vec<String> = self.roots.iter().map(Root::to_string).collect();
        format!("where {} = 0: {}", self.polynomial, values.join(", "))
    }

    /// The line below a list of roots. If that has all those of the polynomial, it has told them apart already.
    pub(super) fn below_roots(&self) -> String {
        if self.roots.len() as u64 != self.polynomial.degree() {
            return self.with_digits();
        }
        let names: Vec<&str> = self.roots.iter().filter_map(|root| root.name.as_deref()).collect();
        format!("where {} = 0 has the roots {}", self.polynomial, names.join(", "))
    }

    fn in_latex(&self) -> String {
        let size = |part: &Decimal| match part.to_string().trim_start_matches('-').split_once('e') {
            Some((digits, power)) => format!("{digits} \\cdot 10^{{{power}}}"),
            None => part.to_string().trim_start_matches('-').to_owned(),
        };
        let value = |root: &Root| {
            let name = latex_name(root.name.as_deref().unwrap_or_default());
            let minus = if integer::is_negative(&root.re.digits) { "-" } else { "" };
            let sign = if integer::is_negative(&root.im.digits) { '-' } else { '+' };
            let im = if root.im.digits.is_zero() { String::new() } else { format!(" {sign} {} I", size(&root.im)) };
            format!("{name} \\approx {minus}{}{im}", size(&root.re))
        };
        let values: Vec<String> = self.roots.iter().map(value).collect();
        format!(
            " \\quad \\text{{where }} {} = 0 \\colon {}",
            self.polynomial.to_text(Format::Latex),
            values.join(",\\; ")
        )
    }
}

//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PathBufValueParser, PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueHint};
use rootfactor::{Format, Integer, Method, Polynomial, Rational, Window};

const EXAMPLES: &str = "\
Examples:
  rootfactor 'x^3*y + x*y^3 - 2*x^2 - x*y - 2*y^2 + 2'
  rootfactor --vars x,y '4x2y2 - 9y4'
  rootfactor --format latex --file curve.txt
  rootfactor --lines --json --timeout 10 < batch.txt
  rootfactor --explain 'x^5 - x - 1'
  rootfactor --certificate proof.json 'x^4 + y^4 + 1'
  rootfactor --method paper --explain 'x^4 - y^4 + x^2 - y^2'
  rootfactor '1/x + 1/y - 4/(x + y)'
  rootfactor --over R 'x^4 + 1'
  rootfactor --over C 'x^2 + 2x + 5'
  rootfactor --over 'sqrt(2)' 'x^4 + 1'
  rootfactor --modulus 5 'x^2 + y^2'
  rootfactor --absolute 'x^2 + y^2'
  rootfactor --tolerance 1e-6 'x^2 - 0.6666667*x*y + 0.1111111*y^2'
  rootfactor --tolerance 1e-6 --relative 's^3 + 0.00201*s^2 + 1.02e-6*s + 1e-11'
  rootfactor --plot curve.svg --window -3,3,-2,2 'y^3 - x^2*y^2 + x^2*y - x^4'
  rootfactor roots 'x^5 - x - 1' --digits 30
  rootfactor roots --real '[1, 0, -3, 1]'
  rootfactor roots --exact '(s^2 - s - 1)/(s^2 + 2s + 5)'
  rootfactor minpoly 1.41421356237
  rootfactor minpoly 'cos(2*pi/7)'
  rootfactor gcd 'x^4 - 1' 'x^6 - 1'
  rootfactor cancel '1/(x - y) - 2*y/(x^2 - y^2)'
  rootfactor cancel --lines --format form < fractions.txt
  rootfactor apart --in s '1/(s^2*(s + a))'

Exit status: 0 done; 1 an internal or output fault; 2 bad input or usage; 3 a limit or the time-out; 130 interrupted.";

/// Factors polynomials over the rationals, exactly, and proves each factor irreducible.
#[derive(Parser)]
#[command(name = "rootfactor", version, after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub factoring: Factoring,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find all complex roots in one variable, and the poles of a fraction, with proved error bounds
    Roots(Roots),
    /// Find the minimal polynomial of a decimal number, or of an exact one in radicals
    Minpoly(Minpoly),
    /// Find the greatest common divisor of several polynomials
    Gcd(Gcd),
    /// Bring an expression to one fraction in lowest terms, multiplied out
    Cancel(Simplify),
    /// Write a fraction as a sum of partial fractions
    Apart(Apart),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Where the text comes from.
#[derive(Args)]
pub struct Source {
    /// The polynomial, in quotes; without it or --file, standard input is read
    #[arg(conflicts_with = "file")]
    pub polynomial: Option<OsString>,
    /// Read from a file, or from standard input if PATH is -
    #[arg(long, value_name = "PATH", value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
}

/// The flags that every job takes. Those with no certificates hide that flag, and leave its refusal to the library.
#[derive(Args)]
pub struct Common {
    /// Read one input a line, and print one answer a line
    #[arg(long)]
    pub lines: bool,
    /// Print the answer as one line of JSON
    #[arg(long)]
    pub json: bool,
    /// How the answer is spelled
    #[arg(long, default_value = "plain", value_parser = choice::<Format>(&["plain", "python", "sympy", "mathematica", "latex", "form"]))]
    pub format: Format,
    /// Report the time and the methods: in the JSON, or else on standard error
    #[arg(long)]
    pub stats: bool,
    /// Tell how the answer was found and why it is right: on standard error, and also in the JSON
    #[arg(long)]
    pub explain: bool,
    /// Write a proof of the factors for verify.py to check: over the rationals, or modulo a prime in one variable
    #[arg(long, value_name = "FILE.json", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = PathBufValueParser::new().try_map(named_file))]
    pub certificate: Option<PathBuf>,
    /// The most threads to use; 0 means one for each core
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub threads: usize,
    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Stop with status 3 after this long; with --lines, for each line
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

#[derive(Args)]
pub struct Factoring {
    #[command(flatten)]
    pub source: Source,
    /// The variables and their order [default: those of the text, in natural order]
    #[arg(long, value_name = "X,Y", value_parser = names)]
    pub vars: Vec<Names>,
    /// Factor over the complex numbers, giving one factor for each set of conjugates
    #[arg(long)]
    pub absolute: bool,
    /// Factor exactly over R or C, or over a number field: I, radicals such as 'sqrt(2),2^(1/3)', or minimal
    /// polynomials such as 'a^3 - a - 1' or 'a^2 - 2, b^2 - 3'
    #[arg(long, value_name = "FIELD", allow_hyphen_values = true)]
    pub over: Option<String>,
    /// Factor modulo a prime, such as 7 or 2^255-19
    #[arg(long, value_name = "P", allow_hyphen_values = true, value_parser = integer)]
    pub modulus: Option<Integer>,
    /// For measured or rounded coefficients: factor a polynomial within this relative distance, such as 1e-10
    #[arg(long, value_name = "T", allow_hyphen_values = true, value_parser = tolerance)]
    #[arg(conflicts_with_all = ["nodes", "method"])]
    pub tolerance: Option<f64>,
    /// With --tolerance: each coefficient is right to T of its own size, whatever the units of the variables
    #[arg(long)]
    pub relative: bool,
    /// Draw the curves of the factors in two variables, or the zeros and poles in one
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath, conflicts_with = "lines")]
    #[arg(value_parser = PathBufValueParser::new().try_map(svg_file))]
    pub plot: Option<PathBuf>,
    /// With --plot: the part of the plane to show [default: chosen to fit the curves]
    #[arg(long, value_name = "X0,X1,Y0,Y1", allow_hyphen_values = true, requires = "plot")]
    pub window: Option<Window>,
    /// How the factors are found; the answer is the same. With paper, --explain also shows that method's values
    #[arg(long, default_value = "auto", value_parser = choice::<Method>(&["auto", "paper", "numeric", "modular"]))]
    pub method: Method,
    /// With --method paper: the values of y to use first, such as 97/101,1
    #[arg(long, value_name = "Y0,Y1", value_delimiter = ',', allow_hyphen_values = true, value_parser = rational)]
    pub nodes: Vec<Rational>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
#[command(mut_arg("polynomial", |polynomial| polynomial.help(ROOTS_HELP)))]
#[command(mut_arg("certificate", |flag| flag.hide(true)))]
pub struct Roots {
    #[command(flatten)]
    pub source: Source,
    /// The variable [default: that of the text]; to list I makes it the variable
    #[arg(long, value_name = "X", value_parser = names)]
    pub vars: Vec<Names>,
    /// Significant digits; roots that lie closer together get more
    #[arg(long, value_name = "N", default_value_t = 15)]
    pub digits: usize,
    /// Also give each root in radicals, or else a name and its polynomial
    #[arg(long)]
    pub exact: bool,
    /// List only the real roots
    #[arg(long)]
    pub real: bool,
    /// List only the roots in Q, R, or a number field such as 'sqrt(2)' [default: C]
    #[arg(long, value_name = "FIELD", allow_hyphen_values = true)]
    pub over: Option<String>,
    /// List the roots modulo a prime instead
    #[arg(long, value_name = "P", allow_hyphen_values = true, value_parser = integer)]
    #[arg(conflicts_with = "digits")]
    pub modulus: Option<Integer>,
    /// Draw the roots and poles in the complex plane
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath, conflicts_with = "lines")]
    #[arg(value_parser = PathBufValueParser::new().try_map(svg_file))]
    pub plot: Option<PathBuf>,
    /// With --plot: the part of the plane to show [default: chosen to fit the roots]
    #[arg(long, value_name = "X0,X1,Y0,Y1", allow_hyphen_values = true, requires = "plot")]
    pub window: Option<Window>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
#[command(mut_arg("polynomial", |number| number.value_name("NUMBER").help(NUMBER_HELP)))]
#[command(mut_arg("certificate", |flag| flag.hide(true)))]
pub struct Minpoly {
    #[command(flatten)]
    pub source: Source,
    /// The highest degree to try [default: 48]
    #[arg(long, value_name = "D")]
    pub degree: Option<usize>,
    /// The largest coefficient to accept
    #[arg(long, value_name = "H")]
    pub height: Option<Integer>,
    /// Over R, C, or a number field such as 'sqrt(2)' [default: the rationals]
    #[arg(long, value_name = "FIELD", allow_hyphen_values = true)]
    pub over: Option<String>,
    #[command(flatten)]
    pub common: Common,
}

/// What the jobs on fractions and common factors share.
#[derive(Args)]
#[command(mut_arg("polynomial", |text| text.value_name("EXPRESSION").help(EXPRESSION_HELP)))]
#[command(mut_arg("certificate", |flag| flag.hide(true)))]
pub struct Simplify {
    #[command(flatten)]
    pub source: Source,
    /// The variables and their order [default: those of the text, in natural order]
    #[arg(long, value_name = "X,Y", value_parser = names)]
    pub vars: Vec<Names>,
    /// Over R, C, or a number field such as 'sqrt(2)' [default: the rationals]
    #[arg(long, value_name = "FIELD", allow_hyphen_values = true)]
    pub over: Option<String>,
    /// Modulo a prime, such as 7 or 2^255-19
    #[arg(long, value_name = "P", allow_hyphen_values = true, value_parser = integer)]
    pub modulus: Option<Integer>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
#[command(mut_arg("polynomial", |first| first.index(1).value_name("POLYNOMIAL").help(GCD_HELP)))]
pub struct Gcd {
    #[command(flatten)]
    pub simplify: Simplify,
    /// The other polynomials
    #[arg(index = 2, conflicts_with = "lines")]
    pub others: Vec<String>,
}

#[derive(Args)]
pub struct Apart {
    /// The variable of the expansion, if there are several; the others are parameters
    #[arg(long = "in", value_name = "X")]
    pub variable: Option<String>,
    /// For measured or rounded coefficients: poles that agree within this relative distance count as one
    #[arg(long, value_name = "T", allow_hyphen_values = true, value_parser = tolerance)]
    pub tolerance: Option<f64>,
    /// With --tolerance: each coefficient is right to T of its own size, whatever the units of the variable
    #[arg(long, requires = "tolerance")]
    pub relative: bool,
    #[command(flatten)]
    pub simplify: Simplify,
}

const EXPRESSION_HELP: &str = "The expression, in quotes; without it or --file, standard input is read";
const GCD_HELP: &str = "The first polynomial, in quotes; without it, those of --file or of standard input are read, one \
                        to a line or parted by commas";
const ROOTS_HELP: &str = "The polynomial, in which I is the imaginary unit, or its coefficients from the highest, as \
                          [1 -3 -4]; without it or --file, standard input is read";
const NUMBER_HELP: &str = "Such as 1.41421356237 or -0.5+0.86602540378i; without it or --file, standard input is read";

impl Arguments {
    /// Parses the command line, or exits with help or a usage error.
    pub fn from_command_line() -> Self {
        let mut words: Vec<OsString> = std::env::args_os().collect();
        if words.iter().any(|word| word == "--") {
            return Self::parse_from(words);
        }
        let mut command = Self::command();
        let subcommand = operands(&words, &command)
            .first()
            .copied()
            .filter(|&first| command.find_subcommand(&words[first]).is_some());
        if let Some(index) = subcommand {
            words[1..=index].rotate_right(1);
        }
        let rest = &operands(&words, &command)[usize::from(subcommand.is_some())..];
        let is_flag = |word: &OsString| word.to_str().is_some_and(|word| word.starts_with("--") && !is_signed(word));
        match *rest {
            // Any of its polynomials may start with a minus, so all move behind `--`.
            [_, ..] if subcommand.is_some() && words[1] == "gcd" => {
                let mut polynomials: Vec<OsString> = rest.iter().rev().map(|&index| words.remove(index)).collect();
                polynomials.push("--".into());
                words.extend(polynomials.into_iter().rev());
            }
            // After a mistyped flag, the extra word is its value.
            [_, second, ..]
                if !rest
                    .iter()
                    .any(|&index| is_flag(&words[index - 1]) && takes_value(&words[index - 1], &command).is_none()) =>
            {
                let message = format!("{:?} is a second argument: put the polynomial in quotes", words[second]);
                command.error(ErrorKind::TooManyValues, message).exit()
            }
            // A polynomial may start with a minus. It moves behind `--`, so that a mistyped flag is still an error.
            [only] if is_signed(&words[only].to_string_lossy()) => {
                let polynomial = words.remove(only);
                words.extend(["--".into(), polynomial]);
            }
            _ => {}
        }
        Self::parse_from(words)
    }
}

/// The places of the words that are neither flags nor their values.
fn operands(words: &[OsString], command: &clap::Command) -> Vec<usize> {
    let is_operand = |word: &str| !word.starts_with('-') || is_signed(word);
    let is_value = |index: usize| takes_value(&words[index - 1], command) == Some(true);
    (1..words.len()).filter(|&index| is_operand(&words[index].to_string_lossy()) && !is_value(index)).collect()
}

fn is_signed(word: &str) -> bool {
    let is_flag =
        |name: &str| name.is_empty() || name.len() > 1 && name.bytes().take(2).all(|c| c.is_ascii_alphabetic());
    word.starts_with('-') && !matches!(word, "-" | "-h" | "-V") && !word.strip_prefix("--").is_some_and(is_flag)
}

/// Whether a flag takes a value; none if the word is no flag of any command.
fn takes_value(word: &OsString, command: &clap::Command) -> Option<bool> {
    let name = word.to_str()?.strip_prefix("--")?;
    let mut flags = command.get_subcommands().chain([command]).flat_map(clap::Command::get_arguments);
    flags.find(|flag| flag.get_long() == Some(name)).map(|flag| flag.get_action().takes_values())
}

fn choice<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: std::str::FromStr<Err = rootfactor::Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

/// What one `--vars` lists.
type Names = Vec<String>;

/// Splits at the commas that are not in a subscript.
fn names(list: &str) -> Result<Names, rootfactor::Error> {
    let mut in_braces = false;
    let names = list.split(|c| {
        in_braces = c == '{' || in_braces && c != '}';
        c == ',' && !in_braces
    });
    names.map(|name| Polynomial::variable(name.trim()).map(|_| name.trim().to_owned())).collect()
}

fn svg_file(path: PathBuf) -> Result<PathBuf, &'static str> {
    let is_other = |kind: &&str| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(kind));
    if ["png", "pdf", "jpg", "jpeg", "eps", "gif"].iter().any(is_other) {
        return Err("the picture is SVG: name the file with .svg");
    }
    Ok(path)
}

fn named_file(path: PathBuf) -> Result<PathBuf, &'static str> {
    if path.as_os_str() == "-" { Err("standard output has the answer: name a file") } else { Ok(path) }
}

fn rational(text: &str) -> Result<Rational, &'static str> {
    let constant = text.parse::<Polynomial>().ok().filter(|f| f.variables().is_empty());
    constant.map(|f| f.constant_term()).ok_or("expected a rational number, such as 97/101")
}

fn integer(text: &str) -> Result<Integer, &'static str> {
    let whole = rational(text).ok().filter(|number| number.denominator().is_one());
    whole.map(|number| number.numerator().clone()).ok_or("expected a prime, such as 7 or 2^61-1")
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().or_else(|| rational(text).ok().map(|value| value.to_f64().value()));
    value.ok_or("expected a number between 0 and 1, such as 1e-10")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds >= 0.0).ok_or("expected seconds, such as 2.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

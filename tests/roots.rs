//! `roots` and `minpoly`: discs against exact roots, and digits against known polynomials.

use std::f64::consts::TAU;
use std::sync::mpsc;

use rootfactor::{Cancel, Error, Integer, Options, Polynomial, Product, Rational, Reader, Root};

fn try_roots(text: &str, digits: usize) -> Result<Vec<Root>, Error> {
    Options::new().roots(Reader::new().read(text).unwrap().product, digits)
}

/// The roots, after a check that their discs are disjoint and in order.
fn roots(text: &str, digits: usize) -> Vec<Root> {
    let roots = try_roots(text, digits).unwrap();
    let discs: Vec<_> = roots.iter().map(|root| [&root.re, &root.im, &root.radius].map(|n| n.to_rational())).collect();
    assert!(discs.is_sorted());
    for (i, [x, y, radius]) in discs.iter().enumerate() {
        assert!(discs[..i].iter().rev().take(8).all(|[a, b, r]| (x - a).sqr() + (y - b).sqr() > (radius + r).sqr()));
    }
    roots
}

fn lines(text: &str, digits: usize) -> Vec<String> {
    roots(text, digits).iter().map(Root::to_string).collect()
}

fn number(text: &str) -> Rational {
    text.parse::<Polynomial>().unwrap().terms().next().map_or(Rational::ZERO, |(value, _)| value)
}

/// Whether the polynomial changes sign across a real disc.
fn brackets(text: &str, root: &Root) -> bool {
    let f: Polynomial = text.parse().unwrap();
    let at =
        |x: Rational| f.terms().fold(Rational::ZERO, |sum, (c, power)| sum + c * x.pow(power[0].try_into().unwrap()));
    let (centre, radius) = (root.re.to_rational(), root.radius.to_rational());
    root.im.to_string() == "0" && at(&centre - &radius) * at(centre + radius) < Rational::ZERO
}

#[test]
fn roots_print_with_their_bounds_and_multiplicities() {
    assert_eq!(lines("x^2 - 2", 4), ["-1.414 +/- 3e-4", "1.414 +/- 3e-4"]);
    assert_eq!(lines("t^3 - 1", 3), ["-0.500 - 0.866i +/- 3e-5", "-0.500 + 0.866i +/- 3e-5", "1"]);
    assert_eq!(
        lines("x^1000000000000*(3x - 1)^2*(4x^2 - x)*(x - 1200)", 5),
        ["0 (multiplicity 1000000000001)", "0.25", "0.33333 +/- 4e-6 (multiplicity 2)", "1200"]
    );
    assert_eq!(lines("7", 5), [""; 0]);
    assert_eq!(roots("x^2 - 2", 30)[1].re.to_f64(), std::f64::consts::SQRT_2);
}

#[test]
fn discs_hold_known_roots_whether_clustered_huge_or_tiny() {
    let planted = [
        ("1/3", "2/7"),
        ("1/3 + 1/10^40", "2/7"),
        ("1", "1/10^60/7"),
        ("10^500/3", "10^499/7"),
        ("-1/10^450/3", "1/10^450/11"),
        ("0", "22/7"),
    ];
    let text = planted.map(|(re, im)| format!("((x - ({re}))^2 + ({im})^2)")).join("*");
    for digits in [1, 15, 200] {
        let roots = roots(&text, digits);
        assert_eq!(roots.len(), 2 * planted.len());
        for (re, im) in planted.iter().flat_map(|(re, im)| [(number(re), number(im)), (number(re), -number(im))]) {
            let holds = |root: &&Root| {
                (root.re.to_rational() - &re).sqr() + (root.im.to_rational() - &im).sqr()
                    <= root.radius.to_rational().sqr()
            };
            assert_eq!(roots.iter().filter(holds).filter(|root| !root.im.to_rational().is_zero()).count(), 1);
        }
    }
}

#[test]
fn real_roots_are_told_from_complex_ones_however_close() {
    let wilkinson = (1..=30).map(|k| format!("(x - {k})")).collect::<Vec<_>>().join("*") + " + 1";
    for (text, digits, count, real) in [
        ("x^20 - 2*(1000*x - 1)^2", 10, 20, 4),
        ("x^20 + 2*(1000*x - 1)^2", 10, 20, 0),
        ("x^5 - 10^400*x^3 + 1", 10, 5, 3),
        (&wilkinson, 10, 30, 30),
        ("x^3 - x - 1", 3000, 3, 1),
        ("x^400 - x - 1", 15, 400, 2),
    ] {
        let roots = roots(text, digits);
        let on_axis: Vec<_> = roots.iter().filter(|root| root.im.to_rational().is_zero()).collect();
        assert_eq!((roots.len(), on_axis.len()), (count, real), "{text}");
        assert!(on_axis.iter().all(|root| brackets(text, root) && root.re.to_string().len() > digits), "{text}");
    }
}

#[test]
fn hard_polynomials_are_solved() {
    let mandelbrot = (0..7).fold("(x + 1)".to_owned(), |f, _| format!("(x*{f}^2 + 1)"));
    let laguerre = (0..160).rev().fold("1".to_owned(), |f, k| format!("(1 - {}/{}*x*{f})", 160 - k, (k + 1) * (k + 1)));
    for (text, count, real) in [
        ("x^128 - 2*(1000*x - 1)^2", 128, 4),
        ("x^200 + (10000*x + 1)^3", 200, 2),
        ("(x - 10^20)^81 + 2", 81, 1),
        ("x^3001 - x - 1", 3001, 1),
        (&mandelbrot, 255, 29),
        (&laguerre, 160, 160),
    ] {
        let roots = roots(text, 15);
        let on_axis: Vec<_> = roots.iter().filter(|root| root.im.to_rational().is_zero()).cloned().collect();
        assert_eq!((roots.len(), on_axis.len()), (count, real), "{text}");
        assert!(on_axis.iter().take(3).all(|root| root.radius.to_string() == "0" || brackets(text, root)), "{text}");
        assert_eq!(Options::new().threads(2).real_roots(text.parse::<Polynomial>().unwrap(), 15), Ok(on_axis));
    }
}

#[test]
fn progress_counts_the_digits_found() {
    let (sender, reports) = mpsc::channel();
    let options = Options::new().progress(move |step| sender.send(step).unwrap());
    options.roots("x^5 - x - 1".parse::<Polynomial>().unwrap(), 5000).unwrap();
    let steps: Vec<_> = reports.try_iter().filter(|step| step.stage == "finding digits").collect();
    assert!(steps.iter().all(|step| step.done <= step.total && (5000..5020).contains(&step.total)), "{steps:?}");
    assert!(steps.len() > 5 && steps[0].done < 100 && steps[steps.len() - 1].done > 4900, "{steps:?}");
}

#[test]
fn sparse_polynomials_of_high_degree_have_their_known_roots() {
    // The roots are those of unity, whether the squarefree part is sparse, or dense and long, or dense and short.
    for (text, n, repeated) in
        [("x^6000 - 1", 6000, 0), ("x^6002 - x^6000 - x^2 + 1", 6000, 2), ("x^401 - x^400 - x + 1", 400, 1)]
    {
        let roots = roots(text, 15);
        assert_eq!(roots.iter().filter(|root| root.multiplicity == 2).count(), repeated);
        let mut turns: Vec<f64> =
            roots.iter().map(|root| root.im.to_f64().atan2(root.re.to_f64()).rem_euclid(TAU) / TAU).collect();
        turns.sort_by(f64::total_cmp);
        assert_eq!(turns.len(), n, "{text}");
        assert!(turns.iter().enumerate().all(|(k, turn)| (turn - k as f64 / n as f64).abs() < 1e-14), "{text}");
        assert!(roots.iter().all(|root| (root.re.to_f64().hypot(root.im.to_f64()) - 1.0).abs() < 1e-14), "{text}");
    }
    // One tiny root does not make all the others long, and one digit is too few for any of them.
    assert_eq!(try_roots("x^12000 - 10^40000*x + 1", 15).map(|roots| roots.len()), Ok(12000));
    assert_eq!(roots("x^3000 - x - 1", 1).len(), 3000);
    assert!(matches!(try_roots("x^840000 - x - 1", 15), Err(Error::Limit(_))));
}

/// The lines of the live log that tell of a round.
fn rounds(text: &str) -> usize {
    let (sender, lines) = mpsc::channel();
    let options = Options::new().explain(move |line| sender.send(line.starts_with("round")).unwrap());
    options.roots(text.parse::<Polynomial>().unwrap(), 15).unwrap();
    lines.try_iter().filter(|&is_round| is_round).count()
}

#[test]
fn a_high_degree_needs_few_rounds() {
    assert_eq!(rounds("x^20001 - x^20000 - x + 1"), 2);
    assert!(rounds("x^300*(x - 3)^5 + 1") <= 5);
    assert!(rounds("x^30000*(x - 3)^5 + 1") <= 6);
}

#[test]
fn progress_rises_in_small_steps_and_each_stage_can_be_cancelled() {
    let f: Polynomial = "x^12000 - x - 1".parse().unwrap();
    let (sender, reports) = mpsc::channel();
    Options::new().progress(move |step| sender.send(step).unwrap()).roots(&f, 30).unwrap();
    let reports: Vec<_> = reports.try_iter().collect();
    for stage in ["separating roots", "finding digits", "rounding"] {
        let parts = reports.iter().filter(|step| step.stage == stage).map(|step| step.done as f64 / step.total as f64);
        let parts: Vec<f64> = parts.collect();
        assert!(parts[0] < 0.1 && parts[parts.len() - 1] > 0.75, "{stage}: {parts:?}");
        assert!(parts.windows(2).all(|pair| (0.0..0.1).contains(&(pair[1] - pair[0]))), "{stage}: {parts:?}");
        let cancel = Cancel::new();
        let options = Options::new().cancel(cancel.clone()).progress(move |step| {
            assert!(!cancel.is_cancelled());
            if step.stage == stage && 2 * step.done > step.total {
                cancel.cancel();
            }
        });
        assert_eq!(options.roots(&f, 30), Err(Error::Cancelled));
    }
}

#[test]
fn rational_roots_are_exact_without_factoring() {
    let f: Polynomial = "(4*x - 1)*(x - 10^40)*(110*x - 1)*(x^2 - 2)*(x + 0.125)^2".parse().unwrap();
    let lines: Vec<_> = Options::new().roots(f, 2).unwrap().iter().map(Root::to_string).collect();
    let expected = ["-0.12 +/- 0.005 (multiplicity 2)", "0.0091 +/- 1e-5", "0.25", "1.4 +/- 0.02", "1.0e40"];
    assert_eq!(lines[1..], expected);
}

fn complex(input: impl Into<Product>) -> Vec<String> {
    let roots = Options::new().imaginary_unit("I").roots(input, 3).unwrap();
    roots.iter().map(|root| format!("{} {} {}", root.re, root.im, root.multiplicity)).collect()
}

#[test]
fn complex_coefficients_keep_multiplicities_and_real_roots() {
    let product: Product = "(x - I)^3*(x^2 + 1)*(x^2 - 2)*((2 + I)*x - 5)^2*I*x*(x - I^2)".parse().unwrap();
    let expected = ["-1.41 0 1", "-1 0 1", "0 -1.00 1", "0 0 1", "0 1.00 4", "1.41 0 1", "2.00 -1.00 2"];
    assert_eq!(complex(&product), expected);
    assert_eq!(complex(product.expand().unwrap()), expected);
    // A root that is nearly real gets the digits that show that it is not.
    assert_eq!(complex("x - 1 - I/10^4".parse::<Product>().unwrap()), ["1.0000 1e-4 1"]);
    assert!(Options::new().imaginary_unit("I").roots("x*(I^2 + 1)".parse::<Product>().unwrap(), 3).is_err());
}

#[test]
fn lists_are_read_as_each_program_writes_them() {
    let list =
        |text: &str| Reader::new().read_list(text).map(|reading| reading.map(|reading| complex(reading.product)));
    for text in [
        "[1 -3 -4]",
        "[1, -3, -4,]",
        "\u{feff}[ 1. -3.\r\n -4.]\r\n",
        "{0, 1/2, -3/2, -2}",
        "1, -3, −4",
        "np.roots([1.e+00, -3.e+00, -4.e+00])",
        "[1; 1 - 4; -2^2];",
        "[0.+1.j 0. -3.j 0.-4.j]",
        "[1\u{a0}-3 +-4;]",
        "np.array([1, -3, -4], dtype=float)",
        "[1+1i -3 - 3i -4-4i]",
        "[(1+0j), 0im - 3, 4 I^2]",
    ] {
        assert_eq!(list(text), Ok(Some(vec!["-1 0 1".into(), "4 0 1".into()])), "{text}");
    }
    for text in ["[x -1]", "[e^2 -4]", "[i^2 -4]", "[1 - 3]", "[7]", "(1 -3)", "[1 + I]*[2 -I]", "factor(x, y)"] {
        assert_eq!(list(text), Ok(None), "{text}");
    }
    assert!(matches!(list("[1, 2/0, 3]"), Err(Error::Input { span: Some(span), .. }) if span.start > 3));
    assert!(["[1, , 3]", "[1, 1/2j]", "[1, 2j**2]"].iter().all(|text| list(text).is_err()));
    assert_eq!(list("[1 -2.5j 0]"), Ok(Some(vec!["0 0 1".into(), "0 2.50 1".into()])));
}

#[test]
fn roots_refuse_what_has_no_list_of_roots() {
    for (text, digits) in [("0", 5), ("x - x", 5), ("x*y - 1", 5), ("x - 1", 0)] {
        assert!(matches!(try_roots(text, digits), Err(Error::Input { .. })), "{text}");
    }
    assert!(matches!(try_roots("x^2 - 2", usize::MAX), Err(Error::Limit(_))));
}

fn minpoly(number: &str, degree: Option<usize>, height: Option<i32>) -> Result<String, Error> {
    Options::new().minpoly(number, degree, height.map(Integer::from)).map(|found| found.polynomial.to_string())
}

#[test]
fn minpoly_reads_decimals_as_people_write_them() {
    for (number, expected) in [
        ("1.41421356237", "x^2 - 2"),
        (" −1.4142135…\n", "x^2 - 2"),
        ("14142135623e-10", "x^2 - 2"),
        ("-0.5+0.86602540378i", "x^2 + x + 1"),
        ("0.86602540378*I - .5", "x^2 + x + 1"),
        ("1.00000000000000e-17+1.00000000000000j", "x^2 + 1"),
        ("1.41421356237309505 + i", "x^4 - 2*x^2 + 9"),
        ("3.14626436994197234", "x^4 - 10*x^2 + 1"),
        ("0.333333", "3*x - 1"),
        ("0.000000", "x"),
    ] {
        assert_eq!(minpoly(number, None, None).as_deref(), Ok(expected), "{number}");
    }
    for bad in ["", "x", "1.2.3", "1 2", "1e", "2*", "i+i", "1+é", "."] {
        assert!(matches!(minpoly(bad, None, None), Err(Error::Input { span: Some(_), .. })), "{bad}");
    }
}

#[test]
fn minpoly_allows_for_the_noise_that_programs_print() {
    for n in (2..100u32).filter(|n| n.isqrt().pow(2) != *n) {
        assert_eq!(minpoly(&f64::from(n).sqrt().to_string(), None, None), Ok(format!("x^2 - {n}")));
    }
    for (number, expected) in [
        ("0.67272727272727745455778089309", "55*x - 37"),
        ("0.10000000000000000555", "10*x - 1"),
        ("1.41421356237309504880168872420969807891", "x^2 - 2"),
        ("1.414213562 + 1.732050808*I", "x^4 + 2*x^2 + 25"),
        ("(-0.4999999999999998+0.8660254037844387j)", "x^2 + x + 1"),
        ("6.123233995736766e-17 + 1.0000000000000000im", "x^2 + 1"),
    ] {
        assert_eq!(minpoly(number, Some(6), None).as_deref(), Ok(expected), "{number}");
    }
    for number in ["2.718281828459045", "262537412640768743.999999999999250072597198", "0.5000000000+3.1415926536i"] {
        assert!(matches!(minpoly(number, None, None), Err(Error::Limit(_))), "{number}");
    }
}

#[test]
fn minpoly_undoes_roots() {
    for (text, digits) in [("7*x^5 - 300*x + 11", 40), ("x^19 - 3*x^7 + x - 5", 60), ("x^2 - 1000003", 30)] {
        for root in roots(text, digits).iter().step_by(4) {
            assert_eq!(minpoly(&format!("{}{:+}i", root.re, root.im), None, None).as_deref(), Ok(text));
        }
    }
}

#[test]
fn minpoly_refuses_what_the_digits_do_not_support() {
    let pi = "3.14159265358979323846264338327950288419716939937510";
    let mut numbers: Vec<String> = (1..=pi.len()).map(|length| pi[..length].to_owned()).collect();
    // On the imaginary axis and on the unit circle, half of a relation comes free.
    numbers.extend([format!("{pi}i"), "0.5403023058681397+0.8414709848078965i".into()]);
    numbers.extend(["1.414", "0.5", "1e-30", "1e99999999999999999999", "1.41421356239"].map(String::from));
    for number in numbers {
        assert!(matches!(minpoly(&number, None, None), Err(Error::Limit(_))), "{number}");
    }
    let number = "3.14626436994197234";
    assert!(minpoly(number, Some(4), Some(10)).is_ok());
    assert!(matches!(minpoly(number, Some(3), None), Err(Error::Limit(_))));
    assert!(matches!(minpoly(number, None, Some(9)), Err(Error::Limit(_))));
    assert!(matches!(minpoly(number, Some(0), None), Err(Error::Input { .. })));
}

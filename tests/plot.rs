//! The picture of the factors.

use rootfactor::{Domain, Error, Job, Options, Product, Window};

fn plot(text: &str, window: Option<&str>) -> Result<String, Error> {
    let answer = rootfactor::factor(text.parse::<Product>()?)?;
    Options::new().plot(&answer, window.map(str::parse).transpose()?)
}

/// The pixels of the first factor's real curve.
fn first_curve(svg: &str) -> Vec<[f64; 2]> {
    let data =
        svg.split("<path fill=\"none\"").nth(1).unwrap().split(" d=\"").nth(1).unwrap().split('"').next().unwrap();
    let numbers: Vec<f64> = data.split(['M', ' ']).filter_map(|number| number.parse().ok()).collect();
    numbers.chunks(2).map(|pair| [pair[0], pair[1]]).collect()
}

#[test]
fn a_circle_is_drawn_where_it_is_even_if_doubles_cancel() {
    for (text, window) in [("x^2 + y^2 - 1", "-2,2,-2,2"), ("(x - 10^9)^2 + y^2 - 1", "999999998,1000000002,-2,2")] {
        let points = first_curve(&plot(text, Some(window)).unwrap());
        assert!(points.len() > 500);
        assert!(points.iter().all(|[x, y]| ((x - 200.0).hypot(y - 200.0) - 100.0).abs() < 0.2));
    }
}

#[test]
fn the_chosen_window_fits_a_far_closed_curve() {
    let points = first_curve(&plot("(x - 100)^2 + (y - 50)^2 - 4", None).unwrap());
    let across = points.iter().map(|point| point[0]);
    assert!(across.clone().fold(0.0, f64::max) - across.fold(400.0, f64::min) > 200.0);
}

#[test]
fn the_legend_says_when_a_factor_has_no_real_points() {
    let says_none = |text, window| plot(text, window).unwrap().contains("no real points");
    assert!(says_none("x^2 + y^2 + 1", None));
    assert!(says_none("x^2 + y^2 - 1", Some("5,6,5,6")));
    assert!(!says_none("x^2 + y^2", None));
    assert!(!says_none("10^12*((x - 1/3)^2 + y^2) - 1", Some("-5,5,-5,5")));
}

#[test]
fn one_variable_gives_a_dot_for_each_zero_and_a_cross_for_each_pole() {
    let window = Some("-2,2,-2,2".parse().unwrap());
    let mut domains = vec![Domain::Rationals, Domain::Reals, Domain::ComplexNumbers, Domain::NumberField("I".into())];
    domains.extend(cfg!(feature = "inexact").then_some(Domain::RealsWithin(1e-9)));
    let text = "(x^2 + 1)/(x - 1)^2";
    for job in domains.into_iter().map(|domain| Job::factor(text).over(domain)).chain([Job::roots(text, 5)]) {
        let answer = job.plot(window).run(&Options::new()).unwrap();
        let svg = answer.picture().unwrap();
        for mark in [r#"cx="200.0" cy="100.0""#, r#"cx="200.0" cy="300.0""#, "M294.8 205.2 305.2 194.8"] {
            assert!(svg.contains(mark), "{answer}: {mark}");
        }
        assert!(svg.contains("2 zeros (•) of multiplicity 1") && svg.contains("1 pole (×) of multiplicity 2"));
    }
    let radical = Job::factor("x - sqrt(-1)").plot(window).run(&Options::new()).unwrap();
    assert!(radical.picture().unwrap().contains(r#"cx="200.0" cy="100.0""#));
    assert!(matches!(Job::factor("x - sqrt(2)*y").plot(None).run(&Options::new()), Err(Error::Input { .. })));
}

#[test]
fn only_two_variables_and_a_rising_window_are_accepted() {
    assert!(matches!(plot("x + y + z", None), Err(Error::Input { .. })));
    for window in ["1,0,0,1", "0,1,0", "0,inf,0,1", "0,1,NaN,1", "0,0,0,0"] {
        assert!(window.parse::<Window>().is_err(), "{window}");
    }
}

//! Blocks read exactly as the parser alone does: the same value, notes, faults and limits.

use super::Reader;
use super::block::{self, LENGTH};
use super::interpreter::{Grammar, Interpreter, Parsed};
use super::survey::BLOCK_ROOM;
use crate::cast::Narrow;
use crate::context::{Context, Random};
use crate::limits;

#[track_caller]
fn assert_agree(reader: &Reader, text: &str) {
    let [general, cramped, short] = [0, 1, BLOCK_ROOM].map(|room| {
        let interpreter = Interpreter { variables: &reader.variables, context: &Context::new(&reader.options) };
        let Parsed { formula, notes, .. } = interpreter.parse(text, Grammar::Polynomial, room)?;
        crate::error::Result::Ok((formula.variables, formula.value, notes))
    });
    assert!(general == short && general == cramped, "{}", text.chars().take(1000).collect::<String>());
}

/// One of the choices, which are parted by `|`.
fn pick(random: &mut Random, choices: &'static str) -> &'static str {
    let index = random.below(choices.split('|').count() as u64);
    choices.split('|').nth(index.narrow()).unwrap()
}

fn plain_term(random: &mut Random, names: &'static str, most_powers: u64) -> String {
    let numbers = "|||2|17|007|12345678|123456789012345678901|99999999999999999999999999999999999999999|3/4";
    let mut factors: Vec<String> = [pick(random, numbers).to_owned()].into_iter().filter(|n| !n.is_empty()).collect();
    for _ in 0..random.below(most_powers + 1).max(factors.is_empty().into()) {
        factors.push([pick(random, names), pick(random, "||||||^1|^2|^13|**2|^65535")].concat());
    }
    let divisor = if factors[0].contains('/') { "" } else { pick(random, "|||||||/6| / 1") };
    [pick(random, " + | - |+|-|\n  - | +\r\n"), &factors.join(pick(random, "*|*|*| * ")), divisor].concat()
}

#[test]
fn any_sum_reads_the_same() {
    let oddities = "^2|**2|^0|^65536|^-1|^2147483647|*0|/0|/x|/2|//2|*3|.5|e-1|e3|*^2|_000|_{1}|_{k-1}|[1]|(1)|(x)| (|)|*(x - 1)|\
                    | x|\ny|²|𝑥|−1|-- |- -|+|*|=|;|,| # x + y\n|/* + x - */|(* - *)|\\\n|'|\0| + 0x1| + sin| - I|00000000";
    let frames =
        "@|@|@|f = @;|x = @|t = @|(@)^2*(@)|@ = @|factor(@, x)|>>> @|\"@\"|2*(@) - x*(@)|x^(@)|\\frac{@}{3}|0@";
    let mut random = Random::new(1);
    for _ in 0..20_000 {
        let names = ["x|y|z", "x|y|xy|x2|e|t", "x1|x12|x_1|α|abcdefg|abcdefgh|abcdefghi|S|poly|E"];
        let (names, most_powers) = (names[random.below(3).narrow::<usize>()], 1 + random.below(3));
        let mut text = String::new();
        for (index, part) in pick(&mut random, frames).split('@').enumerate() {
            for _ in 0..if index == 0 { 0 } else { 1 + random.below(12) } {
                text += &plain_term(&mut random, names, most_powers);
                text += if random.below(12) == 0 { pick(&mut random, oddities) } else { "" };
            }
            text += part;
        }
        assert_agree(&Reader::new(), &text);
        assert_agree(&Reader::new().variables(["y", "x", "e", "z", "t"]), &text);
    }
}

#[test]
fn a_long_sum_reads_the_same_on_threads() {
    let mut random = Random::new(2);
    let mut sum = String::new();
    while sum.len() < 9 * LENGTH {
        sum += &plain_term(&mut random, "x|y|z|x1|x12|α|epsilon", 5);
    }
    let blocks = block::scan(&sum, sum.find(['+', '-']).unwrap(), BLOCK_ROOM, &Context::default()).unwrap();
    assert!(blocks.len() >= 9 && blocks[blocks.len() - 1].span.end == sum.rfind(['+', '-']).unwrap());
    for text in [format!("1{sum}"), format!("x{sum} + 0.5*w = 1{sum}"), format!("1{sum} /*{sum}*/{sum} + 1/x{sum}")] {
        assert_agree(&Reader::new().threads(3), &text);
    }
}

#[test]
fn limits_are_met_in_the_same_way() {
    let names = |count: usize| (0..count).map(|index| format!("x{index} + ")).collect::<String>() + "1";
    let among_terms = |term: String| format!("1 + x + x + {term} + x + x + 1");
    for text in [
        names(limits::VARIABLES + 1),
        names(9000),
        among_terms("y".repeat(limits::NAME)),
        among_terms("y".repeat(limits::NAME + 1)),
        among_terms("x^65535*".repeat(1 << 15) + "x^32767"),
        among_terms("x^65535*".repeat(1 << 15) + "x^32768"),
        among_terms("7".repeat(20_000)),
        among_terms("7".repeat(20_001)),
        "0 + x^65535 + 0*y + 0".to_owned(),
        "x^4000000000 + 0 + 0 + 0".to_owned(),
        "x^4000000000 + 1 + 1 + 1".to_owned(),
    ] {
        assert_agree(&Reader::new(), &text);
    }
}

//! The commands on fractions, the companions of the gcd, and the tools for finite fields.

use crate::{assert_refused, run};

#[test]
fn answers() {
    for (arguments, input, expected) in [
        ("expand", "(x+1)^2*(x-y)", "x^3 - x^2*y + 2*x^2 - 2*x*y + x - y"),
        ("cancel", "(x^3-y^3)/(x-y)", "x^2 + x*y + y^2"),
        ("cancel --over Z", "1/(2x) + 1/(3x)", "5/(6*x)"),
        ("cancel --format json", "1/x + 1/(2x+2)", r#"{"numerator":"3*x + 2","denominator":"2*x^2 + 2*x"}"#),
        ("cancel --over Q(sqrt(2))", "(x^2-2)/(x-sqrt(2))", "x + sqrt(2)"),
        ("factor", "a^2/((a-b)(a-c)) + b^2/((b-a)(b-c)) + c^2/((c-a)(c-b))", "1"),
        ("apart", "1/(x^3+x^2)", "-1/x + 1/x^2 + 1/(x + 1)"),
        (
            "apart --format json",
            "x/(x+1)",
            r#"{"polynomial":"1","fractions":[{"numerator":"-1","factor":"x + 1","exponent":1}]}"#,
        ),
        ("gcd --bezout --format json", "x^2 + 1, x", r#"{"gcd":"1","bezout":["1","-x"]}"#),
        ("resultant --in x", "x + c, x^2 - 1/(e+1)", "(c^2*e + c^2 - 1)/(e + 1)"),
        ("discriminant --in x", "x^2/y + 1", "-4/y"),
        ("--det", "a, -I*b\nI*b, a", "(a - b)*(a + b)"),
        ("--det", "1/r, 1\n1, 1/r", "-(r - 1)*(r + 1)/r^2"),
        ("order --mod 2", "x^4+x^3+x^2+x+1\nx^4+x+1\n(x^2+x+1)^3", "5\n15\n12"),
        ("order --mod 2 --from hex", "0x104C11DB7", "4294967295"),
        ("irreducible --primitive --mod 2", "x^4 + x + 1", "primitive"),
        ("quotient --element x^2+x", "x^3 - x^2", "irreducible: (x + 1)*x"),
    ] {
        let outcome = run(&Vec::from_iter(arguments.split(' ')), input);
        assert_eq!((outcome.out.trim_end(), outcome.code), (expected, 0), "{arguments}: {}", outcome.err);
    }
}

#[test]
fn refusals() {
    assert_refused(&["expand"], "1/x", 2, "quotient");
    assert_refused(&["cancel"], "1/(1/x - 1/x)", 2, "zero");
    assert_refused(&["cancel"], "1/(x + y)^(10^9) + 1", 3, "limit");
    assert_refused(&["apart", "--over", "R"], "1/(x^2 - 2)", 2, "exact");
    assert_refused(&["order"], "x + 1", 2, "finite field");
    assert_refused(&["resultant", "--in", "x"], "1/x + y, x", 2, "`x`");
    assert_refused(&["gcd", "--bezout"], "x + y, x", 2, "one variable");
}

//! Each command in each format, and its refusals.

use crate::{answer, assert_refused, finish, polyfac, run, words};

#[test]
fn answers_in_text() {
    for (line, expected) in [
        ("-x^2+1", "-(x - 1)*(x + 1)"),
        ("--mod 5 factor -x^2+1 --seed 3", "4*(x + 1)*(x + 4)"),
        ("0 -12 1/2 x", "0\n-12\n1/2\nx"),
        ("'1/x + 1/(x+1)'", "(2*x + 1)/x/(x + 1)"),
        ("'(x+1)^1000000000*(x^2-1) = 0'", "(x - 1)*(x + 1)^1000000001"),
        ("x^999999999999-x^999999999997", "(x - 1)*x^999999999997*(x + 1)"),
        ("--over GF(9) (a+1)*x/a", "a*x  # over GF(3)[a]/(a^2 + 2*a + 2)"),
        ("--over GF(7)[t]/(2t-6) x-t", "x + 4"),
        (
            "--max-degree 1 --mod 2 (x^3+1)^2*(x^3+x+1)",
            "(x + 1)^2*(x^2 + x + 1)^2*(x^3 + x + 1)  # the 2 factors of the highest degrees are not split",
        ),
        ("roots (x+1)^2*x^7/(x^2+x)", "-1, 0 (multiplicity 6)"),
        ("roots --over GF(2)[t]/(t^2+t+1) x^4+x", "0, 1, t, t + 1"),
        ("squarefree (x^2-1)^100*(x+1)^2*(x+2)^100", "(x^2 + x - 2)^100*(x + 1)^102"),
        ("squarefree 0 -8*x^2-8*x", "0\n-8*(x^2 + x)"),
        ("gcd x^6-1 x^4-1 x^3-1", "x - 1"),
        ("gcd 0 0", "0"),
        ("gcd 4x^2-1 x+1/2", "x + 1/2"),
        ("gcd --from descending '1 0 -1' '1 1'", "x + 1"),
        ("resultant x/2-1 x^2/3+1", "7/12"),
        ("resultant 3 x^2+1", "9"),
        (
            "--over Qp(5) --precision 2 (x-1)*(x-1-5^40)/x",
            "(x + 24)*(x + 24)/x  # modulo 5^2; (e, f) = (1, 1), (1, 1), (1, 1)",
        ),
        ("--over R --digits 3 x^2-2e-20 2x^2-4e40", "(x - 1.41e-10)*(x + 1.41e-10)\n2*(x - 1.41e20)*(x + 1.41e20)"),
        ("--mod 2 (x^1073741824+1)*y+x^1073741824+1", "(x + 1)^1073741824*(y + 1)"),
        ("irreducible --over Qbar x^1000000000+y^1000000000+1", "irreducible"),
        ("--over Qbar (x^18+y^18+1)^2+x^36", "2*prod(x^18 - a*y^18 - a, a^2 + a + 1/2 = 0)"),
        ("--over Qbar (x^16+1)^2-2*y^16", "prod(x^16 - a*y^8 + 1, a^2 - 2 = 0)"),
        ("irreducible (x^1000003+1)*(y^1000003+1)+2", "irreducible"),
        ("irreducible x^3+x*y^100000+y^100001+x*y+1+x^2*y^3", "irreducible"),
        ("--mod 1000003 ((y^20000+y+1)*x+y^2+3)*(x^2+y*x+1)+x-x", "(x^2 + x*y + 1)*(x*y^20000 + x*y + x + y^2 + 3)"),
        ("minpoly 2^(1/12)*3^(1/12)", "x^12 - 6"),
        ("irreducible --over Qp(2) x^2-5", "irreducible"),
        ("irreducible --over R x^2+y^2", "irreducible"),
        ("discriminant x^2/2+x/3+1 7 2x+1", "-17/9\n0\n1"),
        ("find-irreducible --mod 2 --degree 8 --kind primitive --vars t", "t^8 + t^4 + t^3 + t^2 + 1"),
    ] {
        assert_eq!(answer(&words(line), ""), expected, "{line}");
    }
}

#[test]
fn answers_in_json_and_latex() {
    for (line, json, latex) in [
        (
            "x_1^2/2/(x_1+1)",
            r#"{"unit":"1/2","factors":[{"factor":"x_1","multiplicity":2},{"factor":"x_1 + 1","multiplicity":-1}]}"#,
            r"\frac{\frac{1}{2} x_{1}^{2}}{\left(x_{1} + 1\right)}",
        ),
        ("roots 2x-1", r#"{"roots":[{"root":"1/2","multiplicity":1}]}"#, r"\left\{\frac{1}{2}\right\}"),
        (
            "roots --over R --digits 6 x^3-2",
            r#"{"roots":[{"re":"1.25992","im":"0","radius":"2e-6","multiplicity":1}]}"#,
            r"\left\{1.25992\right\}",
        ),
        (
            "--over Qp(3) --precision 2 x^2+3",
            r#"{"unit":"1","factors":[{"factor":"x^2 + 3","multiplicity":1,"ramification_index":2,"residue_degree":1}]}"#,
            "x^{2} + 3  % modulo 3^2, (e, f) = (2, 1)",
        ),
        (
            "minpoly 0.2500000000000",
            r#"{"polynomial":"4*x - 1","spare_digits":11}"#,
            "4 x - 1  % 11 spare digits support it",
        ),
        ("decompose x^4+1", r#"{"components":["x^2 + 1","x^2"]}"#, r"\left(x^{2} + 1\right) \circ \left(x^{2}\right)"),
        (
            "quotient x^2",
            r#"{"is_field":false,"dimension":2,"components":[{"factor":"x","multiplicity":2,"dimension":2,"idempotent":"1"}]}"#,
            r"\left(x\right)^{2} : 1",
        ),
        ("irreducible x", r#"{"irreducible":true}"#, r"\text{irreducible}"),
        ("gcd α^2 α^3", r#"{"gcd":"α^2"}"#, r"\alpha^{2}"),
        ("resultant x x-2", r#"{"resultant":"-2"}"#, "-2"),
        ("discriminant x^2+1", r#"{"discriminant":"-4"}"#, "-4"),
        (
            "squarefree input_a_b^2",
            r#"{"unit":"1","factors":[{"factor":"input_a_b","multiplicity":2,"split":false}]}"#,
            r"\mathit{input}_{a\_b}^{2}",
        ),
        (
            "lift 2x+1 --prime 3 --precision 2",
            r#"{"unit":"2","factors":[{"factor":"x + 5","multiplicity":1}],"prime":"3","precision":2}"#,
            r"2 \left(x + 5\right)  % modulo 3^2",
        ),
        ("lll '[[0 2][0 0]]'", r#"{"rows":[["0","0"],["0","2"]]}"#, r"\begin{pmatrix} 0 & 0 \\ 0 & 2 \end{pmatrix}"),
        (
            "find-irreducible --over GF(4) --degree 2",
            r#"{"polynomial":"x^2 + x + a","modulus":"a^2 + a + 1"}"#,
            "x^{2} + x + a  % over GF(2)[a]/(a^2 + a + 1)",
        ),
    ] {
        assert_eq!(answer(&words(&format!("{line} --format json")), ""), json);
        assert_eq!(answer(&words(&format!("{line} --format latex")), ""), latex);
    }
}

#[test]
fn time_is_reported_on_request() {
    let object: serde_json::Value =
        serde_json::from_str(&answer(&["x^2-1", "--time", "--format", "json"], "")).unwrap();
    assert!(object["seconds"].as_f64().unwrap() >= 0.0);
}

#[test]
fn only_a_random_search_depends_on_the_seed() {
    let with_seed = |line: &str, seed: u32| answer(&words(&format!("{line} --seed {seed} --threads {seed}")), "");
    let (factor, search) = ("x^256-x --mod 257", "find-irreducible --kind random --mod 257 --degree 9");
    assert_eq!(with_seed(factor, 1), with_seed(factor, 2));
    assert_eq!(with_seed(search, 1), with_seed(search, 1));
    assert_ne!(with_seed(search, 1), with_seed(search, 2));
}

#[test]
fn reducible_exits_with_one() {
    let outcome = run(&["irreducible"], "x^2+1\nx^2-1\n5\n(x+1)^2\n3*(x+1)\n");
    assert_eq!(
        (outcome.code, &*outcome.out),
        (1, "irreducible\nnot irreducible\nnot irreducible\nnot irreducible\nirreducible\n")
    );
}

#[test]
fn a_word_prime_in_a_denominator_is_passed_over() {
    let input = "(y^2/527765581332497+1)^2+(x^2+2*x*y+i*x^2)^2";
    assert_eq!(answer(&["--over", "Q(i)", "--format", "json", input], "").matches("multiplicity").count(), 2);
}

#[test]
fn latex_with_a_remark_reads_back() {
    let latex = answer(&["--over", "Qp(5)", "--precision", "3", "--format", "latex", "x^2 + 1"], "");
    assert_eq!(answer(&["factor"], latex), "(x + 57)*(x + 68)  # modulo 5^3; (e, f) = (1, 1), (1, 1)");
}

#[test]
fn too_few_digits_give_no_polynomial() {
    let outcome = run(&["minpoly", "--format", "json", "1.414"], "");
    assert_eq!((outcome.code, outcome.out.trim_end()), (1, r#"{"polynomial":null,"degree":1,"height":"2"}"#));
}

#[test]
fn a_plot_has_each_root_and_multiplicity() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("roots.svg");
    let outcome = run(&["roots", "--plot", path.to_str().unwrap()], "(x^2 + 1e900)*(x - 1e450)^3\nx\n");
    let picture = std::fs::read_to_string(&path).unwrap();
    assert!(picture.matches("<circle").count() == 3 && picture.contains(">×3<") && picture.contains("1e450)"));
    assert!(!picture.contains("NaN") && !picture.contains("inf"));
    assert!(outcome.code == 2 && outcome.out.lines().count() == 2 && outcome.err.contains("one polynomial"));
}

#[test]
fn refusals_name_their_cause() {
    for (line, code, cause) in [
        ("(x^999999937*y^3+y^999999929*x^2+x*y+x^2+y^2+1)*(x+y+1)+y^5", 3, "memory limit"),
        ("x --over Q[a,b]/(a^2-2,b^2-8)", 2, "the factor b - 2*a"),
        ("x --over GF(3)(t)[a,b]/(a^3-t,b^3-t^2)", 2, "the factor b + 2*a^2"),
        ("x --over Q[a,a]/(a^2-2,a^2-3)", 2, "used twice"),
        ("x --over Q[a,b]/(a^2-2)", 2, "one modulus"),
        ("x --over Q(sqrt(t))", 2, "minimal polynomial"),
        ("x^2-3 --over Q[x]/(x^2-2)", 2, "`x` names a generator"),
        ("x+t --over Q(t) --vars x,t", 2, "parameter"),
        ("x-sqrt(3) --over Q(sqrt(2))", 2, "sqrt(3) is not in the domain"),
        ("x-sqrt(2) --over Q[a]/(a^2-2)", 2, "no particular element"),
        ("x-I --over GF(5)", 2, "no particular element"),
        ("x+1/(a^2-t) --over Q(t)[a]/(a^2-t)", 2, "division by zero"),
        ("x-a^1000000000000 --over Q[a]/(a^2-2)", 3, "limit"),
        ("x-2^(1/100000)", 3, "limit"),
        ("x --over Qbar --max-degree 1", 2, "closure"),
        ("lift x --prime 5 --precision 2 --over Q(i)", 2, "integer coefficients"),
        ("splitting-field x^5-x-1 --max-degree 50", 3, "a field of degree 20 holds 2 of the 5"),
        ("splitting-field x^7+x+1 --mod 2 --max-degree 6", 3, "degree at least 7"),
        ("splitting-field x^2-t --over Q(t)", 2, "function fields"),
        ("splitting-field x*y", 2, "one variable"),
        ("x^2+y --over Qp(5)", 2, "one variable"),
        ("x --over Qp(6)", 2, "6 is not a prime"),
        ("x --over Qp(5) --precision 1000000000000", 3, "limit"),
        ("x --over Qp(5) --digits 3", 2, "use --precision"),
        ("x --over C --precision 3", 2, "use --digits"),
        ("x-sqrt(2) --over Qp(7)", 2, "not in the domain"),
        ("roots x --digits 2000000", 3, "limit"),
        ("roots x --digits 0", 2, "at least 1"),
        ("roots x --over Q --plot roots.svg", 2, "R or C"),
        ("roots x --plot no-such-folder/roots.svg", 2, "cannot write the plot"),
        ("x+I --over R", 2, "not real"),
        ("x --over C(t)", 2, "only radicals"),
        ("x --over Q(sqrt(sqrt(2)*sqrt(3)+1))", 2, "inner radicals first"),
        ("lift x --prime 5", 2, "--precision"),
        ("minpoly x+1", 2, "`x` is a variable"),
        ("minpoly 1.2.3", 2, "not a decimal number"),
        ("minpoly 1.5e99999999", 3, "limit"),
        ("decompose 7", 2, "constant"),
        ("quotient x*y", 2, "one variable"),
        ("quotient x --over Q(t)", 2, "number field"),
        ("x --mod 9", 2, "9 is not a prime"),
        ("x/2 --over Z", 2, "work over Q"),
        ("x --max-degree 0", 2, "at least 1"),
        ("a --over GF(4) --vars a", 2, "generator"),
        ("x --timeout -1", 2, "-1"),
        ("factorize x", 2, "factor"),
        ("roots 0", 2, "zero"),
        ("gcd x", 2, "two polynomials"),
        ("gcd 1/x x", 2, "quotient"),
        ("gcd Mod(1,7)*x Mod(1,5)*x", 2, "different domains"),
        ("lift 7x^2+1 --prime 7 --precision 2", 2, "divides the leading coefficient"),
        ("lift x^2+7 --prime 7 --precision 2", 2, "not square-free"),
        ("lift x --prime 6 --precision 2", 2, "not a prime"),
        ("lift x --prime 7 --precision 1000000000000", 3, "limit"),
        ("lll '[[1 2][3]]'", 2, "ragged"),
        ("lll '[[1 2][3 0.5]]'", 2, "`0.5` is not an integer"),
        ("lll '[[1 2]] [[3 4]]'", 2, "expected rows"),
        ("find-irreducible --degree 3", 2, "finite field"),
        ("find-irreducible --mod 2 --degree 100003 --kind primitive", 3, "q^100003 - 1"),
        ("x^10000001+1", 3, "degree"),
        ("(2x+2)^1000000000000", 3, "limit"),
        ("(x+y+z+1)^200+1 --timeout 0.05 --mod 1009", 3, "time limit"),
        ("3^300000000*x --timeout 0.05", 3, "time limit"),
        ("-f no-such-file", 2, "cannot read no-such-file"),
        ("factor", 2, "no polynomial"),
    ] {
        assert_refused(&words(line), "", code, cause);
    }
}

#[test]
fn a_bad_back_end_is_an_error() {
    let mut command = polyfac();
    command.env("POLYFAC_BACKEND", "abacus");
    let outcome = finish(command, "x\n");
    assert!(outcome.code == 2 && outcome.err.contains("POLYFAC_BACKEND=abacus: no such back end"));
}

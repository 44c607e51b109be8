//! The command line.

mod command;
mod values;
mod words;

use std::{path::PathBuf, time::Duration};

use clap::{Args, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;
use polyfac::{Integer, Limit, Method, Notation, Search};
pub use values::{NOTATIONS, SEARCHES, named};
pub use words::parse;

/// The examples in `--help`. The tests run those that need no file.
macro_rules! examples {
    ($($words:literal),+) => { concat!("Examples:", $("\n  polyfac ", $words),+) };
}

const OVERVIEW_HELP: &str = concat!(
    examples!(
        "'x^4 - 4x^3 - 17x^2 - 18x + 3'",
        "factor --over 'GF(2^8)' 'x^3 + a'",
        "factor --over 'Q(sqrt(2),i)' 'x^4 + 1'",
        "factor --over Qbar 'x^2 + y^2'",
        "factor --over 'Qp(5)' --precision 10 'x^2 + 1'",
        "roots --mod 65537 -f many.txt --format json",
        "help roots"
    ),
    "\n\nWithout a command, polyfac factors.",
    "\nExit status: 0 answered, 1 the answer is no, 2 bad input, 3 a limit or the timeout was reached."
);
const FACTOR_HELP: &str = examples!(
    "factor '(x^4 - 1)/(2x + 2)'",
    "factor --over 'GF(2^8)' 'x^3 + a'",
    "factor --mod 2 --from hex 0x11b",
    "factor -f many.txt --format json",
    "factor --det -f matrix.csv",
    "factor --certificate proof.json 'x^4 + 1'",
    "factor --explain 'x^4 - 4x^3 - 17x^2 - 18x + 3'"
);
const ROOTS_HELP: &str =
    examples!("roots --mod 65537 'x^4 + 1'", "roots --over C --digits 30 'x^5 - x - 1' --plot roots.svg");

/// Exact, fast polynomial factoring over Z, Q, finite fields, number fields, function fields, closures, R, C and Q_p
#[derive(Parser)]
#[command(name = "polyfac", version, after_help = OVERVIEW_HELP)]
pub struct Invocation {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Subcommand)]
pub enum Command {
    /// Split polynomials into irreducible factors
    #[command(after_help = FACTOR_HELP, mut_group("Working", |group| group.conflicts_with("Form")))]
    Factor {
        #[command(flatten)]
        input: Polynomials,
        /// Find only the factors up to this degree, and mark the rest as not split
        #[arg(long, value_name = "D", conflicts_with = "Form")]
        max_degree: Option<usize>,
        #[command(flatten)]
        form: Form,
        /// With --det or --circuit, give only the degrees and multiplicities of the factors
        #[arg(long, requires = "Form")]
        pattern: bool,
        /// Also write a proof of each answer to this file, for `polyfac verify`
        #[arg(long, value_name = "FILE", conflicts_with_all = ["Form", "max_degree", "Working"])]
        certificate: Option<PathBuf>,
        #[command(flatten)]
        working: Working,
    },
    /// Find the roots in the field; over Z and Q, the rational ones
    #[command(after_help = ROOTS_HELP)]
    Roots {
        #[command(flatten)]
        input: Polynomials,
        /// Also draw the real or complex roots of one polynomial in this SVG file
        #[arg(long, value_name = "FILE")]
        plot: Option<PathBuf>,
        #[command(flatten)]
        working: Working,
    },
    /// Tell whether polynomials are irreducible; exit 1 if one is not
    #[command(after_help = examples!("irreducible --mod 2 --from exponents '233 74 0'"))]
    Irreducible {
        #[command(flatten)]
        input: Polynomials,
        /// Over a finite field, tell whether they are primitive
        #[arg(long, conflicts_with = "Working")]
        primitive: bool,
        #[command(flatten)]
        working: Working,
    },
    /// Split polynomials into square-free parts, one for each multiplicity
    #[command(after_help = examples!("squarefree 'x^5 - x^4 - x + 1'"))]
    Squarefree(Polynomials),
    /// Find the greatest common divisor of the arguments, or of those on each line, separated by commas
    #[command(after_help = examples!("gcd 'x^6 - 1' 'x^4 - 1'"))]
    Gcd {
        #[command(flatten)]
        input: Polynomials,
        /// For two polynomials, also give the quotient of each by the gcd
        #[arg(long)]
        cofactors: bool,
        /// For two in one variable, also give s and t with gcd = s f + t g
        #[arg(long, conflicts_with = "cofactors")]
        bezout: bool,
    },
    /// Find the least common multiple of the arguments, or of those on each line, separated by commas
    #[command(after_help = examples!("lcm 'x^6 - 1' 'x^4 - 1'"))]
    Lcm(Polynomials),
    /// Multiply polynomials out
    #[command(after_help = examples!("expand '(x + 1)^3 (x - y)'"))]
    Expand(Polynomials),
    /// Write sums of fractions as one fraction in lowest terms
    #[command(after_help = examples!("cancel '1/x + 1/(x + 1)'"))]
    Cancel(Polynomials),
    /// Write fractions as sums of partial fractions
    #[command(after_help = examples!("apart '(x^3 + 3)/(x^2 - 1)'", "apart --in y '1/(x^2 - y^2)'"))]
    Apart(Elimination),
    /// Find the least e such that a polynomial over a finite field divides x^e - 1
    #[command(after_help = examples!("order --mod 2 --from hex 0x104C11DB7"))]
    Order(Polynomials),
    /// Find the resultant of two arguments, or of the two on each line, separated by a comma
    #[command(after_help = examples!("resultant --in y 'x^2 + y^2 - 1' 'y - x'"))]
    Resultant(Elimination),
    /// Find discriminants
    #[command(after_help = examples!("discriminant --in x 'a*x^2 + b*x + c'"))]
    Discriminant(Elimination),
    /// Find the smallest field that holds all roots, and the roots in it
    #[command(after_help = examples!("splitting-field 'x^3 - 2'"))]
    SplittingField {
        #[command(flatten)]
        input: Polynomials,
        /// Give up if its degree over Q or GF(p) is greater
        #[arg(long, value_name = "D", default_value_t = 200)]
        max_degree: usize,
    },
    /// Find the minimal polynomial of a number: from its decimal digits, or from radicals or generators
    #[command(after_help = examples!("minpoly 1.6180339887498948", "minpoly 'sqrt(2) + sqrt(3)'"))]
    Minpoly {
        #[command(flatten)]
        input: Polynomials,
        /// With digits, search up to this degree
        #[arg(long, value_name = "D", default_value_t = 64)]
        max_degree: usize,
    },
    /// Describe the ring K[x]/(f): its local components and their idempotents
    #[command(after_help = examples!("quotient 'x^3 - x^2'", "quotient --element 'x^2 + x' 'x^3 - x^2'"))]
    Quotient {
        #[command(flatten)]
        input: Polynomials,
        /// Instead say whether this element is a unit, irreducible or reducible, and factor it
        #[arg(long, value_name = "A", allow_hyphen_values = true)]
        element: Option<String>,
    },
    /// Write polynomials as compositions g(h(x)), the outermost part first
    #[command(after_help = examples!("decompose 'x^4 + 2x^3 + x^2 + 5'"))]
    Decompose(Polynomials),
    /// Factor modulo a prime, and lift the factors to the power of it that --precision gives
    #[command(after_help = examples!("lift --prime 5 --precision 10 'x^2 + 1'"))]
    Lift {
        #[command(flatten)]
        input: Polynomials,
        /// The prime
        #[arg(long, value_name = "P")]
        prime: Integer,
    },
    /// Reduce the rows of an integer matrix, given as [[1 0][5 1]]
    #[command(after_help = examples!("lll '[[1 0 0][7 2 0][5 4 3]]'"))]
    Lll(Source),
    /// Find an irreducible polynomial over a finite field
    #[command(after_help = examples!("find-irreducible --mod 2 --degree 64 --kind primitive"))]
    FindIrreducible {
        /// Its degree
        #[arg(long, value_name = "N")]
        degree: usize,
        /// Which one to find
        #[arg(long, value_parser = values::one_of(SEARCHES), default_value = "sparsest")]
        kind: Search,
        /// Instead list this many, or all if there are fewer
        #[arg(long, value_name = "N", conflicts_with = "kind")]
        count: Option<usize>,
        #[command(flatten)]
        ring: Ring,
    },
    /// Write a determinant or a circuit as a sum of terms, from its values
    #[command(after_help = examples!("interpolate --det 'x, y; y, x'"))]
    #[command(mut_group("Form", |group| group.required(true)))]
    Interpolate {
        #[command(flatten)]
        input: Polynomials,
        #[command(flatten)]
        form: Form,
    },
    /// Check certificates, and say what each proves; exit 1 if one is false
    #[command(after_help = examples!("verify proof.json"))]
    Verify {
        /// The file that `factor --certificate` wrote [default: standard input]
        file: Option<PathBuf>,
    },
    /// List the algorithms that --method takes, with their domains, costs and sources
    #[command(after_help = examples!("methods", "factor --method zassenhaus --explain 'x^4 + 1'"))]
    Methods,
    /// Write the script that completes this command's words in a shell
    #[command(after_help = examples!("completions bash > ~/.local/share/bash-completion/completions/polyfac"))]
    Completions {
        #[arg(ignore_case = true)]
        shell: Shell,
    },
    /// Write the manual page
    #[command(after_help = examples!("man > ~/.local/share/man/man1/polyfac.1"))]
    Man,
}

/// The options of every command.
#[derive(Args)]
#[command(next_help_heading = "General options")]
pub struct Shared {
    /// How to write answers
    #[arg(long, global = true, value_enum, ignore_case = true, default_value_t = Format::Text)]
    pub format: Format,
    /// Use at most this many threads [default: all cores]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<usize>,
    /// Seed the random choices; only a random search shows them in its answer
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Give up on an input after this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = values::seconds)]
    pub timeout: Option<Duration>,
    /// Raise or lower a limit: input, nesting, degree, integer-bits, precision or memory, as in memory=8G
    #[arg(long, global = true, value_name = "NAME=SIZE", value_parser = values::limit, value_delimiter = ',')]
    pub limit: Vec<(Limit, u64)>,
    /// Add the seconds that each answer took, without reading and printing
    #[arg(long, global = true)]
    pub time: bool,
    /// Name the domain after every answer, so that it reads back without --over
    #[arg(long, global = true)]
    pub show_domain: bool,
}

#[derive(Args)]
pub struct Source {
    /// The input; without any, it is read from --file or standard input
    #[arg(value_name = "INPUT")]
    pub texts: Vec<String>,
    /// Read from this file; - is standard input
    #[arg(short, long, conflicts_with = "texts")]
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Polynomials {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub ring: Ring,
    /// Read lists of numbers in this order, or Singular's short monomials such as x2y
    #[arg(long, value_parser = values::one_of(NOTATIONS), value_name = "NOTATION")]
    pub from: Option<Notation>,
}

#[derive(Args)]
pub struct Elimination {
    #[command(flatten)]
    pub input: Polynomials,
    /// The variable to work in [default: the first]
    #[arg(long = "in", value_name = "NAME")]
    pub variable: Option<String>,
}

#[derive(Args)]
pub struct Ring {
    /// Z, Q, GF(7), GF(2^8), GF(3)[a]/(a^2+1), Q[a]/(a^3-2), Q(sqrt(2),i), Q(t), Qbar, GF(7)bar,
    /// R, C or Qp(5)
    /// [default: the smallest that holds the coefficients]
    #[arg(long, value_name = "DOMAIN", verbatim_doc_comment)]
    over: Option<String>,
    /// Work modulo this prime
    #[arg(long = "mod", value_name = "P", conflicts_with = "over")]
    modulus: Option<String>,
    /// The significant digits over R and C; without --over it means C [default: 20]
    #[arg(long, value_name = "N", conflicts_with = "precision")]
    pub digits: Option<usize>,
    /// The p-adic digits [default over Qp: 20]
    #[arg(long, value_name = "N")]
    pub precision: Option<usize>,
    /// The names of the variables, separated by commas
    #[arg(long, value_name = "NAMES")]
    pub vars: Option<Vec<String>>,
}

/// The form of a black box.
#[derive(Args)]
#[group(multiple = false)]
pub struct Form {
    /// Take the determinant of a square matrix: one row a line, with commas between the entries
    #[arg(long)]
    pub det: bool,
    /// Take the polynomial that a straight-line program computes
    #[arg(long, conflicts_with = "vars")]
    pub circuit: bool,
}

#[derive(Args)]
pub struct Working {
    /// Use this algorithm; `polyfac methods` lists them
    #[arg(long, value_name = "NAME")]
    pub method: Option<Method>,
    /// Also show the steps of the work
    #[arg(long)]
    pub explain: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Latex,
}

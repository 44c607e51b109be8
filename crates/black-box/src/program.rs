//! Straight-line programs, which may end in a determinant. Each step runs on a vector of points.

use std::collections::{HashMap, HashSet};

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Rational,
    ring::{BLOCK, Batch},
    sparse::values::random_unit,
};

use super::{
    Result,
    determinant::Determinant,
    oracle::{Oracle, Points, Site, batches, filled},
    source::{Kind, Source},
};

// The figures below are estimates.

/// The points that go through a program together, unless its registers would then pass `CACHED_WORDS`.
const CHUNK: usize = 16 * BLOCK;
const CACHED_WORDS: usize = 1 << 18;
/// Fewer products than this are not worth handing to another thread.
const JOB_PRODUCTS: usize = 1 << 16;
/// The copies of each instruction while a program is built, in its list, its hash table and their spare room.
const BUILDER_COPIES: f64 = 4.0;

/// The result of one instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Register(usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Instruction {
    Variable(usize),
    Generator,
    Constant(Rational),
    Sum(usize, usize),
    Product(usize, usize),
}

/// Upper bounds on a polynomial. They saturate.
#[derive(Clone, Copy, Default)]
struct Size {
    degree: u64,
    /// The bits of the sum of the absolute values of its coefficients.
    norm: f64,
    /// The power of the product of all denominators in the program that makes it integral.
    depth: f64,
}

impl Size {
    fn plus(self, other: Self) -> Self {
        let norm = self.norm.max(other.norm) + (1.0 + (-(self.norm - other.norm).abs()).exp2()).log2();
        Self { degree: self.degree.max(other.degree), norm, depth: self.depth.max(other.depth) }
    }

    fn times(self, other: Self) -> Self {
        let sum = |a: f64, b: f64| (a + b).min(1e100);
        let degree = self.degree.saturating_add(other.degree);
        Self { degree, norm: sum(self.norm, other.norm), depth: sum(self.depth, other.depth) }
    }
}

/// Builds a program, with common subexpressions shared.
#[derive(Default)]
pub struct Builder {
    steps: Vec<Instruction>,
    sizes: Vec<Size>,
    known: HashMap<Instruction, usize>,
    denominators: HashSet<Integer>,
}

impl Builder {
    /// Variable number `index`.
    pub fn variable(&mut self, index: usize) -> Register {
        self.push(Instruction::Variable(index), Size { degree: 1, ..Size::default() })
    }

    /// The generator of the field of the coefficients.
    pub fn generator(&mut self) -> Register {
        self.push(Instruction::Generator, Size::default())
    }

    /// An element of the prime field.
    pub fn constant(&mut self, c: &Rational) -> Register {
        self.denominators.insert(c.denominator().clone().into());
        let size = Size { degree: 0, norm: c.numerator().log2().max(0.0), depth: f64::from(!c.is_int()) };
        self.push(Instruction::Constant(c.clone()), size)
    }

    /// `a + b`.
    pub fn sum(&mut self, Register(a): Register, Register(b): Register) -> Register {
        self.push(Instruction::Sum(a.min(b), a.max(b)), self.sizes[a].plus(self.sizes[b]))
    }

    /// `a b`.
    pub fn product(&mut self, Register(a): Register, Register(b): Register) -> Register {
        self.push(Instruction::Product(a.min(b), a.max(b)), self.sizes[a].times(self.sizes[b]))
    }

    /// `base` to a positive power.
    pub fn power(&mut self, base: Register, exponent: u64) -> Register {
        (0..exponent.ilog2()).rev().fold(base, |power, bit| {
            let square = self.product(power, power);
            if exponent >> bit & 1 == 1 { self.product(square, base) } else { square }
        })
    }

    /// Fails if the work is to stop, or the program has grown too large.
    pub fn check(&self, cx: &Context) -> std::result::Result<(), Interrupted> {
        cx.check().and(cx.afford(BUILDER_COPIES * (self.steps.len() * size_of::<(Instruction, Size)>()) as f64))
    }

    /// The determinant of a square matrix, given row after row. A plain program has one entry.
    pub fn finish(self, variables: usize, entries: &[Register]) -> Source {
        let (order, entries) = (entries.len().isqrt(), Vec::from_iter(entries.iter().map(|entry| entry.0)));
        let row = |row: &[usize]| row.iter().map(|&entry| self.sizes[entry]).reduce(Size::plus);
        let size = entries.chunks(order.max(1)).filter_map(row).fold(Size::default(), Size::times);
        let height = size.norm + 1.0 + 2.0 * size.depth * self.denominators.iter().map(Integer::log2).sum::<f64>();
        Source { variables, degree: size.degree, height, kind: Kind::Program(Program::new(self.steps, entries)) }
    }

    fn push(&mut self, step: Instruction, size: Size) -> Register {
        Register(*self.known.entry(step).or_insert_with_key(|step| {
            self.steps.push(step.clone());
            self.sizes.push(size);
            self.steps.len() - 1
        }))
    }
}

/// The steps that matter, each with the slot that it writes. Operands and entries name slots.
pub struct Program {
    steps: Vec<(Instruction, usize)>,
    slots: usize,
    entries: Vec<usize>,
}

impl Program {
    /// Register allocation and dead-code elimination, backwards: a result takes a slot at its last use, and frees it at
    /// its definition.
    fn new(steps: Vec<Instruction>, entries: Vec<usize>) -> Self {
        let (mut places, mut free, mut fresh) = (vec![None; steps.len()], Vec::new(), 0..);
        let mut place = |register: &mut Option<usize>, free: &mut Vec<usize>| {
            *register.get_or_insert_with(|| free.pop().or_else(|| fresh.next()).expect("the slots do not end"))
        };
        let entries = entries.into_iter().map(|entry| place(&mut places[entry], &mut free)).collect();
        let mut kept = Vec::new();
        for (index, mut step) in steps.into_iter().enumerate().rev() {
            let Some(slot) = places[index] else { continue };
            if let Instruction::Sum(a, b) | Instruction::Product(a, b) = &mut step {
                (*a, *b) = (place(&mut places[*a], &mut free), place(&mut places[*b], &mut free));
            }
            free.push(slot);
            kept.push((step, slot));
        }
        kept.reverse();
        Self { steps: kept, slots: fresh.start, entries }
    }

    /// The program with its constants in the field of `site`.
    pub fn over<F: Batch>(&self, site: &Site<F>, variables: usize, cx: &Context) -> Result<Machine<'_, F>> {
        let (field, order) = (&site.field, self.entries.len().isqrt());
        let constant = |(step, _): &(Instruction, usize)| match step {
            Instruction::Generator => Some(Ok(site.generator.clone())),
            Instruction::Constant(c) => Some(site.number(std::slice::from_ref(c))),
            _ => None,
        };
        let words = (self.slots + self.entries.len()).max(1) * field.width();
        let chunk = (CACHED_WORDS / words).clamp(1, CHUNK).next_multiple_of(BLOCK);
        cx.afford(8.0 * (words * chunk * cx.threads()) as f64)?;
        let mut machine = Machine {
            program: self,
            constants: self.steps.iter().filter_map(constant).collect::<Result<_>>()?,
            determinant: Determinant::new(field, self.entries.clone()),
            field: field.clone(),
            chunk,
            job: (JOB_PRODUCTS / (self.steps.len() + order.pow(3) / 3 + 1)).max(1).next_multiple_of(chunk),
        };
        if order > 1 {
            let mut random = cx.random();
            let columns = (0..variables).map(|_| filled(field, &random_unit(field, &mut random), 1)).collect();
            let mut slots = vec![Vec::new(); self.slots];
            machine.run(&Points { len: 1, columns }, 0..1, &mut slots, cx)?;
            machine.determinant.choose_pivots(&slots, cx)?;
        }
        Ok(machine)
    }
}

/// A program that is ready to run in one field.
pub struct Machine<'a, F: Batch> {
    program: &'a Program,
    field: F,
    /// One for each step that loads a constant.
    constants: Vec<F::Element>,
    determinant: Determinant<F>,
    chunk: usize,
    /// The points that one thread takes at a time.
    job: usize,
}

impl<F: Batch> Machine<'_, F> {
    /// Fills the slots for a range of points, and repeats the last of them up to a whole block.
    fn run(
        &self,
        points: &Points,
        range: std::ops::Range<usize>,
        slots: &mut [Vec<u64>],
        cx: &Context,
    ) -> std::result::Result<(), Interrupted> {
        let (field, width, mut constants) = (&self.field, self.field.width(), self.constants.iter());
        let words = range.len().next_multiple_of(BLOCK) * width;
        for (index, (step, slot)) in self.program.steps.iter().enumerate() {
            if index % 256 == 0 {
                cx.check()?;
            }
            let mut out = std::mem::take(&mut slots[*slot]);
            out.clear();
            match *step {
                Instruction::Variable(v) => out.extend(&points.columns[v][range.start * width..range.end * width]),
                Instruction::Generator | Instruction::Constant(_) => {
                    out.resize(width, 0);
                    field.store(constants.next().expect("each has its value").clone(), &mut out);
                    while 2 * out.len() <= words {
                        out.extend_from_within(..);
                    }
                }
                Instruction::Sum(a, b) => {
                    out.extend(&slots[a]);
                    field.add_vector(&mut out, &slots[b]);
                }
                Instruction::Product(a, b) => {
                    out.extend(&slots[a]);
                    field.mul_vector(&mut out, &slots[b]);
                }
            }
            while out.len() < words {
                out.extend_from_within(out.len() - width..);
            }
            slots[*slot] = out;
        }
        Ok(())
    }
}

impl<F: Batch> Oracle for Machine<'_, F> {
    fn evaluate(&self, points: &Points, cx: &Context) -> Result<Vec<Vec<u64>>> {
        let jobs = cx.map(batches(0..points.len, self.job), |job| {
            let (mut slots, mut cells, mut values) = (vec![Vec::new(); self.program.slots], Vec::new(), Vec::new());
            for range in batches(job, self.chunk) {
                self.run(points, range.clone(), &mut slots, cx)?;
                values.extend(self.determinant.evaluate(&slots, range.len(), &mut cells, cx)?);
            }
            Ok(values)
        })?;
        Ok(vec![jobs.concat()])
    }
}

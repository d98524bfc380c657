//! Writes a small table's certificates as a circuit: straight-line code of ANDs and ORs.
//!
//! A wire carries one bit for each of many boxes. The inputs are the outcomes of the axes. A
//! certificate is the AND of its tests' outcomes, and a bit of the order is the OR of the
//! certificates that set it. Where several of these need the same two wires, one gate serves all.

use super::layout::{Certificate, axes, cell_bits};
use std::collections::BTreeMap;

/// A larger table would take too long to compile, and is read at run time.
const MOST_CERTIFICATES: usize = 200;

/// The function `circuit`, which finds the circuit for a `(g, s)`, and the circuits.
pub fn rust_source(tables: &BTreeMap<(u8, u8), Vec<Certificate>>) -> String {
    let (mut entries, mut functions) = (String::new(), String::new());
    for (&(g, s), certificates) in tables {
        if certificates.len() <= MOST_CERTIFICATES && cell_bits(g) * usize::from(g * g) <= 64 {
            entries += &format!("(({g}, {s}), g{g}_s{s}),");
            functions += &function(g, s, certificates);
        }
    }
    format!(
        "pub(super) fn circuit<S: Simd>(shape: (usize, usize)) -> Option<Circuit<S>> {{\n\
         let all: &[((usize, usize), Circuit<S>)] = &[{entries}];\n\
         all.iter().find(|entry| entry.0 == shape).map(|entry| entry.1)\n\
         }}\n{functions}"
    )
}

fn function(g: u8, s: u8, certificates: &[Certificate]) -> String {
    let axes = axes(certificates);
    let inputs = 2 * axes.len();
    let mut code = Code::new(inputs);
    let mut complete = Vec::new();
    for segment in certificates.chunk_by(|one, other| one.first_rank == other.first_rank) {
        let outcomes = |certificate: &Certificate| {
            let wires = certificate.tests.iter().map(|test| {
                let axis = axes.iter().position(|&axis| axis == test.axis());
                2 * axis.expect("every tested axis is listed") + usize::from(test.row_wins)
            });
            wires.collect()
        };
        let passing = code.combine(AND, segment.iter().map(outcomes).collect());
        let mut setters: BTreeMap<u16, Vec<Wire>> = BTreeMap::new();
        for (certificate, &wire) in segment.iter().zip(&passing) {
            for bit in certificate.order_bits(g) {
                setters.entry(bit).or_default().push(wire);
            }
        }
        let wires = code.combine(OR, setters.values().cloned().collect());
        for (bit, &wire) in setters.keys().zip(&wires) {
            let name = code.name(wire);
            code.text += &format!("bits[{bit}][part] = {name};\n");
        }
        // A box has passed a certificate if it got a bit, or if it passed one that sets none.
        let silent = (segment.iter().zip(passing)).filter(|(one, _)| one.order_bits(g).is_empty());
        let passed = wires.into_iter().chain(silent.map(|(_, wire)| wire));
        let passed = code.combine(OR, vec![passed.collect()]);
        complete = code.combine(AND, vec![[complete, passed].concat()]);
        code.name(complete[0]);
    }
    let complete = code.name(complete[0]);
    format!(
        "fn g{g}_s{s}<S: Simd>(simd: S, outcomes: &[Plane<S>], bits: &mut [Plane<S>; 64]) -> Plane<S> {{\n\
         simd.run(#[inline(always)] || {{\n\
         let outcomes = &outcomes[..{inputs}];\n\
         let mut complete = [simd.zero(); PLANE_VECTORS];\n\
         for part in 0..PLANE_VECTORS {{\n{}complete[part] = {complete};\n}}\n\
         complete\n}})\n}}\n",
        code.text
    )
}

/// The inputs come first, and then each gate's output.
type Wire = usize;

/// An operation of the vector layer, and what it gives for no wires at all.
type Operation = (&'static str, &'static str);
const AND: Operation = ("and", "simd.splat32(u32::MAX)");
const OR: Operation = ("or", "simd.zero()");

enum Source {
    /// An expression that needs no line of its own.
    Ready(String),
    /// A gate that has not been written yet.
    Gate(&'static str, [Wire; 2]),
}

struct Code {
    wires: Vec<Source>,
    text: String,
}

impl Code {
    fn new(inputs: usize) -> Code {
        let input = |outcome| Source::Ready(format!("outcomes[{outcome}][part]"));
        Code {
            wires: (0..inputs).map(input).collect(),
            text: String::new(),
        }
    }

    fn add(&mut self, source: Source) -> Wire {
        self.wires.push(source);
        self.wires.len() - 1
    }

    /// A wire for each of `sets` that combines its wires. The pair that most sets hold gets its gate
    /// first, which is Paar's greedy rule for few gates.
    fn combine(&mut self, (name, neutral): Operation, mut sets: Vec<Vec<Wire>>) -> Vec<Wire> {
        for set in &mut sets {
            set.sort_unstable();
            set.dedup();
        }
        while let Some(pair) = commonest_pair(&sets) {
            let gate = self.add(Source::Gate(name, pair));
            for set in &mut sets {
                if pair.iter().all(|wire| set.contains(wire)) {
                    set.retain(|wire| !pair.contains(wire));
                    set.push(gate);
                }
            }
        }
        let only = |set: Vec<Wire>| match set[..] {
            [wire] => wire,
            _ => self.add(Source::Ready(neutral.to_owned())),
        };
        sets.into_iter().map(only).collect()
    }

    /// An expression for `wire`. A gate is written where it is first needed, to keep few values alive.
    fn name(&mut self, wire: Wire) -> String {
        let (operation, inputs) = match &self.wires[wire] {
            Source::Ready(expression) => return expression.clone(),
            Source::Gate(operation, inputs) => (*operation, *inputs),
        };
        let [one, other] = inputs.map(|input| self.name(input));
        self.text += &format!("let w{wire} = simd.{operation}({one}, {other});\n");
        self.wires[wire] = Source::Ready(format!("w{wire}"));
        self.name(wire)
    }
}

/// Each set ascends.
fn commonest_pair(sets: &[Vec<Wire>]) -> Option<[Wire; 2]> {
    let mut counts: BTreeMap<[Wire; 2], usize> = BTreeMap::new();
    for set in sets {
        for (place, &one) in set.iter().enumerate() {
            for &other in &set[place + 1..] {
                *counts.entry([one, other]).or_default() += 1;
            }
        }
    }
    let commonest = counts.into_iter().max_by_key(|&(_, count)| count);
    commonest.map(|(pair, _)| pair)
}

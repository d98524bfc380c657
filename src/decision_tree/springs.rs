//! Solves weighted least squares on differences. Each unknown is a point on a line, and each wanted difference is a
//! *spring* between two points, whose *stiffness* is its weight.
//!
//! Springs join only points that are near in the order, so the equations form a band. The points are eliminated in
//! turn. That never subtracts one stiffness from another, so stiffnesses may differ by any factor.

use super::lists::Element;

/// The band is this many times as wide as the average spring is long, but at most `WIDEST_BAND`, which limits the
/// work.
const BAND_PER_LENGTH: usize = 3;
const WIDEST_BAND: usize = 160;

pub(super) struct Springs {
    band: usize,
    /// For each point, the stiffness of its springs to the `band` points after it.
    stiffness: Vec<f64>,
    forces: Vec<f64>,
}

impl Springs {
    /// Makes room for springs whose points are on average `length` places apart.
    pub fn new(points: usize, length: usize) -> Springs {
        let band = (BAND_PER_LENGTH * length).clamp(1, WIDEST_BAND);
        Springs {
            band,
            stiffness: vec![0.0; points * band],
            forces: vec![0.0; points],
        }
    }

    /// Adds a spring that wants its points `stretch` farther apart. One that is outside the band is left out.
    pub fn add(&mut self, (later, earlier): (Element, Element), stiffness: f64, stretch: f64) {
        let length = (later - earlier) as usize;
        if length <= self.band {
            self.stiffness[earlier as usize * self.band + length - 1] += stiffness;
            self.forces[later as usize] += stiffness * stretch;
            self.forces[earlier as usize] -= stiffness * stretch;
        }
    }

    /// How far each point moves until the springs are at rest. The springs are then gone.
    pub fn relax(&mut self) -> Vec<f64> {
        let band = self.band;
        let points = self.forces.len();
        let mut moves = std::mem::replace(&mut self.forces, vec![0.0; points]);
        for point in 0..points {
            let (row, later) = self.stiffness[point * band..].split_at_mut(band);
            let Some(last) = row.iter().rposition(|&stiffness| stiffness > 0.0) else {
                moves[point] = 0.0;
                continue;
            };
            let total: f64 = row.iter().sum();
            // Without this point, each two of its neighbours are joined directly.
            for neighbour in 0..=last {
                let fraction = row[neighbour] / total;
                if fraction > 0.0 {
                    for (joined, other) in later[neighbour * band..]
                        .iter_mut()
                        .zip(&row[neighbour + 1..=last])
                    {
                        *joined += fraction * other;
                    }
                    moves[point + 1 + neighbour] += fraction * moves[point];
                }
                row[neighbour] = fraction;
            }
            moves[point] /= total;
        }
        for (point, shares) in self.stiffness.chunks(band).enumerate().rev() {
            let pulls = shares.iter().zip(&moves[point + 1..]);
            moves[point] += pulls.map(|(fraction, moved)| fraction * moved).sum::<f64>();
        }
        self.stiffness.fill(0.0);
        moves
    }
}

//! Stores a polynomial whose coefficients are dealt into *strands*, which are transformed separately. Of m strands,
//! strand i has the degrees i, i + m, i + 2m and so on. A strand's entries are called *points*, and a *turn* is the
//! range of points that a thread takes at a time.

/// The size of a cache line, and of the widest vector.
const LINE: usize = 64;
/// Points of each strand in one thread's turn.
const TURN: usize = 1 << 15;

/// Strands of equal length, in one buffer.
#[derive(Clone)]
pub(super) struct Strands<R> {
    buffer: Vec<R>,
    /// The index in `buffer` at which the first strand starts. Each further strand starts `stride` entries later.
    first: usize,
    stride: usize,
    length: usize,
    stranding: Stranding,
}

/// How degrees are dealt to a number of strands.
#[derive(Clone, Copy)]
pub(super) struct Stranding {
    pub strands: usize,
    /// 2^60 divided by `strands`, rounded up. Multiplying by this replaces a division, for degrees below 2^56.
    inverse: u64,
}

/// One thread's turn: some points of each strand, from `start` on.
pub(super) struct Turn<'a, R> {
    pub start: usize,
    pub strands: Vec<&'a mut [R]>,
}

impl Stranding {
    pub fn new(strands: usize) -> Stranding {
        Stranding {
            strands,
            inverse: (1_u64 << 60).div_ceil(strands as u64),
        }
    }

    /// The strand that holds this degree, and the place in it.
    #[inline(always)]
    pub fn locate(self, degree: usize) -> (usize, usize) {
        let place = ((degree as u128 * u128::from(self.inverse)) >> 60) as usize;
        (degree - place * self.strands, place)
    }
}

impl<R: Copy + Default> Strands<R> {
    pub fn zeros(stranding: Stranding, length: usize) -> Self {
        // Lengths are powers of two. Without a line between strands, equal places in them would all
        // compete for the same few lines of the cache.
        let line = LINE / size_of::<R>();
        let stride = length + line;
        let buffer = vec![R::default(); stranding.strands * stride + line];
        Strands {
            first: buffer.as_ptr().align_offset(LINE).min(line),
            buffer,
            stride,
            length,
            stranding,
        }
    }

    pub fn degrees(&self) -> usize {
        self.stranding.strands * self.length
    }

    #[inline(always)]
    fn index(&self, degree: usize) -> usize {
        let (strand, place) = self.stranding.locate(degree);
        self.first + strand * self.stride + place
    }

    /// The entry for `degree`, or zero past the last degree.
    #[inline(always)]
    pub fn get(&self, degree: usize) -> R {
        if degree < self.degrees() {
            self.buffer[self.index(degree)]
        } else {
            R::default()
        }
    }

    #[inline(always)]
    pub fn get_mut(&mut self, degree: usize) -> &mut R {
        let index = self.index(degree);
        &mut self.buffer[index]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[R]> {
        let padded = self.buffer[self.first..].chunks_exact(self.stride);
        padded.map(|strand| &strand[..self.length])
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut [R]> {
        let padded = self.buffer[self.first..].chunks_exact_mut(self.stride);
        padded.map(|strand| &mut strand[..self.length])
    }

    pub fn turns(&mut self) -> impl Iterator<Item = Turn<'_, R>> {
        let starts = (0..self.length).step_by(TURN);
        let mut chunks = Vec::from_iter(self.iter_mut().map(|strand| strand.chunks_mut(TURN)));
        starts.map(move |start| Turn {
            start,
            strands: chunks.iter_mut().filter_map(Iterator::next).collect(),
        })
    }
}

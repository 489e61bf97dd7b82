//! Tells keywords from other words by a perfect hash, without a branch.
//!
//! A word's first `8 * LANES` bytes, padded with zeros, are multiplied into a hash whose top bits
//! name a slot. With many keywords, further bits of the hash pick a displacement that is xored into
//! the slot (hash and displace). The generator finds the numbers; the table is laid out at compile
//! time, which fails if two keywords collide.

/// For each length up to 16, the bits of two lanes that a word of this length fills.
const MASKS: [[u64; 2]; 17] = {
    let mut masks = [[0; 2]; 17];
    let mut length = 1;
    while length <= 16 {
        let mask = u128::MAX >> (128 - 8 * length);
        masks[length] = [mask as u64, (mask >> 64) as u64];
        length += 1;
    }
    masks
};

#[derive(Debug, Clone, Copy)]
struct Slot<T, const LANES: usize> {
    lanes: [u64; LANES],
    /// Zero in an empty slot.
    length: u32,
    token: T,
}

/// A set of keywords. `LANES` is 1 or 2. `SLOTS` is a power of two, and so is `BUCKETS` unless it is 0.
#[derive(Debug)]
pub struct Keywords<T: 'static, const LANES: usize, const SLOTS: usize, const BUCKETS: usize> {
    multiplier: u64,
    displacements: [u16; BUCKETS],
    slots: [Slot<T, LANES>; SLOTS],
    /// The keywords that do not fit the lanes, sorted.
    long: &'static [(&'static [u8], T)],
}

impl<T: Copy, const LANES: usize, const SLOTS: usize, const BUCKETS: usize>
    Keywords<T, LANES, SLOTS, BUCKETS>
{
    /// The table of the keywords `short`, which fit the lanes and are at least one, and `long`.
    pub const fn new(
        multiplier: u64,
        displacements: [u16; BUCKETS],
        short: &[(&[u8], T)],
        long: &'static [(&'static [u8], T)],
    ) -> Self {
        let empty = Slot { lanes: [0; LANES], length: 0, token: short[0].1 };
        let mut table = Self { multiplier, displacements, slots: [empty; SLOTS], long };
        let mut index = 0;
        while index < short.len() {
            let (text, token) = short[index];
            let mut lanes = [0; LANES];
            let mut at = 0;
            while at < text.len() {
                lanes[at / 8] |= (text[at] as u64) << (at % 8 * 8);
                at += 1;
            }
            let slot = table.slot(lanes);
            assert!(table.slots[slot].length == 0, "fl-gen and fl-runtime must have the same version");
            table.slots[slot] = Slot { lanes, length: text.len() as u32, token };
            index += 1;
        }
        table
    }

    #[inline(always)]
    const fn slot(&self, lanes: [u64; LANES]) -> usize {
        let mut hash = lanes[0].wrapping_mul(self.multiplier);
        if LANES > 1 {
            hash = (hash.rotate_left(32) ^ lanes[LANES - 1]).wrapping_mul(self.multiplier);
        }
        let slot = hash.rotate_left(SLOTS.ilog2()) as usize;
        if BUCKETS == 0 {
            return slot % SLOTS;
        }
        let bucket = hash.rotate_left(SLOTS.ilog2() + BUCKETS.ilog2()) as usize % BUCKETS;
        (slot ^ self.displacements[bucket] as usize) % SLOTS
    }

    /// The keyword `bytes[start..end]`, which is not empty, or else `other`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, bytes: &[u8], start: usize, end: usize, other: T) -> T {
        let length = end - start;
        if !self.long.is_empty() && length > 8 * LANES {
            return self.get_long(&bytes[start..end]).unwrap_or(other);
        }
        let text = match bytes.get(start..start.wrapping_add(16)).and_then(<[u8]>::first_chunk) {
            Some(text) => u128::from_le_bytes(*text),
            None => bytes[start..].iter().rev().fold(0, |text, &byte| text << 8 | u128::from(byte)),
        };
        let masks = &MASKS[length.min(16)];
        let mut lanes = [text as u64 & masks[0]; LANES];
        if LANES > 1 {
            lanes[LANES - 1] = (text >> 64) as u64 & masks[1];
        }
        let slot = &self.slots[self.slot(lanes)];
        let difference = (slot.lanes[0] ^ lanes[0])
            | (slot.lanes[LANES - 1] ^ lanes[LANES - 1])
            | (u64::from(slot.length) ^ length as u64);
        core::hint::select_unpredictable(difference == 0, slot.token, other)
    }

    #[inline(never)]
    fn get_long(&self, word: &[u8]) -> Option<T> {
        let index = self.long.binary_search_by(|(text, _)| (*text).cmp(word)).ok()?;
        Some(self.long[index].1)
    }
}

//! Finds a perfect hash for keywords, in the form that the runtime's `Keywords` evaluates.
//!
//! For a few dozen keywords some multiplier alone sends each to a slot of its own. For more, the
//! keywords are put in buckets, and each bucket, the largest first, gets the displacement that moves
//! all its keywords to free slots (Belazzougui, Botelho and Dietzfelbinger's hash and displace).

use std::cmp::Reverse;

use fl_core::grammar::{Grammar, TokenId};
use fl_core::sort::Sort;

use super::bytes::string_literal;
use super::names::Names;
use crate::emit::writer::{Writer, put};

/// The most slots, as a power of two, that are spent on doing without displacements.
const MAX_PLAIN_BITS: u32 = 8;
/// The most slots, as a power of two, that a displacement can reach.
const MAX_BITS: u32 = 16;
/// How many multipliers are tried for each shape of table.
const ATTEMPTS: usize = 400;
/// The bytes in a lane, of which a slot has one or two.
const LANE: usize = 8;

/// Keywords with a hash function under which none collide.
#[derive(Debug)]
pub(super) struct PerfectHash<'a> {
    /// The tokens whose text may turn out to be a keyword, in order.
    pub(super) hosts: Vec<TokenId>,
    short: Vec<(&'a [u8], TokenId)>,
    long: Vec<(&'a [u8], TokenId)>,
    lanes: usize,
    slot_bits: u32,
    multiplier: u64,
    displacements: Vec<usize>,
}

impl<'a> PerfectHash<'a> {
    /// The hash for `words`, which are pairs of a literal and its host. Without one, the keywords
    /// must stay in the automaton.
    pub(super) fn find(grammar: &'a Grammar, words: &[(TokenId, TokenId)]) -> Option<Self> {
        let mut texts = Vec::new();
        for &(literal, _) in words {
            texts.push((grammar.token(literal).literal()?.as_bytes(), literal));
        }
        texts.arrange();
        let lanes = if texts.iter().all(|(text, _)| text.len() <= LANE) { 1 } else { 2 };
        let (short, long): (Vec<_>, Vec<_>) = texts.iter().partition(|(text, _)| text.len() <= lanes * LANE);
        let keys: Vec<u128> = short.iter().map(|&(text, _)| key(text)).collect();

        let least_bits = keys.len().checked_ilog2()? + 1;
        // The chance that n keys miss each other in m slots is about exp(-n² / 2m).
        let plain = (least_bits..=MAX_PLAIN_BITS).filter(|bits| keys.len().pow(2) <= 12 << bits);
        let displaced = (least_bits..=MAX_BITS).take(3).map(|bits| (bits, bits.saturating_sub(1).max(1)));
        let mut multiplier = 0x9E37_79B9_7F4A_7C15_u64;
        for (slot_bits, bucket_bits) in plain.map(|bits| (bits, 0)).chain(displaced) {
            for _ in 0..ATTEMPTS {
                multiplier =
                    multiplier.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(0x1405_7B7E_F767_814E);
                let hashes = keys.iter().map(|&key| hash(key, lanes, multiplier));
                if let Some(displacements) = displace(hashes, slot_bits, bucket_bits) {
                    let mut hosts: Vec<_> = words.iter().map(|&(_, host)| host).collect();
                    hosts.arrange();
                    hosts.dedup();
                    return Some(Self { hosts, short, long, lanes, slot_bits, multiplier, displacements });
                }
            }
        }
        None
    }

    /// Writes the constant `KEYWORDS`.
    pub(super) fn emit(&self, w: &mut Writer, names: &Names) {
        let (lanes, slots, buckets) = (self.lanes, 1 << self.slot_bits, self.displacements.len());
        put!(w, "\nconst KEYWORDS: &rt::Keywords<Token, {lanes}, {slots}, {buckets}> = &rt::Keywords::new(");
        put!(w, "{:#018X},\n[", self.multiplier);
        w.values(&self.displacements);
        w.line("],");
        for words in [&self.short, &self.long] {
            w.line("&[");
            let entry = |&(text, token): &(&[u8], _)| {
                format!("({}, Token::{})", string_literal(text), names.get(token))
            };
            w.values(words.iter().map(entry));
            w.line("],");
        }
        w.line(");");
    }
}

fn key(text: &[u8]) -> u128 {
    text.iter().rev().fold(0, |key, &byte| key << 8 | u128::from(byte))
}

fn hash(key: u128, lanes: usize, multiplier: u64) -> u64 {
    let first = (key as u64).wrapping_mul(multiplier);
    if lanes == 1 { first } else { (first.rotate_left(32) ^ (key >> 64) as u64).wrapping_mul(multiplier) }
}

/// A displacement for each bucket under which no two hashes share a slot. With no `bucket_bits`
/// there are no displacements.
fn displace(mut hashes: impl Iterator<Item = u64>, slot_bits: u32, bucket_bits: u32) -> Option<Vec<usize>> {
    let slot = |hash: u64| (hash >> (64 - slot_bits)) as usize;
    let mut taken = vec![false; 1 << slot_bits];
    if bucket_bits == 0 {
        return hashes.all(|hash| !std::mem::replace(&mut taken[slot(hash)], true)).then(Vec::new);
    }
    let mut buckets = vec![Vec::new(); 1 << bucket_bits];
    for hash in hashes {
        let bucket = &mut buckets[(hash << slot_bits >> (64 - bucket_bits)) as usize];
        if bucket.contains(&slot(hash)) {
            return None;
        }
        bucket.push(slot(hash));
    }
    let mut order: Vec<usize> = (0..buckets.len()).collect();
    order.arrange_by_key(|&index| Reverse(buckets[index].len()));
    let mut displacements = vec![0; buckets.len()];
    for index in order {
        let slots = &buckets[index];
        let shift = (0..taken.len()).find(|shift| slots.iter().all(|slot| !taken[slot ^ shift]))?;
        slots.iter().for_each(|slot| taken[slot ^ shift] = true);
        displacements[index] = shift;
    }
    Some(displacements)
}

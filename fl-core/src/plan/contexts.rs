//! Rules split by calling context.
//!
//! A strong LL(k) parser has one instance of each rule. Where a decision depends on who called, the
//! rule gets several, and each call says which. Splitting only narrows what can follow an instance,
//! so the decisions already made stay right for its parts.

use rustc_hash::FxHashMap;

use super::first::First;
use super::lookahead::LookaheadId;
use super::network::Network;
use super::shape::{DecisionId, SiteId};
use crate::bit_matrix::BitMatrix;

id! {
    /// A procedure in one class of contexts.
    pub(super) InstanceId
}

#[derive(Debug, Clone)]
pub(super) struct Instance {
    pub(super) procedure: usize,
    /// Its position among the instances of its procedure.
    pub(super) number: usize,
    /// For each of the procedure's sites, what it calls; `None` if the site is dead.
    callees: Vec<Option<InstanceId>>,
    /// For each of the procedure's decisions, how it is made.
    lookaheads: Vec<Option<LookaheadId>>,
    pub(super) callers: Vec<(InstanceId, SiteId)>,
}

/// The instances, of which the first are those of the roots.
#[derive(Debug, Clone, Default)]
pub(super) struct Contexts {
    pub(super) instances: Vec<Instance>,
    pub(super) by_procedure: Vec<Vec<InstanceId>>,
    /// FOLLOW₁ of each instance.
    pub(super) follow: BitMatrix,
}

impl Contexts {
    /// One instance of each useful procedure.
    pub(super) fn new(network: &Network, first: &First) -> Self {
        let undecided = |procedure: usize| vec![None; network.procedures[procedure].decisions.len()];
        Self::explore(network, first, |_| (), |(), _| (), |procedure, ()| undecided(procedure))
    }

    /// Splits the instances by a fact about their context, which is `root` at the roots and which
    /// `pass` hands from a caller to the callee at a site.
    pub(super) fn refine(
        &self,
        network: &Network,
        first: &First,
        root: u64,
        pass: impl Fn(u64, SiteId) -> u64,
    ) -> Self {
        Self::explore(
            network,
            first,
            |index| (InstanceId::new(index), root),
            |(old, fact), site| (self.callee(network, old, site).unwrap_or_default(), pass(fact, site)),
            |_, (old, _)| self.instance(old).lookaheads.clone(),
        )
    }

    /// Makes an instance for each pair of a procedure and a key that the calls lead to.
    fn explore<Key: Copy + Eq + std::hash::Hash>(
        network: &Network,
        first: &First,
        root: impl Fn(usize) -> Key,
        pass: impl Fn(Key, SiteId) -> Key,
        lookaheads: impl Fn(usize, Key) -> Vec<Option<LookaheadId>>,
    ) -> Self {
        let mut keys: Vec<_> = network.roots.clone().enumerate().map(|(at, it)| (it, root(at))).collect();
        let mut ids = FxHashMap::default();
        let mut contexts =
            Self { by_procedure: vec![Vec::new(); network.procedures.len()], ..Self::default() };
        while let Some(&(procedure, key)) = keys.get(contexts.instances.len()) {
            let sites = &network.procedures[procedure].sites;
            let mut callees = vec![None; sites.len()];
            for site in network.live_sites(procedure) {
                let callee = (network.site(site).callee, pass(key, site));
                callees[site.index() - sites.start] = Some(*ids.entry(callee).or_insert_with(|| {
                    keys.push(callee);
                    InstanceId::new(keys.len() - 1)
                }));
            }
            let siblings = &mut contexts.by_procedure[procedure];
            let (number, lookaheads) = (siblings.len(), lookaheads(procedure, key));
            siblings.push(InstanceId::new(contexts.instances.len()));
            contexts.instances.push(Instance { procedure, number, callees, lookaheads, callers: Vec::new() });
        }
        contexts.link(network, first);
        contexts
    }

    /// Fills in the callers and the FOLLOW sets.
    fn link(&mut self, network: &Network, first: &First) {
        self.follow = BitMatrix::new(self.instances.len(), network.end.index() + 1);
        let mut flows = vec![Vec::new(); self.instances.len()];
        for caller in (0..self.instances.len()).map(InstanceId::new) {
            for site in network.live_sites(self.instance(caller).procedure) {
                let Some(callee) = self.callee(network, caller, site) else { continue };
                let next = network.site(site).next;
                self.instances[callee.index()].callers.push((caller, site));
                self.follow.add_to_row(callee.index(), first.sets.row(next.index()));
                if network.nullable(next) {
                    flows[caller.index()].push(callee.index());
                }
            }
        }
        self.follow.propagate(&flows);
    }

    pub(super) fn instance(&self, id: InstanceId) -> &Instance {
        &self.instances[id.index()]
    }

    pub(super) fn callee(&self, network: &Network, caller: InstanceId, site: SiteId) -> Option<InstanceId> {
        let caller = self.instance(caller);
        caller.callees[site.index() - network.procedures[caller.procedure].sites.start]
    }

    pub(super) fn lookahead(&self, network: &Network, id: InstanceId, at: DecisionId) -> Option<LookaheadId> {
        let instance = self.instance(id);
        instance.lookaheads[at.index() - network.procedures[instance.procedure].decisions.start]
    }

    pub(super) fn decide(&mut self, network: &Network, id: InstanceId, at: DecisionId, how: LookaheadId) {
        let instance = &mut self.instances[id.index()];
        instance.lookaheads[at.index() - network.procedures[instance.procedure].decisions.start] = Some(how);
    }
}

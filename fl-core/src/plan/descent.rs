//! The plan of a recursive-descent parser: the stages of the LL(k) analysis, run in order.

use fl_runtime::__private::machine::{Address, Program};

use super::conflict::{MOST_CONFLICTS, Reporter};
use super::contexts::Contexts;
use super::decide::Decider;
use super::first::First;
use super::lookahead::{Lookahead, LookaheadId, Lookaheads};
use super::network::Network;
use super::program::Tables;
use super::shape::{Body, DecisionId, ForkKind, Operand, Shape, SiteId, Tail};
use super::{Decision, Strength, cycles};
use crate::grammar::{Code, Grammar, RuleId};
use crate::lexer::Lexer;
use crate::{Diagnostic, Diagnostics, Limit};

/// Once a grammar is known to be refused, more conflicts are sought for this part of [`Limit::PlanWork`].
const SHARE_FOR_CONFLICTS: usize = 10;

/// Why a grammar is analysed.
#[derive(Clone, Copy)]
pub(super) enum Purpose<'a> {
    /// To parse with it, by all means that the generator has.
    Parser(Option<&'a Lexer>),
    /// To find its class, as it is written.
    Class(Strength),
}

/// Every decision of a recursive-descent parser.
///
/// A rule whose decisions depend on its caller has several contexts, numbered from 0.
#[derive(Debug, Clone)]
pub struct Descent {
    shape: Shape,
    network: Network,
    contexts: Contexts,
    lookaheads: Lookaheads,
    nests: Vec<bool>,
    tables: Tables,
    pub(super) decisions: Vec<Decision>,
}

impl Descent {
    pub(super) fn new(
        grammar: &Grammar,
        purpose: Purpose<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let (strength, lexer, as_written) = match purpose {
            Purpose::Parser(lexer) => (Strength::Full, lexer, false),
            Purpose::Class(strength) => (strength, None, true),
        };
        let shape = Shape::new(grammar, as_written);
        let network = Network::new(grammar, &shape);
        let first = First::new(&network)
            .map_err(|cycles| diagnostics.extend(cycles::report(grammar, &shape, &network, &cycles)))
            .ok()?;
        let mut decider = Decider::new(&network, &first, &grammar.limits, strength);
        let (mut decisions, mut conflicts) = (Vec::new(), Vec::new());
        let (mut work_for_conflicts, mut is_cut) =
            (grammar.limits.get(Limit::PlanWork) / SHARE_FOR_CONFLICTS, false);
        for (index, fork) in shape.forks.iter().enumerate() {
            let node = network.splits[index];
            if matches!(fork.kind, ForkKind::Guard(_)) && network.nullable(node) {
                let error = Diagnostic::error("guard", "an alternative with a guard must take a token");
                diagnostics.push(
                    error.with_label(fork.span, "").with_help("put the guard on the other alternatives"),
                );
            }
            if !network.live[node.index()] || matches!(fork.kind, ForkKind::Guard(_)) {
                continue;
            }
            let spent = decider.spent;
            let within = grammar.limits.check(Limit::PlanWork, spent);
            if !conflicts.is_empty() && (within.is_err() || work_for_conflicts == 0) {
                is_cut = true;
                break;
            }
            if let Err(exceeded) = within {
                diagnostics
                    .push(Diagnostic::from(exceeded).with_label(fork.span, "the analysis got this far"));
                return None;
            }
            let preferred: Vec<usize> =
                fork.preferred.iter().map(|it| it.0).filter(|_| !as_written).collect();
            match decider.decide(DecisionId::new(index), fork, &preferred) {
                Ok(how) => decisions.push((DecisionId::new(index), how)),
                Err(undecided) => {
                    // Its example will cost a pass over the grammar for each token.
                    let cost = decider.spent - spent + network.nodes.len() * undecided.word.len();
                    work_for_conflicts = work_for_conflicts.saturating_sub(cost);
                    // One conflict answers a question about a class.
                    let answered = as_written && undecided.limit.is_none();
                    conflicts.push((DecisionId::new(index), undecided));
                    if answered {
                        conflicts.drain(..conflicts.len() - 1);
                    }
                    if answered || conflicts.len() == MOST_CONFLICTS {
                        break;
                    }
                }
            }
        }
        if !conflicts.is_empty() {
            let reporter =
                Reporter { grammar, shape: &shape, network: &network, first: &first, lexer, strength };
            let mut reports = reporter.report(&conflicts);
            if let Some(last) = reports.last_mut().filter(|_| is_cut && !as_written) {
                let flag = Limit::PlanWork.flag();
                last.notes.push(format!("later decisions were not checked; a higher `{flag}` checks more"));
            }
            diagnostics.extend(reports);
            return None;
        }
        let Decider { contexts, lookaheads, .. } = decider;
        let mut nests = network.nesting_sites();
        for (nests, operand) in nests.iter_mut().zip(&shape.operands) {
            *nests = operand.map_or(*nests, |operand| operand.nests);
        }
        let tables = if as_written {
            Tables::default()
        } else {
            Tables::new(&shape, &network, &contexts, &lookaheads, &nests)
        };
        let mut descent = Self { shape, network, contexts, lookaheads, nests, tables, decisions: Vec::new() };
        for (id, how) in &decisions {
            let fork = &descent.shape.forks[id.index()];
            let (span, rule) = (fork.span, fork.rule);
            descent.decisions.push(Decision {
                span,
                rule,
                k: how.k,
                needs_context: how.needs_context,
                settled: how.settled,
            });
        }
        if !as_written {
            let settled: Vec<DecisionId> =
                decisions.iter().filter(|it| it.1.settled).map(|it| it.0).collect();
            descent.check_attributes(&settled, diagnostics);
        }
        Some(descent)
    }

    /// Warns of a `#[prefer]` or `#[greedy]` that does nothing, or that shuts an alternative out.
    fn check_attributes(&self, settled: &[DecisionId], diagnostics: &mut Diagnostics) {
        let attributes = |id: &DecisionId| self.shape.forks[id.index()].preferred.iter().map(|it| it.1);
        let mut used = rustc_hash::FxHashSet::default();
        for id in settled {
            attributes(id).for_each(|span| _ = used.insert(span));
        }
        let live =
            (0..self.shape.forks.len()).filter(|&it| self.network.live[self.network.splits[it].index()]);
        for span in live.flat_map(|id| attributes(&DecisionId::new(id))).filter(|&span| used.insert(span)) {
            let warning = Diagnostic::warning("needless-attribute", "this attribute settles no conflict");
            diagnostics.push(warning.with_label(span, "lookahead alone decides here").with_help("remove it"));
        }
        for &id in settled {
            let fork = &self.shape.forks[id.index()];
            let (ForkKind::Choice(spans) | ForkKind::Tail(spans)) = &fork.kind else { continue };
            let mut chosen = Vec::new();
            for start in (0..self.contexts(fork.rule)).filter_map(|context| self.decide(id, context)) {
                chosen.extend(self.lookaheads.chosen_arms(start));
            }
            for (arm, _) in
                self.network.arms(id).filter(|arm| arm.0 < spans.len() && !chosen.contains(&arm.0))
            {
                let warning =
                    Diagnostic::warning("unreachable-alternative", "this alternative is never taken")
                        .with_label(spans[arm], "a preferred alternative always wins")
                        .with_help("remove it, or make the two differ within the lookahead");
                diagnostics.push(warning);
            }
        }
    }

    /// The control flow of a rule.
    pub fn body(&self, rule: RuleId) -> &Body {
        &self.shape.procedures[rule.index()].body
    }

    /// Every guard with its condition.
    pub fn guards(&self) -> impl Iterator<Item = (DecisionId, &Code)> {
        self.shape.forks.iter().enumerate().filter_map(|(index, fork)| match &fork.kind {
            ForkKind::Guard(code) => Some((DecisionId::new(index), code)),
            _ => None,
        })
    }

    /// The loop of a left-recursive rule.
    pub fn tail(&self, rule: RuleId) -> Option<&Tail> {
        self.shape.procedures[rule.index()].tail.as_ref()
    }

    /// Whether a call is for the last operand of an operator.
    pub fn operand(&self, site: SiteId) -> Option<Operand> {
        self.shape.operands[site.index()]
    }

    /// How many contexts a rule has: none if it is useless.
    pub fn contexts(&self, rule: RuleId) -> usize {
        self.contexts.by_procedure[rule.index()].len()
    }

    /// The context in which the entry point with this index is called.
    pub fn entry_context(&self, entry: usize) -> usize {
        let root = &self.network.procedures[self.network.roots.start + entry];
        self.callee_context(SiteId::new(root.sites.start), 0)
    }

    /// The callee's context, given the caller's.
    pub fn callee_context(&self, site: SiteId, context: usize) -> usize {
        let caller = self.contexts.by_procedure[self.network.site(site).caller][context];
        self.contexts
            .callee(&self.network, caller, site)
            .map_or(0, |callee| self.contexts.instance(callee).number)
    }

    /// The automaton of a decision in a context of its rule; `None` if no sentence gets there.
    pub fn decide(&self, decision: DecisionId, context: usize) -> Option<LookaheadId> {
        let instance = self.contexts.by_procedure[self.shape.forks[decision.index()].rule.index()][context];
        self.contexts.lookahead(&self.network, instance, decision)
    }

    /// A state of a lookahead automaton.
    pub fn lookahead(&self, id: LookaheadId) -> &Lookahead {
        self.lookaheads.get(id)
    }

    /// The arms that the automaton from a state can choose.
    pub fn chosen_arms(&self, start: LookaheadId) -> impl Iterator<Item = usize> {
        self.lookaheads.chosen_arms(start)
    }

    /// Whether a call counts as a level of nesting.
    pub fn nests(&self, site: SiteId) -> bool {
        self.nests[site.index()]
    }

    /// The same parser as data.
    pub fn program(&self) -> Program<'_> {
        self.tables.program()
    }

    /// Where the entry point with this index starts in the program.
    pub fn entry_address(&self, entry: usize) -> Address {
        self.tables.entries[entry]
    }
}

//! Which code gets a function of its own, and which is merged into its callers.
//!
//! A rule such as a JSON value is mostly leaves and a few loops. With the loops moved out, the rest is
//! small enough to merge into those loops, and a leaf costs no call.

use fl_core::grammar::RuleId;
use fl_core::plan::Plan;
use fl_core::plan::detail::{Body, Descent, Step};

/// An alternative with more steps than this gets its own function, which also keeps debug frames small.
const MAX_ARM_STEPS: usize = 8;
/// A rule is merged into its callers if that copies at most this many steps.
const MAX_COPIED_STEPS: usize = 48;
/// How many levels of callees are counted. A rule with more is not merged.
const MAX_LEVELS: usize = 2;

pub(super) struct Inlining(Vec<bool>);

impl Inlining {
    pub(super) fn new(plan: &Plan) -> Self {
        let descent = plan.descent();
        let rules = || (0..plan.grammar().rules.len()).map(RuleId::new);
        let mut callers = vec![0; plan.grammar().rules.len()];
        plan.grammar().entries.iter().for_each(|entry| callers[entry.index()] += 1);
        let mut is_item = vec![false; callers.len()];
        for rule in rules() {
            let tails = descent.tail(rule).into_iter().flat_map(|tail| &tail.arms).map(|arm| &arm.0);
            for body in tails.chain([descent.body(rule)]) {
                body.visit(&mut |step| match step {
                    Step::Call(callee, _) => callers[callee.index()] += 1,
                    Step::Repeat(list) if list.again.is_some() => {
                        if let Step::Call(callee, _) = list.item {
                            is_item[callee.index()] = true;
                        }
                    }
                    _ => {}
                });
            }
        }
        let fits = |rule: RuleId| {
            let callers = callers[rule.index()];
            // The item of just one list is not copied at all. It has no list itself, so these cannot pile up.
            let is_plain = || descent.tail(rule).is_none() && !stands_alone(descent.body(rule));
            (is_item[rule.index()] && callers == 1 && is_plain())
                || size(descent, rule, MAX_LEVELS).is_some_and(|size| size * callers <= MAX_COPIED_STEPS)
        };
        Self(rules().map(fits).collect())
    }

    /// Whether the rule's function is merged into its callers.
    pub(super) fn merges(&self, rule: RuleId) -> bool {
        self.0[rule.index()]
    }
}

/// Whether this arm of a rule's opening choice gets its own function.
pub(super) fn stands_alone(arm: &Body) -> bool {
    let (mut steps, mut loops) = (0, false);
    arm.visit(&mut |step| {
        steps += 1;
        loops |= matches!(step, Step::Repeat(repeat) if repeat.again.is_some());
    });
    loops || steps > MAX_ARM_STEPS
}

/// Whether this arm has a call that counts as nesting.
pub(super) fn nests(descent: &Descent, arm: &Body) -> bool {
    let mut nests = false;
    arm.visit(&mut |step| nests |= matches!(*step, Step::Call(_, site) if descent.nests(site)));
    nests
}

/// The steps in a rule's own function and its callees; `None` if it is recursive or large.
fn size(descent: &Descent, rule: RuleId, levels: usize) -> Option<usize> {
    let mut total = descent.tail(rule).is_none().then_some(0);
    let mut count = |step: &Step| {
        total = total.filter(|&total| total <= MAX_COPIED_STEPS).and_then(|total| match *step {
            Step::Call(_, site) if levels == 0 || descent.nests(site) => None,
            Step::Call(callee, _) => Some(total + size(descent, callee, levels - 1)?),
            _ => Some(total + 1),
        });
    };
    match descent.body(rule) {
        Body { steps, choice: Some((_, arms)), .. } if steps.is_empty() => {
            let (alone, merged): (Vec<_>, Vec<_>) = arms.iter().partition(|arm| stands_alone(arm));
            merged.iter().for_each(|arm| arm.visit(&mut count));
            return total.map(|total| total + alone.len());
        }
        body => body.visit(&mut count),
    }
    total
}

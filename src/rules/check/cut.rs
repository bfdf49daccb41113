//! Cuts a pattern that crosses another into the part inside that one, and parts outside it.

use super::demand::Demand;
use super::scope::Scope;
use super::search::Search;
use crate::rules::class::TooIntricate;
use crate::rules::pattern::{Context, Pattern};

/// Disjoint parts of `pattern`, each of which holds, lies within or avoids each of `rivals`.
/// `None` if that takes more than `most` parts.
pub(super) fn cut_to_fit(
    search: &mut Search,
    pattern: &Pattern,
    rivals: Vec<&Scope>,
    most: usize,
) -> Result<Option<Vec<Scope>>, TooIntricate> {
    let mut waiting = Vec::from_iter(Scope::new(search, pattern.clone())?.map(|whole| (whole, rivals)));
    let mut parts = Vec::new();
    while let Some((part, rivals)) = waiting.pop() {
        if parts.len() + waiting.len() >= most {
            return Ok(None);
        }
        // A rival inside this part may yet be crossed by a part of the part.
        let (mut inner, mut crossed) = (Vec::new(), None);
        for (index, &rival) in rivals.iter().enumerate() {
            if part.lies_within(rival, search)? {
                continue;
            } else if rival.lies_within(&part, search)? {
                inner.push(rival);
            } else if part.meets(rival, search)? {
                inner.extend(&rivals[index + 1..]);
                crossed = Some(rival);
                break;
            }
        }
        match crossed {
            Some(_) if parts.len() + waiting.len() + 2 > most => return Ok(None),
            Some(rival) => {
                waiting.extend(cut(search, part, &rival.pattern)?.into_iter().rev().map(|piece| (piece, inner.clone())))
            }
            None => parts.push(part),
        }
    }
    Ok(Some(parts))
}

/// One thing that a pattern asks.
enum Condition<'a> {
    Demand(Demand),
    /// A context that cannot be taken apart into demands.
    Context(&'a Context),
}

impl Condition<'_> {
    /// `pattern` where this holds, or where it does not.
    fn narrow(&self, pattern: &Pattern, holds: bool) -> Result<Pattern, TooIntricate> {
        match *self {
            Self::Demand(ref demand) if holds => demand.added_to(pattern),
            Self::Demand(ref demand) => demand.negated()?.added_to(pattern),
            Self::Context(context) => {
                let mut narrowed = pattern.clone();
                narrowed.contexts.push(Context { negated: context.negated == holds, ..context.clone() });
                Ok(narrowed)
            }
        }
    }
}

/// The parts of `whole` that fail each of `knife`'s conditions in turn, then the part that meets them all.
fn cut(search: &mut Search, whole: Scope, knife: &Pattern) -> Result<Vec<Scope>, TooIntricate> {
    let of_contexts = knife.contexts.iter().flat_map(|context| match Demand::all_of(context) {
        Some(demands) => demands.into_iter().map(Condition::Demand).collect(),
        None => vec![Condition::Context(context)],
    });
    let mut parts = Vec::new();
    let mut rest = whole;
    for condition in knife.focus.iter().map(Demand::of_focus).map(Condition::Demand).chain(of_contexts) {
        let Some(failing) = Scope::new(search, condition.narrow(&rest.pattern, false)?)? else { continue };
        parts.push(failing);
        match Scope::new(search, condition.narrow(&rest.pattern, true)?)? {
            Some(meeting) => rest = meeting,
            None => return Ok(parts),
        }
    }
    parts.push(rest);
    Ok(parts)
}

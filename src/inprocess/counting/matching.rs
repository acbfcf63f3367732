//! Giving each pigeon a hole of its own, along alternating paths.

use super::LEAST_PIGEONS;
use super::loft::Loft;
use crate::kernel::{Clock, Stopped, ticks_for_words};
use crate::memory::List;

#[derive(Debug, Clone, Copy, Default)]
struct Hole {
    tenant: Option<u32>,
    /// The pigeon whose search last came here, and the one that would move in.
    visit: Option<(u32, u32)>,
}

/// Some pigeons that have fewer holes between them than they are. Those with a literal outside
/// the holes come last, since they weaken what follows.
pub fn find_crowd(loft: &Loft, clock: &mut Clock) -> Result<Option<List<u32>>, Stopped> {
    if (loft.pigeons() as usize) < LEAST_PIGEONS {
        return Ok(None);
    }
    let mut holes = List::filled(loft.holes as usize, Hole::default());
    let mut homes: List<Option<u32>> = List::filled(loft.pigeons() as usize, None);
    let can_escape = |&pigeon: &u32| loft.seats(pigeon).iter().any(|seat| seat.hole.is_none());
    let all = 0..loft.pigeons();
    let mut crowd = List::new();
    for newcomer in all.clone().filter(|it| !can_escape(it)).chain(all.filter(can_escape)) {
        crowd.clear();
        crowd.push(newcomer);
        let (mut next, mut vacant) = (0, None);
        while let (Some(&pigeon), None) = (crowd.get(next), vacant) {
            next += 1;
            for index in loft.seats(pigeon).iter().filter_map(|seat| seat.hole) {
                let Hole { tenant, visit } = &mut holes[index as usize];
                if visit.is_none_or(|(last, _)| last != newcomer) {
                    *visit = Some((newcomer, pigeon));
                    crowd.extend(*tenant);
                    vacant = vacant.or(tenant.is_none().then_some(index));
                }
            }
            clock.spend(ticks_for_words(4 * loft.seats(pigeon).len()))?;
        }
        if vacant.is_none() && crowd.len() >= LEAST_PIGEONS {
            return Ok(Some(crowd));
        }
        while let Some(index) = vacant {
            let hole = &mut holes[index as usize];
            let (_, mover) = hole.visit.expect("the search came here");
            hole.tenant = Some(mover);
            vacant = homes[mover as usize].replace(index);
        }
        if clock.ticks() > clock.deadline() {
            break;
        }
    }
    Ok(None)
}

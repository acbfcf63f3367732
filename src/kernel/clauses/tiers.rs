//! Three tiers of learned clauses by glue, with limits that follow which clauses get used
//! (Gstrein et al., "Learn to unlearn", SAT 2025).

const TRACKED_GLUES: usize = 32;
const FIRST_TIER_SHARE: f64 = 0.5;
const SECOND_TIER_SHARE: f64 = 0.9;

/// The highest glue of the first two tiers, in one mode.
#[derive(Debug, Clone)]
pub struct Tiers {
    /// Kept while used now and then.
    first: u32,
    /// Kept if used since the last reduction.
    second: u32,
    uses: [u64; TRACKED_GLUES + 1],
}

impl Default for Tiers {
    fn default() -> Self {
        Self { first: 2, second: 6, uses: [0; _] }
    }
}

impl Tiers {
    #[inline]
    pub fn first(&self) -> u32 {
        self.first
    }

    #[inline]
    pub fn second(&self) -> u32 {
        self.second
    }

    #[inline]
    pub fn note_use(&mut self, glue: u32) {
        self.uses[(glue as usize).min(TRACKED_GLUES)] += 1;
    }

    /// Moves the limits to the glues that account for half and for nine tenths of all uses.
    pub fn adapt(&mut self) {
        let total: u64 = self.uses.iter().sum();
        let glue_covering = |share: f64| {
            let mut covered = 0;
            let glue = self.uses.iter().position(|&uses| {
                covered += uses;
                covered as f64 >= share * total as f64
            });
            glue.unwrap_or(TRACKED_GLUES).max(1) as u32
        };
        if total > 0 {
            (self.first, self.second) =
                (glue_covering(FIRST_TIER_SHARE), glue_covering(SECOND_TIER_SHARE));
        }
    }
}

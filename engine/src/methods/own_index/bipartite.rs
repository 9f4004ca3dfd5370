//! Semi-perfect matchings: whether each vertex on the left can have its own partner on the right.

/// Keeps the recursion shallow and the time of one call bounded.
const MOST_LEFT: usize = 1_024;
const MOST_STEPS: u32 = 1_000_000;

/// The memory for Kuhn's augmenting paths.
#[derive(Debug, Default)]
pub struct Bipartite {
    partner_of_right: Vec<Option<u16>>,
    /// The left vertex whose search last came by each right one.
    seen_by: Vec<Option<u16>>,
    steps_left: u32,
}

impl Bipartite {
    /// `false` only if there is no semi-perfect matching. A problem too large to solve is `true`,
    /// which is the safe side for a filter.
    pub fn may_match(
        &mut self,
        left: usize,
        right: usize,
        joined: impl Fn(usize, usize) -> bool,
    ) -> bool {
        if left > right {
            return false;
        }
        if left == 1 {
            return (0..right).any(|other| joined(0, other));
        }
        for marks in [&mut self.partner_of_right, &mut self.seen_by] {
            marks.clear();
            marks.resize(right, None);
        }
        self.steps_left = MOST_STEPS;
        (0..left.min(MOST_LEFT) as u16).all(|vertex| self.augment(vertex, vertex, &joined))
    }

    fn augment(&mut self, vertex: u16, start: u16, joined: &impl Fn(usize, usize) -> bool) -> bool {
        let right = self.seen_by.len();
        let Some(steps_left) = self.steps_left.checked_sub(right as u32) else { return true };
        self.steps_left = steps_left;
        let is_free = |&other: &usize| self.partner_of_right[other].is_none();
        let free = (0..right).filter(is_free).find(|&other| joined(vertex.into(), other));
        let found = free.or_else(|| {
            (0..right).find(|&other| {
                let Some(partner) = self.partner_of_right[other] else { return false };
                joined(vertex.into(), other)
                    && self.seen_by[other].replace(start) != Some(start)
                    && self.augment(partner, start, joined)
            })
        });
        found.map(|other| self.partner_of_right[other] = Some(vertex)).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_matching_is_found_exactly_when_halls_condition_holds() {
        let (mut rng, mut bipartite) = (fastrand::Rng::with_seed(1), Bipartite::default());
        for _ in 0..3_000 {
            let rows: Vec<_> = (0..rng.usize(..7)).map(|_| rng.u8(..64) & rng.u8(..)).collect();
            let has_room = |subset: u32| {
                let chosen = (0..).zip(&rows).filter(|(row, _)| subset >> row & 1 == 1);
                chosen.fold(0, |all, (_, row)| all | row).count_ones() >= subset.count_ones()
            };
            let found =
                bipartite.may_match(rows.len(), 6, |left, right| rows[left] >> right & 1 == 1);
            assert_eq!(found, (0..1 << rows.len()).all(has_room), "{rows:?}");
        }
    }
}

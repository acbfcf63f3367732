//! Finding a grid of clauses from one literal, its corner. A row is the rest of a clause of the
//! corner, and a column is another literal with the rows that it has a clause with too.

use std::ops::Range;

use crate::inprocess::occurrences::Occurrences;
use crate::inprocess::subsumption::signature;
use crate::kernel::{Arena, ClauseRef, Clock, Lit, Stopped, Table, ticks_for_words};
use crate::memory::List;

/// Each literal has a clause with each rest.
pub struct Grid {
    /// The corner comes first.
    pub literals: List<Lit>,
    pub rests: usize,
    /// Literal by literal.
    pub clauses: List<ClauseRef>,
}

impl Grid {
    /// How many clauses a new variable would save.
    pub fn saving(&self) -> i64 {
        saving(self.literals.len(), self.rests)
    }
}

fn saving(literals: usize, rests: usize) -> i64 {
    (literals as i64 - 1) * (rests as i64 - 1) - 1
}

#[derive(Debug, Clone, Copy)]
struct Cell {
    row: u32,
    column: u32,
    clause: ClauseRef,
}

#[derive(Debug, Clone, Copy)]
struct Column {
    lit: Lit,
    cells: u32,
    last_row: u32,
}

/// The clauses that differ from one of the corner's in the corner alone.
pub struct Matches {
    corner: Lit,
    rows: List<(ClauseRef, Range<usize>)>,
    columns: List<Column>,
    /// Row by row.
    cells: List<Cell>,
    column_of: Table<Lit, Option<u32>>,
}

impl Matches {
    pub fn new(variables: usize, clock: &mut Clock) -> Result<Self, Stopped> {
        let (rows, columns, cells) = Default::default();
        Ok(Self { corner: Lit(0), rows, columns, cells, column_of: clock.table(variables, None)? })
    }

    pub fn grow(&mut self, variables: usize) {
        self.column_of.resize(variables, None);
    }

    /// Looks at clauses of up to `longest` literals, and ends early at the clock's deadline.
    pub fn find(
        &mut self,
        corner: Lit,
        arena: &Arena,
        occurrences: &mut Occurrences,
        longest: usize,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        self.columns.iter().for_each(|column| self.column_of[column.lit] = None);
        self.rows.clear();
        self.columns.clear();
        self.cells.clear();
        self.corner = corner;
        let mut rest = List::new();
        for index in 0..occurrences.live(arena, corner, clock).len() {
            let clause = occurrences.of(corner)[index].clause;
            if arena.len(clause) <= longest {
                rest.clear();
                rest.extend(arena.literals(clause).iter().copied().filter(|&lit| lit != corner));
                self.add_row(clause, &rest, arena, occurrences, clock);
            }
            clock.spend(1)?;
            if clock.ticks() > clock.deadline() {
                break;
            }
        }
        Ok(())
    }

    fn add_row(
        &mut self,
        clause: ClauseRef,
        rest: &[Lit],
        arena: &Arena,
        occurrences: &mut Occurrences,
        clock: &mut Clock,
    ) {
        let rarest = rest.iter().copied().min_by_key(|&lit| occurrences.count(lit));
        let others = occurrences.live(arena, rarest.expect("a clause has two literals"), clock);
        let (row, start, wanted) = (self.rows.len() as u32, self.cells.len(), signature(rest));
        clock.count(ticks_for_words(2 * others.len()));
        for other in others.iter().filter(|other| wanted & !other.signature == 0) {
            clock.count(1);
            let literals = arena.literals(other.clause);
            let mut extra = literals.iter().filter(|lit| !rest.contains(lit));
            if literals.len() == rest.len() + 1
                && let (Some(&lit), None) = (extra.next(), extra.next())
                && lit.var() != self.corner.var()
            {
                self.add_cell(row, lit, other.clause);
            }
        }
        if self.cells.len() > start {
            self.rows.push((clause, start..self.cells.len()));
        }
    }

    fn add_cell(&mut self, row: u32, lit: Lit, clause: ClauseRef) {
        let column = *self.column_of[lit].get_or_insert_with(|| {
            self.columns.push(Column { lit, cells: 0, last_row: u32::MAX });
            self.columns.len() as u32 - 1
        });
        let Column { cells, last_row, .. } = &mut self.columns[column as usize];
        if std::mem::replace(last_row, row) != row {
            *cells += 1;
            self.cells.push(Cell { row, column, clause });
        }
    }

    /// Takes the fullest column, and drops the rows that it lacks, for as long as that saves more.
    /// Of equally full columns it takes that of the highest `rank`.
    pub fn choose(
        &self,
        clock: &mut Clock,
        mut rank: impl FnMut(Lit, &mut Clock) -> Result<u64, Stopped>,
    ) -> Result<Grid, Stopped> {
        let mut by_column = self.cells.clone();
        let mut ends: List<usize> = (self.columns.iter())
            .scan(0, |sum, it| Some(std::mem::replace(sum, *sum + it.cells as usize)))
            .collect();
        for &cell in &self.cells {
            by_column[ends[cell.column as usize]] = cell;
            ends[cell.column as usize] += 1;
        }
        let cells_of = |column: usize| {
            &by_column[ends[column] - self.columns[column].cells as usize..ends[column]]
        };
        clock.spend(ticks_for_words(8 * self.cells.len()))?;

        let mut counts: List<u32> = self.columns.iter().map(|column| column.cells).collect();
        let mut ranks: List<Option<u64>> = List::filled(counts.len(), None);
        let mut open: List<usize> = (0..counts.len()).collect();
        let mut rows: List<u32> = (0..self.rows.len() as u32).collect();
        // How many of the chosen columns each row has.
        let (mut chosen, mut widths) = (List::new(), List::filled(rows.len(), 0));
        loop {
            open.retain(|&column| counts[column] > 1);
            clock.spend(ticks_for_words(4 * (open.len() + rows.len())))?;
            let Some(most) = open.iter().map(|&column| counts[column]).max() else { break };
            if saving(chosen.len() + 2, most as usize) <= saving(chosen.len() + 1, rows.len()) {
                break;
            }
            let mut best = (None, 0);
            for &column in open.iter().filter(|&&column| counts[column] == most) {
                if ranks[column].is_none() {
                    ranks[column] = Some(rank(self.columns[column].lit, clock)?);
                }
                if ranks[column] > best.0 {
                    best = (ranks[column], column);
                }
            }
            let var = self.columns[best.1].lit.var();
            open.retain(|&column| self.columns[column].lit.var() != var);
            chosen.push(best.1);
            cells_of(best.1).iter().for_each(|cell| widths[cell.row as usize] += 1);
            rows.retain(|&row| {
                let stays = widths[row as usize] == chosen.len();
                let lost = if stays { 0..0 } else { self.rows[row as usize].1.clone() };
                self.cells[lost].iter().for_each(|cell| counts[cell.column as usize] -= 1);
                stays
            });
        }
        let others = chosen.iter().flat_map(|&column| cells_of(column));
        let others = others.filter(|cell| widths[cell.row as usize] == chosen.len());
        let own = rows.iter().map(|&row| self.rows[row as usize].0);
        Ok(Grid {
            literals: [self.corner]
                .into_iter()
                .chain(chosen.iter().map(|&it| self.columns[it].lit))
                .collect(),
            rests: rows.len(),
            clauses: own.chain(others.map(|cell| cell.clause)).collect(),
        })
    }
}

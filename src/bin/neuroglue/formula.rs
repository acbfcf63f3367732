//! Solving a DIMACS file, or asking the net about it.

use neuroglue::formats::dimacs::{Entry, Reader};
use neuroglue::memory::List;
use neuroglue::{Answer, Solver};

use super::Result;
use super::arguments::Arguments;
use super::input::Input;
use super::monitor::Monitor;
use super::printer::complain;
use super::session::Session;
use super::variables::Variables;

/// Where reading paused.
enum Pause {
    Query(Vec<i32>),
    End,
    Stopped,
}

struct Formula {
    reader: Reader<Input>,
    variables: Variables,
}

impl Formula {
    fn new(input: Input, arguments: &Arguments) -> Self {
        let name = input.name.clone();
        let reader = Reader::new(input, &name).strict(arguments.strict);
        Self { reader, variables: Variables::new(arguments.partial) }
    }

    /// Gives the solver the clauses up to the next query.
    fn read_clauses(&mut self, session: &mut Session) -> Result<Pause> {
        let pause = loop {
            match self.reader.next_entry() {
                Ok(Some(Entry::Clause(clause))) => {
                    self.variables.include(clause);
                    session.solver.add_clause(clause)?;
                }
                Ok(Some(Entry::Xor(literals))) => {
                    self.variables.include(literals);
                    let added = session.solver.add_xor(literals);
                    added.map_err(|error| self.reader.at_entry(error.to_string()))?;
                }
                Ok(Some(Entry::Query(assumptions))) => {
                    self.variables.include(assumptions);
                    break Pause::Query(assumptions.to_vec());
                }
                Ok(Some(other)) => return Err(format!("{other:?} is not supported").into()),
                Ok(None) => break Pause::End,
                Err(_) if session.monitor.stop.is_due() => return Ok(Pause::Stopped),
                Err(error) => return Err(error.into()),
            }
            if self.reader.clauses() == 1 {
                self.variables.declare(self.reader.header());
            }
        };
        self.variables.declare(self.reader.header());
        if matches!(pause, Pause::End) {
            self.reader.warnings().iter().for_each(|warning| complain("warning", warning));
        }
        Ok(pause)
    }

    /// Solves, and prints the answer.
    fn answer(&self, session: &mut Session, assumptions: &[i32]) -> Result<Answer> {
        let answer = solve_under(session, assumptions)?;
        self.print(session, answer, !assumptions.is_empty())
    }

    fn print(&self, session: &mut Session, answer: Answer, has_assumed: bool) -> Result<Answer> {
        let Session { arguments, solver, monitor, result } = session;
        let Monitor { printer, stop, .. } = monitor;
        let printer = result.as_mut().unwrap_or(printer);
        if !arguments.no_status {
            printer.answer(answer);
        }
        if answer == Answer::Satisfiable && !arguments.no_model {
            let signed = |variable| match solver.value(variable) {
                Some(true) => variable,
                _ => -variable,
            };
            stop.killable(|| printer.model(self.variables.ascending().map(signed)));
        } else if answer == Answer::Unsatisfiable && has_assumed {
            let failed = solver.failed_assumptions().iter().map(|literal| format!("{literal} "));
            printer.comment(format_args!("failed assumptions {}0", failed.collect::<String>()));
        }
        printer.flush();
        // A value that could not be read must not pass for false.
        solver.poison().map_or(Ok(answer), |error| Err(error.clone().into()))
    }
}

fn solve_under(session: &mut Session, assumptions: &[i32]) -> Result<Answer> {
    let Session { arguments, solver, monitor, .. } = session;
    let assume = |solver: &mut Solver| assumptions.iter().try_for_each(|&it| solver.assume(it));
    if let rounds @ 1.. = std::mem::take(&mut arguments.rounds) {
        assume(solver)?;
        solver.simplify(rounds, monitor)?;
    }
    assume(solver)?;
    Ok(solver.solve_with(monitor)?)
}

/// Reads the whole file, and answers whether its formula has a model within one of its cubes.
pub fn solve_cubes(session: &mut Session, input: Input) -> Result<Answer> {
    let (mut formula, mut cubes) = (Formula::new(input, &session.arguments), List::new());
    loop {
        match formula.read_clauses(session)? {
            Pause::Query(cube) => cubes.extend(cube.into_iter().chain([0])),
            Pause::End if cubes.is_empty() => return formula.answer(session, &[]),
            Pause::End => break,
            Pause::Stopped => return formula.print(session, Answer::Unknown, false),
        }
    }
    let mut verdict = Answer::Unsatisfiable;
    for closed in cubes.split_inclusive(|&literal| literal == 0) {
        match solve_under(session, &closed[..closed.len() - 1])? {
            Answer::Unsatisfiable => {}
            answer => verdict = answer,
        }
        if verdict == Answer::Satisfiable
            || (verdict == Answer::Unknown && session.monitor.is_done())
        {
            break;
        }
    }
    formula.print(session, verdict, false)
}

/// Prints cubes that cover the formula's models, or the answer if splitting finds it.
pub fn generate_cubes(session: &mut Session, input: Input) -> Result<Answer> {
    let mut formula = Formula::new(input, &session.arguments);
    match formula.read_clauses(session)? {
        Pause::Query(_) => {
            return Err(formula.reader.at_entry("a file with queries cannot be split").into());
        }
        Pause::Stopped => return Err("stopped before the formula was read".into()),
        Pause::End => {}
    }
    let Session { arguments, solver, monitor, result } = session;
    solver.simplify(arguments.rounds, monitor)?;
    let cubes = solver.generate_cubes(arguments.cube_depth.unwrap_or(0), monitor)?;
    if cubes.answer() != Answer::Unknown {
        return formula.print(session, cubes.answer(), false);
    }
    let printer = result.as_mut().unwrap_or(&mut monitor.printer);
    for cube in cubes.iter() {
        printer
            .text(&format!("a {}0\n", cube.iter().map(|it| format!("{it} ")).collect::<String>()));
    }
    Ok(Answer::Unknown)
}

/// Answers each query, or the whole formula if it has none. Returns the last answer.
pub fn solve(session: &mut Session, input: Input) -> Result<Answer> {
    let mut formula = Formula::new(input, &session.arguments);
    let (mut last_answer, mut clauses_asked) = (None, 0);
    loop {
        match (formula.read_clauses(session)?, last_answer) {
            (Pause::Query(assumptions), _) => {
                let answer = formula.answer(session, &assumptions)?;
                if answer == Answer::Unknown && session.monitor.is_done() {
                    return Ok(answer);
                }
                (last_answer, clauses_asked) = (Some(answer), formula.reader.clauses());
            }
            (Pause::End, Some(answer)) => {
                if formula.reader.clauses() > clauses_asked {
                    complain("warning", "no query covers the clauses after the last 'a' line");
                }
                return Ok(answer);
            }
            (Pause::End, None) => {
                let (variables, clauses) = (formula.reader.variables(), formula.reader.clauses());
                let printer = &mut session.monitor.printer;
                printer.comment(format_args!("read {variables} variables and {clauses} clauses"));
                printer.flush();
                // No clause can follow, so the numbers of an LRAT proof need no gap.
                session.solver.set_option("lrat_room", "0")?;
                let largest = variables.max(session.solver.variables().unsigned_abs());
                session.solver.set_option("largest_variable", &largest.to_string())?;
                return formula.answer(session, &[]);
            }
            (Pause::Stopped, _) => return formula.print(session, Answer::Unknown, false),
        }
    }
}

/// Prints the net's logit for each variable of all the clauses, as they stand.
pub fn predict(session: &mut Session, input: Input) -> Result<Answer> {
    let mut formula = Formula::new(input, &session.arguments);
    loop {
        match formula.read_clauses(session)? {
            Pause::Query(_) => {}
            Pause::End => break,
            Pause::Stopped => return Err("stopped before the formula was read".into()),
        }
    }
    let prediction = session.solver.predict(&mut session.monitor)?;
    let Monitor { printer, stop, .. } = &mut session.monitor;
    stop.killable(|| {
        for variable in formula.variables.ascending() {
            printer.text(&format!("{variable} {}\n", prediction.logit(variable)));
            if printer.has_failed() {
                break;
            }
        }
    });
    Ok(Answer::Unknown)
}

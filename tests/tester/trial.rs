//! One history, played and judged, and perhaps played again with nothing watching.

use neuroglue::{Statistics, refuse_threads_after};

use crate::history::{Fault, History, Kind, Observers, Reply, Step};
use crate::judge::peer::Library;
use crate::judge::reference::Reference;
use crate::judge::{Judge, Oracle};
use crate::player::Player;

pub struct Trial {
    history: History,
    replies: Vec<Reply>,
    player: Player,
    judge: Judge,
    fault: Option<Fault>,
}

pub struct Outcome {
    /// The steps up to the fault, if there is one.
    pub history: History,
    /// One for each step that returned.
    pub replies: Vec<Reply>,
    /// One for each call that returned.
    pub returned: Vec<neuroglue::Reply>,
    pub statistics: Statistics,
    pub fault: Option<Fault>,
}

impl Trial {
    /// The oracle is the peer, or else the reference solver.
    pub fn new(observers: Observers, peer: Option<Library>) -> Self {
        let oracle: Box<dyn Oracle> = match peer {
            Some(library) => Box::new(library.solver()),
            None => Box::new(Reference::default()),
        };
        Self {
            history: History { observers, steps: Vec::new() },
            replies: Vec::new(),
            player: Player::new(observers),
            judge: Judge::new(oracle),
            fault: None,
        }
    }

    pub fn replay(history: &History, peer: Option<Library>) -> Outcome {
        let mut trial = Self::new(history.observers, peer);
        history.steps.iter().for_each(|step| _ = trial.play(step.clone()));
        trial.finish(true)
    }

    /// After a fault, steps are dropped and have no reply.
    pub fn play(&mut self, step: Step) -> Option<&Reply> {
        if self.fault.is_some() {
            return None;
        }
        self.fault = self.play_and_judge(&step).err();
        self.history.steps.push(step);
        self.replies.last().filter(|_| self.fault.is_none())
    }

    pub fn finish(mut self, repeats: bool) -> Outcome {
        let fault = self.fault.take();
        let fault = fault.or_else(|| self.judge.close_model().err());
        let fault = fault.or_else(|| repeats.then(|| self.repeat_unwatched())?.err());
        let statistics = self.player.solver.statistics().clone();
        let Self { history, replies, player, .. } = self;
        Outcome { history, replies, returned: player.returned, statistics, fault }
    }

    fn play_and_judge(&mut self, step: &Step) -> Result<(), Fault> {
        let reply = self.player.play(step)?;
        let verdict = self.judge.judge(step, &reply, &self.player.audience.learned);
        self.replies.push(reply);
        verdict
    }

    /// Proofs, the checker and the learn callback must not change a reply. Nor must threads that
    /// cannot start.
    fn repeat_unwatched(&self) -> Result<(), Fault> {
        refuse_threads_after(Some(self.replies.len() as u64 % 3));
        let mut player = Player::new(Observers::default());
        let pairs = self.history.steps.iter().zip(&self.replies);
        let verdict =
            pairs.filter(|(step, _)| !step.sets("check")).try_for_each(|(step, watched)| {
                let reply = player.play(step)?;
                Kind::SearchChanged.unless(reply == *watched, || {
                    format!("{watched:?} with proofs, checks and callbacks, {reply:?} without")
                })
            });
        refuse_threads_after(None);
        verdict
    }
}

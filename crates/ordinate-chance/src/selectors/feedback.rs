//! Ames's statistical feedback.
//!
//! The rule takes the j with the least Sⱼ + (A + H uⱼ) / Wⱼ, and adds A / Wⱼ to Sⱼ. In place of Sⱼ
//! this keeps Wⱼ (Sⱼ − the weighted mean of S): how much more than its share the value has had.
//! The choices are the same, nothing grows without bound, and a change of weight leaves the debt as it is.

use std::sync::Arc;

use ordinate_report::{Error, Place, Result, quoted};
use ordinate_time::Value;

use crate::catalogue::{Given, source};
use crate::discrete::Tabled;
use crate::drivers::SPREAD;
use crate::{Domain, Draw, Drive, IntoValues, Offer, Param, Read, Running, Step};

/// Scores that differ by less than this share are a tie, which the earlier value wins.
const TIE: f64 = 1e-9;

/// Picks the value that is furthest behind its share, so that weights hold over short spans too.
#[track_caller]
pub fn feedback<K>(values: impl IntoValues<K>) -> Feedback {
    Feedback::new().values(values)
}

source! {
    Selector Feedback("feedback", start): "Picks the value furthest behind its share, so weights hold over short spans";
    example r#"<feedback values="60 62 64 67 69" weights="5 1 3 4 2"/>"#;
    holds DRIVER;
    values: values = required, "What to pick from";
    weights: weights(Domain::NOT_NEGATIVE) = optional, "The share of each value; without it, all are equal";
    heterogeneity: number(SPREAD) = "0.5", "How far chance may outweigh balance; at 0 the order is fixed";
    accent: keyword("count", "duration") = "count", "Whether weights share out the `count` of notes or their `duration`";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    let (values, heterogeneity) = (given.values()?, given.param("heterogeneity"));
    let weights = Tabled::of_weights(given.weights(values.len())?, given)?;
    let accent = if !given.is("accent", "duration") {
        Accent::Count
    } else if matches!(given.setup.host().parameter(), Some(Read::Duration | Read::Sustain)) {
        let lengths: Result<_> = values.iter().map(length_of).collect();
        Accent::Own(lengths.map_err(|error| given.blame("values", error))?)
    } else {
        given.setup.reads(Read::Duration);
        Accent::Step(given.place().attribute("accent"))
    };
    let (accounts, drive) = (vec![Account::default(); values.len()], given.drive());
    Ok(Running::new(Balancing {
        values,
        weights,
        heterogeneity,
        accent,
        accounts,
        taken: (0, 0.0),
        drive,
    }))
}

/// The length of a duration or a cell.
fn length_of(value: &Value) -> Result<f64> {
    let length = value.flat().iter().map(Value::number).sum::<Option<f64>>();
    length.filter(|&length| length > 0.0 && length < 1e100).ok_or_else(|| {
        Error::new(format!("{} has no fixed length above 0 to share time by", quoted(value)))
            .help("list plain durations, or leave out `accent`")
    })
}

/// What a choice counts for.
#[derive(Clone)]
enum Accent {
    Count,
    /// The length of the step's note.
    Step(Place),
    /// The values are themselves the durations.
    Own(Arc<[f64]>),
}

#[derive(Clone, Copy, Default)]
struct Account {
    /// Its weight over the total.
    share: f64,
    surplus: f64,
}

#[derive(Clone)]
struct Balancing {
    values: Arc<[Value]>,
    weights: Tabled,
    heterogeneity: Param,
    accent: Accent,
    accounts: Vec<Account>,
    /// The last choice, and its accent.
    taken: (usize, f64),
    drive: Drive,
}

impl Balancing {
    /// Shares out the last choice among all, and reads the weights if they may be new.
    fn open_accounts(&mut self, step: &Step) -> Result<()> {
        let spent = std::mem::take(&mut self.taken.1);
        self.accounts.iter_mut().for_each(|account| account.surplus -= account.share * spent);
        if self.weights.is_steady() && spent > 0.0 {
            return Ok(());
        }
        // A value with no weight is level: what it owed, or was owed, passes to the others.
        let mut left_behind = 0.0;
        for (account, (_, share)) in
            self.accounts.iter_mut().zip(self.weights.at(step)?.probabilities())
        {
            account.share = share;
            if share == 0.0 {
                left_behind += std::mem::take(&mut account.surplus);
            }
        }
        self.accounts.iter_mut().for_each(|account| account.surplus += account.share * left_behind);
        Ok(())
    }

    #[inline]
    fn accent_of(&self, place: usize, step: &Step) -> Result<f64> {
        match &self.accent {
            Accent::Count => Ok(1.0),
            Accent::Own(lengths) => Ok(lengths[place]),
            Accent::Step(at) => {
                step.sustain().or(step.duration()).map(|length| length.to_f64()).ok_or_else(|| {
                    Error::new("there is no duration here to share out")
                        .help("leave out `accent`")
                        .at(at)
                })
            }
        }
    }

    fn take(&mut self, taken: (usize, f64)) {
        self.accounts[taken.0].surplus += taken.1;
        self.taken = taken;
    }
}

impl Draw for Balancing {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        self.open_accounts(step)?;
        let heterogeneity = self.heterogeneity.get(step)?;
        let (mut best, mut least) = ((0, 0.0), f64::INFINITY);
        for place in 0..self.accounts.len() {
            let (u, accent) = (self.drive.next(step)?, self.accent_of(place, step)?);
            let Account { share, surplus } = self.accounts[place];
            let score = (surplus + accent + heterogeneity * u) / share;
            if score + TIE * score.abs() < least {
                (best, least) = ((place, accent), score);
            }
        }
        self.take(best);
        Ok(self.values[best.0].clone())
    }

    fn offer(&self, _: &Step) -> Offer {
        self.weights.offer(|place| self.values[place as usize].clone())
    }

    fn accept(&mut self, value: &Value, step: &Step) {
        let is_wanted =
            |&place: &usize| self.accounts[place].share > 0.0 && self.values[place] == *value;
        let Some(place) = [self.taken.0].into_iter().chain(0..self.values.len()).find(is_wanted)
        else {
            return;
        };
        if let Ok(accent) = self.accent_of(place, step) {
            self.accounts[self.taken.0].surplus -= self.taken.1;
            self.take((place, accent));
        }
    }
}

//! The bars of a chord chart, such as `Dm7 G7 | Cmaj7 / / A7b9 | %`.

use std::ops::Range;
use std::sync::Arc;

use ordinate_report::{Error, quoted};

/// A chart that has been cut into bars and items. What each item means is left to the caller.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct Chart<'a> {
    /// At least one, with each `%` written out.
    pub bars: Vec<ChartBar<'a>>,
    /// The bytes of the first `|`, if there is one.
    pub first_barline: Option<Range<usize>>,
}

/// One bar of a [`Chart`].
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct ChartBar<'a> {
    /// At least one. A bar that starts with `/` has the chord before as its first item.
    pub items: Arc<[ChartItem<'a>]>,
    /// The sum of its items' shares.
    pub shares: usize,
    /// Whether the first item lengthens the chord before, and so starts no new one.
    pub is_held: bool,
}

/// A chord or an `@name`, with the slashes after it in its bar.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct ChartItem<'a> {
    /// As it was typed.
    pub text: &'a str,
    /// Its bytes in the chart.
    pub span: Range<usize>,
    /// How many of its bar's equal parts it lasts.
    pub shares: usize,
}

/// What is wrong with a chart, and where.
#[doc(hidden)]
#[derive(Debug)]
pub struct ChartError {
    /// The fault and its fix, with no place.
    pub error: Error,
    /// Its bytes in the chart.
    pub span: Range<usize>,
}

fn fault(span: Range<usize>, message: &str, help: &str) -> ChartError {
    ChartError { error: Error::new(message).help(help), span }
}

impl<'a> Chart<'a> {
    /// Reads `text`, which may start and end with a barline. `||` is one barline.
    ///
    /// # Errors
    /// If it is empty, a bar is, a bracket is left open, or `/` or `%` has nothing to repeat.
    pub fn read(text: &'a str) -> Result<Self, ChartError> {
        let mut chart = Self { bars: Vec::new(), first_barline: None };
        let mut bar: Vec<Range<usize>> = Vec::new();
        let mut last_barline: Option<Range<usize>> = None;
        for span in words(text)? {
            if !text[span.clone()].starts_with('|') {
                bar.push(span);
                continue;
            }
            chart.first_barline.get_or_insert(span.clone());
            // A line may end with a barline and the next start with one.
            let is_same_line = |last: &Range<usize>| !text[last.end..span.start].contains('\n');
            if let Some(last) = last_barline.filter(|last| bar.is_empty() && is_same_line(last)) {
                let help = "write `%` to repeat the bar before, `/` to hold its chord, or `N.C.`";
                return Err(fault(last.start..span.end, "the bar has no chord", help));
            }
            chart.push(text, &std::mem::take(&mut bar))?;
            last_barline = Some(span);
        }
        chart.push(text, &bar)?;
        if chart.bars.is_empty() {
            let help = "write them bar by bar, as in `Dm7 G7 | Cmaj7`";
            return Err(fault(0..text.len(), "there are no chords", help));
        }
        Ok(chart)
    }

    fn push(&mut self, text: &'a str, words: &[Range<usize>]) -> Result<(), ChartError> {
        let before = self.bars.last();
        let sounding = before.and_then(|bar| bar.items.last());
        if let Some(sign) = words.iter().find(|&span| &text[span.clone()] == "%") {
            let (Some(before), [_]) = (before, words) else {
                let help = "`%` stands alone in a bar after the first; `/` lengthens a chord";
                return Err(fault(sign.clone(), "`%` has no whole bar to repeat here", help));
            };
            let is_held = before.is_held && before.items.len() == 1;
            self.bars.push(ChartBar { is_held, ..before.clone() });
            return Ok(());
        }
        let (mut items, mut is_held) = (Vec::<ChartItem>::new(), false);
        for span in words {
            let word = &text[span.clone()];
            if word.starts_with(':') {
                let message = format!("a chart has no repeat signs, such as {}", quoted(word));
                return Err(fault(span.clone(), &message, "write the bars out, or give `loop`"));
            } else if word.bytes().any(|byte| byte != b'/') {
                items.push(ChartItem { text: word, span: span.clone(), shares: 1 });
            } else if let Some(item) = items.last_mut() {
                item.shares += word.len();
            } else if let Some(item) = sounding {
                items.push(ChartItem { shares: word.len(), ..item.clone() });
                is_held = true;
            } else {
                let help = "start with a chord, or with `N.C.` for silence";
                return Err(fault(span.clone(), "`/` has no chord before it to lengthen", help));
            }
        }
        if !items.is_empty() {
            let shares = items.iter().map(|item| item.shares).sum();
            self.bars.push(ChartBar { items: items.into(), shares, is_held });
        }
        Ok(())
    }
}

/// The bytes of each barline and each word. Spaces and commas part words, except within brackets.
fn words(text: &str) -> Result<Vec<Range<usize>>, ChartError> {
    let is_gap = |c: char| c.is_whitespace() || c == ',';
    let mut words = Vec::new();
    let mut end = 0;
    while let Some(gap) = text[end..].find(|c| !is_gap(c)) {
        let start = end + gap;
        let rest = &text[start..];
        let mut closer = None;
        let length = rest.find(|c| {
            match c {
                _ if rest.starts_with('|') => return c != '|',
                '[' if closer.is_none() => closer = Some(']'),
                '(' if closer.is_none() => closer = Some(')'),
                _ if closer == Some(c) => closer = None,
                _ => {}
            }
            c == '|' || closer.is_none() && is_gap(c)
        });
        end = start + length.unwrap_or(rest.len());
        if let Some(closer) = closer {
            let word = text[start..end].trim_end();
            let message = format!("{} has no `{closer}` at its end", quoted(word));
            return Err(fault(start..start + word.len(), &message, "close it within its bar"));
        }
        words.push(start..end);
    }
    Ok(words)
}

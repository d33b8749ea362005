//! What a file holds, as far as a writer that would replace it must know.

use std::borrow::Cow;

use quick_xml::events::Event;

/// Elements that a score written as plain notes never has.
const PROCESSES: [&str; 4] = ["generate", "phrase", "section", "include"];

/// What would be lost with a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    /// A spec of plain notes, which can be written again, or no spec at all.
    Replaceable,
    /// A spec with generators, phrases or sections, which is someone's work.
    Process,
    /// A spec whose markup breaks before that can be told.
    Damaged,
}

impl Contents {
    /// Judges a file by the `head` of it, in which a last tag may be cut short.
    pub fn of(head: &[u8]) -> Self {
        // Without its zeros, UTF-16 reads as ASCII does.
        let text: Cow<'_, [u8]> = match head.contains(&0) {
            true => head.iter().copied().filter(|&byte| byte != 0).collect(),
            false => head.into(),
        };
        let mut reader = quick_xml::Reader::from_reader(&text[..]);
        let config = reader.config_mut();
        (config.check_end_names, config.allow_unmatched_ends) = (false, true);
        config.allow_dangling_amp = true;
        let (mut is_spec, mut read) = (false, 0);
        loop {
            match reader.read_event() {
                Ok(Event::Start(tag) | Event::Empty(tag)) => {
                    let own = tag.name().0;
                    let is = |name: &str| own.eq_ignore_ascii_case(name.as_bytes());
                    if PROCESSES.into_iter().any(is) {
                        return Self::Process;
                    }
                    is_spec |= is("score");
                    // A missing quote or bracket makes one tag of several.
                    if is_spec && tag.contains(&b'<') {
                        return Self::Damaged;
                    }
                }
                Ok(Event::End(tag)) if is_spec && tag.contains(&b'<') => return Self::Damaged,
                Ok(Event::Eof) => return Self::Replaceable,
                Ok(_) => {}
                Err(_) => {
                    let rest = &text[read..];
                    let hides_tags = rest.iter().filter(|&&byte| byte == b'<').count() > 1;
                    let opens_spec =
                        || rest.windows(6).any(|it| it.eq_ignore_ascii_case(b"<score"));
                    let is_damaged = hides_tags && (is_spec || opens_spec());
                    return if is_damaged { Self::Damaged } else { Self::Replaceable };
                }
            }
            read = (reader.buffer_position() as usize).min(text.len());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Contents::{self, *};

    #[test]
    fn elements_are_judged_and_not_words() {
        let cases = [
            ("", Replaceable),
            ("notes < to < self", Replaceable),
            ("<score><!-- no <generate> here --><note pitch='C4'/></score>", Replaceable),
            ("<score><generated/><voice><note pitch='C", Replaceable),
            ("<score title='A & B'>&<voice></wrong><GENERATE/></score>", Process),
            ("<score><section name='A'/></score>", Process),
            ("<score><voice name='A><generate/></voice></score>", Damaged),
            ("<score title='A><generate/></score>", Damaged),
            ("<score><voice <generate/></voice></score>", Damaged),
            ("<score><!-- <voice><generate/></voice></score>", Damaged),
        ];
        for (text, contents) in cases {
            let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            assert_eq!([text.as_bytes(), &wide].map(Contents::of), [contents; 2], "{text}");
        }
    }
}

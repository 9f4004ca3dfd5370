//! Standard error: warnings, errors and progress, with users' text made harmless.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::thread;
use std::time::Duration;

use crossbeam_channel::{Receiver, RecvTimeoutError};
use gblender_engine::Progress;
use indicatif::{ProgressBar, ProgressStyle};

/// Work that ends sooner than this shows no bar.
const REDRAW: Duration = Duration::from_millis(150);
const BAR_STEPS: f32 = 1000.0;

/// Text for one line or cell. Characters that would command a terminal, or turn the rest of the
/// line around, are spelt out.
pub fn harmless(text: &str) -> String {
    spell_out(text, &[])
}

/// As [`harmless`], but line ends and tabs stay.
pub fn harmless_lines(text: &str) -> String {
    spell_out(&text.replace("\r\n", "\n"), &['\n', '\t'])
}

/// A query as a message names it. A long one would bury the cause.
pub fn mention(query: &str) -> String {
    const LONGEST: usize = 500;
    match query.char_indices().nth(LONGEST) {
        Some(_) => harmless(&String::from_iter(query.chars().take(LONGEST / 10))) + "...",
        None => harmless(query),
    }
}

fn spell_out(text: &str, allowed: &[char]) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if (character.is_control() || reorders) && !allowed.contains(&character) {
            // JSON's spelling, so that a line of JSON stays valid.
            shown += &format!("\\u{:04x}", u32::from(character));
        } else {
            shown.push(character);
        }
    }
    shown
}

pub fn error(message: &dyn Display) {
    say("error", message);
}

pub fn warn(message: &dyn Display) {
    say("warning", message);
}

pub fn note(message: &dyn Display) {
    say("note", message);
}

pub fn hint(message: &dyn Display) {
    say("hint", message);
}

fn say(level: &str, message: &dyn Display) {
    let line = format!("{level}: {}\n", harmless_lines(&message.to_string()));
    // With standard error closed there is nobody left to tell.
    io::stderr().write_all(line.as_bytes()).ok();
}

/// `count` and the noun that goes with it: "1 hit", "2 hits".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Runs `work`, with a progress bar if it takes long and somebody is there to see it.
pub fn with_progress<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let progress = Progress::default();
    if !io::stderr().is_terminal() {
        return work(&progress);
    }
    thread::scope(|scope| {
        // Nothing is ever sent: the bar ends when the sender is dropped.
        let (_working, finished) = crossbeam_channel::bounded(0);
        let progress = &progress;
        scope.spawn(move || show_progress(progress, &finished));
        work(progress)
    })
}

fn show_progress(progress: &Progress, finished: &Receiver<()>) {
    let mut shown = None;
    while finished.recv_timeout(REDRAW) == Err(RecvTimeoutError::Timeout) {
        let stage = progress.stage();
        let bar = shown.get_or_insert_with(|| ProgressBar::new(BAR_STEPS as u64));
        let template = match stage.fraction {
            Some(_) => "{msg} {bar:30} {percent:>3}%",
            None => "{msg} {spinner}",
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style);
        }
        bar.set_position((stage.fraction.unwrap_or(0.0) * BAR_STEPS) as u64);
        bar.set_message(harmless(&stage.name));
        bar.tick();
    }
    if let Some(bar) = shown {
        bar.finish_and_clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_to_the_terminal_are_spelt_out() {
        assert_eq!(harmless("\x1b[2Jα\u{9b}\u{202e}\n"), r"\u001b[2Jα\u009b\u202e\u000a");
        assert_eq!(harmless_lines("a\tb\r\nc\rd"), "a\tb\nc\\u000dd");
    }
}

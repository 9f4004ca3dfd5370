//! What a frame of the window costs: `cargo bench --bench frames -- SOURCE`.
//!
//! The real window runs at 1920 by 1080 and 60 frames a second, with no screen. A frame's cost is
//! the CPU time of the interface thread from the input to the triangles for the graphics card.

use std::time::{Duration, Instant};

use cpu_time::ThreadTime;
use egui::{
    Context, Event, Key, Modifiers, MouseWheelUnit, PointerButton, Pos2, RawInput, Rect,
    TouchPhase, Vec2, pos2, vec2,
};
use gblender::{Start, Window};
use gblender_engine::Source;

const SCREEN: Vec2 = vec2(1920.0, 1080.0);
const FRAME: Duration = Duration::from_micros(16_667);
const ON_CANVAS: Pos2 = pos2(420.0, 380.0);
const ON_RESULTS: Pos2 = pos2(1400.0, 600.0);
const GROUPS_TAB: Pos2 = pos2(1400.0, 175.0);
const MATRIX_TAB: Pos2 = pos2(1466.0, 175.0);
/// The plot's menu of the second axis, and a computed column in it.
const SCATTER_MENU: [Pos2; 2] = [pos2(1160.0, 175.0), pos2(1170.0, 335.0)];
/// The length of a bond on a fresh canvas.
const BOND: f32 = 48.0;
/// The frames that the pointer takes from one place to the next.
const TRAVEL: usize = 12;
/// The longest pause before Run. It ends when the window has nothing more to do.
const PAUSE: Duration = Duration::from_secs(1);

/// The queries that are run after the one that is drawn.
const QUERIES: [&str; 6] =
    ["c1ccccc1", "CC", "NS(=O)(=O)c1ccccc1", "O=C1CCN1", "c1ccc2[nH]ccc2c1", "C1CCC2CCCCC2C1"];

struct Bench {
    ctx: Context,
    window: Window,
    started: Instant,
    pointer: Pos2,
    /// The cost of each frame since the last report.
    costs: Vec<Duration>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Cargo adds flags of its own, and runs benchmarks in the package's folder.
    let name = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    let source = name.map_or(Ok(Source::default()), |name| Source::parse(&name))?;
    let mut bench = Bench::open(source.clone());
    if bench.window.source() != Some(&source) {
        return Err(format!("cannot open {source}; give its whole path").into());
    }
    println!("{source}: {} records", bench.window.listed().unwrap_or(0));
    println!("{:<34}{:>8}{:>11}{:>11}{:>11}", "CPU a frame", "frames", "median", "99%", "worst");

    bench.draw_nicotinamide();
    bench.report("Drawing");
    let mut runs = vec![("drawn nicotinamide", bench.run())];
    for query in QUERIES {
        bench.frame(vec![Event::Paste(query.to_owned())]);
        runs.push((query, bench.run()));
    }
    bench.report("Pasting and Run");

    bench.frame(vec![Event::Paste("[*]".to_owned())]);
    let (hits, _) = bench.run();
    for (view, key) in [("cards", Key::G), ("table", Key::T)] {
        bench.key(Modifiers::COMMAND, key);
        bench.costs.clear();
        bench.scroll();
        bench.report(&format!("Scrolling {hits} hits, {view}"));
    }

    bench.frame(vec![Event::Paste("NC=O".to_owned())]);
    let (hits, _) = bench.run();
    bench.show_view(Key::R);
    bench.scroll();
    bench.report(&format!("R-groups of {hits} hits"));
    for (title, tab) in [("Their groups", GROUPS_TAB), ("Their matrix", MATRIX_TAB)] {
        bench.drag(tab, tab);
        bench.pause(Duration::MAX);
        bench.scroll();
        bench.report(title);
    }
    bench.show_view(Key::P);
    bench.report("Their histogram");
    for place in SCATTER_MENU {
        bench.drag(place, place);
    }
    bench.pause(Duration::MAX);
    bench.drag(ON_RESULTS, ON_RESULTS + vec2(200.0, 200.0));
    bench.pause(Duration::MAX);
    assert!(bench.window.listed() < Some(hits), "the drag on the plot has filtered nothing");
    bench.report("Their scatter plot, and a drag");

    println!("\n{:<34}{:>8}  frames from Run to a drawn first page", "Query", "hits");
    for (query, (hits, frames)) in runs {
        println!("{query:<34}{hits:>8}  {frames}");
    }
    Ok(())
}

impl Bench {
    fn open(source: Source) -> Self {
        let ctx = Context::default();
        let window = Window::new(&ctx, None, Start { source: Some(source), ..Start::default() });
        let mut bench =
            Self { ctx, window, started: Instant::now(), pointer: ON_CANVAS, costs: Vec::new() };
        bench.pause(Duration::MAX);
        bench.costs.clear();
        bench
    }

    fn frame(&mut self, events: Vec<Event>) {
        let (begun, cpu) = (Instant::now(), ThreadTime::now());
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, SCREEN)),
            time: Some(self.started.elapsed().as_secs_f64()),
            events,
            ..RawInput::default()
        };
        let mut output = self.ctx.run_ui(input, |ui| self.window.show(ui));
        output.textures_delta.clear();
        std::hint::black_box(self.ctx.tessellate(output.shapes, output.pixels_per_point));
        self.costs.push(cpu.elapsed());
        std::thread::sleep(FRAME.saturating_sub(begun.elapsed()));
    }

    fn pause(&mut self, longest: Duration) {
        let (begun, mut quiet_frames) = (Instant::now(), 0);
        while quiet_frames < 3 && begun.elapsed() < longest {
            self.frame(Vec::new());
            quiet_frames = if self.window.is_settled() { quiet_frames + 1 } else { 0 };
        }
    }

    fn key(&mut self, modifiers: Modifiers, key: Key) {
        let event =
            |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.frame(vec![event(true), event(false)]);
    }

    /// Chooses R-groups or the plot, and waits until it is made.
    fn show_view(&mut self, key: Key) {
        self.key(Modifiers::COMMAND | Modifiers::SHIFT, key);
        self.pause(Duration::MAX);
    }

    fn move_to(&mut self, goal: Pos2) {
        let from = std::mem::replace(&mut self.pointer, goal);
        for step in 1..=TRAVEL {
            self.frame(vec![Event::PointerMoved(from.lerp(goal, step as f32 / TRAVEL as f32))]);
        }
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        for (pos, pressed) in [(from, true), (to, false)] {
            let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
            self.move_to(pos);
            self.frame(vec![Event::PointerButton { pos, button, pressed, modifiers }]);
        }
    }

    /// Bond by bond, with no pauses, so that the engine is at work all the while.
    fn draw_nicotinamide(&mut self) {
        let mut atoms = vec![ON_CANVAS];
        let bonds =
            [(0, -30), (1, 30), (2, 90), (3, 150), (4, 210), (2, -30), (6, -90), (6, 30_i16)];
        for (from, degrees) in bonds {
            let to = atoms[from] + Vec2::angled(f32::from(degrees).to_radians()) * BOND;
            self.drag(atoms[from], to);
            atoms.push(to);
        }
        self.drag(atoms[5], atoms[0]);
        let doubled =
            [(0, 1), (2, 3), (4, 5), (6, 7)].map(|(a, b)| (atoms[a].lerp(atoms[b], 0.5), "2"));
        for (at, key) in
            doubled.into_iter().chain([(atoms[0], "n"), (atoms[7], "o"), (atoms[8], "n")])
        {
            self.move_to(at);
            self.frame(vec![Event::Text(key.to_owned())]);
        }
    }

    /// Presses Run after a pause. Returns the hits, and the frames until their first page is drawn.
    fn run(&mut self) -> (u64, usize) {
        self.pause(PAUSE);
        self.key(Modifiers::NONE, Key::Enter);
        let before = self.costs.len();
        while !self.window.shows_answer() {
            assert!(self.costs.len() - before < 3_600, "no answer came; are these molecules?");
            self.frame(Vec::new());
        }
        (self.window.listed().unwrap_or(0), self.costs.len() - before)
    }

    /// Turns the wheel briskly, and then drags the bar through the whole list and back.
    fn scroll(&mut self) {
        self.move_to(ON_RESULTS);
        for _ in 0..400 {
            self.frame(vec![Event::MouseWheel {
                unit: MouseWheelUnit::Point,
                delta: vec2(0.0, -60.0),
                phase: TouchPhase::Move,
                modifiers: Modifiers::NONE,
            }]);
        }
        let on_bar = |share: f32| pos2(SCREEN.x - 6.0, SCREEN.y * share);
        for (from, to) in [(0.25, 0.5), (0.7, 0.9), (0.6, 0.2)] {
            self.drag(on_bar(from), on_bar(to));
        }
    }

    fn report(&mut self, title: &str) {
        let mut costs = std::mem::take(&mut self.costs);
        costs.sort_unstable();
        print!("{title:<34}{:>8}", costs.len());
        for percent in [50, 99, 100] {
            print!("{:>8.2} ms", costs[(costs.len() - 1) * percent / 100].as_secs_f64() * 1e3);
        }
        println!();
    }
}

//! The buttons, menu items and keys that give commands, and the commands given in one frame.

use egui::{Button, Context, Event, Key, Response, Ui, WidgetInfo, WidgetType, vec2};

use super::command::Command;
use super::theme::Theme;
use super::widgets::{self, Icon};

/// How a command stands at the moment.
#[derive(Debug, Clone, Copy, Default)]
pub struct Standing {
    pub enabled: bool,
    /// Whether it is on, if it is a switch or a choice.
    pub on: Option<bool>,
}

/// Lent to each panel for one frame, so that no panel needs the rest of the window.
pub struct Controls {
    standings: Vec<(Command, Standing)>,
    given: Vec<Command>,
}

impl Controls {
    pub fn new(standing: impl Fn(Command) -> Standing) -> Self {
        Self { standings: Command::all().map(|it| (it, standing(it))).collect(), given: Vec::new() }
    }

    pub fn standing(&self, command: Command) -> Standing {
        self.standings.iter().find(|(it, _)| *it == command).map(|it| it.1).unwrap_or_default()
    }

    pub fn give(&mut self, command: Command) {
        if self.standing(command).enabled {
            self.given.push(command);
        }
    }

    pub fn into_given(self) -> Vec<Command> {
        self.given
    }

    /// Gives the commands whose keys were pressed.
    pub fn read_keys(&mut self, ctx: &Context) {
        let typing = ctx.text_edit_focused();
        let on_button = !typing && ctx.memory(|memory| memory.focused().is_some());
        let commands = Command::all().filter(|command| !(typing && command.yields_to_text()));
        let mut keys: Vec<_> =
            commands.flat_map(|it| it.shortcuts().into_iter().map(move |key| (key, it))).collect();
        // egui takes Ctrl+Shift+Z for Ctrl+Z too, so the longer one must be asked first.
        keys.sort_by_key(|(shortcut, _)| !shortcut.modifiers.shift);
        ctx.input_mut(|input| {
            for (shortcut, command) in keys {
                let presses = match shortcut.logical_key {
                    // Left in place, for the text field to see as well.
                    Key::Enter => usize::from(input.key_pressed(Key::Enter) && !on_button),
                    key => input.count_and_consume_key(shortcut.modifiers, key),
                };
                (0..presses).for_each(|_| self.give(command));
            }
            // The system reports the clipboard's keys as events of their own.
            for event in input.events.iter().filter(|_| !typing) {
                match event {
                    Event::Cut => self.give(Command::Cut),
                    Event::Copy => self.give(Command::Copy),
                    _ => {}
                }
            }
        });
    }

    /// Shows any widget as the control of `command`, with its tooltip.
    pub fn control(
        &mut self,
        ui: &mut Ui,
        command: Command,
        widget: impl egui::Widget,
    ) -> Response {
        let hint = command.wording().hint;
        let tooltip = match shortcut_text(ui.ctx(), command) {
            Some(key) => format!("{hint} ({key})"),
            None => hint.to_owned(),
        };
        let response = ui.add_enabled(self.standing(command).enabled, widget);
        if response.clicked() {
            self.give(command);
        }
        response.on_hover_text(&tooltip).on_disabled_hover_text(tooltip)
    }

    pub fn button(&mut self, ui: &mut Ui, command: Command) -> Response {
        self.control(ui, command, Button::new(command.wording().label))
    }

    pub fn checkbox(&mut self, ui: &mut Ui, command: Command) -> Response {
        let mut on = self.standing(command).on == Some(true);
        // The usual border is too faint for so small a box.
        let border = Theme::of(ui).faint_text.gamma_multiply(0.7);
        let usual =
            std::mem::replace(&mut ui.visuals_mut().widgets.inactive.bg_stroke.color, border);
        let response =
            self.control(ui, command, egui::Checkbox::new(&mut on, command.wording().label));
        ui.visuals_mut().widgets.inactive.bg_stroke.color = usual;
        response
    }

    /// A row of choices, of which one is on.
    pub fn choices(&mut self, ui: &mut Ui, commands: &[Command]) {
        widgets::track(ui, commands, |ui, &command| {
            let on = self.standing(command).on == Some(true);
            self.control(ui, command, widgets::choice(ui, command.wording().label, on));
        });
    }

    pub fn menu_items(&mut self, ui: &mut Ui, commands: &[Command]) {
        for &command in commands {
            let (label, standing) = (command.wording().label, self.standing(command));
            let key = shortcut_text(ui.ctx(), command).unwrap_or_default();
            let button = widgets::menu_item(label).shortcut_text(format!("      {key}"));
            let response = self.control(ui, command, button);
            response
                .widget_info(|| WidgetInfo::labeled(WidgetType::Button, standing.enabled, label));
            if standing.on == Some(true) {
                Icon::Tick.paint(
                    ui,
                    response.rect.left_center() + vec2(14.0, 0.0),
                    Theme::of(ui).accent,
                );
            }
        }
    }
}

/// The command's key as this system writes it.
pub fn shortcut_text(ctx: &Context, command: Command) -> Option<String> {
    command.shortcuts().first().map(|shortcut| ctx.format_shortcut(shortcut))
}

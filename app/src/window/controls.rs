//! The buttons and menu items of commands. A click adds the command to the panel's messages.

use egui::{Button, Context, Response, Ui, Widget, WidgetInfo, WidgetType, vec2};

use super::command::{Command, CommandState};
use super::message::Message;
use super::theme::Theme;
use super::widgets::{self, Icon};

/// Knows the state of every command, so that a panel needs only its own part of the state.
pub struct Controls<'a> {
    state_of: &'a dyn Fn(Command) -> CommandState,
}

impl<'a> Controls<'a> {
    pub fn new(state_of: &'a dyn Fn(Command) -> CommandState) -> Self {
        Self { state_of }
    }

    /// Shows any widget as the control of `command`, with its tooltip.
    pub fn control(
        &self,
        ui: &mut Ui,
        command: Command,
        widget: impl Widget,
        out: &mut Vec<Message>,
    ) -> Response {
        let hint = command.hint();
        let tooltip = match shortcut_text(ui.ctx(), command) {
            Some(key) => format!("{hint} ({key})"),
            None => hint.to_owned(),
        };
        let response = ui.add_enabled((self.state_of)(command).enabled, widget);
        if response.clicked() {
            out.push(command.into());
        }
        response.on_hover_text(&tooltip).on_disabled_hover_text(tooltip)
    }

    pub fn button(&self, ui: &mut Ui, command: Command, out: &mut Vec<Message>) {
        self.control(ui, command, Button::new(command.label()), out);
    }

    pub fn checkbox(&self, ui: &mut Ui, command: Command, out: &mut Vec<Message>) {
        let mut checked = (self.state_of)(command).checked;
        let checkbox = |ui: &mut Ui| widgets::checkbox(ui, &mut checked, &command.label());
        self.control(ui, command, checkbox, out);
    }

    /// A row of choices, of which one is on.
    pub fn choices(&self, ui: &mut Ui, commands: &[Command], out: &mut Vec<Message>) {
        widgets::track(ui, commands, |ui, &command| {
            let choice = widgets::choice(ui, &command.label(), (self.state_of)(command).checked);
            self.control(ui, command, choice, out);
        });
    }

    pub fn menu_items(&self, ui: &mut Ui, commands: &[Command], out: &mut Vec<Message>) {
        for &command in commands {
            let (label, state) = (command.label(), (self.state_of)(command));
            let key = shortcut_text(ui.ctx(), command).unwrap_or_default();
            let button = widgets::menu_item(&label).shortcut_text(format!("      {key}"));
            let response = self.control(ui, command, button, out);
            response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, state.enabled, &label));
            if state.checked {
                let centre = response.rect.left_center() + vec2(14.0, 0.0);
                Icon::Tick.paint(ui, centre, Theme::of(ui).accent);
            }
        }
    }
}

/// The command's key as this system writes it.
pub fn shortcut_text(ctx: &Context, command: Command) -> Option<String> {
    command.shortcuts().first().map(|shortcut| ctx.format_shortcut(shortcut))
}

//! The colours, sizes and fonts of the window, named by purpose, in a light and a dark theme.

use std::sync::Arc;

use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Margin, Shadow,
    Stroke, Style, TextStyle, vec2,
};
use gblender_engine::Kind;
use gblender_engine::internal::depict::Ink;

/// The space between neighbouring controls and cards.
pub const GAP: f32 = 8.0;
/// The space between the edge of a panel and what it holds.
pub const PADDING: f32 = 12.0;
/// The rounding of controls.
pub const RADIUS: u8 = 6;
/// The rounding of cards and dialogs.
pub const CARD_RADIUS: u8 = 10;
/// The height of a button or a text field.
pub const CONTROL_HEIGHT: f32 = 28.0;

pub const SMALL_TEXT: f32 = 12.0;
pub const BODY_TEXT: f32 = 14.0;
pub const HEADING_TEXT: f32 = 18.0;

const STRONG_FAMILY: &str = "strong";

pub struct Theme {
    /// The one colour that draws the eye: Run, the chosen tool, links.
    pub accent: Color32,
    /// Text on the accent colour.
    pub on_accent: Color32,
    /// The colours of molecules on the canvas.
    pub ink: Ink,
    /// Behind the drawing, and inside text fields.
    pub canvas: Color32,
    /// Behind bars, menus and dialogs.
    pub panel: Color32,
    /// Behind the cards.
    pub well: Color32,
    /// The track of a row of choices.
    pub groove: Color32,
    /// A card or a button.
    pub card: Color32,
    pub text: Color32,
    pub faint_text: Color32,
    pub border: Color32,
    /// Behind what the pointer is on.
    pub hover: Color32,
    /// Behind what is selected.
    pub selection: Color32,
    /// The band behind the bonds that a near hit lacks.
    pub lacking: Color32,
    /// In a plot: the whole collection behind the listed records, and values with a qualifier.
    pub backdrop: Color32,
    pub qualified: Color32,
    pub warning: Color32,
    pub error: Color32,
    pub shadow: Color32,
}

const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

static LIGHT: Theme = Theme {
    accent: rgb(0x2563eb),
    on_accent: rgb(0xffffff),
    ink: Ink {
        bond: rgb(0x1b2230),
        paper: rgb(0xffffff),
        band: rgb(0xc4dfff),
        note: rgb(0x7040b0),
    },
    canvas: rgb(0xffffff),
    panel: rgb(0xf8f9fb),
    well: rgb(0xedf0f4),
    groove: rgb(0xe0e5ec),
    card: rgb(0xffffff),
    text: rgb(0x1b2230),
    faint_text: rgb(0x5d6778),
    border: rgb(0xd8dde5),
    hover: rgb(0xe8edf5),
    selection: rgb(0xd6e4ff),
    lacking: rgb(0xffbf94),
    backdrop: rgb(0xd3d8e0),
    qualified: rgb(0xf0a03c),
    warning: rgb(0xa35200),
    error: rgb(0xc62828),
    shadow: Color32::from_black_alpha(36),
};

static DARK: Theme = Theme {
    accent: rgb(0x6ea3ff),
    on_accent: rgb(0x0b1526),
    ink: Ink {
        bond: rgb(0xe7eaf0),
        paper: rgb(0x181b21),
        band: rgb(0x2b4d85),
        note: rgb(0xc9a6ff),
    },
    canvas: rgb(0x181b21),
    panel: rgb(0x20242c),
    well: rgb(0x14161b),
    groove: rgb(0x1a1d24),
    card: rgb(0x272c36),
    text: rgb(0xe7eaf0),
    faint_text: rgb(0x9ba5b5),
    border: rgb(0x373e4b),
    hover: rgb(0x333a47),
    selection: rgb(0x28406b),
    lacking: rgb(0x9a4f1c),
    backdrop: rgb(0x4a5261),
    qualified: rgb(0xf0a03c),
    warning: rgb(0xf3b552),
    error: rgb(0xff8582),
    shadow: Color32::from_black_alpha(110),
};

impl Theme {
    /// The theme in use.
    pub fn of(ctx: &Context) -> &'static Self {
        Self::named(ctx.theme())
    }

    fn named(theme: egui::Theme) -> &'static Self {
        match theme {
            egui::Theme::Light => &LIGHT,
            egui::Theme::Dark => &DARK,
        }
    }

    /// The thin line around controls and cards.
    pub fn outline(&self) -> Stroke {
        Stroke::new(1.0, self.border)
    }

    /// The colours of molecules on a card.
    pub fn card_ink(&self) -> Ink {
        Ink { paper: self.card, ..self.ink }
    }

    fn colour(&self, visuals: &mut egui::Visuals) {
        visuals.panel_fill = self.panel;
        visuals.window_fill = self.panel;
        visuals.window_stroke = self.outline();
        visuals.extreme_bg_color = self.canvas;
        visuals.faint_bg_color = self.well;
        visuals.code_bg_color = self.well;
        visuals.weak_text_color = Some(self.faint_text);
        visuals.hyperlink_color = self.accent;
        visuals.warn_fg_color = self.warning;
        visuals.error_fg_color = self.error;
        visuals.selection.bg_fill = self.selection;
        visuals.selection.stroke = Stroke::new(1.0, self.accent);
        visuals.text_cursor.stroke.color = self.accent;
        visuals.popup_shadow = Shadow { offset: [0, 4], blur: 14, spread: 0, color: self.shadow };
        visuals.window_shadow = Shadow { offset: [0, 8], blur: 28, spread: 0, color: self.shadow };

        let widgets = &mut visuals.widgets;
        for (widget, fill, border) in [
            (&mut widgets.noninteractive, self.panel, self.border),
            (&mut widgets.inactive, self.card, self.border),
            (&mut widgets.hovered, self.hover, self.border),
            (&mut widgets.active, self.selection, self.accent),
            (&mut widgets.open, self.hover, self.border),
        ] {
            (widget.bg_fill, widget.weak_bg_fill) = (fill, fill);
            widget.bg_stroke = Stroke::new(1.0, border);
            widget.fg_stroke = Stroke::new(1.5, self.text);
            widget.corner_radius = CornerRadius::same(RADIUS);
            widget.expansion = 0.0;
        }
    }
}

/// The length of a bond where that of a molecule is `usual`. A plain graph needs room for a label
/// on every node and edge.
pub fn bond_length(usual: f32, kind: Kind) -> f32 {
    if kind == Kind::Graphs { usual * 2.0 } else { usual }
}

/// The colour of text that can be read on any other.
pub fn text_on(ground: Color32) -> Color32 {
    if ground.intensity() > 0.55 { LIGHT.text } else { Color32::WHITE }
}

/// The semi-bold font.
pub fn strong(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(STRONG_FAMILY.into()))
}

/// Sets the fonts and both themes. They hold from the next frame.
pub fn install(ctx: &Context) {
    ctx.set_fonts(fonts());
    for theme in [egui::Theme::Light, egui::Theme::Dark] {
        ctx.style_mut_of(theme, |style| {
            measure(style);
            Theme::named(theme).colour(&mut style.visuals);
        });
    }
}

fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families[&FontFamily::Proportional].clone();
    for (name, bytes, family) in [
        ("Inter", gblender_assets::FONT_REGULAR, FontFamily::Proportional),
        ("Inter SemiBold", gblender_assets::FONT_STRONG, FontFamily::Name(STRONG_FAMILY.into())),
    ] {
        fonts.font_data.insert(name.to_owned(), Arc::new(FontData::from_static(bytes)));
        fonts.families.insert(family, [&[name.to_owned()], &fallbacks[..]].concat());
    }
    fonts
}

fn measure(style: &mut Style) {
    style.text_styles = [
        (TextStyle::Small, FontId::proportional(SMALL_TEXT)),
        (TextStyle::Body, FontId::proportional(BODY_TEXT)),
        (TextStyle::Button, FontId::proportional(BODY_TEXT)),
        (TextStyle::Monospace, FontId::monospace(BODY_TEXT - 1.0)),
        (TextStyle::Heading, strong(HEADING_TEXT)),
    ]
    .into();
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(GAP, 6.0);
    spacing.button_padding = vec2(10.0, 4.0);
    spacing.interact_size = vec2(CONTROL_HEIGHT, CONTROL_HEIGHT);
    spacing.window_margin = Margin::same(20);
    spacing.menu_margin = Margin::same(6);
    spacing.icon_width = 16.0;
    spacing.icon_spacing = 6.0;
    spacing.combo_height = 420.0;
    spacing.tooltip_width = 380.0;
    style.interaction.selectable_labels = false;
    style.visuals.window_corner_radius = CornerRadius::same(CARD_RADIUS);
    style.visuals.menu_corner_radius = CornerRadius::same(RADIUS + 2);
    // A blinking cursor would wake an idle window twice a second.
    style.visuals.text_cursor.blink = false;
}

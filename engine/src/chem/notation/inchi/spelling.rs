//! Tells an InChI, its end and an InChIKey from other text, without reading them.

pub(super) const PREFIX: &str = "InChI=";

/// Why an InChIKey is refused.
pub const INCHI_KEY_IS_NO_STRUCTURE: &str =
    "an InChIKey is a hash, from which no structure can be read; give the InChI or the SMILES";

/// Whether a text starts as an InChI does.
pub fn is_inchi(text: &str) -> bool {
    text.get(..PREFIX.len()).is_some_and(|start| start.eq_ignore_ascii_case(PREFIX))
}

/// Whether a text is three blocks of 14, 10 and 1 capitals, with or without `InChIKey=`.
pub fn is_inchi_key(text: &str) -> bool {
    let key = text.strip_prefix("InChIKey=").unwrap_or(text);
    key.len() == 27
        && key.split('-').map(str::len).eq([14, 10, 1])
        && key.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'-')
}

/// The length of the InChI with which a text starts, in a row whose delimiters are also the commas
/// and semicolons of an InChI.
///
/// A semicolon belongs to it while its layer lacks a component of the formula, and a comma if it is
/// in brackets or what follows is another item of its layer.
pub fn inchi_length(text: &str) -> Option<usize> {
    if !is_inchi(text) {
        return None;
    }
    let formula = text.split(['/', ',', ';']).nth(1).unwrap_or_default();
    let copies = |part: &str| part[..digits(part)].parse().unwrap_or(1);
    let components = formula.split('.').map(copies).fold(0, usize::saturating_add);
    let (mut layer, mut seen, mut depth, mut at) = (b' ', 1_usize, 0_usize, 0);
    while let Some(&byte) = text.as_bytes().get(at).filter(|it| it.is_ascii_graphic()) {
        let rest = &text[at + 1..];
        match byte {
            b'/' => (layer, seen) = (rest.bytes().next().unwrap_or_default(), 1),
            b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            b'*' => {
                let start = text[..at].trim_end_matches(|it: char| it.is_ascii_digit()).len();
                seen = seen.saturating_add(copies(&text[start..at]).saturating_sub(1));
            }
            b';' if seen < components && layer.is_ascii_lowercase() && !b"mps".contains(&layer) => {
                seen += 1;
            }
            b',' if depth > 0 => {}
            b',' if let Some(length) = next_item(layer, rest) => at += length,
            b',' | b';' | b'|' | b'"' => break,
            _ => {}
        }
        at += 1;
    }
    Some(at)
}

/// How much of the text after a comma is sure to go on with a layer.
fn next_item(layer: u8, text: &str) -> Option<usize> {
    let span = |letters: &str| {
        let rest = text.trim_start_matches(|it: char| it.is_ascii_digit() || letters.contains(it));
        &text[..text.len() - rest.len()]
    };
    let item = match layer {
        b'h' if text.starts_with("(H") => return Some(0),
        // Atoms, and then their hydrogens: `1-5,7H2`.
        b'h' => {
            let atoms = span(",-");
            let count =
                text[atoms.len()..].strip_prefix('H').filter(|_| !atoms.ends_with([',', '-']))?;
            &text[..atoms.len() + 1 + digits(count)]
        }
        b'b' | b't' => Some(span("+-?u")).filter(|it| it.ends_with(['+', '-', '?', 'u']))?,
        b'i' => Some(span("+-DTH"))
            .filter(|it| digits(it) < it.len() && it.matches(['+', '-']).count() <= 1)?,
        _ => return None,
    };
    let ends_there = |next: char| next.is_whitespace() || ",;/|".contains(next);
    (digits(item) > 0 && text[item.len()..].chars().next().is_none_or(ends_there))
        .then_some(item.len())
}

/// How many digits a text starts with.
fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

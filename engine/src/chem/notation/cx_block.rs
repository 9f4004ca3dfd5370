//! Finds the `|...|` block of a CXSMILES, and splits it into its fields.

/// The first word, the block if one follows, and the rest.
pub fn split_smiles(text: &str) -> (&str, Option<&str>, &str) {
    let text = text.trim();
    let Some((smiles, rest)) = text.split_once(char::is_whitespace) else {
        return (text, None, "");
    };
    let rest = rest.trim_start();
    match leading_block(rest) {
        Some(block) => (smiles, Some(block), rest[block.len()..].trim_start()),
        None => (smiles, None, rest),
    }
}

/// The block with which a text starts. It ends at its second bar, unless that is in the braces of
/// an R-group definition, which hold blocks of their own.
fn leading_block(text: &str) -> Option<&str> {
    let inner = text.strip_prefix('|').filter(|inner| !inner.starts_with(' '))?;
    let mut end = inner.find('|')?;
    if inner[..end].contains("RG:") {
        let mut depth = 0;
        end = inner.bytes().position(|byte| {
            depth += i32::from(byte == b'{') - i32::from(byte == b'}');
            byte == b'|' && depth == 0
        })?;
    }
    Some(&text[..end + 2])
}

/// Whether a text starts as a block does, and not as other text after a bar.
pub fn opens_block(text: &str) -> bool {
    let Some(inner) = text.strip_prefix('|') else { return false };
    let is_tag = |it: char| it.is_ascii_alphanumeric() || "&^@".contains(it);
    let (tag, rest) = inner.split_at(inner.find(|it| !is_tag(it)).unwrap_or(inner.len()));
    match tag {
        "" => rest.starts_with(['$', '(']),
        "r" => rest.starts_with([',', ':', '|']),
        _ => rest.strip_prefix(':').is_some_and(|rest| !rest.starts_with(' ')),
    }
}

/// The block with which a text starts, if there is no doubt that it is one.
pub fn certain_block(text: &str) -> Option<&str> {
    opens_block(text).then(|| leading_block(text))?.filter(|block| !block.contains(['\n', '\t']))
}

/// The length of the field with which the inside of a block goes on. `None` if a bracket or a `$`
/// is never closed. Commas part the fields, but also the numbers in one.
pub(super) fn field_length(text: &str) -> Option<usize> {
    if let Some(labels) = text.strip_prefix('$') {
        return Some(labels.find('$')? + 2);
    }
    let mut depth = 0_usize;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'(' | b'{' => depth += 1,
            b')' if depth == 1 && text.starts_with('(') => return Some(at + 1),
            b')' | b'}' => depth = depth.saturating_sub(1),
            b',' if depth == 0 && !continues_field(&text[at + 1..]) => return Some(at),
            _ => {}
        }
    }
    (depth == 0).then_some(text.len())
}

/// Whether this follows a comma inside a field: a number, a further R-group definition, or the
/// flip of a polymer's brackets.
fn continues_field(text: &str) -> bool {
    text.starts_with(|it: char| it.is_ascii_digit() || "{_-".contains(it))
        || text.starts_with("f::")
}

/// Text in which characters are written as `&#44;`.
pub(super) fn unescaped(text: &str) -> String {
    let mut parts = text.split("&#");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let coded = part.split_once(';');
        match coded.and_then(|(code, rest)| Some((char::from_u32(code.parse().ok()?)?, rest))) {
            Some((letter, rest)) => plain.extend([letter].into_iter().chain(rest.chars())),
            None => plain.extend(["&#", part]),
        }
    }
    plain
}

/// The labels between two `$`, one for each atom. The semicolon of an escape parts none.
pub(super) fn labels(text: &str) -> impl Iterator<Item = String> {
    let ends_in_escape = |part: &str| {
        let stem = part.trim_end_matches(|it: char| it.is_ascii_digit());
        stem.len() < part.len() && stem.ends_with("&#")
    };
    let mut parts = text.split(';');
    std::iter::from_fn(move || {
        let mut label = parts.next()?.to_owned();
        while ends_in_escape(&label)
            && let Some(more) = parts.next()
        {
            label.extend([";", more]);
        }
        Some(unescaped(&label))
    })
}

//! Turns a file, as any editor saves it, into text that a TOML parser takes. Lines keep their numbers.

/// The error is the number of the first line that is neither UTF-8 nor UTF-16.
pub fn decode(bytes: &[u8]) -> Result<String, usize> {
    // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
    let text = match bytes {
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, _, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => match str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(error) => return Err(last_line(&bytes[..error.valid_up_to()])),
        },
    };
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    // No value needs an escape, and "ui\new" must not hold a line break.
    Ok(text.replace(r"\\", "/").replace('\\', "/"))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, usize> {
    let (units, odd) = bytes.as_chunks();
    let mut text = String::new();
    for character in char::decode_utf16(units.iter().copied().map(unit)) {
        let character = character.map_err(|_| last_line(text.as_bytes()))?;
        text.push(character);
    }
    if odd.is_empty() { Ok(text) } else { Err(last_line(text.as_bytes())) }
}

/// The number of the line in which `start` ends.
pub fn last_line(start: &[u8]) -> usize {
    start.split(|&byte| byte == b'\n').count()
}

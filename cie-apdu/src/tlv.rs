//! BER-TLV as the chip speaks it, one level at a time.
//!
//! It never recurses, so a card cannot exhaust a browser's stack, and it keeps the bytes as sent,
//! which MACs and signatures cover.

#[derive(Debug, Clone, Copy)]
pub(crate) struct Tlv<'a> {
    pub tag: u32,
    pub value: &'a [u8],
    /// Tag, length and value.
    pub whole: &'a [u8],
}

pub(crate) fn encode(tag: u32, value: &[u8]) -> Vec<u8> {
    let significant = |bytes: &[u8]| -> Vec<u8> {
        bytes
            .iter()
            .copied()
            .skip_while(|&byte| byte == 0)
            .collect()
    };
    let mut out = significant(&tag.to_be_bytes());
    if value.len() < 0x80 {
        out.push(value.len() as u8);
    } else {
        let length = significant(&value.len().to_be_bytes());
        out.push(0x80 | length.len() as u8);
        out.extend(length);
    }
    out.extend(value);
    out
}

/// The size of the object that begins here, of which only the header need be present.
pub(crate) fn whole_length(bytes: &[u8]) -> Option<usize> {
    header(bytes).map(|(_, start, length)| start + length)
}

pub(crate) fn first(bytes: &[u8]) -> Option<Tlv<'_>> {
    let (tag, start, length) = header(bytes)?;
    let whole = bytes.get(..start + length)?;
    let value = &whole[start..];
    Some(Tlv { tag, value, whole })
}

/// The objects that fill `bytes` exactly.
pub(crate) fn split(mut bytes: &[u8]) -> Option<Vec<Tlv<'_>>> {
    let mut objects = Vec::new();
    while !bytes.is_empty() {
        let object = first(bytes)?;
        bytes = &bytes[object.whole.len()..];
        objects.push(object);
    }
    Some(objects)
}

/// The value reached by following `path` inwards.
pub(crate) fn find<'a>(bytes: &'a [u8], path: &[u32]) -> Option<&'a [u8]> {
    path.iter().try_fold(bytes, |level, &tag| {
        Some(split(level)?.iter().find(|object| object.tag == tag)?.value)
    })
}

/// Tag, size of the header, size of the value. Tags and lengths take 3 bytes at most.
fn header(bytes: &[u8]) -> Option<(u32, usize, usize)> {
    let number = |digits: &[u8]| digits.iter().fold(0, |sum, &d| sum << 8 | u32::from(d));
    let tag_size = match bytes {
        [first, ..] if first & 0x1F != 0x1F => 1,
        [_, second, ..] if second & 0x80 == 0 => 2,
        [_, _, third, ..] if third & 0x80 == 0 => 3,
        _ => return None,
    };
    let (tag, rest) = bytes.split_at(tag_size);
    let (length_size, length) = match *rest.first()? {
        short @ 0..=0x7F => (1, u32::from(short)),
        0x81 => (2, number(rest.get(1..2)?)),
        0x82 => (3, number(rest.get(1..3)?)),
        _ => return None,
    };
    Some((number(tag), tag_size + length_size, length as usize))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
        })]

        #[test]
        fn nested_values_are_found_again(value in prop::collection::vec(any::<u8>(), 0..600)) {
            let inner = [encode(0x81, b"other"), encode(0x5F20, &value)].concat();
            let bytes = encode(0x70, &encode(0xBFA004, &inner));
            prop_assert_eq!(find(&bytes, &[0x70, 0xBFA004, 0x5F20]), Some(&value[..]));
            prop_assert_eq!(whole_length(&bytes[..4]), Some(bytes.len()));
            prop_assert!(split(&bytes[..bytes.len() - 1]).is_none());
        }

        #[test]
        fn whatever_splits_joins_to_the_input(bytes in prop::collection::vec(0..4u8, 0..12)) {
            if let Some(objects) = split(&bytes) {
                let joined: Vec<u8> = objects.iter().flat_map(|o| o.whole).copied().collect();
                prop_assert_eq!(joined, bytes);
            }
        }
    }
}

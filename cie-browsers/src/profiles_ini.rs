//! Finds the profiles under one of Firefox's root folders.

use crate::files;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

pub const FILE: &str = "profiles.ini";
const MAX_PROFILES: usize = 256;

#[derive(Debug, PartialEq, Eq)]
pub struct Profile {
    pub name: String,
    pub folder: PathBuf,
}

/// The profiles that `root` lists, whether or not their folders exist.
pub fn profiles(root: &Path) -> io::Result<Vec<Profile>> {
    let Some(content) = files::read(&root.join(FILE))? else {
        return Ok(Vec::new());
    };
    let mut found = parse(root, &content);
    if found.len() > MAX_PROFILES {
        return Err(ErrorKind::FileTooLarge.into());
    }
    found.extend(grouped(root));
    Ok(found)
}

/// Works on bytes, because Firefox writes a Unix path as it is, in whatever encoding.
fn parse(root: &Path, content: &[u8]) -> Vec<Profile> {
    let content = without_byte_order_mark(content);
    let mut sections: Vec<Section> = Vec::new();
    let mut in_profile = false;
    for line in content
        .split(|byte| matches!(byte, b'\r' | b'\n'))
        .map(<[u8]>::trim_ascii)
    {
        if line.starts_with(b"[") {
            in_profile = line.to_ascii_lowercase().starts_with(b"[profile");
            sections.extend(in_profile.then(Section::default));
        } else if in_profile
            && let Some(section) = sections.last_mut()
            && let Some(equals) = line.iter().position(|&byte| byte == b'=')
        {
            let value = line[equals + 1..].trim_ascii();
            match line[..equals].trim_ascii().to_ascii_lowercase().as_slice() {
                b"name" => section.name = value,
                b"path" => section.path = value,
                _ => {}
            }
        }
    }
    let listed = sections.iter().filter(|section| !section.path.is_empty());
    listed
        .map(|section| Profile {
            name: decode(section.name),
            folder: locate(root, section.path),
        })
        .collect()
}

#[derive(Default)]
struct Section<'a> {
    name: &'a [u8],
    path: &'a [u8],
}

fn without_byte_order_mark(content: &[u8]) -> Vec<u8> {
    let from_utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        String::from_utf16_lossy(&units).into_bytes()
    };
    match content {
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => rest.to_vec(),
    }
}

/// UTF-8, or else the Latin-1 of older systems.
fn decode(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}

/// `IsRelative` is not needed: joining an absolute path replaces the root.
fn locate(root: &Path, path: &[u8]) -> PathBuf {
    #[cfg(unix)]
    {
        use std::os::unix::ffi::OsStrExt;
        let exact = root.join(std::ffi::OsStr::from_bytes(path));
        if exact.exists() {
            return exact;
        }
    }
    root.join(decode(path))
}

/// Since Firefox 138 `profiles.ini` names only one profile of a group. The others lie beside it and bear the group's mark.
fn grouped(root: &Path) -> impl Iterator<Item = Profile> {
    let folders = [files::entries(root), files::entries(&root.join("Profiles"))].concat();
    folders
        .into_iter()
        .filter(|folder| {
            files::peek(&folder.join("prefs.js")).contains("\"toolkit.profiles.storeID\"")
        })
        .map(|folder| {
            let salted = folder.file_name().unwrap_or_default().to_string_lossy();
            let name = salted
                .split_once('.')
                .map_or(&*salted, |(_, name)| name)
                .into();
            Profile { name, folder }
        })
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(6), ..ProptestConfig::default() })]

        #[test]
        fn a_profile_is_found_after_any_rubbish(rubbish in prop::collection::vec(any::<u8>(), 0..200)) {
            let content = [b";", &rubbish[..], b"\n[Profile7]\nName=last\nPath=x.last"].concat();
            let expected = Profile { name: "last".into(), folder: Path::new("root").join("x.last") };
            prop_assert_eq!(parse(Path::new("root"), &content).pop(), Some(expected));
        }
    }
}

//! Keeps Firefox on Windows from offering the certificate twice.
//!
//! Our key provider puts the certificate in the user's store, which Firefox reads too. That way cannot serve:
//! Firefox assumes that every key in the store signs with RSA-PSS, and the card does not. So Firefox
//! gets the module, and stops reading the store.

use crate::files;
use std::fs;
use std::io;
use std::path::Path;

const PREFERENCE: &str = "user_pref(\"security.osclientcerts.autoload\",";
const SWITCH: &str = "user_pref(\"security.osclientcerts.autoload\", false);";
const IN_THEIR_FILE: &str = " // line added by cie browsers\n";
const IN_OUR_FILE: &str = " // file added by cie browsers\n";

/// The last word counts, and `user.js` is read after `prefs.js`.
pub fn is_read_by(profile: &Path) -> bool {
    let settings = ["prefs.js", "user.js"]
        .map(|name| files::peek(&profile.join(name)))
        .join("\n");
    let last = settings
        .lines()
        .rev()
        .find_map(|line| line.trim_start().strip_prefix(PREFERENCE));
    !last.is_some_and(|value| value.trim_start().starts_with("false"))
}

pub fn is_switched_off_by_us(profile: &Path) -> bool {
    split_ours(files::peek(&profile.join("user.js")).as_bytes()).is_some()
}

/// Our line goes first, so a choice that the user wrote into the same file still wins.
pub fn switch_off(profile: &Path) -> io::Result<bool> {
    if !is_read_by(profile) || is_switched_off_by_us(profile) {
        return Ok(false);
    }
    let path = profile.join("user.js");
    let theirs = files::read(&path)?;
    let mark = if theirs.is_some() {
        IN_THEIR_FILE
    } else {
        IN_OUR_FILE
    };
    let content = [
        SWITCH.as_bytes(),
        mark.as_bytes(),
        &theirs.unwrap_or_default(),
    ]
    .concat();
    files::replace(&path, &content)?;
    Ok(true)
}

/// Undoes [`switch_off`]. Firefox must be closed, or it writes the setting back as it quits.
pub fn restore(profile: &Path) -> io::Result<bool> {
    let path = profile.join("user.js");
    let content = files::read(&path)?.unwrap_or_default();
    let Some((mark, theirs)) = split_ours(&content) else {
        return Ok(false);
    };
    drop_remembered_switch(&profile.join("prefs.js"))?;
    if mark == IN_OUR_FILE && theirs.is_empty() {
        fs::remove_file(&path)?;
    } else {
        files::replace(&path, &theirs)?;
    }
    Ok(true)
}

/// Our line's mark, and the file without that line.
fn split_ours(content: &[u8]) -> Option<(&'static str, Vec<u8>)> {
    [IN_THEIR_FILE, IN_OUR_FILE].into_iter().find_map(|mark| {
        let rest = without_line(content, &format!("{SWITCH}{}", mark.trim_end()))?;
        Some((mark, rest))
    })
}

/// Firefox copies what it finds in `user.js` to `prefs.js`.
fn drop_remembered_switch(prefs: &Path) -> io::Result<()> {
    match without_line(&files::read(prefs)?.unwrap_or_default(), SWITCH) {
        Some(rest) => files::replace(prefs, &rest),
        None => Ok(()),
    }
}

fn without_line(content: &[u8], unwanted: &str) -> Option<Vec<u8>> {
    let lines = content.split_inclusive(|&byte| byte == b'\n');
    let kept = lines.filter(|line| line.trim_ascii() != unwanted.as_bytes());
    let rest: Vec<u8> = kept.flatten().copied().collect();
    (rest.len() < content.len()).then_some(rest)
}

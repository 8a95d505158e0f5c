//! The macOS menu bar. Without it, the keys for copy, paste and quit do nothing.

use muda::{Menu, PredefinedMenuItem as Item, Submenu};

use crate::words::Words;

/// The menu lasts as long as the value returned.
pub fn install(words: Words) -> muda::Result<Menu> {
    let app = Submenu::with_items(
        "CIE",
        true,
        &[
            &Item::hide(Some(&words.get("menu-hide"))),
            &Item::close_window(Some(&words.get("close"))),
            &Item::separator(),
            &Item::quit(Some(&words.get("menu-quit"))),
        ],
    )?;
    let edit = Submenu::with_items(
        words.get("menu-edit"),
        true,
        &[
            &Item::cut(Some(&words.get("menu-cut"))),
            &Item::copy(Some(&words.get("menu-copy"))),
            &Item::paste(Some(&words.get("menu-paste"))),
            &Item::select_all(Some(&words.get("menu-select-all"))),
        ],
    )?;
    let menu = Menu::with_items(&[&app, &edit])?;
    menu.init_for_nsapp();
    Ok(menu)
}

//! What differs between Linux, Windows and macOS.

use tao::window::{Window, WindowBuilder};
use wry::{WebContext, WebView, WebViewBuilder};

/// WebKit's remote control can read what is typed, so no release build offers it.
pub fn is_driven_by_tests() -> bool {
    cfg!(all(debug_assertions, target_os = "linux"))
        && std::env::var_os("WEBKIT_INSPECTOR_SERVER").is_some()
}

/// `None` asks for a private context that writes nothing to disk.
pub fn web_context() -> Option<WebContext> {
    if cfg!(windows) {
        // WebView2 always needs a folder, and its default, beside the program, is read-only.
        Some(WebContext::new(Some(
            std::env::temp_dir().join("cie-webview"),
        )))
    } else if is_driven_by_tests() {
        let mut context = WebContext::new(None);
        context.set_allows_automation(true);
        Some(context)
    } else {
        None
    }
}

/// Asked first because tao panics when there is none.
#[cfg(target_os = "linux")]
pub fn has_display() -> bool {
    gtk::init().is_ok()
}

#[cfg(not(target_os = "linux"))]
pub fn has_display() -> bool {
    true
}

#[cfg(target_os = "linux")]
pub fn attach(builder: WebViewBuilder<'_>, window: &Window) -> wry::Result<WebView> {
    use tao::platform::unix::WindowExtUnix;
    use wry::WebViewBuilderExtUnix;

    match window.default_vbox() {
        Some(container) => builder.build_gtk(container),
        None => builder.build_gtk(window.gtk_window()),
    }
}

#[cfg(windows)]
pub fn attach(builder: WebViewBuilder<'_>, window: &Window) -> wry::Result<WebView> {
    use wry::WebViewBuilderExtWindows;

    builder.with_browser_accelerator_keys(false).build(window)
}

#[cfg(target_os = "macos")]
pub fn attach(builder: WebViewBuilder<'_>, window: &Window) -> wry::Result<WebView> {
    builder.build(window)
}

#[cfg(windows)]
pub fn owned_by(builder: WindowBuilder, owner: Option<isize>) -> WindowBuilder {
    use tao::platform::windows::WindowBuilderExtWindows;

    match owner {
        Some(owner) => builder.with_owner_window(owner),
        None => builder,
    }
}

#[cfg(not(windows))]
pub fn owned_by(builder: WindowBuilder, _owner: Option<isize>) -> WindowBuilder {
    builder
}

//! One native window with the page in it, driven by a [`Program`].

#[cfg(windows)]
pub mod alert;
#[cfg(target_os = "macos")]
mod menu;
mod pages;
mod platform;
#[cfg(target_os = "linux")]
pub mod webkit;

use std::sync::Arc;

use tao::dpi::{LogicalSize, PhysicalPosition};
use tao::event::{Event, WindowEvent};
use tao::event_loop::{ControlFlow, EventLoop, EventLoopBuilder};
use tao::platform::run_return::EventLoopExtRunReturn;
use tao::window::{Icon, Theme, Window, WindowBuilder};
use wry::{NewWindowResponse, PermissionResponse, WebContext, WebView, WebViewBuilder};
use zeroize::Zeroizing;

use crate::Failure;
use crate::message::{Action, Message, Typed, Zoom};
use crate::view::View;
use crate::words::Words;

const ZOOM_LEVELS: [f64; 6] = [1.0, 1.1, 1.25, 1.5, 1.75, 2.0];
/// Left free on a small screen for the title bar and a panel.
const SCREEN_MARGIN: f64 = 64.0;
const ICON_SIDE: u32 = 64;

/// The state behind a window. Its methods run on the window's thread and must not wait for a card.
pub trait Program {
    /// What its other threads report.
    type Event: Send + 'static;

    /// The message that holds the window's title.
    const TITLE: &str;

    fn words(&self) -> Words;
    fn view(&self) -> View;
    fn act(&mut self, action: Action, typed: Typed);
    fn handle(&mut self, event: Self::Event);
    /// The holder asks to close the window.
    fn close(&mut self);
    fn is_finished(&self) -> bool;
}

/// Hands an event to the program from any thread.
pub type Post<E> = Arc<dyn Fn(E) + Send + Sync>;

pub enum Shape {
    Main,
    /// Small and in front. On Windows it belongs to the window `owner`.
    Dialog {
        height: f64,
        owner: Option<isize>,
    },
}

enum Wake<E> {
    Page(Message),
    Program(E),
}

/// Shows the program that `start` makes until it is finished.
pub fn run<P: Program>(
    shape: &Shape,
    start: impl FnOnce(Post<P::Event>) -> P,
) -> Result<(), Failure> {
    require_display()?;
    let mut events = EventLoopBuilder::<Wake<P::Event>>::with_user_event().build();
    let proxy = events.create_proxy();
    // Sending fails only once the window has closed, when nobody is left to tell.
    let mut program = start(Arc::new(move |event| {
        drop(proxy.send_event(Wake::Program(event)))
    }));
    let mut words = program.words();
    let window = open_window(&events, shape, &words.get(P::TITLE))?;
    let mut context = platform::web_context();
    let webview = open_page(&events, &window, &mut context)?;
    #[cfg(target_os = "macos")]
    let _menu = menu::install(program.words());
    window.set_focus();

    let mut turn = None;
    let mut zoom = 0;
    events.run_return(|event, _, control| {
        *control = ControlFlow::Wait;
        match event {
            _ if program.is_finished() => {}
            Event::UserEvent(Wake::Page(Message::Ready)) => turn = Some(0),
            Event::UserEvent(Wake::Page(Message::Zoom { change })) => {
                zoom = zoomed(zoom, change);
                let _ = webview.zoom(ZOOM_LEVELS[zoom]);
            }
            Event::UserEvent(Wake::Page(Message::Act {
                turn: meant,
                action,
                typed,
            })) if turn == Some(meant) => {
                program.act(action, typed);
            }
            Event::UserEvent(Wake::Program(event)) => program.handle(event),
            Event::WindowEvent {
                event: WindowEvent::CloseRequested,
                ..
            } => program.close(),
            _ => return,
        }
        if program.is_finished() {
            *control = ControlFlow::Exit;
        } else if turn.is_some() {
            let view = program.view();
            turn = Some(view.turn);
            show(&webview, &view);
            if words != program.words() {
                words = program.words();
                window.set_title(&words.get(P::TITLE));
            }
        }
    });
    Ok(())
}

pub fn require_display() -> Result<(), Failure> {
    platform::has_display()
        .then_some(())
        .ok_or(Failure::NoDisplay)
}

fn show(webview: &WebView, view: &View) {
    // JSON is a JavaScript literal, whatever its strings hold.
    if let Ok(json) = serde_json::to_string(view) {
        let _ = webview.evaluate_script(&format!("show({json})"));
    }
}

fn zoomed(level: usize, change: Zoom) -> usize {
    match change {
        Zoom::In => (level + 1).min(ZOOM_LEVELS.len() - 1),
        Zoom::Out => level.saturating_sub(1),
        Zoom::Reset => 0,
    }
}

fn open_window<T>(events: &EventLoop<T>, shape: &Shape, title: &str) -> Result<Window, Failure> {
    let pixels = include_bytes!("../../assets/icon-64.rgba").to_vec();
    let builder = WindowBuilder::new()
        .with_title(title)
        .with_window_icon(Icon::from_rgba(pixels, ICON_SIDE, ICON_SIDE).ok())
        .with_min_inner_size(LogicalSize::new(320.0, 200.0));
    let (mut builder, mut size) = match shape {
        Shape::Main => (builder, LogicalSize::<f64>::new(900.0, 620.0)),
        Shape::Dialog { height, owner } => {
            let builder = builder
                .with_always_on_top(true)
                .with_maximizable(false)
                .with_minimizable(false);
            (
                platform::owned_by(builder, *owner),
                LogicalSize::new(480.0, *height),
            )
        }
    };
    if let Some(monitor) = events
        .primary_monitor()
        .or_else(|| events.available_monitors().next())
    {
        let scale = monitor.scale_factor();
        let screen = monitor.size().to_logical::<f64>(scale);
        size = LogicalSize::new(
            size.width.min(screen.width),
            size.height.min(screen.height - SCREEN_MARGIN),
        );
        let corner = monitor.position();
        builder = builder.with_position(PhysicalPosition::new(
            f64::from(corner.x) + (screen.width - size.width) * scale / 2.0,
            f64::from(corner.y) + (screen.height - size.height) * scale / 3.0,
        ));
    }
    builder
        .with_inner_size(size)
        .build(events)
        .map_err(|_| Failure::NoDisplay)
}

fn open_page<E: Send>(
    events: &EventLoop<Wake<E>>,
    window: &Window,
    context: &mut Option<WebContext>,
) -> Result<WebView, Failure> {
    let proxy = events.create_proxy();
    let builder = match context {
        Some(context) => {
            WebViewBuilder::new_with_web_context(context).with_incognito(cfg!(windows))
        }
        None => WebViewBuilder::new().with_incognito(true),
    };
    let builder = builder
        .with_background_color(match window.theme() {
            Theme::Dark => (0x12, 0x1c, 0x27, 0xff),
            _ => (0xff, 0xff, 0xff, 0xff),
        })
        .with_devtools(platform::is_driven_by_tests())
        .with_general_autofill_enabled(false)
        .with_custom_protocol(pages::SCHEME.to_owned(), |_, request| {
            pages::serve(request.uri().path())
        })
        .with_navigation_handler(|address| pages::is_ours(&address))
        .with_new_window_req_handler(|_, _| NewWindowResponse::Deny)
        .with_download_started_handler(|_, _| false)
        .with_permission_handler(|_| PermissionResponse::Deny)
        .with_ipc_handler(move |request| {
            let json = Zeroizing::new(request.into_body());
            if let Some(message) = Message::parse(&json) {
                let _ = proxy.send_event(Wake::Page(message));
            }
        })
        .with_url(pages::START);
    platform::attach(builder, window).map_err(|error| Failure::NoWebview(error.to_string()))
}

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

use cie_e2e::Home;

/// Stands in for the desktop app, and notes how the module starts it.
pub struct RecordingApp(PathBuf);

impl RecordingApp {
    pub fn install(home: &mut Home) -> Self {
        let app = home.write("app", "#!/bin/sh\necho \"$*\" >> \"$0.calls\"\n");
        fs::set_permissions(&app, PermissionsExt::from_mode(0o755)).unwrap();
        home.set("CIE_DESKTOP", &app);
        Self(app.with_extension("calls"))
    }

    /// The arguments of each start, a line each.
    pub fn calls(&self) -> String {
        fs::read_to_string(&self.0).unwrap_or_default()
    }
}

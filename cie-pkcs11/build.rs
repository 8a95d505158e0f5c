use std::{env, io};

use winresource::{VersionInfo, WindowsResource};

const FILE_TYPE_DLL: u64 = 2;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    match env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("linux") => {
            // A thread stuck in a silent reader can outlive C_Finalize, so its code must stay mapped.
            println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
            // Our function list must not resolve to the C_* symbols of another module in the host.
            println!("cargo::rustc-link-arg-cdylib=-Wl,-Bsymbolic");
        }
        Ok("macos") => {
            // The default name is the path at which it was built.
            println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libcie-pkcs11.dylib");
        }
        Ok("windows") => WindowsResource::new()
            .set("ProductName", "CIE")
            .set("FileDescription", "CIE PKCS#11 module")
            .set("OriginalFilename", "cie-pkcs11.dll")
            .set_version_info(VersionInfo::FILETYPE, FILE_TYPE_DLL)
            .compile()?,
        _ => {}
    }
    Ok(())
}

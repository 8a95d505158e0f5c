#[path = "../packaging/windows/resources.rs"]
mod windows_resources;

fn main() -> std::io::Result<()> {
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux") {
        // A thread stuck in a silent reader can outlive C_Finalize, so its code must stay mapped.
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
        // Our function list must not resolve to the C_* symbols of another module in the host.
        println!("cargo::rustc-link-arg-cdylib=-Wl,-Bsymbolic");
    }
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "macos") {
        // The default name is the path at which it was built.
        println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libcie-pkcs11.dylib");
    }
    windows_resources::main()
}

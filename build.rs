//! Names the targets on which inari compiles, as `Cargo.toml` lists them, `cfg(inari)`.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(inari)");
    let setting = |name| std::env::var(name).unwrap_or_default();
    let (target, features) =
        (setting("CARGO_CFG_TARGET_ARCH"), setting("CARGO_CFG_TARGET_FEATURE"));
    let has = |wanted| features.split(',').any(|feature| feature == wanted);
    if target == "aarch64" || (target == "x86_64" && has("avx") && has("fma")) {
        println!("cargo::rustc-cfg=inari");
    }
}

//! Lists a crate's public items from its rustdoc JSON, one on each line.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let json = std::env::args().nth(1).ok_or("usage: list-api RUSTDOC_JSON")?;
    let api = public_api::Builder::from_rustdoc_json(json).omit_blanket_impls(true).build()?;
    // The other auto traits follow private fields from one compiler to the next.
    let unpromised = ["::Freeze for", "::UnsafeUnpin for", "::Unpin for", "UnwindSafe for"];
    for item in api.items().map(ToString::to_string) {
        let is_method_of_derive =
            ["::clone(", "::eq(", "::fmt(", "::hash<", "::cmp(", "::partial_cmp("]
                .iter()
                .any(|method| item.contains(method));
        if !is_method_of_derive && !unpromised.iter().any(|name| item.contains(name)) {
            println!("{item}");
        }
    }
    Ok(())
}

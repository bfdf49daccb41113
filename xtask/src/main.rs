mod dictionary;

fn main() -> anyhow::Result<()> {
    match std::env::args().nth(1).as_deref() {
        Some("dictionary") => dictionary::run(),
        _ => anyhow::bail!("usage: cargo xtask dictionary"),
    }
}

//! Writes `include/`.

fn main() -> std::io::Result<()> {
    for (path, text) in gl_headers::generate()? {
        if std::fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            std::fs::write(path, text)?;
        }
    }
    Ok(())
}

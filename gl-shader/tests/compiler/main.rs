mod blocks;
mod code;
mod limits;
mod logs;
mod random_programs;

use gl_shader::Linked;
use gl_shader::ir::Stage;

/// The error is the log of the step that failed.
fn build(sources: &[(Stage, &str)]) -> Result<Linked, String> {
    let compiled = sources
        .iter()
        .map(|(stage, source)| gl_shader::compile(*stage, source.as_bytes(), &Default::default()));
    let units = compiled.map(|compiled| compiled.unit.ok_or(compiled.log)).collect::<Result<Vec<_>, _>>()?;
    gl_shader::link(&units.iter().collect::<Vec<_>>(), &Default::default())
}

fn fragment(source: &str) -> Result<Linked, String> {
    build(&[(Stage::Fragment, source)])
}

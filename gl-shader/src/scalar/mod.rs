//! Shaders as graphs of operations on single words, which simplify themselves as they are built.

mod bits;
mod doubles;
mod folding;
mod graph;
mod library;
mod packing;
mod simplify;
mod term;

pub use doubles::convert_words;
pub use graph::{Graph, Node, Nodes, Op, Step};
pub use library::apply;
pub use term::Term;

use crate::ir::{Constant, Expression, Kind, Operation};
use gl_raster::shader::FALSE;

/// The value of an expression whose operands are constants. Adds the scalars that it handles to `work`.
pub fn fold(expression: &Expression, work: &mut usize) -> Option<Constant> {
    let constants = expression.operands.iter().map(Expression::as_constant).collect::<Option<Vec<_>>>()?;
    let size = expression.ty.size();
    *work += size;
    Some(match &expression.kind {
        Kind::Field(start) => constants[0][*start..][..size].into(),
        Kind::Index => constants[0][constants[1][0] as usize * size..][..size].into(),
        Kind::Swizzle(components) => {
            let width = expression.ty.width();
            components
                .iter()
                .flat_map(|component| &constants[0][component * width..][..width])
                .copied()
                .collect()
        }
        Kind::Conditional => constants[if constants[0][0] == FALSE { 2 } else { 1 }].clone(),

        Kind::Sequence => constants[constants.len() - 1].clone(),
        Kind::Operation(operation) if *operation != Operation::Noise => {
            let graph = Graph::default();
            let terms = |scalars: &&Constant| scalars.iter().map(|scalar| graph.word(*scalar)).collect();
            let values: Vec<Vec<Term>> = constants.iter().map(terms).collect();
            *work += values.iter().map(Vec::len).sum::<usize>();
            apply(*operation, expression, &values).iter().map(|term| term.as_word()).collect::<Option<_>>()?
        }
        _ => return None,
    })
}

//! Display lists (section 5.4).
//!
//! Most commands are kept as closures. Vertex commands are recorded as [`Step`]s, and each stretch of those
//! is compiled into batches of vertices that the renderer shares without a copy.

mod array_draw;
mod batch;
mod call;
mod compiler;
mod table;

pub use call::NameFormat;
pub use table::ListTable;

use crate::base::{Vector, make_room, require};
use crate::consts::*;
use crate::vertex::Slot;
use crate::{Context, GlError, GlResult, ToValues, Values};
use batch::Batch;
use compiler::Compiler;
use gl_raster::Topology;

pub(crate) type Command = Box<dyn Fn(&mut Context) -> GlResult + Send + Sync>;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Begin(Topology),
    End,
    Set(Slot, Vector),
    Vertex(Vector),
    /// The x and y of two opposite corners.
    Rectangle([f32; 4]),
}

enum Node {
    Command(Command),
    Batch(Box<Batch>),
    /// Run as if they had just been called.
    Steps(Vec<Step>),
}

gl_enum! {
    pub enum ListMode {
        Compile = GL_COMPILE,
        CompileAndExecute = GL_COMPILE_AND_EXECUTE,
    }
}

struct OpenList {
    name: u32,
    mode: ListMode,
    compiler: Compiler,
}

#[derive(Default)]
pub struct Lists {
    /// Taken away while a command runs, so that what it calls is not compiled a second time.
    open: Option<Box<OpenList>>,
    calls: call::CallStack,
}

impl Lists {
    /// The open list has a `glBegin` with no `glEnd` yet.
    pub(crate) fn is_recording_primitive(&self) -> bool {
        self.open.as_ref().is_some_and(|open| open.compiler.is_inside_primitive())
    }

    /// Follows the compiling of a command that may change any current value.
    pub(crate) fn forget_current_values(&mut self) {
        if let Some(open) = &mut self.open {
            open.compiler.forget(|_| true);
        }
    }

    pub(crate) fn query(&self, name: u32) -> Option<Values> {
        let open = self.open.as_ref();
        Some(match name {
            GL_LIST_INDEX => open.map_or(0, |open| open.name).to_values(),
            GL_LIST_MODE => open.map_or(0, |open| open.mode.to_gl()).to_values(),
            GL_MAX_LIST_NESTING => call::MAX_NESTING.to_values(),
            _ => return None,
        })
    }
}

impl Context {
    /// A display list is open, so a command must copy the client memory that it names.
    #[inline(always)]
    pub fn is_compiling(&self) -> bool {
        self.lists.open.is_some()
    }

    /// Runs a command that no display list holds, though it shares its handler with one that lists do.
    pub fn unlisted<T>(&mut self, command: impl FnOnce(&mut Self) -> GlResult<T>) -> GlResult<T> {
        let open = self.lists.open.take();
        let result = self.direct(command);
        self.lists.open = open;
        result
    }

    pub fn new_list(&mut self, name: u32, mode: ListMode) -> GlResult {
        require(name != 0, GlError::invalid_value("list", 0, "must not be zero"))?;
        require(!self.is_compiling(), GlError::invalid_operation("another list is being compiled"))?;
        make_room(0)?;
        self.lists.open = Some(Box::new(OpenList { name, mode, compiler: Compiler::new() }));
        Ok(())
    }

    pub fn end_list(&mut self) -> GlResult {
        let open = self.lists.open.take().ok_or(GlError::invalid_operation("there was no glNewList"))?;
        let nodes = open.compiler.finish()?;
        self.shared.lists.lock().define(open.name, nodes);
        Ok(())
    }

    /// Runs `command` if the open list is also being executed.
    fn run_beside_compiling(&mut self, command: impl FnOnce(&mut Self) -> GlResult) -> GlResult {
        let Some(open) = self.lists.open.take_if(|open| open.mode == ListMode::CompileAndExecute) else {
            return Ok(());
        };
        let result = command(self);
        self.lists.open = Some(open);
        result
    }

    #[inline(never)]
    pub(crate) fn compile(&mut self, command: Command) -> GlResult {
        let result = self.run_beside_compiling(&command);
        if let Some(open) = &mut self.lists.open {
            open.compiler.add_command(command);
        }
        result
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn record(&mut self, step: Step) -> GlResult {
        if let Some(open) = &mut self.lists.open {
            open.compiler.add_step(step);
        }
        let _mode = gl_raster::system::StandardFloatMode::enter();
        self.run_beside_compiling(|gl| gl.run_step(step))
    }

    /// A command's error belongs to its execution, not to its compiling.
    #[cold]
    pub fn fail_when_run(&mut self, error: GlError) -> GlResult {
        self.inner(move |_| Err(error))
    }

    fn run_step(&mut self, step: Step) -> GlResult {
        match step {
            Step::Begin(topology) => return self.run_begin(topology),
            Step::End => return self.run_end(),
            Step::Rectangle(corners) => return self.run_rectangle(corners),
            Step::Vertex(position) => self.run_vertex(position),
            Step::Set(slot, value) => match slot.material_property() {
                Some(property) => self.set_material(property, value),
                None => self.vertices.set(slot, value),
            },
        }
        Ok(())
    }
}

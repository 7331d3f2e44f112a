//! Shader and program objects, which share one name space (sections 2.15.1 and 2.15.2).

use super::executable::Executable;
use super::names::ShaderSource;
use crate::api::Feature;
use crate::base::{Names, require};
use crate::consts::*;
use crate::debug::{Kind, Label, Message, Options, Severity, Source};
use crate::{Context, GlError, GlResult};
use gl_raster::limits::GENERIC_ATTRIBUTES;
use gl_raster::system::Mutex;
use gl_shader::ir::{Stage, Unit};
use gl_shader::{Choices, Offer};
use std::sync::{Arc, MutexGuard};

gl_enum! {
    pub enum ShaderType {
        Vertex = GL_VERTEX_SHADER,
        Control = GL_TESS_CONTROL_SHADER if ARB_tessellation_shader,
        Evaluation = GL_TESS_EVALUATION_SHADER if ARB_tessellation_shader,
        Geometry = GL_GEOMETRY_SHADER if Gl32,
        Fragment = GL_FRAGMENT_SHADER,
        Compute = GL_COMPUTE_SHADER if ARB_compute_shader,
    }
}

impl ShaderType {
    pub fn stage(self) -> Stage {
        Stage::ALL[self as usize]
    }
}

pub struct Shader {
    pub kind: ShaderType,
    pub source: Option<Arc<Vec<u8>>>,
    /// From the last compilation, if that succeeded.
    pub unit: Option<Arc<Unit>>,
}

#[derive(Default)]
pub struct Program {
    pub attached: Vec<u32>,
    /// For the next link.
    pub choices: Choices,
    pub wants_binary: bool,
    /// What `wants_binary` becomes at the next link.
    pub will_want_binary: bool,
    /// From the last link, if that succeeded.
    pub executable: Option<Arc<Executable>>,
    pub is_validated: bool,
}

pub enum Content {
    Shader(Shader),
    Program(Program),
}

pub struct Object {
    pub content: Content,
    pub log: String,
    pub is_deleted: bool,
    /// The programs that a shader is attached to, or the contexts in which a program is current.
    pub users: usize,
}

#[derive(Default)]
pub struct Objects(Names<Object>);

#[derive(Default)]
pub struct SharedPrograms(pub(super) Arc<Mutex<Objects>>, pub(super) super::assembly::SharedAssembly);

impl SharedPrograms {
    pub(crate) fn with_label(
        &self,
        is_shader: bool,
        name: u32,
        visit: &mut dyn FnMut(&mut Label),
    ) -> Option<()> {
        let names = &mut self.0.lock().0;
        let is_of_kind = matches!(names.get(name)?.content, Content::Shader(_)) == is_shader;
        names.object_label(name).filter(|_| is_of_kind).map(visit)
    }
}

impl Objects {
    pub fn object(&mut self, name: u32) -> GlResult<&mut Object> {
        self.0.get_mut(name).ok_or(GlError::invalid_value("name", name, "must name a shader or a program"))
    }

    pub fn shader(&mut self, name: u32) -> GlResult<&mut Shader> {
        match &mut self.object(name).map_err(|error| error.of("shader", name))?.content {
            Content::Shader(shader) => Ok(shader),
            Content::Program(_) => {
                Err(GlError::invalid_operation("must not name a program").of("shader", name))
            }
        }
    }

    pub fn program(&mut self, name: u32) -> GlResult<&mut Program> {
        match &mut self.object(name).map_err(|error| error.of("program", name))?.content {
            Content::Program(program) => Ok(program),
            Content::Shader(_) => {
                Err(GlError::invalid_operation("must not name a shader").of("program", name))
            }
        }
    }

    pub fn executable(&mut self, name: u32) -> GlResult<Arc<Executable>> {
        const RULE: &str = "the program has not been linked without error";
        self.program(name)?.executable.clone().ok_or(GlError::invalid_operation(RULE).of("program", name))
    }

    /// None unless a journal shows them, since programs delete their shaders to save the memory.
    fn sources_for_journal(&mut self, shaders: &[u32]) -> Vec<ShaderSource> {
        if !Options::of_process().questions.is_some_and(|questions| questions.inspects) {
            return Vec::new();
        }
        let source = |&name: &u32| {
            let shader = self.shader(name).ok()?;
            Some(ShaderSource { name, kind: shader.kind, text: shader.source.clone()? })
        };
        shaders.iter().filter_map(source).collect()
    }

    fn create(&mut self, content: Content) -> GlResult<u32> {
        let mut name = [0];
        self.0.generate(&mut name)?;
        self.0.get_or_insert_with(name[0], || Object {
            content,
            log: String::new(),
            is_deleted: false,
            users: 0,
        });
        Ok(name[0])
    }

    /// An object goes once it has been deleted and has no user.
    pub fn release(&mut self, name: u32) {
        let Ok(object) = self.object(name) else { return };
        object.users -= 1;
        if object.is_deleted
            && object.users == 0
            && let Some(Object { content: Content::Program(program), .. }) = self.0.remove(name)
        {
            program.attached.into_iter().for_each(|shader| self.release(shader));
        }
    }

    /// `check` fails for the wrong kind of object.
    fn delete(&mut self, name: u32, check: fn(&mut Self, u32) -> GlResult) -> GlResult {
        if name != 0 {
            check(self, name)?;
            let object = self.object(name)?;
            (object.is_deleted, object.users) = (true, object.users + 1);
            self.release(name);
        }
        Ok(())
    }
}

impl Context {
    pub(super) fn objects(&self) -> MutexGuard<'_, Objects> {
        self.shared.programs.0.lock()
    }

    fn report_failure(&mut self, name: u32, text: String) {
        if self.debug.is_listening() {
            self.debug.report(Message::new(Source::ShaderCompiler, Kind::Error, name, Severity::High, text));
        }
    }

    pub(crate) fn report_endless_loop(&mut self) {
        if self.debug.is_listening() {
            let turns = gl_raster::limits::LOOP_ITERATIONS;
            let text = format!(
                "a shader's loop was cut short: a vertex or fragment gets {turns} turns over all its loops"
            );
            self.debug.report(Message::new(Source::Api, Kind::Undefined, 0, Severity::Medium, text));
        }
    }

    pub fn create_shader(&mut self, kind: ShaderType) -> GlResult<u32> {
        self.objects().create(Content::Shader(Shader { kind, source: None, unit: None }))
    }

    pub fn create_program(&mut self) -> GlResult<u32> {
        self.objects().create(Content::Program(Program::default()))
    }

    pub fn delete_shader(&mut self, name: u32) -> GlResult {
        self.objects().delete(name, |objects, name| objects.shader(name).map(drop))
    }

    pub fn delete_program(&mut self, name: u32) -> GlResult {
        self.objects().delete(name, |objects, name| objects.program(name).map(drop))
    }

    pub fn delete_object(&mut self, name: u32) -> GlResult {
        self.objects().delete(name, |_, _| Ok(()))
    }

    pub fn is_shader(&mut self, name: u32) -> GlResult<bool> {
        Ok(self.objects().shader(name).is_ok())
    }

    pub fn is_program(&mut self, name: u32) -> GlResult<bool> {
        Ok(self.objects().program(name).is_ok())
    }

    pub fn shader_source(
        &mut self,
        name: u32,
        strings: impl Iterator<Item = GlResult<impl AsRef<[u8]>>>,
    ) -> GlResult {
        self.objects().shader(name)?;
        let mut source = Vec::new();
        for string in strings {
            let string = string?;
            // Programs give the length of a whole buffer, terminator and all. Other drivers stop there.
            let whole = string.as_ref();
            let text = if gl_shader::is_utf16(whole) {
                whole
            } else {
                whole.split(|&byte| byte == 0).next().unwrap_or_default()
            };
            source.try_reserve(text.len())?;
            source.extend_from_slice(text);
        }
        self.objects().shader(name)?.source = Some(Arc::new(source));
        Ok(())
    }

    fn languages(&self) -> Offer {
        let has = |feature| self.features.has(feature);
        let es_versions = [
            (Feature::ARB_ES3_2_compatibility, 320),
            (Feature::ARB_ES3_1_compatibility, 310),
            (Feature::ARB_ES3_compatibility, 300),
            (Feature::ARB_ES2_compatibility, 100),
        ];
        Offer {
            version: has(Feature::Desktop).then(|| self.api.version.glsl()),
            es_version: es_versions
                .into_iter()
                .find(|(feature, _)| has(*feature))
                .map(|(_, version)| version),
            has_compatibility: has(Feature::Compatibility),
            extensions: self.api.extensions().collect(),
        }
    }

    /// Other threads can use the objects while this one compiles.
    pub fn compile_shader(&mut self, name: u32) -> GlResult {
        let (kind, source) =
            self.objects().shader(name).map(|shader| (shader.kind, shader.source.clone()))?;
        let stage = kind.stage();
        let offer = self.languages();
        let missing =
            || gl_shader::Compiled { unit: None, log: "error: the shader has no source\n".to_owned() };
        let compiled = source.map_or_else(missing, |source| gl_shader::compile(stage, &source, &offer));
        if compiled.unit.is_none() {
            self.report_failure(name, format!("shader {name} did not compile: {}", compiled.log.trim_end()));
        }
        let mut objects = self.objects();
        objects.shader(name)?.unit = compiled.unit.map(Arc::new);
        objects.object(name)?.log = compiled.log;
        Ok(())
    }

    pub fn attach_shader(&mut self, program: u32, shader: u32) -> GlResult {
        let mut objects = self.objects();
        objects.program(program)?;
        let kind = objects.shader(shader)?.kind;
        if self.features.is_es() {
            let attached = objects.program(program)?.attached.clone();
            let has_one =
                attached.into_iter().any(|other| objects.shader(other).is_ok_and(|other| other.kind == kind));
            require(
                !has_one,
                GlError::invalid_operation("OpenGL ES takes one shader of each type").of("shader", shader),
            )?;
        }
        let attached = &mut objects.program(program)?.attached;
        require(
            !attached.contains(&shader),
            GlError::invalid_operation("is already attached").of("shader", shader),
        )?;
        attached.push(shader);
        objects.object(shader)?.users += 1;
        Ok(())
    }

    pub fn detach_shader(&mut self, program: u32, shader: u32) -> GlResult {
        let mut objects = self.objects();
        objects.program(program)?;
        objects.shader(shader)?;
        let attached = &mut objects.program(program)?.attached;
        require(
            attached.contains(&shader),
            GlError::invalid_operation("is not attached").of("shader", shader),
        )?;
        attached.retain(|other| *other != shader);
        objects.release(shader);
        Ok(())
    }

    pub fn bind_attrib_location(&mut self, program: u32, index: u32, name: &str) -> GlResult {
        let mut objects = self.objects();
        let program = objects.program(program)?;
        require(!name.starts_with("gl_"), GlError::invalid_operation("the name must not start with gl_"))?;
        const RULE: &str = "must be below GL_MAX_VERTEX_ATTRIBS";
        require((index as usize) < GENERIC_ATTRIBUTES, GlError::invalid_value("index", index, RULE))?;
        program.choices.attributes.insert(name.to_owned(), index as usize);
        Ok(())
    }

    /// If the program is current and the link fails, what it was goes on drawing.
    pub fn link_program(&mut self, name: u32) -> GlResult {
        let mut objects = self.objects();
        let program = objects.program(name)?;
        let is_recording = program.executable.as_ref().is_some_and(|old| self.transform_feedback.uses(old));
        require(!is_recording, GlError::invalid_operation("transform feedback is using the program"))?;
        let attached = program.attached.clone();
        let choices = program.choices.clone();
        let unit = |shader: &u32| {
            let unit = objects.shader(*shader).ok().and_then(|shader| shader.unit.clone());
            unit.ok_or_else(|| format!("error: shader {shader} has not been compiled without error\n"))
        };
        let mut units: Result<Vec<_>, _> = attached.iter().map(unit).collect();
        if attached.is_empty() && !self.features.has(Feature::Compatibility) {
            units = Err("error: the program has no shader\n".to_owned());
        }
        let sources = objects.sources_for_journal(&attached);
        drop(objects);
        let linked = units
            .and_then(|units| gl_shader::link(&units.iter().map(Arc::as_ref).collect::<Vec<_>>(), &choices));
        let executable = linked.map(|linked| Arc::new(Executable::new(linked, sources)));
        if let Err(log) = &executable {
            self.report_failure(name, format!("program {name} did not link: {}", log.trim_end()));
        }

        let mut objects = self.objects();
        let program = objects.program(name)?;
        (program.executable, program.is_validated) = (executable.as_ref().ok().cloned(), false);
        program.wants_binary = program.will_want_binary;
        objects.object(name)?.log = executable.as_ref().err().cloned().unwrap_or_default();
        drop(objects);
        let Ok(executable) = executable else { return Ok(()) };
        self.programs.pipelines.relink(name, &executable);
        match self.programs.current_name() {
            current if current == name => self.use_program(name)?,
            0 => self.select_program_again(),
            _ => {}
        }
        Ok(())
    }

    pub fn validate_program(&mut self, name: u32) -> GlResult {
        let mut objects = self.objects();
        let outcome =
            objects.executable(name).and_then(|executable| executable.textures(&executable.values.lock()));
        objects.program(name)?.is_validated = outcome.is_ok();
        objects.object(name)?.log =
            outcome.err().map(|error| format!("error: {}\n", error.rule)).unwrap_or_default();
        Ok(())
    }
}

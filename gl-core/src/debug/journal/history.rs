//! Puts the history of a pixel into words.

use super::Command;
use super::words::{self, color, components, enum_name, list, number, numbers, word_as};
use crate::consts::*;
use crate::debug::EnumName;
use crate::program::Executable;
use crate::{Context, GlResult};
use gl_capture::{Event, Fact, Watched};
use gl_raster::format::Numeric;
use gl_raster::pixel_history::*;
use gl_raster::state::{BlendFactor, BlendRule, ColorMask, CompareFunc, Merge};
use gl_raster::{Clear, Rect};
use gl_shader::ir::Scalar;

impl Context {
    /// Draws the queue, and says what its command did to `pixel` of the frame, if it covered that.
    pub(super) fn draw_and_watch(&mut self, command: Command, pixel: [u32; 2]) -> GlResult<Option<Watched>> {
        let (place, frame_size) = self.place_of(pixel)?;
        if let Command::Written(_, area) = command {
            if !area.contains(Rect::new(place[0], place[1], 1, 1)) {
                return Ok(None);
            }
            // A clear of nothing shows what the buffers now hold.
            self.renderer.clear(Clear { area, color: None, depth: None, stencil: None });
        }
        self.renderer.watch(place);
        let drawn = self.flush_rendering();
        let history = self.renderer.stop_watching();
        drawn?;
        let events = Vec::from_iter(history.events.iter().map(|event| self.describe_event(event)));
        Ok((!events.is_empty()).then_some(Watched { frame_size, omitted: history.omitted, events }))
    }

    /// Where a pixel of the frame is in the draw framebuffer. A framebuffer object is taken to be a frame, or to
    /// hold one in its corner if the viewport is there, and then that frame's size is given too.
    fn place_of(&mut self, pixel: [u32; 2]) -> GlResult<([i32; 2], Option<[u32; 2]>)> {
        let [x, y] = pixel.map(u32::cast_signed);
        let area = self.draw_target()?.area();
        if let Some(surface) = self.drawn_surface() {
            let [left, top] = surface.lock().origin_in_frame();
            return Ok(([x - left, area.top - 1 - (y - top)], None));
        }
        let viewport = Vec::from_iter(self.get(GL_VIEWPORT)?.integers());
        let [width, height] = match viewport[..] {
            [0, 0, width, height] => [width.min(area.right), height.min(area.top)],
            _ => [area.right, area.top],
        };
        Ok(([x, height - 1 - y], Some([width, height].map(i32::cast_unsigned))))
    }

    fn describe_event(&self, event: &PixelEvent) -> Event {
        let mut title = match event.cause {
            Cause::Clear => "",
            Cause::Point => "a point",
            Cause::Line => "a line",
            Cause::Triangle { is_back: false } => "a front-facing triangle",
            Cause::Triangle { is_back: true } => "a back-facing triangle",
            Cause::Pixels => "a pixel of the image",
        }
        .to_owned();
        let covered = event.samples.count_ones() as usize;
        if covered < event.after.len() {
            title += &format!(", on {covered} of {} samples", event.after.len());
        }

        let mut steps = Vec::new();
        for step in &event.steps {
            self.describe_step(step, &mut steps);
        }
        let is_rejected = event.steps.last().is_some_and(Step::rejects);
        if !is_rejected && event.cause != Cause::Clear {
            self.describe_merging(&event.before, &mut steps);
        }
        if !is_rejected || event.after != event.before {
            steps.extend(stored_facts(&event.after, event.samples.trailing_zeros() as usize));
        }
        Event { title, steps }
    }

    fn describe_step(&self, step: &Step, facts: &mut Vec<Fact>) {
        let program = self.programs.shared_executable();
        let fact = match step {
            Step::Culled => Fact::new(
                "culling",
                format!("rejected: GL_CULL_FACE_MODE is {}", self.state_name(GL_CULL_FACE_MODE)),
            ),
            Step::Scissored(area) => Fact::new(
                "scissor test",
                format!(
                    "rejected: the pixel is outside x {} to {} and y {} to {}, from the bottom left",
                    area.left,
                    area.right.saturating_sub(1),
                    area.bottom,
                    area.top.saturating_sub(1)
                ),
            ),
            Step::Color(stage, value) => Fact::new(stage_name(*stage), color(*value)),
            Step::Lookup(lookup) => return self.describe_lookup(lookup, facts),
            Step::Inputs(words) => {
                return facts.extend(program.iter().flat_map(|program| input_facts(program, words)));
            }
            Step::Outputs(words) => {
                return facts.extend(program.iter().flat_map(|program| output_facts(program, words)));
            }
            Step::Discarded => Fact::new("shader", "rejected: it ran `discard`"),
            Step::Uncovered => {
                Fact::new("coverage", "rejected: alpha to coverage, or a sample mask, left it no sample")
            }
            Step::Test(test) => test_fact(test),
        };
        facts.push(fact);
    }

    fn state_name(&self, name: u32) -> String {
        let values = crate::base::StateGroup::query(&*self.state.polygon, name);
        list(values.iter().flat_map(|values| values.unsigned_integers()).map(enum_name))
    }

    fn describe_lookup(&self, lookup: &LookupHistory, facts: &mut Vec<Fact>) {
        let (unit, sampler) = match lookup.source {
            TextureSource::Unit(unit) => (unit, None),
            TextureSource::Sampler(sampler) => {
                self.programs.sampler(sampler).map_or((0, None), |(unit, name)| (unit, Some(name)))
            }
        };
        let object = self.sampled_texture(unit);
        let name = sampler.map_or_else(|| format!("unit {unit}"), |name| format!("`{name}`, unit {unit}"));
        let mut place = object.map(|object| self.texture_subject(object)).unwrap_or_default();
        if lookup.coordinates.is_empty() {
            place += " is incomplete";
        } else {
            place += &format!(" at {}", numbers(lookup.coordinates.iter().copied()));
        }
        facts.push(Fact::new(name, place));
        if !lookup.coordinates.is_empty() {
            let detail = lookup.level_of_detail.map(|detail| number(detail.into()));
            let needless = || "not needed: one filter and one level serve every size".to_owned();
            facts.push(Fact::new("  level of detail", detail.unwrap_or_else(needless)));
        }
        if lookup.is_anisotropic {
            facts.push(Fact::new(
                "  anisotropic",
                "several probes are averaged; these are the texels at their centre",
            ));
        }
        let base_level = object.map_or(0, |object| object.lock().base_level());
        facts.extend(lookup.texels.iter().map(|texel| texel_fact(texel, base_level)));
        facts.push(Fact::new("  sample", components(lookup.result)));
    }

    fn describe_merging(&self, before: &[Stored], facts: &mut Vec<Fact>) {
        for (buffer, old) in mean_colors(before) {
            let old = components(old);
            match self.state.color.merge(buffer, self.color_index) {
                Merge::Replace => {}
                Merge::Logic(operation) => {
                    facts.push(Fact::new("logic operation", format!("{} with {old}", enum_name(operation))))
                }
                Merge::Advanced(mode) => {
                    facts.push(Fact::new("blend equation", format!("{} with {old}", enum_name(mode))))
                }
                Merge::Blend(blend) => {
                    let mut rules = blend_rule(blend.rgb);
                    if blend.alpha != blend.rgb {
                        rules += &format!(", and for alpha {}", blend_rule(blend.alpha));
                    }
                    facts.push(Fact::new("blending", format!("{rules}, onto {old}")));
                }
            }
            if let ColorMask::Rgba(mask) = self.color_write_mask(buffer)
                && mask.contains(&false)
            {
                facts.push(Fact::new("colour mask", list(mask.map(|writes| writes.to_string()))));
            }
        }
    }
}

fn stage_name(stage: ColorStage) -> String {
    match stage {
        ColorStage::Primary => "primary colour".to_owned(),
        ColorStage::Unit(unit) => format!("after unit {unit}"),
        ColorStage::Sum => "after colour sum".to_owned(),
        ColorStage::Fog { distance } => format!("after fog at {}", number(distance.abs().into())),
        ColorStage::Antialiasing => "after antialiasing".to_owned(),
    }
}

fn texel_fact(texel: &TexelHistory, base_level: usize) -> Fact {
    let mut place = match &texel.place {
        Some(place) => numbers(place.iter().copied()),
        None => "the border colour".to_owned(),
    };
    if let Some(face) = texel.face {
        place += &format!(" of {}", EnumName(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face as u32));
    }
    let level = base_level + texel.level;
    Fact::new(
        "  texel",
        format!("{place} of level {level}: {}, weight {:.3}", components(texel.value), texel.weight),
    )
}

fn blend_rule(rule: BlendRule) -> String {
    let factor = |factor| match factor {
        BlendFactor::Zero => "GL_ZERO".to_owned(),
        BlendFactor::One => "GL_ONE".to_owned(),
        other => enum_name(other),
    };
    format!("{} of {} and {}", enum_name(rule.equation), factor(rule.source), factor(rule.destination))
}

fn test_fact(test: &Test) -> Fact {
    let Test { left, right, .. } = *test;
    // Two depths may differ only in their last figure.
    let (name, left, right) = match test.kind {
        TestKind::Alpha => {
            ("alpha test", format!("alpha {}", number(left.into())), format!("the reference {right}"))
        }
        TestKind::Depth => ("depth test", format!("depth {left}"), format!("the stored {right}")),
        TestKind::Stencil { mask: u8::MAX } => {
            ("stencil test", format!("the reference {left}"), format!("the stored {right}"))
        }
        TestKind::Stencil { mask } => (
            "stencil test",
            format!("the reference {left}"),
            format!("the stored {right}, under the mask {mask:#04x}"),
        ),
    };
    let function = enum_name(test.function);
    let value = match (test.passed, test.function) {
        (true, CompareFunc::Always) => format!("passed: {function}, with {left} and {right}"),
        (false, CompareFunc::Never) => format!("rejected: {function}, with {left} and {right}"),
        (true, _) => format!("passed: {left} is {function} {right}"),
        (false, _) => format!("rejected: {left} is not {function} {right}"),
    };
    Fact::new(name, value)
}

/// The colour of each draw buffer, as resolving its samples would give it.
fn mean_colors(samples: &[Stored]) -> Vec<(usize, Components)> {
    let mean = |(place, &(buffer, format, first)): (usize, &(usize, gl_raster::Format, Components))| {
        if samples.len() == 1 || matches!(first.numeric, Numeric::Sint | Numeric::Uint) {
            return (buffer, first);
        }
        let values = std::array::from_fn(|channel| {
            let values = samples.iter().map(|sample| f32::from_bits(sample.colors[place].2.words[channel]));
            if !format.descriptor().without_srgb().has_unorm_bytes() {
                return values.sum::<f32>() / samples.len() as f32;
            }
            let steps: f32 = values.map(|value| libm::roundf(value * 255.0)).sum();
            libm::roundf(steps / samples.len() as f32) / 255.0
        });
        (buffer, Components::new(values, first.numeric))
    };
    samples[0].colors.iter().enumerate().map(mean).collect()
}

/// The depth and the stencil value are those of `sample`. The colours come last.
fn stored_facts(samples: &[Stored], sample: usize) -> Vec<Fact> {
    let Stored { depth, stencil, colors } = &samples[sample];
    let mut facts = Vec::new();
    facts.extend(depth.map(|depth| Fact::new("depth is now", depth.to_string())));
    facts.extend(stencil.map(|stencil| Fact::new("stencil is now", stencil.to_string())));
    for (buffer, value) in mean_colors(samples) {
        let name =
            if colors.len() == 1 { "colour is now".to_owned() } else { format!("colour {buffer} is now") };
        facts.push(Fact::new(name, words::components(value)));
    }
    facts
}

/// One scalar of a shader's variable.
pub(crate) struct ScalarName {
    pub variable: String,
    pub place: usize,
    pub scalar: Scalar,
}

/// A fact for each variable. A part of one that the code has no use for is written `_`.
fn variable_facts(role: &str, scalars: impl Iterator<Item = (ScalarName, u32)>) -> Vec<Fact> {
    let mut variables: Vec<(String, Vec<String>)> = Vec::new();
    for (ScalarName { variable, place, scalar }, word) in scalars {
        let index = variables.iter().position(|known| known.0 == variable).unwrap_or(variables.len());
        if index == variables.len() {
            variables.push((variable, Vec::new()));
        }
        let parts = &mut variables[index].1;
        parts.resize(parts.len().max(place + 1), "_".to_owned());
        parts[place] = word_as(word, scalar);
    }
    variables.into_iter().map(|(name, parts)| Fact::new(format!("{role} `{name}`"), list(parts))).collect()
}

fn input_facts(program: &Executable, words: &[u32]) -> Vec<Fact> {
    variable_facts("input", program.fragment_inputs().zip(words.iter().copied()))
}

fn output_facts(program: &Executable, words: &[u32]) -> Vec<Fact> {
    variable_facts("output", program.fragment_outputs().zip(words.iter().copied()))
}

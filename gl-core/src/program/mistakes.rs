//! Programs that link, and yet lack something that they read.

use super::Executable;
use crate::Context;
use crate::arrays::ArrayId;
use crate::base::Vector;
use crate::debug::Mistake;
use crate::draw::Draw;
use crate::vertex::Slot;
use gl_raster::shader::{Input, Output, Varying};
use gl_raster::{Attribute, Topology};
use std::sync::atomic::Ordering;

/// Whether `name` differs from `other` only by case, or by one letter that is wrong, missing or swapped with the next.
/// Names in a series differ by a digit, and short ones by anything.
fn is_slip_for(name: &str, other: &str) -> bool {
    const SHORTEST: usize = 4;
    let [name, other] = [name, other].map(|name| name.to_ascii_lowercase().into_bytes());
    let same_start = name.iter().zip(&other).take_while(|(a, b)| a == b).count();
    let [rest, other_rest] = [&name, &other].map(|name| &name[same_start..]);
    let same_end = rest.iter().rev().zip(other_rest.iter().rev()).take_while(|(a, b)| a == b).count();
    match [rest, other_rest].map(|rest| &rest[..rest.len() - same_end]) {
        [[], []] => true,
        differing if other.len() < SHORTEST || differing.concat().iter().any(u8::is_ascii_digit) => false,
        [[a, b], [c, d]] => (a, b) == (d, c),
        [first, second] => first.len() <= 1 && second.len() <= 1,
    }
}

impl Executable {
    /// Whether the stage before fragments gives it a value.
    fn writes(&self, varying: Varying) -> bool {
        let Some(last) = self.shaders.program().last_of_vertices() else {
            return true;
        };
        match varying {
            Varying::User(number) => self.varyings[usize::from(number)].is_written,
            _ => last.output(Output::Varying(varying)).is_some(),
        }
    }
}

impl Context {
    /// The program has no active uniform of this `name`.
    #[cold]
    pub(super) fn look_for_misspelt_uniform(&mut self, program: u32, executable: &Executable, name: &str) {
        let name = name.split('[').next().unwrap_or(name);
        if executable.unused_uniforms.iter().any(|unused| unused == name) {
            return;
        }
        let mut others = executable.own_uniforms().filter(|(_, uniform)| uniform.name != name);
        if let Some((index, meant)) = others.find(|(_, uniform)| is_slip_for(name, &uniform.name)) {
            // A program that goes on to set the other one knows of both.
            self.weigh((Mistake::MisspeltUniform, program, index), true, |_| {
                format!(
                    "program {program} has no uniform `{name}`, so its location is -1 and glUniform ignores it; it has \
                     `{}`",
                    meant.name
                )
            });
        }
    }

    pub(crate) fn look_for_program_mistakes(&mut self, draw: Draw) {
        let Some(executable) = self.programs.shared_executable() else { return };
        let program = self.programs.current_name();
        for (index, uniform) in executable.own_uniforms() {
            if uniform.is_initialized || executable.is_set[index].load(Ordering::Relaxed) {
                self.debug.suspicions.clear((Mistake::MisspeltUniform, program, index));
                self.debug.suspicions.clear((Mistake::UnsetUniform, program, index));
            } else if !uniform.ty.has_sampler() {
                self.weigh((Mistake::UnsetUniform, program, index), true, |_| {
                    format!(
                        "uniform `{}` of program {program} has never been set, so it is zero; call glUniform while \
                         the program is in use",
                        uniform.name
                    )
                });
            }
        }
        self.look_for_missing_arrays(draw, program, &executable);
        self.look_for_unwritten_values(draw, program, &executable);
    }

    fn look_for_missing_arrays(&mut self, draw: Draw, program: u32, executable: &Executable) {
        for (name, location) in
            executable.attributes.iter().filter_map(|active| Some((&active.name, active.location?)))
        {
            let attribute = Attribute::generic(location);
            let has_values =
                draw.has_array(attribute) || self.vertices.current[Slot::of(attribute)] != Vector::DEFAULT;
            self.weigh((Mistake::NoArray, program, location), !has_values, |gl| {
                let cure = match gl.arrays.object.is_idle(ArrayId::generic(location)) {
                    true => format!("its array has a pointer but is not enabled; call glEnableVertexAttribArray({location})"),
                    false => format!("give location {location} an array with glVertexAttribPointer, and enable it"),
                };
                format!("attribute `{name}` of program {program} is (0, 0, 0, 1) at every vertex; {cure}")
            });
        }
    }

    fn look_for_unwritten_values(&mut self, draw: Draw, program: u32, executable: &Executable) {
        let Some(code) = &executable.shaders.program().fragment else { return };
        let may_be_sprite = draw.topology == Topology::Points && self.state.point.sprite;
        let mut reported = Vec::new();
        for (place, (input, _)) in code.inputs.iter().enumerate() {
            let Input::Varying(varying) = *input else { continue };
            if executable.writes(varying) || may_be_sprite && matches!(varying, Varying::TexCoord { .. }) {
                continue;
            }
            let name = executable.varying_name(varying).variable;
            if !reported.contains(&name) {
                self.report_mistake((Mistake::UnwrittenVarying, program, place), |_| {
                    let written_as = name.replace("gl_Color", "gl_FrontColor").replace("gl_Secondary", "gl_FrontSecondary");
                    format!(
                        "the fragment shader of program {program} reads `{name}`, but the stage before it never writes \
                         `{written_as}`"
                    )
                });
                reported.push(name);
            }
        }

        let writes_color = code.outputs.iter().any(|(output, _)| *output != Output::FragDepth);
        let shows_color = !self.color_write_mask(0).is_empty() && self.draws_colors();
        if !writes_color && shows_color && !executable.stores {
            self.report_mistake((Mistake::NoFragmentColor, program, 0), |_| {
                format!(
                    "the fragment shader of program {program} writes no colour, so the colour buffer is undefined; \
                     assign to `gl_FragColor` or to an output, or turn colour writes off"
                )
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::is_slip_for;

    #[test]
    fn a_slip_is_a_change_of_case_or_of_one_letter() {
        for (name, meant) in
            [("K", "k"), ("colour", "color"), ("modle", "model"), ("u_tine", "u_time"), ("scal", "scale")]
        {
            assert!(is_slip_for(name, meant), "{name}");
        }
        for (name, other) in [("light1", "light0"), ("u", "v"), ("ambient", "diffuse"), ("view", "viewport")]
        {
            assert!(!is_slip_for(name, other), "{name}");
        }
    }
}

//! Query objects, and drawing that depends on their results (sections 2.14, 2.15 and 5.1 of OpenGL 3.3).

use crate::api::Feature;
use crate::base::{Names, require};
use crate::consts::*;
use crate::{Context, GlError, GlResult, ToValues, Values};
use gl_shader::limits::VERTEX_STREAMS;
use once_cell::race::OnceBox;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

gl_enum! {
    pub enum QueryTarget {
        SamplesPassed = GL_SAMPLES_PASSED,
        AnySamplesPassed = GL_ANY_SAMPLES_PASSED if ARB_occlusion_query2,
        AnySamplesConservative = GL_ANY_SAMPLES_PASSED_CONSERVATIVE if ARB_ES3_compatibility,
        PrimitivesGenerated = GL_PRIMITIVES_GENERATED if EXT_transform_feedback,
        PrimitivesWritten = GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN if EXT_transform_feedback,
        TimeElapsed = GL_TIME_ELAPSED if ARB_timer_query,
        Timestamp = GL_TIMESTAMP if ARB_timer_query,
    }
}

gl_enum! {
    /// All wait, which each allows.
    pub enum ConditionMode {
        Wait = GL_QUERY_WAIT | GL_QUERY_NO_WAIT | GL_QUERY_BY_REGION_WAIT | GL_QUERY_BY_REGION_NO_WAIT,
        Inverted = GL_QUERY_WAIT_INVERTED | GL_QUERY_NO_WAIT_INVERTED | GL_QUERY_BY_REGION_WAIT_INVERTED
            | GL_QUERY_BY_REGION_NO_WAIT_INVERTED if ARB_conditional_render_inverted,
    }
}

impl QueryTarget {
    fn counts_samples(self) -> bool {
        self == Self::SamplesPassed || self.is_boolean()
    }

    fn is_boolean(self) -> bool {
        matches!(self, Self::AnySamplesPassed | Self::AnySamplesConservative)
    }

    /// Only one query of each slot can be active.
    fn slot(self, stream: u32) -> GlResult<usize> {
        let streams = if matches!(self, Self::PrimitivesGenerated | Self::PrimitivesWritten) {
            VERTEX_STREAMS
        } else {
            1
        };
        require(
            (stream as usize) < streams,
            GlError::invalid_value("index", stream, "is past the target's last stream"),
        )?;
        require(
            self != Self::Timestamp,
            GlError::invalid_enum("target", GL_TIMESTAMP, "is only for glQueryCounter"),
        )?;
        Ok((self as usize).saturating_sub(Self::AnySamplesConservative as usize) * VERTEX_STREAMS
            + stream as usize)
    }
}

#[derive(Clone)]
pub struct Query {
    name: u32,
    target: QueryTarget,
    stream: u32,
    /// While time is measured, when that began.
    counter: Arc<AtomicU64>,
}

#[derive(Default)]
pub struct Queries {
    pub(crate) objects: Names<Query>,
    active: [Option<Query>; 4 * VERTEX_STREAMS],
    /// During conditional rendering: the query, and whether draws go ahead.
    condition: Option<(u32, bool)>,
}

impl Queries {
    fn active(&self, target: QueryTarget, stream: usize) -> Option<&Query> {
        self.active[target.slot(stream as u32).ok()?].as_ref().filter(|query| query.target == target)
    }

    fn is_active(&self, name: u32) -> bool {
        self.active.iter().flatten().any(|query| query.name == name)
    }

    #[inline]
    pub(crate) fn counts_primitives(&self) -> bool {
        (0..VERTEX_STREAMS).any(|stream| self.counts_stream(stream))
    }

    #[inline]
    pub(crate) fn counts_stream(&self, stream: usize) -> bool {
        self.active(QueryTarget::PrimitivesGenerated, stream).is_some()
    }

    pub(crate) fn add_primitives(&self, stream: usize, generated: usize, written: usize) {
        for (target, count) in
            [(QueryTarget::PrimitivesGenerated, generated), (QueryTarget::PrimitivesWritten, written)]
        {
            self.active(target, stream).map(|query| query.counter.fetch_add(count as u64, Ordering::Relaxed));
        }
    }

    #[inline]
    pub(crate) fn forbids_drawing(&self) -> bool {
        matches!(self.condition, Some((_, false)))
    }
}

/// In nanoseconds, from the first call. A double then holds it exactly for a hundred days.
pub(crate) fn timestamp() -> u64 {
    static START: OnceBox<Instant> = OnceBox::new();
    START.get_or_init(|| Box::new(Instant::now())).elapsed().as_nanos() as u64 + 1
}

impl Context {
    pub fn gen_queries(&mut self, names: &mut [u32]) -> GlResult {
        self.queries.objects.generate(names)
    }

    pub fn create_queries(&mut self, target: QueryTarget, names: &mut [u32]) -> GlResult {
        self.queries.objects.create(names, |name| Query { name, target, stream: 0, counter: Arc::default() })
    }

    pub fn delete_queries(&mut self, names: &[u32]) -> GlResult {
        for &name in names {
            if let Some(query) = self.queries.objects.remove(name)
                && self.queries.is_active(name)
            {
                self.end_query_indexed(query.target, query.stream)?;
            }
        }
        Ok(())
    }

    pub fn is_query(&mut self, name: u32) -> GlResult<bool> {
        Ok(self.queries.objects.get(name).is_some())
    }

    /// It gets a new counter, because queued draws may still add to the last one.
    fn restart_query(&mut self, target: QueryTarget, stream: u32, name: u32) -> GlResult<Query> {
        let refused = |rule| GlError::invalid_operation(rule).of("id", name);
        require(name != 0, refused("must not be zero"))?;
        let is_generated =
            self.queries.objects.is_reserved(name) || self.features.has(Feature::Compatibility);
        require(is_generated, refused("must be a name that was generated"))?;
        let is_condition = self.queries.condition.is_some_and(|(condition, _)| condition == name);
        require(!self.queries.is_active(name) && !is_condition, refused("the query is in use"))?;
        let has_other_target = self.queries.objects.get(name).is_some_and(|query| query.target != target);
        require(!has_other_target, refused("the query was first used with another target"))?;

        let query = Query { name, target, stream, counter: Arc::default() };
        if matches!(target, QueryTarget::TimeElapsed | QueryTarget::Timestamp) {
            self.flush_rendering()?;
            query.counter.store(timestamp(), Ordering::Relaxed);
        }
        *self.queries.objects.get_or_insert_with(name, || query.clone()) = query.clone();
        Ok(query)
    }

    pub fn begin_query(&mut self, target: QueryTarget, name: u32) -> GlResult {
        self.begin_query_indexed(target, 0, name)
    }

    pub fn begin_query_indexed(&mut self, target: QueryTarget, stream: u32, name: u32) -> GlResult {
        let slot = target.slot(stream)?;
        require(self.queries.active[slot].is_none(), GlError::invalid_operation("another query is active"))?;
        let query = self.restart_query(target, stream, name)?;
        if target.counts_samples() {
            self.renderer.set_sample_counter(Some(query.counter.clone()));
        }
        self.queries.active[slot] = Some(query);
        Ok(())
    }

    pub fn end_query(&mut self, target: QueryTarget) -> GlResult {
        self.end_query_indexed(target, 0)
    }

    pub fn end_query_indexed(&mut self, target: QueryTarget, stream: u32) -> GlResult {
        let query = self.queries.active[target.slot(stream)?].take_if(|query| query.target == target);
        let query = query.ok_or(GlError::invalid_operation("no query is active"))?;
        if target.counts_samples() {
            self.renderer.set_sample_counter(None);
        } else if target == QueryTarget::TimeElapsed {
            self.flush_rendering()?;
            query.counter.store(timestamp() - query.counter.load(Ordering::Relaxed), Ordering::Relaxed);
        }
        Ok(())
    }

    pub fn query_counter(&mut self, name: u32, target: u32) -> GlResult {
        require(target == GL_TIMESTAMP, GlError::invalid_enum("target", target, "must be GL_TIMESTAMP"))?;
        self.restart_query(QueryTarget::Timestamp, 0, name).map(drop)
    }

    pub fn get_query(&mut self, target: QueryTarget, name: u32) -> GlResult<Values> {
        self.get_query_indexed(target, 0, name)
    }

    pub fn get_query_indexed(&mut self, target: QueryTarget, stream: u32, name: u32) -> GlResult<Values> {
        if stream > 0 {
            target.slot(stream)?;
        }
        match name {
            GL_CURRENT_QUERY => {
                Ok(self.queries.active(target, stream as usize).map_or(0, |query| query.name).to_values())
            }
            GL_QUERY_COUNTER_BITS if target.is_boolean() => Ok(1.to_values()),
            GL_QUERY_COUNTER_BITS if self.features.has(Feature::ARB_timer_query) => Ok(64.to_values()),
            // Results saturate at the greatest `GLint`.
            GL_QUERY_COUNTER_BITS => Ok(31.to_values()),
            _ => {
                Err(GlError::invalid_enum("pname", name, "must be GL_CURRENT_QUERY or GL_QUERY_COUNTER_BITS"))
            }
        }
    }

    fn ended_query(&self, name: u32) -> GlResult<Query> {
        let unfinished = GlError::invalid_operation("must be a query that has ended").of("id", name);
        require(!self.queries.is_active(name), unfinished)?;
        self.queries.objects.get(name).cloned().ok_or(unfinished)
    }

    fn query_result(&mut self, query: &Query) -> GlResult<u64> {
        if query.target.counts_samples() {
            self.flush_rendering()?;
        }
        let count = query.counter.load(Ordering::Relaxed);
        Ok(if query.target.is_boolean() { count.min(1) } else { count })
    }

    pub fn get_query_object(&mut self, query: u32, name: u32) -> GlResult<Values> {
        let query = self.ended_query(query)?;
        match name {
            GL_QUERY_RESULT_AVAILABLE => Ok(true.to_values()),
            GL_QUERY_TARGET if self.features.has(Feature::ARB_direct_state_access) => {
                Ok(query.target.to_values())
            }
            GL_QUERY_RESULT | GL_QUERY_RESULT_NO_WAIT => Ok(Values::new([self.query_result(&query)? as f64])),
            _ => Err(GlError::invalid_enum(
                "pname",
                name,
                "must be GL_QUERY_RESULT or GL_QUERY_RESULT_AVAILABLE",
            )),
        }
    }

    pub fn begin_conditional_render(&mut self, name: u32, mode: ConditionMode) -> GlResult {
        require(
            self.queries.condition.is_none(),
            GlError::invalid_operation("drawing is already conditional"),
        )?;
        require(self.is_query(name)?, GlError::invalid_value("id", name, "must name a query"))?;
        let query = self.ended_query(name)?;
        require(
            query.target.counts_samples(),
            GlError::invalid_operation("must be an occlusion query").of("id", name),
        )?;
        self.queries.condition =
            Some((name, (self.query_result(&query)? > 0) != (mode == ConditionMode::Inverted)));
        Ok(())
    }

    pub fn end_conditional_render(&mut self) -> GlResult {
        self.queries
            .condition
            .take()
            .map(drop)
            .ok_or(GlError::invalid_operation("drawing is not conditional"))
    }
}

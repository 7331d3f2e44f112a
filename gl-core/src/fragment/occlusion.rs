//! Occlusion queries (sections 4.1.7 and 6.1.12).

use crate::base::{Names, require};
use crate::consts::*;
use crate::{Context, GlError, GlResult, ToValues, Values};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

gl_enum! {
    pub enum QueryTarget {
        SamplesPassed = GL_SAMPLES_PASSED,
    }
}

#[derive(Default)]
pub struct Queries {
    pub(crate) counters: Names<Arc<AtomicU64>>,
    active: Option<u32>,
}

impl Context {
    pub fn gen_queries(&mut self, names: &mut [u32]) -> GlResult {
        self.queries.counters.generate(names)
    }

    pub fn delete_queries(&mut self, names: &[u32]) -> GlResult {
        for &name in names {
            if self.queries.active == Some(name) {
                self.end_query(QueryTarget::SamplesPassed)?;
            }
            self.queries.counters.remove(name);
        }
        Ok(())
    }

    pub fn is_query(&mut self, name: u32) -> GlResult<bool> {
        Ok(self.queries.counters.get(name).is_some())
    }

    pub fn begin_query(&mut self, _: QueryTarget, name: u32) -> GlResult {
        require(self.queries.active.is_none(), GlError::invalid_operation("another query is active"))?;
        require(name != 0, GlError::invalid_operation("must not be zero").of("id", 0))?;
        // A new counter, because queued draws may still add to the last one.
        let counter = Arc::<AtomicU64>::default();
        *self.queries.counters.get_or_insert_with(name, Arc::default) = Arc::clone(&counter);
        self.queries.active = Some(name);
        self.renderer.set_sample_counter(Some(counter));
        Ok(())
    }

    pub fn end_query(&mut self, _: QueryTarget) -> GlResult {
        self.queries.active.take().ok_or(GlError::invalid_operation("no query is active"))?;
        self.renderer.set_sample_counter(None);
        Ok(())
    }

    pub fn get_query(&mut self, _: QueryTarget, name: u32) -> GlResult<Values> {
        match name {
            GL_CURRENT_QUERY => Ok(self.queries.active.unwrap_or(0).to_values()),
            // Results saturate at the greatest `GLint`.
            GL_QUERY_COUNTER_BITS => Ok(31.to_values()),
            _ => {
                Err(GlError::invalid_enum("pname", name, "must be GL_CURRENT_QUERY or GL_QUERY_COUNTER_BITS"))
            }
        }
    }

    pub fn get_query_object(&mut self, query: u32, name: u32) -> GlResult<Values> {
        let counter =
            self.queries.counters.get(query).filter(|_| self.queries.active != Some(query)).cloned();
        let counter =
            counter.ok_or(GlError::invalid_operation("must be a query that has ended").of("id", query))?;
        match name {
            GL_QUERY_RESULT_AVAILABLE => Ok(true.to_values()),
            GL_QUERY_RESULT => {
                self.flush_rendering()?;
                Ok(Values::new([counter.load(Ordering::Relaxed) as f64]))
            }
            _ => Err(GlError::invalid_enum(
                "pname",
                name,
                "must be GL_QUERY_RESULT or GL_QUERY_RESULT_AVAILABLE",
            )),
        }
    }
}

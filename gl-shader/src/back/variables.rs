//! What each variable holds during a symbolic run.
//!
//! Every branch, jump and call takes a copy. The values are therefore the leaves of a tree whose nodes the copies
//! share, so that a copy costs nothing and a write costs one path.

use super::lowering::Value;
use crate::ir::VariableId;
use std::rc::Rc;

const DIGIT_BITS: u32 = 3;
const CHILDREN: usize = 1 << DIGIT_BITS;

/// `None` while the variable is out of scope or in memory.
pub type Held<'g> = Option<Rc<Value<'g>>>;

#[derive(Clone)]
enum Tree<'g> {
    /// Above the lowest level, this is an empty subtree.
    Leaf(Held<'g>),
    Branch(Rc<[Tree<'g>; CHILDREN]>),
}

#[derive(Clone)]
pub struct Variables<'g> {
    root: Tree<'g>,
    levels: u32,
}

fn digit(id: VariableId, level: u32) -> usize {
    (id >> (level * DIGIT_BITS)) % CHILDREN
}

impl<'g> Variables<'g> {
    pub fn new(count: usize) -> Self {
        Self { root: Tree::Leaf(None), levels: count.next_power_of_two().ilog2().div_ceil(DIGIT_BITS) }
    }

    pub fn get(&self, id: VariableId) -> Option<&Rc<Value<'g>>> {
        let mut tree = &self.root;
        let mut level = self.levels;
        loop {
            match tree {
                Tree::Leaf(held) => return held.as_ref(),
                Tree::Branch(children) => {
                    level -= 1;
                    tree = &children[digit(id, level)];
                }
            }
        }
    }

    pub fn get_mut(&mut self, id: VariableId) -> &mut Held<'g> {
        let mut tree = &mut self.root;
        for level in (0..self.levels).rev() {
            if let Tree::Leaf(_) = tree {
                *tree = Tree::Branch(Rc::new([const { Tree::Leaf(None) }; CHILDREN]));
            }
            let Tree::Branch(children) = tree else { unreachable!("it was just made a branch") };
            tree = &mut Rc::make_mut(children)[digit(id, level)];
        }
        let Tree::Leaf(held) = tree else { unreachable!("the lowest level has only leaves") };
        held
    }
}

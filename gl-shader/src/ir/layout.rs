//! Where the parts of a value lie in memory (section 7.6.2.2 of OpenGL 4.5). All is counted in words.

use super::{Block, Packing, Type};

/// What `std140` rounds the alignment of arrays and structures up to.
const VEC4: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rules {
    /// With no gaps, as in registers.
    Tight,
    Std140,
    Std430,
}

#[derive(Clone, Copy, Debug)]
pub struct MemoryLayout {
    pub rules: Rules,
    pub is_row_major: bool,
}

impl MemoryLayout {
    pub const TIGHT: Self = Self { rules: Rules::Tight, is_row_major: false };

    fn of_aggregate(self, alignment: usize) -> usize {
        if self.rules == Rules::Std140 { alignment.max(VEC4) } else { alignment }
    }

    /// A matrix is an array of so many of these vectors.
    fn vectors(self, matrix: &Type) -> (Type, usize) {
        match *matrix {
            Type::Matrix { columns, rows, scalar } if self.is_row_major => {
                (Type::Vector(scalar, columns), rows)
            }
            _ => matrix.element().unwrap_or((Type::Void, 0)),
        }
    }

    pub fn alignment(self, ty: &Type) -> usize {
        match ty {
            _ if self.rules == Rules::Tight => 1,
            Type::Matrix { .. } => self.of_aggregate(self.alignment(&self.vectors(ty).0)),
            Type::Array(element, _) => self.of_aggregate(self.alignment(element)),
            Type::Struct(definition) => self
                .of_aggregate(definition.fields.iter().map(|(_, ty)| self.alignment(ty)).max().unwrap_or(1)),
            _ => ty.size().next_power_of_two(),
        }
    }

    /// In an array of them.
    pub fn stride(self, element: &Type) -> usize {
        self.size(element).next_multiple_of(self.of_aggregate(self.alignment(element)))
    }

    /// From each column to the next, or each row.
    pub fn matrix_stride(self, matrix: &Type) -> usize {
        self.stride(&self.vectors(matrix).0)
    }

    /// From a number of `matrix` to that in the next column, and to that in the next row.
    pub fn matrix_steps(self, matrix: &Type) -> [usize; 2] {
        let [stride, width] = [self.matrix_stride(matrix), matrix.width()];
        if self.is_row_major { [width, stride] } else { [stride, width] }
    }

    pub fn size(self, ty: &Type) -> usize {
        match ty {
            Type::Matrix { .. } => self.matrix_stride(ty) * self.vectors(ty).1,
            Type::Array(element, length) => self.stride(element).saturating_mul(*length),
            Type::Struct(_) => {
                let end = self.fields(ty).last().map_or(0, |(start, _, field)| start + self.size(field));
                end.next_multiple_of(self.alignment(ty))
            }
            _ => ty.size(),
        }
    }

    /// The start, name and type of each field of a structure.
    pub fn fields(self, ty: &Type) -> impl Iterator<Item = (usize, &str, &Type)> {
        let fields = if let Type::Struct(definition) = ty { &definition.fields[..] } else { &[] };
        let mut end = 0usize;
        fields.iter().enumerate().map(move |(number, (name, field))| {
            let start = end.next_multiple_of(self.alignment(field));
            // The last one's size is asked for apart, and asking twice would double the work at each depth.
            end = start + if number + 1 < fields.len() { self.size(field) } else { 0 };
            (start, name.as_str(), field)
        })
    }

    /// Appends where each word of a value at `start` lies.
    pub fn add_words(self, ty: &Type, start: usize, words: &mut Vec<usize>) {
        match *ty {
            Type::Matrix { columns, rows, scalar } => {
                let [per_column, per_row] = self.matrix_steps(ty);
                let numbers = (0..columns * rows)
                    .map(|number| start + number / rows * per_column + number % rows * per_row);
                words.extend(numbers.flat_map(|first| first..first + scalar.words()));
            }
            Type::Array(ref element, length) => {
                let stride = self.stride(element);
                (0..length).for_each(|index| self.add_words(element, start + index * stride, words));
            }
            Type::Struct(_) => {
                self.fields(ty).for_each(|(offset, _, field)| self.add_words(field, start + offset, words))
            }
            _ => words.extend(start..start + ty.size()),
        }
    }
}

impl Block {
    pub fn memory_layout(&self, member: usize) -> MemoryLayout {
        let rules = if self.packing == Packing::Std430 { Rules::Std430 } else { Rules::Std140 };
        MemoryLayout { rules, is_row_major: self.members[member].is_row_major }
    }

    /// The start of each member, and the size of them all. An array with no length counts as having one element.
    pub fn member_starts(&self) -> (Vec<usize>, usize) {
        let mut end = 0usize;
        let place = |(number, member): (usize, &super::Member)| {
            let layout = self.memory_layout(number);
            let alignment = layout.alignment(&member.ty).max(member.align.unwrap_or(0) / size_of::<u32>());
            let start =
                member.offset.map_or(end, |bytes| bytes / size_of::<u32>()).next_multiple_of(alignment);
            end = start
                + if member.ty.is_unsized() {
                    layout.stride(member.ty.without_array())
                } else {
                    layout.size(&member.ty)
                };
            start
        };
        let starts = self.members.iter().enumerate().map(place).collect();
        (starts, end.next_multiple_of(VEC4))
    }
}

//! C types and their Rust equivalents.

/// A type as C spells it, such as `const GLfloat *`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CType(pub String);

impl CType {
    /// The type with its qualifiers and pointers removed.
    pub fn base(&self) -> String {
        let is_qualifier = |word: &&str| matches!(*word, "" | "const" | "struct");
        self.0.split([' ', '*']).filter(|word| !is_qualifier(word)).collect::<Vec<_>>().join(" ")
    }

    pub fn is_pointer(&self) -> bool {
        self.0.contains('*')
    }

    pub fn is_void(&self) -> bool {
        self.0 == "void"
    }

    /// The Rust type with the same ABI, given the Rust name of the base type.
    pub fn to_rust_with(&self, base: &str) -> String {
        let pointees: Vec<_> = self.0.split('*').collect();
        pointees[..pointees.len() - 1].iter().fold(base.to_owned(), |inner, pointee| {
            format!("*{} {inner}", if pointee.contains("const") { "const" } else { "mut" })
        })
    }

    /// The Rust type with the same ABI, for a type of `gl.xml`.
    pub fn to_rust(&self) -> String {
        self.to_rust_with(match self.base().as_str() {
            "void" if self.is_void() => "()",
            "GLbyte" => "i8",
            "GLubyte" | "GLboolean" => "u8",
            "GLshort" => "i16",
            "GLushort" | "GLhalfNV" => "u16",
            "GLint" | "GLsizei" | "GLfixed" | "GLclampx" => "i32",
            "GLuint" | "GLenum" | "GLbitfield" | "GLhandleARB" => "u32",
            "GLint64" | "GLint64EXT" => "i64",
            "GLuint64" | "GLuint64EXT" => "u64",
            "GLintptr" | "GLsizeiptr" | "GLintptrARB" | "GLsizeiptrARB" | "GLvdpauSurfaceNV" => "isize",
            "GLfloat" | "GLclampf" => "f32",
            "GLdouble" | "GLclampd" => "f64",
            "GLchar" | "GLcharARB" => "std::ffi::c_char",
            _ if self.is_pointer() => "std::ffi::c_void",
            // Handles and callbacks.
            _ => "*mut std::ffi::c_void",
        })
    }
}

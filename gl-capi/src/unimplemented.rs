//! Names that are exported only so that any program loads.

/// Each reports itself as missing and returns zero. The caller cleans up arguments, so none is declared.
macro_rules! unimplemented_exports {
    ($($name:ident)*) => {$(
        #[unsafe(no_mangle)]
        pub extern "C" fn $name() -> usize {
            crate::gl::entry::missing(stringify!($name))
        }
    )*};
}

// The vendor-neutral `libGL.so.1` of Linux distributions exports these, which our registry lacks.
unimplemented_exports! {
    glAsyncCopyBufferSubDataNVX glAsyncCopyImageSubDataNVX glBindANCCaptureStreamBufferNVX
    glBindTransformFeedbackEXT glBufferDataSysmem glClientWaitSemaphoreui64NVX glClientWaitSyncValueuiNVX
    glColor3x glCompressedTexImage3DNV glCompressedTexSubImage3DNV glCopyTexSubImage3DNV
    glCreateProgressFenceNVX glDebugMessageCallbackOES glDebugMessageControlOES glDebugMessageInsertOES
    glDeleteTransformFeedbacksEXT glDepthRangeArraydvNV glDepthRangeIndexeddNV glDevtoolsCorrelationIdNVX
    glDevtoolsInvokeStreamedCallbackNVX glDrawMeshNV glFenceValueuiNVX glFramebufferParameteriMESA
    glFramebufferTextureLayerNV glGenTransformFeedbacksEXT glGetCompressedTexImageNV
    glGetDebugMessageLogOES glGetFramebufferParameterivMESA glGetNamedBufferParameteri64vEXT
    glGetObjectLabelOES glGetObjectPtrLabelOES glGetPointervOES glGetQueryObjectui64vNV glGetSyncv64NVX
    glGetTexImageNV glGetTexLevelParameterfvNV glGetTexLevelParameterivNV glGetVideoCaptureANCStreamivNVX
    glGpuSyncAcquireNVX glGpuSyncCreateNVX glGpuSyncDestroyNVX glGpuSyncReleaseNVX glIsTransformFeedbackEXT
    glLoadTransformEXT glMultTransformEXT glMultiTexCoord1x glMultiTexCoord1xv glMultiTexCoord2x
    glMultiTexCoord2xv glMultiTexCoord3x glMultiTexCoord3xv glMultiTexCoord4xv glMulticastScissorArrayvNVX
    glMulticastViewportArrayvNVX glMulticastViewportPositionWScaleNVX glNVENCInterOpFunctionNVX
    glObjectLabelOES glObjectPtrLabelOES glPatchParameterfvEXT glPatchParameterfvNV glPatchParameteriNV
    glPauseTransformFeedbackEXT glPopDebugGroupOES glPrimitiveRestart glPushDebugGroupOES glQueryCounterNV
    glResumeTransformFeedbackEXT glSignalSemaphoreui64NVX glTexImage3DNV glTexSubImage3DNV
    glUploadGpuMaskNVX glValidBackBufferHintAutodesk glWaitSemaphoreui64NVX glWaitSyncValueuiNVX
    glWindowBackBufferHintAutodesk glXAllocateMemoryNV glXFreeMemoryNV glXGetDriverConfig
    glXGetRefreshRateSGI glXGetScreenDriver
}

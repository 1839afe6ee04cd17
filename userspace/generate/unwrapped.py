# SPDX-License-Identifier: MIT
"""The commands and extensions that are left to Mesa, and why they may be."""

# A command that matches neither of these cannot reach a buffer.
SUSPECT_NAME = "Buffer|Draw|Dispatch|Pointer|Pixels|Array.*Object"
SUSPECT_PARAMETER = r"\bvoid\b|GL(intptr|sizeiptr)|\b[bB]uffers?$"

# These match one, and have nothing to do with buffer objects.
HARMLESS = [
    # Buffers of a framebuffer, or of client memory.
    "(Named)?(Framebuffer)?(Draw|Read)Buffers?(Indexed)?(EXT|NV)?",
    "Clear(Buffer|NamedFramebuffer)(fi|fv|iv|uiv)",
    "(Feedback|Select)Buffer|FeedbackBufferxOES|ResizeBuffersMESA",
    # It draws a texture, with no arrays.
    "DrawTex[fisx]v?OES",
    # They give back a pointer or an offset, as it was set.
    r"Get(Vertex(Array|Attrib))?Pointer(Indexed|i_)?v(EXT)?",
    "GetActiveAtomicCounterBufferiv",
    # Their data is always in client memory.
    r"ClearTex(Sub)?Image|(Get)?ObjectPtrLabel",
    "(Get)?(Named)?Program(String|Binary)(ARB|EXT)?|ShaderBinary",
    "GetPerfQueryDataINTEL|GetPerfMonitorCounterInfoAMD|StringMarkerGREMEDY",
]

# They bring storage of their own, which would not be GEM memory.
HIDDEN = {
    "GL_AMD_pinned_memory",
    "GL_EXT_memory_object",
    "GL_EXT_memory_object_fd",
    "GL_EXT_memory_object_win32",
}

# Mesa has these and gl.xml does not. None has a command of its own. Any other
# that gl.xml lacks is hidden, since its commands could miss our buffers.
UNREGISTERED = {f"GL_{name}" for name in """
    APPLE_packed_pixels ATI_blend_equation_separate ATI_texture_compression_3dc
    EXT_compressed_ETC1_RGB8_sub_texture EXT_demote_to_helper_invocation
    EXT_frag_depth EXT_shader_samples_identical EXT_texture_edge_clamp
    EXT_texture_rectangle INTEL_shader_atomic_float_minmax
    INTEL_shader_integer_functions2 MESA_sampler_objects
    MESA_texture_const_bandwidth MESA_texture_signed_rgba
    NV_ES1_1_compatibility NV_pack_subimage OES_EGL_sync
    OES_depth_texture_cube_map SUN_multi_draw_arrays
""".split()}

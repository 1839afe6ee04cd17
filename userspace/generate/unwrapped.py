# SPDX-License-Identifier: MIT
"""The commands that go straight to Mesa, and why they may."""

# A command that matches neither of these cannot reach a buffer.
SUSPECT_NAME = "Buffer|Draw|Dispatch|Pointer|Pixels|Array.*Object"
SUSPECT_PARAMETER = r"\bvoid\b|GL(intptr|sizeiptr)|\b[bB]uffers?$"

# These match one, and have nothing to do with buffer objects.
HARMLESS = [
    # Buffers of a framebuffer, or of client memory.
    "(Named)?(Framebuffer)?(Draw|Read)Buffers?(Indexed)?(EXT|NV)?",
    "Clear(Buffer|NamedFramebuffer)(fi|fv|iv|uiv)",
    "(Feedback|Select)Buffer|ResizeBuffersMESA",
    # They give back a pointer or an offset, as it was set.
    r"Get(Vertex(Array|Attrib))?Pointer(Indexed|i_)?v(EXT)?",
    "GetActiveAtomicCounterBufferiv",
    # Their data is always in client memory.
    r"ClearTex(Sub)?Image|(Get)?ObjectPtrLabel",
    "(Get)?(Named)?Program(String|Binary)(ARB|EXT)?|ShaderBinary",
    "GetPerfQueryDataINTEL|GetPerfMonitorCounterInfoAMD|StringMarkerGREMEDY",
]

# They bring storage of their own, which would not be GEM memory.
OWN_STORAGE = {
    "GL_AMD_pinned_memory",
    "GL_EXT_memory_object",
    "GL_EXT_memory_object_fd",
    "GL_EXT_memory_object_win32",
}

# llvmpipe has none of these. If it gains one, that is hidden until it has
# rules, since its commands would miss our buffers.
NOT_IN_LLVMPIPE = {f"GL_{name}" for name in """
    AMD_debug_output APPLE_element_array APPLE_flush_buffer_range
    APPLE_texture_range APPLE_vertex_array_range ARB_matrix_palette
    ARB_sparse_buffer ARB_vertex_blend ATI_element_array
    ATI_map_object_buffer ATI_vertex_array_object
    ATI_vertex_attrib_array_object EXT_bindable_uniform EXT_coordinate_frame
    EXT_external_buffer EXT_semaphore EXT_semaphore_win32 EXT_vertex_shader
    EXT_vertex_weighting EXT_x11_sync_object IBM_vertex_array_lists
    INTEL_parallel_arrays NVX_gpu_multicast2 NVX_linked_gpu_multicast
    NV_bindless_multi_draw_indirect NV_bindless_multi_draw_indirect_count
    NV_command_list NV_draw_texture NV_draw_vulkan_image NV_evaluators
    NV_gpu_multicast NV_memory_attachment NV_memory_object_sparse
    NV_mesh_shader NV_parameter_buffer_object NV_path_rendering
    NV_pixel_data_range NV_query_resource NV_shader_buffer_load
    NV_vdpau_interop NV_vdpau_interop2 NV_vertex_array_range
    NV_vertex_buffer_unified_memory NV_vertex_program NV_video_capture
    OES_fixed_point QCOM_extended_get SGIS_texture4D SGIX_igloo_interface
    SGIX_instruments SGIX_tag_sample_buffer SGI_color_table SUN_mesh_array
    SUN_triangle_list
""".split()}

NOT_OFFERED = OWN_STORAGE | NOT_IN_LLVMPIPE

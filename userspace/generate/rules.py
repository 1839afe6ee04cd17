# SPDX-License-Identifier: MIT
"""What gemgl does about each GL command.

Patterns match a whole name without its "gl", and the first that matches wins.
A command that none matches follows its alias, if it has one.
"""

from wrappers import (Attach, AttachMany, Consume, Notice, Own, Query,
                      Replace, Track, Wrapper)

NAMED = "(Named)?Buffer"
EXT = "(EXT)?"

BUFFER_OBJECTS: list[tuple[str, Wrapper]] = [
    ("GenBuffers", Own("names_generate(ctx, n, buffers, false)")),
    ("CreateBuffers", Own("names_generate(ctx, n, buffers, true)")),
    ("DeleteBuffers", Own("delete_buffers(ctx, n, buffers)")),
    ("IsBuffer", Own("names_find(ctx, buffer) != NULL")),
    ("BindBuffer", Own("binding_bind(ctx, target, buffer)")),
    (f"{NAMED}Data{EXT}",
     Own("allocate_mutable(ctx, BUFFER, size, data, usage)")),
    ("BufferStorage|NamedBufferStorage(EXT)?",
     Own("allocate_immutable(ctx, BUFFER, size, data, flags)")),
    (f"{NAMED}SubData{EXT}",
     Own("data_write(ctx, BUFFER, offset, size, data)")),
    (f"Get{NAMED}SubData{EXT}",
     Own("data_read(ctx, BUFFER, offset, size, data)")),
    (f"Copy{NAMED}SubData|NamedCopyBufferSubDataEXT",
     Own("data_copy(ctx, SOURCE, DESTINATION, readOffset, writeOffset, "
         "size)")),
    (f"Clear{NAMED}Data{EXT}",
     Own("data_clear(ctx, BUFFER, internalformat, 0, BUFFER->size, format, "
         "type, data)", unbound="GL_INVALID_VALUE")),
    (f"Clear{NAMED}SubData{EXT}",
     Own("data_clear(ctx, BUFFER, internalformat, offset, size, format, "
         "type, data)", unbound="GL_INVALID_VALUE")),
    ("InvalidateBufferData",
     Own("data_invalidate(ctx, BUFFER, 0, BUFFER->size)",
         unknown="GL_INVALID_VALUE")),
    ("InvalidateBufferSubData",
     Own("data_invalidate(ctx, BUFFER, offset, length)",
         unknown="GL_INVALID_VALUE")),
    (f"Map{NAMED}{EXT}",
     Own("map_whole(ctx, BUFFER, access)",
         check="map_check_mode(ctx, access)")),
    ("MapBufferRange|MapNamedBufferRange(EXT)?",
     Own("map_range(ctx, BUFFER, offset, length, access)")),
    ("FlushMappedBufferRange|FlushMappedNamedBufferRange(EXT)?",
     Own("map_flush(ctx, BUFFER, offset, length)")),
    (f"Unmap{NAMED}{EXT}", Own("map_unmap(ctx, BUFFER)")),
    (f"Get{NAMED}Parameteriv{EXT}",
     Own("parameter_get_iv(ctx, BUFFER, pname, params)")),
    (f"Get{NAMED}Parameteri64v",
     Own("parameter_get_i64v(ctx, BUFFER, pname, params)")),
    (f"Get{NAMED}Pointerv{EXT}",
     Own("*params = BUFFER->map.pointer",
         check="parameter_check_pointer(ctx, pname)")),
    ("ObjectLabel", Own("label_set(ctx, name, length, label, false)",
                        unless="!label_is_ours(identifier)")),
    ("GetObjectLabel",
     Own("label_get(ctx, name, bufSize, length, label, false)",
         unless="!label_is_ours(identifier)")),
    ("LabelObjectEXT", Own("label_set(ctx, object, length, label, true)",
                           unless="!label_is_ours(type)")),
    ("GetObjectLabelEXT",
     Own("label_get(ctx, object, bufSize, length, label, true)",
         unless="!label_is_ours(type)")),
]

BIND_INDEXED = "indexed_bound(ctx, target, index, forward.buffer)"
SYNC_FEEDBACK = "feedback_sync(ctx); lists_note_holder_command(ctx)"

INDEXED_BINDINGS: list[tuple[str, Wrapper]] = [
    ("BindBuffer(Base|Range)", Attach("NAMING_BINDABLE_ALWAYS", BIND_INDEXED)),
    ("BindBufferOffsetEXT", Attach("NAMING_GENERATED", BIND_INDEXED)),
    ("BindBuffers(Base|Range)",
     AttachMany("indexed_bound_many(ctx, target, first, count)")),
    ("TransformFeedbackBuffer(Base|Range)",
     Attach("NAMING_GENERATED", "feedback_attach(ctx, feedback_find(ctx, "
            "xfb), index, forward.buffer)")),
    ("(Gen|Create)TransformFeedbacks",
     Track("feedbacks_generated(ctx, n, ids)")),
    ("DeleteTransformFeedbacks",
     Track("feedbacks_deleted(ctx, n, ids)", partial=True)),
    ("(Bind|Begin|End)TransformFeedback", Track(SYNC_FEEDBACK, partial=True)),
]


CURRENT_ARRAY = "ctx->vertex_array"
NAMED_ARRAY = "vertex_array_find(ctx, vaobj)"


def _attach(array: str, slot: str) -> str:
    return f"vertex_array_attach(ctx, {array}, {slot}, forward.buffer)"


# Mesa sets a pointer even after some errors, such as a bad stride.
def _pointer(slot: str) -> Wrapper:
    keeps = f"vertex_pointer_keeps(ctx, {slot})"
    if "active" in slot:  # Finding this slot takes a call to Mesa.
        keeps = f"vertex_pointers_unbuffered(ctx) || {keeps}"
    return Track(
        f"vertex_pointer_set(ctx, {slot})", unless=keeps,
        before="bindings_sync(ctx, BIT(TARGET_ARRAY))",
        failed=f"vertex_array_read_back(ctx, {CURRENT_ARRAY}, {slot})")


def _offset(slot: str) -> Wrapper:
    return Attach(
        f"{NAMED_ARRAY} && vaobj ? NAMING_BINDABLE_ALWAYS : NAMING_BINDABLE",
        _attach(NAMED_ARRAY, slot),
        failed=f"vertex_array_read_back(ctx, {NAMED_ARRAY}, {slot})")


def _vertex_buffer(array: str) -> Wrapper:
    return Attach("ctx->es ? NAMING_GENERATED : NAMING_BINDABLE",
                  _attach(array, "slot_generic(bindingindex)"))


SLOTS = {
    "VertexAttrib[IL]?": "slot_generic(index)",
    "TexCoord": "vertex_active_texcoord(ctx)",
    "MultiTexCoord": "slot_texcoord(texunit)",
    **{name: f"SLOT_{name.upper()}" for name in (
        "Vertex", "Normal", "Color", "SecondaryColor", "FogCoord", "Index",
        "EdgeFlag")},
}

VERTEX_ARRAYS: list[tuple[str, Wrapper]] = [
    *((f"{name}Pointer{EXT}", _pointer(slot)) for name, slot in SLOTS.items()),
    *((f"VertexArray{name}OffsetEXT", _offset(slot))
      for name, slot in SLOTS.items()),
    ("InterleavedArrays",
     Track("vertex_array_interleaved(ctx)",
           before="bindings_sync(ctx, BIT(TARGET_ARRAY))",
           unless="vertex_pointers_unbuffered(ctx)", partial=True)),
    ("BindVertexBuffer", _vertex_buffer(CURRENT_ARRAY)),
    ("VertexArrayVertexBuffer|VertexArrayBindVertexBufferEXT",
     _vertex_buffer(NAMED_ARRAY)),
    ("BindVertexBuffers", AttachMany(
        f"vertex_array_bound_many(ctx, {CURRENT_ARRAY}, first, count)")),
    ("VertexArrayVertexBuffers", AttachMany(
        f"vertex_array_bound_many(ctx, {NAMED_ARRAY}, first, count)")),
    ("VertexArrayElementBuffer",
     Attach("NAMING_EXISTING", "vertex_array_attach_element(ctx, "
            f"{NAMED_ARRAY}, forward.buffer)")),
    ("(Gen|Create)VertexArrays",
     Track("vertex_arrays_generated(ctx, n, arrays)")),
    ("DeleteVertexArrays", Track("vertex_arrays_deleted(ctx, n, arrays)")),
    ("BindVertexArray", Replace("vertex_array_bind(ctx, array)")),
    ("PushClientAttrib", Own("client_attribs_push(ctx, mask, false)")),
    ("PushClientAttribDefaultEXT",
     Own("client_attribs_push(ctx, mask, true)")),
    ("PopClientAttrib", Own("client_attribs_pop(ctx)")),
    ("ClientAttribDefaultEXT", Own("client_attribs_reset(ctx, mask)")),
]


def _texture_binding(sync: str, unless: str) -> Wrapper:
    return Track(f"{sync}; lists_note_holder_command(ctx)", unless=unless)


OTHER_TARGET = "target != GL_TEXTURE_BUFFER"
UNTRACKED = "!textures_tracked(ctx)"
ON_UNIT = "texture_attach(ctx, record, forward.buffer)"
BY_NAME = "if (texture_named(ctx, texture, &record)) " + ON_UNIT

TEXTURES: list[tuple[str, Wrapper]] = [
    ("TexBuffer(Range)?", Attach(
        "NAMING_EXISTING", ON_UNIT,
        before="texture_on_unit(ctx, texture_active_unit(), &record)")),
    ("MultiTexBufferEXT", Attach(
        "NAMING_EXISTING", ON_UNIT,
        before="texture_on_unit(ctx, texunit - GL_TEXTURE0, &record)")),
    (f"TextureBuffer(Range)?{EXT}", Attach("NAMING_EXISTING", BY_NAME)),
    ("CreateTextures",
     Track("textures_created(ctx, n, textures)", unless=OTHER_TARGET)),
    (f"DeleteTextures{EXT}",
     Track("textures_deleted(ctx, n, textures)", unless=UNTRACKED)),
    ("BindTexture", _texture_binding(
        "textures_sync_samplers(ctx, texture_active_unit(), 1)",
        OTHER_TARGET)),
    ("BindMultiTextureEXT", _texture_binding(
        "textures_sync_samplers(ctx, texunit - GL_TEXTURE0, 1)",
        OTHER_TARGET)),
    ("BindTextureUnit",
     _texture_binding("textures_sync_samplers(ctx, unit, 1)", UNTRACKED)),
    ("BindTextures",
     Track("textures_sync_samplers(ctx, first, count)",
           before="context_require_desktop(ctx)", unless=UNTRACKED,
           partial=True)),
    ("BindImageTexture",
     Track("texture_bound_as_image(ctx, unit, texture)", unless=UNTRACKED)),
    ("BindImageTextureEXT",
     Track("texture_bound_as_image(ctx, index, texture)", unless=UNTRACKED)),
    ("BindImageTextures",
     Track("textures_bound_as_images(ctx, first, count, textures)",
           before="(error_collect(ctx), true)", unless=UNTRACKED,
           partial=True)),
    ("PopAttrib", _texture_binding("textures_sync_all(ctx)", UNTRACKED)),
]

DRAW = "NEED_SHADERS"
ELEMENTS = f"{DRAW} | BIT(TARGET_ELEMENT)"
# Mesa reads a bound parameter buffer in every indirect draw.
INDIRECT = "BIT(TARGET_DRAW_INDIRECT) | BIT(TARGET_PARAMETER)"
TEXTURE = "(Compressed)?(Multi)?Tex(ture)?(Sub)?Image"
TABLES = "ColorTable|ColorSubTable|ConvolutionFilter|SeparableFilter"

CONSUMERS: list[tuple[str, Wrapper]] = [
    ("(Multi)?DrawArraysIndirect(Count)?", Consume(f"{DRAW} | {INDIRECT}")),
    ("(Multi)?DrawElementsIndirect(Count)?",
     Consume(f"{ELEMENTS} | {INDIRECT}")),
    ("(Multi)?Draw(Range)?Elements(Instanced)?(BaseVertex)?(BaseInstance)?"
     "|MultiModeDrawElementsIBM", Consume(ELEMENTS)),
    ("(Multi)?DrawArrays(Instanced)?(BaseInstance)?|MultiModeDrawArraysIBM"
     "|DrawTransformFeedback(Stream)?(Instanced)?|Rect[dfis]v?|EvalMesh[12]"
     "|RasterPos[234][dfis]v?|CopyPixels", Consume(DRAW)),
    ("Begin", Consume(DRAW, "lists_note_begin(ctx)")),
    ("ArrayElement", Consume(f"{DRAW} | INSIDE_BEGIN_OK")),
    ("CallLists?",
     Consume(f"{DRAW} | INSIDE_BEGIN_OK", "lists_note_call(ctx)")),
    ("DispatchCompute(GroupSizeARB)?", Consume("NEED_COMPUTE")),
    ("DispatchComputeIndirect",
     Consume("NEED_COMPUTE | BIT(TARGET_DISPATCH_INDIRECT)")),
    ("DrawPixels|Bitmap", Consume(f"{DRAW} | BIT(TARGET_UNPACK)")),
    (f"{TEXTURE}[123]D(EXT|OES)?|PolygonStipple|PixelMap(f|ui|us)v"
     f"|({TABLES})([12]D)?", Consume("BIT(TARGET_UNPACK)")),
    (f"Readn?Pixels|Getn?({TEXTURE}|PolygonStipple|PixelMap(f|ui|us)v"
     f"|{TABLES}|Histogram|Minmax)(ARB|EXT)?", Consume("BIT(TARGET_PACK)")),
    (f"GetQueryObjectu?i(64)?v{EXT}", Consume("BIT(TARGET_QUERY)")),
    ("GetQueryBufferObjectu?i(64)?v",
     Attach("NAMING_EXISTING", before="render_prepare_buffer(ctx, buffer)")),
    ("End", Notice("lists_note_end(ctx)")),
    ("EndList", Notice("lists_note_end_list(ctx)")),
    ("Finish", Notice("render_finished(ctx)")),
    ("Flush|FenceSync", Notice("render_flushed(ctx)")),
]

QUERIES: list[tuple[str, Wrapper]] = [
    ("GetError", Replace("command_get_error(ctx)")),
    ("GetString", Own("strings_get(ctx, name)",
                      unless="name != GL_RENDERER && name != GL_EXTENSIONS")),
    ("GetStringi",
     Own("strings_extension(ctx, index)", unless="name != GL_EXTENSIONS")),
    ("DebugMessageCallback",
     Own("debug_set_callback(ctx, callback, userParam)")),
    ("GetDebugMessageLog",
     Own("debug_get_log(ctx, count, bufSize, sources, types, ids, "
         "severities, lengths, messageLog)")),
    ("GetPointerv", Own("debug_get_pointer(ctx, pname, params)",
                        unless="pname != GL_DEBUG_CALLBACK_FUNCTION && "
                        "pname != GL_DEBUG_CALLBACK_USER_PARAM")),
    ("Get(Boolean|Integer|Integer64|Float|Double)v", Query()),
    ("Get(Boolean|Integer|Integer64|Float|Double)i_v",
     Query("GetIntegeri_v", "query_indexed(ctx, target, index, value[0])")),
    ("GetVertexAttrib([dfi]|Iu?i|Ld)v", Query("GetVertexAttribiv")),
    *((f"Get{kind}LevelParameter[fi]v{suffix}",
       Query(f"Get{kind}LevelParameteriv{suffix}"))
      for kind, suffix in (("Tex", ""), ("Texture", ""), ("Texture", "EXT"),
                           ("MultiTex", "EXT"))),
    *((name, Query(name)) for name in (
        "GetVertexArrayIndexediv", "GetVertexArrayIntegervEXT",
        "GetVertexArrayIntegeri_vEXT")),
    ("GetVertexArrayiv",
     Query("GetVertexArrayiv", "query_element(ctx, vaobj)")),
    ("GetTransformFeedbacki_v",
     Query("GetTransformFeedbacki_v",
           "query_feedback(ctx, feedback_find(ctx, xfb), index)")),
]

WRAPPED = (BUFFER_OBJECTS + INDEXED_BINDINGS + VERTEX_ARRAYS + TEXTURES
           + CONSUMERS + QUERIES)

# A buffer's shortest life. All that these call is inlined into them.
HOT = {"GenBuffers", "BindBuffer", "BufferData", "BufferSubData",
       "GetBufferParameteriv", "DeleteBuffers"}

# Commands that the library's own C calls in Mesa, beside the wrapped ones.
ALSO_CALLED = """
    ActiveTexture ClientActiveTexture Disable DisableVertexAttribArray Enable
    EnableVertexAttribArray GenTextures GetVertexAttribPointerv IsEnabled
    IsFramebuffer IsRenderbuffer IsTexture IsVertexArray PushAttrib
""".split()

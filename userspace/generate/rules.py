# SPDX-License-Identifier: MIT
"""What gemgl does about each GL command.

Patterns match a whole name without its "gl", and the first that matches wins.
A command that none matches follows its alias, if it has one.
"""

from calls import (ANSWER, ATTACHED, BUFFER, DESTINATION, SOURCE, Argument,
                   Call, Plain)
from wrappers import (Attach, AttachMany, Consume, Notice, Own, Query,
                      Replace, Track, Wrapper)

NAMED = "(Named)?Buffer"
EXT = "(EXT)?"


def _label(function: str, kind: str, ext: str, *arguments: str) -> Wrapper:
    return Own(Call(function, *arguments, "length", "label", ext),
               only_if=Plain("label_is_ours", kind))


def _clear(offset: Argument, size: Argument) -> Wrapper:
    return Own(Call("data_clear", BUFFER, "internalformat", offset, size,
                    "format", "type", "data"), unbound="GL_INVALID_VALUE")


WHOLE = Plain("buffer_size", BUFFER)

BUFFER_OBJECTS: list[tuple[str, Wrapper]] = [
    ("GenBuffers", Own(Call("names_generate", "n", "buffers", "false"))),
    ("CreateBuffers", Own(Call("names_generate", "n", "buffers", "true"))),
    ("DeleteBuffers", Own(Call("delete_buffers", "n", "buffers"),
                          needs_no_context="names_are_zero(n, buffers)")),
    ("IsBuffer", Own(Call("names_have_object", "buffer"))),
    ("BindBuffer", Own(Call("binding_bind", "target", "buffer"))),
    (f"{NAMED}Data{EXT}",
     Own(Call("allocate_mutable", BUFFER, "size", "data", "usage"))),
    ("BufferStorage|NamedBufferStorage(EXT)?",
     Own(Call("allocate_immutable", BUFFER, "size", "data", "flags"))),
    (f"{NAMED}SubData{EXT}",
     Own(Call("data_write", BUFFER, "offset", "size", "data"))),
    (f"Get{NAMED}SubData{EXT}",
     Own(Call("data_read", BUFFER, "offset", "size", "data"))),
    (f"Copy{NAMED}SubData|NamedCopyBufferSubDataEXT",
     Own(Call("data_copy", SOURCE, DESTINATION, "readOffset", "writeOffset",
              "size"))),
    (f"Clear{NAMED}Data{EXT}", _clear("0", WHOLE)),
    (f"Clear{NAMED}SubData{EXT}", _clear("offset", "size")),
    ("InvalidateBufferData",
     Own(Call("data_invalidate", BUFFER, "0", WHOLE),
         unknown="GL_INVALID_VALUE")),
    ("InvalidateBufferSubData",
     Own(Call("data_invalidate", BUFFER, "offset", "length"),
         unknown="GL_INVALID_VALUE")),
    (f"Map{NAMED}{EXT}",
     Own(Call("map_whole", BUFFER, "access"),
         check=Call("map_check_mode", "access"))),
    ("MapBufferRange|MapNamedBufferRange(EXT)?",
     Own(Call("map_range", BUFFER, "offset", "length", "access"))),
    ("FlushMappedBufferRange|FlushMappedNamedBufferRange(EXT)?",
     Own(Call("map_flush", BUFFER, "offset", "length"))),
    (f"Unmap{NAMED}{EXT}", Own(Call("map_unmap", BUFFER))),
    (f"Get{NAMED}Parameteriv{EXT}",
     Own(Call("parameter_get_iv", BUFFER, "pname", "params"))),
    (f"Get{NAMED}Parameteri64v",
     Own(Call("parameter_get_i64v", BUFFER, "pname", "params"))),
    (f"Get{NAMED}Pointerv{EXT}",
     Own(Plain("parameter_get_pointer", BUFFER, "params"),
         check=Call("parameter_check_pointer", "pname"))),
    ("ObjectLabel", _label("label_set", "identifier", "false", "name")),
    ("GetObjectLabel",
     _label("label_get", "identifier", "false", "name", "bufSize")),
    ("LabelObjectEXT", _label("label_set", "type", "true", "object")),
    ("GetObjectLabelEXT",
     _label("label_get", "type", "true", "object", "bufSize")),
]

BIND_INDEXED = Call("indexed_bound", "target", "index", ATTACHED)
SYNC_INDEXED = Call("indexed_sync")
NAMED_FEEDBACK = Call("feedback_find", "xfb")

INDEXED_BINDINGS: list[tuple[str, Wrapper]] = [
    ("BindBufferBase",
     Attach("NAMING_BINDABLE_ALWAYS", BIND_INDEXED,
            unless=Call("indexed_defer_base", "target", "index", "buffer"))),
    ("BindBufferRange",
     Attach("NAMING_BINDABLE_ALWAYS", BIND_INDEXED,
            unless=Call("indexed_defer_range", "target", "index", "buffer",
                        "offset", "size"))),
    ("BindBufferOffsetEXT", Attach("NAMING_GENERATED", BIND_INDEXED)),
    ("BindBuffers(Base|Range)",
     AttachMany(Call("indexed_bound_many", "target", "first", "count"),
                first=SYNC_INDEXED)),
    ("TransformFeedbackBuffer(Base|Range)",
     Attach("NAMING_GENERATED",
            Call("feedback_attach", NAMED_FEEDBACK, "index", ATTACHED))),
    ("(Gen|Create)TransformFeedbacks",
     Track(Call("feedbacks_generated", "n", "ids"))),
    ("DeleteTransformFeedbacks",
     Track(Call("feedbacks_deleted", "n", "ids"), partial=True)),
    ("(Bind|Begin|End)TransformFeedback",
     Track(Call("feedback_sync"), partial=True, listed=True)),
]

CURRENT_ARRAY = Call("vertex_array_current")
NAMED_ARRAY = Call("vertex_array_find", "vaobj")
SYNC_ARRAY_BUFFER = Call("binding_sync", "TARGET_ARRAY")
ACTIVE_TEXCOORD = Call("vertex_active_texcoord")


# Mesa sets a pointer even after some errors, such as a bad stride.
def _pointer(slot: Argument) -> Wrapper:
    return Track(
        Call("vertex_pointer_set", slot), before=SYNC_ARRAY_BUFFER,
        only_if=Call("vertex_texcoord_pointer_moves")
        if slot is ACTIVE_TEXCOORD else Call("vertex_pointer_moves", slot),
        failed=Call("vertex_array_read_back", CURRENT_ARRAY, slot))


def _offset(slot: Argument) -> Wrapper:
    return Attach(Call("vertex_offset_naming", "vaobj"),
                  Call("vertex_array_attach", NAMED_ARRAY, slot, ATTACHED),
                  failed=Call("vertex_array_read_back", NAMED_ARRAY, slot),
                  purpose="TWIN_FOR_VERTICES")


def _vertex_buffer(array: Call) -> Wrapper:
    return Attach(Call("vertex_buffer_naming"),
                  Call("vertex_array_attach", array,
                       Plain("slot_generic", "bindingindex"), ATTACHED),
                  purpose="TWIN_FOR_VERTICES")


def _vertex_buffers(array: Call) -> Wrapper:
    return AttachMany(Call("vertex_array_bound_many", array, "first", "count"),
                      purpose="TWIN_FOR_VERTICES")


SLOTS: dict[str, Argument] = {
    "VertexAttrib[IL]?": Plain("slot_generic", "index"),
    "TexCoord": ACTIVE_TEXCOORD,
    "MultiTexCoord": Plain("slot_texcoord", "texunit"),
    **{name: f"SLOT_{name.upper()}" for name in (
        "Vertex", "Normal", "Color", "SecondaryColor", "FogCoord", "Index",
        "EdgeFlag")},
}

VERTEX_ARRAYS: list[tuple[str, Wrapper]] = [
    *((f"{name}Pointer{EXT}", _pointer(slot)) for name, slot in SLOTS.items()),
    *((f"VertexArray{name}OffsetEXT", _offset(slot))
      for name, slot in SLOTS.items()),
    ("PointSizePointerOES", _pointer("SLOT_POINTSIZE")),
    ("InterleavedArrays",
     Track(Call("vertex_array_interleaved"), before=SYNC_ARRAY_BUFFER,
           only_if=Call("vertex_pointers_buffered"), partial=True)),
    ("BindVertexBuffer", _vertex_buffer(CURRENT_ARRAY)),
    ("VertexArrayVertexBuffer|VertexArrayBindVertexBufferEXT",
     _vertex_buffer(NAMED_ARRAY)),
    ("BindVertexBuffers", _vertex_buffers(CURRENT_ARRAY)),
    ("VertexArrayVertexBuffers", _vertex_buffers(NAMED_ARRAY)),
    ("VertexArrayElementBuffer",
     Attach("NAMING_EXISTING",
            Call("vertex_array_attach_element", NAMED_ARRAY, ATTACHED))),
    ("(Gen|Create)VertexArrays",
     Track(Call("vertex_arrays_generated", "n", "arrays"))),
    ("DeleteVertexArrays",
     Track(Call("vertex_arrays_deleted", "n", "arrays"))),
    ("BindVertexArray", Replace(Call("vertex_array_bind", "array"))),
    ("PushClientAttrib", Own(Call("client_attribs_push", "mask", "false"))),
    ("PushClientAttribDefaultEXT",
     Own(Call("client_attribs_push", "mask", "true"))),
    ("PopClientAttrib", Own(Call("client_attribs_pop"))),
    ("ClientAttribDefaultEXT", Own(Call("client_attribs_reset", "mask"))),
]

BUFFER_TARGET = Plain("texture_target_has_buffer", "target")
TRACKED = Call("textures_tracked")
ACTIVE_UNIT = Plain("texture_active_unit")
NAMED_UNIT = Plain("texture_unit", "texunit")


def _texture_buffer(unit: Call) -> Wrapper:
    return Attach("NAMING_EXISTING",
                  Call("texture_attach_on_unit", unit, ATTACHED),
                  before=Call("texture_prepare_unit", unit))


def _bind_texture(unit: Argument, only_if: Call) -> Wrapper:
    return Track(Call("textures_sync_samplers", unit, "1"), only_if=only_if,
                 listed=True)


def _bind_image(unit: str) -> Wrapper:
    return Track(Call("texture_bound_as_image", unit, "texture"),
                 only_if=TRACKED)


TEXTURES: list[tuple[str, Wrapper]] = [
    ("TexBuffer(Range)?", _texture_buffer(ACTIVE_UNIT)),
    ("MultiTexBufferEXT", _texture_buffer(NAMED_UNIT)),
    (f"TextureBuffer(Range)?{EXT}",
     Attach("NAMING_EXISTING",
            Call("texture_attach_named", "texture", ATTACHED))),
    ("CreateTextures",
     Track(Call("textures_created", "n", "textures"), only_if=BUFFER_TARGET)),
    (f"DeleteTextures{EXT}",
     Track(Call("textures_deleted", "n", "textures"), only_if=TRACKED)),
    ("BindTexture", _bind_texture(ACTIVE_UNIT, BUFFER_TARGET)),
    ("BindMultiTextureEXT", _bind_texture(NAMED_UNIT, BUFFER_TARGET)),
    ("BindTextureUnit", _bind_texture("unit", TRACKED)),
    ("BindTextures",
     Track(Call("textures_sync_samplers", "first", "count"), only_if=TRACKED,
           before=Call("context_require_desktop"), partial=True)),
    ("BindImageTexture", _bind_image("unit")),
    ("BindImageTextureEXT", _bind_image("index")),
    ("BindImageTextures",
     Track(Call("textures_bound_as_images", "first", "count", "textures",
                "true"), only_if=TRACKED,
           failed=Call("textures_bound_as_images", "first", "count",
                       "textures", "false"))),
    ("PopAttrib",
     Track(Call("textures_sync_all"), only_if=TRACKED, listed=True)),
]

DRAW = ("NEED_SHADERS",)
ELEMENTS = (*DRAW, "TARGET_ELEMENT")
# Mesa reads a bound parameter buffer in every indirect draw.
INDIRECT = ("TARGET_DRAW_INDIRECT", "TARGET_PARAMETER")
TEXTURE = "(Compressed)?(Multi)?Tex(ture)?(Sub)?Image"
TABLES = "ColorTable|ColorSubTable|ConvolutionFilter|SeparableFilter"

CONSUMERS: list[tuple[str, Wrapper]] = [
    ("(Multi)?DrawArraysIndirect(Count)?", Consume(DRAW + INDIRECT)),
    ("(Multi)?DrawElementsIndirect(Count)?", Consume(ELEMENTS + INDIRECT)),
    ("(Multi)?Draw(Range)?Elements(Instanced)?(BaseVertex)?(BaseInstance)?"
     "|MultiModeDrawElementsIBM", Consume(ELEMENTS)),
    ("(Multi)?DrawArrays(Instanced)?(BaseInstance)?|MultiModeDrawArraysIBM"
     "|DrawTransformFeedback(Stream)?(Instanced)?|Rect[dfis]v?|EvalMesh[12]"
     "|RasterPos[234][dfis]v?|CopyPixels", Consume(DRAW)),
    ("Begin", Consume(DRAW, Call("lists_note_begin"))),
    ("ArrayElement", Consume((*DRAW, "INSIDE_BEGIN_OK"))),
    ("CallLists?",
     Consume((*DRAW, "INSIDE_BEGIN_OK"), Call("lists_note_call"))),
    ("DispatchCompute(GroupSizeARB)?", Consume(("NEED_COMPUTE",))),
    ("DispatchComputeIndirect",
     Consume(("NEED_COMPUTE", "TARGET_DISPATCH_INDIRECT"))),
    ("DrawPixels|Bitmap", Consume((*DRAW, "TARGET_UNPACK"))),
    (f"{TEXTURE}[123]D(EXT|OES)?|PolygonStipple|PixelMap(f|ui|us)v"
     f"|({TABLES})([12]D)?", Consume(("TARGET_UNPACK",))),
    (f"Readn?Pixels|Getn?({TEXTURE}|PolygonStipple|PixelMap(f|ui|us)v"
     f"|{TABLES}|Histogram|Minmax)(ARB|EXT)?", Consume(("TARGET_PACK",))),
    (f"GetQueryObjectu?i(64)?v{EXT}", Consume(("TARGET_QUERY",))),
    *((f"GetQueryBufferObjectu?i{bits}v",
       Attach("NAMING_EXISTING",
              Call("describe_query_in_buffer", ATTACHED, "offset", size),
              before=Call("render_prepare_buffer", "buffer")))
      for bits, size in (("", "4"), ("64", "8"))),
    ("End", Notice(Call("lists_note_end"))),
    ("EndList", Notice(Call("lists_note_end_list"))),
    ("Finish", Notice(Call("render_finished"))),
    ("Flush|FenceSync", Notice(Call("render_flushed"))),
]

QUERIES: list[tuple[str, Wrapper]] = [
    ("GetError", Replace(Call("command_get_error"))),
    ("GetString", Own(Call("strings_get", "name"),
                      only_if=Plain("string_is_ours", "name"))),
    ("GetStringi", Own(Call("strings_extension", "index"),
                       only_if=Plain("indexed_string_is_ours", "name"))),
    ("DebugMessageCallback",
     Own(Call("debug_set_callback", "callback", "userParam"))),
    ("GetDebugMessageLog",
     Own(Call("debug_get_log", "count", "bufSize", "sources", "types", "ids",
              "severities", "lengths", "messageLog"))),
    ("GetPointerv", Own(Call("debug_get_pointer", "pname", "params"),
                        only_if=Plain("debug_has_pointer", "pname"))),
    ("Get(Boolean|Integer|Integer64|Float|Double)v|GetFixedv(OES)?",
     Query()),
    ("Get(Boolean|Integer|Integer64|Float|Double)i_v",
     Query("GetIntegeri_v", Call("query_indexed", "target", "index", ANSWER),
           first=SYNC_INDEXED)),
    ("GetVertexAttrib([dfi]|Iu?i|Ld)v", Query("GetVertexAttribiv")),
    *((f"Get{kind}LevelParameter[fi]v{suffix}",
       Query(f"Get{kind}LevelParameteriv{suffix}"))
      for kind, suffix in (("Tex", ""), ("Texture", ""), ("Texture", "EXT"),
                           ("MultiTex", "EXT"))),
    *((name, Query(name)) for name in (
        "GetVertexArrayIndexediv", "GetVertexArrayIntegervEXT",
        "GetVertexArrayIntegeri_vEXT")),
    ("GetVertexArrayiv",
     Query("GetVertexArrayiv", Call("query_element", "vaobj"))),
    ("GetTransformFeedbacki_v",
     Query("GetTransformFeedbacki_v",
           Call("query_feedback", NAMED_FEEDBACK, "index"))),
]

WRAPPED = (BUFFER_OBJECTS + INDEXED_BINDINGS + VERTEX_ARRAYS + TEXTURES
           + CONSUMERS + QUERIES)

# A buffer's shortest life, and the commands of every frame. All that these
# call is inlined into them.
HOT = {"GenBuffers", "BindBuffer", "BufferData", "BufferSubData",
       "GetBufferParameteriv", "DeleteBuffers", "BindVertexArray",
       "VertexAttribPointer", "BindBufferBase", "BindBufferRange",
       "MapBufferRange", "UnmapBuffer"}

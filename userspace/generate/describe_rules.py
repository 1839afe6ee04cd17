# SPDX-License-Identifier: MIT
"""How each draw, dispatch and transfer is described to the observer.

Patterns are as in rules.py. An alias has the rule and the parameters' names
of the command that it stands for. The commands on a buffer's contents are
gemgl's own, and describe themselves.
"""

from dataclasses import dataclass, field

from calls import Call, Plain

ARGUMENTS = "the_arguments"  # The rule's structure, filled in.


@dataclass(frozen=True)
class Structure:
    """A structure of C that the parameters of many commands reduce to."""

    name: str
    # From a parameter to its member. A key that ends in * is for a pointer.
    members: dict[str, str]
    defaults: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Describe:
    operation: str  # Of enum operation_type, without the prefix.
    call: Call
    structure: Structure | None = None
    fixed: dict[str, str] = field(default_factory=dict)  # More members.
    renamed: dict[str, str] = field(default_factory=dict)  # Beats `members`.
    image_form: str = ""  # The structure has a struct image_call.
    listed: bool = True  # A display list records it, unless it is ARB's DSA.


def _same(names: str) -> dict[str, str]:
    return {name: name for name in names.split()}


DRAW_CALL = Structure("draw_call", {
    **_same("mode first count indices indirect stride"),
    "mode*": "modes", "first*": "firsts", "count*": "counts",
    "indices**": "index_lists", "basevertex*": "base_vertices",
    "type": "index_type", "basevertex": "base_vertex",
    "instancecount": "instance_count", "baseinstance": "base_instance",
    "start": "min_index", "end": "max_index", "modestride": "mode_stride",
    "drawcount": "draw_count", "primcount": "draw_count",
    "maxdrawcount": "draw_count",
}, {"instance_count": "1", "draw_count": "1", "max_index": "UINT32_MAX"})

TRANSFER_CALL = Structure("transfer_call", {
    **_same("xoffset yoffset zoffset x y"),
    **dict.fromkeys(("pixels", "data", "bits", "img", "bitmap"), "pixels")})

BLIT_CALL = Structure("blit_call", {
    **_same("srcX0 srcY0 srcX1 srcY1 dstX0 dstY0 dstX1 dstY1 mask"),
    "readFramebuffer": "from", "drawFramebuffer": "to",
}, {"from": "BOUND_FRAMEBUFFER", "to": "BOUND_FRAMEBUFFER"})

INVALIDATE_CALL = Structure("invalidate_call", {
    **_same("framebuffer target attachments x y width height"),
    "numAttachments": "count",
}, {"framebuffer": "BOUND_FRAMEBUFFER", "width": "INT32_MAX",
    "height": "INT32_MAX"})

IMAGE_COPY_CALL = Structure("image_copy_call", {
    **_same("width height depth"),
    **{f"src{size.title()}": size for size in ("width", "height", "depth")},
    **{f"{prefix}{member.title()}": f"{end}.{member}"
       for prefix, end in (("src", "from"), ("dst", "to"))
       for member in ("name", "target", "level", "x", "y", "z")}})


def _draws(pattern: str, form: str,
           **renamed: str) -> list[tuple[str, Describe]]:
    """A rule for the commands with Arrays, and one for those with Elements."""
    return [(pattern.format(word),
             Describe("DRAW", Call("describe_draw", ARGUMENTS), DRAW_CALL,
                      {"form": form, "indexed": indexed}, renamed))
            for word, indexed in (("Arrays", "false"), ("Elements", "true"))]


def _transfer(operation: str, function: str, form: str = "IMAGE_UPDATE",
              listed: bool = False) -> Describe:
    return Describe(operation, Call(function, ARGUMENTS), TRANSFER_CALL,
                    image_form=form, listed=listed)


def _upload(form: str) -> Describe:
    return _transfer("UPLOAD", "describe_upload", form, listed=True)


def _allocation(form: str) -> Describe:
    return _transfer("ALLOCATE", "describe_allocation", form)


def _clear_buffer(framebuffer: str) -> Describe:
    return Describe("CLEAR", Call("describe_clear_buffer", framebuffer,
                                  "buffer", "drawbuffer"))


def _query_result(size: str) -> Describe:
    return Describe("COPY", Call("describe_query_result", "params", size),
                    listed=False)


DRAWS: list[tuple[str, Describe]] = [
    *_draws("Draw(Range)?{}(Instanced)?(BaseVertex)?(BaseInstance)?",
            "DRAW_ONE"),
    *_draws("Multi(Mode)?Draw{}(BaseVertex|IBM)?", "DRAW_MANY"),
    *_draws("(Multi)?Draw{}Indirect", "DRAW_INDIRECT"),
    *_draws("MultiDraw{}IndirectCount", "DRAW_INDIRECT_COUNT",
            drawcount="count_offset"),
    ("DrawTransformFeedback(Stream)?(Instanced)?",
     Describe("DRAW", Call("describe_draw", ARGUMENTS), DRAW_CALL,
              {"form": "DRAW_FEEDBACK"})),
    ("Begin",
     Describe("DRAW", Call("describe_immediate_draw", "OMITS_VERTICES"))),
    ("Rect[dfis]v?|EvalMesh[12]|DrawTex[fisx]v?OES",
     Describe("DRAW", Call("describe_immediate_draw", "0"))),
    ("DrawPixels", _transfer("DRAW", "describe_draw_pixels", listed=True)),
    ("Bitmap",
     Describe("DRAW", Call("describe_draw_pixels", ARGUMENTS), TRANSFER_CALL,
              {"image.format": "GL_COLOR_INDEX", "image.type": "GL_BITMAP"},
              image_form="IMAGE_UPDATE")),
    ("CopyPixels", _transfer("COPY", "describe_copy_pixels", listed=True)),
    ("CallLists?", Describe("CALL_LIST", Call("describe_list_call"))),
    ("DispatchCompute(GroupSizeARB)?",
     Describe("DISPATCH", Call("describe_dispatch", "num_groups_x",
                               "num_groups_y", "num_groups_z"))),
    ("DispatchComputeIndirect",
     Describe("DISPATCH", Call("describe_indirect_dispatch", "indirect"))),
]

FRAMEBUFFERS: list[tuple[str, Describe]] = [
    ("Clear", Describe("CLEAR", Call("describe_clear", "mask"))),
    ("Accum", Describe("DRAW", Call("describe_accumulation", "op"))),
    ("ClearBuffer(fi|fv|iv|uiv)", _clear_buffer("BOUND_FRAMEBUFFER")),
    ("ClearNamedFramebuffer(fi|fv|iv|uiv)", _clear_buffer("framebuffer")),
    ("Blit(Named)?Framebuffer(ANGLE)?",
     Describe("COPY", Call("describe_blit", ARGUMENTS), BLIT_CALL)),
    ("Invalidate(Sub|Named)?Framebuffer(Sub)?(Data)?|DiscardFramebufferEXT",
     Describe("INVALIDATE", Call("describe_invalidate_attachments", ARGUMENTS),
              INVALIDATE_CALL, listed=False)),
    ("TextureBarrier(NV)?",
     Describe("TEXTURE_BARRIER", Plain("describe_barrier"))),
    ("Readn?Pixels", _transfer("READ_BACK", "describe_read_pixels")),
]

TEXTURE = "(Tex|Texture|MultiTex)"
ANY = "(ARB|EXT|OES)?"
TABLES = ("PolygonStipple|PixelMap(f|ui|us)v|Color(Sub)?Table"
          "|(Convolution|Separable)Filter([12]D)?")

IMAGES: list[tuple[str, Describe]] = [
    (f"{TEXTURE}Image[123]D{ANY}", _upload("IMAGE_LEVEL")),
    (f"Compressed{TEXTURE}Image[123]D{ANY}",
     _upload("IMAGE_COMPRESSED_LEVEL")),
    (f"(Compressed)?{TEXTURE}SubImage[123]D{ANY}", _upload("IMAGE_UPDATE")),
    (f"Copy{TEXTURE}Image[12]D{ANY}",
     _transfer("COPY", "describe_copy_to_texture", "IMAGE_COPIED_LEVEL",
               listed=True)),
    (f"Copy{TEXTURE}SubImage[123]D{ANY}",
     _transfer("COPY", "describe_copy_to_texture", listed=True)),
    ("TexImage[23]DMultisample", _allocation("IMAGE_MULTISAMPLE")),
    (f"{TEXTURE}Storage(Attribs)?[123]D{ANY}", _allocation("IMAGE_IMMUTABLE")),
    (f"{TEXTURE}Storage[23]DMultisample{ANY}",
     _allocation("IMAGE_IMMUTABLE_MULTISAMPLE")),
    (f"(Named)?RenderbufferStorage(Multisample(AdvancedAMD)?)?{ANY}",
     _allocation("IMAGE_RENDERBUFFER")),
    (f"Generate{TEXTURE}?Mipmap{ANY}",
     _transfer("COPY", "describe_mipmaps", "IMAGE_MIPMAPS")),
    (f"Getn?(Compressed)?{TEXTURE}(Sub)?Image{ANY}",
     _transfer("READ_BACK", "describe_texture_read")),
    ("ClearTex(Sub)?Image", _transfer("CLEAR", "describe_texture_clear")),
    ("InvalidateTex(Sub)?Image",
     _transfer("INVALIDATE", "describe_texture_invalidate")),
    ("CopyImageSubData(NV)?",
     Describe("COPY", Call("describe_image_copy", ARGUMENTS), IMAGE_COPY_CALL,
              listed=False)),
    (TABLES,
     Describe("UPLOAD", Call("describe_table_transfer", "TARGET_UNPACK"))),
    (f"Getn?({TABLES}|Histogram|Minmax){ANY}",
     Describe("READ_BACK", Call("describe_table_transfer", "TARGET_PACK"),
              listed=False)),
    (f"GetQueryObjectu?iv{ANY}", _query_result("4")),
    (f"GetQueryObjectu?i64v{ANY}", _query_result("8")),
]

DESCRIBED = DRAWS + FRAMEBUFFERS + IMAGES

STATE = Call("description_forget_state")
LAYOUTS = Plain("description_forget_layouts", Call("vertex_array_current"))

# What must be asked of Mesa again after a command. Every match counts.
FORGOTTEN: list[tuple[str, Call]] = [
    ("(Enable|Disable)(i|Indexed.*)?|(Color|Depth|Stencil)Mask.*|DepthFunc"
     "|Stencil(Func|Op).*|ActiveStencilFaceEXT|BlendFunc.*|Scissor.*"
     "|Viewport(Array.*|Indexed.*)?|RenderMode"
     "|PrimitiveRestartIndex.*|(Enable|Disable)ClientState|PopAttrib"
     "|PopClientAttrib|.*ClientAttribDefaultEXT|CallLists?"
     "|(Named)?(Framebuffer)?DrawBuffers?(Indexed)?(EXT|NV)?"
     "|BindFramebuffer.*|DeleteFramebuffers.*|(Named)?FramebufferTexture.*",
     STATE),
    # Mesa takes the client states in glEnable(), and lists record divisors.
    # Commands that attach a buffer are seen by vertex_array_attach().
    ("(?!Get|VertexAttribPointer$).*Pointer(EXT|OES)?|InterleavedArrays"
     "|Enable|Disable"
     "|(Enable|Disable)(VertexAttribArray|ClientState.*)"
     "|VertexAttrib([IL]?Format|Binding|Divisor)|VertexBindingDivisor"
     "|PopClientAttrib|.*ClientAttribDefaultEXT|CallLists?", LAYOUTS),
    ("VertexAttribPointer",
     Call("description_note_pointer", "index", "size", "type", "stride",
          "pointer")),
    ("(Enable|Disable)?VertexArray(Attrib.*|Binding.*|Vertex(Attrib|Binding).*"
     "|EXT)",
     Plain("description_forget_layouts", Call("vertex_array_find", "vaobj"))),
    ("(Viewport|Scissor)(Array|Indexed).*",
     Call("description_note_viewports")),
    ("MakeImageHandleResident(ARB|NV)", Call("description_note_image_handle")),
    ("LinkProgram|ProgramBinary",
     Call("description_forget_program", "program")),
]

# SPDX-License-Identifier: MIT
"""What gemgl does about each command while it follows GL's other objects.

Patterns are as in rules.py. Beside what its rule says, a command reports the
names that it is given. The arguments _0, _1 and so on are its parameters by
position, since aliases name them differently.
"""

from dataclasses import dataclass

from calls import Call, Plain

KIND = "the_kind"  # Of the objects that the command makes or deletes.
RESULT = "result"
IMAGE_CALL = "the_call"


@dataclass(frozen=True)
class Follow:
    before: Call | None = None
    after: Call | None = None
    uses_names: bool = True
    only_if: Call | None = None
    listed: Call | None = None  # Notes it in an open display list.
    # A form of renderer/images/image_call.h. With no `after` the command
    # allocates.
    form: str = ""


# The rule in rules.py keeps the records, whether or not they are followed.
ALWAYS_RECORDED = Follow(uses_names=False)
# After this, nobody knows what an open list has bound on the active unit.
UNIT_UNKNOWN = Call("list_note_texture", "0", "0")


def _makes(call: Call) -> Follow:
    return Follow(after=call, uses_names=False)


def _deletes(call: Call) -> Follow:
    return Follow(before=call, uses_names=False)


def _attaches(framebuffer: Call, kind: str, name: str) -> Follow:
    return Follow(after=Call("attached_image", framebuffer, "attachment", kind,
                             name))


def _takes_egl_image(form: str) -> Follow:
    return Follow(after=Call("sharing_egl_image", IMAGE_CALL, "image"),
                  form=form)


ANY = "(ARB|EXT|OES|KHR|NV|APPLE|ANGLE|IMG)?"
COUNTED = ("(Textures|Renderbuffers|Framebuffers|Samplers|Queries"
           "|ProgramPipelines|ProgramsARB)")
BOUND_FRAMEBUFFER = Call("framebuffer_on", "target")
NAMED_FRAMEBUFFER = Call("object_find", "KIND_FRAMEBUFFER", "framebuffer")

LIFETIME: list[tuple[str, Follow]] = [
    ("GenFramebuffersEXT",
     _makes(Call("shared_framebuffers_generated", "_0", "_1"))),
    ("DeleteFramebuffersEXT",
     _deletes(Call("shared_framebuffers_deleting", "_0", "_1"))),
    (f"(Gen|Create|Delete)(VertexArrays|TransformFeedbacks){ANY}",
     ALWAYS_RECORDED),
    ("CreateTextures",
     Follow(after=Call("objects_generated", KIND, "_1", "_2"),
            uses_names=False,
            only_if=Plain("texture_target_has_image", "target"))),
    ("CreateQueries", _makes(Call("objects_generated", KIND, "_1", "_2"))),
    (f"(Gen|Create){COUNTED}{ANY}",
     _makes(Call("objects_generated", KIND, "_0", "_1"))),
    (f"Delete{COUNTED}{ANY}",
     _deletes(Call("objects_deleting", KIND, "_0", "_1"))),
    (f"Create(Shader|Program|ShaderProgramv?)(Object)?{ANY}|FenceSync{ANY}",
     _makes(Call("object_generated", KIND, RESULT))),
    (f"Delete(Shader|Program|Sync){ANY}",
     _deletes(Call("object_deleting", KIND, "_0"))),
    ("DeleteObjectARB", _deletes(Call("shader_or_program_deleting", "_0"))),
    ("GenLists", _makes(Call("lists_generated", RESULT, "range"))),
    ("DeleteLists", _deletes(Call("lists_deleting", "list", "range"))),
    ("NewList", Follow(after=Call("list_opened", "list"))),
    ("EndList", Follow(after=Call("list_closed"))),
    (f"ObjectLabel{ANY}|LabelObjectEXT",
     Follow(after=Call("object_labelled", Plain("kind_of_identifier", "_0"),
                       "_1"))),
    (f"ObjectPtrLabel{ANY}",
     Follow(after=Call("object_labelled", "KIND_SYNC", "_0"))),
    (f"(Client)?WaitSync{ANY}", Follow()),
]

BINDINGS: list[tuple[str, Follow]] = [
    (f"BindTexture{ANY}",
     Follow(after=Call("bound_texture", "_0", "_1"),
            listed=Call("list_note_texture", "_0", "_1"))),
    ("BindMultiTextureEXT",
     Follow(after=Call("bound_texture_to", Plain("texture_unit", "texunit"),
                       "target", "texture"),
            listed=Call("list_note_texture", "0", "texture"))),
    ("BindTextureUnit",
     Follow(after=Call("bound_texture_unit", "unit", "texture"))),
    ("BindTextures",
     Follow(after=Call("bound_textures", "first", "count", "textures"))),
    (f"BindImageTexture{ANY}", Follow(after=Call("bound_image", "_0", "_1"))),
    ("BindImageTextures",
     Follow(after=Call("bound_images", "first", "count"))),
    ("BindSampler", Follow(after=Call("bound_sampler", "unit", "sampler"))),
    ("BindSamplers", Follow(after=Call("bound_samplers", "first", "count"))),
    (f"ActiveTexture{ANY}",
     Follow(after=Call("bound_active_unit", Plain("texture_unit", "_0")),
            only_if=Plain("list_is_open"), listed=UNIT_UNKNOWN)),
    ("PopAttrib",
     Follow(after=Call("bound_by_pop"), listed=UNIT_UNKNOWN)),
    ("BindVertexArray",
     Follow(only_if=Plain("vertex_array_bind_matters", "array"))),
    (f"BindRenderbuffer{ANY}", Follow(after=Call("bound_renderbuffer", "_1"))),
    (f"BindFramebuffer{ANY}",
     Follow(after=Call("bound_framebuffer", "_0", "_1"))),
    ("UseProgram(ObjectARB)?", Follow(after=Call("bound_program"))),
    ("BindProgramARB", Follow(after=Call("bound_arb_programs"))),

    ("FramebufferTexture.*",
     _attaches(BOUND_FRAMEBUFFER, "KIND_TEXTURE", "texture")),
    ("NamedFramebufferTexture.*",
     _attaches(NAMED_FRAMEBUFFER, "KIND_TEXTURE", "texture")),
    (f"FramebufferRenderbuffer{ANY}",
     _attaches(BOUND_FRAMEBUFFER, "KIND_RENDERBUFFER", "renderbuffer")),
    (f"NamedFramebufferRenderbuffer{ANY}",
     _attaches(NAMED_FRAMEBUFFER, "KIND_RENDERBUFFER", "renderbuffer")),
    ("AttachShader|AttachObjectARB",
     Follow(after=Call("attached_shader", "_0", "_1", "true"))),
    ("DetachShader|DetachObjectARB",
     Follow(after=Call("attached_shader", "_0", "_1", "false"),
            uses_names=False)),
    (f"(UseProgramStages|ActiveShaderProgram){ANY}",
     Follow(after=Call("pipeline_read_back", "pipeline"))),
]

TEXTURE = "(Tex|Texture|MultiTex)"

STORAGE: list[tuple[str, Follow]] = [
    (f"{TEXTURE}Image[123]D{ANY}", Follow(form="IMAGE_LEVEL")),
    (f"Compressed{TEXTURE}Image[123]D{ANY}",
     Follow(form="IMAGE_COMPRESSED_LEVEL")),
    (f"Copy{TEXTURE}Image[12]D{ANY}", Follow(form="IMAGE_COPIED_LEVEL")),
    ("TexImage[23]DMultisample", Follow(form="IMAGE_MULTISAMPLE")),
    (f"{TEXTURE}Storage(Attribs)?[123]D{ANY}", Follow(form="IMAGE_IMMUTABLE")),
    (f"{TEXTURE}Storage[23]DMultisample{ANY}",
     Follow(form="IMAGE_IMMUTABLE_MULTISAMPLE")),
    (f"Generate{TEXTURE}?Mipmap{ANY}", Follow(form="IMAGE_MIPMAPS")),
    (f"(Compressed|Copy)?{TEXTURE}SubImage[123]D{ANY}",
     Follow(form="IMAGE_UPDATE")),
    (f"(Named)?RenderbufferStorage(Multisample(AdvancedAMD)?)?{ANY}",
     Follow(form="IMAGE_RENDERBUFFER")),
    (f"TextureView{ANY}",
     Follow(after=Call("sharing_view", "texture", "target", "origtexture",
                       "internalformat", "minlevel", "numlevels", "minlayer",
                       "numlayers"))),
    ("EGLImageTargetTexture2DOES", _takes_egl_image("IMAGE_LEVEL")),
    ("EGLImageTargetTex(ture)?StorageEXT",
     _takes_egl_image("IMAGE_IMMUTABLE")),
    ("EGLImageTargetRenderbufferStorageOES",
     _takes_egl_image("IMAGE_RENDERBUFFER")),
]

FOLLOWED = LIFETIME + BINDINGS + STORAGE

# Of a command with no rule, only names of these kinds are reported: using such
# a name may be what makes its object.
MADE_BY_USE = {"KIND_TEXTURE", "KIND_RENDERBUFFER", "KIND_FRAMEBUFFER",
               "KIND_VERTEX_ARRAY", "KIND_QUERY", "KIND_ARB_PROGRAM",
               "KIND_PIPELINE", "KIND_FEEDBACK"}
# These may be given any number, or are hidden.
ONLY_ASK = "Is.*|(Are|Prioritize)Textures.*|ExtGet.*|.*SemaphoreEXT"

# SPDX-License-Identifier: MIT
"""Which commands order others: see gl/sync_event.h.

Patterns and aliases are as in describe_rules.py. The commands on buffers are
gemgl's own, and send their events themselves.
"""

from calls import Call, Plain

COMMAND = "the_command"  # Its name, as a string.
RESULT = "result"
ANY = "(ARB|EXT|OES)?"

BEFORE: list[tuple[str, Call]] = [
    (f"EndQuery{ANY}", Call("ordering_end_query", COMMAND, "target", "0")),
    ("EndQueryIndexed",
     Call("ordering_end_query", COMMAND, "target", "index")),
]

AFTER: list[tuple[str, Call]] = [
    ("Flush", Plain("ordering_tell", COMMAND, "SYNC_FLUSH")),
    ("Finish", Plain("ordering_tell", COMMAND, "SYNC_FINISH")),
    ("MemoryBarrier", Plain("ordering_barrier", COMMAND, "barriers")),
    ("MemoryBarrierByRegion",
     Plain("ordering_barrier_by_region", COMMAND, "barriers")),
    ("FenceSync", Plain("ordering_fence", COMMAND, "SYNC_FENCE", RESULT)),
    ("WaitSync", Plain("ordering_fence", COMMAND, "SYNC_SERVER_WAIT", "sync")),
    ("ClientWaitSync", Plain("ordering_client_wait_sync", COMMAND, "sync",
                             "flags", "timeout", RESULT)),
    ("GetSynciv", Plain("ordering_get_sync", COMMAND, "sync", "pname", "count",
                        "values")),
    ("QueryCounter",
     Plain("ordering_tell_about", COMMAND, "SYNC_FENCE", "KIND_QUERY", "id")),
    (f"GetQueryObjectu?i(64)?v{ANY}",
     Call("ordering_get_query", COMMAND, "id", "pname", "params")),
    ("(VertexAttrib[IL]?|Vertex|Normal|(Secondary)?Color|(Multi)?TexCoord"
     f"|FogCoord|Index|EdgeFlag|PointSize)Pointer{ANY}|InterleavedArrays",
     Call("ordering_pointer_set", COMMAND)),
]

# These bind or attach each object that they name, of the kinds below.
BINDS = "Bind.*|(Named)?Framebuffer(Texture.*|Renderbuffer.*)"
BOUND_KINDS = {"KIND_TEXTURE", "KIND_RENDERBUFFER"}
# Binding one of these binds all that it holds.
CONTAINERS = {"KIND_VERTEX_ARRAY", "KIND_FRAMEBUFFER", "KIND_FEEDBACK"}

// SPDX-License-Identifier: MIT
#include "util/kinds.h"

#include <string.h>
#include <strings.h>

const struct kind_info kinds[KIND_COUNT] = {
	[KIND_BUFFER] = { "buffer", "buffers", "buffers", "glDeleteBuffers",
			  SCOPE_GROUP, false },
	[KIND_TEXTURE] = { "texture", "textures", "textures",
			   "glDeleteTextures", SCOPE_GROUP, false },
	[KIND_RENDERBUFFER] = { "renderbuffer", "renderbuffers",
				"renderbuffers", "glDeleteRenderbuffers",
				SCOPE_GROUP, false },
	[KIND_FRAMEBUFFER] = { "framebuffer", "framebuffers", "framebuffers",
			       "glDeleteFramebuffers", SCOPE_CONTEXT, false },
	[KIND_VERTEX_ARRAY] = { "vertex array", "vertex arrays",
				"vertex-arrays", "glDeleteVertexArrays",
				SCOPE_CONTEXT, false },
	[KIND_SAMPLER] = { "sampler", "samplers", "samplers",
			   "glDeleteSamplers", SCOPE_GROUP, false },
	[KIND_QUERY] = { "query", "queries", "queries", "glDeleteQueries",
			 SCOPE_CONTEXT, false },
	[KIND_SYNC] = { "sync", "syncs", "syncs", "glDeleteSync", SCOPE_GROUP,
			true },
	[KIND_SHADER] = { "shader", "shaders", "shaders", "glDeleteShader",
			  SCOPE_GROUP, false },
	[KIND_PROGRAM] = { "program", "programs", "programs", "glDeleteProgram",
			   SCOPE_GROUP, false },
	[KIND_ARB_PROGRAM] = { "ARB program", "ARB programs", "programs",
			       "glDeleteProgramsARB", SCOPE_GROUP, false },
	[KIND_PIPELINE] = { "pipeline", "pipelines", "pipelines",
			    "glDeleteProgramPipelines", SCOPE_CONTEXT, false },
	[KIND_FEEDBACK] = { "transform feedback", "transform feedbacks",
			    "transform-feedbacks", "glDeleteTransformFeedbacks",
			    SCOPE_CONTEXT, false },
	[KIND_LIST] = { "display list", "display lists", "display-lists",
			"glDeleteLists", SCOPE_GROUP, false },
	[KIND_CONTEXT] = { "context", "contexts", "contexts",
			   "eglDestroyContext or glXDestroyContext",
			   SCOPE_DISPLAY, true },
	[KIND_SURFACE] = { "surface", "surfaces", "surfaces",
			   "eglDestroySurface or GLX's glXDestroy function",
			   SCOPE_DISPLAY, true },
	[KIND_EGL_IMAGE] = { "EGL image", "EGL images", "images",
			     "eglDestroyImage", SCOPE_DISPLAY, true },
	[KIND_EGL_SYNC] = { "EGL sync", "EGL syncs", "syncs", "eglDestroySync",
			    SCOPE_DISPLAY, true },
};

static bool is_word(const char *text, size_t length, const char *word)
{
	return !strncasecmp(text, word, length) && !word[length];
}

static uint32_t kinds_of_word(const char *text, size_t length)
{
	uint32_t set = is_word(text, length, "all") ? KINDS_ALL : 0;

	for (enum kind kind = 0; kind < KIND_COUNT; kind++)
		if (is_word(text, length, kinds[kind].word))
			set |= BIT(kind);
	return set;
}

bool kinds_parse(const char *text, uint32_t *set)
{
	uint32_t all = 0;

	do {
		size_t length;
		uint32_t named;

		text += strspn(text, " ");
		length = strcspn(text, ", ");
		named = kinds_of_word(text, length);
		text += length + strspn(text + length, " ");
		if (!named || (*text && *text != ','))
			return false;
		all |= named;
	} while (*text++);
	*set = all;
	return true;
}

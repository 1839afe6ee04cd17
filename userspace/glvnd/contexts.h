/* SPDX-License-Identifier: MIT */
/* Pairs each of Mesa's EGL and GLX contexts with one of ours. */
#ifndef GEMGL_GLVND_CONTEXTS_H
#define GEMGL_GLVND_CONTEXTS_H

#include <stdbool.h>

struct camera;
struct context;
struct pairing;
struct pinner;

/* A reference to the pairing of @handle, or NULL. pairing_put() drops it. */
struct pairing *pairing_get(const void *handle);
void pairing_put(struct pairing *pairing);
struct context *pairing_context(const struct pairing *pairing);

/*
 * Mesa has created @handle. False without memory. Either way it takes @pinner,
 * which is NULL but for OpenGL ES 1.
 */
bool pairing_add(const void *display, const void *handle, struct pairing *share,
		 struct pinner *pinner);
/* Takes @camera, for a context that was just added and shares with none. */
void pairing_set_camera(const void *handle, struct camera *camera);
/* These come before Mesa destroys a context, or all those of a display. */
void pairing_will_be_removed(struct pairing *pairing);
void pairings_will_lose_display(const void *display);
/* Mesa has destroyed it. Ours goes once it is current nowhere. */
void pairing_remove(struct pairing *pairing);
void pairings_remove_display(const void *display);
bool pairing_is_current_on(const void *display);
/* There is a current context, and it has not been destroyed. */
bool pairing_current_is_alive(void);

/* Comes before Mesa makes @next, which may be NULL, current. */
void pairing_will_switch(const struct pairing *next);
/*
 * Mesa has made it current. False if gemgl cannot run on it: the caller must
 * then have Mesa go back to the previous context, or else switch to none.
 */
bool pairing_switch(struct pairing *next);

#endif

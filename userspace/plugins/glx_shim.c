// SPDX-License-Identifier: MIT
/*
 * libGLX loads a vendor by the name libGLX_NAME.so.0. This library has that
 * name and depends on libgemgl, which is where dlsym() finds __glx_Main.
 */
typedef int glx_shim_is_empty;

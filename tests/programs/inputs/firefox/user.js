// SPDX-License-Identifier: MIT
// Use OpenGL though it is in software, and show nothing but the page.
user_pref("gfx.webrender.all", true);
user_pref("webgl.force-enabled", true);
user_pref("browser.aboutwelcome.enabled", false);
user_pref("browser.preonboarding.enabled", false);
user_pref("browser.shell.checkDefaultBrowser", false);
user_pref("datareporting.policy.dataSubmissionEnabled", false);

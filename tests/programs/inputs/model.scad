// SPDX-License-Identifier: MIT
difference() {
	cube(30, center = true);
	sphere(19);
}
cylinder(h = 40, r = 4, center = true);

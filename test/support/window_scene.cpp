/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A scene of high contrast that needs no picture file
 */

#include "support/window_scene.h"

#include <cmath>

namespace acamera::rig {

namespace {

constexpr unsigned int kWidth = 1280;
constexpr unsigned int kHeight = 720;

bool contains(const Area &area, double x, double y)
{
	return x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
}

float radianceAt(double x, double y)
{
	const Area &window = WindowScene::kWindow;

	if (contains(window, x, y))
		return 8 * std::pow(5.0, (x - window.x) / window.width);
	if (contains(WindowScene::kCupboard, x, y))
		return static_cast<int>(y * 12) % 2 ? 0.03F : 0.08F;

	return 1;
}

} /* namespace */

Simulation WindowScene::with(Simulation simulation, const std::string &keys)
{
	std::string &picture = simulation.files["window.pfm"];
	picture = "Pf\n" + std::to_string(kWidth) + " " + std::to_string(kHeight) + "\n-1\n";

	for (unsigned int row = kHeight; row-- > 0;) {
		for (unsigned int column = 0; column < kWidth; column++) {
			const float radiance = radianceAt((column + 0.5) / kWidth, (row + 0.5) / kHeight);
			picture.append(reinterpret_cast<const char *>(&radiance), sizeof(radiance));
		}
	}

	simulation.scene = "image: window.pfm\n" + keys;
	return simulation;
}

} /* namespace acamera::rig */

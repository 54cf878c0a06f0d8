/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What stands before the camera, frame by frame
 */

#include "world/scene.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <utility>

#include "world/scene_file.h"

namespace acamera::sim {

namespace {

double blendLux(const double &from, const double &to, double progress)
{
	/* A geometric ramp could never leave darkness. */
	constexpr double kFaintestLux = 1e-3;

	return std::exp(
		std::lerp(std::log(std::max(from, kFaintestLux)), std::log(std::max(to, kFaintestLux)), progress));
}

Illuminant blendIlluminant(const Illuminant &from, const Illuminant &to, double progress)
{
	return { 1 / std::lerp(1 / from.kelvin, 1 / to.kelvin, progress), std::lerp(from.f2Share, to.f2Share, progress),
		 std::lerp(from.f11Share, to.f11Share, progress) };
}

double blendLinearly(const double &from, const double &to, double progress)
{
	return std::lerp(from, to, progress);
}

std::optional<Card> blendCard(const std::optional<Card> &from, const std::optional<Card> &to, double progress)
{
	if (!from || !to)
		return to;

	const auto slide = [progress](const Card::Extent &start, const Card::Extent &end) {
		return Card::Extent{ std::lerp(start.from, end.from, progress), std::lerp(start.to, end.to, progress) };
	};

	Card card = *to;
	card.x = slide(from->x, to->x);
	card.y = slide(from->y, to->y);
	for (unsigned int c = 0; c < 3; c++)
		card.reflectance[c] = std::lerp(from->reflectance[c], to->reflectance[c], progress);
	if (from->dioptres && to->dioptres)
		card.dioptres = std::lerp(*from->dioptres, *to->dioptres, progress);

	return card;
}

Scene plainScene(Backdrop backdrop)
{
	SceneState state;
	state.backdrop = std::make_shared<Backdrop>(std::move(backdrop));
	return Scene(state);
}

} /* namespace */

Scene::Scene(const SceneState &initial)
	: backdrop(initial.backdrop), card(initial.card, blendCard), lux(initial.lux, blendLux),
	  illuminant(initial.illuminant, blendIlluminant), dioptres(initial.dioptres, blendLinearly),
	  flickerHz(initial.flickerHz), flickerDepth(initial.flickerDepth, blendLinearly)
{
}

SceneState Scene::at(uint64_t frame) const
{
	return { backdrop.at(frame), card.at(frame),	  lux.at(frame),	 illuminant.at(frame),
		 dioptres.at(frame), flickerHz.at(frame), flickerDepth.at(frame) };
}

Scene Scene::load(const std::filesystem::path &file, base::Size activeArea)
{
	const std::filesystem::path path = expandHome(file);
	if (!imageio::isPicture(path))
		return readSceneFile(path, activeArea);

	return plainScene(Backdrop::photograph(imageio::read(path), false, activeArea));
}

Scene Scene::demo(const std::filesystem::path &photograph, base::Size activeArea)
{
	std::error_code ignored;
	if (std::filesystem::exists(photograph, ignored))
		return load(photograph, activeArea);

	static bool told = false;
	if (!std::exchange(told, true))
		std::fprintf(stderr,
			     "acamera-sim: %s (package libjxl-testdata) is not installed; "
			     "showing a ColorChecker instead\n",
			     photograph.c_str());

	return plainScene(Backdrop::colorChecker(false));
}

} /* namespace acamera::sim */

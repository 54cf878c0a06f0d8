/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The light that reaches each pixel
 */

#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "world/backdrop.h"
#include "world/blur.h"
#include "world/colour_response.h"
#include "world/focus_motor.h"
#include "world/scene.h"
#include "world/sensor_model.h"
#include "world/view.h"

namespace acamera::sim {

/*
 * Three stages, each kept until one of its inputs changes: the backdrop at the
 * size of the view; its mosaic under the light; and that with defocus, the
 * card and shading. Lux, flicker and exposure only scale the result.
 */
class Optics
{
public:
	explicit Optics(const SensorModel &model);

	/* A mosaic in which 1 is a green pixel on the axis, facing a white under D65. */
	const Plane &project(const SceneState &scene, const View &view, const std::optional<FocusSpread> &focus);
	/* Red and blue over green, of a white under the last projection's light. */
	std::array<double, 2> white() const;

private:
	struct Inputs {
		bool operator==(const Inputs &) const = default;

		std::shared_ptr<const Backdrop> backdrop;
		View view;
		Illuminant illuminant;
		std::optional<Card> card;
		double backdropBlur = 0; /* Variances, in pixels squared. */
		double cardBlur = 0;
	};

	double blurVariance(const View &view, const std::optional<FocusSpread> &focus, double dioptres) const;
	std::vector<BlurStep> stepsFor(double variance) const;
	const Plane &mosaic(bool softened);
	void compose();

	const SensorModel &model_;
	Inputs inputs_;
	ColourResponse response_;

	RgbPlanes reflectance_;
	/* Sharp, and after the one blur step that needs all three colours at every pixel. */
	std::array<Plane, 2> mosaics_;
	std::array<bool, 2> mosaicValid_{};
	Plane image_;
};

} /* namespace acamera::sim */

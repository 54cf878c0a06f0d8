/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * From the ScalerCrop control to each resizer's crop
 */

#include "pipeline/stream/scaler_crop.h"

#include <algorithm>
#include <cmath>

#include <libcamera/base/utils.h>

#include "pipeline/device/formats.h"

namespace libcamera::acamera {

namespace {

/* In floating point, so that no rectangle an application can name overflows. */
Rectangle scale(const Rectangle &rectangle, Point origin, const Size &from, const Size &to)
{
	static constexpr double kFar = 1 << 20;

	const auto along = [](double value, unsigned int before, unsigned int after) {
		return static_cast<int>(std::lround(std::clamp(value * after / before, -kFar, kFar)));
	};

	return Rectangle(along(double(rectangle.x) - origin.x, from.width, to.width),
			 along(double(rectangle.y) - origin.y, from.height, to.height),
			 along(rectangle.width, from.width, to.width), along(rectangle.height, from.height, to.height));
}

/* libcamera stretches a crop to the stream's shape, but Android expects it to be trimmed. */
bool squarePixelsWanted()
{
	const char *value = utils::secure_getenv("ACAMERA_SQUARE_PIXELS");

	return value && std::string_view(value) == "1";
}

} /* namespace */

ScalerCrop::ScalerCrop(const Geometry &geometry)
	: analogCrop_(geometry.analogCrop), frame_(geometry.frame), outputs_(geometry.outputs),
	  fullResolutionScaler_(geometry.fullResolutionScaler)
{
	for (unsigned int pipe = 0; pipe < c55::kPipes; pipe++) {
		if (outputs_[pipe] && (!largest_ || *outputs_[pipe] > *outputs_[*largest_]))
			largest_ = pipe;
	}

	current_ = initial();
}

ControlInfo ScalerCrop::info() const
{
	return ControlInfo(resolveInFrame(Rectangle(0, 0, 1, 1).translatedBy({ -1, -1 })).control, analogCrop_,
			   initial().control);
}

IspCrop ScalerCrop::initial() const
{
	const Size size = largest_ ? frame_.boundedToAspectRatio(*outputs_[*largest_]) : frame_;

	return resolveInFrame(size.centeredTo(Rectangle(frame_).center()));
}

void ScalerCrop::set(const Rectangle &control)
{
	if (!control.width || !control.height) {
		current_ = initial();
		return;
	}

	Rectangle crop = scale(control, analogCrop_.topLeft(), analogCrop_.size(), frame_);
	if (largest_ && squarePixelsWanted()) {
		const Size &output = *outputs_[*largest_];
		crop = crop.size().boundedTo(frame_).expandedTo(output).boundedToAspectRatio(output).centeredTo(
			crop.center());
	}

	current_ = resolveInFrame(crop);
}

/* The resizers never enlarge, and shrink by 8 at most. */
Rectangle ScalerCrop::fit(const Size &size, const Rectangle &around, unsigned int pipe) const
{
	const Size &output = *outputs_[pipe];
	const bool scales = pipe == c55::Downscale || fullResolutionScaler_;
	const Size largest = frame_.boundedTo(output * (scales ? kMaxDownscale : 1));

	/* Growing and shrinking keep the shape while the frame allows. */
	const double grow = std::max({ 1.0, double(output.width) / std::max(size.width, 1U),
				       double(output.height) / std::max(size.height, 1U) });
	const Size fitted = Size(std::lround(size.width * grow), std::lround(size.height * grow))
				    .boundedTo(largest)
				    .expandedTo(output);

	return fitted.centeredTo(around.center()).enclosedIn(Rectangle(frame_));
}

IspCrop ScalerCrop::resolveInFrame(const Rectangle &crop) const
{
	IspCrop setting{ analogCrop_, {} };
	if (!largest_)
		return setting;

	const Size &mainOutput = *outputs_[*largest_];
	const Rectangle mainCrop = fit(crop.size(), crop, *largest_);

	setting.pipes[*largest_] = mainCrop;
	setting.control = scale(mainCrop, {}, frame_, analogCrop_.size())
				  .translatedBy(analogCrop_.topLeft())
				  .enclosedIn(analogCrop_);

	/* A stream of another shape shows the middle of the main one's picture. */
	const unsigned int other = c55::kPipes - 1 - *largest_;
	if (outputs_[other]) {
		const Rectangle part(mainOutput.boundedToAspectRatio(*outputs_[other]));
		setting.pipes[other] = fit(scale(part, {}, mainOutput, mainCrop.size()).size(), mainCrop, other);
	}

	return setting;
}

} /* namespace libcamera::acamera */

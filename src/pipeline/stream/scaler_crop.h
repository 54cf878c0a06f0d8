/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * From the ScalerCrop control to each resizer's crop
 */

#pragma once

#include <array>
#include <optional>

#include <libcamera/controls.h>
#include <libcamera/geometry.h>

#include "pipeline/isp/backend.h"

namespace libcamera::acamera {

/** \brief Turns the ScalerCrop control into a crop for each pipe that its resizer can take */
class ScalerCrop
{
public:
	/* By pipe; empty where the pipe is unused or carries raw frames. */
	using Outputs = std::array<std::optional<Size>, c55::kPipes>;

	struct Geometry {
		/* In native sensor pixels. */
		Rectangle analogCrop;
		/* What the sensor makes of that. */
		Size frame;
		Outputs outputs{};
		bool fullResolutionScaler = true;
	};

	ScalerCrop() = default;
	explicit ScalerCrop(const Geometry &geometry);

	const Rectangle &maximum() const { return analogCrop_; }
	ControlInfo info() const;

	/* The widest view that distorts nothing. */
	IspCrop initial() const;

	/* An empty rectangle goes back to that. */
	void set(const Rectangle &control);
	const IspCrop &current() const { return current_; }

private:
	IspCrop resolveInFrame(const Rectangle &crop) const;
	Rectangle fit(const Size &size, const Rectangle &around, unsigned int pipe) const;

	Rectangle analogCrop_;
	Size frame_;
	Outputs outputs_;
	bool fullResolutionScaler_ = true;
	std::optional<unsigned int> largest_;
	IspCrop current_;
};

} /* namespace libcamera::acamera */

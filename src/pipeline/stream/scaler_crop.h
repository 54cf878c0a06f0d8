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

#include "pipeline/common.h"

namespace libcamera::acamera {

class ScalerCrop
{
public:
	/* By pipe; empty where the pipe is unused or carries raw frames. */
	using Outputs = std::array<std::optional<Size>, c55::kPipes>;

	struct Setting {
		/* In native sensor pixels: what the largest stream really shows. */
		Rectangle control;
		/* In the ISP's pixels. */
		std::array<std::optional<Rectangle>, c55::kPipes> pipes;
	};

	ScalerCrop() = default;
	ScalerCrop(const Rectangle &analogCrop, const Size &frame, const Outputs &outputs, bool fullResolutionScaler);

	const Rectangle &maximum() const { return analogCrop_; }
	ControlInfo info() const;

	/* The widest view that distorts nothing. */
	Setting initial() const;

	/* An empty rectangle goes back to that. */
	void set(const Rectangle &control);
	const Setting &current() const { return current_; }

private:
	Setting resolveInFrame(const Rectangle &crop) const;
	Rectangle fit(const Size &size, const Rectangle &around, unsigned int pipe) const;

	Rectangle analogCrop_;
	Size frame_;
	Outputs outputs_;
	bool fullResolutionScaler_ = true;
	std::optional<unsigned int> largest_;
	Setting current_;
};

} /* namespace libcamera::acamera */

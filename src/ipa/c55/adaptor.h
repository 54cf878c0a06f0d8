/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Programs a C55 from the controller's results
 */

#pragma once

#include <array>

#include "c55/yuv.h"
#include "ipa/c55/blocks.h"
#include "ipa/core/controller.h"

namespace acamera::c55 {

/** \brief Turns frame contexts into the C55's settings. Make a new one after each configure() or retune(). */
class Adaptor
{
public:
	/** \param yuv What each pipe's output is announced as */
	Adaptor(const core::Controller &controller, const Driver &driver, std::array<YuvStandard, kPipes> yuv = {});

	/** \brief The settings for the frame that the controller has just prepared */
	IspSettings settings(const core::FrameContext &frame);

private:
	void fillExtension(const core::FrameContext &frame, ExtensionSettings &isp);

	const core::Controller &controller_;
	Driver driver_;
	std::array<YuvStandard, kPipes> yuv_;
	MeshBlock mesh_;
	GammaBlock gamma_;
	IridixBlock iridix_;
};

} /* namespace acamera::c55 */

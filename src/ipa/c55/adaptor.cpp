/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Programs a C55 from the controller's results
 */

#include "ipa/c55/adaptor.h"

#include "ipa/c55/measurements.h"

namespace acamera::c55 {

namespace {

/* Only a pipe whose YUV is announced as limited range, but made by the ISP's fixed matrix. */
std::array<bool, kPipes> needPedestal(const core::GammaTuning &tuning, const Driver &driver,
				      std::array<YuvStandard, kPipes> yuv)
{
	const bool wanted = tuning.yuvPedestal && !driver.has(MALI_C55_EXT_CSC_FR);

	return { wanted && isLimited(yuv[FullResolution]), wanted && isLimited(yuv[Downscale]) };
}

} /* namespace */

Adaptor::Adaptor(const core::Controller &controller, const Driver &driver, std::array<YuvStandard, kPipes> yuv)
	: controller_(controller), driver_(driver), yuv_(yuv), mesh_(controller.lsc().tables()),
	  gamma_(needPedestal(controller.tuning().gamma, driver, yuv)),
	  iridix_(controller.tuning().iridix, controller.sensor().geometry().size)
{
}

IspSettings Adaptor::settings(const core::FrameContext &frame)
{
	const core::Tuning &tuning = controller_.tuning();
	IspSettings isp;

	fillExposureMetering(controller_.agc().weights(frame.agc.metering), isp);
	isp.iridixHistogram = { .enabled = tuning.gamma.autoLevel.has_value(), .skipX = 1 };
	isp.awb = awbConfig(tuning.awb);

	isp.digitalGain = Q5_8(frame.agc.exposure.ispGain);
	fillLevels(frame.levels, isp);
	mesh_.fill(frame.lsc, isp);
	isp.colourMatrix = colourMatrix(frame.matrix);
	gamma_.fill(frame.gamma, isp);
	for (Gamma &gamma : isp.gamma)
		gamma.enabled &= !frame.bypass.gamma;

	if (driver_.blocks)
		fillExtension(frame, isp.extension);

	return isp;
}

void Adaptor::fillExtension(const core::FrameContext &frame, ExtensionSettings &isp)
{
	const core::Tuning &tuning = controller_.tuning();
	const core::Geometry &geometry = controller_.sensor().geometry();
	const base::Size wholeFrame{ geometry.ispWidth, geometry.size.height };

	isp.fiveBin = fiveBinConfig(driver_);
	isp.focus = focusConfig(controller_.platform().isp.statistics.focusWindow.value_or(wholeFrame), frame.levels);
	fillDenoising(frame.denoise, tuning.denoise.sinter, geometry, isp);
	iridix_.fill(frame.tone.curve, isp);
	fillSharpening(frame.sharpen, tuning.sharpen, isp);

	isp.defect.enabled &= !frame.bypass.defect;
	isp.sinter.enabled &= !frame.bypass.spatialDenoise;
	isp.temper.enabled &= !frame.bypass.temporalDenoise;
	isp.cnr.enabled &= !frame.bypass.chromaDenoise;

	for (unsigned int pipe = 0; pipe < kPipes; pipe++) {
		isp.sharpen[pipe].enabled &= !frame.bypass.sharpen;
		isp.yuv[pipe] = yuvConversion(yuv_[pipe]);
	}
}

} /* namespace acamera::c55 */

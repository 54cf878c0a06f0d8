/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The controls of the blocks that need no statistics
 */

#include <libcamera/control_ids.h>

#include "ipa/controls/control_table.h"

namespace libcamera::ipa::acamera {

namespace {

constexpr float kMaxSharpness = 8;

ControlEntry testPatternControl(const std::map<int32_t, int32_t> &patterns)
{
	std::vector<ControlValue> modes{ int32_t{ controls::draft::TestPatternModeOff } };
	for (const auto &[mode, code] : patterns)
		modes.emplace_back(mode);

	return { &controls::draft::TestPatternMode, ControlInfo(modes, modes.front()),
		 [](Settings &settings, const ControlValue &value, const ControlList &) {
			 settings.picture.testPattern = value.get<int32_t>();
		 },
		 [](const FrameReport &report) { return report.testPattern; } };
}

} /* namespace */

void addPictureControls(const Controller &controller, ControlEntries &entries)
{
	const Platform &platform = controller.platform();
	const auto group = &Settings::picture;

	if (platform.isp.hasSharpening)
		entries.push_back(
			numberControl(controls::Sharpness, 0, kMaxSharpness, group, &PictureSettings::sharpness));

	if (platform.isp.hasDenoising)
		entries.push_back(enumControl(controls::draft::NoiseReductionMode, NoiseReduction::Minimal, group,
					      &PictureSettings::noiseReduction, controller.defaultSettings()));

	if (controller.tuning().shading.corrects())
		entries.push_back(
			{ &controls::LensShadingCorrectionEnable, ControlInfo(false, true, true),
			  [](Settings &settings, const ControlValue &value, const ControlList &) {
				  settings.picture.shading = value.get<bool>();
			  },
			  [](const FrameReport &report) { return report.context.settings.picture.shading; } });

	if (!platform.sensor.testPatterns.empty())
		entries.push_back(testPatternControl(platform.sensor.testPatterns));
}

} /* namespace libcamera::ipa::acamera */

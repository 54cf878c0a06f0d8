/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The controls of focus
 */

#include <algorithm>
#include <cmath>

#include <libcamera/control_ids.h>

#include "ipa/controls/control_table.h"

namespace libcamera::ipa::acamera {

namespace {

constexpr double kMeritPerContrast = 1e5;

void setMode(Settings &settings, const ControlValue &value, [[maybe_unused]] const ControlList &request)
{
	settings.focus.mode = static_cast<AfMode>(value.get<int32_t>());
	if (settings.focus.mode != AfMode::Manual)
		settings.focus.dioptres.reset();
}

void setWindows(Settings &settings, const ControlValue &value, [[maybe_unused]] const ControlList &request)
{
	const auto windows = value.get<Span<const Rectangle>>();

	settings.focus.windows.clear();
	for (const Rectangle &window : windows.first(std::min(windows.size(), FocusSettings::kMaxWindows)))
		settings.focus.windows.push_back({ window.x, window.y, window.width, window.height });
}

ControlValue reportWindows(const FrameReport &report)
{
	std::vector<Rectangle> windows;
	windows.reserve(report.context.settings.focus.windows.size());
	for (const auto &window : report.context.settings.focus.windows)
		windows.emplace_back(window.x, window.y, window.width, window.height);

	return windows.empty() ? ControlValue() : ControlValue(Span<const Rectangle>(windows));
}

void addLensControls(const Controller &controller, const Lens &lens, ControlEntries &entries)
{
	const Settings defaults = controller.defaultSettings();
	const auto group = &Settings::focus;
	const auto [width, height] = controller.sensor().geometry().analogCrop.size();
	const std::array wholeView{ Rectangle(0, 0, width, height) };

	entries.push_back(enumControl(controls::AfMode, AfMode::Continuous, group, &FocusSettings::mode, defaults));
	entries.back().apply = setMode;
	entries.push_back(enumControl(controls::AfRange, AfRange::Full, group, &FocusSettings::range, defaults));
	entries.push_back(enumControl(controls::AfSpeed, AfSpeed::Fast, group, &FocusSettings::speed, defaults));
	entries.push_back(
		enumControl(controls::AfMetering, AfMetering::Windows, group, &FocusSettings::metering, defaults));
	entries.push_back({ &controls::AfWindows,
			    ControlInfo(Rectangle(), wholeView[0], Span<const Rectangle>(wholeView)), setWindows,
			    reportWindows });

	entries.push_back({ &controls::AfTrigger, enumRange(2, controls::AfTriggerStart),
			    [](Settings &settings, const ControlValue &value, const ControlList &) {
				    settings.focus.trigger = static_cast<AfTrigger>(value.get<int32_t>());
			    } });
	entries.push_back({ &controls::AfPause, enumRange(3, controls::AfPauseResume),
			    [](Settings &settings, const ControlValue &value, const ControlList &) {
				    settings.focus.pause = static_cast<AfPause>(value.get<int32_t>());
			    } });
	entries.push_back({ &controls::LensPosition,
			    ControlInfo(static_cast<float>(lens.limits().far), static_cast<float>(lens.limits().near),
					static_cast<float>(lens.defaultPosition())),
			    [](Settings &settings, const ControlValue &value, const ControlList &) {
				    if (settings.focus.mode == AfMode::Manual)
					    settings.focus.dioptres = value.get<float>();
			    },
			    [](const FrameReport &report) { return static_cast<float>(report.lensDioptres); } });

	entries.push_back({ .id = &controls::AfState, .report = [](const FrameReport &report) {
				   return static_cast<int32_t>(report.context.af.state);
			   } });
	entries.push_back({ .id = &controls::AfPauseState, .report = [](const FrameReport &report) {
				   return static_cast<int32_t>(report.context.af.pause);
			   } });
}

} /* namespace */

void addFocusControls(const Controller &controller, ControlEntries &entries)
{
	if (controller.lens())
		addLensControls(controller, *controller.lens(), entries);

	/* It also serves to set a lens that has no motor. */
	entries.push_back({ .id = &controls::FocusFoM, .report = [](const FrameReport &report) {
				   return static_cast<int32_t>(std::min(report.contrast * kMeritPerContrast, 1e9));
			   } });
}

} /* namespace libcamera::ipa::acamera */

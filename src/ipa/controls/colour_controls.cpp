/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The white balance, colour and tone controls
 */

#include <algorithm>
#include <cmath>

#include <libcamera/control_ids.h>

#include "ipa/controls/control_table.h"

namespace libcamera::ipa::acamera {

namespace {

ControlValue gainsValue(Chroma gains)
{
	const std::array values{ static_cast<float>(gains.red), static_cast<float>(gains.blue) };
	return Span<const float, 2>(values);
}

void setAwbEnable(Settings &settings, const ControlValue &value, [[maybe_unused]] const ControlList &request)
{
	ColourSettings &colour = settings.colour;

	colour.automatic = value.get<bool>();
	if (colour.automatic) {
		colour.gains.reset();
		colour.kelvin.reset();
		colour.matrix.reset();
	}
}

/* Of gains, temperature and matrix, those that a request leaves out follow the ones it gives. */
void setGains(Settings &settings, const ControlValue &value, [[maybe_unused]] const ControlList &request)
{
	ColourSettings &colour = settings.colour;
	if (colour.automatic)
		return;

	const auto gains = value.get<Span<const float>>();
	colour.gains = { gains[0], gains[1] };
	colour.kelvin.reset();
	colour.matrix.reset();
}

void setTemperature(Settings &settings, const ControlValue &value, const ControlList &request)
{
	ColourSettings &colour = settings.colour;
	if (colour.automatic)
		return;

	colour.kelvin = value.get<int32_t>();
	colour.matrix.reset();
	if (!request.contains(controls::COLOUR_GAINS))
		colour.gains.reset();
}

void setMatrix(Settings &settings, const ControlValue &value, [[maybe_unused]] const ControlList &request)
{
	if (settings.colour.automatic)
		return;

	const auto coefficients = value.get<Span<const float>>();
	std::copy(coefficients.begin(), coefficients.end(), settings.colour.matrix.emplace().begin());
}

/* It wraps round, which clamping has hidden. */
void setHue(Settings &settings, const ControlValue &value, const ControlList &request)
{
	const float given = *request.get(controls::Hue);

	settings.colour.hueDegrees = std::isfinite(given) ? std::remainder(given, 360.0) : value.get<float>();
}

ControlValue reportMatrix(const FrameReport &report)
{
	std::array<float, 9> values;
	for (std::size_t i = 0; i < values.size(); i++)
		values[i] = report.context.matrix[i];

	return Span<const float, 9>(values);
}

ControlValue reportBlackLevels(const FrameReport &report)
{
	std::array<int32_t, 4> values;
	std::copy(report.context.levels.black.begin(), report.context.levels.black.end(), values.begin());

	return Span<const int32_t, 4>(values);
}

void addWhiteBalance(const Controller &controller, ControlEntries &entries)
{
	const AwbTuning &tuning = controller.tuning().awb;
	const KelvinRange range = controller.awb().manualRange();
	const auto initialKelvin = static_cast<int32_t>(std::clamp(tuning.initialKelvin, range.min, range.max));

	entries.push_back({ &controls::AwbEnable, ControlInfo(false, true, true), setAwbEnable,
			    [](const FrameReport &report) { return report.context.settings.colour.automatic; } });
	entries.push_back(enumControl(controls::AwbMode,
				      tuning.estimator.prior.customMode ? AwbMode::Custom : AwbMode::Cloudy,
				      &Settings::colour, &ColourSettings::mode, controller.defaultSettings()));
	entries.push_back({ &controls::ColourGains,
			    ControlInfo(RawLevels::kMinGain, RawLevels::kMaxGain, gainsValue({})), setGains,
			    [](const FrameReport &report) { return gainsValue(report.frame.gains.overGreen()); } });
	entries.push_back(
		{ &controls::ColourTemperature,
		  ControlInfo(static_cast<int32_t>(range.min), static_cast<int32_t>(range.max), initialKelvin),
		  setTemperature, [](const FrameReport &report) {
			  return static_cast<int32_t>(std::lround(report.context.awb.kelvin));
		  } });

	entries.push_back({ .id = &controls::draft::AwbState, .report = [](const FrameReport &report) {
				   return static_cast<int32_t>(report.context.awb.state);
			   } });
	entries.push_back({ .id = &controls::AwbLocked, .report = [](const FrameReport &report) {
				   const AwbState state = report.context.awb.state;
				   return state == AwbState::Inactive ? ControlValue()
								      : ControlValue(state == AwbState::Converged);
			   } });
	entries.push_back({ .id = &controls::SensorBlackLevels, .report = reportBlackLevels });
}

void addMatrixAndCurve(const IspInfo &isp, ControlEntries &entries)
{
	const auto limit = static_cast<float>(isp.matrixCoefficient.max);
	constexpr std::array<float, 9> kIdentity{ 1, 0, 0, 0, 1, 0, 0, 0, 1 };

	entries.push_back({ &controls::ColourCorrectionMatrix,
			    ControlInfo(-limit, limit, Span<const float, 9>(kIdentity)), setMatrix, reportMatrix });
	entries.push_back(numberControl(controls::Saturation, 0, 2, &Settings::colour, &ColourSettings::saturation));
	entries.push_back(numberControl(controls::Hue, -180, 180, &Settings::colour, &ColourSettings::hueDegrees));
	entries.back().apply = setHue;
	entries.push_back(numberControl(controls::Brightness, -1, 1, &Settings::tone, &ToneSettings::brightness));
	entries.push_back(numberControl(controls::Contrast, 0, 2, &Settings::tone, &ToneSettings::contrast));
	entries.push_back(numberControl(controls::Gamma, 0.1F, 10, &Settings::tone, &ToneSettings::gamma));
}

} /* namespace */

void addColourControls(const Controller &controller, ControlEntries &entries)
{
	addWhiteBalance(controller, entries);
	if (controller.platform().isp.hasColourBlocks)
		addMatrixAndCurve(controller.platform().isp, entries);
}

} /* namespace libcamera::ipa::acamera */

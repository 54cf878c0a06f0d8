/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Settings for stills by ISO, from the tuning file
 */

#include "config/photo_tuning.h"

#include <vector>

namespace acamera::photo {

namespace {

constexpr config::Range kIsoRange{ 1, 1e7 };
constexpr config::Range kGainRange{ 0, 4 };
constexpr config::Range kToleranceRange{ 0.25, 100 };
constexpr config::Range kShareRange{ 0, 1 };
constexpr config::Range kCodeRange{ 0, 255 };

struct Setting {
	config::Key key;
	double &value;
	config::Range range;
};

struct Group {
	config::Key key;
	std::vector<Setting> settings;

	std::string pathOf(const Setting &setting) const
	{
		return std::string(key.name).append(".").append(setting.key.name);
	}
};

std::vector<Setting> settingsOf(HdrSettings &hdr)
{
	return {
		{ { "chroma_gain", "The gain on colour." }, hdr.chromaGain, kGainRange },
		{ { "fine_detail_gain", "The gain on detail of up to 4 pixels." }, hdr.fineDetailGain, kGainRange },
		{ { "coarse_detail_gain", "The gain on detail of 4 to 32 pixels." }, hdr.coarseDetailGain, kGainRange },
		{ { "ghost_tolerance", "Scales the difference between frames that counts as motion." },
		  hdr.ghostTolerance,
		  kToleranceRange },
		{ { "most_motion", "A frame is dropped when more than this share of it has moved." },
		  hdr.maxMotion,
		  kShareRange },
		{ { "face_protection", "How far a face is taken from the one frame that shows it best." },
		  hdr.faceProtection,
		  kShareRange },
	};
}

std::vector<Setting> settingsOf(DenoiseSettings &denoise)
{
	return {
		{ { "luma_high", "The strength on fine luma noise, relative to the noise measured." },
		  denoise.lumaHigh,
		  kGainRange },
		{ { "luma_low", "The same for coarse luma noise." }, denoise.lumaLow, kGainRange },
		{ { "chroma_high", "The same for fine chroma noise." }, denoise.chromaHigh, kGainRange },
		{ { "chroma_low", "The same for coarse chroma noise." }, denoise.chromaLow, kGainRange },
	};
}

std::vector<Setting> settingsOf(NightSettings &night)
{
	std::vector<Setting> settings{
		{ { "temporal", "The weight of each other frame, against 1 for the reference." },
		  night.temporal,
		  kShareRange },
		{ { "ghost_tolerance", "Scales the difference between frames that counts as motion." },
		  night.ghostTolerance,
		  kToleranceRange },
		{ { "dark_level", "The luma code below which dark_gain sets in." }, night.darkLevel, kCodeRange },
		{ { "dark_gain", "Scales the tolerance and the spatial strengths at black." },
		  night.darkGain,
		  { 0.25, 4 } },
	};

	for (const Setting &setting : settingsOf(night.spatial))
		settings.push_back(setting);

	return settings;
}

std::vector<Setting> settingsOf(EnhanceSettings &enhance)
{
	return {
		{ { "gain", "The share of fine detail that is added." }, enhance.gain, kGainRange },
		{ { "low_frequency_gain", "The share of coarse detail that is added." },
		  enhance.lowFrequencyGain,
		  kGainRange },
		{ { "light_gain", "Scales detail that is lighter than its surroundings." },
		  enhance.lightGain,
		  kGainRange },
		{ { "dark_gain", "Scales detail that is darker." }, enhance.darkGain, kGainRange },
		{ { "limit", "The most that a pixel changes, in luma codes." }, enhance.limit, kCodeRange },
		{ { "shadow_level", "The luma code below which the effect fades towards black." },
		  enhance.shadowLevel,
		  kCodeRange },
		{ { "saturation_limit", "The saturation by which the effect has faded out; 1 is 128 chroma codes." },
		  enhance.saturationLimit,
		  { 0.05, 4 } },
	};
}

std::vector<Group> groupsOf(Settings &settings)
{
	return {
		{ { "hdr", "Fusion of a bracket. Each curve is against ISO." }, settingsOf(settings.hdr) },
		{ { "night", "Multi-frame denoising. Each curve is against ISO." }, settingsOf(settings.night) },
		{ { "denoise", "Single-frame denoising. Each curve is against ISO." }, settingsOf(settings.denoise) },
		{ { "enhance", "Detail enhancement. Each curve is against ISO." }, settingsOf(settings.enhance) },
	};
}

} /* namespace */

Tuning::Tuning()
{
	Settings defaults;

	for (const Group &group : groupsOf(defaults)) {
		for (const Setting &setting : group.settings)
			curves_.emplace(group.pathOf(setting), setting.value);
	}

	/* Denoising follows the measured noise by itself. Fine detail, though, is ever more noise. */
	curves_.at("enhance.gain") = { { 400, defaults.enhance.gain }, { 6400, defaults.enhance.gain / 2 } };
}

void Tuning::defineSchema(config::Schema &schema)
{
	Settings unused;

	for (const Group &group : groupsOf(unused)) {
		schema.group(group.key, [&](config::Schema &keys) {
			for (const Setting &setting : group.settings) {
				config::StopsCurve &curve = curves_.at(group.pathOf(setting));

				keys.curve(setting.key, curve, kIsoRange, setting.range);
				keys.require(curve.points.size() <= kMaxIsoLevels, setting.key.name,
					     "there can be at most " + std::to_string(kMaxIsoLevels) + " ISO levels");
			}

			if (group.key.name == "night")
				keys.enumeration({ "edges", "What becomes of edges that not every frame saw." }, edges_,
						 { "fill", "crop" });
		});
	}
}

Settings Tuning::at(double iso) const
{
	Settings settings;
	settings.night.edges = edges_;

	for (const Group &group : groupsOf(settings)) {
		for (const Setting &setting : group.settings)
			setting.value = curves_.at(group.pathOf(setting))(iso);
	}

	return settings;
}

} /* namespace acamera::photo */

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * From a raw frame to a picture, on the CPU
 */

#include "still/developer.h"

#include <algorithm>
#include <cmath>
#include <libcamera/geometry.h>
#include <thread>

#include "ipa/c55/blocks.h"
#include "ipa/c55/measurements.h"
#include "softisp/processor.h"

/*
 * The IPA's Controller steers a stream of frames, and needs several to settle. A lone
 * frame cannot be taken again, so its algorithms are asked once each, as at a cold
 * start, and what a better exposure would have done is left to digital gain.
 */

namespace acamera::still {

namespace {

using imageio::Mosaic;

constexpr double kFullScale = UINT16_MAX;
constexpr core::Seconds kUsualTime{ 0.01 };
constexpr double kMaxFoundGain = 16.0;

/* A darker frame is raised to this mean for its statistics, which are coarse near black. */
constexpr double kMinMeteredLevel = 0.03;

imageio::Rgb blackOf(const Mosaic &raw)
{
	if (raw.blackLevel)
		return *raw.blackLevel;

	const float estimate = imageio::estimateBlackLevel(raw);
	return { estimate, estimate, estimate };
}

/* With white at the top of 16 bits, and of an even size. */
class Samples
{
public:
	explicit Samples(const Mosaic &raw)
		: samples_(raw.samples.size()), view_{ samples_.data(),
						       raw.size.width,
						       { raw.size.width & ~1U, raw.size.height & ~1U },
						       16,
						       raw.order }
	{
		const float scale = kFullScale / std::max(raw.whiteLevel, 1.0F);

		std::ranges::transform(raw.samples, samples_.begin(), [scale](uint16_t sample) {
			return static_cast<uint16_t>(std::min<float>(sample * scale + 0.5F, kFullScale));
		});
	}

	softisp::Size size() const { return view_.size; }

	c55::Statistics process(const c55::IspSettings &settings, const softisp::Outputs &outputs) const
	{
		c55::Statistics statistics;
		softisp::Processor(std::max(std::thread::hardware_concurrency(), 1U))
			.process(view_, settings, outputs, statistics);

		return statistics;
	}

private:
	std::vector<uint16_t> samples_;
	softisp::RawView view_;
};

/* Statistics are taken as under the stock driver, but with focus zones over the whole frame. */
core::Configuration configurationFor(base::Size size)
{
	core::IspInfo isp = c55::ispInfo({});
	isp.statistics.focusWindow.reset();
	isp.hasToneMapping = true;

	return { core::Sensor(size), isp };
}

core::BlackLevelTuning blackLevelsOf(const Mosaic &raw)
{
	const imageio::Rgb black = blackOf(raw);

	core::BlackLevelTuning tuning;
	for (unsigned int channel = 0; channel < tuning.levels.size(); channel++)
		tuning.levels[channel] = std::clamp(
			black[(channel + 1) / 2] * kFullScale / std::max(raw.whiteLevel, 1.0F), 0.0, kFullScale / 2);

	return tuning;
}

/* Does for one frame what the IPA's controller does for a stream. */
class StillController
{
public:
	StillController(const Mosaic &raw, const core::Tuning &tuning, const Recipe &recipe);

	c55::IspSettings prepare();

private:
	core::RawLevels levels() const;
	void fillRawStages(c55::IspSettings &isp);
	core::Statistics gatherStatistics(const core::ZoneWeights &zones);
	double findWhiteBalance(const core::Statistics &statistics);
	core::ToneResult expose(const core::Statistics &statistics, const core::ZoneWeights &zones,
				core::Seconds metered);
	void fillColour(c55::IspSettings &isp) const;
	void fillDetail(double drcGain, c55::ExtensionSettings &isp) const;

	const Mosaic &raw_;
	const core::Tuning &tuning_;
	const Recipe &recipe_;
	Samples samples_;
	core::Configuration configuration_;

	core::BlackLevelTuning black_;
	core::BlackLevel blackLevel_{ black_, 0 };
	core::Awb awb_;
	core::Lsc lsc_;

	core::Exposure exposure_;
	core::AwbResult whiteBalance_;
};

StillController::StillController(const Mosaic &raw, const core::Tuning &tuning, const Recipe &recipe)
	: raw_(raw), tuning_(tuning), recipe_(recipe), samples_(raw), configuration_(configurationFor(samples_.size())),
	  black_(blackLevelsOf(raw)), awb_(tuning.awb), lsc_(tuning.shading, tuning.awb.estimator.prior)
{
	blackLevel_.configure(configuration_);
	awb_.configure(configuration_);
	lsc_.configure(configuration_);

	exposure_.time = raw.exif.exposureSeconds ? core::Seconds(*raw.exif.exposureSeconds) : kUsualTime;
	exposure_.analogueGain = std::max(raw.exif.iso.value_or(0) / tuning.agc.isoAtUnityGain, 1.0);
	exposure_.ispGain = std::clamp<double>(recipe.findExposure ? kMinMeteredLevel / meanLevel(raw) : raw.gain, 1,
					       kMaxFoundGain);

	core::ColourSettings asShot;
	if (raw.neutral) {
		asShot.automatic = false;
		asShot.gains = { recipe.sensorBalance.red / (*raw.neutral)[0],
				 recipe.sensorBalance.blue / (*raw.neutral)[2] };
	}
	whiteBalance_ = awb_.prepare(asShot, exposure_.gain());
}

core::RawLevels StillController::levels() const
{
	const core::Chroma &gains = whiteBalance_.gains;

	return blackLevel_.prepare(exposure_.analogueGain,
				   { gains.red / recipe_.sensorBalance.red, gains.blue / recipe_.sensorBalance.blue });
}

void StillController::fillRawStages(c55::IspSettings &isp)
{
	c55::fillLevels(levels(), isp);
	isp.digitalGain = c55::Q5_8(exposure_.ispGain);
	isp.digitalGainOffset = isp.blackLevel.offsets[1];
	c55::MeshBlock(lsc_.tables())
		.fill(lsc_.prepare(whiteBalance_.light, whiteBalance_.kelvin, exposure_.gain()), isp);
}

core::Statistics StillController::gatherStatistics(const core::ZoneWeights &zones)
{
	const base::Size size = samples_.size();

	c55::IspSettings isp;
	fillRawStages(isp);
	c55::fillExposureMetering(zones, isp);
	isp.awb = c55::awbConfig(tuning_.awb);
	isp.awb.tap = c55::AwbTap::BeforeMatrix;

	/* White balance takes each zone's brightness from these. */
	isp.extension.focus = c55::focusConfig(size, levels());
	isp.extension.focus.black_level = isp.digitalGainOffset;

	core::Statistics statistics;
	c55::convertStatistics(samples_.process(isp, {}), 1.0 * size.width * size.height, statistics);

	return statistics;
}

/* Returns how much brighter the new gains make the picture. */
double StillController::findWhiteBalance(const core::Statistics &statistics)
{
	const core::Frame frame{ .exposure = exposure_, .gains = levels().gains() * recipe_.sensorBalance };

	awb_.process(statistics, { .origin = { frame, frame }, .wellExposed = true });
	whiteBalance_ = awb_.prepare({}, exposure_.gain());

	const auto brightness = [scene = awb_.sceneColour()](const core::ChannelGains &gains) {
		return gains.red * scene.red + 2 * gains.green + gains.blue * scene.blue;
	};

	return brightness(levels().gains() * recipe_.sensorBalance) / brightness(frame.gains);
}

/* `metered` is the exposure that the histogram stands for. */
core::ToneResult StillController::expose(const core::Statistics &statistics, const core::ZoneWeights &zones,
					 core::Seconds metered)
{
	const std::optional<core::SceneHistogram> scene = core::SceneHistogram::measure(statistics.histogram, metered);
	if (!scene)
		return {};

	const core::ToneSettings settings{ .wdr = recipe_.tone, .maxBrightShare = tuning_.tone.maxBrightShare };
	core::Tone tone(tuning_.tone, tuning_.agc.metering);
	tone.configure(configuration_);

	const double shadows = core::shadowRadiance(statistics.zoneBins, configuration_.isp.statistics.zoneBinEdges,
						    zones, *scene, metered);
	const core::Metered wanted = core::meter(tuning_.agc.metering, core::ConstraintMode::Normal, *scene, shadows,
						 tone.highlightConstraint(settings));

	if (recipe_.findExposure)
		exposure_.ispGain =
			std::clamp(exposure_.ispGain * wanted.exposure / exposure_.total(), 1.0, kMaxFoundGain);

	/* Metadata does not tell what AE gave up for the highlights, but the same meter finds it again. */
	const double drcGain = std::max(wanted.unconstrained / std::max(exposure_.total(), wanted.exposure), 1.0);

	return tone.prepare(settings,
			    { .scene = &*scene, .exposure = exposure_.total(), .drcGain = drcGain, .coldStart = true });
}

void StillController::fillColour(c55::IspSettings &isp) const
{
	core::ColourSettings settings;
	if (raw_.matrix)
		std::ranges::copy(*raw_.matrix, settings.matrix.emplace().begin());

	/* A frame's own matrix has the tuning's effects in it already. */
	const core::ColourTuning colour = raw_.matrix ? core::ColourTuning{} : tuning_.colour;
	core::Ccm ccm(colour);
	ccm.configure(configuration_);
	isp.colourMatrix = c55::colourMatrix(ccm.prepare(settings, whiteBalance_.kelvin, exposure_.gain()));

	core::Gamma gamma(tuning_.gamma);
	gamma.configure(configuration_);
	c55::GammaBlock().fill(
		gamma.prepare({ .negative = tuning_.colour.mode == core::ColourMode::Negative }, exposure_.total()),
		isp);
}

void StillController::fillDetail(double drcGain, c55::ExtensionSettings &isp) const
{
	const double gain = exposure_.gain() * drcGain;

	/* There are no earlier frames to average with, so the other denoisers must not count on them. */
	core::DenoiseTuning single = tuning_.denoise;
	single.temper.frames = 1.0;

	core::Denoise denoise(single);
	denoise.configure(configuration_);

	const core::DenoiseResult strengths = denoise.prepare({
		.mode = recipe_.noiseReduction,
		.exposure = exposure_,
		.drcGain = drcGain,
		.black = std::ranges::min(levels().black),
		.minChromaDeviation = tuning_.demosaic.falseColour(gain),
	});

	c55::fillDenoising(strengths, single.sinter, configuration_.sensor.geometry(), isp);
	c55::fillSharpening(core::Sharpen(tuning_.demosaic, tuning_.sharpen).prepare(recipe_.sharpness, gain),
			    tuning_.sharpen, isp);
}

c55::IspSettings StillController::prepare()
{
	const bool balance = recipe_.findWhiteBalance || !raw_.neutral;
	core::ToneResult tone;

	if (balance || recipe_.findExposure || recipe_.tone != core::WdrMode::Off) {
		const core::ZoneWeights zones =
			tuning_.agc.metering.centreWeighted.zoneWeights(configuration_.isp.statistics.exposureGrid);
		const core::Statistics statistics = gatherStatistics(zones);
		const core::Seconds metered = exposure_.total() / lsc_.meanGain(zones);

		tone = expose(statistics, zones, balance ? metered / findWhiteBalance(statistics) : metered);
	}

	c55::IspSettings isp;
	fillRawStages(isp);
	fillColour(isp);
	fillDetail(tone.drcGain, isp.extension);
	c55::IridixBlock(tuning_.iridix, samples_.size()).fill(tone.curve, isp.extension);

	return isp;
}

} /* namespace */

c55::IspSettings measure(const Mosaic &raw, const core::Tuning &tuning, const Recipe &recipe)
{
	return StillController(raw, tuning, recipe).prepare();
}

imageio::Photograph render(const Mosaic &raw, const c55::IspSettings &settings, softisp::Size size)
{
	const Samples samples(raw);
	const libcamera::Size whole(samples.size().width, samples.size().height);
	const libcamera::Size scaled = size.width ? whole.boundedTo({ size.width, size.height }) : whole;
	const libcamera::Rectangle crop =
		whole.boundedToAspectRatio(scaled).centeredTo(libcamera::Rectangle(whole).center());

	imageio::Photograph photograph{ { scaled.width, scaled.height },
					std::vector<imageio::Rgb8>(std::size_t{ scaled.width } * scaled.height),
					raw.exif };

	softisp::Output output;
	output.format = softisp::OutputFormat::BGR24;
	output.crop = { crop.x, crop.y, crop.width, crop.height };
	output.size = photograph.size;
	output.planes[0] = { photograph.row(0)->data(), scaled.width * sizeof(imageio::Rgb8) };
	samples.process(settings, { output, std::nullopt });

	for (imageio::Rgb8 &pixel : photograph.pixels)
		std::swap(pixel[0], pixel[2]);
	if (photograph.exif.iso)
		*photograph.exif.iso *= settings.digitalGain.value();

	return imageio::turnUpright(std::move(photograph), raw.exifOrientation);
}

double meanLevel(const Mosaic &raw)
{
	/* Odd, so that it meets every colour. */
	constexpr std::size_t kStep = 61;
	constexpr double kMinLevel = 1e-6;

	double sum = 0.0;
	double count = 0.0;
	for (std::size_t i = 0; i < raw.samples.size(); i += kStep, count++)
		sum += raw.samples[i];

	const double black = blackOf(raw)[1];
	return std::max((sum / count - black) / std::max(raw.whiteLevel - black, 1.0), kMinLevel);
}

} /* namespace acamera::still */

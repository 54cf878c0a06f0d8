/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * From a raw frame to a picture, on the CPU
 */

#include "still/developer.h"

#include <algorithm>
#include <cmath>
#include <thread>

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
constexpr ipa::Seconds kUsualTime{ 0.01 };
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

class Planner
{
public:
	Planner(const Mosaic &raw, const ipa::Tuning &tuning, const Recipe &recipe);

	c55::IspSettings plan();

private:
	ipa::RawLevels levels() const;
	void fillRawStages(c55::IspSettings &isp);
	c55::Statistics gatherStatistics(const c55::ZoneWeights &zones);
	double findWhiteBalance(const c55::Statistics &statistics);
	ipa::TonePlan expose(const c55::Statistics &statistics, const c55::ZoneWeights &zones, ipa::Seconds metered);
	void fillColour(c55::IspSettings &isp) const;
	void fillDetail(double lift, c55::ExtensionSettings &isp) const;

	const Mosaic &raw_;
	const ipa::Tuning &tuning_;
	const Recipe &recipe_;
	Samples samples_;
	libcamera::Size size_;
	ipa::Geometry geometry_;
	ipa::BlackLevelTuning black_;
	ipa::Awb awb_;
	ipa::Shading shading_;

	ipa::Exposure exposure_;
	ipa::WhiteBalance whiteBalance_;
};

Planner::Planner(const Mosaic &raw, const ipa::Tuning &tuning, const Recipe &recipe)
	: raw_(raw), tuning_(tuning), recipe_(recipe), samples_(raw),
	  size_(samples_.size().width, samples_.size().height), geometry_{ size_, size_.width, size_,
									   libcamera::Rectangle(size_) },
	  awb_(tuning.awb), shading_(tuning.shading, tuning.awb.finder.prior.curve())
{
	const imageio::Rgb black = blackOf(raw);
	for (unsigned int channel = 0; channel < black_.levels.size(); channel++)
		black_.levels[channel] = std::clamp(
			black[(channel + 1) / 2] * kFullScale / std::max(raw.whiteLevel, 1.0F), 0.0, kFullScale / 2);

	awb_.configure(geometry_, ipa::FocusWindow(geometry_, size_));
	shading_.configure(geometry_);

	exposure_.time = raw.exif.exposureSeconds ? ipa::Seconds(*raw.exif.exposureSeconds) : kUsualTime;
	exposure_.analogueGain = std::max(raw.exif.iso.value_or(0) / tuning.agc.isoAtUnityGain, 1.0);
	exposure_.ispGain = std::clamp<double>(recipe.findExposure ? kMinMeteredLevel / meanLevel(raw) : raw.gain, 1,
					       kMaxFoundGain);

	ipa::ColourSettings asShot;
	if (raw.neutral) {
		asShot.automatic = false;
		asShot.gains = { recipe.sensorBalance.red / (*raw.neutral)[0],
				 recipe.sensorBalance.blue / (*raw.neutral)[2] };
	}
	whiteBalance_ = awb_.plan(asShot, exposure_.gain());
}

ipa::RawLevels Planner::levels() const
{
	const ipa::Chroma &gains = whiteBalance_.gains;

	return { black_,
		 0,
		 exposure_.analogueGain,
		 { gains.red / recipe_.sensorBalance.red, gains.blue / recipe_.sensorBalance.blue } };
}

void Planner::fillRawStages(c55::IspSettings &isp)
{
	levels().fillParams(isp);
	isp.digitalGain = c55::Q5_8(exposure_.ispGain);
	isp.digitalGainOffset = isp.blackLevel.offsets[1];
	shading_.fillParams(whiteBalance_.light, whiteBalance_.kelvin, exposure_.gain(), isp);
}

c55::Statistics Planner::gatherStatistics(const c55::ZoneWeights &zones)
{
	c55::IspSettings isp;

	fillRawStages(isp);
	awb_.fillParams(isp);
	isp.awb.tap = c55::AwbTap::BeforeMatrix;

	/* Every third column, since an even step would miss two of the planes. */
	isp.aeHistogram = { .enabled = true, .skipX = 1 };
	isp.aeWeights = zones;

	/* White balance takes each zone's brightness from these. */
	isp.extension.focus.roi_x[1] = size_.width - 1;
	isp.extension.focus.roi_y[1] = size_.height - 1;
	isp.extension.focus.black_level = isp.digitalGainOffset;

	return samples_.process(isp, {});
}

/* Returns how much brighter the new gains make the picture. */
double Planner::findWhiteBalance(const c55::Statistics &statistics)
{
	const ipa::Frame frame{ .exposure = exposure_, .gains = levels().gains() * recipe_.sensorBalance };

	awb_.process(statistics, { .origin = { frame, frame }, .lux = {}, .wellExposed = true });
	whiteBalance_ = awb_.plan({}, exposure_.gain());

	const auto brightness = [scene = awb_.sceneColour()](const ipa::ChannelGains &gains) {
		return gains.red * scene.red + 2 * gains.green + gains.blue * scene.blue;
	};

	return brightness(levels().gains() * recipe_.sensorBalance) / brightness(frame.gains);
}

/* `metered` is the exposure that the histogram stands for. */
ipa::TonePlan Planner::expose(const c55::Statistics &statistics, const c55::ZoneWeights &zones, ipa::Seconds metered)
{
	const std::optional<ipa::SceneHistogram> scene = ipa::SceneHistogram::measure(statistics.aeHistogram, metered);
	if (!scene)
		return {};

	const ipa::ToneSettings settings{ .wdr = recipe_.tone, .maxBrightShare = tuning_.tone.maxBrightShare };
	ipa::Tone tone(tuning_.tone, tuning_.agc.metering.target, true);

	const double shadows = ipa::shadowRadiance(statistics.fiveBin, zones, {}, *scene, metered);
	const ipa::Metered wanted =
		ipa::meter(tuning_.agc.metering, ipa::ConstraintMode::Normal, *scene, shadows, tone.guard(settings));

	if (recipe_.findExposure)
		exposure_.ispGain =
			std::clamp(exposure_.ispGain * wanted.exposure / exposure_.total(), 1.0, kMaxFoundGain);

	/* Metadata does not tell what AE gave up for the highlights, but the same meter finds it again. */
	const double lift = std::max(wanted.unguarded / std::max(exposure_.total(), wanted.exposure), 1.0);

	return tone.plan(settings, &*scene, exposure_.total(), lift, true);
}

void Planner::fillColour(c55::IspSettings &isp) const
{
	ipa::ColourSettings settings;
	if (raw_.matrix)
		std::ranges::copy(*raw_.matrix, settings.matrix.emplace().begin());

	/* A frame's own matrix has the tuning's effects in it already. */
	isp.colourMatrix = ipa::colourMatrix(raw_.matrix ? ipa::ColourTuning{} : tuning_.colour, settings,
					     whiteBalance_.kelvin, exposure_.gain());

	ipa::Gamma::Inputs curve;
	curve.negative = tuning_.colour.mode == ipa::ColourMode::Negative;
	ipa::Gamma(tuning_.gamma).fillParams(curve, exposure_.total(), isp);
}

void Planner::fillDetail(double lift, c55::ExtensionSettings &isp) const
{
	const double gain = exposure_.gain() * lift;
	const double black = std::ranges::min(levels().black);

	/* There are no earlier frames to average with, so the other denoisers must not count on them. */
	ipa::DenoiseTuning denoise = tuning_.denoise;
	denoise.temper.frames = 1.0;

	ipa::fillDenoising(denoise, geometry_,
			   { recipe_.noiseReduction, exposure_, lift, black, 0.0, tuning_.demosaic.falseColour(gain) },
			   isp);
	ipa::fillSharpening(tuning_.demosaic, tuning_.sharpen, recipe_.sharpness, gain, isp);
}

c55::IspSettings Planner::plan()
{
	const bool balance = recipe_.findWhiteBalance || !raw_.neutral;
	ipa::TonePlan tone;

	if (balance || recipe_.findExposure || recipe_.tone != ipa::WdrMode::Off) {
		const c55::ZoneWeights zones =
			tuning_.agc.metering.centreWeighted.zoneWeights(c55::kZonesPerSide, c55::kZonesPerSide, 1.0);
		const c55::Statistics statistics = gatherStatistics(zones);
		const ipa::Seconds metered = exposure_.total() / shading_.meanGain(zones);

		tone = expose(statistics, zones, balance ? metered / findWhiteBalance(statistics) : metered);
	}

	c55::IspSettings isp;
	fillRawStages(isp);
	fillColour(isp);
	fillDetail(tone.lift, isp.extension);

	ipa::Iridix iridix(tuning_.iridix);
	iridix.configure(geometry_);
	iridix.fillParams(tone.curve, isp.extension);

	return isp;
}

} /* namespace */

c55::IspSettings measure(const Mosaic &raw, const ipa::Tuning &tuning, const Recipe &recipe)
{
	return Planner(raw, tuning, recipe).plan();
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

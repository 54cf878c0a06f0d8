/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * From one camera's captures to files
 */

#include "still/camera/post_processor.h"

#include <cmath>
#include <cstdlib>

#include "base/json.h"
#include "still/camera/conversion.h"

namespace acamera::still {

namespace {

constexpr int kPreviewQuality = 80;

fs::path tuningInUse()
{
	const char *file = std::getenv(CaptureConfig::kTuningVariable);

	return file ? file : "";
}

/* From 1, and as wide as the last, so that names sort. */
std::string numbered(unsigned int index, std::size_t count)
{
	std::ostringstream text;
	text << '-' << std::setfill('0') << std::setw(std::to_string(count).size()) << index + 1;

	return text.str();
}

} /* namespace */

PostProcessor::PostProcessor(const CaptureConfig &config, unsigned int camera, const std::string &model)
	: config_(config), camera_(camera), model_(model), calibration_(Calibration::find(model, tuningInUse()))
{
}

std::string PostProcessor::cameraSuffix() const
{
	return config_.cameras.size() > 1 ? "-cam" + std::to_string(camera_) : "";
}

Output PostProcessor::outputFor(unsigned int shot, std::optional<unsigned int> step) const
{
	constexpr unsigned int kAssumedShots = 9999;

	std::string suffix = cameraSuffix();
	if (config_.shots != 1)
		suffix += numbered(shot, config_.shots ? config_.shots : kAssumedShots);
	if (step && config_.steps.size() > 1)
		suffix += numbered(*step, config_.steps.size());

	return config_.output.with(suffix);
}

imageio::Photograph PostProcessor::finish(const Frame &frame, const Capture &capture, unsigned int shot,
					  std::vector<fs::path> &dngs) const
{
	using ExposureMode = imageio::Exif::ExposureMode;

	const Step &step = config_.steps[*frame.step];
	imageio::Exif exif = exifOf(frame, model_, calibration_);

	if (config_.brackets() && step.time) {
		exif.exposureMode = ExposureMode::Manual;
	} else if (config_.brackets()) {
		exif.exposureMode = ExposureMode::Bracket;
		exif.biasStops = std::log2(frame.exposureTime().count() * frame.gain() / capture.meteredUs);
	}

	if (!isRaw(frame.still)) {
		imageio::Photograph photograph = toPhotograph(frame.still);
		photograph.exif = std::move(exif);
		return photograph;
	}

	Negative negative(frame, exif, calibration_);
	if (config_.dng)
		dngs.push_back(outputFor(shot, frame.step).saveDng(negative.mosaic));

	Recipe &recipe = negative.recipe;
	recipe.sharpness = step.sharpness.value_or(recipe.sharpness);
	recipe.noiseReduction = step.noiseReduction.value_or(recipe.noiseReduction);

	return render(negative.mosaic, measure(negative.mosaic, calibration_.tuning, recipe), config_.size);
}

void PostProcessor::save(const Capture &capture, unsigned int shot) const
{
	const Output output = outputFor(shot, config_.merges() ? std::nullopt : capture.frames.front().step);
	std::vector<fs::path> dngs;
	base::Size size;

	if (config_.merges()) {
		std::vector<YuvPicture> pictures;
		std::vector<std::string> names;
		for (const Frame &frame : capture.frames) {
			pictures.push_back(YuvPicture::from(finish(frame, capture, shot, dngs)));
			names.push_back("frame " + std::to_string(frame.sequence));
		}

		const auto merge = config_.mode == Mode::Hdr ? fuseHdr : mergeNight;
		YuvPicture merged = merge(pictures, names, calibration_.tuning.stills, config_.merge);
		size = merged.size;
		output.save(std::move(merged));
	} else {
		imageio::Photograph photograph = finish(capture.frames.front(), capture, shot, dngs);
		size = photograph.size;
		output.save(std::move(photograph));
	}

	if (config_.size.width && size != config_.size && !config_.merge.edges)
		remark(output.file.string() + ": the camera cannot give " + toString(config_.size) + ", so it is " +
		       toString(size));

	report(config_.json ? asJson(output.file, size, capture, dngs) : asText(output.file, size, capture, dngs));
}

void PostProcessor::savePreview(const Frame &frame) const
{
	const Output output = Output{ config_.preview, kPreviewQuality }.with(cameraSuffix());
	if (!isRaw(frame.still))
		return output.save(toPhotograph(frame.still));

	Negative negative(frame, exifOf(frame, model_, calibration_), calibration_);
	negative.recipe.noiseReduction = NoiseReduction::Off;

	const base::Size size{ kPreviewHeight * frame.still.size.width / frame.still.size.height, kPreviewHeight };
	output.save(render(negative.mosaic, measure(negative.mosaic, calibration_.tuning, negative.recipe), size));
}

std::string PostProcessor::asText(const fs::path &file, base::Size size, const Capture &capture,
				  const std::vector<fs::path> &dngs)
{
	std::ostringstream text;
	text << file.string() << ": " << toString(size);

	for (std::size_t i = 0; i < capture.frames.size(); i++) {
		const Frame &frame = capture.frames[i];
		const double lagMs = Milliseconds(frame.start - capture.trigger).count();

		text << (capture.frames.size() > 1 ? "\n  " : ", ") << "frame " << frame.sequence << ", "
		     << toString(std::abs(lagMs), 1) << " ms " << (lagMs > 0 ? "after" : "before") << " the trigger, "
		     << frame.exposureTime().count() << " us, gain " << toString(frame.gain(), 2)
		     << (dngs.empty() ? "" : ", raw in " + dngs[i].string());
	}

	return text.str();
}

std::string PostProcessor::asJson(const fs::path &file, base::Size size, const Capture &capture,
				  const std::vector<fs::path> &dngs) const
{
	constexpr int kDigits = 6;

	base::JsonWriter json(kDigits);
	json.beginObject().member("file", file.string()).member("camera", camera_);
	json.member("width", size.width).member("height", size.height).member("trigger_ns", capture.trigger.count());
	json.key("frames").beginArray();

	for (std::size_t i = 0; i < capture.frames.size(); i++) {
		const Frame &frame = capture.frames[i];

		json.beginObject().member("sequence", frame.sequence).member("timestamp_ns", frame.start.count());
		json.member("exposure_us", frame.exposureTime().count());
		json.member("analogue_gain", frame.analogueGain()).member("digital_gain", frame.digitalGain());
		if (!dngs.empty())
			json.member("dng", dngs[i].string());
		json.endObject();
	}

	return json.endArray().endObject().text();
}

} /* namespace acamera::still */

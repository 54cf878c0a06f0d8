/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * From one camera's captures to files
 */

#include "still/camera/darkroom.h"

#include <cmath>
#include <cstdlib>

#include "still/camera/conversion.h"

namespace acamera::still {

namespace {

constexpr int kPreviewQuality = 80;

fs::path tuningInUse()
{
	const char *file = std::getenv(Order::kTuningVariable);

	return file ? file : "";
}

/* From 1, and as wide as the last, so that names sort. */
std::string numbered(unsigned int index, std::size_t count)
{
	std::ostringstream text;
	text << '-' << std::setfill('0') << std::setw(std::to_string(count).size()) << index + 1;

	return text.str();
}

std::string jsonString(const std::string &text)
{
	std::ostringstream json;

	for (unsigned char letter : text) {
		if (letter < ' ' || letter == '"' || letter == '\\')
			json << "\\u" << std::hex << std::setfill('0') << std::setw(4) << int{ letter };
		else
			json << letter;
	}

	return '"' + json.str() + '"';
}

} /* namespace */

Darkroom::Darkroom(const Order &order, unsigned int camera, const std::string &model)
	: order_(order), camera_(camera), model_(model), calibration_(Calibration::find(model, tuningInUse()))
{
}

std::string Darkroom::cameraSuffix() const
{
	return order_.cameras.size() > 1 ? "-cam" + std::to_string(camera_) : "";
}

Output Darkroom::outputFor(unsigned int shot, std::optional<unsigned int> step) const
{
	constexpr unsigned int kAssumedShots = 9999;

	std::string suffix = cameraSuffix();
	if (order_.shots != 1)
		suffix += numbered(shot, order_.shots ? order_.shots : kAssumedShots);
	if (step && order_.steps.size() > 1)
		suffix += numbered(*step, order_.steps.size());

	return order_.output.with(suffix);
}

imageio::Photograph Darkroom::finish(const Frame &frame, const Capture &capture, unsigned int shot,
				     std::vector<fs::path> &dngs) const
{
	using ExposureMode = imageio::Exif::ExposureMode;

	const Step &step = order_.steps[*frame.step];
	imageio::Exif exif = exifOf(frame, model_, calibration_);

	if (order_.brackets() && step.time) {
		exif.exposureMode = ExposureMode::Manual;
	} else if (order_.brackets()) {
		exif.exposureMode = ExposureMode::Bracket;
		exif.biasStops = std::log2(frame.exposureTime().count() * frame.gain() / capture.meteredUs);
	}

	if (!isRaw(frame.still)) {
		imageio::Photograph photograph = toPhotograph(frame.still);
		photograph.exif = std::move(exif);
		return photograph;
	}

	Negative negative(frame, exif, calibration_);
	if (order_.dng)
		dngs.push_back(outputFor(shot, frame.step).saveDng(negative.mosaic));

	Recipe &recipe = negative.recipe;
	recipe.sharpness = step.sharpness.value_or(recipe.sharpness);
	recipe.noiseReduction = step.noiseReduction.value_or(recipe.noiseReduction);

	return render(negative.mosaic, measure(negative.mosaic, calibration_.tuning, recipe), order_.size);
}

void Darkroom::print(const Capture &capture, unsigned int shot) const
{
	const Output output = outputFor(shot, order_.merges() ? std::nullopt : capture.frames.front().step);
	std::vector<fs::path> dngs;
	base::Size size;

	if (order_.merges()) {
		std::vector<YuvPicture> pictures;
		std::vector<std::string> names;
		for (const Frame &frame : capture.frames) {
			pictures.push_back(YuvPicture::from(finish(frame, capture, shot, dngs)));
			names.push_back("frame " + std::to_string(frame.sequence));
		}

		const auto merge = order_.mode == Mode::Hdr ? fuseHdr : mergeNight;
		YuvPicture merged = merge(pictures, names, calibration_.tuning.stills, order_.merge);
		size = merged.size;
		output.save(std::move(merged));
	} else {
		imageio::Photograph photograph = finish(capture.frames.front(), capture, shot, dngs);
		size = photograph.size;
		output.save(std::move(photograph));
	}

	if (order_.size.width && size != order_.size && !order_.merge.edges)
		remark(output.file.string() + ": the camera cannot give " + toString(order_.size) + ", so it is " +
		       toString(size));

	report(order_.json ? asJson(output.file, size, capture, dngs) : asText(output.file, size, capture, dngs));
}

void Darkroom::show(const Frame &frame) const
{
	const Output output = Output{ order_.preview, kPreviewQuality }.with(cameraSuffix());
	if (!isRaw(frame.still))
		return output.save(toPhotograph(frame.still));

	Negative negative(frame, exifOf(frame, model_, calibration_), calibration_);
	negative.recipe.noiseReduction = NoiseReduction::Off;

	const base::Size size{ kPreviewHeight * frame.still.size.width / frame.still.size.height, kPreviewHeight };
	output.save(render(negative.mosaic, measure(negative.mosaic, calibration_.tuning, negative.recipe), size));
}

std::string Darkroom::asText(const fs::path &file, base::Size size, const Capture &capture,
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

std::string Darkroom::asJson(const fs::path &file, base::Size size, const Capture &capture,
			     const std::vector<fs::path> &dngs) const
{
	std::ostringstream json;
	json << "{\"file\": " << jsonString(file) << ", \"camera\": " << camera_ << ", \"width\": " << size.width
	     << ", \"height\": " << size.height << ", \"trigger_ns\": " << capture.trigger.count() << ", \"frames\": [";

	for (std::size_t i = 0; i < capture.frames.size(); i++) {
		const Frame &frame = capture.frames[i];

		json << (i ? ", " : "") << "{\"sequence\": " << frame.sequence
		     << ", \"timestamp_ns\": " << frame.start.count()
		     << ", \"exposure_us\": " << frame.exposureTime().count()
		     << ", \"analogue_gain\": " << frame.analogueGain() << ", \"digital_gain\": " << frame.digitalGain()
		     << (dngs.empty() ? "" : ", \"dng\": " + jsonString(dngs[i])) << "}";
	}

	return json.str() + "]}";
}

} /* namespace acamera::still */

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The commands that need no camera
 */

#include "still/file_commands.h"

#include <algorithm>

#include "still/developer.h"

namespace acamera::still {

namespace {

using imageio::Mosaic;

/* What the job's inputs have in common: the first one's sensor, and one development for all that are raw. */
/* src/photo measures the noise itself, so a frame on its way there keeps all of it. */
enum class Noise : uint8_t {
	Kept,
	Reduced,
};

class Inputs
{
public:
	explicit Inputs(const FileJob &job) : job_(job)
	{
		std::vector<fs::path> read = job.inputs;
		read.push_back(job.undenoised);
		job.output.check(read);

		if (!job.sensor.empty() && job.tuning.empty() && !calibration(job.sensor).measured)
			throw Error(job.sensor,
				    "there is no tuning file for this sensor; --tuning takes one by its path");
	}

	/* Only once something has been read. */
	const core::Tuning &tuning() const { return calibration_->tuning; }

	Mosaic readRaw(const fs::path &file)
	{
		Mosaic raw = still::readRaw(file);

		if (job_.blackLevel && *job_.blackLevel > raw.whiteLevel / 2)
			throw Error(file, "the black level must not be above half the white level of " +
						  toString(raw.whiteLevel, 0));
		if (job_.blackLevel)
			raw.blackLevel.emplace().fill(*job_.blackLevel);
		if (job_.iso)
			raw.exif.iso = job_.iso;

		/* The file's matrix is for the light that it was shot for. */
		if (calibration(raw.exif.model).measured &&
		    (job_.findWhiteBalance || !job_.tuning.empty() || !job_.sensor.empty()))
			raw.matrix.reset();

		return raw;
	}

	Recipe recipe() const
	{
		Recipe recipe;
		recipe.findExposure = !job_.keepExposure;
		recipe.findWhiteBalance = job_.findWhiteBalance;
		recipe.tone = job_.flat ? core::WdrMode::Off : tuning().tone.mode;

		return recipe;
	}

	/* Raw frames are developed as this one is. */
	void developLike(const fs::path &file, Noise noise)
	{
		const Mosaic raw = readRaw(file);

		Recipe chosen = recipe();
		if (noise == Noise::Kept)
			chosen.noiseReduction = core::NoiseReduction::Off;

		settings_ = measure(raw, tuning(), chosen);
		leaderGain_ = raw.gain;
	}

	YuvPicture read(const fs::path &file)
	{
		YuvPicture picture = imageio::isMosaic(file) ? develop(file) : readPicture(file, job_.layout);

		calibration(picture.exif.model);
		if (job_.iso)
			picture.exif.iso = job_.iso;

		if (!first_)
			first_ = { file, picture.size };
		if (picture.size != first_->second)
			throw Error(file, "it is " + toString(picture.size) + ", but " + first_->first.string() +
						  " is " + toString(first_->second));

		return picture;
	}

	std::vector<YuvPicture> readAll()
	{
		std::vector<YuvPicture> pictures(job_.inputs.size());
		std::ranges::transform(job_.inputs, pictures.begin(),
				       [this](const fs::path &file) { return read(file); });

		return pictures;
	}

private:
	const Calibration &calibration(const std::string &model)
	{
		if (!calibration_)
			calibration_ = Calibration::find(job_.sensor.empty() ? model : job_.sensor, job_.tuning);

		return *calibration_;
	}

	YuvPicture develop(const fs::path &file)
	{
		if (!settings_)
			developLike(file, Noise::Kept);

		const Mosaic raw = readRaw(file);
		c55::IspSettings settings = *settings_;
		settings.digitalGain = c55::Q5_8(std::max(settings.digitalGain.value() * raw.gain / leaderGain_, 1.0));

		return YuvPicture::from(render(raw, settings));
	}

	const FileJob &job_;
	std::optional<Calibration> calibration_;
	std::optional<c55::IspSettings> settings_;
	double leaderGain_ = 1.0;
	std::optional<std::pair<fs::path, base::Size>> first_;
};

std::vector<std::string> namesOfFrames(const FileJob &job)
{
	if (job.inputs.size() < 2 || job.inputs.size() > photo::kMaxFrames)
		throw Error("expected 2 to " + std::to_string(photo::kMaxFrames) + " frames, but got " +
			    std::to_string(job.inputs.size()));

	return { job.inputs.begin(), job.inputs.end() };
}

} /* namespace */

void developFile(const FileJob &job)
{
	Inputs inputs(job);
	const Mosaic raw = inputs.readRaw(job.inputs.front());

	job.output.save(render(raw, measure(raw, inputs.tuning(), inputs.recipe())));
}

void fuseFiles(const FileJob &given)
{
	const std::vector<std::string> names = namesOfFrames(given);

	/* The frames must keep their differences, and the fusion is the tone curve. */
	FileJob job = given;
	job.keepExposure = job.flat = true;
	Inputs inputs(job);

	std::vector<std::pair<double, fs::path>> raws;
	for (const fs::path &file : job.inputs) {
		if (imageio::isMosaic(file))
			raws.emplace_back(meanLevel(inputs.readRaw(file)), file);
	}

	std::ranges::sort(raws);
	if (!raws.empty())
		inputs.developLike(raws[raws.size() / 2].second, Noise::Reduced);

	const std::vector<YuvPicture> frames = inputs.readAll();
	job.output.save(fuseHdr(frames, names, inputs.tuning().stills, job.merge));
}

void mergeFiles(const FileJob &job)
{
	const std::vector<std::string> names = namesOfFrames(job);
	Inputs inputs(job);

	const std::vector<YuvPicture> frames = inputs.readAll();
	YuvPicture merged = mergeNight(frames, names, inputs.tuning().stills, job.merge);
	const base::Size size = merged.size;

	/* A bare YUV file could not be read without this. */
	job.output.save(std::move(merged));
	if (size != frames.front().size)
		remark(job.output.file.string() + ": cropped to " + toString(size));
}

void denoiseFile(const FileJob &job)
{
	Inputs inputs(job);
	YuvPicture picture = inputs.read(job.inputs.front());

	picture.frame = photo::denoise(picture.frame.view(),
				       inputs.tuning().stills.at(picture.exif.iso.value_or(kUsualIso)).denoise);
	job.output.save(std::move(picture));
}

void enhanceFile(const FileJob &job)
{
	const fs::path &file = job.inputs.front();
	Inputs inputs(job);

	/* A raw frame is its own undenoised picture. */
	const bool raw = imageio::isMosaic(file);
	const fs::path &source = raw && job.undenoised.empty() ? file : job.undenoised;

	std::optional<YuvPicture> undenoised;
	if (!source.empty())
		undenoised = inputs.read(source);
	if (raw)
		inputs.developLike(file, Noise::Reduced);

	YuvPicture picture = inputs.read(file);
	picture.frame = photo::enhance(picture.frame.view(),
				       inputs.tuning().stills.at(picture.exif.iso.value_or(kUsualIso)).enhance,
				       undenoised ? std::optional(undenoised->frame.view()) : std::nullopt);
	job.output.save(std::move(picture));
}

} /* namespace acamera::still */

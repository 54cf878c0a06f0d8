/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-still
 */

#include <cmath>
#include <csignal>
#include <cstdlib>

#include <CLI/CLI.hpp>

#include "imageio/decoders.h"
#include "still/calibration.h"
#include "still/camera/libcamera_source.h"
#include "still/camera/session.h"
#include "still/cli/options.h"
#include "still/file_commands.h"

namespace acamera::still {

namespace {

constexpr double kDayMs = 86400e3;

/* Unlike CLI11's own, it refuses NaN, and keeps the help short. */
CLI::Validator within(double min, double max)
{
	const auto check = [=](const std::string &word) {
		double value = NAN;
		std::ostringstream refusal;

		if (!CLI::detail::lexical_cast(word, value) || !(value >= min && value <= max))
			refusal << std::setprecision(10) << "expected a number from " << min << " to " << max
				<< ", but got " << word;

		return refusal.str();
	};

	return { check, "" };
}

template<typename Enum, typename Target>
CLI::Option *addChoice(CLI::App &app, const std::string &name, Target &target,
		       const std::vector<std::pair<std::string, Enum>> &choices, const std::string &help)
{
	std::string words;
	for (const auto &choice : choices)
		words += (words.empty() ? "" : "|") + choice.first;

	const auto toNumber = [=](std::string &word) {
		const auto found = std::ranges::find(choices, word, &std::pair<std::string, Enum>::first);
		if (found == choices.end())
			return "expected " + words + ", but got " + word;

		word = std::to_string(static_cast<int>(found->second));
		return std::string();
	};

	return app.add_option(name, target, help)->transform(CLI::Validator(toNumber, ""))->type_name(words);
}

/* Exactly `count` of them, none negative or beyond the largest picture. */
std::vector<int> parseNumbers(const std::string &option, const std::string &text, char separator, std::size_t count,
			      const std::string &form)
{
	std::vector<int> numbers;

	for (const std::string &word : CLI::detail::split(text, separator)) {
		const int64_t number = imageio::parseInteger(word).value_or(-1);
		numbers.push_back(number > photo::kMaxSide ? -1 : std::max<int64_t>(number, -1));
	}

	if (numbers.size() != count || std::ranges::min(numbers) < 0 || !numbers[count - 1] || !numbers[count - 2])
		throw CLI::ValidationError(option, "expected " + form + " up to " + std::to_string(photo::kMaxSide) +
							   ", but got " + text);

	return numbers;
}

CLI::Option *addSize(CLI::App &app, base::Size &size, const std::string &help)
{
	const auto parse = [&size](const std::string &text) {
		const std::vector<int> numbers = parseNumbers("--size", text, 'x', 2, "WIDTHxHEIGHT");
		size = { static_cast<unsigned int>(numbers[0]), static_cast<unsigned int>(numbers[1]) };
	};

	return app.add_option_function<std::string>("--size", parse, help)->type_name("WxH");
}

void addFaces(CLI::App &app, MergeOptions &merge)
{
	const auto parse = [&merge](const std::vector<std::string> &faces) {
		if (faces.size() > photo::kMaxFaces)
			throw CLI::ValidationError("--face",
						   "at most " + std::to_string(photo::kMaxFaces) + " can be protected");

		for (const std::string &face : faces) {
			const std::vector<int> numbers = parseNumbers("--face", face, ',', 4, "X,Y,WIDTH,HEIGHT");
			merge.faces.push_back({ numbers[0], numbers[1], static_cast<unsigned int>(numbers[2]),
						static_cast<unsigned int>(numbers[3]) });
		}
	};

	app.add_option_function<std::vector<std::string>>(
		   "--face", parse, "A face for hdr to protect, in the upright picture's pixels; may be repeated")
		->type_name("X,Y,W,H")
		->allow_extra_args(false);
}

void addEdges(CLI::App &app, MergeOptions &merge)
{
	addChoice<photo::Edges>(app, "--edges", merge.edges,
				{ { "fill", photo::Edges::Fill }, { "crop", photo::Edges::Crop } },
				"What night does with the edges that not every frame saw");
}

CLI::Option *addOutput(CLI::App &app, Output &output, fs::path &tuning)
{
	CLI::Option *file = app.add_option("-o,--output", output.file, "The picture: .jpg, .png, .nv12 or .nv21")
				    ->type_name("FILE");

	app.add_option("-q,--quality", output.quality, "Of a JPEG, from 1 to 100")
		->check(within(1, 100))
		->capture_default_str();
	app.add_option("--tuning", tuning, "A tuning file in place of the sensor's own")->type_name("FILE");

	return file;
}

void addCameraOptions(CLI::App &app, Options &options)
{
	CaptureConfig &config = options.config;

	addOutput(app, config.output, config.tuning);
	addChoice<Mode>(app, "-m,--mode", config.mode,
			{ { "normal", Mode::Normal },
			  { "zsl", Mode::Zsl },
			  { "burst", Mode::Burst },
			  { "bracket", Mode::Bracket },
			  { "hdr", Mode::Hdr },
			  { "night", Mode::Night } },
			"What a trigger takes; the default is normal");
	app.add_option("-c,--camera", config.cameras, "Numbers in cam --list, such as 1,2; the default is 1")
		->delimiter(',')
		->check(within(1, 64));
	addSize(app, config.size, "The default is the largest");
	app.add_flag("--dng", config.dng, "Also write each raw frame, beside the picture");
	app.add_flag("--from-raw", config.fromRaw, "Develop on the CPU even where the ISP could");
	app.add_option("--preview", config.preview, "A picture to replace with the preview, 5 times a second")
		->type_name("FILE");
	app.add_flag("--json", config.json, "Report in lines of JSON");

	app.option_defaults()->group("Trigger");
	addChoice<TriggerSource>(app, "-t,--trigger", config.trigger,
				 { { "timer", TriggerSource::Timer },
				   { "key", TriggerSource::Key },
				   { "signal", TriggerSource::Signal } },
				 "As soon as the camera has settled (the default), Enter, or SIGUSR1");
	app.add_option("--delay", options.delayMs, "From that to the shot")
		->type_name("MS")
		->check(within(0, kDayMs))
		->capture_default_str();
	app.add_option("--shots", config.shots, "How many triggers to take; 0 is until stopped")
		->check(within(0, 1e6))
		->capture_default_str();
	app.add_option("--timeout", options.timeoutMs, "The longest wait for exposure, white balance and focus")
		->type_name("MS")
		->check(within(0, kDayMs))
		->capture_default_str();

	app.option_defaults()->group("Modes");
	app.add_option("--ring", options.ring, "The raw frames that zsl keeps, from 1 to 8; the default is 4")
		->check(within(1, CaptureConfig::kMaxRingFrames));
	app.add_option("--rollback", options.rollbackMs, "How far before the trigger zsl looks")
		->type_name("MS")
		->check(within(0, kDayMs));
	app.add_option("--count", options.count, "The frames of burst (5) or night (4)")->check(within(1, 1000));
	app.add_option("--interval", options.intervalMs, "From each of those to the next")
		->type_name("MS")
		->check(within(0, kDayMs));
	addFaces(app, config.merge);
	addEdges(app, config.merge);

	app.option_defaults()
		->group("Lists for bracket and hdr, with one value for all frames or one for each")
		->delimiter(',');
	app.add_option("--factors", options.factors,
		       "On the metered time, with the gain held; the default is 0.25,1,4, which hdr may widen")
		->check(within(1e-4, 1e4));
	app.add_option("--times", options.timesUs, "Exposure times")->type_name("US")->check(within(1, 2e9));
	app.add_option("--gains", options.gains, "Analogue as far as it goes, and then digital")->check(within(1, 1e4));
	app.add_option("--sharpness", options.sharpness, "From 0 to 8, where 1 is as tuned. Any mode takes one")
		->check(within(0, 8));
	addChoice<NoiseReduction>(app, "--denoising", options.noiseReduction,
				  { { "off", NoiseReduction::Off },
				    { "minimal", NoiseReduction::Minimal },
				    { "fast", NoiseReduction::Fast },
				    { "best", NoiseReduction::HighQuality } },
				  "Any mode takes one");
}

void addYuvOptions(CLI::App &command, FileJob &job)
{
	using enum c55::YuvStandard;

	command.option_defaults()->group("NV12 and NV21 files");
	addSize(command, job.layout.size, "If the name does not hold it, as frame_1920x1080.nv12 does");
	command.add_option("--stride", job.layout.strideBytes, "Of the input's rows, if they are padded")
		->type_name("BYTES")
		->check(within(1, 1 << 20));
	addChoice<c55::YuvStandard>(command, "--yuv", job.layout.standard,
				    { { "jpeg", Bt601Full }, { "bt601", Bt601Limited }, { "bt709", Bt709Limited } },
				    "Full range as in JPEG (the default), or limited range as in video");
	command.option_defaults()->group("Options");
}

void addFileCommands(CLI::App &app, FileJob &job)
{
	const auto add = [&](const std::string &name, const std::string &help,
			     void (*run)(const FileJob &)) -> CLI::App & {
		const bool several = run == fuseFiles || run == mergeFiles;
		CLI::App &command = *app.add_subcommand(name, help);

		CLI::Option *inputs =
			command.add_option(several ? "frames" : "input", job.inputs,
					   run == developFile ? "DNG, or Bayer named *_WxH_Nbit_PATTERN.raw"
							      : "JPEG, PNG, raw, NV12 or NV21");
		inputs->type_name("FILE")->required();
		if (!several)
			inputs->expected(1)->allow_extra_args(false);

		addOutput(command, job.output, job.tuning)->required();
		command.add_option("--sensor", job.sensor,
				   "The sensor whose tuning to use, if the input does not name it")
			->type_name("NAME");
		command.add_option("--iso", job.iso, "In place of the input's; with neither, 100")
			->check(within(1, 1e6));
		if (run != developFile)
			addYuvOptions(command, job);

		command.option_defaults()->group("Raw files");
		command.add_option("--black-level", job.blackLevel,
				   "In the file's own codes; with none stated, it is estimated")
			->check(within(0, UINT16_MAX));
		command.add_flag("--find-white", job.findWhiteBalance,
				 "Find the white balance even if the file has one, as for a flash frame");
		if (run != fuseFiles) {
			command.add_flag("--keep-exposure", job.keepExposure, "Do not brighten a dark frame");
			command.add_flag("--flat", job.flat, "Do not lift the shadows");
		}
		command.option_defaults()->group("Options");

		command.callback([&app, &job, run] {
			if (!app.parse_order().empty())
				throw CLI::ValidationError(app.parse_order().front()->get_name(),
							   "ahead of a command it is the camera's, and has no use");

			job.output.yuv = job.layout.standard;
			run(job);
		});

		return command;
	};

	add("develop", "Develop a raw frame: its statistics first, and then the picture", developFile);
	addFaces(add("hdr", "Fuse 2 to 8 exposures", fuseFiles), job.merge);
	addEdges(add("night", "Merge 2 to 8 like frames onto the first, for less noise", mergeFiles), job.merge);
	add("denoise", "Remove noise from one picture", denoiseFile);
	add("enhance", "Give back detail that denoising took", enhanceFile)
		.add_option("--undenoised", job.undenoised, "The same picture before denoising; a raw input needs none")
		->type_name("FILE");
}

void useCamera(const CaptureConfig &config)
{
	if (config.output.file.empty())
		throw Error("give -o FILE to take a picture, or a command; --help lists them");

	config.output.check();
	if (config.dng && config.output.isDevice())
		throw Error(config.output.file, "a DNG cannot go beside a device or a pipe");
	if (!config.preview.empty()) {
		Output{ config.preview }.check();
		if (fs::weakly_canonical(fs::absolute(config.preview)) ==
		    fs::weakly_canonical(fs::absolute(config.output.file)))
			throw Error(config.preview, "the preview would replace the picture");
	}

	/* The IPA must use the same file. It would refuse a bad one by offering no camera. */
	if (!config.tuning.empty()) {
		Calibration::find({}, config.tuning);
		setenv(CaptureConfig::kTuningVariable, config.tuning.c_str(), 1);
	}
	setenv("LIBCAMERA_LOG_LEVELS", "WARN", 0);

	Events events(config.trigger);
	shoot(config, *startLibcamera([&events] { events.wake(); }), events);
}

} /* namespace */

} /* namespace acamera::still */

int main(int argc, char **argv)
try {
	using namespace acamera::still;

	/* A write then fails with an error, and its draft is removed. */
	std::signal(SIGXFSZ, SIG_IGN);
	std::signal(SIGPIPE, SIG_IGN);

	CLI::App app("Take still pictures with a libcamera camera or, with a command, work on files.", "acamera-still");
	app.set_version_flag("--version", "acamera-still " ACAMERA_VERSION);
	app.require_subcommand(0, 1);

	FileJob job;
	Options options;
	addFileCommands(app, job);
	addCameraOptions(app, options);

	CLI11_PARSE(app, argc, argv);
	if (app.get_subcommands().empty())
		useCamera(options.resolve());

	return 0;
} catch (const std::exception &exception) {
	acamera::still::remark(exception.what());
	return 1;
}

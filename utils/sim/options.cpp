/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-sim's command line
 */

#include "options.h"

#include <CLI/CLI.hpp>

#include "c55/uapi.h"

namespace acamera::sim {

namespace {

constexpr int kUsageStatus = 2;
constexpr unsigned int kMaxDelayFrames = 8;
/* The entity's name also holds the bus address, in 32 bytes. */
constexpr std::size_t kMaxNameLength = 24;
constexpr char kTestGroup[] = "Variations, for tests";

/* What the options change in every sensor. */
struct SensorOptions {
	std::vector<std::string> models{ "imx415" };
	std::string scene;
	std::string name;
	std::vector<unsigned int> delays;
	std::vector<uint64_t> dropped;
	std::optional<softisp::BayerOrder> order;
	std::optional<bool> flipsChangeOrder;
	std::optional<unsigned int> junkFrames;
	bool upsideDown = false;
	bool noLens = false;
};

class Help : public CLI::Formatter
{
	std::string make_usage(const CLI::App *, std::string) const override
	{
		return "Usage: acamera-sim [OPTIONS] -- COMMAND [ARGUMENT...]\n";
	}
};

template<typename Value> using Choices = std::vector<std::pair<std::string, Value>>;

CLI::Option *limitTo(CLI::Option *option, const std::vector<std::string> &words)
{
	std::string list;
	for (const std::string &word : words)
		list += (list.empty() ? "" : "|") + word;

	return option->check(CLI::IsMember(words).description(""))->type_name(list);
}

template<typename Value, typename Target>
CLI::Option *addChoice(CLI::App &app, const std::string &name, Target &target, const Choices<Value> &choices,
		       const std::string &help)
{
	std::vector<std::string> words;
	for (const auto &choice : choices)
		words.push_back(choice.first);

	auto choose = [&target, choices](const std::string &word) {
		for (const auto &choice : choices) {
			if (choice.first == word)
				target = choice.second;
		}
	};

	return limitTo(app.add_option_function<std::string>(name, choose, help), words);
}

/* CLI11 would wrap a negative number round. */
CLI::Validator wholeNumber()
{
	auto check = [](const std::string &text) {
		const bool digits =
			!text.empty() && text.size() < 20 && text.find_first_not_of("0123456789") == std::string::npos;
		return digits ? "" : text + " is not a whole number of up to 19 digits";
	};

	return { check, "" };
}

std::string checkSensorName(const std::string &name)
{
	const bool plain = std::all_of(name.begin(), name.end(),
				       [](unsigned char c) { return std::isalnum(c) || c == '_' || c == '-'; });

	return plain && !name.empty() && name.size() <= kMaxNameLength
		       ? ""
		       : "a name is 1 to " + std::to_string(kMaxNameLength) + " letters, digits, - and _";
}

void addMainOptions(CLI::App &app, Options &options, SensorOptions &sensors)
{
	using enum c55::DriverLevel;

	const std::vector<std::string_view> views = sensorNames();
	const std::vector<std::string> names(views.begin(), views.end());

	app.add_option("--scene", sensors.scene, "A picture or a YAML scene (default: the demo scene)")
		->type_name("FILE");
	limitTo(app.add_option("--sensor", sensors.models, "Repeat it for up to four cameras (default: imx415)"), names)
		->allow_extra_args(false);
	addChoice<c55::DriverLevel>(
		app, "--driver", options.board.isp.level,
		{ { "linux-6.19", Linux6_19 }, { "linux-7.3", Linux7_3 }, { "extended", Extended } },
		"The kernel driver to behave as (default: extended)");
	addChoice<bool>(app, "--streams-api", options.board.streamsApi, { { "on", true }, { "off", false } },
			"off, as mainline ships, has no routing and so no raw route (default: on)");
	addChoice<Topology>(app, "--topology", options.board.topology,
			    { { "inline", Topology::Inline }, { "memory", Topology::Memory } },
			    "How frames reach the ISP (default: inline)");
	addChoice<bool>(app, "--clock", options.fastClock, { { "real", false }, { "fast", true } },
			"fast starts a frame once the last is dealt with (default: real)");
	app.add_option("--seed", options.board.seed, "For the sensor's noise (default: 0)")
		->check(wholeNumber())
		->type_name("N");
	app.add_option("--truth", options.truthFile, "Write what acted on each frame, as JSON lines")
		->type_name("FILE");
}

void addVariations(CLI::App &app, IspOptions &isp, SensorOptions &sensors)
{
	using enum softisp::BayerOrder;

	app.option_defaults()->group(kTestGroup);

	app.add_flag_callback(
		"--no-downscale", [&isp] { isp.downscalePipe = false; }, "An ISP with no downscale pipe");
	app.add_flag_callback(
		"--no-fr-scaler", [&isp] { isp.frScaler = false; }, "An ISP with no full-resolution scaler");
	static const std::map<std::string, uint32_t> kUnits{ { "temper", MALI_C55_GPS_TEMPER },
							     { "sinter-lite", MALI_C55_GPS_SINTER_LITE },
							     { "sinter", MALI_C55_GPS_SINTER },
							     { "iridix-local", MALI_C55_GPS_IRIDIX_LTM },
							     { "iridix-global", MALI_C55_GPS_IRIDIX_GTM },
							     { "cnr", MALI_C55_GPS_CNR } };
	const auto leaveOut = [&isp](const std::vector<std::string> &names) {
		for (const std::string &name : names)
			isp.unfitted |= kUnits.at(name);
	};
	app.add_option_function<std::vector<std::string>>("--unfitted", leaveOut, "Units that the silicon lacks")
		->delimiter(',')
		->allow_extra_args(false)
		->check(CLI::IsMember(kUnits));
	addChoice<bool>(app, "--sequence", isp.sequenceCountsFrames, { { "buffers", false }, { "frames", true } },
			"What the ISP's sequence numbers count (default: frames if extended, or else buffers)");
	addChoice<unsigned int>(app, "--zone-age", isp.zoneAgeFrames, { { "1", 1 }, { "2", 2 } },
				"Age of the zone statistics, in frames (default: 2)");

	app.add_option("--delays", sensors.delays, "Frames until exposure, gain and blanking act")
		->delimiter(',')
		->allow_extra_args(false)
		->check(CLI::Range(1U, kMaxDelayFrames).description(""))
		->type_name("E,G,B");
	addChoice<bool>(app, "--rotation", sensors.upsideDown, { { "0", false }, { "180", true } },
			"How the sensor is mounted");
	addChoice<softisp::BayerOrder>(app, "--bayer", sensors.order,
				       { { "RGGB", RGGB }, { "GRBG", GRBG }, { "GBRG", GBRG }, { "BGGR", BGGR } },
				       "The sensor's order with no flip");
	addChoice<bool>(app, "--flip-order", sensors.flipsChangeOrder, { { "changes", true }, { "fixed", false } },
			"Whether flips change the Bayer order");
	app.add_option_function<unsigned int>(
		   "--junk-frames", [&sensors](unsigned int frames) { sensors.junkFrames = frames; },
		   "Bad frames at the start of each stream")
		->check(wholeNumber())
		->type_name("N");
	app.add_option("--drop", sensors.dropped, "Sensor frames that never arrive")
		->delimiter(',')
		->allow_extra_args(false)
		->check(wholeNumber())
		->type_name("F,F");
	app.add_flag("--no-lens", sensors.noLens, "A sensor with no focus motor");
	app.add_option("--sensor-name", sensors.name, "Report another model name")
		->check(checkSensorName)
		->type_name("NAME");
}

SensorSetup sensorSetup(const std::string &modelName, const SensorOptions &options, uint64_t seed)
{
	SensorSetup setup{ *findSensorModel(modelName),
			   options.upsideDown,
			   std::nullopt,
			   seed,
			   { options.dropped.begin(), options.dropped.end() } };
	SensorModel &model = setup.model;

	model.order = options.order.value_or(model.order);
	model.flipsChangeOrder = options.flipsChangeOrder.value_or(model.flipsChangeOrder);
	model.junkFirstFrames = options.junkFrames.value_or(model.junkFirstFrames);

	if (!options.scene.empty())
		setup.scene = options.scene;
	if (!options.name.empty())
		model.name = options.name;
	if (!options.delays.empty())
		model.delays = { options.delays[0], options.delays[1], options.delays[2],
				 model.delays.conversionGainFrames, model.delays.balanceFrames };
	if (options.noLens)
		model.focusCode.reset();

	return setup;
}

} /* namespace */

std::variant<Options, int> parseOptions(int argc, char **argv)
{
	Options options;
	SensorOptions sensors;

	CLI::App app("Run a command with a simulated Mali-C55 camera, and return its exit status.", "acamera-sim");
	app.set_version_flag("--version", "acamera-sim " ACAMERA_VERSION);
	app.footer("Example: acamera-sim --sensor imx219 -- cam -c1 -C30");
	app.formatter(std::make_shared<Help>());
	app.failure_message([](const CLI::App *, const CLI::Error &error) {
		return std::string("acamera-sim: ") + error.what() + " (see --help)\n";
	});
	addMainOptions(app, options, sensors);
	addVariations(app, options.board.isp, sensors);

	char **const end = argv + argc;
	char **const separator = std::find(argv, end, std::string_view("--"));
	options.command.assign(separator == end ? end : separator + 1, end);

	/* A command without its separator is then reported as that. */
	app.allow_extras(options.command.empty());

	try {
		app.parse(separator - argv, argv);

		if (options.command.empty())
			throw CLI::ValidationError("give the command to run after \"--\"");
		if (!sensors.delays.empty() && sensors.delays.size() != 3)
			throw CLI::ValidationError("--delays", "needs three numbers");
		if (sensors.models.size() > kMaxSensors)
			throw CLI::ValidationError("--sensor", "at most four sensors fit");
		if (app.count("--scene") && sensors.scene.empty())
			throw CLI::ValidationError("--scene", "the file's name is empty");
	} catch (const CLI::ParseError &error) {
		return app.exit(error) ? kUsageStatus : 0;
	}

	for (const std::string &model : sensors.models)
		options.board.sensors.push_back(
			sensorSetup(model, sensors, options.board.seed + options.board.sensors.size()));

	return options;
}

} /* namespace acamera::sim */

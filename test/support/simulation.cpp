/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Run a program under acamera-sim
 */

#include "support/simulation.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <fstream>
#include <iterator>
#include <spawn.h>
#include <sstream>
#include <sys/wait.h>
#include <unistd.h>

#include "base/error.h"

namespace acamera::rig {

namespace {

constexpr char kTruthVariable[] = "ACAMERA_RIG_TRUTH";

/* test/kernel/run sets these, to the path of utils/kernel/run and to options for it. */
constexpr char kKernelVariable[] = "ACAMERA_RIG_KERNEL";
constexpr char kKernelOptionsVariable[] = "ACAMERA_RIG_KERNEL_OPTIONS";

std::vector<std::string> simulatorCommand(const std::vector<std::string> &options)
{
	std::vector<std::string> words{ "acamera-sim" };
	if (std::ranges::find(options, "--clock") == options.end())
		words.insert(words.end(), { "--clock", "fast" });

	words.insert(words.end(), options.begin(), options.end());
	return words;
}

/* Options that the real driver cannot honour are passed on, to be refused. */
std::vector<std::string> kernelCommand(const std::string &program, const std::vector<std::string> &options)
{
	const char *common = getenv(kKernelOptionsVariable);
	std::istringstream text(common ? common : "");

	std::vector<std::string> words{ program };
	words.insert(words.end(), std::istream_iterator<std::string>(text), {});

	for (std::size_t i = 0; i < options.size(); i++) {
		const std::string pair = options[i] + " " + (i + 1 < options.size() ? options[i + 1] : "");

		if (pair == "--driver linux-7.3") {
			std::erase(words, "--patched");
		} else if (pair == "--driver extended") {
			words.emplace_back("--patched");
		} else if (pair != "--zone-age 2" && options[i] != "--clock") {
			words.push_back(options[i]);
			continue;
		}

		i++;
	}

	return words;
}

} /* namespace */

std::string readAll(const std::filesystem::path &file)
{
	std::ostringstream contents;
	contents << std::ifstream(file).rdbuf();

	return contents.str();
}

Outcome runProgram(const std::vector<std::string> &command, const Environment &extra)
{
	const TemporaryFolder folder;
	const std::filesystem::path output = folder.path() / "output";
	const std::filesystem::path errors = folder.path() / "errors";

	std::vector<std::string> words{ "env" };
	for (const auto &[name, value] : extra)
		words.push_back(std::string(name).append("=").append(value));
	words.insert(words.end(), command.begin(), command.end());

	std::vector<char *> arguments(words.size() + 1);
	std::transform(words.begin(), words.end(), arguments.begin(), [](std::string &word) { return word.data(); });

	posix_spawn_file_actions_t actions;
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(), O_WRONLY | O_CREAT, 0600);
	posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, errors.c_str(), O_WRONLY | O_CREAT, 0600);

	pid_t child;
	const int failure = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
	posix_spawn_file_actions_destroy(&actions);
	if (failure)
		return { -1, {}, command[0] + ": " + strerror(failure) };

	int status = 0;
	while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
	}

	return { WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), readAll(output), readAll(errors) };
}

Outcome Simulation::run(const std::vector<std::string> &command) const
{
	const TemporaryFolder folder;
	const std::string truth = folder.path() / "truth.jsonl";

	Environment variables{ { kTruthVariable, truth },
			       { "LIBCAMERA_PIPELINES_MATCH_LIST", peer ? "mali-c55" : "acamera" } };
	if (!getenv("LIBCAMERA_LOG_LEVELS"))
		variables["LIBCAMERA_LOG_LEVELS"] = "WARN";
	if (!tuning.empty())
		variables[peer ? "LIBCAMERA_MALI_C55_TUNING_FILE" : "LIBCAMERA_ACAMERA_TUNING_FILE"] =
			folder.write("tuning.yaml", tuning);
	if (!sensorFile.empty())
		variables["ACAMERA_SENSOR_PATH"] = folder.write(sensor + ".yaml", sensorFile).parent_path();

	for (const auto &[name, contents] : files)
		folder.write(name, contents);

	std::vector<std::string> all{ "--sensor", sensor, "--truth", truth };
	if (!scene.empty())
		all.insert(all.end(), { "--scene", folder.write("scene.yaml", scene) });
	all.insert(all.end(), options.begin(), options.end());

	const char *kernel = alwaysSimulated ? nullptr : getenv(kKernelVariable);
	std::vector<std::string> words = kernel ? kernelCommand(kernel, all) : simulatorCommand(all);
	words.emplace_back("--");
	words.insert(words.end(), command.begin(), command.end());

	for (const auto &[name, value] : environment)
		variables[name] = value;

	Outcome outcome = runProgram(words, variables);

	/* The command cannot know that the board complained of the driver, or the kernel of itself. */
	if (kernel && !outcome.status && outcome.errors.find("acamera-board: ") != std::string::npos)
		outcome.status = EXIT_FAILURE;

	return outcome;
}

bool insideSimulation()
{
	return getenv(kTruthVariable);
}

double Truth::Frame::operator[](std::string_view key) const
{
	const config::Node *value = node.find(key);
	if (!value)
		return NAN;

	return value->boolean() ? *value->boolean() : value->number().value_or(NAN);
}

std::vector<double> Truth::Frame::list(std::string_view key) const
{
	std::vector<double> values;

	if (const config::Node *list = node.find(key)) {
		for (const config::Node &item : list->children)
			values.push_back(item.number().value_or(NAN));
	}

	return values;
}

double Truth::Frame::exposureUs() const
{
	return (*this)["exposure_us"] * (*this)["analogue_gain"] * (*this)["digital_gain"];
}

Truth Truth::load()
{
	Truth truth;
	std::ifstream file(insideSimulation() ? getenv(kTruthVariable) : "");

	/* A last line with no end is still being written. */
	for (std::string line; std::getline(file, line) && !file.eof();) {
		config::Document document;
		if (base::ErrorLog log; config::Document::parse(line, "truth", document, log))
			throw base::Error(log);

		truth.frames_.push_back({ std::move(document.root) });
	}

	return truth;
}

const Truth::Frame *Truth::at(int64_t timestampNs) const
{
	const auto found = std::find_if(frames_.begin(), frames_.end(), [&](const Frame &frame) {
		return std::abs(frame["timestamp_ns"] - timestampNs) < 1e6;
	});

	return found == frames_.end() ? nullptr : &*found;
}

} /* namespace acamera::rig */

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-ctl: tune and watch a running camera
 */

#include <climits>
#include <iostream>

#include <CLI/CLI.hpp>

#include "base/error.h"
#include "base/whole_file.h"
#include "ctl/connection.h"
#include "ctl/replay.h"
#include "ipc/recording.h"

namespace {

using namespace acamera;
using namespace acamera::ctl;

struct Options {
	std::string camera;
	std::string file;
	std::string key;
	std::vector<std::string> words;
	bool follow = false;
	std::optional<unsigned int> frames;
};

void save(const Options &options)
{
	const std::string tuning =
		Connection(options.camera, { "save", "Saved from a running camera by acamera-ctl." }).answer();

	base::ErrorLog log;
	if (base::writeWhole(options.file, tuning, log))
		throw base::Error(log);
}

void report(const Options &options, const std::string &subject)
{
	Connection connection(options.camera, { subject });
	std::cout << connection.answer() << std::flush;

	for (unsigned int frames = 1; frames < options.frames.value_or(options.follow ? UINT_MAX : 1) && std::cout;
	     frames++) {
		const std::optional<ipc::Message> message = connection.next();
		if (!message)
			break;

		std::cout << ipc::unpack<ipc::Answer>(*message).value_or(ipc::Answer()).text << std::flush;
	}
}

void record(const Options &options)
{
	unsigned int frames = 0;
	std::exception_ptr failure;

	const auto write = [&](std::FILE *file) {
		const auto put = [&](std::string_view bytes) {
			return std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size();
		};

		try {
			Connection connection(options.camera, { "record" });
			bool written = put(ipc::recordingHeader());

			while (const std::optional<ipc::Message> message =
				       written && frames < options.frames.value_or(UINT_MAX) ? connection.next()
											     : std::nullopt) {
				frames += message->kind == ipc::MessageKind::FramePrepared;
				written = !isRecorded(*message) || put(message->framed());
			}

			return written;
		} catch (const std::runtime_error &) {
			failure = std::current_exception();
			return false;
		}
	};

	base::ErrorLog log;
	if (base::writeWhole(options.file, write, log))
		std::rethrow_exception(failure ? failure : std::make_exception_ptr(base::Error(log)));

	std::cerr << options.file << ": " << frames << " frames\n";
}

void replayFile(const Options &options)
{
	const ReplayResult result = replay(options.file, options.key);
	const std::string counts = "the settings of " + std::to_string(result.framesPrepared) +
				   " frames and the metadata of " + std::to_string(result.metadataFilled);

	if (result.cutShort)
		std::cerr << "warning: " << options.file << " ends in the middle of a message\n";
	for (const std::string &difference : result.differences)
		std::cerr << difference << '\n';
	if (result.differentAnswers)
		throw base::Error(options.file + ": of " + counts + ", " + std::to_string(result.differentAnswers) +
				  " differ from what " + result.origin + " recorded");

	std::cerr << options.file << ": " << counts << " are identical to what " << result.origin << " recorded\n";
}

void addCommands(CLI::App &app, Options &options)
{
	const auto add = [&](const std::string &name, const std::string &description,
			     const std::function<void()> &run) {
		return app.add_subcommand(name, description)->callback(run)->fallthrough();
	};
	const auto plain = [&](const std::string &name, const std::string &description) {
		return add(name, description, [&options, name] {
			options.words.insert(options.words.begin(), name);
			Connection(options.camera, options.words).answer();
		});
	};
	const CLI::IsMember blocks(
		std::vector<std::string>(ipc::Overrides::kBlocks.begin(), ipc::Overrides::kBlocks.end()));

	add("list", "List the cameras that are listening", [] {
		for (const std::string &name : listCameras())
			std::cout << name << '\n';
	});
	add("get", "Print tuning values", [&] {
		std::cout << Connection(options.camera, { "get", options.key }).answer();
	})->add_option("KEY", options.key, "Such as Agc or Awb.locus[0].red (default: all)");

	/* The words are taken as they are, since CLI11 would split a list in brackets. */
	CLI::App *set =
		app.add_subcommand("set",
				   "KEY VALUE [KEY VALUE...]: change tuning values, all or none. A VALUE is YAML.")
			->prefix_command();
	set->callback([&options, set] {
		std::vector<std::string> words = set->remaining();
		if (words.empty() || words.size() % 2)
			throw CLI::ValidationError("set", "expected pairs of KEY and VALUE");

		words.insert(words.begin(), "set");
		Connection(options.camera, words).answer();
	});

	add("load", "Switch to another tuning file",
	    [&] {
		    Connection(options.camera, { "load", std::filesystem::absolute(options.file) }).answer();
	    })
		->add_option("FILE", options.file)
		->required();
	add("save", "Write the tuning as it now is", [&] { save(options); })
		->add_option("FILE", options.file)
		->required();

	plain("freeze", "Hold all that is automatic");
	plain("resume", "Let it run again");
	plain("bypass", "Switch blocks off")->add_option("BLOCK", options.words)->required()->check(blocks);
	plain("restore", "Switch them on again")->add_option("BLOCK", options.words)->required()->check(blocks);

	for (const std::string subject : { "status", "stats" }) {
		CLI::App *command = add(subject,
					subject == "status" ? "Print the algorithms' status as a line of JSON"
							    : "Print all statistics as a line of JSON",
					[&options, subject] { report(options, subject); });
		command->add_flag("-f,--follow", options.follow, "One line for each frame");
		command->add_option("-n,--frames", options.frames, "The same, for so many frames")
			->check(CLI::PositiveNumber);
	}

	CLI::App *recording =
		add("record", "Record statistics, controls and results, until Ctrl-C", [&] { record(options); });
	recording->add_option("FILE", options.file)->required();
	recording->add_option("-n,--frames", options.frames, "Stop after so many")->check(CLI::PositiveNumber);

	CLI::App *replaying =
		add("replay", "Run a recording through the algorithms, with no camera, and compare the results",
		    [&] { replayFile(options); });
	replaying->add_option("FILE", options.file)->required();
	replaying->add_option("--print", options.key, "A line of JSON for each frame")
		->check(CLI::IsMember({ "status", "stats" }));
}

} /* namespace */

int main(int argc, char **argv)
try {
	Options options;

	CLI::App app("Tune and watch a camera whose application was started with ACAMERA_CTL=1.", "acamera-ctl");
	app.add_option("-c,--camera", options.camera, "The beginning of a name from the list, if there are several");
	app.set_version_flag("--version", "acamera-ctl " ACAMERA_VERSION);
	app.require_subcommand(1);
	addCommands(app, options);

	CLI11_PARSE(app, argc, argv);
	return 0;
} catch (const std::exception &exception) {
	std::cerr << "acamera-ctl: " << exception.what() << '\n';
	return 1;
}

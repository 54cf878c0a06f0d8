/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-sim: run a command with a virtual camera
 */

#include <cstring>
#include <fstream>
#include <iostream>
#include <poll.h>
#include <sys/eventfd.h>

#include "base/error.h"
#include "server/command.h"
#include "server/ipa_faults.h"
#include "server/pacer.h"
#include "server/run_folder.h"
#include "server/server.h"

#include "options.h"

using namespace acamera::sim;

namespace {

/* As a shell has them. */
constexpr int kCannotRunStatus = 126;
constexpr int kNotFoundStatus = 127;

int fail(const std::string &message, int status = EXIT_FAILURE)
{
	std::cerr << "acamera-sim: " << message << std::endl;
	return status;
}

int serveUntilExit(Board &board, Server &server, Pacer &pacer, Command &command)
{
	const int progressFd = board.timeline().renderer().progressFd();
	pollfd fds[] = { { command.fd(), POLLIN, 0 }, { server.fd(), POLLIN, 0 }, { progressFd, POLLIN, 0 } };
	const auto &[signals, calls, progress] = fds;

	while (true) {
		const std::optional<Time> sleep = pacer.advance();
		board.truth().flush();
		server.wake();

		const int64_t nanoseconds = sleep.value_or(Time()).count();
		const timespec timeout{ nanoseconds / std::nano::den, nanoseconds % std::nano::den };
		ppoll(fds, std::size(fds), sleep ? &timeout : nullptr, nullptr);

		if (const std::optional<int> status = signals.revents ? command.handleSignals() : std::nullopt)
			return *status;

		eventfd_t jobs;
		if (progress.revents)
			eventfd_read(progressFd, &jobs);

		pacer.synchronise();
		if (calls.revents)
			server.serve();
	}
}

int simulate(const Options &options, Board &board, Command &command)
{
	const RunFolder folder;
	for (const Node *node : board.nodes().all())
		folder.publish(*node);

	board.faults().harmIpa = harmIpa;

	Server server(board.nodes(), board.faults());
	if (const int error = server.listen(folder.path() + kSocketName))
		throw acamera::base::Error(folder.path() + kSocketName, std::strerror(-error));

	/* The fast clock waits for a busy client, which must not take that for a dead sensor. */
	if (options.fastClock && !board.faults().mayFallSilent())
		setenv("ACAMERA_FRAME_TIMEOUT_MS", "30000", 0);

	preloadLibrary(folder.path());
	if (const int error = command.start(options.command))
		return fail(options.command[0] + ": " + std::strerror(-error),
			    error == -ENOENT ? kNotFoundStatus : kCannotRunStatus);

	std::unique_ptr<Pacer> pacer;
	if (options.fastClock)
		pacer = std::make_unique<FastPacer>(board.timeline(), std::bind_front(&Board::starved, &board),
						    std::bind_front(&Server::hasWork, &server));
	else
		pacer = std::make_unique<RealPacer>(board.timeline());

	return serveUntilExit(board, server, *pacer, command);
}

int run(const Options &options)
{
	Command command;
	std::ofstream truth;
	const bool logging = !options.truthFile.empty();

	std::unique_ptr<Board> board = Board::create(options.board, logging ? &truth : nullptr);

	if (logging) {
		truth.open(options.truthFile);
		if (!truth)
			throw acamera::base::Error(options.truthFile, std::strerror(errno));
	}

	const int status = simulate(options, *board, command);

	board.reset();
	return truth ? status : fail(options.truthFile + ": write failed", status ? status : EXIT_FAILURE);
}

} /* namespace */

int main(int argc, char **argv)
{
	try {
		const std::variant<Options, int> parsed = parseOptions(argc, argv);
		const Options *options = std::get_if<Options>(&parsed);
		return options ? run(*options) : std::get<int>(parsed);
	} catch (const std::exception &error) {
		return fail(error.what());
	}
}

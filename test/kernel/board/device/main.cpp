/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-board LOG REGISTERS_FOLDER [acamera-sim's options] -- LINUX ARGUMENT...
 */

#include <fstream>
#include <iostream>

#include "board.h"
#include "guest.h"
#include "options.h"

using namespace acamera;
using namespace acamera::kernel;

namespace {

void serveUntilEnd(Board &board, Guest &guest)
{
	std::shared_ptr<sim::Memory> memory = guest.receiveMemory();
	if (!memory)
		return;

	board.attach(std::move(memory));

	std::vector<uint8_t> bytes;
	for (board_request request; guest.receive(&request, sizeof(request));) {
		bytes.resize(request.size);
		if (request.operation == BOARD_WRITE && !guest.receive(bytes.data(), bytes.size()))
			return;

		const board_reply reply = board.serve(request, bytes);
		if (!guest.send(&reply, sizeof(reply)) || !guest.send(bytes.data(), reply.size))
			return;
	}
}

int run(const sim::Options &options, const std::string &logFile, const std::string &registersFolder)
{
	std::ofstream truth;
	const bool logging = !options.truthFile.empty();
	std::optional<int> status;

	{
		Board board(options.board, logging ? &truth : nullptr, registersFolder);

		if (logging)
			truth.open(options.truthFile);
		if (!truth)
			throw std::system_error(errno, std::generic_category(), options.truthFile);

		Guest guest(options.command, logFile);
		serveUntilEnd(board, guest);
		status = board.exitStatus();
	}

	if (!truth)
		throw std::runtime_error(options.truthFile + ": write failed");
	if (status)
		return *status;

	std::cerr << std::ifstream(logFile).rdbuf() << std::flush;
	std::cerr.clear();
	throw std::runtime_error("the guest ended before its command did");
}

} /* namespace */

int main(int argc, char **argv)
{
	try {
		if (argc < 3)
			throw std::invalid_argument("this is the hardware for utils/kernel/run; run that instead");

		const std::variant<sim::Options, int> parsed = sim::parseOptions(argc - 2, argv + 2);
		const sim::Options *options = std::get_if<sim::Options>(&parsed);
		return options ? run(*options, argv[1], argv[2]) : std::get<int>(parsed);
	} catch (const std::exception &error) {
		std::cerr << "acamera-board: " << error.what() << std::endl;
		return EXIT_FAILURE;
	}
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Put a script of ioctls to the Mali-C55 driver, and print all that it answers
 */

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

#include "parts.h"

using namespace acamera::compare;

namespace {

struct Part {
	std::string_view name;
	void (*record)(const Graph &, Dice &);
	const char *needs = nullptr; /* An entity. */
};

/* The first four begin with the state after probing. */
constexpr Part kParts[] = {
	{ "topology", recordTopology },
	{ "controls", recordControls },
	{ "pads", recordPads },
	{ "formats", recordFormats },
	{ "buffers", recordBuffers },
	{ "parameters", recordParameters, kIsp },
	{ "streams", recordStreams, kIsp },
	{ "validation", recordValidation, kIsp },
	{ "ivc", recordIvcLink, kIvc },
	{ "capture", recordCapture, kCru },
};

int usage()
{
	std::string names;
	for (const Part &part : kParts)
		names += ' ' + std::string(part.name);

	std::fprintf(stderr, "usage: v4l2-transcript SEED [PART...], where a part is one of:%s\n", names.c_str());
	return 2;
}

bool recordDriver(const std::string &driver, uint32_t seed, std::span<char *> wanted)
{
	const std::optional<Graph> graph = Graph::find(driver);
	if (!graph)
		return false;

	for (const Part &part : kParts) {
		if ((part.needs && !graph->has(part.needs)) ||
		    (!wanted.empty() && std::find(wanted.begin(), wanted.end(), part.name) == wanted.end()))
			continue;

		Dice dice(seed);
		say("# " + driver + ' ' + std::string(part.name));
		part.record(*graph, dice);
	}

	return true;
}

} /* namespace */

int main(int argc, char **argv)
{
	char *end = nullptr;
	const uint32_t seed = argc > 1 ? std::strtoul(argv[1], &end, 10) : 0;
	if (!end || end == argv[1] || *end)
		return usage();

	const std::span<char *> wanted(argv + 2, argv + argc);
	for (const char *name : wanted) {
		if (std::none_of(std::begin(kParts), std::end(kParts),
				 [&](const Part &part) { return part.name == name; }))
			return usage();
	}

	try {
		if (!recordDriver("mali-c55", seed, wanted))
			throw std::runtime_error("no /dev/media* belongs to the mali-c55 driver");

		recordDriver("rzg2l_cru", seed, wanted);
	} catch (const std::exception &error) {
		std::fprintf(stderr, "v4l2-transcript: %s\n", error.what());
		return EXIT_FAILURE;
	}

	say("# end");
	return std::fflush(stdout) ? EXIT_FAILURE : EXIT_SUCCESS;
}

/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The IPA's process
 */

#include <cstdlib>
#include <iostream>
#include <memory>

#include <libcamera/base/log.h>

#include "libcamera/internal/ipa_module.h"

#include "ipa/worker/sandbox.h"
#include "ipc/server.h"

using namespace libcamera;
using namespace libcamera::ipa::acamera;

namespace libcamera {
LOG_DEFINE_CATEGORY(IPAAcameraSandbox)
}

int main(int argc, char **argv)
{
	if (argc != 2) {
		std::cerr << kWorkerName << " is started by acamera's pipeline handler\n";
		return EXIT_FAILURE;
	}

	closeDescriptorsAbove(kWorkerSocket);

	/* Our own module is the last file that is opened. */
	IPAModule module(argv[1]);
	if (!module.load())
		return EXIT_FAILURE;

	const char *variable = getenv("ACAMERA_SANDBOX");
	const std::string setting = variable && *variable ? variable : "on";

	if (setting == "off") {
		LOG(IPAAcameraSandbox, Warning) << "The IPA is not confined, since ACAMERA_SANDBOX is off";
	} else {
		/* A misspelt setting must not weaken it. */
		const bool strict = setting != "on";
		if (strict && setting != "strict")
			LOG(IPAAcameraSandbox, Warning)
				<< "ACAMERA_SANDBOX is not on, strict or off, and is taken as strict";

		for (const std::string &missing : enterSandbox()) {
			if (strict) {
				LOG(IPAAcameraSandbox, Error)
					<< "ACAMERA_SANDBOX is strict, and the sandbox would lack " << missing;
				return EXIT_FAILURE;
			}

			LOG(IPAAcameraSandbox, Warning) << "The sandbox lacks " << missing;
		}
	}

	const std::unique_ptr<IPAInterface> server(module.createInterface());
	return static_cast<Server &>(*server).serve(UniqueFD(kWorkerSocket));
}

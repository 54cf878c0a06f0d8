/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * An IPA with no algorithms, for the tests of its supervisor
 */

#include <cstdlib>
#include <unistd.h>

#include <libcamera/control_ids.h>

#include "c55/params_writer.h"
#include "ipc/channel.h"
#include "ipc/server.h"

/*
 * Its state is the list of all controls that it has been given, which it reports as each frame's metadata. Its process
 * id is in Ready::pluginErrors. The argument names a fault:
 *
 * bad-state	It crashes when it resumes, unless it is told to take only the controls.
 * bad-controls	It crashes whenever it resumes.
 * oversized	Its second snapshot is too long.
 */

using namespace libcamera;
using namespace libcamera::ipa::acamera;

namespace {

std::string unchangedParams()
{
	const acamera::c55::IspSettings settings;
	const acamera::c55::Driver driver = driverOf({});

	std::vector<uint8_t> bytes(acamera::c55::paramsBufferSize(driver.level));
	bytes.resize(acamera::c55::writeParams(settings, &settings, driver, bytes));

	return { bytes.begin(), bytes.end() };
}

} /* namespace */

int main(int argc, char **argv)
{
	const std::string fault = argc > 1 ? argv[1] : "";
	Channel channel{ UniqueFD(kWorkerSocket) };
	ControlList state(controls::controls);
	unsigned int frames = 0;

	while (const auto message = channel.receive()) {
		if (message->kind == MessageKind::Init) {
			channel.send(pack(Ready{ .error = {}, .pluginErrors = std::to_string(getpid()) }));
		} else if (message->kind == MessageKind::Configure) {
			state.clear();
			channel.send(pack(Configured{}));
		} else if (const std::optional<Start> start = unpack<Start>(*message)) {
			if (!start->snapshot.empty()) {
				if (fault == "bad-controls" || (fault == "bad-state" && !start->onlyControlsOfSnapshot))
					_exit(EXIT_FAILURE);

				WireReader(start->snapshot).get(state);
			}

			for (const ControlList &controls : start->controls)
				state.merge(controls, ControlList::MergePolicy::OverwriteExisting);
		} else if (const std::optional<PrepareFrame> request = unpack<PrepareFrame>(*message)) {
			state.merge(request->controls, ControlList::MergePolicy::OverwriteExisting);

			WireWriter snapshot;
			snapshot.put(state);
			if (++frames == 2 && fault == "oversized")
				snapshot.bytes.resize(kMaxSnapshotBytes + 1);

			FramePrepared frame;
			frame.id = request->id;
			frame.sensor.exposureLines = 1;
			frame.params = unchangedParams();
			frame.metadata = state;
			frame.snapshot = snapshot.bytes;
			channel.send(pack(frame));
		}
	}

	return EXIT_SUCCESS;
}

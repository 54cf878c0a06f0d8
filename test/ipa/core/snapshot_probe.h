/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What must hold for any bytes that are given as a snapshot
 */

#pragma once

#include <string_view>

#include "camera_model.h"

namespace acamera::test {

/** \brief A snapshot with every optional part in it */
inline std::string richSnapshot()
{
	Stream stream({});
	core::Settings &settings = stream.settings();
	settings.tone.wdr = core::WdrMode::Equalisation;
	settings.focus.windows = { { 100, 100, 400, 300 } };
	stream.run(40);

	settings.exposure.manualGain = true;
	settings.exposure.analogueGain = settings.exposure.digitalGain = 1.5;
	settings.colour.matrix = core::kIdentityMatrix;
	stream.run(2);

	return stream.controller().snapshot();
}

/** \brief Gives snapshots to one stream, which a new controller for each would make slow */
class SnapshotProbe
{
public:
	enum class Outcome : uint8_t {
		Refused,
		Harmless,
		Harmful,
	};

	/** \brief A refusal must change nothing, and what is accepted must give sound frames */
	Outcome offer(std::string_view bytes)
	{
		core::Controller &controller = stream_.controller();
		stream_.restartStream();
		if (controller.restore(clean_))
			return Outcome::Harmful;

		if (controller.restore(bytes))
			return controller.snapshot() == clean_ ? Outcome::Refused : Outcome::Harmful;

		for (unsigned int frame = 0; frame < 4; frame++) {
			if (!isSound(controller, stream_.run(1).front().context))
				return Outcome::Harmful;
		}

		return Outcome::Harmless;
	}

private:
	Stream stream_{ { .grid = { 5 }, .lead = 1 } };
	std::string clean_ = stream_.controller().snapshot();
};

} /* namespace acamera::test */

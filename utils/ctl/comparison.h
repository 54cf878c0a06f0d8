/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Compare a recorded answer of the IPA with its answer in a replay
 */

#pragma once

#include <string>
#include <vector>

#include "ipc/wire.h"

namespace acamera::ctl {

namespace ipc = libcamera::ipa::acamera;

/**
 * \brief Finds where two answers to the same question differ
 * \param[in] recorded The answer in the recording
 * \param[in] recordedIds What the control ids in \a recorded stand for
 * \param[in] replayed The answer of today's IPA
 *
 * Only what was recorded is compared, so a field or a control that has been added since is no difference. Nor is the
 * IPA's saved state, which is private to each version.
 *
 * \return A line for each difference, such as "frame 7: sensor.gainCode was 10, and is now 12"
 */
std::vector<std::string> compareAnswers(const ipc::Message &recorded, const libcamera::ControlIdMap &recordedIds,
					const ipc::Message &replayed);

} /* namespace acamera::ctl */
